/* Figures as PostScript and as SVG. The writers allocate nothing, so a sink
 * may jump out of them. */
#ifndef METAPOST_OUTPUT_H
#define METAPOST_OUTPUT_H

#include "../system.h"

typedef struct sink {
    void (*write)(void *context, const char *bytes, size_t length);
    void *context;
} sink;

/* Gives the PostScript that defines a font's name, or none if the name is to stand for itself. */
typedef struct font_definer {
    figure_text (*define)(void *context, const char *font);
    void *context;
} font_definer;

/* With `fonts` NULL, text is in the form that dvips and pdfTeX's macros complete. */
void write_postscript(const figure *shown, const font_definer *fonts, sink to);
void write_svg(const figure *shown, sink to);

static inline bool is_plain_pen(const pen_shape *shape)
{
    return shape->sx == 1 && shape->sy == 1 && shape->rx == 0 && shape->ry == 0;
}

#endif
