/* The `font` library. */
#include "core/font/load.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"
#include "lua/font/private.h"
#include "lua/libraries.h"

static const char cache_key[] = "quoin.font.cache";

void set_cached_font(lua_State *L, font_id id)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, cache_key);
    lua_insert(L, -2);
    lua_rawseti(L, -2, id);
    lua_pop(L, 1);
}

int push_cached_font(lua_State *L, font_id id)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, cache_key);
    const int type = lua_rawgeti(L, -1, id);
    lua_remove(L, -2);
    return type;
}

static void forget_font(font_id id)
{
    lua_State *L = script_state();
    if (!lua_checkstack(L, 3))
        return;
    lua_pushnil(L);
    set_cached_font(L, id);
}

/* The font that an argument names, or NULL_FONT. */
static font_id font_argument(lua_State *L, int index)
{
    const lua_Integer number = luaL_checkinteger(L, index);
    return number > 0 && number < font_limit() && font_exists((font_id)number) ? (font_id)number : NULL_FONT;
}

/* The same, but only 0 may stand for \nullfont. */
static font_id check_font(lua_State *L, int index)
{
    const font_id id = font_argument(L, index);
    if (id == NULL_FONT && lua_tointeger(L, index) != 0)
        luaL_error(L, "that integer id is not a valid font");
    return id;
}

static int push_for_font(lua_State *L, void (*push)(lua_State *, font_id))
{
    const font_id id = font_argument(L, -1);
    if (id == NULL_FONT)
        lua_pushnil(L);
    else
        push(L, id);
    return 1;
}

/* These two take the last arguments, so that they also serve as the metamethods of font.fonts. */
static int get_font(lua_State *L)
{
    luaL_checkany(L, 1);
    return push_for_font(L, push_font_table);
}

static int set_font(lua_State *L)
{
    luaL_checkany(L, 2);
    const font_id id = check_font(L, -2);
    if (id == NULL_FONT)
        return 0;
    luaL_checktype(L, -1, LUA_TTABLE);
    if (font_at(id)->touched || font_at(id)->used)
        return luaL_error(L, "that font has been accessed already, changing it is forbidden");
    fill_font_from_table(L, -1, id);
    return 0;
}

static int get_copy(lua_State *L)
{
    lua_settop(L, 1);
    return push_for_font(L, push_font_copy);
}

static int get_parameters(lua_State *L)
{
    lua_settop(L, 1);
    if (font_argument(L, 1) == NULL_FONT)
        return 0;
    return push_for_font(L, push_font_parameters);
}

static int define(lua_State *L)
{
    const bool has_id = lua_gettop(L) == 2;
    luaL_checktype(L, has_id ? 2 : 1, LUA_TTABLE);
    if (has_id && font_argument(L, 1) == NULL_FONT)
        return luaL_error(L, "font creation failed, invalid id passed");
    const font_id id = has_id ? font_argument(L, 1) : new_font();
    fill_font_from_table(L, has_id ? 2 : 1, id);
    lua_pushinteger(L, id);
    return 1;
}

