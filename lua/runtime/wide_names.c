/* The chunk is compiled with a stand-in for each such name, and its bytecode then gets the names back, so
 * that fields, globals and messages have them. */
#include "lua/runtime/wide_names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/report/text_buffer.h"

enum {
    PREFIX_LENGTH = 17,
    NUMBER_DIGITS = 8,
    LEAST_STAND_IN = PREFIX_LENGTH + NUMBER_DIGITS,
    SIZE_BITS = 7, /* bytecode has a string's size in groups of these, and marks the last */
    LAST_GROUP = 1 << SIZE_BITS
};

/* Drawn afresh for each chunk: a string that held it would be taken for a name, and the bytecode misread. */
static char prefix[PREFIX_LENGTH + 1];

static bool draw_prefix(void)
{
    uint64_t drawn = 0;
    if (getentropy(&drawn, sizeof drawn) != 0)
        return false;
    (void)snprintf(prefix, sizeof prefix, "_%016" PRIx64, drawn);
    return true;
}

static bool is_wide(char byte)
{
    return (unsigned char)byte >= 0x80;
}

static bool is_in_name(char byte)
{
    return is_wide(byte) || byte == '_' || (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
           (byte >= 'A' && byte <= 'Z');
}

/* What follows the long bracket that opens at `at`; `at` itself if none does. */
static const char *skip_long_bracket(const char *at, const char *end)
{
    const char *inner = at + 1;
    if (at == end || *at != '[')
        return at;
    while (inner < end && *inner == '=')
        inner++;
    if (inner == end || *inner != '[')
        return at;
    const ptrdiff_t span = inner - at;
    for (const char *close = inner; end - close > span; close++)
        if (*close == ']' && close[span] == ']' && memcmp(close + 1, at + 1, (size_t)span - 1) == 0)
            return close + span + 1;
    return end;
}

/* What follows the comment, string, word or single byte at `at`. */
static const char *skip_piece(const char *at, const char *end)
{
    const char *next = at + 1;
    if (is_in_name(*at)) {
        while (next < end && is_in_name(*next))
            next++;
    } else if (*at == '"' || *at == '\'') {
        while (next < end && *next != *at)
            next += *next == '\\' && next + 1 < end ? 2 : 1;
        next += next < end;
    } else if (*at == '-' && next < end && *next == '-') {
        next = skip_long_bracket(at + 2, end);
        if (next == at + 2)
            while (next < end && *next != '\n' && *next != '\r')
                next++;
    } else if (skip_long_bracket(at, end) != at) {
        next = skip_long_bracket(at, end);
    }
    return next;
}

static bool is_wide_name(const char *at, const char *end)
{
    if (!is_in_name(*at) || (*at >= '0' && *at <= '9'))
        return false;
    while (at < end && !is_wide(*at))
        at++;
    return at < end;
}

/* Never shorter than the name, since Lua compiles short and long names differently. */
static size_t stand_in_length(size_t name_length)
{
    return name_length > LEAST_STAND_IN ? name_length : LEAST_STAND_IN;
}

/* The table on top of the stack leads from names to their numbers and back. */
static void add_stand_in(lua_State *L, text_buffer *out, const char *name, size_t length)
{
    lua_pushlstring(L, name, length);
    const bool is_new = lua_rawget(L, -2) == LUA_TNIL;
    const lua_Integer number = is_new ? (lua_Integer)lua_rawlen(L, -2) + 1 : lua_tointeger(L, -1);
    lua_pop(L, 1);
    lua_pushlstring(L, name, length);
    lua_pushvalue(L, -1);
    lua_rawseti(L, -3, number);
    lua_pushinteger(L, number);
    lua_rawset(L, -3);
    char start[LEAST_STAND_IN + 1];
    (void)snprintf(start, sizeof start, "%s%08x", prefix, (unsigned)number);
    text_buffer_add_string(out, start);
    for (size_t count = LEAST_STAND_IN; count < length; count++)
        text_buffer_add_byte(out, '_');
}

/* A stand-in differs in size from its name only if both sizes fit in one group. */
static void restore_names(lua_State *L, text_buffer *out, const char *code, const char *end)
{
    for (const char *found; (found = memmem(code, (size_t)(end - code), prefix, PREFIX_LENGTH));) {
        size_t length = 0;
        char digits[NUMBER_DIGITS + 1] = {0};
        if (end - found >= LEAST_STAND_IN)
            memcpy(digits, found + PREFIX_LENGTH, NUMBER_DIGITS);
        lua_rawgeti(L, -1, strtol(digits, NULL, 16));
        const char *name = lua_tolstring(L, -1, &length);
        const size_t size = stand_in_length(length);
        const bool is_stand_in = name && (size_t)(end - found) >= size &&
                                 (unsigned char)found[-1] == ((size + 1) % LAST_GROUP | LAST_GROUP);
        text_buffer_add(out, code, (size_t)(found - code) + !is_stand_in);
        if (is_stand_in) {
            out->bytes[out->length - 1] = (char)((length + 1) % LAST_GROUP | LAST_GROUP);
            text_buffer_add(out, name, length);
        }
        code = found + (is_stand_in ? size : 1);
        lua_pop(L, 1);
    }
    text_buffer_add(out, code, (size_t)(end - code));
}

int load_with_wide_names(lua_State *L, const char *text, size_t length, const char *chunk_name)
{
    int status = luaL_loadbufferx(L, text, length, chunk_name, "t");
    if (status != LUA_ERRSYNTAX || !strstr(lua_tostring(L, -1), "'<\\") || !draw_prefix())
        return status;
    lua_pop(L, 1);
    lua_newtable(L);
    text_buffer changed = {0};
    for (const char *at = text, *end = text + length, *next; at < end; at = next) {
        next = skip_piece(at, end);
        if (is_wide_name(at, next))
            add_stand_in(L, &changed, at, (size_t)(next - at));
        else
            text_buffer_add(&changed, at, (size_t)(next - at));
    }
    status = luaL_loadbufferx(L, changed.bytes, changed.length, chunk_name, "t");
    if (status == LUA_OK) {
        script_dump(L, -1, false);
        lua_remove(L, -2);
        const char *code = lua_tolstring(L, -1, &length);
        lua_insert(L, -2);
        changed.length = 0;
        restore_names(L, &changed, code, code + length);
        lua_remove(L, -2);
        status = luaL_loadbufferx(L, changed.bytes, changed.length, chunk_name, "b");
    }
    lua_remove(L, -2);
    text_buffer_free(&changed);
    return status;
}
