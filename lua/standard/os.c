/* LuaTeX's additions to `os`, but for those that run commands. */
#include "core/input/locations.h"
#include "core/input/private_cache.h"
#include "core/input/sandbox.h"
#include "lua/libraries.h"
#include "lua/runtime/policy.h"
#include "lua/standard/commands.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static lua_CFunction stock_rename, stock_setlocale, stock_tmpname;

static int os_gettimeofday(lua_State *L)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    lua_pushnumber(L, (lua_Number)now.tv_sec + (lua_Number)now.tv_nsec / 1e9);
    return 1;
}

/* os.sleep(interval, units in a second) */
static int os_sleep(lua_State *L)
{
    lua_Number seconds = luaL_checknumber(L, 1) / luaL_optnumber(L, 2, 1);
    if (seconds > 0 && seconds < INT_MAX)
        nanosleep(&(struct timespec){(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)}, NULL);
    return 0;
}

static int os_times(lua_State *L)
{
    struct tms used;
    times(&used);
    lua_Number ticks = (lua_Number)sysconf(_SC_CLK_TCK);
    lua_newtable(L);
    script_set_number(L, "utime", (lua_Number)used.tms_utime / ticks);
    script_set_number(L, "stime", (lua_Number)used.tms_stime / ticks);
    script_set_number(L, "cutime", (lua_Number)used.tms_cutime / ticks);
    script_set_number(L, "cstime", (lua_Number)used.tms_cstime / ticks);
    return 1;
}

static int os_uname(lua_State *L)
{
    struct utsname system;
    if (uname(&system) < 0)
        return luaL_fileresult(L, false, NULL);
    lua_newtable(L);
    script_set_string(L, "sysname", system.sysname);
    script_set_string(L, "machine", system.machine);
    script_set_string(L, "release", system.release);
    script_set_string(L, "version", system.version);
    script_set_string(L, "nodename", system.nodename);
    return 1;
}

/* The environment decides which program a permitted name runs and where files may go, so it stays fixed
 * unless every command is permitted anyway. */
static int os_setenv(lua_State *L)
{
    if (!script_is_trusted())
        return 0;
    const char *name = luaL_optstring(L, 1, NULL), *value = luaL_optstring(L, 2, NULL);
    if (name && (value ? setenv(name, value, true) : unsetenv(name)) != 0)
        return luaL_error(L, "unable to change environment");
    lua_pushboolean(L, true);
    return 1;
}

static int os_tmpdir(lua_State *L)
{
    static const char ending[] = "XXXXXX";
    size_t length = 0;
    const char *pattern = luaL_optlstring(L, 1, "luatex.XXXXXX", &length);
    if (length < strlen(ending) || strcmp(pattern + length - strlen(ending), ending) != 0) {
        lua_pushnil(L);
        lua_pushliteral(L, "Invalid argument to os.tmpdir()");
        return 2;
    }
    if (!script_may_write(pattern))
        return push_write_refusal(L, pattern);
    char *name = memcpy(lua_newuserdatauv(L, length + 1, 0), pattern, length + 1);
    if (!mkdtemp(name))
        return luaL_fileresult(L, false, NULL);
    lua_pushstring(L, name);
    return 1;
}

static int make_file_in_private_cache(lua_State *L)
{
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "%s/lua_XXXXXX", private_cache_folder());
    const int descriptor = mkstemp(name);
    if (descriptor < 0)
        return luaL_error(L, "unable to generate a unique filename");
    (void)close(descriptor);
    lua_pushstring(L, name);
    return 1;
}

static int os_tmpname(lua_State *L)
{
    if (private_cache_folder())
        return make_file_in_private_cache(L);
    int results = stock_tmpname(L);
    grant_temporary_file(lua_tostring(L, -1));
    return results;
}

/* A link that came with the document, moved by itself or with its folder, could lead a name that has passed
 * the sandbox's check to another place. */
static int os_rename(lua_State *L)
{
    struct stat facts;
    const char *path = luaL_checkstring(L, 1);
    if (is_in_sandbox() && lstat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return push_write_refusal(L, path);
    return stock_rename(L);
}

/* The C library takes a name with a slash for a folder of compiled tables, which it trusts. */
static int os_setlocale(lua_State *L)
{
    if (!strchr(luaL_optstring(L, 1, ""), '/') || script_is_trusted())
        return stock_setlocale(L);
    lua_pushnil(L);
    return 1;
}

static void set_environment_copy(lua_State *L)
{
    lua_newtable(L);
    for (char **entry = environ; entry && *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (!equals)
            continue;
        lua_pushlstring(L, *entry, (size_t)(equals - *entry));
        lua_pushstring(L, equals + 1);
        lua_rawset(L, -3);
    }
    lua_setfield(L, -2, "env");
}

static void set_system_name(lua_State *L)
{
    struct utsname system = {.sysname = "generic"};
    uname(&system);
    for (char *letter = system.sysname; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    script_set_string(L, "name", strcmp(system.sysname, "darwin") == 0 ? "macosx" : system.sysname);
    script_set_string(L, "type", "unix");
}

static void set_program_folder(lua_State *L)
{
    const char *path = executable_path(), *slash = strrchr(path, '/');
    lua_pushlstring(L, slash ? path : ".", slash ? (size_t)(slash - path) : 1);
    lua_setfield(L, -2, "selfdir");
}

void extend_os_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"gettimeofday", os_gettimeofday},
        {"setenv", os_setenv},
        {"sleep", os_sleep},
        {"socketgettime", os_gettimeofday},
        {"socketsleep", os_sleep},
        {"times", os_times},
        {"tmpdir", os_tmpdir},
        {"uname", os_uname},
        {NULL, NULL},
    };
    lua_getglobal(L, "os");
    luaL_setfuncs(L, functions, 0);
    stock_tmpname = replace_function(L, "tmpname", os_tmpname);
    stock_setlocale = replace_function(L, "setlocale", os_setlocale);
    stock_rename = replace_function(L, "rename", os_rename);
    guard_writes(L, "remove", 1);
    guard_writes(L, "rename", 2);
    set_environment_copy(L);
    set_system_name(L);
    set_program_folder(L);
    lua_pop(L, 1);
    add_command_functions(L);
}
