/* The functions that read a node's fields without naming them. Font loaders call these millions of times. */
#include "core/font/font.h"
#include "core/math/parameters.h"
#include "core/node/pack.h"
#include "core/state/parameters.h"
#include "lua/node/access.h"
#include "lua/tex/parts.h"

/* NO_NODE is free and has no links, so most getters need no test for it. */

SHARED get_next(lua_State *L, bool direct)
{
    return result_node(L, next_of(readable_node(L, 1, direct)), direct);
}
BOTH_FORMS(get_next)

SHARED get_prev(lua_State *L, bool direct)
{
    return result_node(L, prev_of(readable_node(L, 1, direct)), direct);
}
BOTH_FORMS(get_prev)

SHARED get_both(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    result_node(L, prev_of(node), direct);
    result_node(L, next_of(node), direct);
    return 2;
}
BOTH_FORMS(get_both)

SHARED get_id(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    return LIKELY(node) ? result_integer(L, type_of(node)) : result_nil(L);
}
BOTH_FORMS(get_id)

SHARED get_subtype(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    return LIKELY(node) ? result_integer(L, subtype_of(node)) : result_nil(L);
}
BOTH_FORMS(get_subtype)

static bool is_math_character(node_ref node)
{
    return type_of(node) == NODE_MATH_CHAR || type_of(node) == NODE_MATH_TEXT_CHAR;
}

SHARED get_char(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (LIKELY(is_glyph(node)))
        return result_integer(L, as_glyph(node)->character);
    if (is_math_character(node))
        return result_integer(L, as_math_char(node)->character);
    return type_of(node) == NODE_DELIMITER ? result_integer(L, as_delimiter(node)->small_character)
                                           : result_nil(L);
}
BOTH_FORMS(get_char)

SHARED get_font(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (LIKELY(is_glyph(node)))
        return result_integer(L, as_glyph(node)->font);
    if (!is_math_character(node) && type_of(node) != NODE_DELIMITER)
        return result_nil(L);
    const int32_t family =
        is_math_character(node) ? as_math_char(node)->family : as_delimiter(node)->small_family;
    return result_integer(L, family_font(family & 0xFF, SIZE_TEXT));
}
BOTH_FORMS(get_font)

/* LuaTeX's node 0 is a glue_spec. */
static inline int push_type_after(lua_State *L, node_ref node)
{
    lua_pushinteger(L, node ? type_of(node) : NODE_GLUE_SPEC);
    return 2;
}

SHARED is_char(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (!is_glyph(node)) {
        lua_pushnil(L);
        return push_type_after(L, node);
    }
    if (subtype_of(node) >= GLYPH_PROTECTED)
        return result_boolean(L, false);
    int has_font = 0;
    const lua_Integer font = lua_tointegerx(L, 2, &has_font);
    if (has_font && (font != as_glyph(node)->font || font == NULL_FONT))
        return result_boolean(L, false);
    return result_integer(L, as_glyph(node)->character);
}
BOTH_FORMS(is_char)

SHARED test_glyph(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (!is_glyph(node)) {
        lua_pushboolean(L, false);
        return push_type_after(L, node);
    }
    lua_pushinteger(L, as_glyph(node)->character);
    lua_pushinteger(L, as_glyph(node)->font);
    return 2;
}
BOTH_FORMS(test_glyph)

static bool list_uses_font(lua_State *L, node_ref first, font_id font)
{
    WALK (L, node, first)
        if (is_glyph(node) && as_glyph(node)->font == font)
            return true;
    return false;
}

SHARED uses_font(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    const font_id font = integer_argument(L, 2);
    if (type_of(node) != NODE_DISC)
        return result_boolean(L, is_glyph(node) && as_glyph(node)->font == font);
    const disc_fields *disc = as_disc(node);
    return result_boolean(L, list_uses_font(L, disc->pre, font) || list_uses_font(L, disc->post, font) ||
                                 list_uses_font(L, disc->replace, font));
}
BOTH_FORMS(uses_font)

SHARED get_disc(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (type_of(node) != NODE_DISC)
        return 0;
    const bool with_tails = lua_toboolean(L, 2);
    const node_ref lists[] = {as_disc(node)->pre, as_disc(node)->post, as_disc(node)->replace};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        result_node(L, lists[i], direct);
    for (size_t i = 0; with_tails && i < COUNT_OF(lists); i++)
        result_node(L, find_tail(L, lists[i]), direct);
    return with_tails ? 6 : 3;
}
BOTH_FORMS(get_disc)

