/* The usual macro argument: one that lies within the token list on top of the input, and can raise no
 * error. It is measured first and taken in one step. References to the current macro's own arguments are
 * substituted without entering them. Private to macro calls; macro.c handles whatever this declines. */
#ifndef QUOIN_EXPAND_QUICK_ARGUMENT_H
#define QUOIN_EXPAND_QUICK_ARGUMENT_H

#include <string.h>

#include "core/input/stack.h"

/* The tokens that end an argument; none for an undelimited one. */
typedef struct {
    const token *tokens;
    size_t length;
} delimiter;

typedef struct {
    const token *start, *end;
    size_t references;  /* to arguments */
    size_t substituted; /* the tokens that those stand for */
} stretch;

static inline bool slice_holds(const token_slice *slice, token one, token other)
{
    if (!slice->start)
        return slice->length && (slice->single == one || slice->single == other);
    const token *end = slice->start + slice->length;
    return (one | other) != NO_TOKEN && find_token(slice->start, end, one, other, false) != end;
}

typedef enum {
    DELIMITER_ABSENT,
    DELIMITER_PRESENT,
    DELIMITER_UNCERTAIN
} delimiter_match;

static inline delimiter_match match_delimiter(const token *at, const token *end, delimiter ending)
{
    for (size_t index = 1; index < ending.length; index++) {
        if (at + index == end || token_code(at[index]) == CODE_ARGUMENT)
            return DELIMITER_UNCERTAIN;
        if (at[index] != ending.tokens[index])
            return DELIMITER_ABSENT;
    }
    return DELIMITER_PRESENT;
}

/* Finds where the argument ends: at its delimiter or, with none, at the brace that closes depth 1. */
static inline bool measure_stretch(const input_level *level, stretch *found, delimiter ending,
                                   token forbidden)
{
    int32_t depth = ending.length == 0;
    for (const token *at = found->start;; at++) {
        const token stop = depth == 0 ? ending.tokens[0] : NO_TOKEN;
        if ((at = found->end = find_token(at, level->end, stop, forbidden, true)) == level->end)
            return false;
        const uint32_t code = token_code(*at);
        if (*at == stop) {
            const delimiter_match match = match_delimiter(at, level->end, ending);
            if (match != DELIMITER_ABSENT || stop == forbidden)
                return match == DELIMITER_PRESENT;
        } else if (code == CMD_LEFT_BRACE) {
            depth++;
        } else if (code == CMD_RIGHT_BRACE) {
            if (--depth < (ending.length == 0))
                return depth == 0;
        } else if (code == CODE_ARGUMENT) {
            const token_slice *named = argument_named_by(level, *at);
            if (!named || slice_holds(named, stop, forbidden))
                return false;
            found->references++;
            found->substituted += named->length;
        } else if (is_cs_token(*at)) {
            return false;
        }
    }
}

static inline token_slice substitute_arguments(const input_level *level, stretch found)
{
    const size_t length = (size_t)(found.end - found.start) - found.references + found.substituted;
    if (length == 0)
        return (token_slice){0};
    const token_list list = new_blank_token_list(length);
    token *out = token_block_of(list)->tokens;
    for (const token *at = found.start; at < found.end; at++) {
        const token_slice *named = argument_named_by(level, *at);
        if (!named)
            *out++ = *at;
        else
            out = copy_tokens(out, slice_tokens(named), named->length);
    }
    return (token_slice){tokens_of(list), (uint32_t)length, {list}};
}

static inline token_slice slice_of_stretch(const input_level *level, stretch found)
{
    const size_t length = (size_t)(found.end - found.start);
    if (found.references == 0 && length <= 1)
        return (token_slice){.length = (uint32_t)length, .single = length ? *found.start : NO_TOKEN};
    if (found.references == 0 && level->owner != EMPTY_TOKEN_LIST)
        return (token_slice){found.start, (uint32_t)length, {keep_token_list(level->owner)}};
    if (length > 1)
        return substitute_arguments(level, found);
    const token_slice same = *argument_named_by(level, *found.start);
    if (same.start)
        keep_token_list(same.owner);
    return same;
}

static inline bool is_lone_argument(token read, token forbidden)
{
    return read != SPACE_TOKEN && read != forbidden && !needs_attention(read);
}

static inline bool take_undelimited_quickly(token forbidden, token_slice *argument)
{
    input_level *level = skip_finished_levels();
    if (level->kind == LEVEL_TEXT)
        return false;
    const token_slice *named = argument_named_by(level, *level->next);
    if (named && named->length == 1 && is_lone_argument(*slice_tokens(named), forbidden)) {
        *argument = (token_slice){.length = 1, .single = *slice_tokens(named)};
        level->next++;
        return true;
    }
    if (named && (level = settle_input())->kind == LEVEL_TEXT)
        return false;
    if (token_code(*level->next) != CMD_LEFT_BRACE) {
        if (!is_lone_argument(*level->next, forbidden))
            return false;
        *argument = (token_slice){.length = 1, .single = *level->next++};
        return true;
    }
    stretch found = {.start = level->next + 1};
    if (meanings_matter(input.brace_balance + 1) ||
        !measure_stretch(level, &found, (delimiter){0}, forbidden))
        return false;
    *argument = slice_of_stretch(level, found);
    level->next = found.end + 1;
    return true;
}

static inline bool take_delimited_quickly(delimiter ending, token forbidden, token_slice *argument)
{
    input_level *level = skip_finished_levels();
    stretch found = {.start = level->next};
    if (meanings_matter(input.brace_balance) ||
        token_code(ending.tokens[ending.length - 1]) == CMD_LEFT_BRACE ||
        !measure_stretch(level, &found, ending, forbidden))
        return false;
    *argument = slice_of_stretch(level, found);
    level->next = found.end + ending.length;
    return true;
}

#endif
