/* What is left of `debug` in a document: traceback. Packages that are older than that rule change ltluatex's
 * upvalues as they load, so a module of TeX Live's own tree may, while it loads, take three more functions.
 * Those reach only that tree's Lua functions, which can do nothing that the document cannot. */
#ifndef QUOIN_LUA_RUNTIME_DEBUG_LIBRARY_H
#define QUOIN_LUA_RUNTIME_DEBUG_LIBRARY_H

#include <lua.h>

void restrict_debug_library(lua_State *L);
/* Call with a file's chunk on top of the stack, just loaded from `path`. */
void note_loaded_chunk(lua_State *L, const char *path);

#endif
