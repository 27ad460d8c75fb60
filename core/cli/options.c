#include "core/cli/options.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/limits.h"
#include "core/format/image.h"
#include "core/input/locations.h"
#include "core/input/shell.h"
#include "core/report/error.h"

run_options options = {
    .command_name = "quointex",
    .interaction = OPTION_UNSET,
    .shell_escape = OPTION_UNSET,
    .file_line_error = OPTION_UNSET,
    .sockets = OPTION_UNSET,
    .max_print_line = OPTION_UNSET,
    .error_line = OPTION_UNSET,
    .half_error_line = OPTION_UNSET,
};

/* A flag sets whichever of its targets is not NULL. One with none is accepted for the sake of other engines.
 */
typedef struct {
    const char *name;
    const char **text;
    option_list *list;
    void (*parse)(const char *value);
    bool *truth;
    int *number;
    int value;
    program_action action;
} flag;

static void parse_interaction(const char *value)
{
    static const char *const modes[] = {"batchmode", "nonstopmode", "scrollmode", "errorstopmode"};
    for (int mode = BATCH_MODE; mode <= ERROR_STOP_MODE; mode++) {
        if (strcmp(value, modes[mode]) == 0) {
            options.interaction = mode;
            return;
        }
    }
    (void)fprintf(stderr, "warning: Ignoring unknown argument `%s' to --interaction.\n", value);
}

static void parse_output_format(const char *value)
{
    if (strcmp(value, "dvi") == 0 || strcmp(value, "pdf") == 0)
        options.output_format = value;
    else
        (void)fprintf(stderr, "warning: Ignoring unknown value `%s' for --output-format.\n", value);
}

static void parse_debugging(const char *value)
{
    options.finder_debugging |= (uint32_t)strtol(value, NULL, 10);
}

static void ignore_value(const char *value)
{
    (void)value;
}

static const flag flags[] = {
    {"8bit", .text = NULL},
    {"cnf-line", .list = &options.configuration_lines},
    {"credits", .action = ACTION_CREDITS},
    {"debug-format", .truth = &options.debug_format},
    {"default-translate-file", .parse = ignore_value},
    {"disable-write18", .number = &options.shell_escape, .value = SHELL_DISABLED},
    {"draftmode", .truth = &options.draft_mode},
    {"efmt", .text = &options.format_name},
    {"enable-library", .list = &options.enabled_libraries},
    {"enable-write18", .number = &options.shell_escape, .value = SHELL_ENABLED},
    {"etex", .text = NULL},
    {"file-line-error", .number = &options.file_line_error, .value = 1},
    {"file-line-error-style", .number = &options.file_line_error, .value = 1},
    {"fmt", .text = &options.format_name},
    {"halt-on-error", .truth = &options.halt_on_error},
    {"help", .action = ACTION_HELP},
    {"ini", .truth = &options.ini},
    {"interaction", .parse = parse_interaction},
    {"jobname", .text = &options.job_name},
    {"kpathsea-debug", .parse = parse_debugging},
    {"lua", .text = &options.startup_script},
    {"luaconly", .action = ACTION_COMPILE_LUA},
    {"luadebug", .truth = &options.lua_debug},
    {"luahashchars", .action = ACTION_HASH_CHARACTERS},
    {"luaonly", .action = ACTION_RUN_LUA},
    {"max-memory", .text = &options.max_memory},
    {"max-time", .text = &options.max_time},
    {"mktex", .list = &options.make_formats},
    {"no-cache", .truth = &options.no_cache},
    {"no-file-line-error", .number = &options.file_line_error, .value = 0},
    {"no-file-line-error-style", .number = &options.file_line_error, .value = 0},
    {"no-mktex", .list = &options.never_make_formats},
    {"no-parse-first-line", .text = NULL},
    {"no-plugin", .list = &options.plugins_turned_off},
    {"no-plugin-primitives", .truth = &options.no_plugin_primitives},
    {"no-shell-escape", .number = &options.shell_escape, .value = SHELL_DISABLED},
    {"no-socket", .number = &options.sockets, .value = 0},
    {"nosocket", .number = &options.sockets, .value = 0},
    {"output-comment", .text = &options.output_comment},
    {"output-directory", .text = &options.output_directory},
    {"output-format", .parse = parse_output_format},
    {"parse-first-line", .text = NULL},
    {"profile", .truth = &options.profile},
    {"progname", .text = &options.program_name},
    {"recorder", .truth = &options.recorder},
    {"safer", .truth = &options.safer},
    {"sandbox", .truth = &options.sandbox},
    {"shell-escape", .number = &options.shell_escape, .value = SHELL_ENABLED},
    {"shell-restricted", .number = &options.shell_escape, .value = SHELL_RESTRICTED},
    {"socket", .number = &options.sockets, .value = 1},
    {"synctex", .text = &options.synctex},
    {"translate-file", .parse = ignore_value},
    {"utc", .truth = &options.utc},
    {"version", .action = ACTION_VERSION},
    {"with-checkpoints", .text = &options.checkpoints},
    {"with-journal", .text = &options.journal},
};

