/* LPeg, with a finalizer that Lua code cannot call: it would free a pattern's code in the middle of a match.
 */
#include "lua/libraries.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <string.h>

int luaopen_lpeg(lua_State *L);

static lua_CFunction stock_finalizer;

static int finalize_pattern(lua_State *L)
{
    lua_Debug call;
    if (!lua_getstack(L, 0, &call) || !lua_getinfo(L, "n", &call) ||
        strcmp(call.namewhat, "metamethod") != 0 || strcmp(call.name, "__gc") != 0)
        return luaL_error(L, "only the collector may finalize a pattern");
    return stock_finalizer(L);
}

int open_lpeg_library(lua_State *L)
{
    luaopen_lpeg(L);
    luaL_getmetatable(L, "lpeg-pattern");
    stock_finalizer = replace_function(L, "__gc", finalize_pattern);
    lua_pop(L, 1);
    return 1;
}
