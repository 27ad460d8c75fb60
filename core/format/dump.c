/* Writing a format file. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/format/format_file.h"
#include "core/format/sanitizer.h"
#include "core/format/sections.h"
#include "core/input/files.h"
#include "core/report/text_buffer.h"

enum {
    HOLE_SIZE = 4096
};

static uint64_t round_up(uint64_t size, uint64_t multiple)
{
    return (size + multiple - 1) / multiple * multiple;
}

static bool is_lasting_input(size_t index)
{
    const char *path = recorded_input(index);
    for (size_t earlier = 0; earlier < index; earlier++)
        if (strcmp(recorded_input(earlier), path) == 0)
            return false;
    const char *cache = cache_folder();
    return path[0] == '/' &&
           !(cache && strncmp(path, cache, strlen(cache)) == 0 && path[strlen(cache)] == '/');
}

static uint32_t add_inputs(text_buffer *front)
{
    static const char padding[sizeof(uint64_t)];
    uint32_t count = 0;
    for (size_t i = 0; i < recorded_input_count(); i++) {
        if (!is_lasting_input(i))
            continue;
        const char *path = recorded_input(i);
        const size_t length = strlen(path), padded = round_up(length + 1, sizeof padding);
        const format_input entry = {sizeof entry + padded, file_stamp(path)};
        text_buffer_add(front, (const char *)&entry, sizeof entry);
        text_buffer_add(front, path, length);
        text_buffer_add(front, padding, padded - length);
        count++;
    }
    return count;
}

static bool write_at(int descriptor, const char *bytes, size_t size, uint64_t offset)
{
    while (size > 0) {
        const ssize_t count = pwrite(descriptor, bytes, size, (off_t)offset);
        if (count <= 0)
            return false;
        bytes += count;
        size -= (size_t)count;
        offset += (uint64_t)count;
    }
    return true;
}

static bool is_hole(const char *bytes, size_t available)
{
    return available >= HOLE_SIZE && bytes[0] == 0 && memcmp(bytes, bytes + 1, HOLE_SIZE - 1) == 0;
}

/* Most registers and table entries are zero; those pages take no room on the disk. */
static bool write_with_holes(int descriptor, const char *bytes, format_extent extent)
{
    size_t run = 0;
    for (size_t at = 0; at < extent.size; at += HOLE_SIZE) {
        if (!is_hole(bytes + at, extent.size - at))
            continue;
        if (!write_at(descriptor, bytes + run, at - run, extent.offset + run))
            return false;
        run = at + HOLE_SIZE;
    }
    return write_at(descriptor, bytes + run, extent.size - run, extent.offset + run);
}

/* Fills in the table of sections, the file's size and the sections' hash as it goes. */
static bool write_sections(int descriptor, format_header *header)
{
    format_extent *table = (format_extent *)(header + 1);
    header->file_size = header->front_size;
    for (size_t i = 0; i < header->section_count; i++) {
        const format_section *section = format_section_at(i);
        const uint64_t alignment = section->space ? FORMAT_PAGE : sizeof(uint64_t);
        const char *bytes = section->space ? section->space->base : section->block;
        table[i].offset = round_up(header->file_size, alignment);
        table[i].size = section->space ? section->space->used : section->block_size;
        header->file_size = round_up(table[i].offset + table[i].size, alignment);
        MARK_USABLE(bytes, table[i].size);
        header->sections_hash = hash_bytes(header->sections_hash, bytes, table[i].size);
        if (!write_with_holes(descriptor, bytes, table[i]))
            return false;
    }
    return ftruncate(descriptor, (off_t)header->file_size) == 0;
}

/* A header with zeroed room for the table, and then the list of inputs. The caller frees it. */
static format_header *new_front(const char *name, const char *date)
{
    text_buffer inputs = {0};
    const uint32_t input_count = add_inputs(&inputs);
    const size_t fixed_size = sizeof(format_header) + format_section_count() * sizeof(format_extent);
    format_header *header = allocate_zeroed(fixed_size + inputs.length, 1);
    *header = (format_header){
        .magic = FORMAT_MAGIC,
        .front_size = fixed_size + inputs.length,
        .fingerprint = engine_fingerprint(),
        .version = QUOIN_VERSION,
        .written = time(NULL),
        .section_count = (uint32_t)format_section_count(),
        .input_count = input_count,
    };
    (void)snprintf(header->name, sizeof header->name, "%s", name);
    (void)snprintf(header->date, sizeof header->date, "%s", date);
    memcpy((char *)header + fixed_size, text_buffer_string(&inputs), inputs.length);
    text_buffer_free(&inputs);
    return header;
}

static bool write_contents(int descriptor, format_header *header)
{
    if (!write_sections(descriptor, header))
        return false;
    const size_t skipped = offsetof(format_header, front_size);
    header->front_hash = hash_bytes(0, (const char *)header + skipped, header->front_size - skipped);
    if (!write_at(descriptor, (const char *)header, header->front_size, 0) || fsync(descriptor) != 0)
        return false;
    const struct timespec times[2] = {{.tv_sec = header->written}, {.tv_sec = header->written}};
    (void)futimens(descriptor, times);
    return true;
}

/* Other runs, and this one, may have the old file mapped, so it is never written in place. */
bool write_format(const char *path, const char *name, const char *date, quoin_message *message)
{
    format_header *header = new_front(name, date);
    char *draft = format_text("%s.%ld.part", path, (long)getpid());
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    const bool is_done = descriptor >= 0 && write_contents(descriptor, header) && rename(draft, path) == 0;
    if (!is_done) {
        quoin_fail(message, "cannot write the format `%s' (%s)", path, strerror(errno));
        (void)unlink(draft);
    }
    if (descriptor >= 0)
        (void)close(descriptor);
    free(draft);
    free(header);
    return is_done;
}
