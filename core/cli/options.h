/* The command line: LuaTeX's flags, with one dash or two. A --lua script's texconfig may change these
 * before the engine starts. */
#ifndef QUOIN_CLI_OPTIONS_H
#define QUOIN_CLI_OPTIONS_H

#include <quoin/plugin.h>

#include "core/state/types.h"

typedef enum {
    ACTION_TYPESET,
    ACTION_RUN_LUA,     /* quoinlua, --luaonly */
    ACTION_COMPILE_LUA, /* --luaconly */
    ACTION_FRONT_DOOR,  /* quoin */
    ACTION_HELP,
    ACTION_VERSION,
    ACTION_CREDITS,
    ACTION_HASH_CHARACTERS,
} program_action;

/* A number that the command line leaves to texmf.cnf or to the format. */
enum {
    OPTION_UNSET = -1
};

typedef struct {
    const char **items;
    size_t count;
} option_list;

/* Strings are NULL when not given. */
typedef struct {
    int argc;
    char **argv;
    int first_operand; /* the index of the first word that is not a flag; argc if there is none */
    program_action action;
    const char *command_name; /* "quointex", "quoinlatex", ... */
    const char *program_name; /* selects search paths: "luatex", "lualatex", ... */
    const char *format_name, *job_name, *startup_script;
    const char *default_input; /* texconfig.jobname: the first line if the command line has none */
    const char *output_directory, *output_format, *output_comment, *synctex;
    bool ini, draft_mode, halt_on_error, recorder, safer, utc, debug_format, no_plugin_primitives;
    bool no_cache, profile;
    bool sandbox, lua_debug;
    const char *max_time, *max_memory; /* as given; core/cli/limits.h reads them */
    bool hide_file_names;              /* texconfig.trace_file_names is false */
    bool without_finder;               /* texconfig.kpse_init is false: only callbacks find files */
    int interaction;                   /* an interaction_mode, or OPTION_UNSET */
    int shell_escape;                  /* a shell_mode, or OPTION_UNSET; ask shell_escape_mode() */
    int file_line_error;               /* 0, 1 or OPTION_UNSET */
    int sockets;                       /* 0, 1 or OPTION_UNSET */
    int max_print_line, error_line, half_error_line; /* from texconfig, or OPTION_UNSET */
    int pk_dpi, level_max, level_chr;                /* from texconfig, or 0 */
    const char *shell_commands;                      /* from texconfig */
    const char *journal, *checkpoints;               /* from quoin build and quoin watch */
    uint32_t finder_debugging;
    option_list configuration_lines, make_formats, never_make_formats;
    option_list enabled_libraries, plugins_turned_off; /* ask core/registry/choices.h */
} run_options;

extern run_options options;

/* Fills in `options`. False, with a message, for a flag whose value is missing or wrong. */
bool parse_options(int argc, char **argv, quoin_message *message);

#endif
