#include "core/registry/host.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/input/locations.h"
#include "core/registry/isolation.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/report/print.h"

/* Declares `text`, the formatted arguments of the enclosing function, which frees it. */
#define FORMAT_ARGUMENTS(text, pattern)                                                                      \
    va_list arguments;                                                                                       \
    va_start(arguments, pattern);                                                                            \
    char *const text = format_text_list(pattern, arguments);                                                 \
    va_end(arguments)

static void print_lines(quoin_channel channel, bool on_new_line, char *text)
{
    const print_target saved = print_to((print_channel)(usual_channel() & (print_channel)channel));
    if (on_new_line)
        print_on_new_line("");
    for (char *rest = text; rest;) {
        print_text(strsep(&rest, "\n"));
        if (rest)
            print_newline();
    }
    restore_print_target(saved);
    free(text);
}

PRINTF_LIKE(2, 3) static void host_print(quoin_channel channel, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text, pattern);
    print_lines(channel, false, text);
}

PRINTF_LIKE(2, 3) static void host_print_on_new_line(quoin_channel channel, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text, pattern);
    print_lines(channel, true, text);
}

/* The attribute is part of the member's type, which C11's _Noreturn on fatal_report is not. */
__attribute__((noreturn))
PRINTF_LIKE(2, 3) static void host_fatal(const char *origin, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text, pattern);
    fatal_report(origin, "%s", text);
}

static int64_t host_start_time(bool *is_utc)
{
    return job_start_time(is_utc);
}

static const char *bitmap_resolution(void)
{
    static char digits[16];
    (void)snprintf(digits, sizeof digits, "%d",
                   options.pk_dpi ? options.pk_dpi : configuration_number("pk_dpi", 0));
    return digits;
}

static const char *host_option(const char *name)
{
    if (strcmp(name, "pk_dpi") == 0)
        return bitmap_resolution();
    if (strcmp(name, "draftmode") == 0)
        return options.draft_mode ? "" : NULL;
    if (strcmp(name, "sandbox") == 0)
        return options.sandbox ? "" : NULL;
    if (strcmp(name, "output-comment") == 0)
        return options.output_comment;
    if (strcmp(name, "output-format") == 0)
        return options.output_format;
    return strcmp(name, "synctex") == 0 ? options.synctex : NULL;
}

const quoin_host host_table = {
    .size = sizeof(quoin_host),
    .abi_major = QUOIN_ABI_MAJOR,
    .abi_minor = QUOIN_ABI_MINOR,
    .version = QUOIN_VERSION,
    .files = &host_files_api,
    .scanner = &host_scanner_api,
    .nodes = &host_nodes_api,
    .fonts = &host_fonts_api,
    .backends = &host_backends_api,
    .images = &host_images_api,
    .find = find_provided,
    .print = host_print,
    .print_on_new_line = host_print_on_new_line,
    .warning = report_warning,
    .error = report_error,
    .fatal = host_fatal,
    .allocate = allocate_zeroed,
    .reallocate = reallocate,
    .duplicate = duplicate_text,
    .is_typesetting = job_is_typesetting,
    .job_name = job_name,
    .start_time = host_start_time,
    .option = host_option,
    .tokens = &host_tokens_api,
    .language = &host_language_api,
    .isolate = run_isolated,
};
