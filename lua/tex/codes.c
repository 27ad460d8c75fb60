/* tex.catcode, tex.lccode, tex.mathcode and their kin, as tables and as functions. */
#include "core/state/codes.h"
#include "lua/engine/parts.h"
#include "lua/tex/parts.h"

enum {
    MAX_SPACE_FACTOR = 0x7FFF,
    MATH_CODE_FIELDS = 3,
    DELIMITER_CODE_FIELDS = 4
};

static int32_t check_up_to(lua_State *L, int index, int32_t limit, const char *function)
{
    const lua_Integer value = luaL_checkinteger(L, index);
    if (value < 0 || value > limit)
        luaL_error(L, "incorrect character value %I for tex.%s()", value, function);
    return (int32_t)value;
}

static int32_t check_character(lua_State *L, int index, const char *function)
{
    return check_up_to(L, index, MAX_CHARACTER, function);
}

static int push_code(lua_State *L, int32_t (*code_of)(int32_t), const char *function)
{
    lua_pushinteger(L, code_of(check_character(L, key_argument(L), function)));
    return 1;
}

static int get_lower_case(lua_State *L)
{
    return push_code(L, lower_case_code, "getlccode");
}

static int get_upper_case(lua_State *L)
{
    return push_code(L, upper_case_code, "getuccode");
}

static int get_space_factor(lua_State *L)
{
    return push_code(L, space_factor_code, "getsfcode");
}

typedef void code_setter(int32_t character, int32_t value, bool global);

/* A third number is the code of the other case. */
static int set_case(lua_State *L, code_setter *set, code_setter *set_other, const char *function)
{
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const int32_t character = check_character(L, arguments.key, function);
    set(character, check_character(L, arguments.key + 1, function), arguments.global);
    if (!lua_isnoneornil(L, arguments.key + 2))
        set_other(character, check_character(L, arguments.key + 2, function), arguments.global);
    return 0;
}

static int set_lower_case(lua_State *L)
{
    return set_case(L, assign_lower_case_code, assign_upper_case_code, "setlccode");
}

static int set_upper_case(lua_State *L)
{
    return set_case(L, assign_upper_case_code, assign_lower_case_code, "setuccode");
}

static int set_space_factor(lua_State *L)
{
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const int32_t character = check_character(L, arguments.key, "setsfcode");
    const int32_t factor = check_up_to(L, arguments.key + 1, MAX_SPACE_FACTOR, "setsfcode");
    assign_space_factor_code(character, factor, arguments.global);
    return 0;
}

static int get_category(lua_State *L)
{
    const bool has_table = lua_gettop(L) >= 2 && lua_type(L, 1) == LUA_TNUMBER;
    const int32_t table =
        has_table ? check_up_to(L, 1, MAX_CATCODE_TABLE, "getcatcode") : integer_parameter(INT_CATCODE_TABLE);
    const int32_t character = check_character(L, has_table ? 2 : key_argument(L), "getcatcode");
    lua_pushinteger(L, catcode_table_exists(table) ? catcode(table, character) : CAT_OTHER);
    return 1;
}

static int set_category(lua_State *L)
{
    const setter_arguments arguments = read_setter_arguments(L, 2);
    int at = arguments.key;
    const int32_t table = lua_gettop(L) - at >= 2 ? check_up_to(L, at++, MAX_CATCODE_TABLE, "setcatcode")
                                                  : integer_parameter(INT_CATCODE_TABLE);
    const int32_t character = check_character(L, at, "setcatcode");
    const category value = (category)check_up_to(L, at + 1, CAT_INVALID, "setcatcode");
    if (!catcode_table_exists(table)) {
        init_catcode_table(table);
        clear_grouped_table(catcode_table(table));
    }
    assign_catcode(table, character, value, arguments.global);
    return 0;
}

