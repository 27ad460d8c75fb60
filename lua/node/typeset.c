/* The engine's own steps, offered to Lua: packing, measuring, the text passes and math. */
#include <string.h>

#include "core/build/nest.h"
#include "core/math/convert.h"
#include "core/node/pack.h"
#include "core/paragraph/text_passes.h"
#include "lua/node/access.h"

/* A list that is safe to hand to the engine. */
static node_ref sound_list(lua_State *L, int index, bool direct)
{
    const node_ref first = list_argument(L, index, direct);
    WALK (L, node, first)
        link_nodes(node, next_of(node));
    return first;
}

static int optional_direction(lua_State *L, int index)
{
    return lua_isstring(L, index) ? (int)check_direction(L, index) : UNSET_DIRECTION;
}

static pack_mode pack_mode_argument(lua_State *L, int index, bool direct)
{
    static const char *const names[] = {"exactly", "additional", "cal_expand_ratio", "subst_ex_font"};
    static const pack_mode modes[] = {PACK_EXACTLY, PACK_ADDITIONAL, PACK_EXPANDING, PACK_EXACTLY};
    const bool is_name = lua_type(L, index) == LUA_TSTRING;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (is_name ? strcmp(lua_tostring(L, index), names[i]) == 0
                    : is_number(L, index) && lua_tointeger(L, index) == (lua_Integer)i)
            return modes[i];
    if (is_name && direct)
        luaL_error(L, "3rd argument should be either additional or exactly");
    return PACK_ADDITIONAL;
}

static int pack_list(lua_State *L, node_ref (*pack)(node_ref, const pack_request *), bool direct)
{
    const node_ref list = sound_list(L, 1, direct);
    const pack_request request = {.size = script_to_rounded(L, 2),
                                  .mode = pack_mode_argument(L, 3, direct),
                                  .direction = optional_direction(L, 4),
                                  .max_depth = MAX_DIMENSION};
    result_node(L, pack(list, &request), direct);
    return 1 + result_integer(L, packing.last_badness);
}

SHARED pack_horizontally(lua_State *L, bool direct)
{
    return pack_list(L, hpack_with, direct);
}
BOTH_FORMS(pack_horizontally)

SHARED pack_vertically(lua_State *L, bool direct)
{
    return pack_list(L, vpack_with, direct);
}
BOTH_FORMS(pack_vertically)

static int result_size(lua_State *L, box_size size)
{
    lua_pushinteger(L, size.width);
    lua_pushinteger(L, size.height);
    lua_pushinteger(L, size.depth);
    return 3;
}

/* dimensions([ratio, sign, order,] first [, stop] [, direction]) */
SHARED dimensions(lua_State *L, bool direct)
{
    glue_setting setting = {0};
    int index = 1;
    if (lua_gettop(L) == 0)
        return luaL_error(L, "missing argument to 'dimensions' (%snode expected)", direct ? "direct " : "");
    if (lua_gettop(L) > 3) {
        setting = (glue_setting){lua_tonumber(L, 1), (glue_sign)integer_argument(L, 2),
                                 (glue_order)integer_argument(L, 3)};
        index = 4;
    }
    const node_ref first = list_argument(L, index++, direct);
    const node_ref stop = lua_type(L, index) == LUA_TSTRING ? NO_NODE : list_argument(L, index++, direct);
    return result_size(L, measure_range(first, stop, setting, optional_direction(L, index)));
}
BOTH_FORMS(dimensions)

SHARED range_dimensions(lua_State *L, bool direct)
{
    const node_ref parent = required_node(L, 1, direct);
    const node_ref first = list_argument(L, 2, direct), stop = list_argument(L, 3, direct);
    luaL_argcheck(L, is_box(parent) || type_of(parent) == NODE_UNSET, 1, "hlist or vlist expected");
    const box_fields *box = as_box(parent);
    const glue_setting setting = {box->glue_set, box->glue_sign, box->glue_order};
    return result_size(L, measure_range(first, stop, setting, box->direction));
}
BOTH_FORMS(range_dimensions)

SHARED effective_glue(lua_State *L, bool direct)
{
    const node_ref node = node_argument(L, 1, direct), parent = node_argument(L, 2, direct);
    if (type_of(node) != NODE_GLUE)
        return result_nil(L);
    const glue_spec glue = as_glue(node)->spec;
    if (!is_box(parent))
        return result_integer(L, glue.width);
    const box_fields *box = as_box(parent);
    double width = glue.width;
    if (box->glue_sign == SIGN_STRETCHING && glue.stretch_order == box->glue_order)
        width += glue.stretch * box->glue_set;
    else if (box->glue_sign == SIGN_SHRINKING && glue.shrink_order == box->glue_order)
        width -= glue.shrink * box->glue_set;
    if (lua_toboolean(L, 3))
        return result_integer(L, script_round(width));
    lua_pushnumber(L, width);
    return 1;
}
BOTH_FORMS(effective_glue)

static int result_pass(lua_State *L, node_ref head, node_ref tail, bool direct)
{
    return result_node(L, head, direct) + result_node(L, tail, direct) + result_boolean(L, head != NO_NODE);
}

