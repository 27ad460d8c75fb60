#include "lua/standard/commands.h"

#include "core/input/shell.h"
#include "core/report/journal.h"
#include "lua/runtime/policy.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <ctype.h>
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static lua_CFunction stock_popen;

static shell_mode current_mode(void)
{
    return script_is_typesetting() ? shell_escape_mode() : SHELL_ENABLED;
}

/* If the line in the first argument may run, replaces it by what the shell is to get. */
static command_verdict vet_line(lua_State *L)
{
    const char *line = luaL_checkstring(L, 1);
    if (current_mode() == SHELL_ENABLED)
        return COMMAND_ALLOWED;
    char *safe = NULL;
    command_verdict verdict = check_command(line, &safe);
    if (verdict == COMMAND_ALLOWED) {
        lua_pushstring(L, safe);
        lua_replace(L, 1);
        free(safe);
    }
    return verdict;
}

static int push_failure(lua_State *L, const char *reason)
{
    lua_pushnil(L);
    lua_pushstring(L, reason);
    return 2;
}

/* LuaTeX words a refusal in one way for `os`, and in another for pipes and kpse. */
static int refuse_command(lua_State *L, command_verdict verdict)
{
    if (verdict == COMMAND_BAD_QUOTES)
        return push_failure(L, "Quoting error in system command line.");
    return push_failure(L, current_mode() == SHELL_DISABLED
                               ? "All command execution disabled."
                               : "Command execution disabled via shell_escape='p'");
}

static const char *describe_refusal(command_verdict verdict)
{
    if (verdict == COMMAND_BAD_QUOTES)
        return "bad command line quoting";
    return verdict == COMMAND_DISABLED ? "all command execution is disabled"
                                       : "specific command execution disabled";
}

int check_command_permission(lua_State *L)
{
    command_verdict verdict = vet_line(L);
    lua_pushboolean(L, verdict == COMMAND_ALLOWED);
    lua_pushstring(L, verdict == COMMAND_ALLOWED ? lua_tostring(L, 1) : describe_refusal(verdict));
    return 2;
}

static int io_popen(lua_State *L)
{
    command_verdict verdict = vet_line(L);
    if (verdict != COMMAND_ALLOWED)
        return push_failure(L, describe_refusal(verdict));
    /* Scripts that also run on Windows ask for "rb" and "wb". */
    lua_pushlstring(L, luaL_optstring(L, 2, "r"), 1);
    lua_insert(L, 2);
    return stock_popen(L);
}

/* Returns system's raw status, as Lua 5.1 did. */
static int os_execute(lua_State *L)
{
    if (lua_isnoneornil(L, 1)) {
        lua_pushinteger(L, current_mode());
        return 1;
    }
    journal_command(luaL_checkstring(L, 1));
    command_verdict verdict = vet_line(L);
    if (verdict != COMMAND_ALLOWED)
        return refuse_command(L, verdict);
    fflush(NULL);
    lua_pushinteger(L, system(lua_tostring(L, 1))); // NOLINT(cert-env33-c): running a shell is the purpose
    return 1;
}

/* Pushes the word at `text`, without its quotes, and returns where it ends. */
static const char *push_word(lua_State *L, const char *text)
{
    luaL_Buffer word;
    luaL_buffinit(L, &word);
    for (char quote = 0; *text && (quote || !isspace((unsigned char)*text)); text++) {
        if (*text == '\\' && text[1] && strchr("\\'\"", text[1]))
            luaL_addchar(&word, *++text);
        else if (*text == quote)
            quote = 0;
        else if (!quote && (*text == '"' || *text == '\''))
            quote = *text;
        else
            luaL_addchar(&word, *text);
    }
    luaL_pushresult(&word);
    return text;
}

/* Pushes the words of the line or table in the first argument. */
static void push_words(lua_State *L)
{
    if (lua_istable(L, 1)) {
        for (lua_Integer i = 1; lua_rawgeti(L, 1, i) != LUA_TNIL; i++) {
            luaL_argcheck(L, lua_tostring(L, -1), 1, "a command's words must be strings");
            luaL_checkstack(L, LUA_MINSTACK, "too many words");
        }
        lua_pop(L, 1);
        return;
    }
    for (const char *text = lua_tostring(L, 1); text && *(text += strspn(text, " \t\n\v\f\r"));) {
        luaL_checkstack(L, LUA_MINSTACK, "too many words");
        text = push_word(L, text);
    }
}

/* The strings live on the Lua stack. */
typedef struct {
    const char *program; /* NULL for an empty command */
    char **arguments;
} invocation;

static invocation read_invocation(lua_State *L)
{
    lua_settop(L, 1);
    push_words(L);
    int count = lua_gettop(L) - 1;
    char **arguments = lua_newuserdatauv(L, (size_t)(count + 1) * sizeof *arguments, 0);
    for (int i = 0; i < count; i++)
        arguments[i] = (char *)lua_tostring(L, i + 2);
    arguments[count] = NULL;
    bool named = count > 0 && lua_istable(L, 1) && lua_rawgeti(L, 1, 0) == LUA_TSTRING;
    return (invocation){named ? lua_tostring(L, -1) : arguments[0], arguments};
}

static int push_run_failure(lua_State *L, const char *program, const char *cause, int code)
{
    lua_pushnil(L);
    lua_pushfstring(L, "%s: %s", program, cause);
    lua_pushinteger(L, code);
    return 3;
}

static int replace_process(lua_State *L, invocation command)
{
    execvp(command.program, command.arguments);
    int cause = errno;
    return push_run_failure(L, command.program, strerror(cause), cause);
}

static int run_and_wait(lua_State *L, invocation command)
{
    enum {
        NOT_FOUND = 144,
        INTERRUPTED = 149
    }; /* LuaTeX's codes */
    pid_t child = 0;
    int status = 0, cause = posix_spawnp(&child, command.program, NULL, NULL, command.arguments, environ);
    while (cause == 0 && waitpid(child, &status, 0) < 0)
        cause = errno == EINTR ? 0 : errno;
    if (cause != 0)
        return push_run_failure(L, command.program, strerror(cause), cause == ENOENT ? NOT_FOUND : cause);
    if (!WIFEXITED(status))
        return push_run_failure(L, command.program, "execution interrupted", INTERRUPTED);
    lua_pushinteger(L, WEXITSTATUS(status));
    return 1;
}

/* No shell sees the words, so each stays one argument whatever it holds. */
static int run_without_shell(lua_State *L, int (*run)(lua_State *, invocation))
{
    invocation command = read_invocation(L);
    if (!command.program)
        return push_failure(L, "invalid command line passed");
    if (current_mode() != SHELL_ENABLED && !may_run_program(command.program))
        return refuse_command(L, COMMAND_NOT_LISTED);
    /* Some of the listed programs restrict themselves only under the listed name. */
    if (current_mode() != SHELL_ENABLED)
        command.arguments[0] = (char *)command.program;
    fflush(NULL);
    return run(L, command);
}

static int os_exec(lua_State *L)
{
    return run_without_shell(L, replace_process);
}

static int os_spawn(lua_State *L)
{
    return run_without_shell(L, run_and_wait);
}

void add_command_functions(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"exec", os_exec}, {"execute", os_execute}, {"kpsepopen", io_popen}, {"spawn", os_spawn},
        {NULL, NULL},
    };
    lua_getglobal(L, "os");
    luaL_setfuncs(L, functions, 0);
    lua_getglobal(L, "io");
    stock_popen = replace_function(L, "popen", io_popen);
    lua_pop(L, 2);
}
