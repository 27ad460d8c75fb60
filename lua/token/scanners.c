/* The functions of `token` that take from TeX's input or put into it. */
#include <stdlib.h>

#include "core/build/box.h"
#include "core/expand/scan.h"
#include "lua/engine/engine.h"
#include "lua/node/handles.h"
#include "lua/token/value.h"

static int get_next(lua_State *L)
{
    push_lua_token(L, next_command().token);
    return 1;
}

static int scan_token(lua_State *L)
{
    push_lua_token(L, next_expanded().token);
    return 1;
}

static int expand_next(lua_State *L)
{
    (void)L;
    const command read = next_command();
    if (is_expandable(read))
        expand(read);
    else
        back_input(read.token);
    return 0;
}

static token token_to_put(lua_State *L, bool from_table, lua_Integer position)
{
    if (!from_table)
        return check_input_token(L, (int)position);
    lua_rawgeti(L, 1, position);
    const token value = check_input_token(L, -1);
    lua_pop(L, 1);
    return value;
}

static int put_next(lua_State *L)
{
    enum {
        FEW = 16
    };
    const bool from_table = lua_istable(L, 1);
    if (from_table && lua_gettop(L) > 1)
        return luaL_error(L, "only one table permitted in put_next");
    const size_t count = from_table ? lua_rawlen(L, 1) : (size_t)lua_gettop(L);
    token few[FEW];
    token *tokens = count <= FEW ? few : lua_newuserdatauv(L, count * sizeof(token), 0);
    for (size_t at = 0; at < count; at++)
        tokens[at] = token_to_put(L, from_table, (lua_Integer)at + 1);
    /* A loop that puts and gets would otherwise fill the input stack. */
    if (input.top->kind == LEVEL_BACKED_UP && input_level_is_finished(input.top))
        pop_token_list();
    if (count > 0)
        push_tokens(tokens, count, LEVEL_BACKED_UP);
    return 0;
}

static int scan_any_case_keyword(lua_State *L)
{
    lua_pushboolean(L, scan_keyword(luaL_checkstring(L, 1)));
    return 1;
}

static int scan_exact_keyword(lua_State *L)
{
    lua_pushboolean(L, scan_keyword_exactly(luaL_checkstring(L, 1)));
    return 1;
}

static int scan_int(lua_State *L)
{
    lua_pushinteger(L, scan_integer());
    return 1;
}

static int scan_dimen(lua_State *L)
{
    const bool allows_infinity = lua_toboolean(L, 1);
    glue_order order = ORDER_NORMAL;
    lua_pushinteger(L, scan_any_dimension(lua_toboolean(L, 2), allows_infinity ? &order : NULL));
    if (allows_infinity)
        lua_pushinteger(L, order);
    return allows_infinity ? 2 : 1;
}

static int scan_glue_spec(lua_State *L)
{
    push_node(L, new_glue_spec(lua_toboolean(L, 1) ? scan_mu_glue() : scan_glue()));
    return 1;
}

static int scan_list(lua_State *L)
{
    push_node(L, scan_and_build_box());
    return 1;
}

static int push_text(lua_State *L, text_buffer *text)
{
    lua_pushlstring(L, text->bytes, text->length);
    text_buffer_free(text);
    return 1;
}

static int decline(lua_State *L, command read)
{
    back_input(read.token);
    lua_pushnil(L);
    return 1;
}

static bool is_word_character(command read)
{
    return read.code == CMD_LETTER || read.code == CMD_OTHER_CHAR;
}

static bool is_other(command read, char character)
{
    return read.token == OTHER_TOKEN(character);
}

static bool is_digit(command read)
{
    return read.token >= OTHER_TOKEN('0') && read.token <= OTHER_TOKEN('9');
}

static command collect_digits(command read, text_buffer *number)
{
    for (; is_digit(read); read = next_expanded())
        text_buffer_add_byte(number, (char)read.modifier);
    return read;
}

static command collect_exponent(text_buffer *number)
{
    text_buffer_add_byte(number, 'e');
    command read = next_expanded();
    if (is_other(read, '-') || is_other(read, '+')) {
        text_buffer_add_byte(number, (char)read.modifier);
        read = next_expanded();
    }
    return collect_digits(read, number);
}

