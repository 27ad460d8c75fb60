/* The functions of the `unicode` library that take a pattern. They follow Lua 5.1, where an empty match may
 * come straight after another match. */
#ifndef QUOIN_LUA_UNICODE_SEARCH_H
#define QUOIN_LUA_UNICODE_SEARCH_H

#include "lua/unicode/text.h"

#include <lua.h>

/* The encoding that the running function has as its first upvalue. */
static inline text_encoding bound_encoding(lua_State *L)
{
    return (text_encoding)lua_tointeger(L, lua_upvalueindex(1));
}

int text_find(lua_State *L);
int text_gmatch(lua_State *L);
int text_gsub(lua_State *L);
int text_match(lua_State *L);

#endif
