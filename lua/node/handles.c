#include "lua/node/handles.h"

#include <stdio.h>
#include <string.h>

#include "core/expand/scan.h"
#include "lua/node/access.h"

enum {
    NODE_SIGNATURE = 0x6E6F6465
};

/* The signature and the size tell a node from other userdata in less time than its metatable would. A
 * lookalike can do no harm, since the number is checked too. */
typedef struct {
    uint32_t signature;
    node_ref node;
} node_userdata;

static int metatable_reference;

void raise_bad_handle(lua_State *L, lua_Integer number)
{
    if (number > 0 && number < node_store.limit)
        luaL_error(L, "node %I is no longer in use: it has been freed", number);
    luaL_error(L, "%I is not a node", number);
    __builtin_unreachable();
}

node_ref stand_in_for(lua_State *L, lua_Integer number)
{
    if ((uint64_t)number >= node_store.limit)
        raise_bad_handle(L, number);
    return ghost_of((node_ref)number);
}

void raise_circular_list(lua_State *L)
{
    luaL_error(L, "the node list is circular");
    __builtin_unreachable();
}

node_ref userdata_number(lua_State *L, int index)
{
    const node_userdata *data = lua_touserdata(L, index);
    return data && lua_rawlen(L, index) == sizeof *data && data->signature == NODE_SIGNATURE ? data->node
                                                                                             : NO_NODE;
}

static const char *link_text(node_ref node, char text[static 16])
{
    if (!node)
        return "nil";
    snprintf(text, 16, "%u", node);
    return text;
}

int describe_node(lua_State *L, node_ref node, bool direct)
{
    char prev[16], next[16], text[128];
    const char *name = node_type_name(type_of(node));
    snprintf(text, sizeof text, "<%s %6s < %6u > %6s : %s %u>", direct ? "direct" : "node",
             link_text(prev_of(node), prev), node, link_text(next_of(node), next), name ? name : "free",
             subtype_of(node));
    lua_pushstring(L, text);
    return 1;
}

static int node_to_string(lua_State *L)
{
    const node_ref node = userdata_number(L, 1);
    return describe_node(L, node < node_store.limit ? node : NO_NODE, false);
}

static int nodes_are_equal(lua_State *L)
{
    return result_boolean(L, userdata_number(L, 1) == userdata_number(L, 2));
}

static void make_metatable(lua_State *L)
{
    static const luaL_Reg methods[] = {{"__index", index_node},
                                       {"__newindex", assign_node_field},
                                       {"__tostring", node_to_string},
                                       {"__eq", nodes_are_equal},
                                       {NULL, NULL}};
    luaL_checkstack(L, 4, NULL);
    prepare_field_names(L);
    luaL_newmetatable(L, "luatex.node");
    luaL_setfuncs(L, methods, 0);
    metatable_reference = luaL_ref(L, LUA_REGISTRYINDEX);
}

void prepare_node_userdata(lua_State *L)
{
    if (UNLIKELY(!metatable_reference))
        make_metatable(L);
}

void push_node(lua_State *L, node_ref node)
{
    if (!node) {
        lua_pushnil(L);
        return;
    }
    prepare_node_userdata(L);
    if (UNLIKELY(type_of(node) == NODE_ATTRIBUTE_LIST))
        expose_attribute_list(node);
    *(node_userdata *)lua_newuserdatauv(L, sizeof(node_userdata), 0) = (node_userdata){NODE_SIGNATURE, node};
    lua_rawgeti(L, LUA_REGISTRYINDEX, metatable_reference);
    lua_setmetatable(L, -2);
}

void push_node_list(lua_State *L, node_ref first)
{
    result_list(L, first, false);
}

bool is_node_userdata(lua_State *L, int index)
{
    return userdata_number(L, index) != NO_NODE;
}

node_ref to_live_node(lua_State *L, int index)
{
    const node_ref node = userdata_number(L, index);
    return node_is_live(node) ? node : NO_NODE;
}

node_ref check_node(lua_State *L, int index)
{
    const node_ref node = node_argument(L, index, false);
    if (UNLIKELY(!node))
        luaL_typeerror(L, index, "node");
    return node;
}

node_ref optional_node(lua_State *L, int index)
{
    const node_ref node = node_argument(L, index, false);
    if (!node && lua_toboolean(L, index))
        luaL_typeerror(L, index, "node");
    return node;
}

node_ref check_direct_node(lua_State *L, int index)
{
    const node_ref node = node_argument(L, index, true);
    if (UNLIKELY(!node))
        luaL_typeerror(L, index, "direct node");
    return node;
}

text_direction check_direction(lua_State *L, int index)
{
    if (is_number(L, index)) {
        const lua_Integer number = lua_tointeger(L, index);
        if (number < DIRECTION_TLT || number > DIRECTION_RTT)
            luaL_error(L, "Invalid direction value %I", number);
        return (text_direction)number;
    }
    const char *name = lua_tostring(L, index);
    if (!name)
        return (text_direction)luaL_error(L, "Direction specifiers have to be strings");
    for (text_direction direction = DIRECTION_TLT; direction <= DIRECTION_RTT; direction++)
        if (strcmp(name, direction_name(direction)) == 0)
            return direction;
    return (text_direction)luaL_error(L, "Bad direction specifier %s", name);
}

node_ref find_tail(lua_State *L, node_ref first)
{
    node_ref last = NO_NODE;
    WALK (L, node, first)
        last = node;
    return last;
}
