/* The `kpse` library's finder, for the other libraries that look files up. */
#ifndef QUOIN_LUA_KPSE_H
#define QUOIN_LUA_KPSE_H

#include <lua.h>
#include <stdbool.h>

/* Whether the engine, or kpse.set_program_name, has started the finder. */
bool kpse_is_ready(void);

/* Pushes and returns the path of a file in one of kpsewhich's formats, or pushes nil and returns NULL. */
const char *push_found_file(lua_State *L, const char *name, const char *format);

#endif
