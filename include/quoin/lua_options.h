/* For a Lua library: reading a table of options, at the absolute index `table`. A wrong value raises a Lua
 * error that names the option. */
#ifndef QUOIN_LUA_OPTIONS_H
#define QUOIN_LUA_OPTIONS_H

#include <lauxlib.h>
#include <stdbool.h>
#include <string.h>

/* Makes the argument a table if it is absent, and the last on the stack. Refuses any key that is not in
 * `names`, which ends with NULL: a misspelt limit must not pass for the default. */
static inline void quoin_check_options(lua_State *L, int table, const char *const *names)
{
    if (lua_isnoneornil(L, table)) {
        lua_settop(L, table - 1);
        lua_newtable(L);
    }
    luaL_checktype(L, table, LUA_TTABLE);
    lua_settop(L, table);
    for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1)) {
        const char *const *name = names;
        while (*name && !(lua_type(L, -2) == LUA_TSTRING && strcmp(*name, lua_tostring(L, -2)) == 0))
            name++;
        if (!*name)
            luaL_error(L, "unknown option '%s'", luaL_tolstring(L, -2, NULL));
    }
}

/* Pushes the option, and says whether it is given. */
static inline bool quoin_push_option(lua_State *L, int table, const char *name, int type)
{
    luaL_checkstack(L, 3, name);
    lua_pushstring(L, name);
    const int found = lua_rawget(L, table);
    if (found != LUA_TNIL && found != type)
        luaL_error(L, "the option '%s' must be a %s", name, lua_typename(L, type));
    return found != LUA_TNIL;
}

static inline bool quoin_flag_option(lua_State *L, int table, const char *name, bool fallback)
{
    const bool value = quoin_push_option(L, table, name, LUA_TBOOLEAN) ? lua_toboolean(L, -1) : fallback;
    lua_pop(L, 1);
    return value;
}

/* `fallback` need not lie in the range. */
static inline lua_Number quoin_number_option(lua_State *L, int table, const char *name, lua_Number fallback,
                                             lua_Number least, lua_Number most)
{
    const bool is_given = quoin_push_option(L, table, name, LUA_TNUMBER);
    const lua_Number value = is_given ? lua_tonumber(L, -1) : fallback;
    if (is_given && !(value >= least && value <= most))
        luaL_error(L, "the option '%s' must lie between %f and %f", name, least, most);
    lua_pop(L, 1);
    return value;
}

static inline int quoin_integer_option(lua_State *L, int table, const char *name, int fallback, int least,
                                       int most)
{
    int is_whole = true;
    const bool is_given = quoin_push_option(L, table, name, LUA_TNUMBER);
    const lua_Integer value = is_given ? lua_tointegerx(L, -1, &is_whole) : fallback;
    if (is_given && (!is_whole || value < least || value > most))
        luaL_error(L, "the option '%s' must be a whole number from %d to %d", name, least, most);
    lua_pop(L, 1);
    return (int)value;
}

/* The text has no NUL in it. It stays on the stack, which keeps it alive. */
static inline const char *quoin_text_option(lua_State *L, int table, const char *name, const char *fallback)
{
    if (!quoin_push_option(L, table, name, LUA_TSTRING))
        return fallback;
    size_t length = 0;
    const char *text = lua_tolstring(L, -1, &length);
    if (strlen(text) != length)
        luaL_error(L, "the option '%s' has a NUL in it", name);
    return text;
}

/* The argument as a string with no NUL in it, which C would cut short. */
static inline const char *quoin_check_text(lua_State *L, int index)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, index, &length);
    luaL_argcheck(L, strlen(text) == length, index, "it has a NUL in it");
    return text;
}

/* Lua's way to report a failure that is not the caller's fault: returns nil and the reason. */
static inline int quoin_return_failure(lua_State *L, const char *reason)
{
    lua_pushnil(L);
    lua_pushstring(L, reason);
    return 2;
}

#endif
