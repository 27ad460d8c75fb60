/* Private to the page builder: what its steps share. */
#ifndef QUOIN_PAGE_BUILDER_H
#define QUOIN_PAGE_BUILDER_H

#include "core/page/page.h"

/* Adds glue's stretch and shrink to the page's. */
void add_page_glue(glue_spec glue);
/* Prints "12.0 plus 1.0fil minus 2.0". */
void print_page_totals(void);
/* Empties the current page, whose nodes the caller has taken. */
void start_new_page(void);

/* Makes room on the page for an insert that is about to join it, splitting it if it must. */
void account_for_insert(node_ref insert);
/* The best break so far is here: each class ends with its latest insert. */
void mark_best_inserts(void);
/* Moves the inserts of a finished page, which follows page.head, to their boxes or to page.held_head. */
void distribute_inserts(void);
void forget_insert_classes(void);
void show_insert_classes(void);

/* Breaks the page at its best place, and starts the output routine or ships the page. `trigger` is the
 * node at the front of the main vertical list. */
void make_up_page(node_ref trigger);

void setup_page_quantities(void);

#endif
