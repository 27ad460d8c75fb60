/* `tex`, `node` and the rest as a start-up script sees them. The engine's state does not exist yet, but a
 * script may keep the tables and their functions for its callbacks. So each table has a stand-in, whose
 * functions refuse to run until the engine has started. */
#include "lua/engine/parts.h"

static const char *const library_names[] = {"font", "lang", "node", "tex", "token", "vf"};

static int refuse(lua_State *L)
{
    return luaL_error(L, "the engine has not started yet");
}

static int call_when_ready(lua_State *L)
{
    if (!engine_is_typesetting())
        return refuse(L);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

static void replace_by_stand_in(lua_State *L);

static int get_field(lua_State *L)
{
    lua_settop(L, 2);
    if (engine_is_typesetting())
        lua_gettable(L, lua_upvalueindex(1));
    else if (lua_rawget(L, lua_upvalueindex(1)) == LUA_TTABLE)
        replace_by_stand_in(L);
    else if (lua_iscfunction(L, -1))
        lua_pushcclosure(L, call_when_ready, 1);
    return 1;
}

/* A script may add functions and tables. Another value in a virtual table would hide a TeX quantity. */
static int set_field(lua_State *L)
{
    lua_settop(L, 3);
    if (engine_is_typesetting())
        lua_settable(L, lua_upvalueindex(1));
    else if (lua_isfunction(L, 3) || lua_istable(L, 3) || !lua_getmetatable(L, lua_upvalueindex(1)))
        lua_rawset(L, lua_upvalueindex(1));
    else
        return refuse(L);
    return 0;
}

static void replace_by_stand_in(lua_State *L)
{
    static const luaL_Reg metamethods[] = {{"__index", get_field}, {"__newindex", set_field}, {NULL, NULL}};
    lua_newtable(L);
    lua_newtable(L);
    lua_rotate(L, -3, -1);
    luaL_setfuncs(L, metamethods, 1);
    lua_setmetatable(L, -2);
}

/* Pops a table and makes it the library of that name. */
static void install_library(lua_State *L, const char *name)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    lua_pushvalue(L, -2);
    lua_setfield(L, -2, name);
    lua_pop(L, 1);
    lua_setglobal(L, name);
}

static const char real_libraries[] = "quoin.engine_libraries";

void install_stand_in_libraries(lua_State *L)
{
    script_make_engine_libraries();
    luaL_getsubtable(L, LUA_REGISTRYINDEX, real_libraries);
    for (size_t at = 0; at < COUNT_OF(library_names); at++) {
        lua_getglobal(L, library_names[at]);
        lua_pushvalue(L, -1);
        lua_setfield(L, -3, library_names[at]);
        replace_by_stand_in(L);
        install_library(L, library_names[at]);
    }
    lua_pop(L, 1);
}

void remove_stand_in_libraries(lua_State *L)
{
    const bool were_installed = lua_getfield(L, LUA_REGISTRYINDEX, real_libraries) == LUA_TTABLE;
    for (size_t at = 0; were_installed && at < COUNT_OF(library_names); at++) {
        lua_getfield(L, -1, library_names[at]);
        install_library(L, library_names[at]);
    }
    lua_pop(L, 1);
}
