/* Destinations: the places that links lead to, and the tree that lists those with names. A structure
 * destination leads to an element of a tagged document, and has a set of names of its own. */
#ifndef QUOIN_PDF_DESTINATIONS_H
#define QUOIN_PDF_DESTINATIONS_H

#include "fields.h"

/* Carries out \pdfextension dest: returns the node, or 0 after an error. */
quoin_node pdf_scan_destination(void);
/* The object of a destination that need not have been placed yet. */
pdf_object pdf_destination_object(pdf_id id, bool is_structure);
void pdf_place_destination(quoin_node node, const quoin_place *place);
int64_t pdf_named_destination_count(void);
/* Sends those never placed to the first page. Returns the name tree's root, or 0. */
pdf_object pdf_finish_destinations(void);

#endif
