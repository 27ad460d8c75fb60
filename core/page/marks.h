/* Marks: what \topmark and its kin give, for each class. */
#ifndef QUOIN_PAGE_MARKS_H
#define QUOIN_PAGE_MARKS_H

#include "core/state/types.h"

typedef enum {
    MARK_TOP,
    MARK_FIRST,
    MARK_BOTTOM,
    MARK_SPLIT_FIRST,
    MARK_SPLIT_BOTTOM,
    MARK_KIND_COUNT
} mark_kind;

/* The list is borrowed. Any class is safe. */
token_list mark_tokens(mark_kind kind, int32_t class);
/* Whether a mark is there at all, if only an empty one. */
bool mark_is_set(mark_kind kind, int32_t class);
/* Every class with a mark is below this. */
int32_t mark_class_limit(void);

/* \clearmarks */
void clear_marks(int32_t class);
int32_t scan_mark_class(void);

/* A page or a split is one call to begin and one call for each mark node in it. */
void begin_page_marks(void);
void note_page_mark(node_ref node);
void finish_page_marks(void);
void begin_split_marks(void);
void note_split_mark(node_ref node);

/* Registers the primitives. */
void setup_marks(void);

#endif