/* A pass may replace the first node, so the list hangs from a dummy meanwhile. */
static int run_pass(lua_State *L, node_ref (*pass)(node_ref, node_ref), bool finds_tail, bool direct)
{
    const node_ref first = sound_list(L, 1, direct), last = list_argument(L, 2, direct);
    if (!first)
        return result_pass(L, NO_NODE, NO_NODE, direct);
    const node_ref before = next_of(prev_of(first)) == first ? prev_of(first) : NO_NODE;
    const node_ref head = new_list_head();
    link_nodes(head, first);
    const node_ref tail = pass(head, last), result = next_of(head);
    link_nodes(before, result);
    free_node(head);
    return result_pass(L, result, tail != head && (last || finds_tail) ? tail : NO_NODE, direct);
}

SHARED ligaturing(lua_State *L, bool direct)
{
    return run_pass(L, ligature_list, true, direct);
}
BOTH_FORMS(ligaturing)

SHARED kerning(lua_State *L, bool direct)
{
    return run_pass(L, kern_list, false, direct);
}
BOTH_FORMS(kerning)

SHARED hyphenating(lua_State *L, bool direct)
{
    const node_ref first = sound_list(L, 1, direct), given = list_argument(L, 2, direct);
    const node_ref last = given ? given : find_tail(L, first);
    if (first)
        hyphenate_list(first, last);
    return result_pass(L, first, last, direct);
}
BOTH_FORMS(hyphenating)

static bool protrusion_skips(node_ref node)
{
    switch (type_of(node)) {
    case NODE_INSERT:
    case NODE_MARK:
    case NODE_ADJUST:
    case NODE_BOUNDARY:
    case NODE_WHATSIT:
    case NODE_LOCAL_PAR:
    case NODE_DIR:
    case NODE_PENALTY:
        return true;
    case NODE_DISC:
        return !as_disc(node)->pre && !as_disc(node)->post && !as_disc(node)->replace;
    case NODE_MATH:
        return as_math(node)->surround == 0 || glue_is_zero(as_math(node)->spec);
    case NODE_KERN:
        return as_kern(node)->width == 0 || subtype_of(node) == KERN_FONT;
    case NODE_GLUE:
        return glue_is_zero(as_glue(node)->spec);
    case NODE_HLIST:
        return !as_box(node)->list && !as_box(node)->width && !as_box(node)->height && !as_box(node)->depth;
    default:
        return false;
    }
}

SHARED protrusion_skippable(lua_State *L, bool direct)
{
    const node_ref node = list_argument(L, 1, direct);
    return node ? result_boolean(L, protrusion_skips(node)) : result_nil(L);
}
BOTH_FORMS(protrusion_skippable)

SHARED prepend_previous_depth(lua_State *L, bool direct)
{
    const node_ref box = list_argument(L, 1, direct);
    if (!is_box(box))
        return result_nil(L);
    const scaled previous_depth = script_to_rounded(L, 2);
    node_ref first = box;
    if (previous_depth > IGNORE_DEPTH) {
        first = new_interline_glue(previous_depth, as_box(box)->height);
        link_nodes(first, box);
    }
    return result_node(L, first, direct) + result_integer(L, as_box(box)->depth);
}
BOTH_FORMS(prepend_previous_depth)

static int convert_math(lua_State *L)
{
    const node_ref list = sound_list(L, 1, false);
    const math_style style = (math_style)check_math_style(L, 2);
    luaL_checkany(L, 3);
    return result_list(L, mlist_to_hlist(list, style, lua_toboolean(L, 3)), false);
}

static int get_family_font(lua_State *L)
{
    const lua_Integer family = luaL_checkinteger(L, 1), size = luaL_optinteger(L, 2, SIZE_TEXT);
    luaL_argcheck(L, family >= 0 && family <= UINT8_MAX, 1, "a family is a number from 0 to 255");
    luaL_argcheck(L, size >= 0 && size < SIZE_COUNT, 2, "a size is a number from 0 to 2");
    return result_integer(L, family_font((int32_t)family, (math_size)size));
}

/* make_extensible(font, character, size [, overlap [, horizontal [, attributes]]]) */
static int extensible(lua_State *L)
{
    if (lua_gettop(L) < 3)
        return result_nil(L);
    const scaled overlap = lua_isnoneornil(L, 4) ? UNITY : script_to_rounded(L, 4);
    push_node(L, make_extensible(integer_argument(L, 1), integer_argument(L, 2), script_to_rounded(L, 3),
                                 overlap, lua_toboolean(L, 5), attribute_list_from(optional_node(L, 6))));
    return 1;
}

const node_function node_typesetting_functions[] = {
    IN_BOTH("dimensions", dimensions),
    IN_BOTH("effective_glue", effective_glue),
    IN_BOTH("hpack", pack_horizontally),
    IN_BOTH("hyphenating", hyphenating),
    IN_BOTH("kerning", kerning),
    IN_BOTH("ligaturing", ligaturing),
    IN_BOTH("prepend_prevdepth", prepend_previous_depth),
    IN_BOTH("protrusion_skippable", protrusion_skippable),
    IN_BOTH("rangedimensions", range_dimensions),
    IN_BOTH("vpack", pack_vertically),
    {"family_font", get_family_font, NULL},
    {"make_extensible", extensible, NULL},
    {"mlist_to_hlist", convert_math, NULL},
    {0},
};