SHARED get_list(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (LIKELY(is_box(node)))
        return result_list(L, as_box(node)->list, direct);
    return push_field(L, node, type_of(node) == NODE_UNSET ? NULL : field_of(node, FIELD_head), direct);
}
BOTH_FORMS(get_list)

SHARED get_leader(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    return result_node(L, type_of(node) == NODE_GLUE ? as_glue(node)->leader : NO_NODE, direct);
}
BOTH_FORMS(get_leader)

static int push_three(lua_State *L, scaled first, scaled second, scaled third)
{
    lua_pushinteger(L, first);
    lua_pushinteger(L, second);
    lua_pushinteger(L, third);
    return 3;
}

SHARED get_sizes(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (is_box(node) || type_of(node) == NODE_UNSET)
        return push_three(L, as_box(node)->width, as_box(node)->height, as_box(node)->depth);
    if (type_of(node) == NODE_RULE)
        return push_three(L, as_rule(node)->width, as_rule(node)->height, as_rule(node)->depth);
    if (!is_glyph(node))
        return 0;
    const glyph_info *metrics = glyph_metrics(as_glyph(node)->font, as_glyph(node)->character);
    const bool with_expansion = lua_toboolean(L, 2);
    push_three(L, metrics->width, metrics->height, metrics->depth);
    return with_expansion ? 3 + result_integer(L, as_glyph(node)->expansion) : 3;
}
BOTH_FORMS(get_sizes)

glue_spec *glue_of(node_ref node)
{
    switch (type_of(node)) {
    case NODE_GLUE:
    case NODE_GLUE_SPEC:
        return &as_glue(node)->spec;
    case NODE_MATH:
        return &as_math(node)->spec;
    case NODE_INSERT:
        return &as_insert(node)->split_top_skip;
    default:
        return NULL;
    }
}

static int no_glue(lua_State *L, bool direct)
{
    return direct ? 0 : luaL_error(L, "glue (spec) or list expected");
}

SHARED get_glue(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    const glue_spec *glue = glue_of(node);
    if (glue) {
        push_three(L, glue->width, glue->stretch, glue->shrink);
        lua_pushinteger(L, glue->stretch_order);
        lua_pushinteger(L, glue->shrink_order);
        return 5;
    }
    if (!is_box(node))
        return no_glue(L, direct);
    lua_pushnumber(L, as_box(node)->glue_set);
    lua_pushinteger(L, as_box(node)->glue_order);
    lua_pushinteger(L, as_box(node)->glue_sign);
    return 3;
}
BOTH_FORMS(get_glue)

SHARED is_zero_glue(lua_State *L, bool direct)
{
    const node_ref node = readable_node(L, 1, direct);
    if (glue_of(node))
        return result_boolean(L, glue_is_zero(*glue_of(node)));
    if (!is_box(node))
        return no_glue(L, direct);
    const box_fields *box = as_box(node);
    return result_boolean(L, box->glue_set == 0.0 && box->glue_order == ORDER_NORMAL &&
                                 box->glue_sign == SIGN_NORMAL);
}
BOTH_FORMS(is_zero_glue)

/* The rest are in node.direct alone. */

static inline int get_named(lua_State *L, node_ref node, field_name name)
{
    const field_descriptor *field = type_of(node) == NODE_WHATSIT ? NULL : field_of(node, name);
    return push_field(L, node, field, true);
}

#define NAMED_GETTER(name)                                                                                   \
    static int get_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        return get_named(L, readable_node(L, 1, true), FIELD_##name);                                        \
    }
NAMED_GETTER(components)
NAMED_GETTER(depth)
NAMED_GETTER(expansion_factor)
NAMED_GETTER(height)
NAMED_GETTER(lang)
NAMED_GETTER(nucleus)
NAMED_GETTER(penalty)
NAMED_GETTER(shift)
NAMED_GETTER(sub)
NAMED_GETTER(sup)

/* As in LuaTeX, the expansion comes too unless the second argument is false or nil, not merely absent. */
static int push_expandable(lua_State *L, scaled width, bool as_float, int32_t expansion)
{
    const bool with_expansion = lua_isnone(L, 2) || lua_toboolean(L, 2);
    if (as_float)
        lua_pushnumber(L, width);
    else
        lua_pushinteger(L, width);
    return with_expansion ? 1 + result_integer(L, expansion) : 1;
}

