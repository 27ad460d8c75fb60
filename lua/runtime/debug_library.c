#include "lua/runtime/debug_library.h"

#include "core/input/finder.h"
#include "core/input/locations.h"
#include "core/state/types.h"
#include "lua/state.h"

#include <stdlib.h>
#include <string.h>

/* The registry's table from the borrowers' chunks to what each may take. A chunk's name proves nothing. */
static const char borrowing_chunks[] = "quoin.borrowing-chunks";

/* Only a name and two counts: no function, source or local. */
static int get_info(lua_State *L)
{
    lua_Debug facts;
    lua_settop(L, 1);
    if (lua_isfunction(L, 1))
        lua_getinfo(L, ">nu", &facts);
    else if (luaL_checkinteger(L, 1) == 1 && lua_getstack(L, 1, &facts))
        lua_getinfo(L, "nu", &facts);
    else
        return luaL_argerror(L, 1, "this needs --luadebug");
    lua_createtable(L, 0, 3);
    script_set_string(L, "name", facts.name);
    script_set_integer(L, "nups", facts.nups);
    script_set_integer(L, "nparams", facts.nparams);
    return 1;
}

/* Pushes the upvalue that the first two arguments give, if it has that name. */
static bool push_upvalue_named(lua_State *L, const char *wanted)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    const char *name = lua_getupvalue(L, 1, (int)luaL_checkinteger(L, 2));
    return name && strcmp(name, wanted) == 0;
}

static int show_upvalue_named(lua_State *L, const char *wanted)
{
    if (!push_upvalue_named(L, wanted))
        return 0;
    lua_pushstring(L, wanted);
    lua_insert(L, -2);
    return 2;
}

/* ltluatex's copy of callback.register, which luatexbase.uninstall gives to anyone. */
static int get_callback_register(lua_State *L)
{
    return show_upvalue_named(L, "callback_register");
}

/* ltluatex's function that writes a line in the log. */
static const char logger[] = "luatexbase_log";

static int get_logger(lua_State *L)
{
    return show_upvalue_named(L, logger);
}

static int set_logger(lua_State *L)
{
    luaL_checktype(L, 3, LUA_TFUNCTION);
    luaL_argcheck(L, push_upvalue_named(L, logger), 2, "this needs --luadebug");
    lua_settop(L, 3);
    lua_setupvalue(L, 1, (int)lua_tointeger(L, 2));
    return 0;
}

/* Gives no local. It only fails where no call is that deep, which tells a script from a module. */
static int probe_level(lua_State *L)
{
    lua_Debug frame;
    luaL_argcheck(L, lua_getstack(L, (int)luaL_checkinteger(L, 1), &frame), 1, "level out of range");
    return 0;
}

static const struct {
    const char *file;
    luaL_Reg functions[4];
} borrowers[] = {
    {"pre_append_to_vlist_filter.lua", {{"getupvalue", get_callback_register}}}, /* of lua-ul */
    {"bezierplot.lua", {{"getlocal", probe_level}}},
    {"lua-widow-control.lua",
     {{"getinfo", get_info}, {"getupvalue", get_logger}, {"setupvalue", set_logger}}},
    {"texnegar.lua", {{"getinfo", get_info}}},
    {"texnegar-luatex-kashida.lua", {{"getinfo", get_info}}},
};

static bool is_distributed(const char *path)
{
    char *tree = configuration_text("TEXMFDIST");
    const size_t length = tree ? strlen(tree) : 0;
    const bool is_below = length > 0 && strncmp(path, tree, length) == 0 && path[length] == '/';
    free(tree);
    return is_below && !strstr(path, "/../");
}

void note_loaded_chunk(lua_State *L, const char *path)
{
    const int chunk = lua_gettop(L);
    for (size_t i = 0; i < COUNT_OF(borrowers); i++) {
        if (strcmp(base_name(path), borrowers[i].file) != 0 || !is_distributed(path) ||
            lua_getfield(L, LUA_REGISTRYINDEX, borrowing_chunks) != LUA_TTABLE)
            continue;
        lua_pushvalue(L, chunk);
        lua_newtable(L);
        luaL_setfuncs(L, borrowers[i].functions, 0);
        lua_rawset(L, -3);
    }
    lua_settop(L, chunk);
}

/* Pushes what the caller may take, if the calls in progress lead back to a borrower's chunk without leaving
 * its file. */
static bool push_loan(lua_State *L)
{
    const char *source = NULL;
    lua_Debug frame;
    for (int level = 1; lua_getstack(L, level, &frame) && lua_getinfo(L, "S", &frame); level++) {
        if (source && frame.source != source)
            return false;
        source = frame.source;
        if (strcmp(frame.what, "main") == 0) {
            lua_getfield(L, LUA_REGISTRYINDEX, borrowing_chunks);
            lua_getinfo(L, "f", &frame);
            return lua_rawget(L, -2) == LUA_TTABLE;
        }
    }
    return false;
}

static int lend_function(lua_State *L)
{
    if (!push_loan(L))
        return 0;
    lua_pushvalue(L, 2);
    lua_rawget(L, -2);
    return 1;
}

static void start_lending(lua_State *L)
{
    lua_newtable(L);
    lua_createtable(L, 0, 1);
    script_set_string(L, "__mode", "k");
    lua_setmetatable(L, -2);
    lua_setfield(L, LUA_REGISTRYINDEX, borrowing_chunks);

    lua_createtable(L, 0, 2);
    lua_pushcfunction(L, lend_function);
    lua_setfield(L, -2, "__index");
    script_set_string(L, "__metatable", "restricted");
    lua_setmetatable(L, -2);
}

/* The table itself is emptied, since `require` and a start-up script hold it too. */
static void keep_only_traceback(lua_State *L)
{
    const int table = lua_gettop(L);
    for (lua_pushnil(L); lua_next(L, table); lua_settop(L, table + 1)) {
        if (lua_type(L, -2) == LUA_TSTRING && strcmp(lua_tostring(L, -2), "traceback") == 0)
            continue;
        lua_pushvalue(L, -2);
        lua_pushnil(L);
        lua_rawset(L, table);
    }
}

void restrict_debug_library(lua_State *L)
{
    const int top = lua_gettop(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, -1, "debug") == LUA_TTABLE) {
        start_lending(L);
        keep_only_traceback(L);
    }
    lua_settop(L, top);
}
