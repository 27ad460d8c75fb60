#include "lua/token/value.h"

#include "core/font/font.h"
#include "core/registry/primitives.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

/* The tag tells a token from other userdata without a look at its metatable. */
typedef struct {
    uint32_t tag;
    token value;
} lua_token;

enum {
    TOKEN_TAG = 0x6B6F5451
};

static int metatable; /* in the registry */

void push_lua_token(lua_State *L, token value)
{
    *(lua_token *)lua_newuserdatauv(L, sizeof(lua_token), 0) = (lua_token){TOKEN_TAG, value};
    lua_rawgeti(L, LUA_REGISTRYINDEX, metatable);
    lua_setmetatable(L, -2);
}

bool to_lua_token(lua_State *L, int index, token *value)
{
    const lua_token *held = lua_touserdata(L, index);
    if (!held || lua_rawlen(L, index) != sizeof *held || held->tag != TOKEN_TAG)
        return false;
    *value = held->value;
    return true;
}

token check_lua_token(lua_State *L, int index)
{
    token value = 0;
    if (!to_lua_token(L, index, &value))
        luaL_error(L, "lua <token> expected, not an object with type %s", luaL_typename(L, index));
    return value;
}

static bool is_slot_of_kind(int32_t id, slot_kind kind)
{
    return id < SLOT_COUNT && kind_of_slot((slot_id)id) == kind;
}

/* Whether the engine can act on a command that is given by its numbers and not by a control sequence. */
static bool is_sound_command(uint32_t code, int32_t modifier)
{
    switch (code) {
    case CMD_LEFT_BRACE:
    case CMD_RIGHT_BRACE:
    case CMD_MATH_SHIFT:
    case CMD_SUP_MARK:
    case CMD_SUB_MARK:
    case CMD_SPACER:
    case CMD_LETTER:
    case CMD_OTHER_CHAR:
    case CMD_CHAR_GIVEN:
        return modifier <= MAX_CHARACTER;
    case CMD_TAB_MARK:
    case CMD_MAC_PARAM:
        return modifier <= MAX_CHARACTER || find_primitive(code, modifier);
    case CMD_RELAX:
    case CMD_NODE:
    case CMD_MATH_GIVEN:
    case CMD_XMATH_GIVEN:
    case CMD_UNDEFINED_CS:
    case CMD_LUA_CALL:
    case CMD_LUA_EXPANDABLE_CALL:
    case CMD_LUA_LOCAL_CALL:
        return true;
    case CMD_CAR_RET: /* in a list, it is a macro's argument */
        return false;
    case CMD_SET_FONT:
        return font_exists(modifier);
    case CMD_ASSIGN_INT:
        return (modifier >= SLOT_INTEGER_VARIABLES && modifier < SLOT_ATTRIBUTES) ||
               find_primitive(code, modifier);
    case CMD_ASSIGN_ATTR:
        return modifier >= SLOT_ATTRIBUTES && modifier <= SLOT_LAST_INTEGER;
    case CMD_ASSIGN_DIMEN:
        return is_slot_of_kind(modifier, HOLDS_DIMENSION);
    case CMD_ASSIGN_GLUE:
        return is_slot_of_kind(modifier, HOLDS_GLUE);
    case CMD_ASSIGN_MU_GLUE:
        return is_slot_of_kind(modifier, HOLDS_MU_GLUE);
    case CMD_ASSIGN_TOKS:
        return is_slot_of_kind(modifier, HOLDS_TOKENS);
    default:
        return code < COMMAND_COUNT && find_primitive(code, modifier);
    }
}

token check_input_token(lua_State *L, int index)
{
    const token value = check_lua_token(L, index);
    if (!is_cs_token(value) && !is_sound_command(token_code(value), token_character(value)))
        luaL_error(L, "the token with command %d and mode %d stands for nothing that can be read",
                   (int)token_code(value), token_character(value));
    return value;
}

static command check_token_command(lua_State *L)
{
    return command_of_token(check_lua_token(L, 1));
}

static int get_command(lua_State *L)
{
    lua_pushinteger(L, check_token_command(L).code);
    return 1;
}

static int get_command_name(lua_State *L)
{
#define COMMAND_NAME(code, name) name,
    static const char *const names[] = {FOR_EACH_COMMAND(COMMAND_NAME)};
#undef COMMAND_NAME
    const uint32_t code = check_token_command(L).code;
    lua_pushstring(L, code < COMMAND_COUNT ? names[code] : NULL);
    return 1;
}

