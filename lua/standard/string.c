/* LuaTeX's additions to `string`. */
#include "lua/libraries.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"
#include "lua/unicode/text.h"

#include <string.h>

enum {
    REPLACEMENT_CHARACTER = 0xfffd
};

static void append_piece(lua_State *L, const char *start, const char *end)
{
    lua_pushlstring(L, start, (size_t)(end - start));
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

static int string_explode(lua_State *L)
{
    size_t length = 0, separator_length = 0;
    const char *text = luaL_checklstring(L, 1, &length), *end = text + length;
    const char *separator = luaL_optlstring(L, 2, " +", &separator_length);
    bool skip_empty = separator_length > 1 && separator[1] == '+' && length > 0;
    lua_newtable(L);
    if (separator_length == 0 && length > 0) {
        for (; text < end; text++)
            append_piece(L, text, text + 1);
        return 1;
    }
    for (;;) {
        const char *found = memchr(text, *separator, (size_t)(end - text)), *stop = found ? found : end;
        if (stop > text || !skip_empty)
            append_piece(L, text, stop);
        if (!found)
            return 1;
        text = found + 1;
    }
}

/* An iterator's upvalues are its string and the offset that it has reached. */
typedef struct {
    const char *start, *at, *end;
} cursor;

static cursor get_cursor(lua_State *L)
{
    size_t length = 0;
    const char *text = lua_tolstring(L, lua_upvalueindex(1), &length);
    size_t offset = (size_t)lua_tointeger(L, lua_upvalueindex(2));
    return (cursor){text, text + (offset < length ? offset : length), text + length};
}

static void move_cursor(lua_State *L, cursor place, const char *to)
{
    lua_pushinteger(L, to - place.start);
    lua_replace(L, lua_upvalueindex(2));
}

static int next_byte(lua_State *L)
{
    cursor place = get_cursor(L);
    if (place.at == place.end)
        return 0;
    move_cursor(L, place, place.at + 1);
    lua_pushinteger(L, (unsigned char)*place.at);
    return 1;
}

static int next_byte_pair(lua_State *L)
{
    return next_byte(L) ? 1 + next_byte(L) : 0;
}

static int next_byte_string(lua_State *L)
{
    cursor place = get_cursor(L);
    if (place.at == place.end)
        return 0;
    move_cursor(L, place, place.at + 1);
    lua_pushlstring(L, place.at, 1);
    return 1;
}

static int next_byte_string_pair(lua_State *L)
{
    if (!next_byte_string(L))
        return 0;
    if (!next_byte_string(L))
        lua_pushliteral(L, "");
    return 2;
}

static bool is_stray_byte(const char *text, text_character read)
{
    return read.code >= 0x80 && read.next == text + 1;
}

/* Reads on, giving U+FFFD for a byte that starts no character. Returns false at the end. */
static bool advance_one_code(lua_State *L, uint32_t *code)
{
    cursor place = get_cursor(L);
    if (place.at == place.end)
        return false;
    text_character read = decode_character(TEXT_UTF8, place.at, place.end);
    move_cursor(L, place, read.next);
    *code = is_stray_byte(place.at, read) ? REPLACEMENT_CHARACTER : read.code;
    return true;
}

static int next_code(lua_State *L)
{
    uint32_t code = 0;
    if (!advance_one_code(L, &code))
        return 0;
    lua_pushinteger(L, code);
    return 1;
}

static int next_code_string(lua_State *L)
{
    uint32_t code = 0;
    char bytes[LONGEST_UTF8];
    if (!advance_one_code(L, &code))
        return 0;
    lua_pushlstring(L, bytes, encode_utf8_sequence(code, bytes));
    return 1;
}

/* The upvalue is the iterator's step. */
static int make_iterator(lua_State *L)
{
    luaL_checkstring(L, 1);
    lua_settop(L, 1);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, lua_tocfunction(L, lua_upvalueindex(1)), 2);
    return 1;
}

static int string_bytetable(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length);
    lua_createtable(L, length < INT_MAX ? (int)length : 0, 0);
    for (size_t i = 0; i < length; i++) {
        lua_pushinteger(L, (unsigned char)text[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int string_utfvalue(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length), *end = text + length;
    int count = 0;
    for (; text < end; count++) {
        text_character read = decode_character(TEXT_UTF8, text, end);
        if (is_stray_byte(text, read))
            break;
        luaL_checkstack(L, 1, "string too long");
        lua_pushinteger(L, read.code);
        text = read.next;
    }
    return count;
}

static int string_utfcharacter(lua_State *L)
{
    int count = lua_gettop(L);
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    for (int i = 1; i <= count; i++) {
        lua_Integer code = lua_tointeger(L, i);
        char bytes[LONGEST_UTF8];
        if (code >= 0 && code <= 0x10ffff)
            luaL_addlstring(&result, bytes, encode_utf8_sequence((uint32_t)code, bytes));
    }
    luaL_pushresult(&result);
    return 1;
}

/* Counts by first bytes alone, without checking what follows them. */
static int string_utflength(lua_State *L)
{
    size_t length = 0;
    const unsigned char *text = (const unsigned char *)luaL_checklstring(L, 1, &length);
    lua_Integer count = 0;
    for (size_t i = 0; i < length; count++)
        i += text[i] >= 0xf0 ? 4 : text[i] >= 0xe0 ? 3 : text[i] >= 0xc0 ? 2 : 1;
    lua_pushinteger(L, count);
    return 1;
}

void extend_string_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"bytetable", string_bytetable}, {"explode", string_explode},   {"utfcharacter", string_utfcharacter},
        {"utflength", string_utflength}, {"utfvalue", string_utfvalue}, {NULL, NULL},
    };
    static const luaL_Reg iterators[] = {
        {"bytepairs", next_byte_pair},
        {"bytes", next_byte},
        {"characterpairs", next_byte_string_pair},
        {"characters", next_byte_string},
        {"utfcharacters", next_code_string},
        {"utfvalues", next_code},
        {NULL, NULL},
    };
    lua_getglobal(L, "string");
    luaL_setfuncs(L, functions, 0);
    for (const luaL_Reg *iterator = iterators; iterator->name; iterator++) {
        lua_pushcfunction(L, iterator->func);
        lua_pushcclosure(L, make_iterator, 1);
        lua_setfield(L, -2, iterator->name);
    }
    lua_pop(L, 1);
    restore_string_behaviour(L);
}
