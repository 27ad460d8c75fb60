/* \directlua, \latelua, \luafunction, \luadef and their kin. */
#include "core/registry/primitives.h"
#include "core/build/nest.h"
#include "core/expand/scan.h"
#include "core/input/sources.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print_tokens.h"
#include "core/state/assign.h"
#include "lua/engine/parts.h"

/* What may stand before the code: a number in lua.name, or `name` and a text. */
typedef struct {
    int32_t number;
    token_list name;
} chunk_label;

/* Reads up to and including the code's left brace. */
static chunk_label scan_chunk_label(cs_id owner)
{
    chunk_label label = {0};
    const command first = next_non_blank_non_relax();
    if (first.code == CMD_LEFT_BRACE)
        return label;
    back_input(first.token);
    if (scan_keyword("name"))
        label.name = scan_expanded_tokens(owner);
    else
        label.number = scan_register_number();
    scan_left_brace();
    return label;
}

/* Replaces the code and its name, which may be nil, on top of the stack by running it. */
static void run_chunk(lua_State *L, const char *default_name)
{
    size_t length;
    const char *code = lua_tolstring(L, -2, &length);
    const char *name = lua_isstring(L, -1) ? lua_tostring(L, -1) : default_name;
    if (script_load(L, code, length, name, "t") == LUA_OK)
        run_lua_function(L, 0);
    else
        report_lua_error(L);
    lua_pop(L, 2);
}

static void expand_direct_lua(command self)
{
    const chunk_label label = scan_chunk_label(command_cs(self));
    const token_list code = scan_tokens_after_brace(command_cs(self), true);
    lua_State *L = engine_lua_state();
    push_token_list_as_text(L, code);
    if (label.name)
        push_token_list_as_text(L, label.name);
    else
        push_chunk_name(L, label.number);
    drop_token_list(code);
    drop_token_list(label.name);
    const size_t mark = printed_queue_mark();
    lua_activity.direct++;
    run_chunk(L, "=[\\directlua]");
    start_printed_input(mark);
}

/* An entry that is no function does nothing. */
static void call_table_entry(int32_t slot)
{
    lua_State *L = engine_lua_state();
    push_functions_table(L);
    const bool is_function = lua_rawgeti(L, -1, slot) == LUA_TFUNCTION;
    if (is_function) {
        lua_activity.functions++;
        lua_pushinteger(L, slot);
        run_lua_function(L, 1);
    }
    lua_pop(L, is_function ? 1 : 2);
}

static void call_and_read_output(int32_t slot, const char *origin)
{
    if (slot <= 0)
        fatal_report(origin, "invalid number");
    const size_t mark = printed_queue_mark();
    call_table_entry(slot);
    start_printed_input(mark);
}

static void call_defined_function(int32_t slot)
{
    call_and_read_output(slot, "luacall");
}

static void run_lua_function_primitive(command self)
{
    call_and_read_output(scan_integer(), primitive_of(self)->name);
}

static void run_bytecode_primitive(command self)
{
    const int32_t number = scan_integer();
    if (number < 0 || number > MAX_REGISTER)
        fatal_report(primitive_of(self)->name, "invalid number");
    lua_State *L = engine_lua_state();
    if (push_bytecode_function(L, number) != LUA_OK) {
        report_lua_error(L);
    } else if (lua_isnil(L, -1)) {
        lua_pop(L, 1);
        report_error("Nothing has been stored in that entry of lua.bytecode, so nothing is run.",
                     "Undefined bytecode register (%d)", number);
    } else {
        const size_t mark = printed_queue_mark();
        lua_pushinteger(L, number);
        run_lua_function(L, 1);
        start_printed_input(mark);
    }
}

static void define_lua_call(command self, bool global)
{
    (void)self;
    const bool is_protected = assignment_is_protected();
    const cs_id defined = scan_defined_cs();
    scan_optional_equals();
    define_cs(defined, is_protected ? CMD_LUA_CALL : CMD_LUA_EXPANDABLE_CALL, scan_integer(), global);
}

/* The functions of tex.runtoks wait in a table of their own, so that a stray token can reach nothing else. */
static void push_local_calls(lua_State *L)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, "quoin.local_calls");
}

token new_local_call(lua_State *L, int index)
{
    index = lua_absindex(L, index);
    push_local_calls(L);
    const lua_Integer number = (lua_Integer)lua_rawlen(L, -1) + 1;
    if (number > TOKEN_CHARACTER_MASK)
        luaL_error(L, "too many functions are waiting to be run");
    lua_pushvalue(L, index);
    lua_rawseti(L, -2, number);
    lua_pop(L, 1);
    return CHARACTER_TOKEN(CMD_LUA_LOCAL_CALL, number);
}

static void call_local_function(int32_t number)
{
    lua_State *L = engine_lua_state();
    push_local_calls(L);
    if (lua_rawgeti(L, -1, number) != LUA_TFUNCTION) {
        lua_pop(L, 2);
        return;
    }
    lua_pushnil(L);
    lua_rawseti(L, -3, number);
    const size_t mark = printed_queue_mark();
    run_lua_function(L, 0);
    lua_pop(L, 1);
    start_printed_input(mark);
}

