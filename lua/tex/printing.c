/* tex.print and its kin: text, tokens and nodes for TeX to read when the Lua code has ended. */
#include "core/input/sources.h"
#include "core/state/arithmetic.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"
#include "lua/token/value.h"

typedef struct {
    int32_t catcodes;
    bool partial;
} print_style;

/* False for a value that cannot be printed. */
static bool print_value(lua_State *L, int index, print_style style)
{
    if (lua_isinteger(L, index)) {
        char digits[INTEGER_TEXT_SIZE];
        queue_printed_text(digits, format_integer(lua_tointeger(L, index), digits), style.catcodes,
                           style.partial);
    } else if (lua_isstring(L, index)) {
        size_t length;
        const char *text = lua_tolstring(L, index, &length);
        queue_printed_text(text, length, style.catcodes, style.partial);
    } else if (to_lua_token(L, index, &(token){0})) {
        queue_printed_token(check_input_token(L, index));
    } else if (is_node_userdata(L, index)) {
        queue_printed_token(token_for_node(check_node(L, index)));
    } else {
        return false;
    }
    return true;
}

static void print_array(lua_State *L, int table, lua_Integer first, print_style style)
{
    for (bool goes_on = true; goes_on; first++) {
        lua_rawgeti(L, table, first);
        goes_on = print_value(L, lua_gettop(L), style);
        lua_pop(L, 1);
    }
}

static int print_arguments(lua_State *L, int first, print_style style)
{
    if (lua_istable(L, first)) {
        print_array(L, first, 1, style);
        return 0;
    }
    for (int index = first, last = lua_gettop(L); index <= last; index++)
        print_value(L, index, style);
    return 0;
}

static int32_t to_catcodes(lua_State *L, int index)
{
    const lua_Integer table = lua_tointeger(L, index);
    return table >= CATCODES_STRING && table <= INT32_MAX ? (int32_t)table : CATCODES_CURRENT;
}

static int print_with_table(lua_State *L, bool partial)
{
    if (lua_type(L, 1) == LUA_TNUMBER && lua_gettop(L) > 1)
        return print_arguments(L, 2, (print_style){to_catcodes(L, 1), partial});
    return print_arguments(L, 1, (print_style){CATCODES_CURRENT, partial});
}

static int print_lines(lua_State *L)
{
    return print_with_table(L, false);
}

static int print_parts(lua_State *L)
{
    return print_with_table(L, true);
}

static int print_verbatim(lua_State *L)
{
    return print_arguments(L, 1, (print_style){CATCODES_STRING, false});
}

static int print_in_category(lua_State *L)
{
    const lua_Integer code = lua_tointeger(L, 1);
    const int32_t chosen = code >= 0 && code <= CAT_INVALID ? (int32_t)code : CAT_OTHER;
    return print_arguments(L, 2, (print_style){CATCODES_ALL_SAME - chosen, true});
}

static int print_tables(lua_State *L)
{
    for (int index = 1, last = lua_gettop(L); index <= last; index++) {
        if (!lua_istable(L, index))
            return luaL_error(L, "no string to print");
        const bool has_table = lua_rawgeti(L, index, 1) == LUA_TNUMBER;
        const print_style style = {has_table ? to_catcodes(L, -1) : CATCODES_CURRENT, true};
        lua_pop(L, 1);
        print_array(L, index, has_table ? 2 : 1, style);
    }
    return 0;
}

void add_tex_printing(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"print", print_lines},        {"sprint", print_parts},  {"write", print_verbatim},
        {"cprint", print_in_category}, {"tprint", print_tables}, {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
