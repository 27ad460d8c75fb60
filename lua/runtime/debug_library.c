#include "lua/runtime/debug_library.h"

#include "core/cli/options.h"
#include "core/input/finder.h"
#include "lua/state.h"

#include <string.h>

/* The registry's set of the chunks that were loaded from the tree. A chunk's name proves nothing. */
static const char distributed_chunks[] = "quoin.distributed-chunks";

static struct {
    char *tree; /* NULL while nothing is lent */
    lua_CFunction get_info, get_upvalue, set_upvalue;
} lent;

static bool is_distributed(const char *path)
{
    const size_t length = lent.tree ? strlen(lent.tree) : 0;
    return length > 0 && strncmp(path, lent.tree, length) == 0 && path[length] == '/' &&
           !strstr(path, "/../");
}

void note_loaded_chunk(lua_State *L, const char *path)
{
    if (!is_distributed(path))
        return;
    lua_getfield(L, LUA_REGISTRYINDEX, distributed_chunks);
    lua_pushvalue(L, -2);
    lua_pushboolean(L, true);
    lua_rawset(L, -3);
    lua_pop(L, 1);
}

/* Whether the calls in progress lead back to such a chunk without leaving its file. */
static bool caller_is_loading_module(lua_State *L)
{
    const char *source = NULL;
    lua_Debug frame;
    for (int level = 1; lua_getstack(L, level, &frame) && lua_getinfo(L, "S", &frame); level++) {
        if (source && frame.source != source)
            return false;
        source = frame.source;
        if (strcmp(frame.what, "main") == 0) {
            lua_getfield(L, LUA_REGISTRYINDEX, distributed_chunks);
            lua_getinfo(L, "f", &frame);
            return lua_rawget(L, -2) != LUA_TNIL;
        }
    }
    return false;
}

static void check_distributed_function(lua_State *L)
{
    lua_Debug facts;
    luaL_checktype(L, 1, LUA_TFUNCTION);
    lua_pushvalue(L, 1);
    lua_getinfo(L, ">S", &facts);
    if (facts.source[0] != '@' || !is_distributed(facts.source + 1))
        luaL_argerror(L, 1, "not a function of the TeX tree; this needs --luadebug");
}

static int get_upvalue(lua_State *L)
{
    check_distributed_function(L);
    return lent.get_upvalue(L);
}

static int set_upvalue(lua_State *L)
{
    check_distributed_function(L);
    return lent.set_upvalue(L);
}

/* It does not hand out the functions that are running. */
static int get_info(lua_State *L)
{
    const int results = lent.get_info(L);
    if (lua_istable(L, -1))
        script_set_string(L, "func", NULL);
    return results;
}

static int lend_function(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"getinfo", get_info}, {"getupvalue", get_upvalue}, {"setupvalue", set_upvalue}};
    const char *name = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (strcmp(name, functions[i].name) == 0 && caller_is_loading_module(L)) {
            lua_pushcfunction(L, functions[i].func);
            return 1;
        }
    }
    return 0;
}

static lua_CFunction function_in_field(lua_State *L, const char *name)
{
    lua_getfield(L, -1, name);
    const lua_CFunction function = lua_tocfunction(L, -1);
    lua_pop(L, 1);
    return function;
}

/* Not after a start-up script, which may have left the whole library in the upvalues of the tree's modules.
 */
static void start_lending(lua_State *L)
{
    if (lent.tree || options.startup_script || options.sandbox || options.safer)
        return;
    lent.get_info = function_in_field(L, "getinfo");
    lent.get_upvalue = function_in_field(L, "getupvalue");
    lent.set_upvalue = function_in_field(L, "setupvalue");
    if (!lent.get_info || !lent.get_upvalue || !lent.set_upvalue)
        return;
    lent.tree = configuration_text("TEXMFDIST");

    lua_newtable(L);
    lua_createtable(L, 0, 1);
    script_set_string(L, "__mode", "k");
    lua_setmetatable(L, -2);
    lua_setfield(L, LUA_REGISTRYINDEX, distributed_chunks);

    lua_createtable(L, 0, 2);
    lua_pushcfunction(L, lend_function);
    lua_setfield(L, -2, "__index");
    script_set_string(L, "__metatable", "restricted");
    lua_setmetatable(L, -2);
}

/* The table itself is emptied, since `require` and a start-up script hold it too. */
static void keep_only_traceback(lua_State *L)
{
    const int table = lua_gettop(L);
    for (lua_pushnil(L); lua_next(L, table); lua_settop(L, table + 1)) {
        if (lua_type(L, -2) == LUA_TSTRING && strcmp(lua_tostring(L, -2), "traceback") == 0)
            continue;
        lua_pushvalue(L, -2);
        lua_pushnil(L);
        lua_rawset(L, table);
    }
}

void restrict_debug_library(lua_State *L)
{
    const int top = lua_gettop(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, -1, "debug") == LUA_TTABLE) {
        start_lending(L);
        keep_only_traceback(L);
    }
    lua_settop(L, top);
}
