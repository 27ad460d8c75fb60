/* Making, cutting and transforming paths. */
#include "path.h"

static size_t path_size(size_t count)
{
    return sizeof(path) + count * sizeof(knot);
}

path *new_path(heap *memory, size_t count, bool is_cycle)
{
    path *made = heap_take(memory, path_size(count));
    made->references = 1;
    made->is_cycle = is_cycle;
    made->count = count;
    return made;
}

path *path_of_knots(heap *memory, const knot *knots, size_t count, bool is_cycle)
{
    path *made = new_path(memory, count, is_cycle);
    memcpy(made->knots, knots, count * sizeof *knots);
    return made;
}

path *path_of_point(heap *memory, point at)
{
    return path_of_knots(memory, &(knot){.at = at}, 1, false);
}

void drop_path(heap *memory, path *dropped)
{
    if (dropped && --dropped->references == 0)
        heap_give(memory, dropped, path_size(dropped->count));
}

path *own_path(heap *memory, path *shared)
{
    if (shared->references == 1)
        return shared;
    shared->references--;
    return path_of_knots(memory, shared->knots, shared->count, shared->is_cycle);
}

path *reversed_path(heap *memory, const path *curve)
{
    path *made = new_path(memory, curve->count, curve->is_cycle);
    const size_t last = segment_count(curve);
    for (size_t i = 0; i < curve->count; i++) {
        const knot *from = &curve->knots[(last - i) % curve->count];
        made->knots[i] = (knot){from->at, from->right, from->left};
    }
    return made;
}

static number path_duration(const path *curve)
{
    const size_t count = segment_count(curve);
    return NUMBERS_FLOAT || count < 32768 ? from_integer((int64_t)count) : LARGEST;
}

/* The same place on the path, as a time from 0 to its length. */
static number time_within(const path *curve, number time)
{
    const number length = path_duration(curve);
    if (curve->is_cycle && (time < 0 || time >= length)) {
        time = remainder_of(time, length);
        if (time < 0)
            time += length;
    }
    return time > 0 ? smaller(time, length) : 0;
}

static number as_fraction(number part)
{
    return part * 4096;
}

/* The ends of an open path keep the control points that they happen to have. */
static knot raw_knot_at(const path *curve, number time)
{
    const number whole = floor_of(time);
    const size_t i = (size_t)nearest_integer(whole) % curve->count;
    knot from = curve->knots[i], to = *knot_after(curve, i);
    return time == whole ? from : split_segment(&from, &to, as_fraction(time - whole));
}

knot knot_at_time(const path *curve, number time)
{
    time = time_within(curve, time);
    knot found = raw_knot_at(curve, time);
    if (!curve->is_cycle && time == 0)
        found.left = found.at;
    if (!curve->is_cycle && time == path_duration(curve))
        found.right = found.at;
    return found;
}

/* The piece that starts at `from`, which is within the path. `end` counts from the knot at or before that. */
static path *forward_subpath(heap *memory, const path *curve, number from, number end)
{
    const number start = from - floor_of(from);
    if (!(end > start)) {
        const knot only = raw_knot_at(curve, from);
        return path_of_knots(memory, &only, 1, false);
    }

    const size_t first = (size_t)nearest_integer(floor_of(from));
    const size_t segments = (size_t)nearest_integer(floor_of(end)) + (end != floor_of(end));
    number overshoot = end == floor_of(end) ? 0 : end - floor_of(end) - UNITY;
    path *made = new_path(memory, segments + 1, false);
    knot *knots = made->knots;
    for (size_t i = 0; i <= segments; i++)
        knots[i] = curve->knots[(first + i) % curve->count];
    if (start > 0) {
        knots[0] = split_segment(&knots[0], &knots[1], as_fraction(start));
        if (segments == 1)
            overshoot = over(overshoot, UNITY - start);
    }
    if (overshoot < 0)
        knots[segments] =
            split_segment(&knots[segments - 1], &knots[segments], as_fraction(overshoot + UNITY));
    return made;
}

path *subpath(heap *memory, const path *curve, number from, number to)
{
    const number early = smaller(from, to), late = larger(from, to), start = time_within(curve, early);
    const number end = early == late     ? 0
                       : curve->is_cycle ? checked_sum(late, -floor_of(early))
                                         : time_within(curve, late) - floor_of(start);
    path *piece = forward_subpath(memory, curve, start, end);
    if (from <= to)
        return piece;
    path *reversed = reversed_path(memory, piece);
    drop_path(memory, piece);
    return reversed;
}

point transform_point(point at, const transform *by)
{
    const number *part = by->part;
    return (point){times(at.x, part[PART_XX]) + times(at.y, part[PART_XY]) + part[PART_X],
                   times(at.x, part[PART_YX]) + times(at.y, part[PART_YY]) + part[PART_Y]};
}

path *transform_path(heap *memory, path *curve, const transform *by)
{
    curve = own_path(memory, curve);
    for (size_t i = 0; i < curve->count; i++) {
        knot *moved = &curve->knots[i];
        moved->at = transform_point(moved->at, by);
        if (curve->is_cycle || i > 0)
            moved->left = transform_point(moved->left, by);
        if (curve->is_cycle || i + 1 < curve->count)
            moved->right = transform_point(moved->right, by);
    }
    return curve;
}

number scale_of(const transform *by)
{
    const number *part = by->part;
    const number size = larger(larger(magnitude(part[PART_XX]), magnitude(part[PART_XY])),
                               larger(magnitude(part[PART_YX]), magnitude(part[PART_YY])));
    int gain = 1;
    while (gain < 64 && size * gain < FRACTION_ONE)
        gain *= 2;
    const number area = magnitude(cross((point){part[PART_XX] * gain, part[PART_XY] * gain},
                                        (point){part[PART_YX] * gain, part[PART_YY] * gain}));
    const int loss = 64 / gain;
    return area > 0 ? square_root(area) * loss : 0;
}
