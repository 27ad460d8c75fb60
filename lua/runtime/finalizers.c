#include "lua/runtime/finalizers.h"

#include <lauxlib.h>
#include <stdbool.h>
#include <string.h>

static bool is_called_by_collector(lua_State *L)
{
    lua_Debug call;
    return lua_getstack(L, 0, &call) && lua_getinfo(L, "n", &call) &&
           strcmp(call.namewhat, "metamethod") == 0 && strcmp(call.name, "__gc") == 0;
}

static int finalize(lua_State *L)
{
    if (!is_called_by_collector(L))
        return luaL_error(L, "only the collector may call __gc");
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, 1);
    lua_call(L, 1, 0);
    return 0;
}

void guard_finalizers(lua_State *L)
{
    const int key = lua_gettop(L) + 1, metatable = key + 1;
    luaL_checkstack(L, 4, NULL);
    for (lua_pushnil(L); lua_next(L, LUA_REGISTRYINDEX); lua_settop(L, key)) {
        if (lua_type(L, key) != LUA_TSTRING || !lua_istable(L, metatable) ||
            strcmp(lua_tostring(L, key), LUA_FILEHANDLE) == 0)
            continue;
        lua_pushliteral(L, "__gc");
        lua_pushvalue(L, -1);
        lua_rawget(L, metatable);
        if (lua_iscfunction(L, -1) && lua_tocfunction(L, -1) != finalize) {
            lua_pushcclosure(L, finalize, 1);
            lua_rawset(L, metatable);
        }
    }
}
