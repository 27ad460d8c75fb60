/* Elliptical and polygonal pens. */
#include "path.h"

path *circular_pen(heap *memory, number diameter)
{
    return path_of_knots(memory, &(knot){{0, 0}, {diameter, 0}, {0, diameter}}, 1, true);
}

static int compare_knots(const void *first, const void *second)
{
    const point a = ((const knot *)first)->at, b = ((const knot *)second)->at;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

/* Appends a corner, after removing those beyond the first `fixed` that would not turn left. */
static size_t extend_hull(knot *hull, size_t count, size_t fixed, const knot *corner)
{
    while (count > fixed && turn_sign(minus(hull[count - 1].at, hull[count - 2].at),
                                      minus(corner->at, hull[count - 1].at)) <= 0)
        count--;
    hull[count] = *corner;
    return count + 1;
}

/* Andrew's monotone chain. */
path *pen_of_path(heap *memory, const path *curve)
{
    path *sorted = path_of_knots(memory, curve->knots, curve->count, true);
    path *hull = new_path(memory, 2 * curve->count, true);
    qsort(sorted->knots, sorted->count, sizeof(knot), compare_knots);
    size_t count = 0;
    for (size_t i = 0; i < sorted->count; i++)
        count = extend_hull(hull->knots, count, 1, &sorted->knots[i]);
    const size_t lower = count;
    for (size_t i = sorted->count - 1; i-- > 0;)
        count = extend_hull(hull->knots, count, lower, &sorted->knots[i]);
    const point first = hull->knots[0].at;
    path *pen = count < 3 || same_point(first, hull->knots[1].at)
                    ? path_of_knots(memory, &(knot){first, first, first}, 1, true)
                    : path_of_knots(memory, hull->knots, count - 1, true);
    drop_path(memory, sorted);
    drop_path(memory, hull);
    return pen;
}

/* The image of a vector of fractions under the ellipse's matrix. */
static point on_ellipse(const knot *ellipse, number x, number y)
{
    return plus(stretch(minus(ellipse->left, ellipse->at), x),
                stretch(minus(ellipse->right, ellipse->at), y));
}

static path *path_of_ellipse(heap *memory, const knot *ellipse)
{
    /* The cosines of multiples of 45 degrees, times the radius and times the reach of a control point. */
    const number slant = UNITS(94906266), reach = UNITS(35596755), slant_reach = UNITS(25170707);
    const number radii[] = {FRACTION_HALF, slant, 0, -slant, -FRACTION_HALF, -slant, 0, slant};
    const number reaches[] = {reach, slant_reach, 0, -slant_reach, -reach, -slant_reach, 0, slant_reach};
    path *made = new_path(memory, 8, true);
    for (int cosine = 0; cosine < 8; cosine++) {
        const int sine = (cosine + 6) % 8;
        const point at = plus(ellipse->at, on_ellipse(ellipse, radii[cosine], radii[sine]));
        const point step = on_ellipse(ellipse, -reaches[sine], reaches[cosine]);
        made->knots[cosine] = (knot){at, minus(at, step), plus(at, step)};
    }
    return made;
}

path *path_of_pen(heap *memory, const path *pen)
{
    if (is_elliptical(pen))
        return path_of_ellipse(memory, pen->knots);
    path *made = new_path(memory, pen->count, true);
    for (size_t i = 0; i < pen->count; i++)
        made->knots[i] = (knot){pen->knots[i].at, pen->knots[i].at, pen->knots[i].at};
    return made;
}

path *transform_pen(heap *memory, path *pen, const transform *by)
{
    if (is_elliptical(pen))
        return transform_path(memory, pen, by);
    pen = own_path(memory, pen);
    for (size_t i = 0; i < pen->count; i++)
        pen->knots[i].at = transform_point(pen->knots[i].at, by);
    return pen;
}

static point ellipse_offset(const knot *ellipse, point direction)
{
    if (is_origin(direction))
        return ellipse->at;
    direction = magnified(direction);
    const point unit = normalized((point){cross(minus(ellipse->left, ellipse->at), direction),
                                          -cross(direction, minus(ellipse->right, ellipse->at))});
    return plus(ellipse->at, on_ellipse(ellipse, unit.x / 2, unit.y / 2));
}

static int side_of_edge(const path *pen, size_t i, point direction)
{
    i %= pen->count;
    return turn_sign(minus(knot_after(pen, i)->at, pen->knots[i].at), direction);
}

point pen_offset(const path *pen, point direction)
{
    if (is_elliptical(pen))
        return ellipse_offset(pen->knots, direction);
    size_t i = 0;
    while (i < pen->count && side_of_edge(pen, i, direction) < 0)
        i++;
    do
        i++;
    while (i < 2 * pen->count && side_of_edge(pen, i, direction) > 0);
    return pen->knots[i % pen->count].at;
}
