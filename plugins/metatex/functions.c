/* Entries of lua.get_functions_table() that act as values or conditions. */
#include <lauxlib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "metatex.h"

/* The numbers of token.values. */
typedef enum {
    KIND_NONE = 0,
    KIND_INTEGER = 1,
    KIND_CARDINAL = 2,
    KIND_DIMENSION = 3,
    KIND_BOOLEAN = 5,
    KIND_FLOAT = 6,
    KIND_STRING = 7
} value_kind;

enum {
    MAX_DIMENSION = 0x3FFFFFFF,
    FLOAT_TEXT_SIZE = 128
};

typedef struct {
    int32_t slot;
    const char *action;
    quoin_value *value; /* NULL where no result is wanted */
} function_call;

static void set_text(quoin_value *value, const char *text, size_t length)
{
    *value = (quoin_value){.kind = QUOIN_VALUE_TEXT, .text = host->allocate(length + 1, 1), .length = length};
    memcpy(value->text, text, length);
}

static lua_Integer to_whole_number(lua_State *L, int index)
{
    lua_Integer whole = 0;
    if (lua_isinteger(L, index))
        return lua_tointeger(L, index);
    if (!lua_isnumber(L, index) || !lua_numbertointeger(round(lua_tonumber(L, index)), &whole))
        luaL_error(L, "the function's value is not a number that fits an integer");
    return whole;
}

/* One that TeX cannot hold still serves \the. */
static void set_integer(lua_State *L, quoin_value *value, lua_Integer number)
{
    if (number >= -INT32_MAX && number <= INT32_MAX) {
        value->number = (int32_t)number;
        return;
    }
    const char *text = lua_pushfstring(L, "%I", number);
    set_text(value, text, strlen(text));
}

static void set_float(lua_State *L, quoin_value *value, int index)
{
    char text[FLOAT_TEXT_SIZE];
    if (!lua_isnumber(L, index))
        luaL_error(L, "the function's value is not a number");
    (void)snprintf(text, sizeof text, "%.99g", lua_tonumber(L, index));
    set_text(value, text, strlen(text));
}

static lua_Integer kind_by_type(lua_State *L, int index)
{
    switch (lua_type(L, index)) {
    case LUA_TNIL:
        return KIND_NONE;
    case LUA_TBOOLEAN:
        return KIND_BOOLEAN;
    case LUA_TNUMBER:
        return lua_isinteger(L, index) ? KIND_INTEGER : KIND_FLOAT;
    default:
        return KIND_STRING;
    }
}

/* The results are a kind and a value, or a value alone. */
static void take_result(lua_State *L, int count, quoin_value *value)
{
    if (count == 0)
        return;
    const int index = lua_gettop(L) - count + (count > 1 ? 2 : 1);
    size_t length = 0;
    switch (count > 1 ? lua_tointeger(L, index - 1) : kind_by_type(L, index)) {
    case KIND_NONE:
        return;
    case KIND_INTEGER:
    case KIND_CARDINAL:
        set_integer(L, value, to_whole_number(L, index));
        return;
    case KIND_DIMENSION: {
        const lua_Integer size = to_whole_number(L, index);
        if (size < -MAX_DIMENSION || size > MAX_DIMENSION)
            luaL_error(L, "the function's dimension is too large");
        *value = (quoin_value){.kind = QUOIN_VALUE_DIMENSION, .number = (int32_t)size};
        return;
    }
    case KIND_BOOLEAN:
        value->number = lua_toboolean(L, index);
        return;
    case KIND_FLOAT:
        set_float(L, value, index);
        return;
    case KIND_STRING: {
        const char *text = luaL_tolstring(L, index, &length);
        set_text(value, text, length);
        return;
    }
    default:
        luaL_error(L, "the function's first result is not one of token.values");
    }
}

static int call_function(lua_State *L)
{
    const function_call *call = lua_touserdata(L, 1);
    lua_getglobal(L, "lua");
    lua_getfield(L, -1, "get_functions_table");
    lua_call(L, 0, 1);
    const int base = lua_gettop(L);
    if (lua_geti(L, base, call->slot) == LUA_TNIL)
        return luaL_error(L, "entry %d of lua.get_functions_table() holds no function", (int)call->slot);
    lua_pushinteger(L, call->slot);
    lua_pushstring(L, call->action);
    lua_call(L, 2, LUA_MULTRET);
    luaL_checkstack(L, 2, NULL);
    if (call->value)
        take_result(L, lua_gettop(L) - base, call->value);
    return 0;
}

static quoin_status call_numbered(int32_t number, const char *action, quoin_value *value)
{
    function_call call = {number ? number : host->scanner->integer(), action, value};
    host->language->call_lua(call_function, &call);
    return QUOIN_DONE;
}

static quoin_status fetch(int32_t number, quoin_value *value, quoin_message *message)
{
    (void)message;
    return call_numbered(number, "value", value);
}

static quoin_status assign(int32_t number, bool global, quoin_message *message)
{
    (void)message;
    return call_numbered(number, global ? "global" : "local", NULL);
}

static quoin_status test(int32_t number, int32_t *result, quoin_message *message)
{
    quoin_value value = {0};
    call_numbered(number, "condition", &value);
    *result = value.number;
    if (value.kind != QUOIN_VALUE_TEXT)
        return QUOIN_DONE;
    free(value.text);
    return quoin_fail(message, "the function must return a boolean or an integer");
}

const quoin_primitive lua_value_primitive = {
    .size = sizeof(quoin_primitive), .assign = assign, .fetch = fetch};
const quoin_primitive lua_condition_primitive = {.size = sizeof(quoin_primitive), .test = test};
