/* tex.get, tex.set and the fields of `tex` itself: the quantities that primitives name. */
#include <stdlib.h>
#include <string.h>

#include <quoin/plugin.h>

#include "core/build/nest.h"
#include "core/cli/job.h"
#include "core/expand/scan.h"
#include "core/math/parameters.h"
#include "core/page/page.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/assign.h"
#include "core/state/random.h"
#include "lua/engine/parts.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"

static const primitive *named_primitive(lua_State *L, int index)
{
    if (lua_type(L, index) != LUA_TSTRING)
        return NULL;
    size_t length;
    const char *name = lua_tolstring(L, index, &length);
    return find_primitive_named(name, length);
}

static bool is_named(const primitive *named, const char *name)
{
    return strcmp(named->name, name) == 0;
}

/* The ones of CMD_LAST_ITEM that scan nothing. */
static bool stands_alone(const primitive *named)
{
    static const char *const starts[] = {"last",        "current",          "inputlineno", "badness",
                                         "eTeXversion", "eTeXminorversion", "luatex",      "randomseed"};
    for (size_t at = 0; at < COUNT_OF(starts); at++)
        if (strncmp(named->name, starts[at], strlen(starts[at])) == 0)
            return true;
    return false;
}

/* `form` is the argument that asks for numbers in place of a node. */
static int push_glue(lua_State *L, glue_spec glue, int form)
{
    if (lua_isboolean(L, form))
        return push_glue_values(L, glue, lua_toboolean(L, form));
    push_node(L, new_glue_spec(glue));
    return 1;
}

static int push_fetched(lua_State *L, const primitive *named, int form)
{
    if (!named->fetch)
        return 0;
    const quantity value = named->fetch((command){0, named->code, named->modifier});
    if (value.kind == QUANTITY_GLUE || value.kind == QUANTITY_MU_GLUE)
        return push_glue(L, value.glue, form);
    if (value.kind == QUANTITY_DIRECTION)
        lua_pushstring(L, direction_name((text_direction)value.number));
    else
        lua_pushinteger(L, value.number);
    return 1;
}

static int push_conversion(lua_State *L, const primitive *named)
{
    static const char *const constants[][2] = {
        {"eTeXVersion", "2.2"},       {"eTeXrevision", ".2"},          {"luatexrevision", "0"},
        {"luatexbanner", job_banner}, {"quoinversion", QUOIN_VERSION},
    };
    for (size_t at = 0; at < COUNT_OF(constants); at++) {
        if (is_named(named, constants[at][0])) {
            lua_pushstring(L, constants[at][1]);
            return 1;
        }
    }
    if (is_named(named, "jobname")) {
        char *name = job_name_for_tex();
        lua_pushstring(L, name);
        free(name);
    } else if (is_named(named, "formatname")) {
        lua_pushstring(L, job_format_name());
    } else if (is_named(named, "mathstyle")) {
        lua_pushfstring(L, "%d", base_mode() == MODE_MATH ? (int)current_list->math_style : -1);
    } else if (is_named(named, "normaldeviate")) {
        lua_pushfstring(L, "%d", (int)normal_deviate());
    } else {
        return 0;
    }
    return 1;
}

static int push_shape(lua_State *L, slot_id id)
{
    const shape *held = shape_parameter(id);
    if (!held)
        return 0;
    lua_createtable(L, held->count, 0);
    for (ptrdiff_t at = 0; at < held->count; at++) {
        if (id == SHAPE_PAR_SHAPE) {
            lua_createtable(L, 2, 0);
            for (int part = 0; part < 2; part++) {
                lua_pushinteger(L, held->values[2 * at + part]);
                lua_rawseti(L, -2, part + 1);
            }
        } else {
            lua_pushinteger(L, held->values[at]);
        }
        lua_rawseti(L, -2, at + 1);
    }
    return 1;
}

static int32_t *list_quantity(const primitive *named)
{
    if (named->code == CMD_SET_PREV_GRAF)
        return &enclosing_vertical_list()->prev_graf;
    return is_named(named, "prevdepth") ? &current_list->prev_depth : &current_list->space_factor;
}

static int push_quantity(lua_State *L, const primitive *named, int form)
{
    const slot_id id = (slot_id)named->modifier;
    switch (named->code) {
    case CMD_ASSIGN_INT:
    case CMD_ASSIGN_DIMEN:
        lua_pushinteger(L, integer_parameter(id));
        return 1;
    case CMD_ASSIGN_GLUE:
    case CMD_ASSIGN_MU_GLUE:
        return push_glue(L, glue_parameter(id), form);
    case CMD_ASSIGN_TOKS:
        push_tokens_parameter(L, id);
        return 1;
    case CMD_SET_AUX:
    case CMD_SET_PREV_GRAF:
        lua_pushinteger(L, *list_quantity(named));
        return 1;
    case CMD_SET_TEX_SHAPE:
    case CMD_SET_ETEX_SHAPE:
        return push_shape(L, id);
    case CMD_LAST_ITEM:
        return stands_alone(named) ? push_fetched(L, named, form) : 0;
    case CMD_SET_PAGE_DIMEN:
    case CMD_SET_PAGE_INT:
    case CMD_ASSIGN_DIR:
    case CMD_ASSIGN_DIRECTION:
        return push_fetched(L, named, form);
    case CMD_CONVERT:
        return push_conversion(L, named);
    default:
        return 0;
    }
}

