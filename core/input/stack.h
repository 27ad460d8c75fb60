/* The steps on the input stack that are too hot for a call. For core/input and core/expand. */
#ifndef QUOIN_INPUT_STACK_H
#define QUOIN_INPUT_STACK_H

#include "core/input/input.h"
#include "core/input/token_search.h"

void set_up_input_stack(size_t depth);
_Noreturn void input_stack_overflow(void);
void finish_u_template(void);

static inline input_level *push_level(level_kind kind, const token *start, size_t length, token_list owner)
{
    if (UNLIKELY(input.top == input.limit))
        input_stack_overflow();
    input_level *level = ++input.top;
    level->next = level->start = start;
    level->end = start + length;
    level->owner = owner;
    level->kind = kind;
    return level;
}

static inline void push_one_token(level_kind kind, token pushed)
{
    push_level(kind, input.top[1].held, 1, EMPTY_TOKEN_LIST)->held[0] = pushed;
}

static inline void pop_level(void)
{
    const input_level *level = input.top--;
    if (level->kind == LEVEL_ARGUMENT)
        return;
    drop_token_list(level->owner);
    if (level->kind == LEVEL_MACRO) {
        for (const token_slice *argument = level->arguments; argument < input.free_argument; argument++)
            drop_slice(*argument);
        input.free_argument = level->arguments;
    } else if (UNLIKELY(level->kind == LEVEL_U_TEMPLATE)) {
        finish_u_template();
    }
}

static inline void pop_finished_levels(void)
{
    while (input_level_is_finished(input.top) && input.top->kind != LEVEL_V_TEMPLATE)
        pop_level();
}

/* The argument that `read`, a token of `level`, refers to; NULL if it is any other token. */
static inline const token_slice *argument_named_by(const input_level *level, token read)
{
    if (token_code(read) != CODE_ARGUMENT || level->kind != LEVEL_MACRO)
        return NULL;
    const size_t index = (size_t)token_character(read) - 1;
    return index < (size_t)(input.free_argument - level->arguments) ? level->arguments + index : NULL;
}

static inline void push_argument(const token_slice *argument)
{
    if (argument->start)
        push_level(LEVEL_ARGUMENT, argument->start, argument->length, argument->owner);
    else if (argument->length)
        push_one_token(LEVEL_ARGUMENT, argument->single);
}

/* Leaves finished lists, as reading on would, until the top level has a token or is text. */
static inline input_level *skip_finished_levels(void)
{
    while (input_level_is_finished(input.top))
        pop_level();
    return input.top;
}

/* Leaves finished lists and enters arguments, until the top level starts with a real token or is text. */
static inline input_level *settle_input(void)
{
    for (;;) {
        input_level *level = input.top;
        if (level->next == level->end) {
            if (level->kind == LEVEL_TEXT)
                return level;
            pop_level();
            continue;
        }
        const token_slice *argument = argument_named_by(level, *level->next);
        if (!argument)
            return level;
        level->next++;
        push_argument(argument);
    }
}

/* Braces, tab marks, argument references, and \outer macros are the tokens that reading must look at. */
static inline bool needs_attention(token read)
{
    const uint32_t code = is_cs_token(read) ? meanings[token_cs(read)].code : token_code(read);
    if (code <= CMD_CAR_RET)
        return !is_cs_token(read) || code >= CMD_TAB_MARK;
    return code >= CMD_OUTER_CALL;
}

/* Whether a control sequence's meaning could matter to a scan that started at `balance`: if not, only
 * the frozen ones can. */
static inline bool meanings_matter(int32_t balance)
{
    return meaning_state.outer_count > 0 || (balance <= 0 && balance > -OUTSIDE_ALIGNMENT / 2);
}

/* The first token from `at` on that needs attention or is one of the two given; else `end`. It may stop
 * early at a token that needs none. */
static inline const token *skip_plain_tokens(const token *at, const token *end, token stop, token other_stop,
                                             bool check_meanings)
{
    if (!check_meanings)
        return find_token(at, end, stop, other_stop, true);
    while (at < end && *at != stop && *at != other_stop && !needs_attention(*at))
        at++;
    return at;
}

/* Starts a line of \tracingmacros, with what the input_level_string callback gives in front. */
void begin_macro_trace_line(void);

#endif
