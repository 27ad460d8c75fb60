/* What is left of `debug` in a document: traceback. A few files of the TeX tree are older than that rule.
 * While one of them loads, it finds stand-ins that do just what it needs, and would be harmless in any hands.
 */
#ifndef QUOIN_LUA_RUNTIME_DEBUG_LIBRARY_H
#define QUOIN_LUA_RUNTIME_DEBUG_LIBRARY_H

#include <lua.h>

void restrict_debug_library(lua_State *L);
/* Call with a file's chunk on top of the stack, just loaded from `path`. */
void note_loaded_chunk(lua_State *L, const char *path);

#endif
