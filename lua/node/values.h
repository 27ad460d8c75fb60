/* The contents of whatsits and marks, to and from Lua. */
#ifndef QUOIN_LUA_NODE_VALUES_H
#define QUOIN_LUA_NODE_VALUES_H

#include "lua/node/access.h"

/* Tokens as a table of {command, character, control sequence}. */
void push_token_table(lua_State *L, token_list tokens);
/* From such a table or from a string; any other value gives the empty list. */
token_list tokens_argument(lua_State *L, int index);

/* For the fields that hold a node_value. */
void push_value_field(lua_State *L, node_ref node, const field_descriptor *field, bool direct);
void store_value_field(lua_State *L, node_ref node, const field_descriptor *field, int index, bool direct);

#endif
