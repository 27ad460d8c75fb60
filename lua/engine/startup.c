/* The --lua start-up script, and the settings that it leaves in `texconfig`. */
#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/report/error.h"
#include "lua/engine/parts.h"

_Noreturn static void give_up(const char *message)
{
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", options.command_name, message);
    exit(EXIT_FAILURE);
}

/* Each of these reads a field of the table on top of the stack, and leaves the setting alone without one. */
static int push_setting(lua_State *L, const char *key)
{
    lua_pushstring(L, key);
    return lua_rawget(L, -2);
}

static void read_text(lua_State *L, const char *key, const char **setting)
{
    if (push_setting(L, key) == LUA_TSTRING && !*setting)
        *setting = duplicate_text(lua_tostring(L, -1));
    lua_pop(L, 1);
}

static int read_switch(lua_State *L, const char *key, int present)
{
    const int value = push_setting(L, key) == LUA_TBOOLEAN ? lua_toboolean(L, -1) : present;
    lua_pop(L, 1);
    return value;
}

static void read_shell_escape(lua_State *L)
{
    if (push_setting(L, "shell_escape") == LUA_TSTRING && options.shell_escape == OPTION_UNSET) {
        const char initial = *lua_tostring(L, -1);
        if (initial == 'p')
            options.shell_escape = SHELL_RESTRICTED;
        else
            options.shell_escape = initial && strchr("ty1", initial) ? SHELL_ENABLED : SHELL_DISABLED;
    }
    lua_pop(L, 1);
    read_text(L, "shell_escape_commands", &options.shell_commands);
}

static void read_clock_settings(lua_State *L)
{
    static const char *const keys[] = {"SOURCE_DATE_EPOCH", "start_time"};
    for (size_t at = 0; at < COUNT_OF(keys); at++) {
        if (push_setting(L, keys[at]) == LUA_TNUMBER)
            set_job_start_time(lua_tointeger(L, -1));
        lua_pop(L, 1);
    }
    options.utc = read_switch(L, "use_utc_time", options.utc);
}

static void apply_configuration(lua_State *L)
{
    options.without_finder = !read_switch(L, "kpse_init", !options.without_finder);
    options.halt_on_error = read_switch(L, "halt_on_error", options.halt_on_error);
    options.file_line_error = read_switch(L, "file_line_error", options.file_line_error);
    options.hide_file_names = !read_switch(L, "trace_file_names", true);
    options.max_print_line = script_rounded_field(L, -1, "max_print_line", options.max_print_line);
    options.error_line = script_rounded_field(L, -1, "error_line", options.error_line);
    options.half_error_line = script_rounded_field(L, -1, "half_error_line", options.half_error_line);
    options.pk_dpi = script_rounded_field(L, -1, "pk_dpi", 0);
    options.level_max = script_rounded_field(L, -1, "level_max", 0);
    options.level_chr = script_rounded_field(L, -1, "level_chr", 0);
    const int32_t interaction = script_rounded_field(L, -1, "interaction", OPTION_UNSET);
    if (interaction >= BATCH_MODE && interaction <= ERROR_STOP_MODE)
        options.interaction = interaction;
    read_text(L, "formatname", &options.format_name);
    read_text(L, "jobname", &options.default_input);
    read_shell_escape(L);
    read_clock_settings(L);
}

static char *locate_startup_script(const char *name)
{
    if (is_readable_file(name))
        return duplicate_text(name);
    const char *folder = getenv("LUATEXDIR");
    char *path = folder ? format_text("%s/%s", folder, name) : NULL;
    if (path && is_readable_file(path))
        return path;
    free(path);
    return find_file(QUOIN_FILE_LUA, name);
}

/* Which word of the command line names the script; it is arg[0]. */
static int place_of_startup_script(void)
{
    for (int i = 1; i < options.first_operand; i++) {
        const char *equals = strchr(options.argv[i], '=');
        if (options.startup_script == options.argv[i] || (equals && options.startup_script == equals + 1))
            return i;
    }
    return 0;
}

void run_startup_script(void)
{
    const char *name = options.startup_script;
    if (!name)
        return;
    lua_State *L = script_state();
    char *path = locate_startup_script(name);
    if (!path)
        give_up(lua_pushfstring(L, "the start-up script %s cannot be found", name));
    install_stand_in_libraries(L);
    script_set_arguments(L, options.argc, options.argv, place_of_startup_script());
    lua_getglobal(L, "lua");
    script_set_string(L, "startupfile", path);
    if (script_load_file(L, path, NULL) != LUA_OK || script_call(L, 0, 0) != LUA_OK)
        give_up(lua_tostring(L, -1));
    free(path);
    if (lua_getglobal(L, "texconfig") == LUA_TTABLE)
        apply_configuration(L);
    lua_pop(L, 2);
}

void run_startup_function(lua_State *L)
{
    const int top = lua_gettop(L);
    if (lua_getglobal(L, "texconfig") == LUA_TTABLE && push_setting(L, "init") == LUA_TFUNCTION)
        run_lua_function(L, 0);
    lua_settop(L, top);
}