static int scan_decimal(lua_State *L, bool with_exponent)
{
    bool negative = false;
    command read = next_non_blank();
    for (; is_other(read, '-') || is_other(read, '+'); read = next_non_blank())
        negative ^= is_other(read, '-');
    text_buffer number = {0};
    read = collect_digits(read, &number);
    if (is_other(read, '.') || is_other(read, ',')) {
        text_buffer_add_byte(&number, '.');
        read = collect_digits(next_expanded(), &number);
    }
    if (number.length == 0)
        return decline(L, read);
    if (with_exponent && is_word_character(read) && (read.modifier == 'e' || read.modifier == 'E'))
        read = collect_exponent(&number);
    back_input(read.token);
    const double value = strtod(text_buffer_string(&number), NULL);
    text_buffer_free(&number);
    lua_pushnumber(L, negative ? -value : value);
    return 1;
}

static int scan_real(lua_State *L)
{
    return scan_decimal(L, false);
}

static int scan_float(lua_State *L)
{
    return scan_decimal(L, true);
}

static int scan_code(lua_State *L)
{
    const lua_Integer categories = luaL_optinteger(L, 1, 1 << CAT_LETTER | 1 << CAT_OTHER);
    const command read = next_expanded();
    if (read.code > CAT_INVALID || !(categories & (1 << read.code)))
        return decline(L, read);
    lua_pushinteger(L, read.modifier);
    return 1;
}

static int scan_cs_name(lua_State *L)
{
    const cs_id cs = command_cs(next_command());
    if (cs) {
        const cs_name name = cs == FROZEN_UNDEFINED ? (cs_name){"", 0} : name_of_cs(cs);
        lua_pushlstring(L, name.text, name.length);
    } else {
        lua_pushnil(L);
    }
    return 1;
}

static int scan_word_from(lua_State *L, command read)
{
    if (!is_word_character(read))
        return decline(L, read);
    text_buffer word = {0};
    for (; is_word_character(read); read = next_expanded())
        text_buffer_add_character(&word, read.modifier);
    back_input(read.token);
    return push_text(L, &word);
}

static int scan_word(lua_State *L)
{
    return scan_word_from(L, next_non_blank_non_relax());
}

static int scan_text_after_brace(lua_State *L, bool expanded)
{
    const token_list list = scan_tokens_after_brace(NO_CS, expanded);
    push_token_list_as_text(L, list);
    drop_token_list(list);
    return 1;
}

static int scan_string(lua_State *L)
{
    const command first = next_non_blank_non_relax();
    return first.code == CMD_LEFT_BRACE ? scan_text_after_brace(L, true) : scan_word_from(L, first);
}

/* A macro counts as an argument in braces that holds its expansion. */
static int scan_argument(lua_State *L)
{
    const bool expanded = !lua_isboolean(L, 1) || lua_toboolean(L, 1);
    command first = next_command();
    while (first.code == CMD_SPACER || first.code == CMD_RELAX)
        first = next_command();
    if (first.code == CMD_CALL) {
        back_input(RIGHT_BRACE_TOKEN);
        expand(first);
    } else if (first.code != CMD_LEFT_BRACE) {
        return scan_word_from(L, first);
    }
    return scan_text_after_brace(L, expanded);
}

static int scan_toks(lua_State *L)
{
    const bool expanded = lua_toboolean(L, 2);
    const token_list list = lua_toboolean(L, 1) ? scan_definition(NO_CS, expanded)
                            : expanded          ? scan_expanded_tokens(NO_CS)
                                                : scan_tokens(NO_CS);
    const uint32_t count = token_list_length(list);
    lua_createtable(L, (int)count, 0);
    for (uint32_t at = 0; at < count; at++) {
        push_lua_token(L, tokens_of(list)[at]);
        lua_rawseti(L, -2, at + 1);
    }
    drop_token_list(list);
    return 1;
}

void add_token_scanners(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"get_next", get_next},
        {"put_next", put_next},
        {"expand", expand_next},
        {"scan_token", scan_token},
        {"scan_keyword", scan_any_case_keyword},
        {"scan_keyword_cs", scan_exact_keyword},
        {"scan_int", scan_int},
        {"scan_real", scan_real},
        {"scan_float", scan_float},
        {"scan_dimen", scan_dimen},
        {"scan_glue", scan_glue_spec},
        {"scan_list", scan_list},
        {"scan_code", scan_code},
        {"scan_csname", scan_cs_name},
        {"scan_word", scan_word},
        {"scan_string", scan_string},
        {"scan_argument", scan_argument},
        {"scan_toks", scan_toks},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
