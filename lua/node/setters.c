/* The functions that change a node's fields without naming them. One that does not suit the node does
 * nothing. All but setglue are in node.direct alone. */
#include <string.h>

#include "core/paragraph/text_passes.h"
#include "core/state/assign.h"
#include "lua/node/access.h"
#include "lua/tex/parts.h"

static inline node_ref direct_argument(lua_State *L, int index)
{
    return node_argument(L, index, true);
}

static int set_next_link(lua_State *L)
{
    const node_ref node = direct_argument(L, 1), next = direct_argument(L, 2);
    if (LIKELY(node))
        set_next(node, next);
    return 0;
}

static int set_prev_link(lua_State *L)
{
    const node_ref node = direct_argument(L, 1), prev = direct_argument(L, 2);
    if (LIKELY(node))
        set_prev(node, prev);
    return 0;
}

static int set_both(lua_State *L)
{
    const node_ref node = direct_argument(L, 1), prev = direct_argument(L, 2), next = direct_argument(L, 3);
    if (LIKELY(node)) {
        set_prev(node, prev);
        set_next(node, next);
    }
    return 0;
}

/* A nil at either end cuts the list there; one in the middle is passed over. */
static int set_link(lua_State *L)
{
    const int count = lua_gettop(L);
    node_ref first = NO_NODE, last = NO_NODE;
    for (int i = 1; i <= count; i++) {
        const node_ref node = direct_argument(L, i);
        if (node == last)
            continue;
        if (i > 1)
            link_nodes(last, node);
        if (node)
            last = node;
        if (!first)
            first = node;
    }
    return result_node(L, first, true);
}

static int set_split(lua_State *L)
{
    const node_ref left = direct_argument(L, 1), right = direct_argument(L, 2);
    if (!left || !right)
        return 0;
    if (left != right) {
        link_nodes(NO_NODE, next_of(left));
        link_nodes(prev_of(right), NO_NODE);
    }
    set_next(left, NO_NODE);
    set_prev(right, NO_NODE);
    return 0;
}

static void store_named(lua_State *L, node_ref node, field_name name, int index)
{
    const field_descriptor *field = field_of(node, name);
    if (field && node && (type_of(node) != NODE_WHATSIT || name == FIELD_subtype))
        store_field(L, node, field, index, true);
}

/* An argument that is not a number leaves the field as it is. */
static void store_number(lua_State *L, node_ref node, field_name name, int index)
{
    if (is_number(L, index))
        store_named(L, node, name, index);
}

#define NAMED_SETTER(name)                                                                                   \
    static int set_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        store_named(L, direct_argument(L, 1), FIELD_##name, 2);                                              \
        return 0;                                                                                            \
    }
NAMED_SETTER(components)
NAMED_SETTER(dir)
NAMED_SETTER(expansion_factor)
NAMED_SETTER(head)
NAMED_SETTER(lang)
NAMED_SETTER(leader)
NAMED_SETTER(nucleus)
NAMED_SETTER(penalty)
NAMED_SETTER(shift)
NAMED_SETTER(sub)
NAMED_SETTER(sup)

static int set_node_subtype(lua_State *L)
{
    store_number(L, direct_argument(L, 1), FIELD_subtype, 2);
    return 0;
}

static int set_char(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (!is_glyph(node))
        store_number(L, node, type_of(node) == NODE_DELIMITER ? FIELD_small_char : FIELD_char, 2);
    else if (is_number(L, 2))
        as_glyph(node)->character = integer_argument(L, 2);
    return 0;
}

static int set_font(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (!is_glyph(node))
        return 0;
    as_glyph(node)->font = integer_argument(L, 2);
    if (is_number(L, 3))
        as_glyph(node)->character = integer_argument(L, 3);
    return 0;
}

static int set_family(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    store_number(L, node, type_of(node) == NODE_DELIMITER ? FIELD_small_fam : FIELD_fam, 2);
    return 0;
}

static int set_width(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    store_named(L, node, type_of(node) == NODE_KERN ? FIELD_kern : FIELD_width, 2);
    return 0;
}

static int set_vertical_size(lua_State *L, field_name name)
{
    const node_ref node = direct_argument(L, 1);
    if (type_of(node) != NODE_INSERT)
        store_named(L, node, name, 2);
    return 0;
}

static int set_height(lua_State *L)
{
    return set_vertical_size(L, FIELD_height);
}

static int set_depth(lua_State *L)
{
    return set_vertical_size(L, FIELD_depth);
}

static int set_sizes(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (type_of(node) <= NODE_RULE || type_of(node) == NODE_UNSET) {
        store_number(L, node, FIELD_width, 2);
        store_number(L, node, FIELD_height, 3);
        store_number(L, node, FIELD_depth, 4);
    }
    return 0;
}

static int set_kern(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    store_named(L, node, type_of(node) == NODE_MATH ? FIELD_surround : FIELD_kern, 2);
    if (type_of(node) == NODE_KERN || type_of(node) == NODE_MARGIN_KERN)
        store_number(L, node, FIELD_subtype, 3);
    return 0;
}

