/* Names with characters beyond ASCII, which LuaTeX's Lua allows and the system's does not. */
#ifndef QUOIN_LUA_RUNTIME_WIDE_NAMES_H
#define QUOIN_LUA_RUNTIME_WIDE_NAMES_H

#include "lua/state.h"

/* As luaL_loadbufferx for source text. A chunk without such names costs nothing more. */
int load_with_wide_names(lua_State *L, const char *text, size_t length, const char *chunk_name);

#endif
