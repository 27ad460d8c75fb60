/* Compiled Lua, kept on disk under a hash of its source. An entry can therefore never be stale; one that is
 * damaged, missing or impossible to write costs only a compilation. */
#ifndef QUOIN_LUA_RUNTIME_BYTECODE_CACHE_H
#define QUOIN_LUA_RUNTIME_BYTECODE_CACHE_H

#include <lua.h>

/* luaL_loadbufferx for source text. */
int load_through_cache(lua_State *L, const char *text, size_t length, const char *chunk_name);

#endif
