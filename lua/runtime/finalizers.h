/* Lua code can reach a userdata's __gc through its metatable, and could free the object under a function that
 * is using it: a pattern in the middle of its match, say. So only the collector may call those. */
#ifndef QUOIN_LUA_RUNTIME_FINALIZERS_H
#define QUOIN_LUA_RUNTIME_FINALIZERS_H

#include <lua.h>

/* Call after opening a library. Guards each type that luaL_newmetatable has made, except files, which anyone
 * may close. */
void guard_finalizers(lua_State *L);

#endif