static int get_parameter(lua_State *L)
{
    const int key = key_argument(L);
    const primitive *named = named_primitive(L, key);
    const int count = named ? push_quantity(L, named, key + 1) : push_by_older_name(L, key);
    if (count == 0)
        lua_pushnil(L);
    return count ? count : 1;
}

static int32_t check_integer_value(lua_State *L, int index)
{
    if (lua_type(L, index) != LUA_TNUMBER)
        luaL_error(L, "unsupported value type");
    return (int32_t)lua_tointeger(L, index);
}

static void assign_tokens_from_text(lua_State *L, slot_id id, int value, bool global)
{
    size_t length;
    const char *text = lua_tolstring(L, value, &length);
    if (!text)
        luaL_error(L, "unsupported value type");
    assign_tokens(id, new_token_list_from_text(text, length), global);
}

/* False if the primitive names nothing that Lua can set. */
static bool assign_quantity(lua_State *L, const primitive *named, int value, bool global)
{
    const slot_id id = (slot_id)named->modifier;
    switch (named->code) {
    case CMD_ASSIGN_INT:
        assign_integer_parameter(id, check_integer_value(L, value), global);
        return true;
    case CMD_ASSIGN_DIMEN:
        assign_integer_parameter(id, check_dimension(L, value, "value"), global);
        return true;
    case CMD_ASSIGN_GLUE:
    case CMD_ASSIGN_MU_GLUE:
        assign_glue(id, check_glue(L, value), global);
        return true;
    case CMD_ASSIGN_TOKS:
        assign_tokens_from_text(L, id, value, global);
        return true;
    case CMD_SET_AUX:
    case CMD_SET_PREV_GRAF:
        *list_quantity(named) = check_dimension(L, value, "value");
        return true;
    default:
        return false;
    }
}

static int set_parameter(lua_State *L)
{
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const primitive *named = named_primitive(L, arguments.key);
    const bool is_assigned = named ? assign_quantity(L, named, arguments.key + 1, arguments.global)
                                   : assign_by_older_name(L, arguments.key);
    if (!is_assigned && lua_istable(L, 1)) {
        lua_settop(L, 3);
        lua_rawset(L, 1);
    }
    return 0;
}

typedef struct {
    math_parameter parameter;
    math_style style;
} math_key;

static math_key check_math_key(lua_State *L, int index)
{
    const char *parameter = luaL_checkstring(L, index), *style = luaL_checkstring(L, index + 1);
    math_key key = {0};
    while (key.parameter < MATH_PARAMETER_COUNT && strcmp(math_parameter_name(key.parameter), parameter) != 0)
        key.parameter++;
    while (key.style < STYLE_COUNT && strcmp(math_style_name(key.style), style) != 0)
        key.style++;
    if (key.parameter == MATH_PARAMETER_COUNT)
        luaL_argerror(L, index, lua_pushfstring(L, "invalid option '%s'", parameter));
    if (key.style == STYLE_COUNT)
        luaL_argerror(L, index + 1, lua_pushfstring(L, "invalid option '%s'", style));
    return key;
}

static int get_math(lua_State *L)
{
    const math_key key = check_math_key(L, 1);
    if (key.parameter < MATH_FIRST_SPACING)
        lua_pushinteger(L, math_parameter_value(key.parameter, key.style));
    else
        push_node(L, new_glue_spec(math_spacing_value(key.parameter, key.style).glue));
    return 1;
}

static int set_math(lua_State *L)
{
    const setter_arguments arguments = read_setter_arguments(L, 3);
    const math_key key = check_math_key(L, arguments.key);
    const int value = arguments.key + 2;
    if (key.parameter < MATH_FIRST_SPACING)
        assign_math_parameter(key.parameter, key.style, script_check_rounded(L, value), arguments.global);
    else
        assign_math_spacing(key.parameter, key.style, check_glue(L, value), arguments.global);
    return 0;
}

void add_tex_parameters(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"get", get_parameter}, {"set", set_parameter}, {"getmath", get_math},
        {"setmath", set_math},  {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
    make_table_virtual(L, "meta", get_parameter, set_parameter);
}
