/* A picture that was shipped out. It is the same for every number system, owns its memory, and outlives the
 * instance that made it. */
#ifndef METAPOST_FIGURE_H
#define METAPOST_FIGURE_H

#include "heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef enum {
    OBJECT_FILL,
    OBJECT_STROKE,
    OBJECT_TEXT,
    OBJECT_START_CLIP,
    OBJECT_START_BOUNDS,
    OBJECT_STOP_CLIP,
    OBJECT_STOP_BOUNDS,
    OBJECT_SPECIAL
} object_kind;

/* The values are those of `colormodel`. */
typedef enum {
    MODEL_NONE = 1,
    MODEL_GREY = 3,
    MODEL_RGB = 5,
    MODEL_CMYK = 7,
    MODEL_DEFAULT = 9
} color_model;

static inline int component_count(color_model model)
{
    return model == MODEL_GREY ? 1 : model == MODEL_RGB ? 3 : model == MODEL_CMYK ? 4 : 0;
}

/* The parts of a transform, in the order of the language. */
enum {
    PART_X,
    PART_Y,
    PART_XX,
    PART_XY,
    PART_YX,
    PART_YY,
    TRANSFORM_PARTS
};

typedef struct figure_knot {
    double x, y, left_x, left_y, right_x, right_y;
} figure_knot;

/* Absent when it has no knots. A pen of one knot is an ellipse: the knot is its centre, and the left and
 * right control points are the images of (1,0) and (0,1). */
typedef struct figure_path {
    figure_knot *knots;
    size_t count;
    bool is_cycle;
} figure_path;

typedef struct figure_text {
    const char *bytes; /* NULL when absent */
    size_t length;
} figure_text;

typedef struct figure_object {
    object_kind kind;
    color_model model;
    uint8_t line_join, line_cap;
    double color[4], miter_limit;
    figure_path path, reverse_path, pen; /* under a polygonal pen, the paths are its envelopes */
    double *dashes, dash_offset;
    size_t dash_count;
    figure_text prescript, postscript, text;
    const char *font;
    double design_size, width, height, depth, transform[TRANSFORM_PARTS];
} figure_object;

typedef struct figure {
    heap memory;
    struct figure *next;
    ARRAY(figure_object) objects;
    double left, bottom, right, top; /* left > right when there is nothing */
    double width, height, depth, italic_correction;
    int32_t code, prologues;
    const char *file_name;
    char date[32];
} figure;

/* Returns the next figure. */
figure *drop_figure(figure *dropped);

/* An elliptical pen as a line width and the matrix under which a round pen of that width gives it. */
typedef struct pen_shape {
    double width, sx, rx, ry, sy, tx, ty;
    bool width_is_horizontal;
} pen_shape;

/* For PostScript and SVG. Even a flat pen's matrix can be inverted. */
pen_shape drawable_pen(const figure_object *object);
/* For pen_info. The choice of width is LuaTeX's, since it decides the scale of dashes in a PDF file. */
pen_shape reported_pen(const figure_object *object);
/* What stands for `c` in a PostScript name, which text from outside must not be able to end. */
static inline char name_character(char c)
{
    return c <= ' ' || c > '~' || strchr("()<>[]{}/%", c) ? '_' : c;
}

/* Whether the segment between two knots is a straight line travelled at constant speed. */
bool is_straight(const figure_knot *from, const figure_knot *to);

enum {
    NUMBER_TEXT_SIZE = 96
};

/* Writes the shortest decimal that reads back as `units`/65536. */
void format_fixed_point(char digits[NUMBER_TEXT_SIZE], int32_t units);

#endif
