/* Copying, freeing, searching and splicing lists. */
#include "core/build/nest.h"
#include "lua/node/access.h"

SHARED free_and_advance(lua_State *L, bool direct)
{
    const node_ref node = list_argument(L, 1, direct), next = next_of(node);
    free_node(node);
    return result_node(L, next, direct);
}
BOTH_FORMS(free_and_advance)

SHARED flush_node(lua_State *L, bool direct)
{
    free_node(list_argument(L, 1, direct));
    return 0;
}
BOTH_FORMS(flush_node)

SHARED flush_list(lua_State *L, bool direct)
{
    free_list(list_argument(L, 1, direct));
    return 0;
}
BOTH_FORMS(flush_list)

SHARED copy_one(lua_State *L, bool direct)
{
    return result_node(L, copy_node(list_argument(L, 1, direct)), direct);
}
BOTH_FORMS(copy_one)

SHARED copy_many(lua_State *L, bool direct)
{
    const node_ref first = list_argument(L, 1, direct), stop = list_argument(L, 2, direct);
    return result_node(L, copy_range(first, stop), direct);
}
BOTH_FORMS(copy_many)

/* Counts the nodes of the range given at `index`; a negative `type` counts them all. */
static int count_range(lua_State *L, int index, lua_Integer type, bool direct)
{
    const node_ref stop = list_argument(L, index + 1, direct);
    lua_Integer count = 0;
    WALK (L, node, list_argument(L, index, direct)) {
        if (node == stop)
            break;
        count += type < 0 || type == type_of(node);
    }
    return result_integer(L, count);
}

SHARED length(lua_State *L, bool direct)
{
    return count_range(L, 1, -1, direct);
}
BOTH_FORMS(length)

SHARED count(lua_State *L, bool direct)
{
    return count_range(L, 2, lua_tointeger(L, 1), direct);
}
BOTH_FORMS(count)

SHARED tail(lua_State *L, bool direct)
{
    return result_node(L, find_tail(L, list_argument(L, 1, direct)), direct);
}
BOTH_FORMS(tail)

static node_ref slide_list(lua_State *L, node_ref first)
{
    node_ref last = first;
    WALK (L, node, first) {
        link_nodes(node, next_of(node));
        last = node;
    }
    return last;
}

SHARED slide(lua_State *L, bool direct)
{
    return result_node(L, slide_list(L, list_argument(L, 1, direct)), direct);
}
BOTH_FORMS(slide)

static int result_pair(lua_State *L, node_ref first, node_ref second, bool direct)
{
    return result_node(L, first, direct) + result_node(L, second, direct);
}

/* The node before `wanted`, found from the head when its own `prev` is wrong; NO_NODE if it is not there. */
static node_ref true_predecessor(lua_State *L, node_ref head, node_ref wanted)
{
    if (next_of(prev_of(wanted)) == wanted)
        return prev_of(wanted);
    WALK (L, node, head)
        if (next_of(node) == wanted)
            return node;
    return NO_NODE;
}

/* The node keeps its own links, so that a traversal can go on from it. */
SHARED remove_node(lua_State *L, bool direct)
{
    const node_ref head = list_argument(L, 1, direct), node = list_argument(L, 2, direct);
    if (!head || !node)
        return result_pair(L, head, NO_NODE, direct);
    const node_ref next = next_of(node);
    const node_ref before = true_predecessor(L, node == head ? NO_NODE : head, node);
    if (!before && node != head)
        return luaL_error(L, "Attempt to node.%sremove() a non-existing node", direct ? "direct." : "");
    link_nodes(before, next);
    return result_pair(L, node == head ? next : head, next, direct);
}
BOTH_FORMS(remove_node)

static int result_single(lua_State *L, node_ref node, bool direct)
{
    set_next(node, NO_NODE);
    set_prev(node, NO_NODE);
    return result_pair(L, node, node, direct);
}

SHARED insert_before(lua_State *L, bool direct)
{
    const node_ref head = list_argument(L, 1, direct), added = list_argument(L, 3, direct);
    node_ref place = list_argument(L, 2, direct);
    if (!added)
        return result_pair(L, head, place, direct);
    if (!head)
        return result_single(L, added, direct);
    if (!place)
        place = find_tail(L, head);
    if (place != head) {
        const node_ref before = true_predecessor(L, head, place);
        if (!before && !direct)
            return luaL_error(L, "Attempt to node.insert_before() a non-existing node");
        link_nodes(before, added);
    }
    link_nodes(added, place);
    return result_pair(L, place == head ? added : head, added, direct);
}
BOTH_FORMS(insert_before)

