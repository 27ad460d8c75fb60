/* tex.count, tex.dimen, tex.skip, tex.toks, tex.box and their kin, as tables and as functions. */
#include "core/input/sources.h"
#include "core/node/descriptor.h"
#include "core/report/print_tokens.h"
#include "core/state/assign.h"
#include "core/state/codes.h"
#include "core/state/meanings.h"
#include "lua/engine/parts.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"

typedef struct {
    const char *name;
    command_code code; /* of a control sequence that names one */
    slot_id first;
} register_kind;

static const register_kind counts = {"count", CMD_ASSIGN_INT, SLOT_COUNTS};
static const register_kind attributes = {"attribute", CMD_ASSIGN_ATTR, SLOT_ATTRIBUTES};
static const register_kind dimens = {"dimen", CMD_ASSIGN_DIMEN, SLOT_DIMENS};
static const register_kind skips = {"skip", CMD_ASSIGN_GLUE, SLOT_SKIPS};
static const register_kind mu_skips = {"muskip", CMD_ASSIGN_MU_GLUE, SLOT_MU_SKIPS};
static const register_kind token_lists = {"toks", CMD_ASSIGN_TOKS, SLOT_TOKS};

enum {
    NO_SLOT = -1
};

static meaning meaning_of_name(lua_State *L, int index)
{
    size_t length;
    const char *name = lua_tolstring(L, index, &length);
    const cs_id cs = find_cs(name, length);
    return meanings[cs ? cs : FROZEN_UNDEFINED];
}

static int32_t register_number(lua_State *L, int index)
{
    const lua_Integer number = luaL_checkinteger(L, index);
    return number >= 0 && number <= MAX_REGISTER ? (int32_t)number : NO_SLOT;
}

/* A name may also be that of a parameter of the same kind. */
static int32_t find_slot(lua_State *L, int index, const register_kind *kind, const char *verb)
{
    if (lua_type(L, index) == LUA_TSTRING) {
        const meaning named = meaning_of_name(L, index);
        return named.code == kind->code ? named.modifier : NO_SLOT;
    }
    if (lua_type(L, index) != LUA_TNUMBER)
        luaL_error(L, "argument of '%s%s' must be a string or a number", verb, kind->name);
    const int32_t number = register_number(L, index);
    return number == NO_SLOT ? NO_SLOT : (int32_t)kind->first + number;
}

static slot_id check_slot(lua_State *L, int index, const register_kind *kind, const char *verb)
{
    const int32_t id = find_slot(L, index, kind, verb);
    if (id == NO_SLOT)
        luaL_error(L, "incorrect %s %s", kind->name, lua_type(L, index) == LUA_TSTRING ? "name" : "index");
    return (slot_id)id;
}

static slot_id slot_to_read(lua_State *L, const register_kind *kind)
{
    return check_slot(L, key_argument(L), kind, "get");
}

typedef struct {
    slot_id id;
    bool global;
    int value; /* its index on the stack */
} register_assignment;

static register_assignment begin_assignment(lua_State *L, const register_kind *kind, int count)
{
    const setter_arguments arguments = read_setter_arguments(L, count);
    return (register_assignment){check_slot(L, arguments.key, kind, "set"),
                                 arguments.global || assignment_is_global(false), arguments.key + 1};
}

static int is_register(lua_State *L, const register_kind *kind)
{
    const int32_t number = find_slot(L, 1, kind, "is") - (int32_t)kind->first;
    if (number >= 0 && number <= MAX_REGISTER)
        lua_pushinteger(L, number);
    else
        lua_pushboolean(L, false);
    return 1;
}

static int get_word(lua_State *L, const register_kind *kind)
{
    lua_pushinteger(L, integer_parameter(slot_to_read(L, kind)));
    return 1;
}

static int set_integer(lua_State *L, const register_kind *kind)
{
    const register_assignment to = begin_assignment(L, kind, 2);
    if (lua_type(L, to.value) != LUA_TNUMBER)
        return luaL_error(L, "unsupported %s value type", kind->name);
    const int32_t value = (int32_t)lua_tointeger(L, to.value);
    if (to.id < SLOT_COUNTS)
        assign_integer_parameter(to.id, value, to.global);
    else
        assign_word(to.id, value, to.global);
    return 0;
}

static int set_dimension(lua_State *L, const register_kind *kind)
{
    const register_assignment to = begin_assignment(L, kind, 2);
    assign_word(to.id, check_dimension(L, to.value, "dimen value"), to.global);
    return 0;
}

static int get_glue_node(lua_State *L, const register_kind *kind)
{
    push_node(L, new_glue_spec(glue_parameter(slot_to_read(L, kind))));
    return 1;
}

static int get_glue_values(lua_State *L, const register_kind *kind)
{
    const bool width_alone = lua_isboolean(L, 2) && !lua_toboolean(L, 2);
    return push_glue_values(L, glue_parameter(slot_to_read(L, kind)), !width_alone);
}

static int set_glue_values(lua_State *L, const register_kind *kind)
{
    const register_assignment to = begin_assignment(L, kind, 1);
    assign_glue(to.id, check_glue(L, to.value), to.global);
    return 0;
}

slot_id check_tokens_register(lua_State *L, int index)
{
    return check_slot(L, index, &token_lists, "run");
}

