/* Arc length and its inverse, by Simpson's rule on pieces that are halved until the rule holds. A half keeps
 * the scale of the whole's velocity, so its lengths come out doubled. */
#include "path.h"

enum {
    DEEPEST_HALVING = 40
};

typedef struct arc_piece {
    velocity v;
    number start_speed, twice_middle_speed, end_speed; /* a third of each */
} arc_piece;

/* The piece's length or, if that would reach the goal, the time at which it does. */
typedef struct arc_outcome {
    bool is_reached;
    number amount;
} arc_outcome;

/* The time at which the cubic that starts at 0 and rises by the steps of `rise` reaches `goal`. */
static number time_of_rise(quadratic rise, number goal)
{
    if (goal <= 0)
        return 0;
    if (goal >= rise.a + rise.b + rise.c)
        return UNITY;
    for (int i = 0; i < 2 && larger(rise.a, larger(rise.b, rise.c)) > LARGEST / 3; i++) {
        rise = (quadratic){rise.a / 2, rise.b / 2, rise.c / 2};
        goal /= 2;
    }
    number time = 0;
    // NOLINTNEXTLINE(cert-flp30-c): the count of steps follows from the precision
    for (number bit = UNITY / 2; bit >= EPSILON; bit /= 2) {
        const number early = (rise.a + rise.b) / 2, late = (rise.b + rise.c) / 2, middle = (early + late) / 2;
        const number beyond = goal - rise.a - early - middle;
        if (beyond < -goal) {
            goal += goal;
            rise = (quadratic){rise.a, early, middle};
        } else {
            goal += beyond;
            rise = (quadratic){middle, late, rise.c};
            time += bit;
        }
    }
    return time;
}

static bool keeps_order(quadratic p, quadratic q)
{
    return (p.a >= q.a && p.b >= q.b && p.c >= q.c) || (p.a <= q.a && p.b <= q.b && p.c <= q.c);
}

/* Whether the velocity stays in one quadrant, upright or turned by 45 degrees. */
static bool turns_little(const velocity *v)
{
    const quadratic zero = {0, 0, 0};
    return (keeps_order(v->x, zero) && keeps_order(v->y, zero)) ||
           (keeps_order(v->x, v->y) && keeps_order(negated(v->x), v->y));
}

static void halve_quadratic(quadratic whole, quadratic *early, quadratic *late)
{
    const number first = (whole.a + whole.b) / 2, second = (whole.b + whole.c) / 2,
                 middle = (first + second) / 2;
    *early = (quadratic){whole.a, first, middle};
    *late = (quadratic){middle, second, whole.c};
}

static number twice_middle_speed(const velocity *v)
{
    return hypotenuse(v->x.b + (v->x.a + v->x.c) / 2, v->y.b + (v->y.a + v->y.c) / 2);
}

static number half_length(number outer_speed, number middle, number inner_speed)
{
    return middle + ((outer_speed + inner_speed) / 2 - middle) / 2;
}

static number time_within_piece(const arc_piece *piece, number early_length, number length, number goal)
{
    const number middle = (piece->twice_middle_speed + UNITS(2)) / 4;
    const number start = piece->start_speed / 2, end = piece->end_speed / 2;
    if (goal <= early_length)
        return time_of_rise((quadratic){start, early_length - start - middle, middle}, goal) / 2;
    const quadratic rise = {middle, length - early_length - middle - end, end};
    return UNITY / 2 + time_of_rise(rise, goal - early_length) / 2;
}

static arc_outcome measure_piece(const arc_piece *piece, number goal, number tolerance, int depth);

/* Times round up to the next unit. */
static number half_time(number time, number start)
{
    return start + UNITY / 2 - (UNITY - time) / 2;
}

static arc_outcome measure_halves(const arc_piece halves[2], number goal, number tolerance, int depth)
{
    /* Twice the goal may not fit, so it is kept as a sum. */
    const number spare = goal > LARGEST - goal ? goal - (LARGEST - goal) : 0;
    const number doubled = spare > 0 ? LARGEST : goal + goal;
    const arc_outcome early = measure_piece(&halves[0], doubled, tolerance, depth);
    if (early.is_reached)
        return (arc_outcome){true, half_time(early.amount, 0)};
    const number left = early.amount > spare ? doubled + (spare - early.amount) : doubled;
    const arc_outcome late = measure_piece(&halves[1], left, tolerance, depth);
    if (late.is_reached)
        return (arc_outcome){true, half_time(late.amount, UNITY / 2)};
    return (arc_outcome){false, early.amount + (late.amount - early.amount) / 2};
}

