/* The names of types, subtypes and values; making nodes; and telling handles apart. */
#include <stdlib.h>
#include <string.h>

#include "lua/node/access.h"

/* Names with spaces between them, numbered from 0; "98=name" sets the number. */
typedef struct {
    const char *key, *names;
} name_set;

#define LIST_NAMES                                                                                           \
    "unknown line box indent alignment cell equation equationnumber math mathchar hextensible vextensible "  \
    "hdelimiter vdelimiter overdelimiter underdelimiter numerator denominator limits fraction nucleus sup "  \
    "sub "                                                                                                   \
    "degree scripts over under accent radical"
#define ORDER_NAMES "normal fi fil fill filll"
#define DIRECTION_NAMES "TLT TRT LTL RTT"
#define LITERAL_NAMES "origin page always raw text font special"

static const name_set subtype_sets[] = {
    {"hlist", LIST_NAMES},
    {"vlist", LIST_NAMES},
    {"list", LIST_NAMES},
    {"rule", "normal box image empty user over under fraction radical outline"},
    {"adjust", "normal pre"},
    {"boundary", "cancel user protrusion word"},
    {"disc", "discretionary explicit automatic regular first second"},
    {"dir", "normal cancel"},
    {"math", "beginmath endmath"},
    {"glue", "userskip lineskip baselineskip parskip abovedisplayskip belowdisplayskip abovedisplayshortskip "
             "belowdisplayshortskip leftskip rightskip topskip splittopskip tabskip spaceskip xspaceskip "
             "parfillskip mathskip thinmuskip medmuskip thickmuskip 98=conditionalmathskip muglue leaders "
             "cleaders xleaders gleaders"},
    {"leader", "100=leaders cleaders xleaders gleaders"},
    {"kern", "fontkern userkern accentkern italiccorrection"},
    {"penalty", "userpenalty linebreakpenalty linepenalty wordpenalty finalpenalty noadpenalty "
                "beforedisplaypenalty afterdisplaypenalty equationnumberpenalty"},
    {"noad", "ord opdisplaylimits oplimits opnolimits bin rel open close punct inner under over vcenter"},
    {"radical", "radical uradical uroot uunderdelimiter uoverdelimiter udelimiterunder udelimiterover"},
    {"accent", "bothflexible fixedtop fixedbottom fixedboth"},
    {"fence", "unset left middle right no"},
    {"margin_kern", "left right"},
    {"marginkern", "left right"},
    {"glyph", "unset character ligature 4=ghost 8=left 16=right"},
    {"fill", ORDER_NAMES},
    {"pdf_destination", "xyz fit fith fitv fitb fitbh fitbv fitr"},
    {"pdf_literal", LITERAL_NAMES},
    {0},
};

static const name_set value_sets[] = {
    {"glue", ORDER_NAMES},
    {"dir", DIRECTION_NAMES},
    {"direction", DIRECTION_NAMES},
    {"pdf_literal", LITERAL_NAMES},
    {"pdf_action", "page goto thread user"},
    {"pdf_window", "unset new nonew"},
    {"color_stack", "set push pop current"},
    {"pagestate", "empty box_there inserts_only"},
    {0},
};

static int push_name_set(lua_State *L, const name_set *set, const char *key)
{
    while (key && set->key && strcmp(set->key, key) != 0)
        set++;
    if (!key || !set->key)
        return result_nil(L);
    lua_newtable(L);
    lua_Integer number = 0;
    for (const char *name = set->names; *name; name += strspn(name, " ")) {
        if (*name >= '0' && *name <= '9') {
            char *end = NULL;
            number = strtol(name, &end, 10);
            name = end + 1;
        }
        const size_t length = strcspn(name, " ");
        lua_pushlstring(L, name, length);
        lua_rawseti(L, -2, number++);
        name += length;
    }
    return 1;
}

static int list_subtypes(lua_State *L)
{
    return push_name_set(L, subtype_sets,
                         is_number(L, 1) ? node_type_name(lua_tointeger(L, 1)) : lua_tostring(L, 1));
}

static int list_values(lua_State *L)
{
    return push_name_set(L, value_sets, lua_tostring(L, 1));
}

typedef const char *namer(int64_t number);

static int push_all_names(lua_State *L, namer *name_of)
{
    lua_newtable(L);
    for (int number = 0; number < NODE_TYPE_COUNT; number++) {
        lua_pushstring(L, name_of(number));
        lua_rawseti(L, -2, number);
    }
    return 1;
}

static int list_types(lua_State *L)
{
    return push_all_names(L, node_type_name);
}

static int list_whatsits(lua_State *L)
{
    return push_all_names(L, whatsit_name);
}

/* The type or whatsit that the argument gives by name or number, or -1. */
static int named_number(lua_State *L, int index, namer *name_of)
{
    if (is_number(L, index))
        return name_of(lua_tointeger(L, index)) ? integer_argument(L, index) : -1;
    const char *wanted = lua_tostring(L, index);
    for (int number = NODE_TYPE_COUNT - 1; wanted && number >= 0; number--) {
        const char *name = name_of(number);
        if (name && name[0] == wanted[0] && strcmp(name, wanted) == 0)
            return number;
    }
    return -1;
}

