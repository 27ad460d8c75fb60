#include "lua/unicode/pattern.h"

#include <lauxlib.h>
#include <string.h>

enum {
    DEEPEST_MATCH = 200
};

/* The part of a pattern that matches one character: a literal, `.`, a class or a set. */
typedef struct {
    const char *start, *end;
} pattern_item;

static const char *match_rest(pattern_matcher *matcher, const char *text, const char *pattern);

static text_character read_pattern(const pattern_matcher *matcher, const char *pattern)
{
    return decode_character(matcher->encoding, pattern, matcher->pattern_end);
}

static const char *find_set_end(const pattern_matcher *matcher, const char *pattern)
{
    const char *end = matcher->pattern_end;
    const char *first = pattern + 1 < end && pattern[1] == '^' ? pattern + 2 : pattern + 1;
    for (const char *at = first; at < end; at++) {
        if (*at == ']' && at > first)
            return at + 1;
        if (*at == '%' && at + 1 < end)
            at++;
    }
    luaL_error(matcher->L, "malformed pattern (missing ']')");
    return end;
}

static pattern_item read_item(const pattern_matcher *matcher, const char *pattern)
{
    if (*pattern == '[')
        return (pattern_item){pattern, find_set_end(matcher, pattern)};
    if (*pattern == '%' && pattern + 1 == matcher->pattern_end)
        luaL_error(matcher->L, "malformed pattern (ends with '%%')");
    return (pattern_item){pattern, read_pattern(matcher, pattern + (*pattern == '%')).next};
}

/* `escaped` followed a percent sign: a class, its complement, or a literal. */
static bool escape_accepts(const pattern_matcher *matcher, uint32_t escaped, uint32_t code)
{
    bool complement = escaped >= 'A' && escaped <= 'Z';
    uint32_t name = complement ? escaped | 0x20 : escaped;
    return is_class_name(name) ? is_in_class(matcher->encoding, code, name) != complement : escaped == code;
}

typedef enum {
    REJECTED,
    ACCEPTED_AS_CODE,
    ACCEPTED_AS_CLASS
} acceptance;

static acceptance set_accepts(const pattern_matcher *matcher, pattern_item set, uint32_t code)
{
    bool complement = set.start[1] == '^';
    const char *last = set.end - 1;
    for (const char *at = set.start + 1 + complement; at < last;) {
        bool escaped = *at == '%';
        text_character low = read_pattern(matcher, at + escaped), high = low;
        if (!escaped && *low.next == '-' && low.next + 1 < last)
            high = read_pattern(matcher, low.next + 1);
        if (escaped ? escape_accepts(matcher, low.code, code) : code >= low.code && code <= high.code)
            return complement ? REJECTED : escaped ? ACCEPTED_AS_CLASS : ACCEPTED_AS_CODE;
        at = high.next;
    }
    return complement ? ACCEPTED_AS_CLASS : REJECTED;
}

static acceptance item_accepts(const pattern_matcher *matcher, pattern_item item, uint32_t code)
{
    switch (*item.start) {
    case '.':
        return ACCEPTED_AS_CLASS;
    case '%':
        return escape_accepts(matcher, read_pattern(matcher, item.start + 1).code, code) ? ACCEPTED_AS_CLASS
                                                                                         : REJECTED;
    case '[':
        return set_accepts(matcher, item, code);
    default:
        return read_pattern(matcher, item.start).code == code ? ACCEPTED_AS_CODE : REJECTED;
    }
}

/* Among graphemes, a class takes a character's marks too, and a set's literal refuses one that has marks. */
static const char *match_item(const pattern_matcher *matcher, const char *text, pattern_item item)
{
    if (text == matcher->subject_end)
        return NULL;
    text_character read = decode_character(matcher->encoding, text, matcher->subject_end);
    acceptance verdict = item_accepts(matcher, item, read.code);
    if (verdict == REJECTED)
        return NULL;
    if (matcher->encoding != TEXT_GRAPHEME)
        return read.next;
    const char *after_marks = skip_marks(read.next, matcher->subject_end);
    if (verdict == ACCEPTED_AS_CLASS)
        return after_marks;
    return *item.start == '[' && after_marks != read.next ? NULL : read.next;
}

