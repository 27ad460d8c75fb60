#include "lua/runtime/deferred.h"

#include "lua/state.h"

/* In the stand-in's metatable: the opening function at 1, the library's name at 2. */
static const char deferred_mark[] = "__deferred";

static void set_loaded(lua_State *L, const char *name, int index)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    lua_pushvalue(L, index);
    lua_setfield(L, -2, name);
    lua_pop(L, 1);
}

/* Fields that were set with rawset in the meantime stay. */
static void adopt_contents(lua_State *L, int target, int source)
{
    for (lua_pushnil(L); lua_next(L, source);) {
        lua_pushvalue(L, -2);
        bool absent = lua_rawget(L, target) == LUA_TNIL;
        lua_pop(L, 1);
        lua_pushvalue(L, -2);
        lua_insert(L, -2);
        if (absent)
            lua_rawset(L, target);
        else
            lua_pop(L, 2);
    }
    if (!lua_getmetatable(L, source))
        lua_pushnil(L);
    lua_setmetatable(L, target);
}

void open_deferred_library(lua_State *L, int index)
{
    int top = lua_gettop(L);
    index = lua_absindex(L, index);
    if (!lua_istable(L, index) || luaL_getmetafield(L, index, deferred_mark) == LUA_TNIL)
        return;
    lua_getmetatable(L, index);
    lua_rawgeti(L, -1, 2);
    const char *name = lua_tostring(L, -1);
    if (!name) /* Lua code can reach the metatable */
        luaL_error(L, "a library that is yet to be opened has lost its name");
    lua_rawgeti(L, -2, 1);
    lua_pushvalue(L, -2);
    lua_call(L, 1, 1);
    if (!lua_istable(L, -1))
        luaL_error(L, "the library '%s' did not open", name);
    if (!lua_rawequal(L, index, -1))
        adopt_contents(L, index, lua_gettop(L));
    set_loaded(L, name, index);
    lua_settop(L, top);
}

static int open_and_get(lua_State *L)
{
    open_deferred_library(L, 1);
    lua_gettable(L, 1);
    return 1;
}

static int open_and_set(lua_State *L)
{
    open_deferred_library(L, 1);
    lua_settable(L, 1);
    return 0;
}

static int open_and_iterate(lua_State *L)
{
    open_deferred_library(L, 1);
    lua_getglobal(L, "pairs");
    lua_pushvalue(L, 1);
    lua_call(L, 1, 3);
    return 3;
}

void defer_library(lua_State *L, const char *name, lua_CFunction open)
{
    static const luaL_Reg events[] = {
        {"__index", open_and_get},
        {"__newindex", open_and_set},
        {"__pairs", open_and_iterate},
        {NULL, NULL},
    };
    lua_newtable(L);
    luaL_newlib(L, events);
    script_set_boolean(L, deferred_mark, true);
    lua_pushcfunction(L, open);
    lua_rawseti(L, -2, 1);
    lua_pushstring(L, name);
    lua_rawseti(L, -2, 2);
    lua_setmetatable(L, -2);
    set_loaded(L, name, lua_gettop(L));
    lua_setglobal(L, name);
}