SHARED insert_after(lua_State *L, bool direct)
{
    const node_ref head = list_argument(L, 1, direct), place = list_argument(L, 2, direct);
    const node_ref added = list_argument(L, 3, direct);
    if (!added)
        return result_pair(L, head, place, direct);
    if (!head)
        return result_single(L, added, direct);
    insert_node_after(place ? place : find_tail(L, head), added);
    return result_pair(L, head, added, direct);
}
BOTH_FORMS(insert_after)

SHARED first_glyph(lua_State *L, bool direct)
{
    const node_ref last = list_argument(L, 2, direct);
    node_ref found = NO_NODE;
    WALK (L, node, list_argument(L, 1, direct)) {
        if (is_glyph(node) &&
            (subtype_of(node) & (GLYPH_CHARACTER | GLYPH_LIGATURE | GLYPH_GHOST)) == GLYPH_CHARACTER)
            found = node;
        if (found || node == last)
            break;
    }
    if (direct)
        return result_integer(L, found); /* 0, not nil, as in LuaTeX */
    return result_node(L, found, false) + result_boolean(L, found != NO_NODE);
}
BOTH_FORMS(first_glyph)

SHARED has_glyph(lua_State *L, bool direct)
{
    WALK (L, node, list_argument(L, 1, direct))
        if (is_glyph(node) || type_of(node) == NODE_DISC)
            return result_node(L, node, direct);
    return result_nil(L);
}
BOTH_FORMS(has_glyph)

SHARED end_of_math(lua_State *L, bool direct)
{
    WALK (L, node, list_argument(L, 1, direct))
        if (type_of(node) == NODE_MATH && subtype_of(node) == MATH_END)
            return result_node(L, node, direct);
    return 0;
}
BOTH_FORMS(end_of_math)

static inline void protect_one(node_ref node)
{
    const unsigned subtype = subtype_of(node);
    if (is_glyph(node) && subtype <= GLYPH_PROTECTED)
        set_subtype(node, GLYPH_PROTECTED + (subtype == GLYPH_CHARACTER ? 0 : subtype));
}

static inline void unprotect_one(node_ref node)
{
    if (is_glyph(node) && subtype_of(node) > GLYPH_PROTECTED)
        set_subtype(node, subtype_of(node) - GLYPH_PROTECTED);
}

static inline void protect_with_branches(lua_State *L, node_ref node)
{
    protect_one(node);
    if (type_of(node) != NODE_DISC)
        return;
    const node_ref lists[] = {as_disc(node)->pre, as_disc(node)->post, as_disc(node)->replace};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        WALK (L, inner, lists[i])
            protect_one(inner);
}

SHARED protect_glyph(lua_State *L, bool direct)
{
    protect_with_branches(L, list_argument(L, 1, direct));
    return 0;
}
BOTH_FORMS(protect_glyph)

SHARED unprotect_glyph(lua_State *L, bool direct)
{
    unprotect_one(list_argument(L, 1, direct));
    return 0;
}
BOTH_FORMS(unprotect_glyph)

static inline int change_protection(lua_State *L, bool protects, bool direct)
{
    const node_ref last = list_argument(L, 2, direct);
    WALK (L, node, list_argument(L, 1, direct)) {
        if (protects)
            protect_with_branches(L, node);
        else
            unprotect_one(node);
        if (node == last)
            break;
    }
    return 0;
}

SHARED protect_glyphs(lua_State *L, bool direct)
{
    return change_protection(L, true, direct);
}
BOTH_FORMS(protect_glyphs)

SHARED unprotect_glyphs(lua_State *L, bool direct)
{
    return change_protection(L, false, direct);
}
BOTH_FORMS(unprotect_glyphs)

static void repair_branches(lua_State *L, node_ref node)
{
    if (type_of(node) != NODE_DISC)
        return;
    slide_list(L, as_disc(node)->pre);
    slide_list(L, as_disc(node)->post);
    slide_list(L, as_disc(node)->replace);
}

