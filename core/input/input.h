/* The input stack: where the next token comes from. A level is a stretch of a token list or a source of
 * text lines. Nothing here expands; see core/expand/expand.h. */
#ifndef QUOIN_INPUT_INPUT_H
#define QUOIN_INPUT_INPUT_H

#include "core/input/token_list.h"
#include "core/state/meanings.h"

/* What a level holds; error contexts show it. */
typedef enum {
    LEVEL_TEXT,
    LEVEL_ARGUMENT,
    LEVEL_U_TEMPLATE,
    LEVEL_V_TEMPLATE,
    LEVEL_BACKED_UP,
    LEVEL_INSERTED,
    LEVEL_MACRO,
    LEVEL_OUTPUT,
    LEVEL_EVERY_PAR,
    LEVEL_EVERY_MATH,
    LEVEL_EVERY_DISPLAY,
    LEVEL_EVERY_HBOX,
    LEVEL_EVERY_VBOX,
    LEVEL_EVERY_JOB,
    LEVEL_EVERY_CR,
    LEVEL_MARK,
    LEVEL_EVERY_EOF,
    LEVEL_WRITE,
    LEVEL_LOCAL,
} level_kind;

/* A stretch of tokens, and a reference to the list that keeps them alive. A single token needs no list. */
typedef struct {
    const token *start; /* NULL for no token or for one held in `single` */
    uint32_t length;
    union {
        token_list owner;
        token single;
    };
} token_slice;

static inline const token *slice_tokens(const token_slice *slice)
{
    return slice->start ? slice->start : &slice->single;
}

static inline void drop_slice(token_slice slice)
{
    if (slice.start)
        drop_token_list(slice.owner);
}

typedef struct text_source text_source;

typedef struct {
    const token *next, *end; /* equal on a text level */
    const token *start;
    token_list owner; /* counted, except on an argument level: its macro holds the reference */
    level_kind kind;
    union {
        text_source *text; /* LEVEL_TEXT */
        token held[2];     /* a backed-up token needs no list */
        struct {           /* LEVEL_MACRO */
            token_slice *arguments;
            cs_id macro;
        };
    };
} input_level;

/* What an \outer macro or the end of a file would cut short. */
typedef enum {
    SCANNING_NOTHING,
    SCANNING_SKIPPED_TEXT,
    SCANNING_DEFINITION,
    SCANNING_ARGUMENT,
    SCANNING_PREAMBLE,
    SCANNING_TEXT,
} scanning_kind;

/* A macro argument being read. It stays a slice for as long as it lies within one list. */
typedef struct {
    token_slice slice;
    token_buffer copy; /* takes over from the slice */
    token opening;     /* the left brace of an undelimited argument, which is not part of it */
} partial_argument;

/* Whoever changes input.scanning saves the old value and puts it back. */
typedef struct {
    scanning_kind kind;
    cs_id owner; /* the control sequence that the error names */
    /* What "Runaway" shows; may be NULL. */
    union {
        const token_buffer *collected;
        const partial_argument *argument; /* SCANNING_ARGUMENT */
    };
} scanning_state;

/* input.brace_balance outside any alignment cell; its negative while a preamble is read. */
enum {
    OUTSIDE_ALIGNMENT = 1000000
};

typedef struct {
    input_level *top;
    input_level *bottom, *limit;
    token_slice *free_argument;
    /* Unmatched left braces. When it is 0, a tab mark or \cr goes to alignment_cell_ended. */
    int32_t brace_balance;
    scanning_state scanning;
    bool argument_was_cut; /* a runaway error has just put \par in to end an argument */
    int32_t line;          /* in the innermost file */
} input_state;

extern input_state input;

command next_command_slowly(void);

/* The next token, not expanded, with its meaning. */
static inline command next_command(void)
{
    input_level *level = input.top;
    if (LIKELY(level->next != level->end)) {
        const command read = command_of_token(*level->next);
        if (LIKELY(read.code > CMD_CAR_RET && read.code < CMD_OUTER_CALL)) {
            level->next++;
            return read;
        }
    }
    return next_command_slowly();
}

/* The same where an \outer macro does no harm, as after \string or \ifx. */
command next_command_allowing_outer(void);

/* Makes `read` the next token, and undoes its effect on the brace balance. */
void back_input(token read);
/* The same for several tokens, which are copied. */
void back_input_tokens(const token *tokens, size_t count);
/* The same as back_input, shown in error contexts as inserted text. */
void insert_token(token inserted);

/* Starts to read `list`, taking over the caller's reference. */
void push_token_list(token_list list, level_kind kind);
/* Starts to read a token parameter such as \everypar, if it is not empty; the slot keeps its reference. */
void push_tokens_if_any(token_list list, level_kind kind);
/* Starts to read a copy of `tokens`. */
void push_tokens(const token *tokens, size_t count, level_kind kind);
/* Starts to read UTF-8 text as "other" characters and spaces, as a conversion such as \number gives. */
void push_text_as_tokens(const char *text, size_t length);

/* Leaves the top level, which is a token list. */
void pop_token_list(void);
/* Leaves the token lists on top that have been read to their end, up to a template's second half. */
void pop_finished_token_lists(void);

static inline bool input_level_is_finished(const input_level *level)
{
    return level->kind != LEVEL_TEXT && level->next == level->end;
}

static inline size_t input_depth(void)
{
    return (size_t)(input.top - input.bottom);
}

/* The line number that messages such as "in paragraph at lines" give. */
static inline int32_t current_line(void)
{
    return input.line;
}

#endif
