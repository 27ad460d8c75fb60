/* What the plugin's Lua files need from C: each other, the cache, and bytecode. */
#ifndef FASTSHAPE_NATIVE_H
#define FASTSHAPE_NATIVE_H

#include <lua.h>

#include <quoin/files.h>

/* Pushes the table that kept_modules.lua calls `native`. */
void push_native_functions(lua_State *L, const quoin_files_api *given);
/* Pushes the chunk of plugins/fastshape/NAME.lua, or raises an error. */
void push_part(lua_State *L, const char *name);

#endif
