/* Properties: one Lua table, indexed by direct handles, that follows nodes as they are copied and freed. */
#include "core/registry/callbacks.h"
#include "lua/node/access.h"

enum {
    TABLE_INDEX = 1
};

static struct {
    /* Nodes are freed whatever Lua is doing, so the hooks have a stack of their own, with the table on it. */
    lua_State *hook_stack;
    int table, userdata_view; /* in the registry */
    bool copies_inherit;      /* a copy's table looks into the original's, rather than being the same */
} properties;

static void drop_properties(node_ref node)
{
    lua_State *L = properties.hook_stack;
    if (lua_rawgeti(L, TABLE_INDEX, node) != LUA_TNIL) {
        lua_pushnil(L);
        lua_rawseti(L, TABLE_INDEX, node);
    }
    lua_settop(L, -2);
}

static void copy_properties(node_ref copy, node_ref original)
{
    lua_State *L = properties.hook_stack;
    const int top = lua_gettop(L);
    if (lua_rawgeti(L, TABLE_INDEX, original) == LUA_TTABLE && lua_checkstack(L, 4)) {
        if (properties.copies_inherit) {
            lua_newtable(L);
            lua_createtable(L, 0, 1);
            lua_pushvalue(L, top + 1);
            lua_setfield(L, -2, "__index");
            lua_setmetatable(L, -2);
        }
        lua_rawseti(L, TABLE_INDEX, copy);
    }
    lua_settop(L, top);
}

static inline void push_table(lua_State *L)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, properties.table);
}

static inline int push_property(lua_State *L, node_ref node)
{
    push_table(L);
    lua_rawgeti(L, -1, node);
    return 1;
}

static inline int store_property(lua_State *L, node_ref node, int index)
{
    if (node) {
        lua_settop(L, index);
        push_table(L);
        lua_pushvalue(L, index);
        lua_rawseti(L, -2, node);
    }
    return 0;
}

SHARED get_property(lua_State *L, bool direct)
{
    const lua_Integer number = direct ? lua_tointegerx(L, 1, NULL) : userdata_number(L, 1);
    if (UNLIKELY((uint64_t)number >= node_store.limit))
        raise_bad_handle(L, number);
    return push_property(L, (node_ref)number);
}
BOTH_FORMS(get_property)

SHARED set_property(lua_State *L, bool direct)
{
    return store_property(L, node_argument(L, 1, direct), 2);
}
BOTH_FORMS(set_property)

static int index_view(lua_State *L)
{
    return push_property(L, node_argument(L, 2, false));
}

static int assign_in_view(lua_State *L)
{
    return store_property(L, node_argument(L, 2, false), 3);
}

SHARED get_table(lua_State *L, bool direct)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, direct ? properties.table : properties.userdata_view);
    return 1;
}
BOTH_FORMS(get_table)

static int flush_table(lua_State *L)
{
    push_table(L);
    lua_pushnil(L);
    while (lua_next(L, -2)) {
        lua_pop(L, 1);
        lua_pushvalue(L, -1);
        lua_pushnil(L);
        lua_rawset(L, -4);
    }
    return 1;
}

static int set_mode(lua_State *L)
{
    if (lua_isboolean(L, 1)) {
        scripting.copy_properties = lua_toboolean(L, 1) ? copy_properties : NULL;
        scripting.drop_properties = lua_toboolean(L, 1) ? drop_properties : NULL;
    }
    if (lua_isboolean(L, 2))
        properties.copies_inherit = lua_toboolean(L, 2);
    return 0;
}

void prepare_properties(lua_State *L)
{
    static const luaL_Reg view_methods[] = {
        {"__index", index_view}, {"__newindex", assign_in_view}, {NULL, NULL}};
    properties.hook_stack = lua_newthread(L);
    luaL_ref(L, LUA_REGISTRYINDEX);
    lua_newtable(L);
    properties.table = luaL_ref(L, LUA_REGISTRYINDEX);
    push_table(properties.hook_stack);

    lua_newtable(L);
    lua_newtable(L);
    luaL_setfuncs(L, view_methods, 0);
    lua_setmetatable(L, -2);
    properties.userdata_view = luaL_ref(L, LUA_REGISTRYINDEX);
}

const node_function node_property_functions[] = {
    IN_BOTH("getproperty", get_property),        IN_BOTH("setproperty", set_property),
    IN_BOTH("get_properties_table", get_table),  {"flush_properties_table", flush_table, flush_table},
    {"set_properties_mode", set_mode, set_mode}, {0},
};
