#include "lua/runtime/optional.h"

#include "core/registry/plugins.h"
#include "lua/runtime/finalizers.h"
#include "lua/state.h"

#include <string.h>

/* The upvalues of `initialize`. */
#define LIBRARY_NAME lua_upvalueindex(1)
#define LIBRARY_TABLE lua_upvalueindex(2)
#define IS_BOUND lua_upvalueindex(3)

static int refuse(lua_State *L, const char *reason)
{
    lua_pushboolean(L, false);
    lua_pushstring(L, reason);
    return 2;
}

/* Moves the fields of the table on top, and its metatable, to the library's table. */
static void bind_functions(lua_State *L)
{
    const int opened = lua_gettop(L);
    luaL_checktype(L, LIBRARY_TABLE, LUA_TTABLE); /* the debug library can replace an upvalue */
    for (lua_pushnil(L); lua_next(L, opened);) {
        lua_pushvalue(L, -2);
        lua_insert(L, -2);
        lua_rawset(L, LIBRARY_TABLE);
    }
    if (!lua_getmetatable(L, opened))
        lua_pushnil(L);
    lua_setmetatable(L, LIBRARY_TABLE);
}

static int initialize(lua_State *L)
{
    if (!lua_toboolean(L, IS_BOUND)) {
        quoin_message message;
        const char *name = luaL_checkstring(L, LIBRARY_NAME);
        const quoin_lua_library *library = find_provided(QUOIN_OPTIONAL_LIBRARY, name, &message);
        if (!library)
            return refuse(L, message.text);
        lua_pushcfunction(L, library->open);
        lua_pushvalue(L, LIBRARY_NAME);
        if (lua_pcall(L, 1, 1, 0) != LUA_OK || !lua_istable(L, -1))
            return refuse(L, lua_pushfstring(L, "the library `%s' did not open: %s", name,
                                             lua_isstring(L, -1) ? lua_tostring(L, -1) : "it gave no table"));
        guard_finalizers(L);
        bind_functions(L);
        lua_pushboolean(L, true);
        lua_replace(L, IS_BOUND);
    }
    lua_pushboolean(L, true);
    return 1;
}

static void push_library(lua_State *L, const char *name)
{
    lua_newtable(L);
    lua_pushstring(L, name);
    lua_pushvalue(L, -2);
    lua_pushboolean(L, false);
    lua_pushcclosure(L, initialize, 3);
    lua_setfield(L, -2, "initialize");
}

/* One of Quoin's own libraries that is not installed is not listed, but its `initialize` can say so. */
static int get_absent_library(lua_State *L)
{
    static const char *const names[] = {"curl", "ghostscript", "graphicsmagick", "mysql", "sqlite", "zint"};
    for (size_t i = 0; i < COUNT_OF(names) && lua_type(L, 2) == LUA_TSTRING; i++) {
        if (strcmp(names[i], lua_tostring(L, 2)) == 0) {
            push_library(L, names[i]);
            return 1;
        }
    }
    return 0;
}

void add_optional_libraries(lua_State *L)
{
    lua_newtable(L);
    for (size_t i = 0; i < plugin_count(); i++) {
        const plugin_manifest *plugin = plugin_at(i);
        for (size_t k = 0; k < plugin->offer_count; k++) {
            if (strcmp(plugin->offers[k].kind, QUOIN_OPTIONAL_LIBRARY) == 0) {
                push_library(L, plugin->offers[k].name);
                lua_setfield(L, -2, plugin->offers[k].name);
            }
        }
    }
    lua_createtable(L, 0, 1);
    lua_pushcfunction(L, get_absent_library);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_setglobal(L, "optional");
}
