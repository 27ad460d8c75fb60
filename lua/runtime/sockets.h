/* The system's LuaSocket, loaded from its own folders when first used. */
#ifndef QUOIN_LUA_RUNTIME_SOCKETS_H
#define QUOIN_LUA_RUNTIME_SOCKETS_H

#include <lua.h>

/* Adds `ltn12`, `mime` and `mbox`, and `socket` if the policy allows it. Must come before
 * package.loadlib is taken away. */
void add_socket_libraries(lua_State *L);

#endif
