/* The `token` library: making tokens, and reading and setting what control sequences mean. */
#include <string.h>

#include "core/input/sources.h"
#include "core/report/error.h"
#include "core/state/codes.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"
#include "lua/engine/engine.h"
#include "lua/libraries.h"
#include "lua/node/handles.h"
#include "lua/token/value.h"

#define COMMAND_NAME(code, name) name,
static const char *const command_names[] = {FOR_EACH_COMMAND(COMMAND_NAME)};

static int push_numbered_token(lua_State *L, lua_Integer code, lua_Integer modifier)
{
    luaL_argcheck(L, modifier >= 0 && modifier <= TOKEN_CHARACTER_MASK, 1, "out of range");
    luaL_argcheck(L, code >= 0 && code < COMMAND_COUNT, 2, "no such command");
    push_lua_token(L, CHARACTER_TOKEN(code, modifier));
    return 1;
}

static int create_from_character(lua_State *L)
{
    const lua_Integer character = lua_tointeger(L, 1);
    const bool is_character = character >= 0 && character <= MAX_CHARACTER;
    luaL_argcheck(L, is_character || !lua_isnoneornil(L, 2), 1, "not a character");
    lua_Integer code = lua_isnoneornil(L, 2)
                           ? catcode(integer_parameter(INT_CATCODE_TABLE), (int32_t)character)
                           : luaL_checkinteger(L, 2);
    if (code == CAT_ACTIVE) {
        luaL_argcheck(L, is_character, 1, "not a character");
        push_lua_token(L, cs_token(active_character_cs((int32_t)character)));
        return 1;
    }
    if (code == CAT_ESCAPE || code == CAT_IGNORED || code == CAT_COMMENT || code == CAT_INVALID) {
        report_warning("token lib", "not a good token, catcode %d can not be returned, so 12 will be used",
                       (int)code);
        code = CAT_OTHER;
    }
    return push_numbered_token(L, code, character);
}

/* NO_CS unless the argument is a name that is in use. */
static cs_id find_named(lua_State *L, int index)
{
    if (lua_type(L, index) != LUA_TSTRING)
        return NO_CS;
    size_t length;
    const char *name = lua_tolstring(L, index, &length);
    return find_cs(name, length);
}

static int create_token(lua_State *L)
{
    if (lua_type(L, 1) == LUA_TNUMBER)
        return create_from_character(L);
    if (lua_type(L, 1) != LUA_TSTRING || lua_rawlen(L, 1) == 0) {
        lua_pushnil(L);
        return 1;
    }
    const cs_id cs = find_named(L, 1);
    push_lua_token(L, cs_token(cs ? cs : FROZEN_UNDEFINED));
    return 1;
}

static int new_token(lua_State *L)
{
    const lua_Integer code = lua_tointeger(L, 2);
    return push_numbered_token(L, code,
                               code == CMD_NODE ? token_character(token_for_node(check_direct_node(L, 1)))
                                                : lua_tointeger(L, 1));
}

static int is_defined(lua_State *L)
{
    const cs_id cs = find_named(L, 1);
    lua_pushboolean(L, cs && (lua_toboolean(L, 2) || meanings[cs].code != CMD_UNDEFINED_CS));
    return 1;
}

static int is_token(lua_State *L)
{
    lua_pushboolean(L, to_lua_token(L, 1, &(token){0}));
    return 1;
}

static int type_of_value(lua_State *L)
{
    lua_pushstring(L, to_lua_token(L, 1, &(token){0}) ? "token" : NULL);
    return 1;
}

static int biggest_character(lua_State *L)
{
    lua_pushinteger(L, MAX_CHARACTER);
    return 1;
}

static int list_commands(lua_State *L)
{
    lua_createtable(L, COMMAND_COUNT, 1);
    for (int code = 0; code < COMMAND_COUNT; code++) {
        lua_pushstring(L, command_names[code]);
        lua_rawseti(L, -2, code);
    }
    return 1;
}

