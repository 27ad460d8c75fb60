/* Article threads: chains of areas, called beads, that a reader follows from column to column. */
#ifndef QUOIN_PDF_THREADS_H
#define QUOIN_PDF_THREADS_H

#include "fields.h"

/* The object of a thread that need not have a bead yet. */
pdf_object pdf_thread_object(pdf_id id);
/* For `thread` and `startthread`. A started thread gets a bead in each later vbox of the same depth. */
void pdf_place_thread(quoin_node node, const quoin_place *place, bool starts);
void pdf_end_thread(const quoin_place *place);
/* Call it as each vbox of a page begins. */
void pdf_continue_thread(const quoin_place *place);

/* Adds the page's /B entry, if it has beads. */
void pdf_add_beads(pdf_buffer *page_entries);
/* Writes the threads and adds the catalog's /Threads entry, if there are any. */
void pdf_finish_threads(pdf_buffer *catalog);

#endif