static void call_native_function(lua_CFunction function, void *data)
{
    lua_State *L = engine_lua_state();
    const size_t mark = printed_queue_mark();
    lua_pushcfunction(L, function);
    lua_pushlightuserdata(L, data);
    run_lua_function(L, 1);
    start_printed_input(mark);
}

static void append_late_code(command self)
{
    const chunk_label label = scan_chunk_label(command_cs(self));
    const token_list code = scan_tokens_after_brace(command_cs(self), false);
    late_lua_fields *late = as_late_lua(append_node(new_whatsit(WHATSIT_LATE_LUA)));
    late->data = tokens_value(code);
    if (label.name || label.number)
        late->name = label.name ? tokens_value(label.name) : number_value(label.number);
}

static void append_late_function(command self)
{
    const int32_t slot = scan_integer();
    if (slot <= 0)
        fatal_report(primitive_of(self)->name, "invalid number");
    as_late_lua(append_node(new_whatsit(WHATSIT_LATE_LUA)))->data = number_value(slot);
}

static void push_late_name(lua_State *L, node_value name, int32_t number)
{
    if (name.kind == VALUE_TOKENS)
        push_token_list_as_text(L, name.tokens);
    else if (name.kind == VALUE_STRING)
        lua_pushstring(L, value_string(name));
    else
        push_chunk_name(L, name.kind == VALUE_NUMBER ? name.number : number);
}

static void push_late_code(lua_State *L, node_value data)
{
    if (data.kind != VALUE_TOKENS) {
        lua_pushstring(L, value_string(data));
        return;
    }
    const token_list code = expand_stored_tokens(data.tokens, find_cs("latelua", sizeof "latelua" - 1));
    push_token_list_as_text(L, code);
    drop_token_list(code);
}

static void run_late(node_ref whatsit)
{
    const late_lua_fields late = *as_late_lua(whatsit);
    lua_State *L = engine_lua_state();
    lua_activity.late++;
    if (late.data.kind == VALUE_NUMBER) {
        call_table_entry(late.data.number);
    } else if (late.data.kind == VALUE_SCRIPT) {
        lua_rawgeti(L, LUA_REGISTRYINDEX, late.data.script);
        run_lua_function(L, 0);
    } else {
        /* The name is read first, since the code's expansion may free the node. */
        push_late_name(L, late.name, late.name_index);
        push_late_code(L, late.data);
        lua_rotate(L, -2, 1);
        run_chunk(L, "=[\\latelua]");
    }
}

/* The text of tokens with \par kept and # not doubled. */
static void tokens_to_plain_text(token_list list, text_buffer *out)
{
    const token *tokens = tokens_of(list);
    for (uint32_t at = 0; at < token_list_length(list); at++) {
        if (token_code(tokens[at]) == CMD_MAC_PARAM)
            text_buffer_add_character(out, token_character(tokens[at]));
        else
            tokens_to_text(&tokens[at], 1, out);
    }
}

static void expand_escape_string(command self)
{
    const token_list list = scan_expanded_tokens(command_cs(self));
    text_buffer plain = {0}, escaped = {0};
    tokens_to_plain_text(list, &plain);
    drop_token_list(list);
    for (size_t at = 0; at < plain.length; at++) {
        const char byte = plain.bytes[at];
        if (byte == '\\' || byte == '"' || byte == '\'' || byte == '\n' || byte == '\r')
            text_buffer_add_byte(&escaped, '\\');
        text_buffer_add_byte(&escaped, (char)(byte == '\n' ? 'n' : byte == '\r' ? 'r' : byte));
    }
    push_text_as_tokens(text_buffer_string(&escaped), escaped.length);
    text_buffer_free(&plain);
    text_buffer_free(&escaped);
}

static const primitive primitives[] = {
    {"directlua", SET_CORE, CMD_CONVERT, ANY_MODIFIER, .run = expand_direct_lua},
    {"luafunction", SET_LUATEX, CMD_CONVERT, ANY_MODIFIER, .run = run_lua_function_primitive},
    {"luabytecode", SET_LUATEX, CMD_CONVERT, ANY_MODIFIER, .run = run_bytecode_primitive},
    {"luaescapestring", SET_LUATEX, CMD_CONVERT, ANY_MODIFIER, .run = expand_escape_string},
    {"luafunctioncall", SET_LUATEX, CMD_LUA_FUNCTION_CALL, 0, .run = run_lua_function_primitive},
    {"luabytecodecall", SET_LUATEX, CMD_LUA_BYTECODE_CALL, 0, .run = run_bytecode_primitive},
    {"latelua", SET_LUATEX, CMD_NORMAL, ANY_MODIFIER, .run = append_late_code},
    {"lateluafunction", SET_LUATEX, CMD_NORMAL, ANY_MODIFIER, .run = append_late_function},
    {"luadef", SET_LUATEX, CMD_DEF_LUA_CALL, 0, .assign = define_lua_call},
};

static void set_up(void)
{
    REGISTER_PRIMITIVES(primitives);
    scripting.run_late = run_late;
    scripting.call_function = call_defined_function;
    scripting.call_local_function = call_local_function;
    scripting.call_native = call_native_function;
    scripting.log_opened = write_early_log_text;
    set_up_script_values();
    set_up_lua_registers();
}

const subsystem lua_subsystem = {.setup = set_up, .before_dump = keep_lua_registers_in_format};