static int push_number_of_name(lua_State *L, namer *name_of)
{
    const int number = is_number(L, 1) ? -1 : named_number(L, 1, name_of);
    return number < 0 ? result_nil(L) : result_integer(L, number);
}

static int type_number(lua_State *L)
{
    return push_number_of_name(L, node_type_name);
}

static int whatsit_number(lua_State *L)
{
    return push_number_of_name(L, whatsit_name);
}

static int type_name(lua_State *L)
{
    if (is_number(L, 1))
        lua_pushstring(L, node_type_name(lua_tointeger(L, 1)));
    else
        lua_pushstring(L, is_node_userdata(L, 1) ? "node" : NULL);
    return 1;
}

static int list_fields(lua_State *L)
{
    const int type = named_number(L, 1, node_type_name);
    const int kind = type == NODE_WHATSIT ? named_number(L, 2, whatsit_name) : 0;
    if (type < 0 || kind < 0)
        return luaL_error(L, "Invalid %s id: %s", type < 0 ? "node type" : "whatsit",
                          luaL_tolstring(L, type < 0 ? 1 : 2, NULL));
    const field_descriptor *field = descriptor_for((unsigned)type, (unsigned)kind)->fields;
    lua_Integer place = field->name == FIELD_prev ? -1 : 0;
    lua_newtable(L);
    for (; field->name; field++) {
        if (!field->is_unlisted) {
            lua_pushstring(L, field_names[field->name]);
            lua_rawseti(L, -2, place++);
        }
    }
    return 1;
}

/* A subtype given by number or by name; 0 for any other value. */
static int subtype_argument(lua_State *L, int index, int type)
{
    if (lua_type(L, index) != LUA_TSTRING)
        return integer_argument(L, index);
    push_name_set(L, subtype_sets, node_type_name(type));
    const int names = lua_gettop(L);
    for (lua_pushnil(L); lua_istable(L, names) && lua_next(L, names); lua_pop(L, 1))
        if (lua_rawequal(L, -1, index))
            return integer_argument(L, -2);
    return 0;
}

SHARED make(lua_State *L, bool direct)
{
    const int type = named_number(L, 1, node_type_name);
    if (type < 0)
        return luaL_error(L, "invalid node id for creating new node");
    const int subtype =
        type == NODE_WHATSIT ? named_number(L, 2, whatsit_name) : subtype_argument(L, 2, type);
    if (type == NODE_WHATSIT && subtype < 0)
        return luaL_error(L, "creating a whatsit requires the subtype number as a second argument");
    const node_ref node = new_node((node_type)type, (uint16_t)subtype);
    if (type == NODE_FENCE)
        as_fence(node)->class = 0;
    else if (type == NODE_UNSET)
        as_box(node)->width = RUNNING_DIMENSION;
    return result_node(L, node, direct);
}
BOTH_FORMS(make)

static int is_node(lua_State *L)
{
    const node_ref node = userdata_number(L, 1);
    return node ? result_integer(L, node) : result_boolean(L, false);
}

static int result_argument_if(lua_State *L, bool condition)
{
    if (!condition)
        return result_boolean(L, false);
    lua_settop(L, 1);
    return 1;
}

static int is_userdata(lua_State *L)
{
    return result_argument_if(L, is_node_userdata(L, 1));
}

static int is_direct(lua_State *L)
{
    return result_argument_if(L, is_number(L, 1));
}

/* Handles are checked where they are used, so a conversion passes on even one that has been freed. */
static int to_direct(lua_State *L)
{
    const node_ref node = userdata_number(L, 1);
    if (node || !is_number(L, 1))
        return result_node(L, node, true);
    return result_argument_if(L, true);
}

static int to_userdata(lua_State *L)
{
    const lua_Integer number = is_number(L, 1) ? lua_tointeger(L, 1) : NO_NODE;
    if (number == NO_NODE)
        return result_argument_if(L, true);
    if ((uint64_t)number >= node_store.limit)
        raise_bad_handle(L, number);
    return result_node(L, (node_ref)number, false);
}

SHARED to_string(lua_State *L, bool direct)
{
    const node_ref node = list_argument(L, 1, direct);
    return node ? describe_node(L, node, direct) : result_nil(L);
}
BOTH_FORMS(to_string)

const node_function node_type_functions[] = {
    IN_BOTH("new", make),
    IN_BOTH("tostring", to_string),
    {"is_node", is_node, is_userdata},
    {"is_direct", NULL, is_direct},
    {"todirect", NULL, to_direct},
    {"tonode", NULL, to_userdata},
    {"fields", list_fields, NULL},
    {"id", type_number, NULL},
    {"subtype", whatsit_number, NULL},
    {"subtypes", list_subtypes, NULL},
    {"type", type_name, NULL},
    {"types", list_types, NULL},
    {"values", list_values, NULL},
    {"whatsits", list_whatsits, NULL},
    {0},
};