SHARED check_discretionary(lua_State *L, bool direct)
{
    repair_branches(L, list_argument(L, 1, direct));
    return 0;
}
BOTH_FORMS(check_discretionary)

SHARED check_discretionaries(lua_State *L, bool direct)
{
    WALK (L, node, list_argument(L, 1, direct))
        repair_branches(L, node);
    return 0;
}
BOTH_FORMS(check_discretionaries)

SHARED flatten_discretionaries(lua_State *L, bool direct)
{
    node_ref node = list_argument(L, 1, direct);
    node_list flat = {0};
    lua_Integer discs = 0;
    find_tail(L, node);
    while (node) {
        const node_ref next = next_of(node);
        if (type_of(node) == NODE_DISC) {
            node_list_add_all(&flat, take_list(&as_disc(node)->replace));
            free_node(node);
            discs++;
        } else {
            node_list_add(&flat, node);
        }
        node = next;
    }
    return result_node(L, flat.first, direct) + result_integer(L, discs);
}
BOTH_FORMS(flatten_discretionaries)

SHARED write_nodes(lua_State *L, bool direct)
{
    for (int i = 1; i <= lua_gettop(L); i++) {
        const node_ref first = direct ? node_argument(L, i, true) : check_node(L, i);
        slide_list(L, first);
        append_list(first);
    }
    return 0;
}
BOTH_FORMS(write_nodes)

SHARED last_node(lua_State *L, bool direct)
{
    const node_ref node = current_list_is_empty() ? NO_NODE : remove_last_node();
    return direct ? result_integer(L, node) : result_node(L, node, false);
}
BOTH_FORMS(last_node)

/* A list of copies of the nodes in use, without what they hold. */
SHARED used_list(lua_State *L, bool direct)
{
    const node_ref limit = node_store.limit;
    bool *was_in_use = lua_newuserdatauv(L, limit, 0);
    for (node_ref node = 0; node < limit; node++)
        was_in_use[node] = type_of(node) <= NODE_GLYPH || type_of(node) == NODE_GLUE_SPEC;
    node_list copies = {0};
    for (node_ref node = 0; node < limit; node++) {
        if (!was_in_use[node])
            continue;
        const node_descriptor *descriptor = descriptor_of(node);
        const node_ref copy = new_node_with(type_of(node), subtype_of(node), attributes_of(node));
        for (const field_descriptor *field = descriptor->fields; field->name; field++)
            if (field->kind <= KIND_LAST_INTEGER)
                set_integer_field(copy, field, get_integer_field(node, field));
        node_list_add(&copies, copy);
    }
    return result_node(L, copies.first, direct);
}
BOTH_FORMS(used_list)

/* The links of the lists that callbacks return are always repaired. */
static int fix_node_lists(lua_State *L)
{
    (void)L;
    return 0;
}

const node_function node_list_functions[] = {
    IN_BOTH("check_discretionaries", check_discretionaries),
    IN_BOTH("check_discretionary", check_discretionary),
    IN_BOTH("copy", copy_one),
    IN_BOTH("copy_list", copy_many),
    IN_BOTH("count", count),
    IN_BOTH("end_of_math", end_of_math),
    IN_BOTH("first_glyph", first_glyph),
    IN_BOTH("flatten_discretionaries", flatten_discretionaries),
    IN_BOTH("flush_list", flush_list),
    IN_BOTH("flush_node", flush_node),
    IN_BOTH("free", free_and_advance),
    IN_BOTH("has_glyph", has_glyph),
    IN_BOTH("insert_after", insert_after),
    IN_BOTH("insert_before", insert_before),
    IN_BOTH("last_node", last_node),
    IN_BOTH("length", length),
    IN_BOTH("protect_glyph", protect_glyph),
    IN_BOTH("protect_glyphs", protect_glyphs),
    IN_BOTH("remove", remove_node),
    IN_BOTH("slide", slide),
    IN_BOTH("tail", tail),
    IN_BOTH("unprotect_glyph", unprotect_glyph),
    IN_BOTH("unprotect_glyphs", unprotect_glyphs),
    IN_BOTH("usedlist", used_list),
    IN_BOTH("write", write_nodes),
    {"fix_node_lists", fix_node_lists, NULL},
    {0},
};
