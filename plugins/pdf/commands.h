/* \pdfextension and \pdffeedback: the keywords that follow them, and what each scans. */
#ifndef QUOIN_PDF_COMMANDS_H
#define QUOIN_PDF_COMMANDS_H

#include "writer.h"

void pdf_scan_extension(bool immediate);
void pdf_scan_feedback(void);

/* Appends a whatsit that has the object written with its page. */
void pdf_append_reference(pdf_object object);
/* In scaled points; 0 if no font has that number. */
int32_t pdf_font_size(int32_t font);

#endif
