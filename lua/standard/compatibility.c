#include "lua/standard/compatibility.h"

#include "lua/state.h"

static struct {
    lua_CFunction format, codepoint, codes, length;
} stock;

lua_CFunction replace_function(lua_State *L, const char *name, lua_CFunction replacement)
{
    lua_getfield(L, -1, name);
    lua_CFunction previous = lua_tocfunction(L, -1);
    lua_pop(L, 1);
    lua_pushcfunction(L, replacement);
    lua_setfield(L, -2, name);
    return previous;
}

typedef struct {
    const char *event;
    int operation;
    bool bitwise;
} string_operator;

static const string_operator operators[] = {
    {"__add", LUA_OPADD, false},   {"__sub", LUA_OPSUB, false},  {"__mul", LUA_OPMUL, false},
    {"__mod", LUA_OPMOD, false},   {"__pow", LUA_OPPOW, false},  {"__div", LUA_OPDIV, false},
    {"__idiv", LUA_OPIDIV, false}, {"__unm", LUA_OPUNM, false},  {"__band", LUA_OPBAND, true},
    {"__bor", LUA_OPBOR, true},    {"__bxor", LUA_OPBXOR, true}, {"__shl", LUA_OPSHL, true},
    {"__shr", LUA_OPSHR, true},    {"__bnot", LUA_OPBNOT, true},
};

/* An operand is no number: the second may have an operator of its own, as in "a" * lpeg.P "b". */
static int defer_to_second_operand(lua_State *L, const string_operator *applied)
{
    if (lua_type(L, 2) == LUA_TSTRING || luaL_getmetafield(L, 2, applied->event) == LUA_TNIL)
        return luaL_error(L, "attempt to perform %s on a %s value",
                          applied->bitwise ? "bitwise operation" : "arithmetic",
                          luaL_typename(L, lua_isnumber(L, 1) ? 2 : 1));
    lua_insert(L, 1);
    lua_call(L, 2, 1);
    return 1;
}

static void push_operand(lua_State *L, int index, bool bitwise)
{
    if (!bitwise) {
        lua_pushnumber(L, lua_tonumber(L, index));
        return;
    }
    int is_integer = 0;
    lua_pushinteger(L, lua_tointegerx(L, index, &is_integer));
    if (!is_integer)
        luaL_error(L, "number has no integer representation");
}

/* In Lua 5.3, arithmetic on a string gives a float, and bitwise operators accept strings. */
static int apply_string_operator(lua_State *L)
{
    const string_operator *applied = &operators[lua_tointeger(L, lua_upvalueindex(1))];
    lua_settop(L, 2);
    if (!lua_isnumber(L, 2) || !lua_isnumber(L, 1))
        return defer_to_second_operand(L, applied);
    push_operand(L, 1, applied->bitwise);
    push_operand(L, 2, applied->bitwise);
    lua_arith(L, applied->operation);
    return 1;
}

static bool is_flag(char c)
{
    return c == '-' || c == '0' || c == '+' || c == ' ' || c == '#';
}

/* Lua 5.4 rejects a flag that means nothing to its conversion; 5.3 let it pass. */
static bool accepts_flag(char conversion, char flag)
{
    switch (conversion) {
    case 'c':
    case 's':
        return flag == '-';
    case 'd':
    case 'i':
        return flag != '#';
    case 'u':
        return flag == '-' || flag == '0';
    case 'o':
    case 'x':
    case 'X':
        return flag != '+' && flag != ' ';
    default:
        return true;
    }
}

/* The first such flag at or after `text`, which is outside any specification, or NULL. */
static const char *find_idle_flag(const char *text, const char *end)
{
    while (text < end) {
        if (*text++ != '%')
            continue;
        const char *conversion = text;
        while (is_flag(*conversion) || *conversion == '.' || (*conversion >= '1' && *conversion <= '9'))
            conversion++;
        for (; is_flag(*text); text++)
            if (!accepts_flag(*conversion, *text))
                return text;
        text = conversion + 1;
    }
    return NULL;
}

static int lenient_format(lua_State *L)
{
    for (;;) {
        size_t length = 0;
        const char *format = luaL_checklstring(L, 1, &length);
        const char *idle = find_idle_flag(format, format + length);
        if (!idle)
            return stock.format(L);
        lua_pushlstring(L, format, (size_t)(idle - format));
        lua_pushlstring(L, idle + 1, length - (size_t)(idle + 1 - format));
        lua_concat(L, 2);
        lua_replace(L, 1);
    }
}

/* Lua 5.3 decodes surrogates; 5.4 does so when given `true` after the other arguments. */
static int call_lax(lua_State *L, lua_CFunction function, int arguments)
{
    lua_settop(L, arguments);
    lua_pushboolean(L, true);
    return function(L);
}

static int lax_codepoint(lua_State *L)
{
    return call_lax(L, stock.codepoint, 3);
}

static int lax_codes(lua_State *L)
{
    return call_lax(L, stock.codes, 1);
}

/* Packages validate text with utf8.len, so only a string that fails at a surrogate gets a second look. */
static int lax_length(lua_State *L)
{
    lua_settop(L, 3);
    lua_pushboolean(L, false);
    int results = stock.length(L);
    bool at_surrogate = results == 2 && lua_tostring(L, 1)[lua_tointeger(L, -1) - 1] == '\xed';
    return at_surrogate ? call_lax(L, stock.length, 3) : results;
}

void restore_string_behaviour(lua_State *L)
{
    lua_pushliteral(L, "");
    lua_getmetatable(L, -1);
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
        lua_pushinteger(L, (lua_Integer)i);
        lua_pushcclosure(L, apply_string_operator, 1);
        lua_setfield(L, -2, operators[i].event);
    }
    lua_getglobal(L, "string");
    stock.format = replace_function(L, "format", lenient_format);
    lua_getglobal(L, "utf8");
    stock.codepoint = replace_function(L, "codepoint", lax_codepoint);
    stock.codes = replace_function(L, "codes", lax_codes);
    stock.length = replace_function(L, "len", lax_length);
    lua_pop(L, 4);
}