static const char *match_most(pattern_matcher *matcher, const char *text, pattern_item item)
{
    const char *reach = text;
    for (const char *next; (next = match_item(matcher, reach, item)) != NULL;)
        reach = next;
    for (;; reach = previous_character(matcher->encoding, text, reach)) {
        const char *end = match_rest(matcher, reach, item.end + 1);
        if (end || reach == text)
            return end;
    }
}

static const char *match_fewest(pattern_matcher *matcher, const char *text, pattern_item item)
{
    for (; text; text = match_item(matcher, text, item)) {
        const char *end = match_rest(matcher, text, item.end + 1);
        if (end)
            return end;
    }
    return NULL;
}

static const char *open_capture(pattern_matcher *matcher, const char *text, const char *pattern)
{
    if (matcher->capture_count == MOST_CAPTURES)
        luaL_error(matcher->L, "too many captures");
    bool position = pattern < matcher->pattern_end && *pattern == ')';
    matcher->captures[matcher->capture_count++] =
        (pattern_capture){position ? CAPTURE_POSITION : CAPTURE_OPEN, text, text};
    const char *end = match_rest(matcher, text, pattern + position);
    if (!end)
        matcher->capture_count--;
    return end;
}

static const char *close_capture(pattern_matcher *matcher, const char *text, const char *pattern)
{
    for (int i = matcher->capture_count - 1; i >= 0; i--) {
        pattern_capture *capture = &matcher->captures[i];
        if (capture->kind != CAPTURE_OPEN)
            continue;
        *capture = (pattern_capture){CAPTURE_TEXT, capture->start, text};
        const char *end = match_rest(matcher, text, pattern);
        if (!end)
            capture->kind = CAPTURE_OPEN;
        return end;
    }
    luaL_error(matcher->L, "invalid pattern capture");
    return NULL;
}

/* How far the subject and the pattern have been read. A step that fails sets `text` to NULL. */
typedef struct {
    const char *text, *pattern;
} progress;

/* The delimiters of %b are bytes, as in LuaTeX. */
static progress step_balanced(const pattern_matcher *matcher, progress at)
{
    if (matcher->pattern_end - at.pattern < 4)
        luaL_error(matcher->L, "unbalanced pattern");
    char open = at.pattern[2], close = at.pattern[3];
    if (at.text == matcher->subject_end || *at.text != open)
        return (progress){0};
    size_t depth = 1;
    for (const char *text = at.text + 1; text < matcher->subject_end; text++) {
        if (*text != close)
            depth += *text == open;
        else if (--depth == 0)
            return (progress){text + 1, at.pattern + 4};
    }
    return (progress){0};
}

static progress step_frontier(const pattern_matcher *matcher, progress at)
{
    if (at.pattern + 2 == matcher->pattern_end || at.pattern[2] != '[')
        luaL_error(matcher->L, "missing '[' after '%%f' in pattern");
    pattern_item set = read_item(matcher, at.pattern + 2);
    text_encoding encoding = matcher->encoding;
    uint32_t before = 0, after = 0;
    if (at.text > matcher->subject)
        before =
            decode_character(encoding, previous_character(encoding, matcher->subject, at.text), at.text).code;
    if (at.text < matcher->subject_end)
        after = decode_character(encoding, at.text, matcher->subject_end).code;
    bool crossed =
        set_accepts(matcher, set, before) == REJECTED && set_accepts(matcher, set, after) != REJECTED;
    return (progress){crossed ? at.text : NULL, set.end};
}

