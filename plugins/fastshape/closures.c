#include "closures.h"

#include <fnmatch.h>
#include <lauxlib.h>
#include <stdbool.h>
#include <string.h>

static lua_Debug describe_function(lua_State *L, int index)
{
    lua_Debug facts;
    luaL_checktype(L, index, LUA_TFUNCTION);
    lua_pushvalue(L, index);
    lua_getinfo(L, ">Su", &facts);
    return facts;
}

static bool may_open(const char *source)
{
    static const char *const files[] = {"fontloader-20*.lua", "luaotfload-unicode.lua",
                                        "lua-uni-normalize.lua"};
    const char *slash = strrchr(source, '/');
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (fnmatch(files[i], slash ? slash + 1 : source + (source[0] == '@'), 0) == 0)
            return true;
    return false;
}

/* The number that follows the closure at `index`; 0 if it has no such upvalue. */
static int find_upvalue(lua_State *L, int index)
{
    const lua_Debug facts = describe_function(L, index);
    luaL_argcheck(L, may_open(facts.source), index, "not one of luaotfload's functions");
    const lua_Integer number = luaL_checkinteger(L, index + 1);
    return number > 0 && number <= facts.nups ? (int)number : 0;
}

static int check_upvalue(lua_State *L, int index)
{
    const int number = find_upvalue(L, index);
    luaL_argcheck(L, number > 0, index + 1, "no such upvalue");
    return number;
}

/* origin(function): its chunk's name and its first line. */
static int get_origin(lua_State *L)
{
    const lua_Debug facts = describe_function(L, 1);
    lua_pushstring(L, facts.source);
    lua_pushinteger(L, facts.linedefined);
    return 2;
}

/* get(closure, number): the upvalue's name and value, or nothing. */
static int get_upvalue(lua_State *L)
{
    const int number = find_upvalue(L, 1);
    if (number == 0)
        return 0;
    lua_pushstring(L, lua_getupvalue(L, 1, number));
    lua_insert(L, -2);
    return 2;
}

/* identify(closure, number): a value that is the same for all closures that share the upvalue. */
static int identify_upvalue(lua_State *L)
{
    lua_pushfstring(L, "%p", lua_upvalueid(L, 1, check_upvalue(L, 1)));
    return 1;
}

/* join(closure, number, other, number): makes the first share the other's upvalue. */
static int join_upvalues(lua_State *L)
{
    lua_upvaluejoin(L, 1, check_upvalue(L, 1), 3, check_upvalue(L, 3));
    return 0;
}

/* replace(closure, number, value): other closures that shared the upvalue keep the old value. */
static int replace_upvalue(lua_State *L)
{
    const int number = check_upvalue(L, 1);
    lua_settop(L, 3);
    if (luaL_loadstring(L, "") != LUA_OK) /* an empty chunk has one upvalue, of its own */
        return lua_error(L);
    lua_insert(L, 3);
    lua_setupvalue(L, 3, 1);
    lua_upvaluejoin(L, 1, number, 3, 1);
    return 0;
}

void push_closure_functions(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"origin", get_origin},  {"get", get_upvalue},         {"identify", identify_upvalue},
        {"join", join_upvalues}, {"replace", replace_upvalue}, {NULL, NULL},
    };
    luaL_newlib(L, functions);
}
