/* The part of `debug` that the plugin's Lua files need. They run among globals that a document can replace,
 * and so can be steered. These functions therefore open only the closures of three of luaotfload's files,
 * which hold nothing that a document may not have. */
#ifndef FASTSHAPE_CLOSURES_H
#define FASTSHAPE_CLOSURES_H

#include <lua.h>

/* Pushes the table that the Lua files call `closures`. */
void push_closure_functions(lua_State *L);

#endif
