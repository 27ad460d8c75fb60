/* The page builder: it moves nodes from the main vertical list to the current page, finds the best place
 * to break, and hands the page to the output routine. */
#ifndef QUOIN_PAGE_PAGE_H
#define QUOIN_PAGE_PAGE_H

#include "core/format/subsystem.h"
#include "core/node/node.h"

typedef enum {
    PAGE_EMPTY,
    PAGE_HAS_INSERTS,
    PAGE_HAS_BOX
} page_contents;

/* Modifiers of CMD_SET_PAGE_DIMEN. */
typedef enum {
    PAGE_GOAL,
    PAGE_TOTAL,
    PAGE_STRETCH,
    PAGE_FIL_STRETCH,
    PAGE_FILL_STRETCH,
    PAGE_FILLL_STRETCH,
    PAGE_SHRINK,
    PAGE_DEPTH,
    PAGE_DIMENSION_COUNT
} page_dimension;

/* What \lastskip and its kin say once the node has moved to the page. */
typedef struct {
    int32_t node_type; /* as \lastnodetype gives it */
    bool is_glue;
    glue_spec glue;
    int32_t penalty;
    scaled kern;
} last_contribution;

typedef struct {
    node_ref head, tail;   /* the current page, behind a dummy */
    node_ref inserts_head; /* a dummy, then a page_insert or split_insert node for each class, in order */
    node_ref held_head;    /* a dummy, then the inserts held over, while a page is being made up */
    node_list discards;    /* \pagediscards */
    node_ref split_discards;
    page_contents contents;
    scaled so_far[PAGE_DIMENSION_COUNT]; /* read them through get_page_dimension */
    scaled max_depth;
    node_ref best_break;
    int32_t least_cost;
    scaled best_size;
    int32_t insert_penalties, dead_cycles;
    bool output_active;
    last_contribution last;
} page_state;

extern page_state page;
extern const subsystem page_subsystem;

/* Calls buildpage_filter with `reason` ("box", "new_graf", "before_display", ...), then build_page. */
void contribute_to_page(const char *reason);
/* Moves what it can from the main vertical list to the page. It may start the output routine. */
void build_page(void);
/* The output routine's right brace has come. */
void finish_output_routine(void);

/* \shipout: sends the box out and resets \deadcycles. */
void ship_page(node_ref box);

/* \pagegoal and its kin. */
scaled get_page_dimension(page_dimension which);
/* \insertht: how much of that class is on the current page. */
scaled page_insert_height(int32_t class);
/* The current page's part of \showlists. */
void show_current_page(void);

#endif
