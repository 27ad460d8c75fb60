/* The steps of typesetting that Lua may take itself: breaking lines, splitting, saving and shipping boxes. */
#include "core/build/nest.h"
#include "core/build/paragraphs.h"
#include "core/page/marks.h"
#include "core/page/page.h"
#include "core/page/ship.h"
#include "core/page/split.h"
#include "core/paragraph/paragraph.h"
#include "lua/engine/engine.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"

enum {
    SETTINGS = 2,
    MAX_SHAPE_LENGTH = 1 << 20
}; /* SETTINGS is tex.linebreak's argument */

static int push_setting(lua_State *L, const char *key)
{
    lua_pushstring(L, key);
    return lua_rawget(L, SETTINGS);
}

static void read_number(lua_State *L, const char *key, int32_t *setting)
{
    *setting = script_rounded_field(L, SETTINGS, key, *setting);
}

static void read_glue(lua_State *L, const char *key, glue_spec *setting)
{
    if (push_setting(L, key) == LUA_TUSERDATA)
        *setting = check_glue(L, lua_gettop(L));
    lua_pop(L, 1);
}

static int32_t array_number(lua_State *L, int table, lua_Integer position)
{
    lua_rawgeti(L, table, position);
    const int32_t value = script_to_rounded(L, -1);
    lua_pop(L, 1);
    return value;
}

/* The shape stays on the stack as a userdata, which Lua frees. */
static void read_shape(lua_State *L, const char *key, bool of_pairs, const shape **setting)
{
    if (push_setting(L, key) != LUA_TTABLE)
        return;
    const int table = lua_gettop(L);
    const size_t count = lua_rawlen(L, table);
    luaL_argcheck(L, count <= MAX_SHAPE_LENGTH, SETTINGS, "an array is too long");
    shape *made = lua_newuserdatauv(L, sizeof(shape) + 2 * count * sizeof(int32_t), 0);
    made->count = (int32_t)count;
    for (size_t at = 0; at < count; at++) {
        if (!of_pairs) {
            made->values[at] = array_number(L, table, (lua_Integer)at + 1);
            continue;
        }
        luaL_argcheck(L, lua_rawgeti(L, table, (lua_Integer)at + 1) == LUA_TTABLE, SETTINGS,
                      "parshape holds pairs");
        made->values[2 * at] = array_number(L, lua_gettop(L), 1);
        made->values[2 * at + 1] = array_number(L, lua_gettop(L), 2);
        lua_pop(L, 1);
    }
    *setting = count ? made : NULL;
}

static void read_break_settings(lua_State *L, break_settings *settings)
{
    if (push_setting(L, "pardir") == LUA_TSTRING)
        settings->direction = check_direction(L, lua_gettop(L));
    read_number(L, "pretolerance", &settings->pretolerance);
    read_number(L, "tolerance", &settings->tolerance);
    read_number(L, "looseness", &settings->looseness);
    read_number(L, "tracingparagraphs", &settings->tracing);
    read_number(L, "adjustspacing", &settings->adjust_spacing);
    read_number(L, "protrudechars", &settings->protrude_chars);
    read_number(L, "lastlinefit", &settings->last_line_fit);
    read_number(L, "linepenalty", &settings->line_penalty);
    read_number(L, "adjdemerits", &settings->adjacent_demerits);
    read_number(L, "doublehyphendemerits", &settings->double_hyphen_demerits);
    read_number(L, "finalhyphendemerits", &settings->final_hyphen_demerits);
    read_number(L, "interlinepenalty", &settings->inter_line_penalty);
    read_number(L, "clubpenalty", &settings->club_penalty);
    read_number(L, "widowpenalty", &settings->widow_penalty);
    read_number(L, "brokenpenalty", &settings->broken_penalty);
    read_number(L, "hangafter", &settings->hang_after);
    read_number(L, "hangindent", &settings->hang_indent);
    read_number(L, "hsize", &settings->hsize);
    read_number(L, "emergencystretch", &settings->emergency_stretch);
    read_glue(L, "leftskip", &settings->left_skip);
    read_glue(L, "rightskip", &settings->right_skip);
    read_shape(L, "parshape", true, &settings->par_shape);
    read_shape(L, "interlinepenalty", false, &settings->inter_line_penalties);
    read_shape(L, "clubpenalty", false, &settings->club_penalties);
    read_shape(L, "widowpenalty", false, &settings->widow_penalties);
}

static int break_lines(lua_State *L)
{
    const node_ref first = check_node(L, 1);
    const int32_t direction = type_of(first) == NODE_LOCAL_PAR ? as_local_par(first)->direction
                                                               : integer_parameter(INT_PAR_DIRECTION);
    break_settings settings = current_break_settings((text_direction)direction, false);
    if (lua_istable(L, SETTINGS))
        read_break_settings(L, &settings);
    set_prev(first, NO_NODE);
    repair_list(first);
    push_nest(-MODE_VERTICAL);
    const break_outcome outcome = break_into_lines(first, &settings);
    const list_state lines = *current_list;
    push_node_list(L, pop_nest());
    lua_createtable(L, 0, 4);
    script_set_integer(L, "demerits", outcome.demerits);
    script_set_integer(L, "looseness", outcome.looseness);
    script_set_integer(L, "prevdepth", lines.prev_depth);
    script_set_integer(L, "prevgraf", lines.prev_graf);
    return 2;
}

