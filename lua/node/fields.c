/* Fields by name: indexing a userdata, getfield, setfield and has_field. */
#include <string.h>

#include "core/expand/scan.h"
#include "core/math/parameters.h"
#include "core/paragraph/text_passes.h"
#include "lua/node/values.h"

enum {
    NAME_SLOTS = 512,
    NO_LANGUAGE = 0x7FFF, /* Lua sees -1 */
    MAX_HYPHEN_MINIMUM = 255,
};

/* Lua keeps one copy of each short string, so a field's name is known by its address. */
static struct {
    const char *text;
    field_name name;
} known_names[NAME_SLOTS];

static inline size_t first_slot(const char *text)
{
    return (size_t)((uintptr_t)text * 0x9E3779B97F4A7C15U >> 40) % NAME_SLOTS;
}

void prepare_field_names(lua_State *L)
{
    lua_createtable(L, FIELD_NAME_COUNT, 0);
    for (field_name name = FIELD_next; name < FIELD_NAME_COUNT; name++) {
        const char *text = lua_pushstring(L, field_names[name]);
        size_t slot = first_slot(text);
        while (known_names[slot].text)
            slot = (slot + 1) % NAME_SLOTS;
        known_names[slot].text = text;
        known_names[slot].name = name;
        lua_rawseti(L, -2, name);
    }
    luaL_ref(L, LUA_REGISTRYINDEX);
}

field_name field_name_argument(lua_State *L, int index)
{
    const char *text = lua_tolstring(L, index, NULL);
    size_t slot = first_slot(text);
    while (known_names[slot].text && known_names[slot].text != text)
        slot = (slot + 1) % NAME_SLOTS;
    return known_names[slot].name;
}

int check_math_style(lua_State *L, int index)
{
    if (is_number(L, index)) {
        const lua_Integer style = lua_tointeger(L, index);
        luaL_argcheck(L, style >= 0 && style < STYLE_COUNT, index, "a math style is a number from 0 to 7");
        return (int)style;
    }
    const char *name = luaL_checkstring(L, index);
    for (math_style style = STYLE_DISPLAY; style < STYLE_COUNT; style++)
        if (strcmp(name, math_style_name(style)) == 0)
            return (int)style;
    return luaL_argerror(L, index, lua_pushfstring(L, "invalid option '%s'", name));
}

static int push_integer_field(lua_State *L, node_ref node, const field_descriptor *field)
{
    const int32_t value = get_integer_field(node, field);
    switch (field->kind) {
    case KIND_DIRECTION:
        return value == UNSET_DIRECTION ? result_nil(L) : result_integer(L, value);
    case KIND_DIRECTION_NAME:
        lua_pushstring(L, value == UNSET_DIRECTION ? NULL : direction_name((text_direction)value));
        return 1;
    case KIND_DIR_NAME:
        lua_pushfstring(L, "%c%s", subtype_of(node) == DIR_CANCEL ? '-' : '+',
                        direction_name((text_direction)value));
        return 1;
    case KIND_STYLE_NAME:
        lua_pushstring(L, value < STYLE_COUNT ? math_style_name((math_style)value) : NULL);
        return 1;
    default:
        return result_integer(L, field->name == FIELD_lang && value == NO_LANGUAGE ? -1 : value);
    }
}

int push_field(lua_State *L, node_ref node, const field_descriptor *field, bool direct)
{
    if (!field)
        return result_nil(L);
    const void *address = field_address(node, field->offset);
    switch (field->kind) {
    case KIND_INTEGER:
    case KIND_SCALED:
        return result_integer(L, *(const int32_t *)address);
    case KIND_ID:
        return result_integer(L, type_of(node));
    case KIND_LINK:
        return result_node(L, *(const node_ref *)address, direct);
    case KIND_NODES:
        return result_list(L, *(const node_ref *)address, direct);
    case KIND_ATTRIBUTES:
        return result_attribute_list(L, attributes_of(node), direct);
    case KIND_RATIO:
        lua_pushnumber(L, *(const double *)address);
        return 1;
    case KIND_MARK:
        push_token_table(L, as_mark(node)->tokens);
        return 1;
    case KIND_ABSENT:
        return result_nil(L);
    default:
        if (field->kind <= KIND_LAST_INTEGER)
            return push_integer_field(L, node, field);
        push_value_field(L, node, field, direct);
        return 1;
    }
}

/* "+TLT" or "-TLT": stores the sign and returns the direction. */
static int32_t signed_direction_argument(lua_State *L, node_ref dir, int index)
{
    const char *text = luaL_checkstring(L, index);
    for (text_direction direction = DIRECTION_TLT; direction <= DIRECTION_RTT; direction++) {
        if ((text[0] == '+' || text[0] == '-') && strcmp(text + 1, direction_name(direction)) == 0) {
            set_subtype(dir, text[0] == '-' ? DIR_CANCEL : DIR_BEGIN);
            return (int32_t)direction;
        }
    }
    return luaL_error(L, "Bad direction specifier %s", text);
}

