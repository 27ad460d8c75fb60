/* The `unicode` library: four variants of `string`, one for each text_encoding. Every function has its
 * encoding as its first upvalue. */
#include "lua/libraries.h"
#include "lua/state.h"
#include "lua/unicode/search.h"

#include <string.h>

typedef struct {
    const char *start, *end;
} span;

static span check_span(lua_State *L, int index)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, index, &length);
    return (span){text, text + length};
}

static lua_Integer count_characters(text_encoding encoding, span text)
{
    lua_Integer count = 0;
    for (; text.start < text.end; count++)
        text.start = next_character(encoding, text.start, text.end);
    return count;
}

static const char *skip_characters(text_encoding encoding, span text, lua_Integer count)
{
    for (; count > 0 && text.start < text.end; count--)
        text.start = next_character(encoding, text.start, text.end);
    return text.start;
}

/* Characters `first` to `last`, which count from the end when negative. */
static span select_characters(text_encoding encoding, span text, lua_Integer first, lua_Integer last)
{
    if (first < 0 || last < 0) {
        lua_Integer beyond = count_characters(encoding, text) + 1;
        first += first < 0 ? beyond : 0;
        last += last < 0 ? beyond : 0;
    }
    if (first < 1)
        first = 1;
    text.start = skip_characters(encoding, text, first - 1);
    text.end = skip_characters(encoding, text, last < first ? 0 : last - first + 1);
    return text;
}

static int text_length(lua_State *L)
{
    lua_pushinteger(L, count_characters(bound_encoding(L), check_span(L, 1)));
    return 1;
}

static int text_sub(lua_State *L)
{
    span text = check_span(L, 1);
    lua_Integer first = luaL_checkinteger(L, 2);
    text = select_characters(bound_encoding(L), text, first, luaL_optinteger(L, 3, LUA_MAXINTEGER));
    lua_pushlstring(L, text.start, (size_t)(text.end - text.start));
    return 1;
}

static int text_byte(lua_State *L)
{
    text_encoding encoding = bound_encoding(L);
    span text = check_span(L, 1);
    lua_Integer first = luaL_optinteger(L, 2, 1);
    text = select_characters(encoding, text, first, luaL_optinteger(L, 3, first));
    int count = 0;
    for (; text.start < text.end; count++) {
        text_character read = decode_character(encoding, text.start, text.end);
        luaL_checkstack(L, 1, "string slice too long");
        lua_pushinteger(L, read.code);
        text.start = read.next;
    }
    return count;
}

static void add_code(luaL_Buffer *result, text_encoding encoding, uint32_t code)
{
    char bytes[LONGEST_UTF8] = {(char)code};
    luaL_addlstring(result, bytes, encoding >= TEXT_UTF8 ? encode_utf8_sequence(code, bytes) : 1);
}

static int text_char(lua_State *L)
{
    text_encoding encoding = bound_encoding(L);
    int count = lua_gettop(L);
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    for (int i = 1; i <= count; i++) {
        lua_Integer code = luaL_checkinteger(L, i);
        luaL_argcheck(L, encoding >= TEXT_UTF8 || (code >= 0 && code <= 0xff), i, "invalid value");
        add_code(&result, encoding, (uint32_t)code);
    }
    luaL_pushresult(&result);
    return 1;
}

static int push_in_case(lua_State *L, bool upper)
{
    text_encoding encoding = bound_encoding(L);
    span text = check_span(L, 1);
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    while (text.start < text.end) {
        text_character read = decode_character(encoding, text.start, text.end);
        add_code(&result, encoding, change_case(encoding, read.code, upper));
        text.start = read.next;
    }
    luaL_pushresult(&result);
    return 1;
}

static int text_lower(lua_State *L)
{
    return push_in_case(L, false);
}

static int text_upper(lua_State *L)
{
    return push_in_case(L, true);
}

static int text_reverse(lua_State *L)
{
    span text = check_span(L, 1);
    size_t length = (size_t)(text.end - text.start);
    luaL_Buffer result;
    char *bytes = luaL_buffinitsize(L, &result, length);
    while (text.start < text.end) {
        const char *next = next_character(bound_encoding(L), text.start, text.end);
        memcpy(bytes + (text.end - next), text.start, (size_t)(next - text.start));
        text.start = next;
    }
    luaL_pushresultsize(&result, length);
    return 1;
}

static int text_gfind(lua_State *L)
{
    return luaL_error(L, "'string.gfind' was renamed to 'string.gmatch'");
}

/* string.format, the second upvalue, does the work, but here integer conversions truncate fractions and
 * %s wants a string. */
static int text_format(lua_State *L)
{
    span format = check_span(L, 1);
    int argument = 1;
    for (const char *at = format.start; at < format.end; at++) {
        if (*at != '%' || *++at == '%')
            continue;
        at += strspn(at, "-+ #0123456789.");
        argument++;
        if (*at == 's') {
            luaL_checkstring(L, argument);
        } else if (*at && strchr("cdiouxX", *at) && !lua_isinteger(L, argument)) {
            lua_pushnumber(L, trunc(luaL_checknumber(L, argument)));
            lua_replace(L, argument);
        }
    }
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, 1);
    return 1;
}

static void push_variant(lua_State *L, text_encoding encoding, int strings)
{
    static const luaL_Reg functions[] = {
        {"byte", text_byte},       {"char", text_char},
        {"find", text_find},       {"format", text_format},
        {"gfind", text_gfind},     {"gmatch", text_gmatch},
        {"gsub", text_gsub},       {"len", text_length},
        {"lower", text_lower},     {"match", text_match},
        {"reverse", text_reverse}, {"sub", text_sub},
        {"upper", text_upper},     {NULL, NULL},
    };
    luaL_newlibtable(L, functions);
    lua_pushinteger(L, encoding);
    lua_getfield(L, strings, "format");
    luaL_setfuncs(L, functions, 2);
    lua_getfield(L, strings, "dump");
    lua_setfield(L, -2, "dump");
    lua_getfield(L, strings, "rep");
    lua_setfield(L, -2, "rep");
}

int open_unicode_library(lua_State *L)
{
    static const char *const names[] = {"ascii", "latin1", "utf8", "grapheme"};
    lua_getglobal(L, "string");
    int strings = lua_gettop(L);
    lua_newtable(L);
    for (text_encoding encoding = TEXT_ASCII; encoding <= TEXT_GRAPHEME; encoding++) {
        push_variant(L, encoding, strings);
        lua_setfield(L, -2, names[encoding]);
    }
    return 1;
}