static int reset_paragraph(lua_State *L)
{
    (void)L;
    reset_paragraph_shape();
    return 0;
}

static int force_horizontal_mode(lua_State *L)
{
    if (base_mode() == MODE_VERTICAL)
        begin_paragraph(!lua_isboolean(L, 1) || lua_toboolean(L, 1));
    return 0;
}

static int trigger_page_builder(lua_State *L)
{
    (void)L;
    build_page();
    return 0;
}

static int split_box(lua_State *L)
{
    static const char *const modes[] = {[PACK_EXACTLY] = "exactly", [PACK_ADDITIONAL] = "additional", NULL};
    const int32_t number = check_box_number(L, 1, "splitbox");
    const scaled height = script_check_rounded(L, 2);
    const lua_Integer mode =
        lua_type(L, 3) == LUA_TNUMBER ? lua_tointeger(L, 3) : luaL_checkoption(L, 3, "additional", modes);
    luaL_argcheck(L, mode == PACK_EXACTLY || mode == PACK_ADDITIONAL, 3, "wrong mode in splitbox");
    push_node(L, split_box_register(number, height, (pack_mode)mode));
    return 1;
}

static int get_mark(lua_State *L)
{
    static const char *const kinds[] = {"top", "first", "bottom", "splitfirst", "splitbottom", NULL};
    if (lua_isnone(L, 1)) {
        lua_pushinteger(L, mark_class_limit() > 0 ? mark_class_limit() - 1 : 0);
        return 1;
    }
    const mark_kind kind = (mark_kind)luaL_checkoption(L, 1, NULL, kinds);
    const int32_t class = script_to_rounded(L, 2);
    if (mark_is_set(kind, class))
        push_token_list_as_text(L, mark_tokens(kind, class));
    else
        lua_pushnil(L);
    return 1;
}

/* Empties a register, or checks a node. */
static node_ref take_box(lua_State *L, const char *function)
{
    const node_ref box = is_node_userdata(L, 1)
                             ? check_node(L, 1)
                             : exchange_box_register(check_box_number(L, 1, function), NO_NODE);
    if (!node_is_live(box) || !is_box(box))
        luaL_error(L, "tex.%s() needs a box that is not void", function);
    return box;
}

static int ship_box(lua_State *L)
{
    if (current_place())
        return luaL_error(L, "a page cannot be shipped out in the middle of another");
    ship_out(take_box(L, "shipout"));
    page.dead_cycles = 0;
    return 0;
}

static int32_t optional_size(lua_State *L, int index)
{
    return lua_type(L, index) == LUA_TNUMBER ? script_to_rounded(L, index) : QUOIN_RUNNING;
}

static int save_resource(lua_State *L)
{
    const quoin_box_request request = {
        .attributes = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : NULL,
        .resources = lua_type(L, 3) == LUA_TSTRING ? lua_tostring(L, 3) : NULL,
        .immediate = lua_toboolean(L, 4),
        .type = script_to_rounded(L, 5),
        .margin = optional_size(L, 6),
        .box = take_box(L, "saveboxresource"),
    };
    lua_pushinteger(L, save_box_resource(&request));
    return 1;
}

static int push_extent(lua_State *L, quoin_extent extent)
{
    lua_pushinteger(L, extent.width);
    lua_pushinteger(L, extent.height);
    lua_pushinteger(L, extent.depth);
    return 3;
}

static int use_resource(lua_State *L)
{
    const quoin_extent wanted = {optional_size(L, 2), optional_size(L, 3), optional_size(L, 4)};
    const node_ref rule = new_box_resource_rule(script_to_rounded(L, 1), wanted);
    push_node(L, rule);
    if (!rule)
        return 1;
    return 1 +
           push_extent(L, (quoin_extent){as_rule(rule)->width, as_rule(rule)->height, as_rule(rule)->depth});
}

static int get_resource_dimensions(lua_State *L)
{
    quoin_resource found;
    if (!find_box_resource(script_to_rounded(L, 1), &found))
        return 0;
    push_extent(L, found.extent);
    lua_pushinteger(L, found.margin);
    return 4;
}

static int get_resource_box(lua_State *L)
{
    quoin_resource found;
    push_node(L, find_box_resource(script_to_rounded(L, 1), &found) ? found.box : NO_NODE);
    return 1;
}

void add_tex_typesetting(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"linebreak", break_lines},
        {"resetparagraph", reset_paragraph},
        {"forcehmode", force_horizontal_mode},
        {"triggerbuildpage", trigger_page_builder},
        {"splitbox", split_box},
        {"getmark", get_mark},
        {"shipout", ship_box},
        {"saveboxresource", save_resource},
        {"useboxresource", use_resource},
        {"getboxresourcedimensions", get_resource_dimensions},
        {"getboxresourcebox", get_resource_box},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
