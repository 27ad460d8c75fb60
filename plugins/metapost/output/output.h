/* Figures as PostScript and as SVG. Fonts are named, not embedded. The writers allocate nothing, so a sink
 * may jump out of them. */
#ifndef METAPOST_OUTPUT_H
#define METAPOST_OUTPUT_H

#include "../system.h"

typedef struct sink {
    void (*write)(void *context, const char *bytes, size_t length);
    void *context;
} sink;

/* Without `stands_alone`, text is in the form that dvips and pdfTeX's macros complete. */
void write_postscript(const figure *shown, bool stands_alone, sink to);
void write_svg(const figure *shown, sink to);

static inline bool is_plain_pen(const pen_shape *shape)
{
    return shape->sx == 1 && shape->sy == 1 && shape->rx == 0 && shape->ry == 0;
}

/* Keeps a flat pen's matrix invertible. */
static inline pen_shape drawable_pen(const figure_object *object)
{
    pen_shape shape = shape_of_pen(object);
    const double determinant = shape.sx * shape.sy - shape.rx * shape.ry, least = 44.0 / 65536;
    if (determinant > least || determinant < -least)
        return shape;
    double *entries[] = {&shape.sx, &shape.rx, &shape.ry, &shape.sy};
    int largest = 0;
    for (int i = 1; i < 4; i++)
        if (*entries[i] * *entries[i] > *entries[largest] * *entries[largest])
            largest = i;
    *entries[3 - largest] += (least - determinant) / *entries[largest] * (largest % 3 ? -1 : 1);
    return shape;
}

#endif
