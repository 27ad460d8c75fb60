/* Opening the Lua library `metatex`, which switches everything on, and the helpers of its Lua files. */
#include <lauxlib.h>
#include <quoin/files.h>
#include <stdlib.h>
#include <string.h>

#include "metatex.h"

static bool is_one_of(quoin_meaning read, const char *characters)
{
    return (read.command == QUOIN_COMMAND_LETTER || read.command == QUOIN_COMMAND_OTHER) &&
           read.modifier > 0 && read.modifier < 0x80 && strchr(characters, read.modifier);
}

static quoin_meaning next_non_blank(void)
{
    quoin_meaning read;
    while ((read = host->tokens->next_expanded()).command == QUOIN_COMMAND_SPACE)
        continue;
    return read;
}

/* A space that ends a name or a number belongs to it. */
static void end_item(quoin_meaning following)
{
    if (following.command != QUOIN_COMMAND_SPACE)
        put_back(following.token);
}

/* Text in braces, or letters, digits and underscores. */
static int scan_name(lua_State *L)
{
    quoin_meaning read = next_non_blank();
    if (read.command == QUOIN_COMMAND_LEFT_BRACE) {
        put_back(read.token);
        size_t length = 0;
        char *text = host->scanner->text(&length);
        lua_pushlstring(L, text, length);
        free(text);
        return 1;
    }
    luaL_Buffer name;
    luaL_buffinit(L, &name);
    for (;; read = host->tokens->next_expanded()) {
        const bool is_underscore = (read.flags & QUOIN_IS_CHARACTER) && read.modifier == '_';
        if (read.command != QUOIN_COMMAND_LETTER && !is_underscore && !is_one_of(read, "0123456789"))
            break;
        lua_pushfstring(L, "%U", (long)read.modifier);
        luaL_addvalue(&name);
    }
    end_item(read);
    luaL_pushresult(&name);
    return 1;
}

static quoin_meaning collect(luaL_Buffer *text, quoin_meaning read, const char *characters, size_t most)
{
    for (; most > 0 && is_one_of(read, characters); most--, read = host->tokens->next_expanded())
        luaL_addchar(text, (char)read.modifier);
    return read;
}

/* Returns a sign and a numeral in Lua's syntax. The numeral is empty if something else follows the signs. */
static int scan_numeral(lua_State *L)
{
    static const char decimal[] = "0123456789", hexadecimal[] = "0123456789abcdefABCDEF";
    const bool is_float = lua_toboolean(L, 1);
    lua_Integer sign = 1;
    quoin_meaning read = next_non_blank();
    for (; is_one_of(read, "+-"); read = next_non_blank())
        sign = read.modifier == '-' ? -sign : sign;
    lua_pushinteger(L, sign);
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    read = collect(&text, read, "0", 1);
    const bool is_hexadecimal = luaL_bufflen(&text) == 1 && is_one_of(read, "xX");
    const char *digits = is_hexadecimal ? hexadecimal : decimal;
    read = collect(&text, collect(&text, read, "xX", is_hexadecimal), digits, SIZE_MAX);
    if (is_float)
        read = collect(&text, collect(&text, read, ".", 1), digits, SIZE_MAX);
    const char *exponent = is_hexadecimal ? "pP" : "eE";
    if (is_float && luaL_bufflen(&text) > 0 && is_one_of(read, exponent))
        read = collect(&text, collect(&text, collect(&text, read, exponent, 1), "+-", 1), decimal, SIZE_MAX);
    end_item(read);
    luaL_pushresult(&text);
    return 2;
}

static int scan_equals(lua_State *L)
{
    (void)L;
    host->scanner->optional_equals();
    return 0;
}

static int scan_space(lua_State *L)
{
    (void)L;
    host->scanner->optional_space();
    return 0;
}

/* Carries out the assignment that comes next. */
static int assign_next(lua_State *L)
{
    const quoin_token start[] = {host->tokens->primitive("immediateassignment"),
                                 host->tokens->primitive("global")};
    host->tokens->insert(start, lua_toboolean(L, 1) ? 2 : 1);
    host->tokens->expand();
    return 0;
}

static int define_numbered(lua_State *L)
{
    size_t length = 0;
    const char *name = luaL_checklstring(L, 1, &length);
    const lua_Integer number = luaL_checkinteger(L, 3);
    if (number < 1 || number > QUOIN_MAX_PRIMITIVE_NUMBER ||
        !host->language->define_numbered(host->tokens->named(name, length), luaL_checkstring(L, 2),
                                         (int32_t)number, lua_toboolean(L, 4)))
        return luaL_error(L, "a value or a condition needs a function number from 1 to %d",
                          QUOIN_MAX_PRIMITIVE_NUMBER);
    return 0;
}

/* Of the token whose `tok` is given: whether it is frozen, a user's command, and a macro. */
static int describe_token(lua_State *L)
{
    const uint32_t flags = host->tokens->meaning_of((quoin_token)luaL_checkinteger(L, 1)).flags;
    lua_pushboolean(L, (flags & QUOIN_IS_FROZEN) != 0);
    lua_pushboolean(L, is_user_command(flags));
    lua_pushboolean(L, (flags & QUOIN_IS_MACRO) != 0);
    return 3;
}

/* The command and the modifier of a primitive. */
static int describe_primitive(lua_State *L)
{
    const quoin_meaning found = host->tokens->meaning_of(host->tokens->primitive(luaL_checkstring(L, 1)));
    lua_pushinteger(L, found.command);
    lua_pushinteger(L, found.modifier);
    return 2;
}

static int load_part(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    luaL_argcheck(L, !strpbrk(name, "./"), 1, "not a part of the plugin");
    const char *path = lua_pushfstring(L, "%s/plugins/metatex/%s.lua", host->files->data_folder(), name);
    return luaL_loadfilex(L, path, "t") == LUA_OK ? 1 : lua_error(L);
}

static void switch_on(void)
{
    host->language->define_primitives("metatex");
    host->language->extend_macros();
    host->language->mix_font_expansion(host->scanner->find_parameter("adjustspacingstep"),
                                       host->scanner->find_parameter("adjustspacingstretch"),
                                       host->scanner->find_parameter("adjustspacingshrink"));
    host->language->filter_lines("normalize", host->scanner->find_parameter("normalizelinemode"));
}

int open_metatex(lua_State *L)
{
    static const luaL_Reg helpers[] = {
        {"scan_name", scan_name},           {"scan_numeral", scan_numeral},
        {"scan_equals", scan_equals},       {"scan_space", scan_space},
        {"assign_next", assign_next},       {"define_numbered", define_numbered},
        {"describe_token", describe_token}, {"describe_primitive", describe_primitive},
        {"load_part", load_part},           {NULL, NULL},
    };
    if (!host->is_typesetting())
        return luaL_error(L, "metatex works only while a document is being typeset");
    switch_on();
    lua_pushcfunction(L, load_part);
    lua_pushliteral(L, "metatex");
    lua_call(L, 1, 1);
    luaL_newlib(L, helpers);
    lua_call(L, 1, 1);
    return 1;
}
