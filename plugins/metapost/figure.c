#include "figure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double rule_bias = 10.0 / 65536;

figure *drop_figure(figure *dropped)
{
    figure *next = dropped->next;
    heap_clear(&dropped->memory);
    free(dropped);
    return next;
}

/* Whether all of the path lies within `spread` along one axis. */
static bool is_thin(const figure_path *path, bool along_y, double spread)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < path->count; i++) {
        const figure_knot *knot = &path->knots[i];
        const double at = along_y ? knot->y : knot->x;
        const double left = along_y ? knot->left_y : knot->left_x;
        const double right = along_y ? knot->right_y : knot->right_x;
        const double before = i > 0 || path->is_cycle ? left : at;
        const double after = i + 1 < path->count || path->is_cycle ? right : at;
        low = fmin(fmin(low, at), fmin(before, after));
        high = fmax(fmax(high, at), fmax(before, after));
    }
    return high - low <= spread;
}

/* The pen's matrix, before a line width is taken out of it. */
static pen_shape whole_pen(const figure_object *object)
{
    const figure_knot *pen = object->pen.knots;
    return (pen_shape){.sx = pen->left_x - pen->x,
                       .rx = pen->left_y - pen->y,
                       .ry = pen->right_x - pen->x,
                       .sy = pen->right_y - pen->y,
                       .tx = pen->x,
                       .ty = pen->y};
}

static pen_shape with_width(pen_shape shape, bool is_horizontal)
{
    shape.width_is_horizontal = is_horizontal;
    shape.width = is_horizontal ? hypot(shape.sx, shape.ry) : hypot(shape.rx, shape.sy);
    if (shape.width == 0) {
        shape.sx = shape.sy = 1;
    } else {
        shape.sx /= shape.width;
        shape.rx /= shape.width;
        shape.ry /= shape.width;
        shape.sy /= shape.width;
    }
    return shape;
}

/* A rule's thickness is the pen's extent across it, which is then the one to round to pixels. */
pen_shape drawable_pen(const figure_object *object)
{
    pen_shape shape = whole_pen(object);
    const double across = hypot(shape.sx, shape.ry), up = hypot(shape.rx, shape.sy);
    const double weight_x = is_thin(&object->path, true, up) ? rule_bias : 1;
    const double weight_y = weight_x == 1 && is_thin(&object->path, false, across) ? rule_bias : 1;
    shape = with_width(shape, across * weight_x > up * weight_y);

    const double determinant = shape.sx * shape.sy - shape.rx * shape.ry, least = 44.0 / 65536;
    if (fabs(determinant) > least)
        return shape;
    double *entries[] = {&shape.sx, &shape.rx, &shape.ry, &shape.sy};
    int largest = 0;
    for (int i = 1; i < 4; i++)
        if (fabs(*entries[i]) > fabs(*entries[largest]))
            largest = i;
    *entries[3 - largest] += (least - determinant) / *entries[largest] * (largest % 3 ? -1 : 1);
    return shape;
}

/* Whether the path's points, the origin and even the unused control points lie within `spread`. */
static bool hugs_axis(const figure_path *path, bool along_y, double spread)
{
    double low = 0, high = 0;
    for (const figure_knot *knot = path->knots; knot < path->knots + path->count; knot++) {
        const double at = along_y ? knot->y : knot->x, left = along_y ? knot->left_y : knot->left_x;
        const double right = along_y ? knot->right_y : knot->right_x;
        low = fmin(fmin(low, at), fmin(left, right));
        high = fmax(fmax(high, at), fmax(left, right));
    }
    return high - low <= spread;
}

pen_shape reported_pen(const figure_object *object)
{
    const double least = 0.0001;
    pen_shape shape = whole_pen(object);
    const double across = hypot(shape.sx, shape.ry), up = hypot(shape.rx, shape.sy);
    const double weight_x = hugs_axis(&object->path, false, across) ? rule_bias : 1;
    const double weight_y = hugs_axis(&object->path, true, up) ? rule_bias : 1;
    shape = with_width(shape, across * weight_x > up * weight_y);
    shape.sx = fabs(shape.sx) < least ? least : shape.sx;
    shape.sy = fabs(shape.sy) < least ? least : shape.sy;
    return shape;
}

static bool is_even(double from, double first, double second, double to)
{
    const double tolerance = 131.0 / 65536, middle = second - first;
    return fabs(first - from - middle) <= tolerance && fabs(to - second - middle) <= tolerance;
}

bool is_straight(const figure_knot *from, const figure_knot *to)
{
    if (from->right_x == from->x && from->right_y == from->y && to->left_x == to->x && to->left_y == to->y)
        return true;
    return is_even(from->x, from->right_x, to->left_x, to->x) &&
           is_even(from->y, from->right_y, to->left_y, to->y);
}

void format_fixed_point(char digits[NUMBER_TEXT_SIZE], int32_t units)
{
    const int64_t size = llabs(units), part = size % 65536;
    const int length = snprintf(digits, NUMBER_TEXT_SIZE, "%s%d", units < 0 ? "-" : "", (int)(size / 65536));
    int64_t power = 10;
    for (int places = 1; part != 0; places++, power *= 10) {
        const int64_t decimals = (part * power + 32768) / 65536;
        if ((decimals * 65536 + power / 2) / power == part) {
            (void)snprintf(digits + length, (size_t)(NUMBER_TEXT_SIZE - length), ".%0*d", places,
                           (int)decimals);
            return;
        }
    }
}
