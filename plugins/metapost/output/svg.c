/* SVG 1.1. Objects keep their own coordinates, inside one group that turns the y axis over. */
#include "output.h"

#include <math.h>
#include <string.h>

/* Only numbers and fixed words go through the pattern. */
QUOIN_PRINTF_LIKE(2, 3) static void put(sink to, const char *pattern, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, pattern);
    (void)vsnprintf(line, sizeof line, pattern, arguments);
    va_end(arguments);
    to.write(to.context, line, strlen(line));
}

/* Each byte is a character. XML has no control characters, so those go to the private use area. */
static void put_escaped(sink to, figure_text words)
{
    for (size_t i = 0; i < words.length; i++) {
        const uint8_t c = (uint8_t)words.bytes[i];
        if (c < ' ' || c > '~' || strchr("<>&\"'", c))
            put(to, "&#%d;", c < ' ' ? 0xe000 + c : c);
        else
            put(to, "%c", c);
    }
}

/* Writes the point that the pen's matrix takes to (x,y). */
static void put_point(sink to, const char *before, const pen_shape *pen, double x, double y)
{
    const double determinant = pen->sx * pen->sy - pen->rx * pen->ry;
    put(to, "%s%.9g %.9g", before, (pen->sy * x - pen->ry * y) / determinant,
        (pen->sx * y - pen->rx * x) / determinant);
}

static void start_path(sink to, const figure_path *curve, const pen_shape *pen)
{
    static const pen_shape round = {.sx = 1, .sy = 1};
    pen = pen ? pen : &round;
    put_point(to, "<path d=\"M", pen, curve->knots->x, curve->knots->y);
    for (size_t i = 0; i + !curve->is_cycle < curve->count; i++) {
        const figure_knot *from = &curve->knots[i], *next = &curve->knots[(i + 1) % curve->count];
        const bool is_line = is_straight(from, next);
        if (!is_line) {
            put_point(to, "C", pen, from->right_x, from->right_y);
            put_point(to, ",", pen, next->left_x, next->left_y);
        }
        put_point(to, is_line ? "L" : ",", pen, next->x, next->y);
    }
    put(to, "%s\"", curve->is_cycle ? "Z" : curve->count == 1 ? "l0 0" : "");
}

static void put_paint(sink to, const char *attribute, const figure_object *object)
{
    double rgb[3] = {0, 0, 0};
    for (int i = 0; i < 3 && object->model != MODEL_NONE; i++)
        rgb[i] = object->model == MODEL_CMYK ? fmax(0, 1 - object->color[i] - object->color[3])
                                             : object->color[object->model == MODEL_RGB ? i : 0];
    put(to, " %s=\"rgb(%.5g%%,%.5g%%,%.5g%%)\"", attribute, 100 * rgb[0], 100 * rgb[1], 100 * rgb[2]);
}

static void put_fill(sink to, const figure_object *object, const figure_path *curve)
{
    start_path(to, curve, NULL);
    put_paint(to, "fill", object);
    put(to, "/>\n");
}

static void put_stroke(sink to, const figure_object *object)
{
    static const char *const caps[] = {"butt", "round", "square"}, *const joins[] = {"miter", "round",
                                                                                     "bevel"};
    const pen_shape pen = drawable_pen(object);
    start_path(to, &object->path, &pen);
    if (!is_plain_pen(&pen) || pen.tx != 0 || pen.ty != 0)
        put(to, " transform=\"matrix(%.9g %.9g %.9g %.9g %.9g %.9g)\"", pen.sx, pen.rx, pen.ry, pen.sy,
            pen.tx, pen.ty);
    if (object->kind == OBJECT_FILL)
        put_paint(to, "fill", object);
    else
        put(to, " fill=\"none\"");
    put_paint(to, "stroke", object);
    put(to, " stroke-width=\"%.6g\" stroke-linecap=\"%s\" stroke-linejoin=\"%s\" stroke-miterlimit=\"%.6g\"",
        pen.width, caps[object->line_cap], joins[object->line_join], object->miter_limit);
    for (size_t i = 0; i < object->dash_count; i++)
        put(to, "%s%.6g", i ? " " : " stroke-dasharray=\"", object->dashes[i]);
    if (object->dash_count > 0)
        put(to, "\" stroke-dashoffset=\"%.6g\"", object->dash_offset);
    put(to, "/>\n");
}

static void put_text(sink to, const figure_object *object)
{
    const double *t = object->transform;
    put(to, "<text xml:space=\"preserve\" transform=\"matrix(%.9g %.9g %.9g %.9g %.9g %.9g)\"", t[PART_XX],
        t[PART_YX], 0 - t[PART_XY], 0 - t[PART_YY], t[PART_X], t[PART_Y]);
    put_paint(to, "fill", object);
    put(to, " font-size=\"%.6g\" font-family=\"", object->design_size);
    put_escaped(to, (figure_text){object->font, strlen(object->font)});
    put(to, "\">");
    put_escaped(to, object->text);
    put(to, "</text>\n");
}

/* Specials and scripts are the author's own markup. */
static void put_script(sink to, figure_text script)
{
    if (!script.bytes)
        return;
    to.write(to.context, script.bytes, script.length);
    put(to, "\n");
}

static void put_object(sink to, const figure_object *object, size_t index)
{
    put_script(to, object->prescript);
    if (object->kind == OBJECT_TEXT) {
        put_text(to, object);
    } else if (object->pen.count == 1) {
        put_stroke(to, object);
    } else if (object->kind <= OBJECT_STROKE) {
        put_fill(to, object, &object->path);
        if (object->reverse_path.count > 0)
            put_fill(to, object, &object->reverse_path);
    } else if (object->kind == OBJECT_START_CLIP) {
        put(to, "<clipPath id=\"clip%zu\">", index);
        start_path(to, &object->path, NULL);
        put(to, "/></clipPath>\n<g clip-path=\"url(#clip%zu)\">\n", index);
    } else if (object->kind == OBJECT_STOP_CLIP) {
        put(to, "</g>\n");
    }
    put_script(to, object->postscript);
}

void write_svg(const figure *shown, sink to)
{
    const bool is_empty = shown->left > shown->right;
    const double width = is_empty ? 0 : shown->right - shown->left,
                 height = is_empty ? 0 : shown->top - shown->bottom;
    put(to, "<?xml version=\"1.0\"?>\n<svg version=\"1.1\" xmlns=\"http://www.w3.org/2000/svg\"");
    put(to, " width=\"%.9g\" height=\"%.9g\" viewBox=\"0 0 %.9g %.9g\">\n", width, height, width, height);
    put(to, "<g transform=\"matrix(1 0 0 -1 %.9g %.9g)\">\n", is_empty ? 0 : 0 - shown->left,
        is_empty ? 0 : shown->top);
    for (size_t i = 0; i < shown->objects.count; i++)
        put_object(to, &shown->objects.items[i], i);
    put(to, "</g>\n</svg>\n");
}
