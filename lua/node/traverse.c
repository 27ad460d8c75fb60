/* Iterators. Each is called with the list's head and the node that it gave last. */
#include "lua/node/access.h"

static inline node_ref resume(lua_State *L, bool direct, uint32_t *steps)
{
    const node_ref last = node_argument(L, 2, direct);
    return LIKELY(last) ? step(L, last, steps) : node_argument(L, 1, direct);
}

/* Runs over the nodes that the iterator has not yet given. */
#define FOR_EACH_REMAINING(node)                                                                             \
    for (node_ref steps = 0, node = resume(L, direct, &steps); node; node = step(L, node, &steps))

static inline int result_with(lua_State *L, node_ref node, lua_Integer first, lua_Integer second, bool direct)
{
    result_node(L, node, direct);
    lua_pushinteger(L, first);
    lua_pushinteger(L, second);
    return 3;
}

SHARED next_node(lua_State *L, bool direct)
{
    uint32_t steps = 0;
    const node_ref node = resume(L, direct, &steps);
    return node ? result_with(L, node, type_of(node), subtype_of(node), direct) : result_nil(L);
}
BOTH_FORMS(next_node)

SHARED next_of_type(lua_State *L, bool direct)
{
    const lua_Integer type = lua_tointegerx(L, lua_upvalueindex(1), NULL);
    FOR_EACH_REMAINING (node)
        if (type_of(node) == type)
            return result_node(L, node, direct) + result_integer(L, subtype_of(node));
    return result_nil(L);
}
BOTH_FORMS(next_of_type)

SHARED next_character(lua_State *L, bool direct)
{
    FOR_EACH_REMAINING (node)
        if (is_glyph(node) && subtype_of(node) < GLYPH_PROTECTED)
            return result_with(L, node, as_glyph(node)->character, as_glyph(node)->font, direct);
    return result_nil(L);
}
BOTH_FORMS(next_character)

SHARED next_glyph(lua_State *L, bool direct)
{
    FOR_EACH_REMAINING (node)
        if (is_glyph(node))
            return result_with(L, node, as_glyph(node)->character, as_glyph(node)->font, direct);
    return result_nil(L);
}
BOTH_FORMS(next_glyph)

SHARED next_box(lua_State *L, bool direct)
{
    FOR_EACH_REMAINING (node)
        if (is_box(node))
            return result_with(L, node, type_of(node), subtype_of(node), direct) +
                   result_node(L, as_box(node)->list, direct);
    return result_nil(L);
}
BOTH_FORMS(next_box)

/* Expects the iterator on the stack. The iterator for an empty list must do for any list: packages take it
 * once and use it again. */
static int begin_traversal(lua_State *L, node_ref head, bool direct)
{
    if (!head)
        return 1;
    return 1 + result_node(L, head, direct) + result_nil(L);
}

#define TRAVERSER(name, iterator)                                                                            \
    SHARED name(lua_State *L, bool direct)                                                                   \
    {                                                                                                        \
        const node_ref head = list_argument(L, 1, direct);                                                   \
        lua_pushcfunction(L, direct ? iterator##_direct : iterator##_userdata);                              \
        return begin_traversal(L, head, direct);                                                             \
    }                                                                                                        \
    BOTH_FORMS(name)

TRAVERSER(traverse, next_node)
TRAVERSER(traverse_char, next_character)
TRAVERSER(traverse_glyph, next_glyph)
TRAVERSER(traverse_list, next_box)

/* An iterator for each type is made once and kept, so that starting a loop allocates nothing. */
SHARED traverse_id(lua_State *L, bool direct)
{
    static int iterators[2][NODE_TYPE_COUNT + 1];
    const lua_Integer wanted = lua_tointegerx(L, 1, NULL);
    const lua_Integer type = wanted >= 0 && wanted < NODE_TYPE_COUNT ? wanted : NODE_TYPE_COUNT;
    const node_ref head = list_argument(L, 2, direct);
    if (!iterators[direct][type]) {
        lua_pushinteger(L, type);
        lua_pushcclosure(L, direct ? next_of_type_direct : next_of_type_userdata, 1);
        iterators[direct][type] = luaL_ref(L, LUA_REGISTRYINDEX);
    }
    lua_rawgeti(L, LUA_REGISTRYINDEX, iterators[direct][type]);
    return begin_traversal(L, head, direct);
}
BOTH_FORMS(traverse_id)

const node_function node_traversers[] = {
    IN_BOTH("traverse", traverse),
    IN_BOTH("traverse_char", traverse_char),
    IN_BOTH("traverse_glyph", traverse_glyph),
    IN_BOTH("traverse_id", traverse_id),
    IN_BOTH("traverse_list", traverse_list),
    {0},
};