static int add_characters(lua_State *L)
{
    const font_id id = check_font(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    if (id != NULL_FONT)
        add_characters_from_table(L, 2, id);
    return 0;
}

static int set_expansion(lua_State *L)
{
    const font_id id = check_font(L, 1);
    if (id != NULL_FONT)
        set_font_expansion(font_at(id), script_check_rounded(L, 2), script_check_rounded(L, 3),
                           script_check_rounded(L, 4));
    return 0;
}

static int current(lua_State *L)
{
    if (luaL_optinteger(L, 1, 0) <= 0) {
        lua_pushinteger(L, current_font());
        return 1;
    }
    const font_id id = font_argument(L, 1);
    if (id == NULL_FONT)
        return luaL_error(L, "expected a valid font id");
    assign_word(INT_CURRENT_FONT, id, false);
    return 0;
}

static int frozen(lua_State *L)
{
    if (luaL_checkinteger(L, 1) == 0)
        return luaL_error(L, "expected an integer argument");
    const font_id id = font_argument(L, 1);
    if (id == NULL_FONT)
        lua_pushnil(L);
    else
        lua_pushboolean(L, font_at(id)->touched || font_at(id)->used);
    return 1;
}

static int id_of_name(lua_State *L)
{
    if (lua_type(L, 1) != LUA_TSTRING)
        return luaL_error(L, "expected font csname string as argument");
    size_t length;
    const char *name = lua_tolstring(L, 1, &length);
    const cs_id cs = find_cs(name, length);
    lua_pushinteger(L, cs != NO_CS && meanings[cs].code == CMD_SET_FONT ? meanings[cs].modifier : -1);
    return 1;
}

static int highest_id(lua_State *L)
{
    lua_pushinteger(L, highest_font_id());
    return 1;
}

static int next_id(lua_State *L)
{
    lua_pushinteger(L, lua_toboolean(L, 1) ? new_font() : next_font_id());
    return 1;
}

static int step_through_fonts(lua_State *L)
{
    const lua_Integer last = luaL_checkinteger(L, 1), previous = luaL_checkinteger(L, 2);
    for (lua_Integer id = previous < 0 ? 0 : previous; id < last && ++id < font_limit();) {
        if (font_exists((font_id)id)) {
            lua_pushinteger(L, id);
            push_font_table(L, (font_id)id);
            return 2;
        }
    }
    lua_pushnil(L);
    return 1;
}

static int each(lua_State *L)
{
    lua_pushcfunction(L, step_through_fonts);
    lua_pushinteger(L, highest_font_id());
    lua_pushinteger(L, 0);
    return 3;
}

static const char *check_file_arguments(lua_State *L, const char *kind)
{
    if (lua_type(L, 1) != LUA_TSTRING || !*lua_tostring(L, 1))
        luaL_error(L, "expected %s name as first argument", kind);
    if (lua_type(L, 2) != LUA_TNUMBER)
        luaL_error(L, "expected an integer size as second argument");
    return lua_tostring(L, 1);
}

static int read_tfm(lua_State *L)
{
    const char *name = check_file_arguments(L, "tfm");
    const font_id id = new_font();
    quoin_message message;
    const quoin_status status = read_font_metrics(id, name, script_to_rounded(L, 2), &message);
    if (status == QUOIN_DONE)
        push_font_copy(L, id);
    delete_font(id);
    if (status == QUOIN_FAILED)
        return luaL_error(L, "font loading failed: %s", message.text);
    return status == QUOIN_DONE ? 1 : luaL_error(L, "font loading failed");
}

static void push_packet(lua_State *L, const quoin_virtual_character *packet)
{
    static const char *const words[] = {"font", "char", "rule", "right", "down", "push", "pop", "special"};
    bool has_font = false;
    lua_createtable(L, (int)packet->command_count, 0);
    const int list = lua_gettop(L);
    for (size_t i = 0; i < packet->command_count; i++) {
        const quoin_virtual_command *step = &packet->commands[i];
        if (step->kind == QUOIN_VIRTUAL_CHARACTER && !has_font) {
            lua_pushinteger(L, 1);
            append_command(L, "font", 1);
        }
        has_font |= step->kind == QUOIN_VIRTUAL_FONT || step->kind == QUOIN_VIRTUAL_CHARACTER;
        if (step->kind == QUOIN_VIRTUAL_SPECIAL)
            lua_pushlstring(L, step->text, (size_t)step->first);
        else if (step->kind != QUOIN_VIRTUAL_PUSH && step->kind != QUOIN_VIRTUAL_POP)
            lua_pushinteger(L, (lua_Integer)step->first + (step->kind == QUOIN_VIRTUAL_FONT));
        if (step->kind == QUOIN_VIRTUAL_RULE)
            lua_pushinteger(L, step->second);
        append_command(L, (size_t)step->kind < COUNT_OF(words) ? words[step->kind] : "nop",
                       lua_gettop(L) - list);
    }
}

static void set_virtual_contents(lua_State *L, const quoin_virtual_font *read)
{
    script_set_string(L, "header", read->comment);
    script_set_integer(L, "checksum", read->checksum);
    script_set_integer(L, "designsize", read->design_size);
    lua_createtable(L, (int)read->font_count, 0);
    for (size_t i = 0; i < read->font_count; i++) {
        lua_createtable(L, 0, 2);
        script_set_string(L, "name", read->fonts[i].name);
        script_set_integer(L, "size", read->fonts[i].at_size);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_setfield(L, -2, "fonts");
    lua_createtable(L, 0, (int)read->character_count);
    for (size_t i = 0; i < read->character_count; i++) {
        lua_createtable(L, 0, 2);
        script_set_integer(L, "width", read->characters[i].width);
        push_packet(L, &read->characters[i]);
        lua_setfield(L, -2, "commands");
        lua_rawseti(L, -2, read->characters[i].character);
    }
    lua_setfield(L, -2, "characters");
}

static int read_vf(lua_State *L)
{
    const char *name = check_file_arguments(L, "vf");
    const int32_t size = script_to_rounded(L, 2);
    virtual_file opened;
    quoin_message message;
    const quoin_status status = open_virtual_file(name, size, &opened, &message);
    if (status == QUOIN_FAILED)
        return luaL_error(L, "virtual font loading failed: %s", message.text);
    if (status == QUOIN_NOT_MINE) {
        lua_pushnil(L);
        return 1;
    }
    lua_newtable(L);
    script_set_string(L, "name", name);
    script_set_integer(L, "size", size);
    set_virtual_contents(L, opened.font);
    close_virtual_file(&opened);
    return 1;
}

int open_font_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"addcharacters", add_characters},
        {"current", current},
        {"define", define},
        {"each", each},
        {"frozen", frozen},
        {"getcopy", get_copy},
        {"getfont", get_font},
        {"getparameters", get_parameters},
        {"id", id_of_name},
        {"max", highest_id},
        {"nextid", next_id},
        {"read_tfm", read_tfm},
        {"read_vf", read_vf},
        {"setexpansion", set_expansion},
        {"setfont", set_font},
        {NULL, NULL},
    };
    static const luaL_Reg array_methods[] = {{"__index", get_font}, {"__newindex", set_font}, {NULL, NULL}};
    font_hooks.forget_font = forget_font;
    luaL_newlib(L, functions);
    lua_newtable(L);
    luaL_newlib(L, array_methods);
    lua_setmetatable(L, -2);
    lua_setfield(L, -2, "fonts");
    return 1;
}