static int32_t glyph_setting(field_name name, int32_t value)
{
    switch (name) {
    case FIELD_lang:
        return value & NO_LANGUAGE;
    case FIELD_left:
    case FIELD_right:
        return value > 0 && value < MAX_HYPHEN_MINIMUM ? value : MAX_HYPHEN_MINIMUM;
    case FIELD_uchyph:
        return value > 0;
    default:
        return value;
    }
}

static int32_t integer_for_field(lua_State *L, node_ref node, const field_descriptor *field, int index)
{
    switch (field->kind) {
    case KIND_SCALED:
        return script_to_rounded(L, index);
    case KIND_DIRECTION_NAME:
        return (int32_t)check_direction(L, index);
    case KIND_DIR_NAME:
        return signed_direction_argument(L, node, index);
    case KIND_STYLE_NAME:
        return check_math_style(L, index);
    default:
        if (!is_glyph(node))
            return integer_argument(L, index);
        return glyph_setting(field->name, lua_isboolean(L, index) && field->name == FIELD_uchyph
                                              ? lua_toboolean(L, index)
                                              : integer_argument(L, index));
    }
}

static void store_link(lua_State *L, node_ref node, const field_descriptor *field, node_ref target)
{
    if (UNLIKELY(type_of(target) == NODE_GLUE_SPEC) && field->kind == KIND_LINK)
        luaL_error(L, "You can't assign a glue_spec node to a %s field\n", field_names[field->name]);
    *(node_ref *)field_address(node, field->offset) = target;
    if (type_of(node) == NODE_DISC && field->kind == KIND_NODES) {
        link_nodes(NO_NODE, target);
        leave_starts_unkerned(node);
    } else if (UNLIKELY(type_of(node) == NODE_ATTRIBUTE)) {
        reread_attribute_list(as_attribute(node)->owner);
    } else if (UNLIKELY(type_of(node) == NODE_ATTRIBUTE_LIST)) {
        reread_attribute_list(node);
    }
}

static void store_mark(lua_State *L, node_ref mark, int index)
{
    const token_list tokens = tokens_argument(L, index);
    drop_token_list(as_mark(mark)->tokens);
    as_mark(mark)->tokens = tokens;
}

void store_field(lua_State *L, node_ref node, const field_descriptor *field, int index, bool direct)
{
    if (field->kind <= KIND_LAST_INTEGER) {
        const int32_t value = integer_for_field(L, node, field, index);
        if (!set_integer_field(node, field, value))
            luaL_error(L, "%d is not a valid %s for a node of type %s", (int)value, field_names[field->name],
                       node_type_name(type_of(node)));
    } else if (field->kind == KIND_LINK || field->kind == KIND_NODES) {
        store_link(L, node, field, node_argument(L, index, direct));
    } else if (field->kind == KIND_ATTRIBUTES) {
        set_attributes(node, attribute_list_from(node_argument(L, index, direct)));
    } else if (field->kind == KIND_RATIO) {
        as_box(node)->glue_set = (float)lua_tonumber(L, index);
    } else if (field->kind == KIND_MARK) {
        store_mark(L, node, index);
    } else if (field_holds_value(field)) {
        store_value_field(L, node, field, index, direct);
    }
}

SHARED get_field(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (UNLIKELY(is_number(L, 2)))
        return result_attribute(L, node_attribute(node, integer_argument(L, 2)));
    if (UNLIKELY(!node))
        return result_nil(L);
    return push_field(L, node, field_of(node, field_name_argument(L, 2)), direct);
}
BOTH_FORMS(get_field)

static bool is_writable(const field_descriptor *field)
{
    return field && field->kind != KIND_ID && field->kind != KIND_FAMILY_FONT && field->kind != KIND_ABSENT;
}

SHARED set_field(lua_State *L, bool direct)
{
    const node_ref node = node_argument(L, 1, direct);
    if (UNLIKELY(!node))
        return 0;
    if (UNLIKELY(is_number(L, 2))) {
        if (descriptor_of(node)->has_attributes)
            set_node_attribute(node, integer_argument(L, 2), integer_argument(L, 3));
        return 0;
    }
    const field_name name = field_name_argument(L, 2);
    const field_descriptor *field = field_of(node, name);
    if (is_writable(field))
        store_field(L, node, field, 3, direct);
    else if (name != FIELD_attr && name != FIELD_prev && type_of(node) != NODE_STYLE)
        luaL_error(L, "You cannot set field %s in a node of type %s", luaL_checkstring(L, 2),
                   node_type_name(type_of(node)));
    return 0;
}
BOTH_FORMS(set_field)

int index_node(lua_State *L)
{
    return get_field(L, false);
}

int assign_node_field(lua_State *L)
{
    return set_field(L, false);
}

SHARED has_field(lua_State *L, bool direct)
{
    const node_ref node = node_argument(L, 1, direct);
    const field_descriptor *field = node ? field_of(node, field_name_argument(L, 2)) : NULL;
    return result_boolean(L, field && (!field->is_unlisted || field->name == FIELD_list));
}
BOTH_FORMS(has_field)

const node_function node_field_functions[] = {
    IN_BOTH("getfield", get_field), IN_BOTH("setfield", set_field), IN_BOTH("has_field", has_field), {0}};