void push_tokens_parameter(lua_State *L, slot_id id)
{
    text_buffer text = {0};
    token_list_to_text(tokens_parameter(id), &text);
    lua_pushlstring(L, text.bytes, text.length);
    text_buffer_free(&text);
}

static int get_tokens(lua_State *L, const register_kind *kind)
{
    push_tokens_parameter(L, slot_to_read(L, kind));
    return 1;
}

static const char *check_text(lua_State *L, int index, size_t *length)
{
    if (lua_type(L, index) != LUA_TSTRING)
        luaL_error(L, "unsupported value type");
    return lua_tolstring(L, index, length);
}

static int set_tokens(lua_State *L, const register_kind *kind)
{
    const register_assignment to = begin_assignment(L, kind, 2);
    size_t length;
    const char *text = check_text(L, to.value, &length);
    assign_tokens(to.id, new_token_list_from_text(text, length), to.global);
    return 0;
}

static int scan_into_tokens(lua_State *L)
{
    const register_assignment to = begin_assignment(L, &token_lists, 3);
    const int32_t table = script_check_rounded(L, to.value);
    size_t length;
    const char *text = check_text(L, to.value + 1, &length);
    token_buffer tokens = {0};
    tokenize_text(&tokens, text, length,
                  table >= 0 && catcode_table_exists(table) ? table : CATCODES_CURRENT);
    assign_tokens(to.id, token_buffer_finish(&tokens), to.global);
    return 0;
}

static int32_t find_box_number(lua_State *L, int index)
{
    if (lua_type(L, index) == LUA_TNUMBER)
        return register_number(L, index);
    if (lua_type(L, index) != LUA_TSTRING)
        luaL_error(L, "argument must be a string or a number");
    const meaning named = meaning_of_name(L, index);
    const bool is_number = named.code == CMD_CHAR_GIVEN || named.code == CMD_MATH_GIVEN;
    return is_number && named.modifier >= 0 && named.modifier <= MAX_REGISTER ? named.modifier : NO_SLOT;
}

int32_t check_box_number(lua_State *L, int index, const char *function)
{
    const int32_t number = find_box_number(L, index);
    if (number == NO_SLOT)
        luaL_error(L, "incorrect index specification for tex.%s()", function);
    return number;
}

static int is_box_register(lua_State *L)
{
    lua_pushboolean(L, find_box_number(L, 1) != NO_SLOT);
    return 1;
}

static int get_box(lua_State *L)
{
    push_node(L, box_register(check_box_number(L, key_argument(L), "getbox")));
    return 1;
}

static int set_box(lua_State *L)
{
    const setter_arguments arguments = read_setter_arguments(L, 2);
    const int32_t number = check_box_number(L, arguments.key, "setbox");
    const int value = arguments.key + 1;
    if (lua_isboolean(L, value) && lua_toboolean(L, value))
        return 0;
    const node_ref box = lua_toboolean(L, value) ? check_node(L, value) : NO_NODE;
    if (box && !is_box(box))
        return luaL_error(L, "setbox: incompatible node type (%s)", node_type_name(type_of(box)));
    /* The assignment frees what the register holds, unless that is the new box or Lua has freed it. */
    const node_ref old = box_register(number);
    if (old && (old == box || !node_is_live(old)))
        exchange_box_register(number, NO_NODE);
    assign_box(SLOT_BOXES + number, box, arguments.global || assignment_is_global(false));
    return 0;
}

/* Each register table is its name, its kind, its getter and its setter. */
/* clang-format off */
#define FOR_EACH_REGISTER_TABLE(X) \
    X(count, counts, get_word, set_integer) \
    X(attribute, attributes, get_word, set_integer) \
    X(dimen, dimens, get_word, set_dimension) \
    X(skip, skips, get_glue_node, set_glue_values) \
    X(muskip, mu_skips, get_glue_node, set_glue_values) \
    X(glue, skips, get_glue_values, set_glue_values) \
    X(muglue, mu_skips, get_glue_values, set_glue_values) \
    X(toks, token_lists, get_tokens, set_tokens)

#define DEFINE_ACCESS(name, kind, get, set) \
    static int get_##name##_register(lua_State *L) { return get(L, &(kind)); } \
    static int set_##name##_register(lua_State *L) { return set(L, &(kind)); } \
    static int is_##name##_register(lua_State *L) { return is_register(L, &(kind)); }
#define LIST_FUNCTIONS(name, kind, get, set) \
    {"get" #name, get_##name##_register}, {"set" #name, set_##name##_register}, {"is" #name, is_##name##_register},
#define ADD_TABLE(name, kind, get, set) add_virtual_table(L, #name, get_##name##_register, set_##name##_register);

FOR_EACH_REGISTER_TABLE(DEFINE_ACCESS)

void add_tex_registers(lua_State *L)
{
    static const luaL_Reg functions[] = {
        FOR_EACH_REGISTER_TABLE(LIST_FUNCTIONS)
        {"getbox", get_box}, {"setbox", set_box}, {"isbox", is_box_register}, {"scantoks", scan_into_tokens},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
    FOR_EACH_REGISTER_TABLE(ADD_TABLE)
    add_virtual_table(L, "box", get_box, set_box);
}
/* clang-format on */