static int get_width(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    if (is_glyph(node))
        return push_expandable(L, glyph_width(node), true, as_glyph(node)->expansion);
    if (type_of(node) == NODE_KERN)
        return push_expandable(L, as_kern(node)->width, false, as_kern(node)->expansion);
    if (type_of(node) == NODE_FRACTION || type_of(node) == NODE_RADICAL)
        return result_nil(L);
    return get_named(L, node, FIELD_width);
}

static int get_kern(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    if (type_of(node) == NODE_KERN)
        return push_expandable(L, as_kern(node)->width, true, as_kern(node)->expansion);
    return get_named(L, node, type_of(node) == NODE_MATH ? FIELD_surround : FIELD_kern);
}

static int get_offsets(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    if (!is_glyph(node) && type_of(node) != NODE_RULE)
        return 0;
    lua_pushinteger(L, is_glyph(node) ? as_glyph(node)->x_offset : as_rule(node)->left);
    lua_pushinteger(L, is_glyph(node) ? as_glyph(node)->y_offset : as_rule(node)->right);
    return 2;
}

static int get_family(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    if (type_of(node) == NODE_NOAD)
        return result_integer(L, -1);
    return get_named(L, node, type_of(node) == NODE_DELIMITER ? FIELD_small_fam : FIELD_fam);
}

static int get_dir(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    return type_of(node) == NODE_UNSET ? result_nil(L) : get_named(L, node, FIELD_dir);
}

static int get_direction(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    if (type_of(node) == NODE_UNSET)
        return result_nil(L);
    get_named(L, node, FIELD_direction);
    return type_of(node) == NODE_DIR ? 1 + result_boolean(L, subtype_of(node) == DIR_CANCEL) : 1;
}

static int get_data(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    const field_descriptor *data = field_of(node, FIELD_data);
    push_field(L, node, data ? data : field_of(node, FIELD_value), true);
    return is_whatsit(node, WHATSIT_PDF_LITERAL) ? 1 + result_integer(L, as_literal(node)->mode) : 1;
}

static int get_source(lua_State *L)
{
    const node_ref node = readable_node(L, 1, true);
    const node_type type = type_of(node);
    if (type > NODE_RULE && type != NODE_GLYPH && type != NODE_UNSET &&
        (type < NODE_MATH || type > NODE_KERN))
        return 0;
    lua_pushinteger(L, node_at(node)->source_file);
    lua_pushinteger(L, node_at(node)->source_line);
    return 2;
}

static int get_box(lua_State *L)
{
    luaL_checkany(L, 1);
    return result_node(L, box_register(check_box_number(L, lua_gettop(L), "getbox")), true);
}

const node_function node_getters[] = {
    IN_BOTH("getnext", get_next),
    IN_BOTH("getprev", get_prev),
    IN_BOTH("getboth", get_both),
    IN_BOTH("getid", get_id),
    IN_BOTH("getsubtype", get_subtype),
    IN_BOTH("getchar", get_char),
    IN_BOTH("getfont", get_font),
    IN_BOTH("getdisc", get_disc),
    IN_BOTH("getlist", get_list),
    IN_BOTH("getleader", get_leader),
    IN_BOTH("getwhd", get_sizes),
    IN_BOTH("getglue", get_glue),
    IN_BOTH("is_char", is_char),
    IN_BOTH("is_glyph", test_glyph),
    IN_BOTH("is_zero_glue", is_zero_glue),
    IN_BOTH("uses_font", uses_font),
    {"next", get_next_userdata, NULL},
    {"prev", get_prev_userdata, NULL},
    {"get_synctex_fields", NULL, get_source},
    {"getbox", NULL, get_box},
    {"getcomponents", NULL, get_components},
    {"getdata", NULL, get_data},
    {"getdepth", NULL, get_depth},
    {"getdir", NULL, get_dir},
    {"getdirection", NULL, get_direction},
    {"getexpansion", NULL, get_expansion_factor},
    {"getfam", NULL, get_family},
    {"getheight", NULL, get_height},
    {"getkern", NULL, get_kern},
    {"getlang", NULL, get_lang},
    {"getnucleus", NULL, get_nucleus},
    {"getoffsets", NULL, get_offsets},
    {"getpenalty", NULL, get_penalty},
    {"getshift", NULL, get_shift},
    {"getsub", NULL, get_sub},
    {"getsup", NULL, get_sup},
    {"getwidth", NULL, get_width},
    {0},
};
