/* Reading and changing the attributes of nodes. */
#include "lua/node/access.h"

int result_attribute(lua_State *L, int32_t value)
{
    return value == UNSET_ATTRIBUTE ? result_nil(L) : result_integer(L, value);
}

int result_attribute_list(lua_State *L, node_ref list, bool direct)
{
    expose_attribute_list(list);
    return result_node(L, list, direct);
}

node_ref attribute_list_from(node_ref node)
{
    if (type_of(node) != NODE_ATTRIBUTE_LIST)
        return attributes_of(node);
    if (as_attribute_list(node)->count == 0)
        reread_attribute_list(node);
    return node;
}

/* Whether the optional value at `index` is absent, the unset value or `value`. */
static inline bool value_is_wanted(lua_State *L, int index, int32_t value)
{
    int is_given = 0;
    const lua_Integer wanted = lua_tointegerx(L, index, &is_given);
    return !is_given || wanted == value || wanted == UNSET_ATTRIBUTE;
}

SHARED has_attribute(lua_State *L, bool direct)
{
    const node_ref list = attributes_of(readable_node(L, 1, direct));
    if (!list)
        return result_nil(L);
    const int32_t value = attribute_in_list(list, integer_argument(L, 2));
    return value > UNSET_ATTRIBUTE && value_is_wanted(L, 3, value) ? result_integer(L, value) : result_nil(L);
}
BOTH_FORMS(has_attribute)

SHARED get_attribute(lua_State *L, bool direct)
{
    const node_ref list = attributes_of(readable_node(L, 1, direct));
    return list ? result_attribute(L, attribute_in_list(list, integer_argument(L, 2))) : result_nil(L);
}
BOTH_FORMS(get_attribute)

SHARED find_attribute(lua_State *L, bool direct)
{
    const int32_t number = integer_argument(L, 2);
    WALK (L, node, list_argument(L, 1, direct)) {
        const int32_t value = node_attribute(node, number);
        if (value != UNSET_ATTRIBUTE)
            return result_integer(L, value) + result_node(L, node, direct);
    }
    return 0;
}
BOTH_FORMS(find_attribute)

SHARED set_attribute(lua_State *L, bool direct)
{
    const node_ref node = list_argument(L, 1, direct);
    if (lua_gettop(L) != 3)
        return luaL_error(L, "incorrect number of arguments");
    if (node && descriptor_of(node)->has_attributes)
        set_node_attribute(node, integer_argument(L, 2), integer_argument(L, 3));
    return 0;
}
BOTH_FORMS(set_attribute)

SHARED unset_attribute(lua_State *L, bool direct)
{
    const node_ref node = list_argument(L, 1, direct);
    const int32_t number = (int32_t)luaL_checkinteger(L, 2), value = node_attribute(node, number);
    if (value != UNSET_ATTRIBUTE && value_is_wanted(L, 3, value))
        set_node_attribute(node, number, UNSET_ATTRIBUTE);
    return result_attribute(L, value);
}
BOTH_FORMS(unset_attribute)

SHARED current_list(lua_State *L, bool direct)
{
    return result_attribute_list(L, current_attributes(), direct);
}
BOTH_FORMS(current_list)

static int get_attribute_list(lua_State *L)
{
    return result_attribute_list(L, attributes_of(readable_node(L, 1, true)), true);
}

/* Takes a list, a node that has one, or `true` for the current list. */
static int set_attribute_list(lua_State *L)
{
    const node_ref node = node_argument(L, 1, true), source = node_argument(L, 2, true);
    if (node && descriptor_of(node)->has_attributes)
        set_attributes(node, !source && lua_isboolean(L, 2) && lua_toboolean(L, 2)
                                 ? current_attributes()
                                 : attribute_list_from(source));
    return 0;
}

const node_function node_attribute_functions[] = {
    IN_BOTH("current_attr", current_list),
    IN_BOTH("find_attribute", find_attribute),
    IN_BOTH("get_attribute", get_attribute),
    IN_BOTH("has_attribute", has_attribute),
    IN_BOTH("set_attribute", set_attribute),
    IN_BOTH("unset_attribute", unset_attribute),
    {"getattributelist", NULL, get_attribute_list},
    {"setattributelist", NULL, set_attribute_list},
    {0},
};
