/* A language's hyphenation exceptions: a dictionary in the format image from a word to the way it was
 * written, such as "ta-ble" or "ba{k-}{}{c}ken", and the reader of that notation. */
#ifndef QUOIN_PARAGRAPH_EXCEPTIONS_H
#define QUOIN_PARAGRAPH_EXCEPTIONS_H

#include "core/report/text_buffer.h"

typedef struct {
    const char *start;
    size_t length;
} text_span;

/* Starts as all zeros. */
typedef struct {
    image_ref entries;
    uint32_t count, capacity;
} exception_set;

void exception_set_add(exception_set *set, text_span word, text_span notation);
/* The span is empty if the word has no exception. */
text_span exception_set_find(const exception_set *set, text_span word);
void exception_set_clear(exception_set *set);
/* Appends every exception, with a space before each. */
void exception_set_list(const exception_set *set, text_buffer *out);

typedef enum {
    PIECE_LETTER,
    PIECE_BREAK,         /* - */
    PIECE_HYPHEN,        /* = */
    PIECE_DISCRETIONARY, /* {pre}{post}{replaced}, and perhaps [digit] */
    PIECE_MALFORMED
} exception_piece_kind;

typedef struct {
    exception_piece_kind kind;
    int32_t letter;
    text_span pre, post, replaced;
    int32_t penalty_factor; /* -1 if none is given */
} exception_piece;

/* Takes the next piece off `rest`, which is not empty. */
exception_piece take_exception_piece(text_span *rest);
/* Takes the next character off `rest`, which is not empty. */
int32_t take_character(text_span *rest);

#endif
