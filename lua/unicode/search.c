#include "lua/unicode/search.h"

#include "lua/unicode/pattern.h"

#include <lauxlib.h>
#include <string.h>

typedef struct {
    const char *start, *end; /* NULL when nothing matched */
} match_range;

/* The subject is the value at `index`, and the pattern the one at `pattern_index`. */
static void prepare(pattern_matcher *matcher, lua_State *L, int index, int pattern_index)
{
    size_t length = 0;
    matcher->L = L;
    matcher->encoding = bound_encoding(L);
    matcher->capture_count = 0;
    matcher->subject = luaL_checklstring(L, index, &length);
    matcher->subject_end = matcher->subject + length;
    matcher->pattern = luaL_checklstring(L, pattern_index, &length);
    matcher->pattern_end = matcher->pattern + length;
}

static bool take_anchor(pattern_matcher *matcher)
{
    bool anchored = *matcher->pattern == '^';
    matcher->pattern += anchored;
    return anchored;
}

static match_range search(pattern_matcher *matcher, const char *from, bool anchored)
{
    for (;; from = decode_character(matcher->encoding, from, matcher->subject_end).next) {
        const char *end = match_pattern(matcher, from);
        if (end)
            return (match_range){from, end};
        if (anchored || from == matcher->subject_end)
            return (match_range){0};
    }
}

/* Where a repeated search goes on, or NULL after an empty match at the end. */
static const char *resume_point(const pattern_matcher *matcher, match_range found)
{
    if (found.end > found.start)
        return found.end;
    if (found.end == matcher->subject_end)
        return NULL;
    return decode_character(matcher->encoding, found.end, matcher->subject_end).next;
}

static const char *check_start(lua_State *L, const pattern_matcher *matcher)
{
    lua_Integer length = matcher->subject_end - matcher->subject, position = luaL_optinteger(L, 3, 1);
    if (position < 0)
        position += length + 1;
    return matcher->subject + (position < 1 ? 0 : position > length ? length : position - 1);
}

static match_range search_plainly(const pattern_matcher *matcher, const char *from)
{
    size_t length = (size_t)(matcher->pattern_end - matcher->pattern);
    const char *start = memmem(from, (size_t)(matcher->subject_end - from), matcher->pattern, length);
    return (match_range){start, start ? start + length : NULL};
}

int text_find(lua_State *L)
{
    pattern_matcher matcher;
    prepare(&matcher, L, 1, 2);
    const char *from = check_start(L, &matcher);
    bool plain = lua_toboolean(L, 4) || !strpbrk(matcher.pattern, "^$*+?.([%-");
    match_range found =
        plain ? search_plainly(&matcher, from) : search(&matcher, from, take_anchor(&matcher));
    if (!found.start) {
        lua_pushnil(L);
        return 1;
    }
    lua_pushinteger(L, found.start - matcher.subject + 1);
    lua_pushinteger(L, found.end - matcher.subject);
    return 2 + push_pattern_captures(&matcher, NULL, NULL);
}

int text_match(lua_State *L)
{
    pattern_matcher matcher;
    prepare(&matcher, L, 1, 2);
    match_range found = search(&matcher, check_start(L, &matcher), take_anchor(&matcher));
    if (found.start)
        return push_pattern_captures(&matcher, found.start, found.end);
    lua_pushnil(L);
    return 1;
}

/* Upvalues: the encoding, the subject, the pattern, and the offset to go on from, or -1. */
static int next_match(lua_State *L)
{
    pattern_matcher matcher;
    prepare(&matcher, L, lua_upvalueindex(2), lua_upvalueindex(3));
    lua_Integer offset = lua_tointeger(L, lua_upvalueindex(4));
    if (offset < 0 || offset > matcher.subject_end - matcher.subject)
        return 0;
    match_range found = search(&matcher, matcher.subject + offset, false);
    if (!found.start)
        return 0;
    const char *next = resume_point(&matcher, found);
    lua_pushinteger(L, next ? next - matcher.subject : -1);
    lua_replace(L, lua_upvalueindex(4));
    return push_pattern_captures(&matcher, found.start, found.end);
}

int text_gmatch(lua_State *L)
{
    luaL_checkstring(L, 1);
    luaL_checkstring(L, 2);
    lua_settop(L, 2);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, next_match, 4);
    return 1;
}

static void add_range(luaL_Buffer *result, const char *start, const char *end)
{
    luaL_addlstring(result, start, (size_t)(end - start));
}

static void add_template(luaL_Buffer *result, const pattern_matcher *matcher, match_range found)
{
    size_t length = 0;
    const char *template = lua_tolstring(matcher->L, 3, &length);
    for (size_t i = 0; i < length; i++) {
        bool escaped = template[i] == '%';
        i += escaped;
        if (!escaped || template[i] < '0' || template[i] > '9') {
            luaL_addchar(result, template[i]);
        } else if (template[i] == '0') {
            add_range(result, found.start, found.end);
        } else {
            push_pattern_capture(matcher, template[i] - '1', found.start, found.end);
            luaL_addvalue(result);
        }
    }
}

static void add_replacement(luaL_Buffer *result, const pattern_matcher *matcher, match_range found)
{
    lua_State *L = matcher->L;
    if (lua_isstring(L, 3)) {
        add_template(result, matcher, found);
        return;
    }
    if (lua_istable(L, 3)) {
        push_pattern_capture(matcher, 0, found.start, found.end);
        lua_gettable(L, 3);
    } else {
        lua_pushvalue(L, 3);
        lua_call(L, push_pattern_captures(matcher, found.start, found.end), 1);
    }
    if (lua_isstring(L, -1)) {
        luaL_addvalue(result);
    } else if (lua_toboolean(L, -1)) {
        luaL_error(L, "invalid replacement value (a %s)", luaL_typename(L, -1));
    } else {
        lua_pop(L, 1);
        add_range(result, found.start, found.end);
    }
}

int text_gsub(lua_State *L)
{
    pattern_matcher matcher;
    prepare(&matcher, L, 1, 2);
    luaL_argcheck(L, lua_isstring(L, 3) || lua_istable(L, 3) || lua_isfunction(L, 3), 3,
                  "string/function/table expected");
    bool anchored = take_anchor(&matcher);
    lua_Integer count = 0, most = luaL_optinteger(L, 4, LUA_MAXINTEGER);
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    const char *copied = matcher.subject;
    for (const char *from = copied; from && count < most; count++) {
        match_range found = search(&matcher, from, anchored);
        if (!found.start)
            break;
        add_range(&result, copied, found.start);
        add_replacement(&result, &matcher, found);
        copied = found.end;
        from = anchored ? NULL : resume_point(&matcher, found);
    }
    add_range(&result, copied, matcher.subject_end);
    luaL_pushresult(&result);
    lua_pushinteger(L, count);
    return 2;
}
