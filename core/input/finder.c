#include "core/input/finder.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/dependencies.h"
#include "core/input/equivalent_names.h"
#include "core/input/locations.h"
#include "core/input/shell.h"
#include "core/registry/plugin_files.h"
#include "core/registry/plugins.h"

static struct {
    const quoin_file_finder *finder;
    quoin_search *search;
} finding;

const quoin_file_finder *file_finder(void)
{
    if (finding.finder)
        return finding.finder;
    const plugin_offer *offer = next_offer(QUOIN_FILE_FINDER, NULL);
    quoin_message message;
    finding.finder = offer ? load_offer(offer, &message) : NULL;
    if (offer && !finding.finder) /* too early for the log */
        (void)fprintf(stderr, "warning: %s; using plain search paths\n", message.text);
    if (!finding.finder)
        finding.finder = &plain_path_finder;
    return finding.finder;
}

static void set_making(const option_list *formats, bool allowed)
{
    for (size_t i = 0; i < formats->count; i++)
        finding.finder->set_making(finding.search, formats->items[i], allowed);
}

static void forbid_making(quoin_search *search)
{
    static const char *const formats[] = {"tex", "tfm", "pk", "mf", "fmt", "ofm", "ocp"};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        file_finder()->set_making(search, formats[i], false);
}

void forbid_making_in_sandbox(quoin_search *search)
{
    if (options.sandbox)
        forbid_making(search);
}

/* mktextfm and its kin leave missfont.log, and perhaps the font, in the current folder. */
static void guard_making(quoin_search *search)
{
    if (job_is_typesetting() && shell_escape_mode() != SHELL_ENABLED && !programs_may_run_here())
        forbid_making(search);
}

quoin_search *job_search(void)
{
    if (finding.search)
        return finding.search;
    const quoin_file_finder *finder = file_finder();
    finding.search =
        finder->new_search(executable_path(), options.program_name ? options.program_name : "luatex");
    if (options.finder_debugging)
        finder->set_debugging(finding.search, options.finder_debugging);
    for (size_t i = 0; i < options.configuration_lines.count; i++)
        finder->configure(finding.search, options.configuration_lines.items[i]);
    set_making(&options.make_formats, true);
    set_making(&options.never_make_formats, false);
    forbid_making_in_sandbox(finding.search);
    return finding.search;
}

bool job_search_exists(void)
{
    return finding.search != NULL;
}

void set_program_name(const char *name)
{
    if (options.program_name && strcmp(options.program_name, name) == 0)
        return;
    options.program_name = duplicate_text(name);
    if (finding.search)
        finding.finder->set_program(finding.search, name);
}

static char *find_with_other_accents(const quoin_search_request *request)
{
    char *with_suffix = format_text("%s.tex", request->name);
    char *path =
        !request->format || strcmp(request->format, "tex") == 0 ? find_equivalent_file(with_suffix) : NULL;
    free(with_suffix);
    return path ? path : find_equivalent_file(request->name);
}

char *search_for_request(quoin_search *search, const quoin_search_request *request)
{
    note_presence(request->name);
    guard_making(search);
    char *path = file_finder()->find(search, request);
    note_search(request, path);
    if (!path && !request->path)
        path = find_with_other_accents(request);
    return path || request->path ? path : find_plugin_file(request->name, request->format);
}

char **search_for_all(quoin_search *search, const quoin_search_request *request)
{
    guard_making(search);
    return file_finder()->find_all(search, request);
}

char *search_for_file(const char *name, const char *format, bool must_exist)
{
    const quoin_search_request request = {
        .size = sizeof request, .name = name, .format = format, .must_exist = must_exist};
    return search_for_request(job_search(), &request);
}

char *configuration_text(const char *name)
{
    if (options.without_finder && !finding.search)
        return plain_path_finder.variable(NULL, name);
    return file_finder()->variable(job_search(), name);
}

int32_t configuration_number(const char *name, int32_t fallback)
{
    char *text = configuration_text(name);
    char *end = text;
    const long value = text ? strtol(text, &end, 10) : 0;
    const bool is_number = end != text && value >= 0 && value <= INT32_MAX;
    free(text);
    return is_number ? (int32_t)value : fallback;
}

bool configuration_flag(const char *name, bool fallback)
{
    char *text = configuration_text(name);
    const bool value = text && text[0] ? strchr("ty1", text[0]) != NULL : fallback;
    free(text);
    return value;
}