static int find_command_code(lua_State *L)
{
    const char *name = lua_type(L, 1) == LUA_TSTRING ? lua_tostring(L, 1) : "";
    for (int code = 0; code < COMMAND_COUNT; code++) {
        if (strcmp(command_names[code], name) == 0) {
            lua_pushinteger(L, code);
            return 1;
        }
    }
    lua_pushnil(L);
    return 1;
}

static int push_macro_text(lua_State *L, bool with_parameters)
{
    const cs_id cs = find_named(L, 1);
    if (!cs || !is_macro_code(meanings[cs].code))
        return 0;
    const token_list list = (token_list)meanings[cs].modifier;
    const token *start = tokens_of(list), *end = start + token_list_length(list);
    while (!with_parameters && start < end && *start++ != END_MATCH_TOKEN)
        continue;
    push_tokens_as_text(L, start, (size_t)(end - start));
    return 1;
}

static int get_macro(lua_State *L)
{
    return push_macro_text(L, false);
}

static int get_meaning(lua_State *L)
{
    return push_macro_text(L, true);
}

/* Whether an argument from `first` on is that word. */
static bool has_prefix(lua_State *L, int first, const char *word)
{
    for (int index = first; index <= lua_gettop(L); index++)
        if (lua_type(L, index) == LUA_TSTRING && strcmp(lua_tostring(L, index), word) == 0)
            return true;
    return false;
}

static cs_id intern_named(lua_State *L, int index)
{
    size_t length;
    const char *name = lua_tolstring(L, index, &length);
    return name ? intern_cs(name, length) : NO_CS;
}

static int set_macro(lua_State *L)
{
    const bool has_table = lua_type(L, 1) == LUA_TNUMBER;
    const int name = has_table ? 2 : 1;
    const int32_t table = has_table ? script_to_rounded(L, 1) : CATCODES_CURRENT;
    const cs_id cs = intern_named(L, name);
    if (!cs)
        return 0;
    size_t length;
    const char *body = lua_tolstring(L, name + 1, &length);
    token_buffer tokens = {0};
    token_buffer_add(&tokens, END_MATCH_TOKEN);
    if (body)
        tokenize_text(&tokens, body, length,
                      table >= 0 && catcode_table_exists(table) ? table : CATCODES_CURRENT);
    define_cs(cs, CMD_CALL, (int32_t)token_buffer_finish(&tokens), has_prefix(L, name + 2, "global"));
    return 0;
}

static int set_character(lua_State *L)
{
    const lua_Integer character = lua_tointeger(L, 2);
    if (!lua_isnumber(L, 2) || character < 0 || character > MAX_CHARACTER)
        return 0;
    const cs_id cs = intern_named(L, 1);
    if (cs)
        define_cs(cs, CMD_CHAR_GIVEN, (int32_t)character, has_prefix(L, 3, "global"));
    return 0;
}

static int set_lua_call(lua_State *L)
{
    const cs_id cs = lua_gettop(L) >= 2 ? intern_named(L, 1) : NO_CS;
    const command_code code = has_prefix(L, 3, "protected") ? CMD_LUA_CALL : CMD_LUA_EXPANDABLE_CALL;
    if (cs)
        define_cs(cs, code, (int32_t)lua_tointeger(L, 2), has_prefix(L, 3, "global"));
    return 0;
}

int open_token_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"create", create_token},    {"new", new_token},
        {"is_defined", is_defined},  {"is_token", is_token},
        {"type", type_of_value},     {"biggest_char", biggest_character},
        {"commands", list_commands}, {"command_id", find_command_code},
        {"get_macro", get_macro},    {"get_meaning", get_meaning},
        {"set_macro", set_macro},    {"set_char", set_character},
        {"set_lua", set_lua_call},   {NULL, NULL},
    };
    luaL_newlib(L, functions);
    add_token_fields(L);
    add_token_scanners(L);
    return 1;
}
