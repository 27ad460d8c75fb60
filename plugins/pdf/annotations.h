/* Annotations and links. A link that is still open when its line ends goes on in the next box of the same
 * depth, on this page or a later one, as another annotation. */
#ifndef QUOIN_PDF_ANNOTATIONS_H
#define QUOIN_PDF_ANNOTATIONS_H

#include "fields.h"

void pdf_place_annotation(quoin_node node, const quoin_place *place);
void pdf_start_link(quoin_node node, const quoin_place *place);
void pdf_end_link(const quoin_place *place);
/* Call it as each hbox of a page begins. */
void pdf_continue_links(const quoin_place *place);
/* While links are paused they do not go on in new boxes, as in a page's head and foot. */
void pdf_pause_links(bool paused);
/* Lists an object that the document writes itself among the page's annotations. */
void pdf_register_annotation(pdf_object object);

/* Writes the page's annotations and adds its /Annots entry. */
void pdf_finish_annotations(pdf_buffer *page_entries);

#endif
