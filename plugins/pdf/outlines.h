/* The outline: the tree of bookmarks. Each item says how many children follow it. */
#ifndef QUOIN_PDF_OUTLINES_H
#define QUOIN_PDF_OUTLINES_H

#include "buffer.h"

/* Carries out \pdfextension outline. */
void pdf_scan_outline(void);
/* Writes the tree and adds the catalog's /Outlines entry, if there is one. */
void pdf_finish_outlines(pdf_buffer *catalog);

#endif