static int get_mode(lua_State *L)
{
    lua_pushinteger(L, check_token_command(L).modifier);
    return 1;
}

static int32_t first_register_of(uint32_t code)
{
    switch (code) {
    case CMD_ASSIGN_INT:
        return SLOT_COUNTS;
    case CMD_ASSIGN_ATTR:
        return SLOT_ATTRIBUTES;
    case CMD_ASSIGN_DIMEN:
        return SLOT_DIMENS;
    case CMD_ASSIGN_GLUE:
        return SLOT_SKIPS;
    case CMD_ASSIGN_MU_GLUE:
        return SLOT_MU_SKIPS;
    case CMD_ASSIGN_TOKS:
        return SLOT_TOKS;
    default:
        return 0;
    }
}

static int get_index(lua_State *L)
{
    const command read = check_token_command(L);
    const int64_t index = (int64_t)read.modifier - first_register_of(read.code);
    if (index >= 0 && index <= MAX_REGISTER)
        lua_pushinteger(L, index);
    else
        lua_pushnil(L);
    return 1;
}

static int get_cs_name(lua_State *L)
{
    enum {
        ACTIVE_PREFIX_LENGTH = 3
    };
    const cs_id cs = command_cs(check_token_command(L));
    if (!cs) {
        lua_pushnil(L);
    } else if (cs == FROZEN_UNDEFINED) {
        lua_pushliteral(L, "");
    } else {
        const cs_name name = name_of_cs(cs);
        const size_t skipped = active_character_of(cs) >= 0 ? ACTIVE_PREFIX_LENGTH : 0;
        lua_pushlstring(L, name.text + skipped, name.length - skipped);
    }
    return 1;
}

static int get_number(lua_State *L)
{
    lua_pushinteger(L, check_lua_token(L, 1));
    return 1;
}

static int get_active(lua_State *L)
{
    const cs_id cs = command_cs(check_token_command(L));
    lua_pushboolean(L, cs && active_character_of(cs) >= 0);
    return 1;
}

static int get_expandable(lua_State *L)
{
    lua_pushboolean(L, is_expandable(check_token_command(L)));
    return 1;
}

static int get_protected(lua_State *L)
{
    const command read = check_token_command(L);
    lua_pushboolean(L,
                    is_macro_code(read.code) && command_cs(read) && meanings[command_cs(read)].is_protected);
    return 1;
}

static const luaL_Reg fields[] = {
    {"command", get_command},       {"cmdname", get_command_name}, {"mode", get_mode}, {"index", get_index},
    {"csname", get_cs_name},        {"tok", get_number},           {"id", get_number}, {"active", get_active},
    {"expandable", get_expandable}, {"protected", get_protected},  {NULL, NULL},
};

/* Its upvalue maps a field's name to its function. */
static int get_field(lua_State *L)
{
    lua_settop(L, 2);
    lua_rawget(L, lua_upvalueindex(1));
    const lua_CFunction getter = lua_tocfunction(L, -1);
    return getter ? getter(L) : 0;
}

static int are_equal(lua_State *L)
{
    token left, right;
    lua_pushboolean(L, to_lua_token(L, 1, &left) && to_lua_token(L, 2, &right) && left == right);
    return 1;
}

static int describe(lua_State *L)
{
    const lua_Integer value = check_lua_token(L, 1);
    lua_pushfstring(L, "<lua token %I: %I>", value, value);
    return 1;
}

void add_token_fields(lua_State *L)
{
    static const luaL_Reg metamethods[] = {{"__eq", are_equal}, {"__tostring", describe}, {NULL, NULL}};
    luaL_newmetatable(L, "luatex.token");
    luaL_setfuncs(L, metamethods, 0);
    luaL_newlib(L, fields);
    lua_pushcclosure(L, get_field, 1);
    lua_setfield(L, -2, "__index");
    metatable = luaL_ref(L, LUA_REGISTRYINDEX);
    for (const luaL_Reg *field = fields; field->name; field++) {
        lua_pushfstring(L, "get_%s", field->name);
        lua_pushcfunction(L, field->func);
        lua_rawset(L, -3);
    }
}