static int set_offsets(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (is_glyph(node) || type_of(node) == NODE_RULE) {
        store_number(L, node, is_glyph(node) ? FIELD_xoffset : FIELD_left, 2);
        store_number(L, node, is_glyph(node) ? FIELD_yoffset : FIELD_right, 3);
    }
    return 0;
}

static int set_disc(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (type_of(node) != NODE_DISC)
        return 0;
    node_ref *lists[] = {&as_disc(node)->pre, &as_disc(node)->post, &as_disc(node)->replace};
    for (int i = 0; i < 3; i++) {
        *lists[i] = direct_argument(L, i + 2);
        link_nodes(NO_NODE, *lists[i]);
    }
    leave_starts_unkerned(node);
    const int count = lua_gettop(L);
    if (count > 4)
        store_named(L, node, FIELD_subtype, 5);
    if (count > 5)
        store_named(L, node, FIELD_penalty, 6);
    return 0;
}

static int set_direction(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (type_of(node) != NODE_UNSET)
        store_named(L, node, FIELD_direction, 2);
    if (type_of(node) == NODE_DIR && lua_isboolean(L, 3))
        set_subtype(node, lua_toboolean(L, 3) ? DIR_CANCEL : DIR_BEGIN);
    return 0;
}

static int set_data(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    const field_descriptor *field = field_of(node, FIELD_data);
    if (!field)
        field = field_of(node, FIELD_value);
    if (field)
        store_field(L, node, field, 2, true);
    if (is_whatsit(node, WHATSIT_PDF_LITERAL) && is_number(L, 3))
        as_literal(node)->mode = integer_argument(L, 3);
    return 0;
}

static int set_source(lua_State *L)
{
    const node_ref node = direct_argument(L, 1);
    if (node && integer_argument(L, 2))
        node_at(node)->source_file = integer_argument(L, 2);
    if (node && integer_argument(L, 3))
        node_at(node)->source_line = integer_argument(L, 3);
    return 0;
}

static uint8_t order_argument(lua_State *L, int index)
{
    const lua_Integer order = lua_tointeger(L, index);
    luaL_argcheck(L, order >= 0 && order < ORDER_COUNT, index, "a glue order is a number from 0 to 4");
    return (uint8_t)order;
}

SHARED set_glue(lua_State *L, bool direct)
{
    const node_ref node = node_argument(L, 1, direct);
    glue_spec *glue = glue_of(node);
    if (glue) {
        *glue = (glue_spec){script_to_rounded(L, 2), script_to_rounded(L, 3), script_to_rounded(L, 4),
                            order_argument(L, 5), order_argument(L, 6)};
    } else if (is_box(node)) {
        as_box(node)->glue_set = (float)lua_tonumber(L, 2);
        as_box(node)->glue_order = order_argument(L, 3);
        as_box(node)->glue_sign = order_argument(L, 4);
    }
    return 0;
}
BOTH_FORMS(set_glue)

/* setbox(["global",] number or name, box) */
static int set_box(lua_State *L)
{
    const bool global =
        lua_gettop(L) == 3 && lua_type(L, 1) == LUA_TSTRING && strcmp(lua_tostring(L, 1), "global") == 0;
    luaL_checkany(L, 2);
    const int32_t number = check_box_number(L, lua_gettop(L) - 1, "setbox");
    if (lua_isboolean(L, -1) && lua_toboolean(L, -1))
        return 0;
    const node_ref box = direct_argument(L, -1);
    if (box && !is_box(box))
        return luaL_error(L, "setbox: incompatible node type (%s)\n", node_type_name(type_of(box)));
    if (!box || box != box_register(number))
        assign_box(SLOT_BOXES + number, box, assignment_is_global(global));
    return 0;
}

const node_function node_setters[] = {
    IN_BOTH("setglue", set_glue),
    {"set_synctex_fields", NULL, set_source},
    {"setboth", NULL, set_both},
    {"setbox", NULL, set_box},
    {"setchar", NULL, set_char},
    {"setcomponents", NULL, set_components},
    {"setdata", NULL, set_data},
    {"setdepth", NULL, set_depth},
    {"setdir", NULL, set_dir},
    {"setdirection", NULL, set_direction},
    {"setdisc", NULL, set_disc},
    {"setexpansion", NULL, set_expansion_factor},
    {"setfam", NULL, set_family},
    {"setfont", NULL, set_font},
    {"setheight", NULL, set_height},
    {"setkern", NULL, set_kern},
    {"setlang", NULL, set_lang},
    {"setleader", NULL, set_leader},
    {"setlink", NULL, set_link},
    {"setlist", NULL, set_head},
    {"setnext", NULL, set_next_link},
    {"setnucleus", NULL, set_nucleus},
    {"setoffsets", NULL, set_offsets},
    {"setpenalty", NULL, set_penalty},
    {"setprev", NULL, set_prev_link},
    {"setshift", NULL, set_shift},
    {"setsplit", NULL, set_split},
    {"setsub", NULL, set_sub},
    {"setsubtype", NULL, set_node_subtype},
    {"setsup", NULL, set_sup},
    {"setwhd", NULL, set_sizes},
    {"setwidth", NULL, set_width},
    {0},
};
