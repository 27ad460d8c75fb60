/* The `lang` library: languages as Lua objects, their patterns and exceptions, and hyphenation. */
#include "core/paragraph/language.h"
#include "core/paragraph/text_passes.h"
#include "core/state/parameters.h"
#include "lua/libraries.h"
#include "lua/node/handles.h"

#define LANGUAGE_TYPE "luatex.lang"

static int32_t check_language(lua_State *L)
{
    return *(const int32_t *)luaL_checkudata(L, 1, LANGUAGE_TYPE);
}

static int32_t check_number(lua_State *L, int index, const char *function)
{
    if (lua_type(L, index) != LUA_TNUMBER)
        luaL_error(L, "lang.%s(): argument should be a character number", function);
    return (int32_t)lua_tointeger(L, index);
}

static const char *check_text(lua_State *L, int index, const char *function, size_t *length)
{
    if (lua_type(L, index) != LUA_TSTRING)
        luaL_error(L, "lang.%s(): argument should be a string", function);
    return lua_tolstring(L, index, length);
}

/* Pushes the text, or nil if it is not `valid`, and frees it. */
static int return_text(lua_State *L, text_buffer *text, bool valid)
{
    if (valid)
        lua_pushlstring(L, text_buffer_string(text), text->length);
    else
        lua_pushnil(L);
    text_buffer_free(text);
    return 1;
}

static int lang_new(lua_State *L)
{
    const lua_Integer wanted = luaL_optinteger(L, 1, -1);
    const int32_t language = wanted > MAX_LANGUAGE ? -1 : create_language(wanted < 0 ? -1 : (int32_t)wanted);
    if (language < 0 && wanted < 0)
        return luaL_error(L, "lang.new(): no room for a new language");
    if (language < 0)
        return luaL_error(L, "lang.new(%I): undefined language", wanted);
    *(int32_t *)lua_newuserdatauv(L, sizeof language, 0) = language;
    luaL_setmetatable(L, LANGUAGE_TYPE);
    return 1;
}

static int lang_id(lua_State *L)
{
    lua_pushinteger(L, check_language(L));
    return 1;
}

static int add_or_list(lua_State *L, const char *function, void (*add)(int32_t, const char *, size_t),
                       bool (*list)(int32_t, text_buffer *))
{
    const int32_t language = check_language(L);
    if (lua_gettop(L) == 1) {
        text_buffer text = {0};
        return return_text(L, &text, list(language, &text));
    }
    size_t length = 0;
    const char *added = check_text(L, 2, function, &length);
    add(language, added, length);
    return 0;
}

static int lang_patterns(lua_State *L)
{
    return add_or_list(L, "patterns", add_patterns, list_patterns);
}

static int lang_hyphenation(lua_State *L)
{
    return add_or_list(L, "hyphenation", add_exceptions, list_exceptions);
}

static int lang_clear_patterns(lua_State *L)
{
    clear_patterns(check_language(L));
    return 0;
}

static int lang_clear_hyphenation(lua_State *L)
{
    clear_exceptions(check_language(L));
    return 0;
}

static int lang_clean(lua_State *L)
{
    const bool has_language = lua_type(L, 1) != LUA_TSTRING;
    const int32_t language = has_language ? check_language(L) : integer_parameter(INT_SET_LANGUAGE);
    size_t length = 0;
    const char *exception = check_text(L, has_language ? 2 : 1, "clean", &length);
    text_buffer word = {0};
    return return_text(L, &word, exception_word(language, exception, length, &word));
}

static const char *const value_names[LANGUAGE_VALUE_COUNT] = {
    "prehyphenchar", "posthyphenchar", "preexhyphenchar", "postexhyphenchar", "hyphenationmin"};

/* The upvalue says which value. */
static int get_or_set_value(lua_State *L)
{
    const language_value which = (language_value)lua_tointeger(L, lua_upvalueindex(1));
    const int32_t language = check_language(L);
    if (lua_gettop(L) == 1) {
        lua_pushinteger(L, get_language_value(language, which));
        return 1;
    }
    set_language_value(language, which, check_number(L, 2, value_names[which]));
    return 0;
}

static int lang_sethjcode(lua_State *L)
{
    const int32_t language = check_language(L), character = check_number(L, 2, "sethjcode");
    set_hyphenation_code(language, character,
                         lua_isnoneornil(L, 3) ? character : check_number(L, 3, "sethjcode"));
    return 0;
}

static int lang_gethjcode(lua_State *L)
{
    const int32_t language = check_language(L);
    lua_pushinteger(L, hyphenation_code(language, check_number(L, 2, "gethjcode")));
    return 1;
}

static int lang_hyphenate(lua_State *L)
{
    const node_ref head = check_node(L, 1), tail = optional_node(L, 2);
    repair_list(head);
    hyphenate_list(head, tail);
    lua_pushboolean(L, true);
    return 1;
}

static const luaL_Reg methods[] = {
    {"id", lang_id},
    {"patterns", lang_patterns},
    {"hyphenation", lang_hyphenation},
    {"clear_patterns", lang_clear_patterns},
    {"clear_hyphenation", lang_clear_hyphenation},
    {"sethjcode", lang_sethjcode},
    {"gethjcode", lang_gethjcode},
    {NULL, NULL},
};

static const luaL_Reg functions[] = {
    {"new", lang_new},
    {"clean", lang_clean},
    {"hyphenate", lang_hyphenate},
    {NULL, NULL},
};

static void add_methods(lua_State *L)
{
    luaL_setfuncs(L, methods, 0);
    for (int which = 0; which < LANGUAGE_VALUE_COUNT; which++) {
        lua_pushinteger(L, which);
        lua_pushcclosure(L, get_or_set_value, 1);
        lua_setfield(L, -2, value_names[which]);
    }
}

int open_lang_library(lua_State *L)
{
    luaL_newmetatable(L, LANGUAGE_TYPE);
    add_methods(L);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
    luaL_newlib(L, functions);
    add_methods(L);
    return 1;
}