static progress step_reference(const pattern_matcher *matcher, progress at)
{
    int number = at.pattern[1] - '1';
    if (number < 0 || number >= matcher->capture_count || matcher->captures[number].kind == CAPTURE_OPEN) {
        luaL_error(matcher->L, "invalid capture index");
        return (progress){0};
    }
    const pattern_capture *capture = &matcher->captures[number];
    ptrdiff_t length = capture->end - capture->start;
    bool same =
        matcher->subject_end - at.text >= length && memcmp(capture->start, at.text, (size_t)length) == 0;
    return (progress){same ? at.text + length : NULL, at.pattern + 2};
}

/* The outcome of a step that went on to match all the rest itself. */
static progress finished(const pattern_matcher *matcher, const char *end)
{
    return (progress){end, matcher->pattern_end};
}

static progress step_item(pattern_matcher *matcher, progress at)
{
    pattern_item item = read_item(matcher, at.pattern);
    int repetition = item.end < matcher->pattern_end ? *item.end : 0;
    if (repetition == '*')
        return finished(matcher, match_most(matcher, at.text, item));
    if (repetition == '-')
        return finished(matcher, match_fewest(matcher, at.text, item));
    const char *next = match_item(matcher, at.text, item);
    if (repetition == '+')
        return finished(matcher, next ? match_most(matcher, next, item) : NULL);
    if (repetition != '?')
        return (progress){next, item.end};
    const char *end = next ? match_rest(matcher, next, item.end + 1) : NULL;
    return end ? finished(matcher, end) : (progress){at.text, item.end + 1};
}

static progress step(pattern_matcher *matcher, progress at)
{
    bool last = at.pattern + 1 == matcher->pattern_end;
    int escaped = *at.pattern == '%' && !last ? at.pattern[1] : 0;
    if (*at.pattern == '(')
        return finished(matcher, open_capture(matcher, at.text, at.pattern + 1));
    if (*at.pattern == ')')
        return finished(matcher, close_capture(matcher, at.text, at.pattern + 1));
    if (*at.pattern == '$' && last)
        return finished(matcher, at.text == matcher->subject_end ? at.text : NULL);
    if (escaped == 'b')
        return step_balanced(matcher, at);
    if (escaped == 'f')
        return step_frontier(matcher, at);
    if (escaped >= '0' && escaped <= '9')
        return step_reference(matcher, at);
    return step_item(matcher, at);
}

static const char *match_rest(pattern_matcher *matcher, const char *text, const char *pattern)
{
    if (++matcher->depth > DEEPEST_MATCH)
        luaL_error(matcher->L, "pattern too complex");
    progress at = {text, pattern};
    while (at.text && at.pattern < matcher->pattern_end)
        at = step(matcher, at);
    matcher->depth--;
    return at.text;
}

const char *match_pattern(pattern_matcher *matcher, const char *text)
{
    matcher->depth = matcher->capture_count = 0;
    return match_rest(matcher, text, matcher->pattern);
}

void push_pattern_capture(const pattern_matcher *matcher, int number, const char *start, const char *end)
{
    lua_State *L = matcher->L;
    if (number >= matcher->capture_count) {
        if (number > 0)
            luaL_error(L, "invalid capture index");
        lua_pushlstring(L, start, (size_t)(end - start));
        return;
    }
    const pattern_capture *capture = &matcher->captures[number];
    if (capture->kind == CAPTURE_OPEN)
        luaL_error(L, "unfinished capture");
    if (capture->kind == CAPTURE_POSITION)
        lua_pushinteger(L, capture->start - matcher->subject + 1);
    else
        lua_pushlstring(L, capture->start, (size_t)(capture->end - capture->start));
}

int push_pattern_captures(const pattern_matcher *matcher, const char *start, const char *end)
{
    int count = matcher->capture_count == 0 && start ? 1 : matcher->capture_count;
    luaL_checkstack(matcher->L, count, "too many captures");
    for (int i = 0; i < count; i++)
        push_pattern_capture(matcher, i, start, end);
    return count;
}
