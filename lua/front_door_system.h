/* What `quoin build` and `quoin watch` need of the system and Lua lacks: processes, signals, news of saved
 * files, and safe replacement. lua/quoin/builder/system.lua describes each function. */
#ifndef QUOIN_LUA_FRONT_DOOR_SYSTEM_H
#define QUOIN_LUA_FRONT_DOOR_SYSTEM_H

#include <lua.h>

void push_system_functions(lua_State *L);

#endif
