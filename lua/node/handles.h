/* Nodes as Lua values: a `luatex.node` userdata, or in node.direct a plain integer. Every handle that
 * comes from Lua is checked here; one that is not a node in use raises a Lua error. */
#ifndef QUOIN_LUA_NODE_HANDLES_H
#define QUOIN_LUA_NODE_HANDLES_H

#include "core/node/node.h"
#include "lua/state.h"

/* Pushes a userdata, or nil for NO_NODE. */
void push_node(lua_State *L, node_ref node);
/* The same for a list handed to Lua code: its first node loses its `prev`. */
void push_node_list(lua_State *L, node_ref first);

/* Whether the value is a node userdata, in use or not. Raises no error. */
bool is_node_userdata(lua_State *L, int index);
/* The node in a userdata if it is in use, and else NO_NODE. Raises no error, so it is safe outside a
 * protected call, as for a callback's results. */
node_ref to_live_node(lua_State *L, int index);
/* The node in a userdata; any other value raises an error. */
node_ref check_node(lua_State *L, int index);
/* The same, but nil or no value gives NO_NODE. */
node_ref optional_node(lua_State *L, int index);

/* A direct handle; any other value raises an error. */
node_ref check_direct_node(lua_State *L, int index);

/* A direction given as "TLT" or as a number; any other value raises an error. */
text_direction check_direction(lua_State *L, int index);

/* Pushes what a whatsit holds as a string, number, node or Lua value; tokens become their text. */
void push_node_value(lua_State *L, node_value value);

#endif