enum {
    FIRST_FLAG_CODE = 256 /* above what getopt returns for itself */
};

static void apply_flag(const flag *given, const char *value)
{
    if (given->text)
        *given->text = value;
    if (given->list) {
        option_list *list = given->list;
        list->items = reallocate(list->items, (list->count + 1) * sizeof(char *));
        list->items[list->count++] = value;
    }
    if (given->parse)
        given->parse(value);
    if (given->truth)
        *given->truth = true;
    if (given->number)
        *given->number = given->value;
    if (given->action != ACTION_TYPESET)
        options.action = given->action;
}

/* As in LuaTeX, an unknown flag is only worth a warning, and none when a start-up script may know it. */
static bool read_flags(quoin_message *message)
{
    struct option known[COUNT_OF(flags) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        const bool takes_value = flags[i].text || flags[i].list || flags[i].parse;
        known[i] = (struct option){flags[i].name, takes_value, NULL, FIRST_FLAG_CODE + (int)i};
    }
    optind = 0;
    for (int code; options.action != ACTION_COMPILE_LUA &&
                   (code = getopt_long_only(options.argc, options.argv, "+:", known, NULL)) != -1;) {
        if (code == ':') {
            quoin_fail(message, "option '%s' needs a value", options.argv[optind - 1]);
            return false;
        }
        if (code >= FIRST_FLAG_CODE)
            apply_flag(&flags[code - FIRST_FLAG_CODE], optarg);
        else if (!options.startup_script)
            (void)fprintf(stderr, "%s: unrecognized option '%s'\n", options.command_name,
                          options.argv[optind - 1]);
    }
    options.first_operand = optind;
    return true;
}

static bool names_a_script(const char *operand)
{
    return has_suffix(operand, ".lua") || has_suffix(operand, ".luc") || has_suffix(operand, ".LUA") ||
           has_suffix(operand, ".LUC");
}

/* A guard that cannot be honoured stops the run, where another flag would only be ignored. */
static bool check_guards(quoin_message *message)
{
    const bool is_widened = options.shell_escape == SHELL_ENABLED ||
                            options.shell_escape == SHELL_RESTRICTED || options.sockets == 1 ||
                            options.lua_debug;
    const bool runs_script = options.action == ACTION_RUN_LUA || options.action == ACTION_COMPILE_LUA;
    quoin_status status = QUOIN_DONE;
    if (options.max_time && parse_duration(options.max_time) == 0)
        status =
            quoin_fail(message, "--max-time needs a time such as 30, 2.5s or 5m, not `%s'", options.max_time);
    else if (options.max_memory && parse_memory_size(options.max_memory) == 0)
        status =
            quoin_fail(message, "--max-memory needs a size such as 500M or 2G, not `%s'", options.max_memory);
    else if (options.sandbox && runs_script)
        status = quoin_fail(message, "--sandbox is for documents; a Lua script would run without it");
    else if (options.sandbox && is_widened)
        (void)fputs("warning: --sandbox overrides the flags for shell escape, sockets and debug.\n", stderr);
    if (options.sandbox) {
        options.shell_escape = SHELL_DISABLED;
        options.sockets = options.lua_debug = false;
    }
    return status == QUOIN_DONE;
}

bool parse_options(int argc, char **argv, quoin_message *message)
{
    options.argc = argc;
    options.argv = argv;
    options.first_operand = argc > 0 ? 1 : 0;
    if (argc > 0)
        options.command_name = base_name(argv[0]);
    if (strcmp(options.command_name, "quoin") == 0) {
        options.action = ACTION_FRONT_DOOR;
        return true;
    }
    if (strcmp(options.command_name, "quoinlua") == 0 || strcmp(options.command_name, "texlua") == 0)
        options.action = ACTION_RUN_LUA;
    if (argc > 0 && !read_flags(message))
        return false;
    if (options.action == ACTION_TYPESET && !options.startup_script && options.first_operand < argc &&
        argv[options.first_operand][0] != '\\' && names_a_script(argv[options.first_operand]))
        options.action = ACTION_RUN_LUA;
    return check_guards(message);
}
