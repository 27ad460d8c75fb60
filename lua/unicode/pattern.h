/* Lua's patterns, matched by character instead of by byte. Positions are still byte offsets. */
#ifndef QUOIN_LUA_UNICODE_PATTERN_H
#define QUOIN_LUA_UNICODE_PATTERN_H

#include "lua/unicode/text.h"

#include <lua.h>

enum {
    MOST_CAPTURES = 32
};

typedef struct {
    enum {
        CAPTURE_OPEN,
        CAPTURE_TEXT,
        CAPTURE_POSITION
    } kind;
    const char *start, *end;
} pattern_capture;

typedef struct {
    lua_State *L; /* where a malformed pattern is reported */
    text_encoding encoding;
    const char *subject, *subject_end, *pattern, *pattern_end;
    int depth, capture_count;
    pattern_capture captures[MOST_CAPTURES];
} pattern_matcher;

/* Matches the whole pattern at `text`. Returns the end of the match, or NULL. */
const char *match_pattern(pattern_matcher *matcher, const char *text);

/* Pushes a capture of the last match, counted from 0. If the pattern has none, that is `start` to `end`. */
void push_pattern_capture(const pattern_matcher *matcher, int number, const char *start, const char *end);

/* Pushes every capture and returns how many. With `start` NULL, a pattern without captures pushes nothing. */
int push_pattern_captures(const pattern_matcher *matcher, const char *start, const char *end);

#endif
