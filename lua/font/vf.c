/* The `vf` library, and the Lua functions of virtual characters, from which alone it may be called. */
#include "core/page/ship.h"
#include "core/report/error.h"
#include "lua/font/private.h"
#include "lua/libraries.h"
#include "lua/node/handles.h"

/* Holds each function under its number, and the font that it starts in under the negative. */
static const char functions_key[] = "quoin.vf.functions";

typedef struct {
    font_id owner;    /* of the character being drawn */
    font_id selected; /* for vf.char */
} drawing_state;

static drawing_state drawing;

int32_t keep_virtual_function(lua_State *L, font_id selected)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, functions_key);
    const int32_t number = (int32_t)lua_rawlen(L, -1) + 1;
    lua_insert(L, -2);
    lua_rawseti(L, -2, number);
    lua_pushinteger(L, selected);
    lua_rawseti(L, -2, -number);
    lua_pop(L, 1);
    return number;
}

static int call_virtual_function(lua_State *L)
{
    const lua_Integer number = lua_tointeger(L, 1);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, functions_key);
    lua_rawgeti(L, -1, -number);
    drawing.selected = (font_id)lua_tointeger(L, -1);
    if (lua_rawgeti(L, -2, number) != LUA_TFUNCTION)
        return luaL_error(L, "a format cannot keep the Lua function of a virtual character");
    lua_pushvalue(L, 2);
    lua_pushvalue(L, 3);
    lua_call(L, 2, 0);
    return 0;
}

static void run_virtual_function(int32_t function, font_id id, int32_t character)
{
    lua_State *L = script_state();
    if (!lua_checkstack(L, 8))
        capacity_exceeded("Lua stack", (size_t)lua_gettop(L));
    const drawing_state outer = drawing;
    drawing.owner = id;
    lua_pushcfunction(L, call_virtual_function);
    lua_pushinteger(L, function);
    lua_pushinteger(L, id);
    lua_pushinteger(L, character);
    if (script_call(L, 3, 0) != LUA_OK) {
        report_error("The Lua code of a virtual character failed; the rest of it is left out.", "%s",
                     lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    drawing = outer;
}

static int finish(lua_State *L, const char *name, bool was_drawing)
{
    return was_drawing ? 0 : luaL_error(L, "vf.%s() outside virtual font", name);
}

/* As in a VF file, a length counts in 2^-20 of the font's size. */
static scaled check_length(lua_State *L, int index)
{
    return (scaled)((int64_t)script_check_rounded(L, index) * font_at(drawing.owner)->size >> 20);
}

static int vf_char(lua_State *L)
{
    return finish(L, "char", virtual_set_character(drawing.selected, script_check_rounded(L, 1)));
}

static int vf_fontid(lua_State *L)
{
    drawing.selected = script_check_rounded(L, 1);
    return finish(L, "fontid", drawing.owner != NULL_FONT);
}

static int vf_down(lua_State *L)
{
    return finish(L, "down", virtual_move(0, check_length(L, 1)));
}

static int vf_right(lua_State *L)
{
    return finish(L, "right", virtual_move(check_length(L, 1), 0));
}

static int vf_nop(lua_State *L)
{
    return finish(L, "nop", drawing.owner != NULL_FONT);
}

static int vf_push(lua_State *L)
{
    return finish(L, "push", virtual_push());
}

static int vf_pop(lua_State *L)
{
    return finish(L, "pop", virtual_pop());
}

static int vf_rule(lua_State *L)
{
    return finish(L, "rule", virtual_rule(check_length(L, 1), check_length(L, 2)));
}

static int vf_special(lua_State *L)
{
    size_t length;
    const char *text = luaL_checklstring(L, 1, &length);
    return finish(L, "special", virtual_special(text, length));
}

static int vf_pdf(lua_State *L)
{
    static const char *const modes[] = {"origin", "page", "text", "font", "direct", "raw", NULL};
    const bool has_mode = lua_gettop(L) > 1;
    const int mode = has_mode ? luaL_checkoption(L, 1, NULL, modes) : QUOIN_LITERAL_ORIGIN;
    size_t length;
    const char *text = luaL_checklstring(L, has_mode ? 2 : 1, &length);
    return finish(L, "pdf", virtual_literal((quoin_literal_mode)mode, text, length));
}

static int vf_node(lua_State *L)
{
    const node_ref box = lua_isinteger(L, 1) ? check_direct_node(L, 1) : check_node(L, 1);
    luaL_argcheck(L, type_of(box) == NODE_HLIST, 1, "hlist expected");
    return finish(L, "node", virtual_box(box));
}

static int vf_image(lua_State *L)
{
    if (lua_isinteger(L, 1))
        return finish(L, "image", virtual_image(script_to_rounded(L, 1)));
    const node_ref box = new_image_box(L, 1);
    const bool is_drawn = virtual_box(box);
    free_node(box);
    return finish(L, "image", is_drawn);
}

int open_vf_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"char", vf_char}, {"down", vf_down},   {"fontid", vf_fontid}, {"image", vf_image},
        {"node", vf_node}, {"nop", vf_nop},     {"pdf", vf_pdf},       {"pop", vf_pop},
        {"push", vf_push}, {"right", vf_right}, {"rule", vf_rule},     {"special", vf_special},
        {NULL, NULL},
    };
    font_hooks.run_virtual_function = run_virtual_function;
    luaL_newlib(L, functions);
    return 1;
}
