/* When a path heads a given way, and how often a cycle turns round. */
#include "path.h"

/* Turns a velocity so that `direction`, of fractions, points east. */
static velocity facing_east(velocity v, point direction)
{
    const point a = {v.x.a, v.y.a}, b = {v.x.b, v.y.b}, c = {v.x.c, v.y.c};
    return (velocity){{dot(a, direction), dot(b, direction), dot(c, direction)},
                      {cross(direction, a), cross(direction, b), cross(direction, c)}};
}

/* For a velocity whose north part is a perfect square, and so touches zero without crossing it. */
static number grazing_time(velocity v)
{
    if (sign_of(v.y.a) * sign_of(v.y.b) < 0) {
        const number t = fraction_of(v.y.a, v.y.a - v.y.b);
        return quadratic_at(v.x, t) >= 0 ? t : NO_CROSSING;
    }
    if (v.y.c != 0)
        return NO_CROSSING;
    if (v.y.a != 0)
        return v.x.c >= 0 ? FRACTION_ONE : NO_CROSSING;
    const number t = first_crossing(negated(v.x));
    if (t > FRACTION_ONE && compare_products(v.x.a, v.x.c, v.x.b, v.x.b) <= 0)
        return fraction_of(v.x.a, v.x.a - v.x.b);
    return t;
}

/* The first fraction at which the velocity points east, or NO_CROSSING. */
static number eastward_time(velocity v)
{
    if (v.x.a < 0 && v.x.b < 0 && v.x.c < 0)
        return NO_CROSSING;
    if (compare_products(v.y.a, v.y.c, v.y.b, v.y.b) == 0)
        return grazing_time(v);
    const quadratic north = v.y.a < 0 || (v.y.a == 0 && v.y.b > 0) ? negated(v.y) : v.y;
    const number first = first_crossing(north);
    if (first > FRACTION_ONE || quadratic_at(v.x, first) >= 0)
        return first;
    const number second = second_crossing(north, first);
    if (second > FRACTION_ONE || quadratic_at(part_after(v.x, first), second) < 0)
        return NO_CROSSING;
    return between(first, FRACTION_ONE, second);
}

static bool corner_passes_east(number arriving, number leaving)
{
    return (leaving >= 0 && arriving <= 0 && arriving >= leaving - 180 * DEGREE) ||
           (leaving <= 0 && arriving >= 0 && arriving <= leaving + 180 * DEGREE);
}

number direction_time(const path *curve, point direction)
{
    const number size = larger(magnitude(direction.x), magnitude(direction.y));
    if (size == 0)
        return 0;
    direction = (point){fraction_of(direction.x, size), fraction_of(direction.y, size)};
    number arriving = 0;
    /* A cycle's first corner is looked at last. */
    for (size_t i = 0; i < segment_count(curve) + curve->is_cycle; i++) {
        const number start = from_integer((int64_t)i);
        velocity v = velocity_of(&curve->knots[i % curve->count], knot_after(curve, i % curve->count));
        if (!magnify_velocity(&v))
            return start;
        v = facing_east(v, direction);
        if ((v.y.a == 0 && v.x.a >= 0) ||
            (i > 0 && corner_passes_east(arriving, angle_of((point){v.x.a, v.y.a}))))
            return start;
        if (v.x.c != 0 || v.y.c != 0)
            arriving = angle_of((point){v.x.c, v.y.c});
        const number t = i < curve->count ? eastward_time(v) : NO_CROSSING;
        if (t <= FRACTION_ONE)
            return start + from_fraction(t);
    }
    return -UNITY;
}

typedef struct heading {
    double x, y;
} heading;

/* Follows a direction as it turns. */
typedef struct compass {
    bool has_started;
    double first, last, total;
} compass;

static void turn_to_angle(compass *needle, double angle)
{
    if (!needle->has_started)
        *needle = (compass){true, angle, angle, 0};
    const double change = angle - needle->last, half_turn = M_PI + 1e-9;
    needle->total += change > half_turn    ? change - 2 * M_PI
                     : change < -half_turn ? change + 2 * M_PI
                                           : change;
    needle->last = angle;
}

static void turn_to(compass *needle, heading to)
{
    if (to.x != 0 || to.y != 0)
        turn_to_angle(needle, atan2(to.y + 0.0, to.x));
}

static bool is_obtuse(heading a, heading b)
{
    return a.x * b.x + a.y * b.y < 0;
}

static heading midway(heading a, heading b)
{
    return (heading){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static void follow_velocity(compass *needle, heading a, heading b, heading c, int halvings)
{
    if (halvings > 0 && (is_obtuse(a, b) || is_obtuse(b, c) || is_obtuse(a, c))) {
        const heading early = midway(a, b), late = midway(b, c), middle = midway(early, late);
        follow_velocity(needle, a, early, middle, halvings - 1);
        follow_velocity(needle, middle, late, c, halvings - 1);
        return;
    }
    turn_to(needle, a);
    turn_to(needle, b);
    turn_to(needle, c);
}

/* For MetaPost, a segment that turns exactly back goes the way that does not pass west. */
static void follow_segment_round(compass *needle, heading a, heading b, heading c)
{
    if (a.x * c.y != a.y * c.x || !is_obtuse(a, c)) {
        follow_velocity(needle, a, b, c, 16);
        return;
    }
    turn_to(needle, a);
    const double end = atan2(c.y + 0.0, c.x);
    needle->total += end - needle->last;
    needle->last = end;
}

int turning_number(const path *cycle)
{
    if (cycle->count == 1)
        return 1;
    compass needle = {0};
    for (size_t i = 0; i < cycle->count; i++) {
        const velocity v = velocity_of(&cycle->knots[i], knot_after(cycle, i));
        follow_segment_round(&needle, (heading){to_double(v.x.a), to_double(v.y.a)},
                             (heading){to_double(v.x.b), to_double(v.y.b)},
                             (heading){to_double(v.x.c), to_double(v.y.c)});
    }
    turn_to_angle(&needle, needle.first);
    return isfinite(needle.total) ? (int)lround(needle.total / (2 * M_PI)) : 0;
}
