/* The global table `optional`. It has a table for each optional library that a manifest offers, which holds
 * only `initialize` until that has loaded the plugin. */
#ifndef QUOIN_LUA_RUNTIME_OPTIONAL_H
#define QUOIN_LUA_RUNTIME_OPTIONAL_H

#include <lua.h>

void add_optional_libraries(lua_State *L);

#endif
