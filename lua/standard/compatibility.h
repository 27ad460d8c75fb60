/* Where Lua 5.4 treats strings differently from 5.3, the behaviour that packages were written for. */
#ifndef QUOIN_LUA_STANDARD_COMPATIBILITY_H
#define QUOIN_LUA_STANDARD_COMPATIBILITY_H

#include <lua.h>

/* Changes the operators on strings, string.format and the `utf8` library. */
void restore_string_behaviour(lua_State *L);

/* Puts `replacement` in field `name` of the table on top, and returns the C function that was there.
 * That function must have no upvalues, so that the replacement can call it in its own frame, which
 * leaves error messages and tracebacks as they were. */
lua_CFunction replace_function(lua_State *L, const char *name, lua_CFunction replacement);

#endif
