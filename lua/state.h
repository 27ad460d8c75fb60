/* The one Lua state of a run: making it, loading chunks into it and calling them, with the conversions that
 * every library shares. Names start with `script_`, since `lua_` is Lua's own. */
#ifndef QUOIN_LUA_STATE_H
#define QUOIN_LUA_STATE_H

#include <lauxlib.h>
#include <lua.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The state. The first call makes it, with `arg`, an empty `texconfig` and every library that a --lua
 * start-up script may use: the engine-free ones, `lua`, `texio`, `status`, `callback` and the plugins'. */
lua_State *script_state(void);

/* Whether script_state has been called. */
bool script_state_exists(void);

/* Adds the libraries that need a running engine: `tex`, `token`, `node`, `font`, `vf` and `lang`.
 * Later calls do nothing. */
void script_open_engine_libraries(void);
/* The same without putting a document's limits in force, for a start-up script. */
void script_make_engine_libraries(void);

/* Flushes the files that Lua code left open. As in LuaTeX, no finalizer runs at the end of a job. */
void script_finish(void);

/* Sets the global `arg` to the words of a command line, with argv[zero] at index 0. */
void script_set_arguments(lua_State *L, int argc, char **argv, int zero);

/* The bytes that Lua holds now. */
size_t script_bytes_in_use(void);

/* lua_pcall whose error value is always a string: the message, a newline and "stack traceback:...". */
int script_call(lua_State *L, int arguments, int results);

/* The message handler of script_call, for callers that keep it on the stack themselves. */
int script_traceback(lua_State *L);

/* luaL_loadbufferx. Long source texts go through the bytecode cache. */
int script_load(lua_State *L, const char *text, size_t length, const char *chunk_name, const char *mode);

/* luaL_loadfilex, through the bytecode cache. */
int script_load_file(lua_State *L, const char *path, const char *mode);

/* Pushes the function as a string of bytecode; `strip` leaves out its debug information. */
void script_dump(lua_State *L, int index, bool strip);

/* Rounds as LuaTeX does wherever it takes a dimension from Lua: halves go up. Values that do not fit,
 * and NaN, give INT32_MIN. */
static inline int32_t script_round(lua_Number value)
{
    lua_Number rounded = floor(value + 0.5);
    return rounded >= INT32_MIN && rounded <= INT32_MAX ? (int32_t)rounded : INT32_MIN;
}

/* The number or numeric string at `index`, rounded; 0 for any other value. */
static inline int32_t script_to_rounded(lua_State *L, int index)
{
    return script_round(lua_tonumberx(L, index, NULL));
}

/* The same, but any other value raises an argument error. */
static inline int32_t script_check_rounded(lua_State *L, int index)
{
    return script_round(luaL_checknumber(L, index));
}

/* The number in field `key` of the table at `index`, rounded, or `fallback`. Metatables are not consulted. */
static inline int32_t script_rounded_field(lua_State *L, int index, const char *key, int32_t fallback)
{
    index = lua_absindex(L, index);
    lua_pushstring(L, key);
    int32_t value = lua_rawget(L, index) == LUA_TNUMBER ? script_to_rounded(L, -1) : fallback;
    lua_pop(L, 1);
    return value;
}

/* These set a field of the table on top of the stack. A NULL string sets nil. */
static inline void script_set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

static inline void script_set_number(lua_State *L, const char *key, lua_Number value)
{
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

static inline void script_set_boolean(lua_State *L, const char *key, bool value)
{
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

static inline void script_set_string(lua_State *L, const char *key, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

#endif
