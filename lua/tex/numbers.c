/* The arithmetic of the `tex` library: dimensions in text, rounding, numerals and random numbers. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/expand/scan.h"
#include "core/state/arithmetic.h"
#include "core/state/random.h"
#include "lua/tex/parts.h"

enum {
    MAX_FRACTION_DIGITS = 17
};

typedef struct {
    lua_State *L;
    const char *next;
} dimension_text;

static void skip_spaces(dimension_text *text)
{
    text->next += strspn(text->next, " ");
}

static bool read_signs(dimension_text *text)
{
    bool negative = false;
    for (skip_spaces(text); *text->next == '-' || *text->next == '+'; skip_spaces(text))
        negative ^= *text->next++ == '-';
    return negative;
}

static bool at_decimal_point(const dimension_text *text)
{
    return *text->next == '.' || *text->next == ',';
}

static int64_t read_whole_part(dimension_text *text)
{
    static const char digits[] = "0123456789ABCDEF";
    const size_t radix = *text->next == '\'' ? 8 : *text->next == '"' ? 16 : 10;
    text->next += radix != 10;
    const char *start = text->next;
    int64_t value = 0;
    for (const char *digit; (digit = memchr(digits, *text->next, radix)); text->next++) {
        value = value * (int64_t)radix + (digit - digits);
        if (value > MAX_INTEGER)
            luaL_error(text->L, "Number too big");
    }
    if (text->next == start && !(radix == 10 && at_decimal_point(text)))
        luaL_error(text->L, "Missing number, treated as zero");
    return value;
}

static int32_t read_fraction(dimension_text *text)
{
    if (!at_decimal_point(text))
        return 0;
    uint8_t digits[MAX_FRACTION_DIGITS];
    size_t count = 0;
    for (text->next++; isdigit((unsigned char)*text->next); text->next++)
        if (count < MAX_FRACTION_DIGITS)
            digits[count++] = (uint8_t)(*text->next - '0');
    return fraction_from_digits(digits, count);
}

static scaled dimension_from_text(lua_State *L, const char *start)
{
    dimension_text text = {L, start};
    const bool negative = read_signs(&text);
    const int64_t whole = read_whole_part(&text);
    const int32_t fraction = read_fraction(&text);
    skip_spaces(&text);
    const bool is_true = strncmp(text.next, "true", strlen("true")) == 0;
    text.next += is_true ? strlen("true") : 0;
    skip_spaces(&text);
    const int64_t length = length_in_unit(whole, fraction, text.next, is_true);
    if (length == NO_SUCH_UNIT)
        luaL_error(L, "Illegal unit of measure (pt inserted)");
    if (llabs(length) > MAX_DIMENSION)
        luaL_error(L, "Dimension too large");
    text.next += 2;
    skip_spaces(&text);
    if (*text.next)
        luaL_error(L, "conversion failed (trailing junk?)");
    return (scaled)(negative ? -length : length);
}

scaled check_dimension(lua_State *L, int index, const char *what)
{
    if (lua_type(L, index) == LUA_TSTRING)
        return dimension_from_text(L, lua_tostring(L, index));
    if (lua_type(L, index) != LUA_TNUMBER)
        luaL_error(L, "unsupported %s type", what);
    return script_to_rounded(L, index);
}

static int to_scaled_points(lua_State *L)
{
    if (!lua_isstring(L, 1))
        return luaL_error(L, "argument must be a string or a number");
    lua_pushinteger(L, check_dimension(L, 1, "value"));
    return 1;
}

static int round_number(lua_State *L)
{
    lua_pushinteger(L, script_to_rounded(L, 1));
    return 1;
}

static int scale_value(lua_State *L)
{
    const lua_Number factor = luaL_checknumber(L, 2);
    if (lua_type(L, 1) == LUA_TNUMBER) {
        lua_pushinteger(L, script_round(lua_tonumber(L, 1) * factor));
    } else if (lua_istable(L, 1)) {
        lua_newtable(L);
        for (lua_pushnil(L); lua_next(L, 1); lua_pop(L, 1)) {
            lua_pushvalue(L, -2);
            if (lua_type(L, -2) == LUA_TNUMBER)
                lua_pushinteger(L, script_round(lua_tonumber(L, -2) * factor));
            else
                lua_pushvalue(L, -2);
            lua_rawset(L, -5);
        }
    } else {
        lua_pushnil(L);
    }
    return 1;
}

static int decimal_numeral(lua_State *L)
{
    lua_pushfstring(L, "%d", (int)(int32_t)lua_tointeger(L, 1));
    return 1;
}

static int roman_numeral(lua_State *L)
{
    text_buffer text = {0};
    append_roman_numeral((int32_t)lua_tointeger(L, 1), &text);
    lua_pushlstring(L, text.bytes, text.length);
    text_buffer_free(&text);
    return 1;
}

static int compute_badness(lua_State *L)
{
    const scaled needed = script_to_rounded(L, 1);
    lua_pushinteger(L, needed < 0 ? 0 : badness(needed, script_to_rounded(L, 2)));
    return 1;
}

static int seed_generator(lua_State *L)
{
    set_random_seed(script_check_rounded(L, 1));
    return 0;
}

static int uniform_number(lua_State *L)
{
    lua_pushinteger(L, uniform_deviate(script_check_rounded(L, 1)));
    return 1;
}

static int uniform_numeral(lua_State *L)
{
    lua_pushfstring(L, "%d", (int)uniform_deviate(script_to_rounded(L, 1)));
    return 1;
}

static int normal_number(lua_State *L)
{
    lua_pushinteger(L, normal_deviate());
    return 1;
}

/* math.random's interface to TeX's generator. Its results are floats. */
static int random_like_lua(lua_State *L)
{
    const int count = lua_gettop(L);
    const lua_Number unit = (lua_Number)uniform_deviate(MAX_INTEGER) / MAX_INTEGER;
    if (count > 2)
        return luaL_error(L, "wrong number of arguments");
    if (count == 0) {
        lua_pushnumber(L, unit);
        return 1;
    }
    const lua_Number low = count == 2 ? luaL_checknumber(L, 1) : 1, high = luaL_checknumber(L, count);
    luaL_argcheck(L, low <= high, count, "interval is empty");
    lua_pushnumber(L, floor(unit * (high - low + 1)) + low);
    return 1;
}

void add_tex_numbers(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"sp", to_scaled_points},
        {"round", round_number},
        {"scale", scale_value},
        {"number", decimal_numeral},
        {"romannumeral", roman_numeral},
        {"badness", compute_badness},
        {"init_rand", seed_generator},
        {"uniform_rand", uniform_number},
        {"uniformdeviate", uniform_numeral},
        {"normal_rand", normal_number},
        {"lua_math_random", random_like_lua},
        {"lua_math_randomseed", seed_generator},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
