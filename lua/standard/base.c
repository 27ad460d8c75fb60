/* The global functions: loading through the bytecode cache, and what LuaTeX keeps from older Luas. */
#include "core/cli/options.h"
#include "core/input/sandbox.h"
#include "lua/libraries.h"
#include "lua/runtime/policy.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

static struct {
    lua_CFunction load, ipairs, dump;
} stock;

/* `environment` is the index of the chunk's _ENV, or 0. */
static int finish_loading(lua_State *L, int status, int environment)
{
    if (status != LUA_OK) {
        lua_pushnil(L);
        lua_insert(L, -2);
        return 2;
    }
    if (environment) {
        lua_pushvalue(L, environment);
        if (!lua_setupvalue(L, -2, 1))
            lua_pop(L, 1);
    }
    return 1;
}

/* Packages strip a function by dumping it and loading the result. The sandbox lets those very bytes be
 * loaded: they are the compiler's, so they do no harm even if a document poses as a package. */
static const char own_dumps[] = "quoin.dumps";

static int dump_and_remember(lua_State *L)
{
    lua_Debug caller;
    const bool is_installed = lua_getstack(L, 1, &caller) && lua_getinfo(L, "S", &caller) &&
                              caller.source[0] == '@' && sandbox_trusts(caller.source + 1);
    stock.dump(L);
    if (is_installed) {
        luaL_getsubtable(L, LUA_REGISTRYINDEX, own_dumps);
        lua_pushvalue(L, -2);
        lua_pushboolean(L, true);
        lua_rawset(L, -3);
        lua_pop(L, 1);
    }
    return 1;
}

static bool is_own_dump(lua_State *L, int index)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, own_dumps);
    lua_pushvalue(L, index);
    const bool is_known = lua_rawget(L, -2) != LUA_TNIL;
    lua_pop(L, 2);
    return is_known;
}

static int base_load(lua_State *L)
{
    size_t length = 0;
    const char *text = lua_tolstring(L, 1, &length);
    const char *chunk_name = luaL_optstring(L, 2, text);
    const char *mode = luaL_optstring(L, 3, NULL);
    if (is_in_sandbox() && !(text && is_own_dump(L, 1)))
        mode = script_chunk_mode(mode, NULL);
    if (!text && mode) {
        lua_settop(L, lua_gettop(L) < 3 ? 3 : lua_gettop(L));
        lua_pushstring(L, mode);
        lua_replace(L, 3);
    }
    if (!text)
        return stock.load(L);
    int environment = lua_isnone(L, 4) ? 0 : 4;
    return finish_loading(L, script_load(L, text, length, chunk_name, mode), environment);
}

static int base_loadfile(lua_State *L)
{
    const char *path = luaL_optstring(L, 1, NULL), *mode = luaL_optstring(L, 2, NULL);
    int environment = lua_isnone(L, 3) ? 0 : 3;
    return finish_loading(L, script_load_file(L, path, mode), environment);
}

static int count_file_results(lua_State *L, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return lua_gettop(L) - 1;
}

static int base_dofile(lua_State *L)
{
    const char *path = luaL_optstring(L, 1, NULL);
    lua_settop(L, 1);
    if (script_load_file(L, path, NULL) != LUA_OK)
        return lua_error(L);
    lua_callk(L, 0, LUA_MULTRET, 0, count_file_results);
    return count_file_results(L, LUA_OK, 0);
}

static int base_ipairs(lua_State *L)
{
    if (lua_isnone(L, 1) || luaL_getmetafield(L, 1, "__ipairs") == LUA_TNIL)
        return stock.ipairs(L);
    lua_pushvalue(L, 1);
    lua_call(L, 1, 3);
    return 3;
}

void extend_base_library(lua_State *L)
{
    lua_pushglobaltable(L);
    stock.load = replace_function(L, "load", base_load);
    stock.ipairs = replace_function(L, "ipairs", base_ipairs);
    replace_function(L, "loadstring", base_load);
    replace_function(L, "loadfile", base_loadfile);
    replace_function(L, "dofile", base_dofile);
    /* Packages choose their code by this, and 5.3's is the code that works here. */
    script_set_string(L, "_VERSION", "Lua 5.3");
    script_set_number(L, "LUATEXCOREVERSION", 1.12);
    if (options.sandbox) {
        lua_getfield(L, -1, "string");
        stock.dump = replace_function(L, "dump", dump_and_remember);
        lua_pop(L, 1);
    }
    lua_getfield(L, -1, "table");
    lua_getfield(L, -1, "unpack");
    lua_setfield(L, -3, "unpack");
    lua_pop(L, 2);
}
