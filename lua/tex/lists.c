/* tex.nest and tex.lists: the lists under construction, and those of the page builder. */
#include <string.h>

#include "core/build/nest.h"
#include "core/math/parameters.h"
#include "core/page/page.h"
#include "lua/engine/parts.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"

static const char nest_type[] = "luatex.nest";

/* The position of the string at `index` among `names`, which end with NULL; else that of the NULL. */
static int find_name(lua_State *L, int index, const char *const names[])
{
    const char *name = lua_type(L, index) == LUA_TSTRING ? lua_tostring(L, index) : "";
    int at = 0;
    while (names[at] && strcmp(names[at], name) != 0)
        at++;
    return at;
}

typedef enum {
    NEST_MODE,
    NEST_HEAD,
    NEST_TAIL,
    NEST_LINE,
    NEST_PREV_GRAF,
    NEST_PREV_DEPTH,
    NEST_SPACE_FACTOR,
    NEST_MATH_STYLE,
    NEST_MATH_DIRECTION,
    NEST_FRACTION,
    NEST_FENCE,
    NEST_DIRECTIONS,
} nest_field;

static const char *const nest_fields[] = {"mode",      "head",        "tail",      "modeline", "prevgraf",
                                          "prevdepth", "spacefactor", "mathstyle", "mathdir",  "noad",
                                          "delimptr",  "dirs",        NULL};

static list_state *check_level(lua_State *L)
{
    const size_t *level = luaL_checkudata(L, 1, nest_type);
    if (*level > nest_depth())
        luaL_error(L, "level %d of the nest has ended", (int)*level);
    return &nest[*level];
}

static int32_t *number_field(list_state *list, nest_field field)
{
    int32_t *const places[] = {
        [NEST_MODE] = &list->mode,
        [NEST_LINE] = &list->line,
        [NEST_PREV_GRAF] = &list->prev_graf,
        [NEST_PREV_DEPTH] = &list->prev_depth,
        [NEST_SPACE_FACTOR] = &list->space_factor,
        [NEST_MATH_STYLE] = &list->math_style,
    };
    return field < COUNT_OF(places) ? places[field] : NULL;
}

static node_ref *node_field(list_state *list, nest_field field)
{
    node_ref *const places[] = {
        [NEST_HEAD] = &list->head,
        [NEST_TAIL] = &list->tail,
        [NEST_FRACTION] = &list->incomplete_fraction,
        [NEST_FENCE] = &list->last_fence,
        [NEST_DIRECTIONS] = &list->directions,
    };
    return field < COUNT_OF(places) ? places[field] : NULL;
}

static int get_nest_field(lua_State *L)
{
    list_state *list = check_level(L);
    const nest_field field = (nest_field)find_name(L, 2, nest_fields);
    const int32_t *number = number_field(list, field);
    const node_ref *node = node_field(list, field);
    if (number)
        lua_pushinteger(L, *number);
    else if (field == NEST_MATH_DIRECTION)
        lua_pushboolean(L, list->math_direction_differs);
    else
        push_node(L, node ? *node : NO_NODE);
    return 1;
}

/* A list may become inner or outer, but the engine's other state depends on its kind. */
static int32_t check_nest_number(lua_State *L, const list_state *list, nest_field field)
{
    const int32_t value = script_check_rounded(L, 3);
    if (field == NEST_MODE && value != list->mode && (value != -list->mode || list == nest))
        luaL_error(L, "the mode of a list can change in its sign alone");
    if (field == NEST_MATH_STYLE && (value < -1 || value >= STYLE_COUNT))
        luaL_error(L, "a math style runs from 0 to 7");
    return value;
}

static node_ref check_nest_node(lua_State *L, nest_field field)
{
    const node_ref node = field == NEST_HEAD || field == NEST_TAIL ? check_node(L, 3) : optional_node(L, 3);
    if (node && field == NEST_FRACTION && type_of(node) != NODE_FRACTION)
        luaL_error(L, "a fraction node is expected");
    if (node && field == NEST_FENCE && type_of(node) != NODE_FENCE)
        luaL_error(L, "a fence node is expected");
    return node;
}

static int set_nest_field(lua_State *L)
{
    list_state *list = check_level(L);
    const nest_field field = (nest_field)find_name(L, 2, nest_fields);
    int32_t *number = number_field(list, field);
    node_ref *node = node_field(list, field);
    if (number)
        *number = check_nest_number(L, list, field);
    else if (node)
        *node = check_nest_node(L, field);
    else if (field == NEST_MATH_DIRECTION)
        list->math_direction_differs = lua_toboolean(L, 3);
    return 0;
}

static int get_nest(lua_State *L)
{
    enum {
        TOP,
        POINTER
    };
    const int key = key_argument(L);
    const int word = lua_isnone(L, key) ? TOP : find_name(L, key, (const char *const[]){"top", "ptr", NULL});
    lua_Integer level = word == TOP ? (lua_Integer)nest_depth() : -1;
    if (lua_type(L, key) == LUA_TNUMBER)
        level = lua_tointeger(L, key);
    if (word == POINTER) {
        lua_pushinteger(L, (lua_Integer)nest_depth());
    } else if (level >= 0 && (size_t)level <= nest_depth()) {
        *(size_t *)lua_newuserdatauv(L, sizeof(size_t), 0) = (size_t)level;
        luaL_setmetatable(L, nest_type);
    } else {
        lua_pushnil(L);
    }
    return 1;
}

