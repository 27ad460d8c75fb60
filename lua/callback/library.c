/* The `callback` library, and what all its adapters share. */
#include "core/expand/expand.h"
#include "core/format/image.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "lua/callback/call.h"
#include "lua/engine/parts.h"
#include "lua/libraries.h"

#include <stdlib.h>
#include <string.h>

static struct {
    callback_table adapters;
    int functions; /* in the registry: a table from callback_id + 1 to a function or false */
} registered;

static int push_registered(lua_State *L, callback_id id)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, registered.functions);
    const int type = lua_rawgeti(L, -1, id + 1);
    lua_remove(L, -2);
    return type;
}

callback_call begin_callback(callback_id id)
{
    lua_State *L = engine_lua_state();
    lua_activity.callbacks++;
    push_registered(L, id);
    return (callback_call){L, id, lua_gettop(L)};
}

/* An error in one of these, reported in the usual way, would call it again. */
static bool reports_errors(callback_id id)
{
    return id == CALLBACK_show_error_hook || id == CALLBACK_show_error_message ||
           id == CALLBACK_show_warning_message || id == CALLBACK_show_lua_error_hook;
}

static void report_failure(const callback_call *call, const char *origin)
{
    if (!engine_is_typesetting()) {
        fprintf(stderr, "%s: %s\n", callback_name(call->id), take_lua_error(call->L));
        exit(EXIT_FAILURE);
    }
    if (reports_errors(call->id))
        install_callback(call->id, NULL);
    if (!origin) {
        report_lua_error(call->L);
        return;
    }
    const print_target previous = print_to(usual_channel());
    const char *kind = call->id == CALLBACK_hyphenate ? "bad specification" : "error";
    report_warning(origin, "%s: %s", kind, take_lua_error(call->L));
    print_newline();
    finish_error("A Lua callback stopped at the place named above. The engine goes on without its result.");
    restore_print_target(previous);
}

bool run_callback(const callback_call *call, int results, const char *origin)
{
    lua_State *L = call->L;
    if (engine_is_typesetting())
        check_stack_depth();
    const char *outer = lua_activity.callback;
    lua_activity.callback = callback_name(call->id);
    lua_activity.depth++;
    const bool succeeded = lua_pcall(L, lua_gettop(L) - call->first, results, 0) == LUA_OK;
    lua_activity.callback = outer;
    lua_activity.depth--;
    if (!succeeded) {
        report_failure(call, origin);
        lua_settop(L, call->first - 1 + results);
    }
    return succeeded;
}

void report_wrong_result(const callback_call *call, int index, const char *wanted)
{
    const char *found = luaL_typename(call->L, index);
    lua_pushfstring(call->L, "callback '%s' should return %s, not: %s", callback_name(call->id), wanted,
                    found);
    report_failure(call, NULL);
}

void run_for_nothing(const callback_call *call)
{
    run_callback(call, 0, NULL);
}

/* As in LuaTeX, a result of another type earns a remark and counts as none. */
static void remark_on_result(const callback_call *call, const char *wanted)
{
    if (lua_toboolean(call->L, call->first))
        fprintf(stderr, "callback '%s' should return %s, not: %s\n", callback_name(call->id), wanted,
                luaL_typename(call->L, call->first));
}

callback_text run_for_text(const callback_call *call)
{
    callback_text text = {0};
    run_callback(call, 1, NULL);
    if (lua_type(call->L, -1) == LUA_TSTRING) {
        const char *bytes = lua_tolstring(call->L, -1, &text.length);
        text.bytes = memcpy(allocate(text.length + 1), bytes, text.length + 1);
    } else {
        remark_on_result(call, "a string, false or nil");
    }
    end_callback(call);
    return text;
}

int32_t run_for_integer(const callback_call *call, int32_t fallback)
{
    run_callback(call, 1, NULL);
    if (lua_type(call->L, -1) == LUA_TNUMBER)
        fallback = script_to_rounded(call->L, -1);
    else
        remark_on_result(call, "a number");
    end_callback(call);
    return fallback;
}

static int refuse(lua_State *L, const char *reason)
{
    lua_pushnil(L);
    lua_pushstring(L, reason);
    return 2;
}

static int register_callback(lua_State *L)
{
    if (lua_type(L, 1) != LUA_TSTRING)
        return refuse(L, "Invalid arguments to callback.register, first argument must be string.");
    const int type = lua_type(L, 2);
    const bool disables = type == LUA_TBOOLEAN && !lua_toboolean(L, 2);
    if (type == LUA_TNONE)
        return refuse(L, "Invalid arguments to callback.register.");
    const callback_id id = find_callback_named(lua_tostring(L, 1));
    if (id == CALLBACK_COUNT)
        return refuse(L, "No such callback exists.");
    lua_rawgeti(L, LUA_REGISTRYINDEX, registered.functions);
    if (type == LUA_TFUNCTION || disables)
        lua_pushvalue(L, 2);
    else
        lua_pushnil(L);
    lua_rawseti(L, -2, id + 1);
    if (disables)
        disable_callback(id);
    else
        install_callback(id, type == LUA_TFUNCTION ? &registered.adapters : NULL);
    lua_pushinteger(L, id + 1);
    return 1;
}

static int find_callback_function(lua_State *L)
{
    if (lua_type(L, 1) != LUA_TSTRING)
        return refuse(L, "Invalid arguments to callback.find.");
    const callback_id id = find_callback_named(lua_tostring(L, 1));
    if (id == CALLBACK_COUNT)
        return refuse(L, "No such callback exists.");
    push_registered(L, id);
    return 1;
}

static int list_callbacks(lua_State *L)
{
    lua_createtable(L, 0, CALLBACK_COUNT);
    for (callback_id id = 0; id < CALLBACK_COUNT; id++) {
        const bool is_registered = push_registered(L, id) != LUA_TNIL;
        lua_pop(L, 1);
        script_set_boolean(L, callback_name(id), is_registered);
    }
    return 1;
}

int open_callback_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"register", register_callback},
        {"find", find_callback_function},
        {"list", list_callbacks},
        {NULL, NULL},
    };
    offer_file_callbacks(&registered.adapters);
    offer_list_callbacks(&registered.adapters);
    offer_event_callbacks(&registered.adapters);
    lua_createtable(L, CALLBACK_COUNT, 0);
    registered.functions = luaL_ref(L, LUA_REGISTRYINDEX);
    luaL_newlib(L, functions);
    return 1;
}
