/* Bounding boxes of paths and pens. */
#include "path.h"

void include_point(box *bounds, point at)
{
    bounds->low = (point){smaller(bounds->low.x, at.x), smaller(bounds->low.y, at.y)};
    bounds->high = (point){larger(bounds->high.x, at.x), larger(bounds->high.y, at.y)};
}

static void widen(number *low, number *high, number at)
{
    *low = smaller(*low, at);
    *high = larger(*high, at);
}

static number cubic_at(const number z[4], number t)
{
    const quadratic reduced = {between(z[0], z[1], t), between(z[1], z[2], t), between(z[2], z[3], t)};
    return quadratic_at(reduced, t);
}

/* Widens a range, which holds z[0], to hold one coordinate of a segment. */
static void include_cubic(number *low, number *high, const number z[4])
{
    widen(low, high, z[3]);
    if (*low <= z[1] && z[1] <= *high && *low <= z[2] && z[2] <= *high)
        return;
    velocity v = {.x = {z[1] - z[0], z[2] - z[1], z[3] - z[2]}};
    magnify_velocity(&v);
    const number start = v.x.a != 0 ? v.x.a : v.x.b != 0 ? v.x.b : v.x.c;
    const quadratic slope = start < 0 ? negated(v.x) : v.x;
    const number first = first_crossing(slope);
    if (first >= FRACTION_ONE)
        return;
    widen(low, high, cubic_at(z, first));
    const number second = second_crossing(slope, first);
    if (second < FRACTION_ONE)
        widen(low, high, cubic_at(z, between(second, FRACTION_ONE, first)));
}

box path_bounds(const path *curve)
{
    box bounds = {curve->knots[0].at, curve->knots[0].at};
    for (size_t i = 0; i < segment_count(curve); i++) {
        const knot *from = &curve->knots[i], *to = knot_after(curve, i);
        include_cubic(&bounds.low.x, &bounds.high.x,
                      (number[]){from->at.x, from->right.x, to->left.x, to->at.x});
        include_cubic(&bounds.low.y, &bounds.high.y,
                      (number[]){from->at.y, from->right.y, to->left.y, to->at.y});
    }
    return bounds;
}

box pen_bounds(const path *pen)
{
    const point first = pen->knots[0].at;
    if (is_elliptical(pen)) {
        const point high = {pen_offset(pen, (point){0, FRACTION_ONE}).x,
                            pen_offset(pen, (point){-FRACTION_ONE, 0}).y};
        return (box){minus(plus(first, first), high), high};
    }
    box bounds = {first, first};
    for (size_t i = 1; i < pen->count; i++)
        include_point(&bounds, pen->knots[i].at);
    return bounds;
}

path *bounding_path(heap *memory, const path *curve, const path *pen)
{
    const box inner = path_bounds(curve), margin = pen_bounds(pen);
    const point low = plus(inner.low, margin.low), high = plus(inner.high, margin.high);
    const point corners[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    path *made = new_path(memory, 4, true);
    for (int i = 0; i < 4; i++)
        made->knots[i] = (knot){corners[i], corners[i], corners[i]};
    return made;
}

static void include_square_end(box *bounds, point end, point outward, const path *pen)
{
    point unit = normalized(outward);
    if (is_origin(unit))
        return;
    const point tip = pen_offset(pen, (point){-unit.y, unit.x});
    for (int corner = 0; corner < 2; corner++) {
        unit = (point){-unit.x, -unit.y};
        const point edge = pen_offset(pen, unit);
        include_point(bounds, plus(plus(end, edge), stretch(unit, dot(minus(tip, edge), unit))));
    }
}

/* MetaPost measures along the chords of the end segments, not along their tangents. */
void include_square_ends(box *bounds, const path *curve, const path *pen)
{
    if (curve->count < 2)
        return;
    const knot *first = curve->knots, *last = first + curve->count - 1;
    include_square_end(bounds, first->at, minus(first->at, first[1].at), pen);
    include_square_end(bounds, last->at, minus(last->at, last[-1].at), pen);
}
