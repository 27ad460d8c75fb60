/* The `tex` library: its parts put together, and the arguments that they all take. */
#include <string.h>

#include "core/registry/primitives.h"
#include "lua/libraries.h"
#include "lua/node/handles.h"
#include "lua/tex/parts.h"

setter_arguments read_setter_arguments(lua_State *L, int count)
{
    const int type = lua_type(L, 1);
    if (type == LUA_TTABLE)
        return (setter_arguments){false, 2};
    if (type == LUA_TNUMBER || lua_gettop(L) <= count)
        return (setter_arguments){false, 1};
    if (type != LUA_TSTRING)
        return (setter_arguments){false, 2};
    const char *word = lua_tostring(L, 1);
    const bool global = strcmp(word, "global") == 0;
    const bool is_prefix =
        global || !*word || strcmp(word, "local") == 0 ||
        (count > 1 && lua_gettop(L) == count + 1 && !find_primitive_named(word, strlen(word)));
    return (setter_arguments){global, is_prefix ? 2 : 1};
}

static uint16_t to_glue_order(lua_State *L, int index)
{
    const lua_Integer order = lua_tointeger(L, index);
    luaL_argcheck(L, order >= ORDER_NORMAL && order < ORDER_COUNT, index, "a glue order runs from 0 to 4");
    return (uint16_t)order;
}

glue_spec check_glue(lua_State *L, int index)
{
    if (lua_isuserdata(L, index)) {
        const node_ref node = check_node(L, index);
        if (type_of(node) != NODE_GLUE_SPEC && type_of(node) != NODE_GLUE)
            luaL_error(L, "a glue_spec node is expected");
        return as_glue(node)->spec;
    }
    return (glue_spec){script_to_rounded(L, index), script_to_rounded(L, index + 1),
                       script_to_rounded(L, index + 2), to_glue_order(L, index + 3),
                       to_glue_order(L, index + 4)};
}

int push_glue_values(lua_State *L, glue_spec glue, bool all)
{
    const int32_t values[] = {glue.width, glue.stretch, glue.shrink, glue.stretch_order, glue.shrink_order};
    const int count = all ? (int)COUNT_OF(values) : 1;
    for (int at = 0; at < count; at++)
        lua_pushinteger(L, values[at]);
    return count;
}

int open_tex_library(lua_State *L)
{
    enum {
        FIELD_COUNT = 160
    };
    lua_createtable(L, 0, FIELD_COUNT);
    add_tex_registers(L);
    add_tex_codes(L);
    add_tex_printing(L);
    add_tex_numbers(L);
    add_tex_lists(L);
    add_tex_typesetting(L);
    add_tex_control(L);
    add_tex_parameters(L); /* last, since it gives the table a __newindex */
    return 1;
}
