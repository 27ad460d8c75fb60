#include "core/format/format.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/cache.h"
#include "core/format/sections.h"
#include "core/format/subsystems.h"
#include "core/input/files.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/groups.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

static struct {
    const char *name, *identifier;
} loaded = {"", " (INITEX)"};

const char *loaded_format_name(void)
{
    return loaded.name;
}

const char *format_identifier(void)
{
    return loaded.identifier;
}

/* A format is native memory, so the sandbox does not look where a document could have put one. */
static char *format_folders(void)
{
    const char *more = getenv("TEXFORMATS");
    if (options.sandbox)
        return more && more[0] == '/' ? format_text("%.*s", (int)strcspn(more, ":"), more)
                                      : duplicate_text("/dev/null");
    return format_text("%s:%s:.", options.output_directory ? options.output_directory : ".",
                       more ? more : "");
}

char *find_own_format(const char *name)
{
    char *file_name = format_text("%s%s", name, has_suffix(name, ".fmt") ? "" : ".fmt");
    char *folders = format_folders();
    const quoin_search_request request = {sizeof request, file_name, "web2c files", folders, 0, false};
    char *path = callbacks.find_format_file ? callbacks.find_format_file(file_name)
                                            : plain_path_finder.find(NULL, &request);
    free(folders);
    free(file_name);
    return path;
}

static void refuse_format(const char *path, const quoin_message *cause, quoin_message *message)
{
    quoin_fail(message,
               "I can't use the format file `%s': %s.\nMake it again with quointex --ini, or remove it.",
               path, cause->text);
}

static format_file *open_named_format(const char *name, char **path, quoin_message *message)
{
    quoin_message cause;
    format_file *format = NULL;
    *path = find_own_format(name);
    if (*path) {
        format = open_format(*path, &cause);
        if (!format)
            refuse_format(*path, &cause, message);
        return format;
    }
    char *bare = format_text("%.*s", (int)(strlen(name) - (has_suffix(name, ".fmt") ? 4 : 0)), name);
    if (!format_can_be_made(bare))
        quoin_fail(message, "I can't find the format file `%s.fmt'!", bare);
    else if (!(format = open_cached_format(bare, path, &cause)))
        quoin_fail(message, "%s: %s", options.command_name, cause.text);
    free(bare);
    return format;
}

bool load_format(const char *name, quoin_message *message)
{
    char *path = NULL;
    format_file *format = open_named_format(name, &path, message);
    quoin_message cause;
    const bool is_loaded = format && map_format(format, &cause);
    if (is_loaded) {
        const format_header *header = header_of_format(format);
        loaded.name = duplicate_text(header->name);
        loaded.identifier = format_text(" (format=%s %s)", header->name, header->date);
        record_input(path);
        resume_subsystems();
    } else if (format) {
        refuse_format(path, &cause, message);
    }
    if (format)
        close_format(format);
    free(path);
    return is_loaded;
}

static void report_dumped_sizes(void)
{
    size_t total = 0;
    for (size_t i = 0; i < format_section_count(); i++) {
        const format_section *section = format_section_at(i);
        total += section->space ? section->space->used : section->block_size;
    }
    print_on_new_line("");
    print_format("%zu bytes dumped, with %u control sequences", total, cs_count());
}

void dump_format(void)
{
    if (groups.level > 0) {
        begin_error("You can't dump inside a group");
        set_interaction(errors.interaction == BATCH_MODE ? BATCH_MODE : NONSTOP_MODE);
        finish_error("A format holds no open group: end each one before \\dump.");
        errors.history = JOB_FAILED;
        return;
    }
    if (callbacks.pre_dump)
        callbacks.pre_dump();
    char *name = format_text("%s.fmt", job_name());
    char *path = output_path(name);
    char *date = format_text("%d.%d.%d", integer_parameter(INT_YEAR), integer_parameter(INT_MONTH),
                             integer_parameter(INT_DAY));
    print_on_new_line("");
    print_format("Beginning to dump on file %s", name);
    print_on_new_line("");
    print_format(" (format=%s %s)", job_name(), date);

    overwrite_word(INT_TRACING_STATS, 0);
    prepare_subsystems_for_dump();
    quoin_message message;
    if (!may_write_job_file(path))
        fatal_report("format", "not writing to `%s' (%s)", path, file_policy_setting(true));
    if (!write_format(path, job_name(), date, &message))
        fatal_report("format", "%s", message.text);
    record_output(path);
    report_dumped_sizes();
    free(date);
    free(path);
    free(name);
}