static int push_numbers(lua_State *L, const int32_t *values, int count, bool as_table)
{
    if (as_table)
        lua_createtable(L, count, 0);
    for (int at = 0; at < count; at++) {
        lua_pushinteger(L, values[at]);
        if (as_table)
            lua_rawseti(L, -2, at + 1);
    }
    return as_table ? 1 : count;
}

/* The fields of a code may come in a table or one by one. Returns the index of the first. */
static int spread_fields(lua_State *L, int index, int count)
{
    if (!lua_istable(L, index))
        return index;
    lua_settop(L, index);
    for (int at = 1; at <= count; at++)
        lua_rawgeti(L, index, at);
    return index + 1;
}

static int push_math_code(lua_State *L, bool as_table)
{
    const math_code code = math_code_of(check_character(L, key_argument(L), "getmathcode"));
    return push_numbers(L, (int32_t[]){code.math_class, code.family, code.character}, MATH_CODE_FIELDS,
                        as_table);
}

static int get_math_code(lua_State *L)
{
    return push_math_code(L, true);
}

static int get_math_code_fields(lua_State *L)
{
    return push_math_code(L, false);
}

static int set_math_code(lua_State *L)
{
    const char *const function = "setmathcode";
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const int32_t character = check_character(L, arguments.key, function);
    const int first = spread_fields(L, arguments.key + 1, MATH_CODE_FIELDS);
    const math_code code = {check_up_to(L, first, MATH_CLASS_ACTIVE, function),
                            check_up_to(L, first + 1, MAX_MATH_FAMILY, function),
                            check_character(L, first + 2, function)};
    assign_math_code(character, code, arguments.global);
    return 0;
}

static int push_delimiter_code(lua_State *L, bool as_table)
{
    const delimiter_code code = delimiter_code_of(check_character(L, key_argument(L), "getdelcode"));
    const int32_t fields[] = {code.small_family, code.small_character, code.large_family,
                              code.large_character};
    return push_numbers(L, fields, DELIMITER_CODE_FIELDS, as_table);
}

static int get_delimiter_code(lua_State *L)
{
    return push_delimiter_code(L, true);
}

static int get_delimiter_code_fields(lua_State *L)
{
    return push_delimiter_code(L, false);
}

static int set_delimiter_code(lua_State *L)
{
    const char *const function = "setdelcode";
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const int32_t character = check_character(L, arguments.key, function);
    const int first = spread_fields(L, arguments.key + 1, DELIMITER_CODE_FIELDS);
    const delimiter_code code = {
        .small_family =
            luaL_checkinteger(L, first) == -1 ? -1 : check_up_to(L, first, MAX_MATH_FAMILY, function),
        .small_character = check_character(L, first + 1, function),
        .large_family = check_up_to(L, first + 2, MAX_MATH_FAMILY, function),
        .large_character = check_character(L, first + 3, function),
    };
    assign_delimiter_code(character, code, arguments.global);
    return 0;
}

void add_tex_codes(lua_State *L)
{
    static const struct {
        const char *name;
        lua_CFunction get, set;
    } tables[] = {
        {"catcode", get_category, set_category},    {"lccode", get_lower_case, set_lower_case},
        {"uccode", get_upper_case, set_upper_case}, {"sfcode", get_space_factor, set_space_factor},
        {"mathcode", get_math_code, set_math_code}, {"delcode", get_delimiter_code, set_delimiter_code},
    };
    static const luaL_Reg functions[] = {
        {"getmathcodes", get_math_code_fields},
        {"getdelcodes", get_delimiter_code_fields},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
    for (size_t at = 0; at < COUNT_OF(tables); at++) {
        add_virtual_table(L, tables[at].name, tables[at].get, tables[at].set);
        lua_pushfstring(L, "get%s", tables[at].name);
        lua_pushcfunction(L, tables[at].get);
        lua_rawset(L, -3);
        lua_pushfstring(L, "set%s", tables[at].name);
        lua_pushcfunction(L, tables[at].set);
        lua_rawset(L, -3);
    }
}
