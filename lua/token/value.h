/* Tokens as Lua values: a `luatex.token` userdata. */
#ifndef QUOIN_LUA_TOKEN_VALUE_H
#define QUOIN_LUA_TOKEN_VALUE_H

#include "core/input/token_list.h"
#include "lua/state.h"

void push_lua_token(lua_State *L, token value);
/* False if the value is no token. */
bool to_lua_token(lua_State *L, int index, token *value);
/* These raise an error for any other value. Lua can make tokens that stand for nothing, which the second
 * refuses too: use it for a token that is to be read. */
token check_lua_token(lua_State *L, int index);
token check_input_token(lua_State *L, int index);

/* Makes the metatable, and adds the functions that read a token's fields to the table on top of the stack. */
void add_token_fields(lua_State *L);
/* Adds the scan_ functions, get_next, put_next and expand. */
void add_token_scanners(lua_State *L);

#endif
