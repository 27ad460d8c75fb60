/* Lua 5.2's `bit32`, which LuaTeX keeps and Lua 5.4 dropped. */
#include "lua/libraries.h"
#include "lua/state.h"

static uint32_t check_bits(lua_State *L, int index)
{
    return (uint32_t)luaL_checkinteger(L, index);
}

static int push_bits(lua_State *L, uint32_t bits)
{
    lua_pushinteger(L, bits);
    return 1;
}

static uint32_t conjunction(lua_State *L)
{
    uint32_t bits = UINT32_MAX;
    for (int i = 1, count = lua_gettop(L); i <= count; i++)
        bits &= check_bits(L, i);
    return bits;
}

static int bits_and(lua_State *L)
{
    return push_bits(L, conjunction(L));
}

static int bits_test(lua_State *L)
{
    lua_pushboolean(L, conjunction(L) != 0);
    return 1;
}

static int bits_or(lua_State *L)
{
    uint32_t bits = 0;
    for (int i = 1, count = lua_gettop(L); i <= count; i++)
        bits |= check_bits(L, i);
    return push_bits(L, bits);
}

static int bits_xor(lua_State *L)
{
    uint32_t bits = 0;
    for (int i = 1, count = lua_gettop(L); i <= count; i++)
        bits ^= check_bits(L, i);
    return push_bits(L, bits);
}

static int bits_not(lua_State *L)
{
    return push_bits(L, ~check_bits(L, 1));
}

/* The second argument, limited to the range in which shifts differ. */
static int check_distance(lua_State *L)
{
    lua_Integer distance = luaL_checkinteger(L, 2);
    return distance > 32 ? 32 : distance < -32 ? -32 : (int)distance;
}

static uint32_t shifted_left(uint64_t bits, int distance)
{
    return (uint32_t)(distance >= 0 ? bits << distance : bits >> -distance);
}

static int bits_shift_left(lua_State *L)
{
    uint32_t bits = check_bits(L, 1);
    return push_bits(L, shifted_left(bits, check_distance(L)));
}

static int bits_shift_right(lua_State *L)
{
    uint32_t bits = check_bits(L, 1);
    return push_bits(L, shifted_left(bits, -check_distance(L)));
}

static int bits_shift_signed(lua_State *L)
{
    uint64_t extended = (uint64_t)(int64_t)(int32_t)check_bits(L, 1);
    return push_bits(L, shifted_left(extended, -check_distance(L)));
}

static uint32_t rotated_left(uint32_t bits, uint32_t distance)
{
    return bits << (distance & 31) | bits >> (-distance & 31);
}

static int bits_rotate_left(lua_State *L)
{
    uint32_t bits = check_bits(L, 1);
    return push_bits(L, rotated_left(bits, check_bits(L, 2)));
}

static int bits_rotate_right(lua_State *L)
{
    uint32_t bits = check_bits(L, 1);
    return push_bits(L, rotated_left(bits, -check_bits(L, 2)));
}

typedef struct {
    int offset;
    uint32_t mask;
} bit_field;

static bit_field check_field(lua_State *L, int index)
{
    lua_Integer offset = luaL_checkinteger(L, index), width = luaL_optinteger(L, index + 1, 1);
    luaL_argcheck(L, offset >= 0, index, "field cannot be negative");
    luaL_argcheck(L, width > 0, index + 1, "width must be positive");
    if (width > 32 - offset)
        luaL_error(L, "trying to access non-existent bits");
    return (bit_field){(int)offset, UINT32_MAX >> (32 - width) << offset};
}

static int bits_extract(lua_State *L)
{
    uint32_t bits = check_bits(L, 1);
    bit_field field = check_field(L, 2);
    return push_bits(L, (bits & field.mask) >> field.offset);
}

static int bits_replace(lua_State *L)
{
    uint32_t bits = check_bits(L, 1), value = check_bits(L, 2);
    bit_field field = check_field(L, 3);
    return push_bits(L, (bits & ~field.mask) | (value << field.offset & field.mask));
}

int open_bit32_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"arshift", bits_shift_signed},
        {"band", bits_and},
        {"bnot", bits_not},
        {"bor", bits_or},
        {"btest", bits_test},
        {"bxor", bits_xor},
        {"extract", bits_extract},
        {"lrotate", bits_rotate_left},
        {"lshift", bits_shift_left},
        {"replace", bits_replace},
        {"rrotate", bits_rotate_right},
        {"rshift", bits_shift_right},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}
