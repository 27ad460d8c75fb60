/* The graphics state that the engine tracks for the document: colour stacks, saved states and matrices. */
#ifndef QUOIN_PDF_GRAPHICS_H
#define QUOIN_PDF_GRAPHICS_H

#include "canvas.h"

/* The numbers are those of a colour stack node's `command`. */
typedef enum {
    PDF_COLOR_SET,
    PDF_COLOR_PUSH,
    PDF_COLOR_POP,
    PDF_COLOR_CURRENT
} pdf_color_command;

/* Returns the stack's number. With `restores_on_each_page`, its colour is set again as a page begins. */
int32_t pdf_new_color_stack(const char *first_color, quoin_literal_mode mode, bool restores_on_each_page);
int32_t pdf_color_stack_count(void);

/* These act on the innermost canvas. */
void pdf_begin_graphics(void);
void pdf_end_graphics(void);
void pdf_change_color(int32_t number, pdf_color_command command, const char *color, quoin_point at);
void pdf_save_state(quoin_point at);
void pdf_restore_state(quoin_point at);
void pdf_set_matrix(const char *numbers, quoin_point at);

/* What `setmatrix` has made of the page's space, in scaled points; false and the identity if nothing. */
bool pdf_current_matrix(pdf_matrix *matrix);

#endif
