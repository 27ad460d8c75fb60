/* LuaFileSystem, with LuaTeX's additions and under the file policy. */
#include "core/input/dependencies.h"
#include "core/input/sandbox.h"
#include "lua/libraries.h"
#include "lua/runtime/policy.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int luaopen_lfs(lua_State *L);

static lua_CFunction stock_attributes, stock_chdir, stock_dir, stock_link;

static int push_whether_kind(lua_State *L, mode_t kind)
{
    struct stat facts;
    note_presence(luaL_checkstring(L, 1));
    lua_pushboolean(L, stat(luaL_checkstring(L, 1), &facts) == 0 && (facts.st_mode & S_IFMT) == kind);
    return 1;
}

static int lfs_isdir(lua_State *L)
{
    return push_whether_kind(L, S_IFDIR);
}

static int lfs_isfile(lua_State *L)
{
    return push_whether_kind(L, S_IFREG);
}

static int lfs_readlink(lua_State *L)
{
    char target[PATH_MAX];
    ssize_t length = readlink(luaL_checkstring(L, 1), target, sizeof target);
    if (length < 0)
        lua_pushnil(L);
    else
        lua_pushlstring(L, target, (size_t)length);
    return 1;
}

static int lfs_shortname(lua_State *L)
{
    lua_settop(L, 1);
    return 1;
}

static int lfs_attributes(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1),
               *wanted = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    if (strcmp(wanted, "mode") == 0)
        note_presence(path);
    else if (strcmp(wanted, "size") == 0)
        note_size(path);
    else
        note_contents(path);
    return stock_attributes(L);
}

static int lfs_dir(lua_State *L)
{
    if (!sandbox_lets_read(luaL_checkstring(L, 1))) {
        push_read_refusal(L, lua_tostring(L, 1));
        return luaL_error(L, "%s", lua_tostring(L, -2));
    }
    note_listing(luaL_checkstring(L, 1));
    return stock_dir(L);
}

static int lfs_chdir(lua_State *L)
{
    remember_job_folder();
    return stock_chdir(L);
}

/* The rules go by names, and a symbolic link would give a permitted name to any place. */
static int lfs_link(lua_State *L)
{
    if (lua_toboolean(L, 3) && !script_is_trusted())
        return push_write_refusal(L, luaL_checkstring(L, 2));
    return stock_link(L);
}

int open_lfs_library(lua_State *L)
{
    static const luaL_Reg additions[] = {
        {"isdir", lfs_isdir},         {"isfile", lfs_isfile}, {"readlink", lfs_readlink},
        {"shortname", lfs_shortname}, {NULL, NULL},
    };
    luaopen_lfs(L);
    luaL_setfuncs(L, additions, 0);
    stock_attributes = replace_function(L, "attributes", lfs_attributes);
    stock_chdir = replace_function(L, "chdir", lfs_chdir);
    stock_dir = replace_function(L, "dir", lfs_dir);
    stock_link = replace_function(L, "link", lfs_link);
    guard_in_sandbox(L, "attributes");
    guard_in_sandbox(L, "readlink");
    guard_in_sandbox(L, "symlinkattributes");
    guard_writes(L, "link", 2);
    guard_writes(L, "lock_dir", 1);
    guard_writes(L, "mkdir", 1);
    guard_writes(L, "rmdir", 1);
    guard_writes(L, "touch", 1);
    return 1;
}