static arc_outcome too_long(number goal)
{
    overflowed = true;
    return goal == LARGEST ? (arc_outcome){false, LARGEST} : (arc_outcome){true, 0};
}

static arc_outcome measure_piece(const arc_piece *piece, number goal, number tolerance, int depth)
{
    const number middle = piece->twice_middle_speed, inner = (middle + UNITS(2)) / 2;
    arc_piece halves[2] = {{.start_speed = piece->start_speed, .end_speed = middle / 2},
                           {.start_speed = middle / 2, .end_speed = piece->end_speed}};
    halve_quadratic(piece->v.x, &halves[0].v.x, &halves[1].v.x);
    halve_quadratic(piece->v.y, &halves[0].v.y, &halves[1].v.y);
    halves[0].twice_middle_speed = twice_middle_speed(&halves[0].v);
    halves[1].twice_middle_speed = twice_middle_speed(&halves[1].v);
    const number early = half_length(piece->start_speed, halves[0].twice_middle_speed, inner);
    const number late = half_length(piece->end_speed, halves[1].twice_middle_speed, inner);
    if (!(late < LARGEST - early))
        return too_long(goal);
    const number length = early + late;
    const number error = magnitude(length - middle - (piece->start_speed + piece->end_speed) / 2);
    if (depth < DEEPEST_HALVING && (error > tolerance || !turns_little(&piece->v)))
        return measure_halves(halves, goal, tolerance + tolerance / 2, depth + 1);
    if (length < goal)
        return (arc_outcome){false, length};
    return (arc_outcome){true, time_within_piece(piece, early, length, goal)};
}

static arc_outcome measure_segment(const path *curve, size_t i, number goal)
{
    const velocity v = velocity_of(&curve->knots[i], knot_after(curve, i));
    const arc_piece piece = {v, hypotenuse(v.x.a, v.y.a), twice_middle_speed(&v), hypotenuse(v.x.c, v.y.c)};
    const number fastest = larger(larger(piece.start_speed, piece.end_speed), hypotenuse(v.x.b, v.y.b));
    if (!(fastest < UNITS_OR(1 << 30, 1e15)))
        return too_long(goal);
    return measure_piece(&piece, goal, UNITS(16), 0);
}

number arc_length(const path *curve)
{
    number length = 0;
    for (size_t i = 0; i < segment_count(curve); i++) {
        const arc_outcome outcome = measure_segment(curve, i, LARGEST);
        length = checked_sum(length, outcome.is_reached ? LARGEST : outcome.amount);
    }
    return length;
}

/* Goes once along the path, or until `*left` is used up, and returns the time that it took. */
static number travel(const path *curve, number *left)
{
    number time = 0;
    for (size_t i = 0; i < segment_count(curve) && *left > 0; i++) {
        const arc_outcome outcome = measure_segment(curve, i, *left);
        time += outcome.is_reached ? outcome.amount : UNITY;
        *left = outcome.is_reached ? 0 : *left - outcome.amount;
    }
    return time;
}

static number forward_arc_time(const path *curve, number length)
{
    length = smaller(length, LARGEST - EPSILON);
    number left = length;
    const number time = travel(curve, &left), lap = length - left;
    if (!curve->is_cycle || !(left > 0))
        return time;
    if (lap > 0) {
        number rest = remainder_of(left, lap);
        const number laps = (left - rest) / lap + 1;
        if (time <= LARGEST / laps)
            return checked_sum(time * laps, travel(curve, &rest));
    }
    overflowed = true;
    return LARGEST;
}

number arc_time(heap *memory, const path *curve, number length)
{
    if (length >= 0)
        return forward_arc_time(curve, length);
    if (!curve->is_cycle)
        return 0;
    path *reversed = reversed_path(memory, curve);
    const number time = forward_arc_time(reversed, -length);
    drop_path(memory, reversed);
    return -time;
}
