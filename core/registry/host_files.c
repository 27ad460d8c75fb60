/* The files area of the host table. */
#include "core/input/cache_entries.h"
#include "core/input/files.h"
#include "core/registry/host.h"

static bool check_reading(const char *path)
{
    const bool allowed = may_read_file(path);
    if (allowed)
        record_input(path);
    return allowed;
}

static bool check_writing(const char *path)
{
    const bool allowed = may_write_file(path);
    if (allowed)
        record_output(path);
    return allowed;
}

const quoin_files_api host_files_api = {
    .size = sizeof(quoin_files_api),
    .find = find_file,
    .find_bitmap_font = find_bitmap_font,
    .read = read_file,
    .load = load_file,
    .drop = drop_file,
    .create = create_file,
    .create_job_output = create_job_output,
    .show_start = show_file_start,
    .show_stop = show_file_stop,
    .variable = configuration_text,
    .cache_folder = cache_folder,
    .write_cache = write_cache_entry,
    .read_cache = read_cache_entry,
    .may_read = check_reading,
    .may_write = check_writing,
    .data_folder = data_folder,
    .set_bitmap_device = set_bitmap_device,
};
