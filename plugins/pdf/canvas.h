/* A content stream being made, for a page or a form: its text and graphics state, and the resources that it
 * uses. Operators and their rounding are LuaTeX's, since literals in documents depend on the former and
 * readers' positions on the latter. */
#ifndef QUOIN_PDF_CANVAS_H
#define QUOIN_PDF_CANVAS_H

#include <quoin/backend.h>

#include "fonts.h"

#define PDF_SCALED_PER_BIG_POINT 65781.76

/* Each lies inside the one before. */
typedef enum {
    PDF_IN_PAGE,
    PDF_IN_TEXT,
    PDF_IN_ARRAY,
    PDF_IN_STRING
} pdf_nesting;

/* In the last decimal place that is written. */
typedef struct {
    int64_t x, y;
} pdf_position;

/* x' = a x + c y + e and y' = b x + d y + f */
typedef struct {
    double a, b, c, d, e, f;
} pdf_matrix;

typedef struct {
    const pdf_font *font; /* NULL when the next glyph must select one */
    int32_t font_id, expansion;
    bool needs_matrix, is_stroked;
    pdf_position start; /* of the array of strings */
    int64_t advance;    /* since then, in ten thousandths of the font's size */
    double to_advance;  /* from positions to those units */
} pdf_text_state;

typedef struct pdf_canvas {
    struct pdf_canvas *outer;
    bool is_page;
    pdf_buffer content;
    pdf_nesting nesting;
    int digits;
    double to_position; /* from scaled points */
    pdf_position origin;
    pdf_text_state text;
    PDF_ARRAY(const pdf_font *) fonts;
    pdf_numbers shown;  /* forms and images, with repeats */
    size_t outer_saves; /* graphics states that were open when it began */
} pdf_canvas;

/* The innermost one, or NULL. */
extern pdf_canvas *pdf_current_canvas;

void pdf_begin_canvas(pdf_canvas *canvas, bool is_page);
/* Ends the innermost canvas. Its content is then complete. */
void pdf_end_canvas(void);
/* Adds the canvas's own entries of a resource dictionary, and frees all but its content. */
void pdf_add_resources(pdf_buffer *out, pdf_canvas *canvas);

/* A space and a length in big points, with \pdfvariable decimaldigits. */
void pdf_add_length(pdf_buffer *out, double scaled_points);

/* These draw on the innermost canvas. */
void pdf_draw_glyphs(const quoin_glyph_run *run);
void pdf_draw_rule(const quoin_placed_rule *rule);
/* Shows a form or an image; `placing` maps its space to the page's, in big points. */
void pdf_draw_object(pdf_object object, pdf_matrix placing);
/* Gets ready for operators that the document supplies, and returns where they go. */
pdf_buffer *pdf_begin_literal(quoin_literal_mode mode, quoin_point at);
/* The same, and adds a line of them. */
void pdf_draw_literal(quoin_literal_mode mode, const char *text, size_t length, quoin_point at);
/* Opens a text object, as pdf.print("text") does. */
pdf_buffer *pdf_begin_text_literal(void);

/* First `first`, then `second`. */
pdf_matrix pdf_multiply(pdf_matrix first, pdf_matrix second);

#endif
