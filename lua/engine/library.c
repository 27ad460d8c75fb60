/* The `lua` library: bytecode registers, chunk names and the table of functions.
 *
 * A register that this run has assigned is in a Lua table, as a string or as false. Any other is looked up
 * in the format's image when it is asked for, so loading a format costs nothing here. */
#include <limits.h>

#include "core/format/image.h"
#include "lua/engine/parts.h"
#include "lua/libraries.h"

typedef enum {
    BANK_BYTECODE,
    BANK_NAMES,
    BANK_COUNT
} bank;

/* An array of image texts, 0 where a register is empty. */
typedef struct {
    image_ref texts;
    int32_t count;
} kept_bank;

static kept_bank kept[BANK_COUNT];

/* References in the registry. */
static struct {
    int assigned[BANK_COUNT];
    int functions;
} tables;

static image_ref *kept_texts(bank which)
{
    return image_at(kept[which].texts);
}

/* Pushes a register's string, or nil. */
static bool push_register(lua_State *L, bank which, int32_t number)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, tables.assigned[which]);
    const int type = lua_rawgeti(L, -1, number);
    lua_remove(L, -2);
    if (type == LUA_TSTRING)
        return true;
    lua_pop(L, 1);
    const bool is_kept = type == LUA_TNIL && number >= 0 && number < kept[which].count;
    const image_ref text = is_kept ? kept_texts(which)[number] : 0;
    if (text)
        lua_pushlstring(L, image_at(text), image_size(text) - 1);
    else
        lua_pushnil(L);
    return text != 0;
}

/* Pops a string, or any other value to empty the register. */
static void pop_into_register(lua_State *L, bank which, int32_t number)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, tables.assigned[which]);
    if (lua_type(L, -2) == LUA_TSTRING)
        lua_pushvalue(L, -2);
    else
        lua_pushboolean(L, false);
    lua_rawseti(L, -2, number);
    lua_pop(L, 2);
}

void push_functions_table(lua_State *L)
{
    lua_rawgeti(L, LUA_REGISTRYINDEX, tables.functions);
}

void push_chunk_name(lua_State *L, int32_t number)
{
    push_register(L, BANK_NAMES, number);
}

int push_bytecode_function(lua_State *L, int32_t number)
{
    if (!push_register(L, BANK_BYTECODE, number))
        return LUA_OK;
    size_t length;
    const char *bytes = lua_tolstring(L, -1, &length);
    const int status = luaL_loadbufferx(L, bytes, length, "bytecode", "b");
    lua_remove(L, -2);
    return status;
}

static int32_t register_limit(lua_State *L, bank which)
{
    lua_Integer limit = kept[which].count;
    lua_rawgeti(L, LUA_REGISTRYINDEX, tables.assigned[which]);
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        if (lua_tointeger(L, -2) >= limit && lua_tointeger(L, -2) <= MAX_REGISTER)
            limit = lua_tointeger(L, -2) + 1;
    lua_pop(L, 1);
    return (int32_t)limit;
}

int32_t highest_bytecode_register(lua_State *L, size_t *bytes)
{
    const int32_t limit = register_limit(L, BANK_BYTECODE);
    *bytes = 0;
    for (int32_t number = 0; number < limit; number++) {
        push_register(L, BANK_BYTECODE, number);
        *bytes += lua_rawlen(L, -1);
        lua_pop(L, 1);
    }
    return limit - 1;
}

static void keep_bank(lua_State *L, bank which)
{
    const int32_t limit = register_limit(L, which);
    if (limit == 0)
        return;
    kept[which].texts = image_resize(kept[which].texts, (size_t)limit * sizeof(image_ref));
    kept[which].count = limit;
    for (int32_t number = 0; number < limit; number++) {
        const bool is_set = push_register(L, which, number);
        image_ref *text = &kept_texts(which)[number];
        if (*text)
            image_free(*text);
        *text = is_set ? image_copy_text(lua_tostring(L, -1), lua_rawlen(L, -1)) : 0;
        lua_pop(L, 1);
    }
}

void keep_lua_registers_in_format(void)
{
    for (bank which = 0; which < BANK_COUNT && script_state_exists(); which++)
        keep_bank(engine_lua_state(), which);
}

void set_up_lua_registers(void)
{
    format_keep_block("Lua registers", kept, sizeof kept);
}

static int32_t check_register_number(lua_State *L, int index)
{
    const lua_Integer number = luaL_checkinteger(L, index);
    if (number < 0)
        luaL_error(L, "negative values not allowed");
    if (number > MAX_REGISTER)
        luaL_error(L, "value too large");
    return (int32_t)number;
}

