/* Private to core/build: an alignment in progress, shared by its three stages. The preamble is read, the
 * rows are gathered as unset boxes, and at the end the columns are measured and the boxes set. */
#ifndef QUOIN_BUILD_ALIGNMENT_STATE_H
#define QUOIN_BUILD_ALIGNMENT_STATE_H

#include "core/build/box.h"
#include "core/input/token_list.h"

enum {
    UNMEASURED = RUNNING_DIMENSION, /* the size of a column in which no cell has ended */
    NO_REPEAT = -1,
};

/* The largest of the cells that run from column `first` to the column that holds this record. */
typedef struct {
    uint32_t first;
    scaled size;
} column_span;

typedef struct {
    token_list before, after; /* the two halves of the template */
    glue_spec skip;           /* the \tabskip that follows */
    scaled size;
    column_span *spans;
    uint32_t span_count;
} alignment_column;

typedef enum {
    CELL_OPEN,
    CELL_ENDED_BY_TAB,
    CELL_ENDED_BY_SPAN,
    CELL_ENDED_BY_CR
} cell_ending;

typedef struct alignment alignment;
struct alignment {
    alignment *outer;
    int32_t outer_brace_balance;
    bool vertical; /* \valign */
    bool in_display;
    box_spec spec;
    glue_spec first_skip;
    alignment_column *columns;
    uint32_t column_count, column_capacity;
    int32_t repeat_from; /* the column that the next added one copies */

    bool busy; /* between cells, where a script must not end a cell or the alignment */
    uint32_t column, span_start;
    bool in_row, omits_template;
    cell_ending ending;
    migrating_material migrating;
};

/* Reads the preamble, whose left brace is gone. `owner` is what a runaway error names. */
void scan_preamble(alignment *table, cs_id owner);
/* Adds a column, taking over the references to its templates. */
void add_column(alignment *table, token_list before, token_list after, glue_spec skip);

/* Fixes the columns' sizes and turns the unset boxes of the current list into real ones, moved right by
 * `indent`. */
void set_alignment(alignment *table, scaled indent);

#endif
