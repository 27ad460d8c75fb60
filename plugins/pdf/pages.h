/* Pages and the tree that holds them. A page's content is written as it ends; its dictionary waits for the
 * end of the document, when the order of the pages is known. */
#ifndef QUOIN_PDF_PAGES_H
#define QUOIN_PDF_PAGES_H

#include <quoin/backend.h>

#include "writer.h"

void pdf_begin_page(const quoin_page *page);
void pdf_end_page(const quoin_page *page);
/* The object of a page, counted from 1, that need not have been shipped yet. */
pdf_object pdf_page_object(int32_t number);
pdf_object pdf_current_page_object(void);
/* Writes the tree and returns its root. */
pdf_object pdf_finish_pages(void);

#endif