/* The functions and the tables' metamethods share code: the latter have their table in front. */
static int first_argument(lua_State *L)
{
    return lua_istable(L, 1) ? 2 : 1;
}

static bool is_register_number(lua_Integer number)
{
    return number >= 0 && number <= MAX_REGISTER;
}

static int get_bytecode(lua_State *L)
{
    const lua_Integer number = luaL_checkinteger(L, first_argument(L));
    if (!is_register_number(number))
        lua_pushnil(L);
    else if (push_bytecode_function(L, (int32_t)number) != LUA_OK)
        return luaL_error(L, "bad bytecode register");
    return 1;
}

static int set_bytecode(lua_State *L)
{
    const int first = first_argument(L);
    const int32_t number = check_register_number(L, first);
    if (lua_isnoneornil(L, first + 1))
        lua_pushnil(L);
    else if (lua_isfunction(L, first + 1) && !lua_iscfunction(L, first + 1))
        script_dump(L, first + 1, lua_toboolean(L, first + 2));
    else
        return luaL_error(L, "unsupported type");
    pop_into_register(L, BANK_BYTECODE, number);
    return 0;
}

static int get_name(lua_State *L)
{
    const lua_Integer number = luaL_checkinteger(L, first_argument(L));
    push_chunk_name(L, is_register_number(number) ? (int32_t)number : -1);
    return 1;
}

/* The manual has the name first, the table has the number first; both work. */
static int set_name(lua_State *L)
{
    const int first = first_argument(L);
    const bool number_is_first = lua_type(L, first) == LUA_TNUMBER;
    const lua_Integer number = luaL_checkinteger(L, number_is_first ? first : first + 1);
    if (is_register_number(number)) {
        lua_settop(L, first + 1);
        lua_pushvalue(L, number_is_first ? first + 1 : first);
        pop_into_register(L, BANK_NAMES, (int32_t)number);
    }
    return 0;
}

static int get_functions_table(lua_State *L)
{
    push_functions_table(L);
    return 1;
}

static int check_size(lua_State *L, int index)
{
    const lua_Integer size = luaL_checkinteger(L, index);
    luaL_argcheck(L, size <= INT_MAX, index, "too large");
    return size < 0 ? 0 : (int)size;
}

static int new_table(lua_State *L)
{
    lua_createtable(L, check_size(L, 1), check_size(L, 2));
    return 1;
}

static int get_stack_top(lua_State *L)
{
    lua_pushinteger(L, lua_gettop(L));
    return 1;
}

static int get_call_level(lua_State *L)
{
    lua_pushinteger(L, lua_activity.depth);
    return 1;
}

/* The two code pages exist on Windows alone. */
static int get_code_page(lua_State *L)
{
    lua_pushboolean(L, false);
    lua_pushboolean(L, false);
    return 2;
}

static int new_registry_table(lua_State *L)
{
    lua_newtable(L);
    return luaL_ref(L, LUA_REGISTRYINDEX);
}

int open_lua_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"getbytecode", get_bytecode},
        {"setbytecode", set_bytecode},
        {"getluaname", get_name},
        {"setluaname", set_name},
        {"get_functions_table", get_functions_table},
        {"newtable", new_table},
        {"getstacktop", get_stack_top},
        {"getcalllevel", get_call_level},
        {"getcodepage", get_code_page},
        {NULL, NULL},
    };
    for (bank which = 0; which < BANK_COUNT; which++)
        tables.assigned[which] = new_registry_table(L);
    tables.functions = new_registry_table(L);
    luaL_newlib(L, functions);
    add_virtual_table(L, "bytecode", get_bytecode, set_bytecode);
    add_virtual_table(L, "name", get_name, set_name);
    script_set_string(L, "version", "Lua 5.3"); /* as _VERSION */
    return 1;
}

void add_virtual_table(lua_State *L, const char *name, lua_CFunction get, lua_CFunction set)
{
    lua_newtable(L);
    make_table_virtual(L, name, get, set);
    lua_setfield(L, -2, name);
}

void make_table_virtual(lua_State *L, const char *name, lua_CFunction get, lua_CFunction set)
{
    char type_name[LUA_IDSIZE];
    snprintf(type_name, sizeof type_name, "tex.%s", name);
    luaL_newmetatable(L, type_name);
    lua_pushcfunction(L, get);
    lua_setfield(L, -2, "__index");
    lua_pushcfunction(L, set);
    lua_setfield(L, -2, "__newindex");
    lua_setmetatable(L, -2);
}