static int set_nest(lua_State *L)
{
    return luaL_error(L, "You can't modify the semantic nest array directly");
}

typedef enum {
    LIST_CONTRIBUTIONS,
    LIST_PAGE,
    LIST_INSERTS,
    LIST_HELD,
    LIST_PAGE_DISCARDS,
    LIST_SPLIT_DISCARDS,
    LIST_BEST_BREAK,
    LIST_LEAST_COST,
    LIST_BEST_SIZE,
} page_list;

static const char *const page_lists[] = {
    "contrib_head",        "page_head",       "page_ins_head",   "hold_head", "page_discards_head",
    "split_discards_head", "best_page_break", "least_page_cost", "best_size", NULL};

/* The dummy that a list hangs from, or NO_NODE. */
static node_ref dummy_of(page_list which)
{
    const node_ref dummies[] = {[LIST_CONTRIBUTIONS] = nest[0].head,
                                [LIST_PAGE] = page.head,
                                [LIST_INSERTS] = page.inserts_head,
                                [LIST_HELD] = page.held_head};
    return which < COUNT_OF(dummies) ? dummies[which] : NO_NODE;
}

static int get_list(lua_State *L)
{
    const page_list which = (page_list)find_name(L, key_argument(L), page_lists);
    if (dummy_of(which))
        push_node(L, next_of(dummy_of(which)));
    else if (which == LIST_PAGE_DISCARDS || which == LIST_SPLIT_DISCARDS)
        push_node(L, which == LIST_PAGE_DISCARDS ? page.discards.first : page.split_discards);
    else if (which == LIST_LEAST_COST || which == LIST_BEST_SIZE)
        lua_pushinteger(L, which == LIST_LEAST_COST ? page.least_cost : page.best_size);
    else
        push_node(L, which == LIST_BEST_BREAK && node_is_live(page.best_break) ? page.best_break : NO_NODE);
    return 1;
}

static void check_insert_records(lua_State *L, node_ref first)
{
    FOR_EACH_NODE (record, first)
        if (type_of(record) != NODE_PAGE_INSERT && type_of(record) != NODE_SPLIT_INSERT)
            luaL_error(L, "page_ins_head holds the page's insertion records alone");
}

static void replace_list(lua_State *L, page_list which, node_ref first)
{
    const node_ref dummy = dummy_of(which), last = first ? repair_list(first) : NO_NODE;
    if (which == LIST_INSERTS)
        check_insert_records(L, first);
    if (dummy)
        link_nodes(dummy, first);
    if (which == LIST_CONTRIBUTIONS)
        nest[0].tail = last ? last : dummy;
    else if (which == LIST_PAGE)
        page.tail = last ? last : dummy;
    else if (which == LIST_PAGE_DISCARDS)
        page.discards = (node_list){first, last};
    else if (which == LIST_SPLIT_DISCARDS)
        page.split_discards = first;
}

static int set_list(lua_State *L)
{
    const int key = key_argument(L);
    const page_list which = (page_list)find_name(L, key, page_lists);
    if (which == LIST_LEAST_COST)
        page.least_cost = script_to_rounded(L, key + 1);
    else if (which == LIST_BEST_SIZE)
        page.best_size = script_to_rounded(L, key + 1);
    else if (which == LIST_BEST_BREAK)
        page.best_break = optional_node(L, key + 1);
    else if (page_lists[which])
        replace_list(L, which, optional_node(L, key + 1));
    return 0;
}

static int get_mode_values(lua_State *L)
{
    static const struct {
        list_mode mode;
        const char *name;
    } modes[] = {{MODE_NONE, "unset"},
                 {MODE_VERTICAL, "vertical"},
                 {MODE_HORIZONTAL, "horizontal"},
                 {MODE_MATH, "math"}};
    lua_newtable(L);
    for (size_t at = 0; at < COUNT_OF(modes); at++) {
        lua_pushstring(L, modes[at].name);
        lua_rawseti(L, -2, modes[at].mode);
    }
    return 1;
}

static int get_page_state(lua_State *L)
{
    lua_pushinteger(L, page.contents);
    return 1;
}

void add_tex_lists(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"getnest", get_nest},
        {"setnest", set_nest},
        {"getlist", get_list},
        {"setlist", set_list},
        {"getmodevalues", get_mode_values},
        {"getpagestate", get_page_state},
        {NULL, NULL},
    };
    static const luaL_Reg metamethods[] = {
        {"__index", get_nest_field}, {"__newindex", set_nest_field}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    add_virtual_table(L, "nest", get_nest, set_nest);
    add_virtual_table(L, "lists", get_list, set_list);
    luaL_newmetatable(L, nest_type);
    luaL_setfuncs(L, metamethods, 0);
    lua_pop(L, 1);
}
