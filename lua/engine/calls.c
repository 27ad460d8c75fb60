/* Calling Lua from the engine, and the values that the engine holds for Lua. */
#include "core/cli/options.h"
#include "core/expand/expand.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"
#include "lua/engine/engine.h"
#include "lua/engine/parts.h"

enum {
    STACK_ROOM = 2 * LUA_MINSTACK,
    POSTPONED_KILOBYTES = 96 << 10,
    LARGEST_POSTPONED_HEAP = 256 << 20, /* each resumption may add its garbage to the next checkpoint */
};

script_activity lua_activity;

static struct {
    lua_State *L;
    bool is_typesetting;
    bool is_reporting; /* show_lua_error_hook is running, and may fail too */
    text_buffer text;
} calls;

void enter_typesetting(void)
{
    calls.is_typesetting = true;
    note_starting_status();
    if (options.profile)
        start_profile_with_lua();
    if (!script_state_exists())
        return;
    remove_stand_in_libraries(engine_lua_state());
    run_startup_function(engine_lua_state());
}

bool engine_is_typesetting(void)
{
    return calls.is_typesetting;
}

lua_State *engine_lua_state(void)
{
    if (UNLIKELY(!calls.L)) {
        if (!calls.is_typesetting)
            return script_state();
        script_open_engine_libraries();
        calls.L = script_state();
    }
    if (!lua_checkstack(calls.L, STACK_ROOM))
        capacity_exceeded("Lua stack size", LUAI_MAXSTACK);
    return calls.L;
}

void script_postpone_collection(void)
{
    if (calls.L && script_bytes_in_use() < LARGEST_POSTPONED_HEAP)
        lua_gc(calls.L, LUA_GCSTEP, -POSTPONED_KILOBYTES); /* a negative step is credit */
}

const char *take_lua_error(lua_State *L)
{
    size_t length = 0;
    const char *message = lua_isstring(L, -1) ? lua_tolstring(L, -1, &length) : "";
    lua_activity.last_error.length = 0;
    text_buffer_add(&lua_activity.last_error, message, length);
    lua_pop(L, 1);
    return text_buffer_string(&lua_activity.last_error);
}

/* Whatever \newlinechar is, a message's lines are lines. */
static void print_lines(const char *text)
{
    const int32_t new_line = integer_parameter(INT_NEW_LINE_CHAR);
    overwrite_word(INT_NEW_LINE_CHAR, '\n');
    print_text(text);
    overwrite_word(INT_NEW_LINE_CHAR, new_line);
}

void report_lua_error(lua_State *L)
{
    const char *message = take_lua_error(L);
    journal_error(message, NULL);
    const print_target previous = print_to(usual_channel());
    if (callbacks.show_lua_error_hook && !calls.is_reporting) {
        calls.is_reporting = true;
        callbacks.show_lua_error_hook();
        calls.is_reporting = false;
    } else {
        print_lines(message);
    }
    finish_error("Lua stopped at the place named above. The rest of its code is skipped.");
    restore_print_target(previous);
}

void run_lua_function(lua_State *L, int arguments)
{
    check_stack_depth();
    lua_activity.depth++;
    const int status = script_call(L, arguments, 0);
    lua_activity.depth--;
    if (status != LUA_OK)
        report_lua_error(L);
}

void append_tokens_as_text(const token *tokens, size_t count, text_buffer *out)
{
    const token par = par_token();
    size_t start = 0;
    for (size_t at = 0; at < count; at++) {
        if (tokens[at] == par) {
            tokens_to_text(tokens + start, at - start, out);
            start = at + 1;
        }
    }
    tokens_to_text(tokens + start, count - start, out);
}

void push_tokens_as_text(lua_State *L, const token *tokens, size_t count)
{
    calls.text.length = 0;
    append_tokens_as_text(tokens, count, &calls.text);
    lua_pushlstring(L, calls.text.bytes, calls.text.length);
}

void push_token_list_as_text(lua_State *L, token_list list)
{
    push_tokens_as_text(L, tokens_of(list), token_list_length(list));
}

static script_value keep_value(script_value value)
{
    lua_State *L = engine_lua_state();
    lua_rawgeti(L, LUA_REGISTRYINDEX, value);
    return lua_isnil(L, -1) ? (lua_pop(L, 1), 0) : luaL_ref(L, LUA_REGISTRYINDEX);
}

static void drop_value(script_value value)
{
    if (value > 0)
        luaL_unref(engine_lua_state(), LUA_REGISTRYINDEX, value);
}

static void print_value(script_value value)
{
    print_integer(value);
}

void set_up_script_values(void)
{
    scripting.keep_value = keep_value;
    scripting.drop_value = drop_value;
    scripting.print_value = print_value;
}
