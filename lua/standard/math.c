/* The parts of Lua 5.3's `math` that 5.4 changed or may be built without. */
#include "lua/libraries.h"
#include "lua/state.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static int push_number(lua_State *L, lua_Number value)
{
    lua_pushnumber(L, value);
    return 1;
}

static int math_cosh(lua_State *L)
{
    return push_number(L, cosh(luaL_checknumber(L, 1)));
}

static int math_sinh(lua_State *L)
{
    return push_number(L, sinh(luaL_checknumber(L, 1)));
}

static int math_tanh(lua_State *L)
{
    return push_number(L, tanh(luaL_checknumber(L, 1)));
}

static int math_log10(lua_State *L)
{
    return push_number(L, log10(luaL_checknumber(L, 1)));
}

static int math_pow(lua_State *L)
{
    lua_Number base = luaL_checknumber(L, 1);
    return push_number(L, pow(base, luaL_checknumber(L, 2)));
}

static int math_ldexp(lua_State *L)
{
    lua_Number fraction = luaL_checknumber(L, 1);
    return push_number(L, ldexp(fraction, (int)luaL_checkinteger(L, 2)));
}

static int math_frexp(lua_State *L)
{
    int exponent = 0;
    lua_pushnumber(L, frexp(luaL_checknumber(L, 1), &exponent));
    lua_pushinteger(L, exponent);
    return 2;
}

/* A seeded document must draw the numbers that it draws in LuaTeX, which are the C library's. */
static int math_random(lua_State *L)
{
    double fraction = (double)random() / 2147483648.0;
    int count = lua_gettop(L);
    if (count == 0)
        return push_number(L, fraction);
    if (count > 2)
        return luaL_error(L, "wrong number of arguments");
    lua_Integer low = count == 2 ? luaL_checkinteger(L, 1) : 1, high = luaL_checkinteger(L, count);
    luaL_argcheck(L, low <= high, 1, "interval is empty");
    luaL_argcheck(L, low >= 0 || high <= LUA_MAXINTEGER + low, 1, "interval too large");
    lua_pushinteger(L, low + (lua_Integer)(fraction * ((double)(high - low) + 1)));
    return 1;
}

static int math_randomseed(lua_State *L)
{
    lua_Number seed = luaL_checknumber(L, 1);
    srandom(fabs(seed) < 0x1p63 ? (unsigned)(lua_Integer)seed : 0);
    (void)random();
    return 0;
}

void extend_math_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"cosh", math_cosh},
        {"frexp", math_frexp},
        {"ldexp", math_ldexp},
        {"log10", math_log10},
        {"pow", math_pow},
        {"random", math_random},
        {"randomseed", math_randomseed},
        {"sinh", math_sinh},
        {"tanh", math_tanh},
        {NULL, NULL},
    };
    lua_getglobal(L, "math");
    luaL_setfuncs(L, functions, 0);
    lua_getfield(L, -1, "atan");
    lua_setfield(L, -2, "atan2");
    lua_pop(L, 1);
    srandom((unsigned)time(NULL) ^ (unsigned)getpid() << 12);
}
