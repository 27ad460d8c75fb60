/* Libraries that cost nothing until they are used. Each is an empty table at first; reading, writing or
 * iterating over it opens the real library and moves its contents in. */
#ifndef QUOIN_LUA_RUNTIME_DEFERRED_H
#define QUOIN_LUA_RUNTIME_DEFERRED_H

#include <lua.h>

/* Makes the global `name` and package.loaded[name]. `open` gets the name and returns the library's table. */
void defer_library(lua_State *L, const char *name, lua_CFunction open);

/* Opens the library at `index` if it is deferred and still empty. */
void open_deferred_library(lua_State *L, int index);

#endif
