/* Chooses control points as in John Hobby, "Smooth, easy to compute interpolating splines" (1986). A path is
 * cut into runs at the knots that say something about the curve. Within a run, equal mock curvature on both
 * sides of each knot gives a tridiagonal system in the angles between the curve and its chords. */
#include "path.h"

#define ROOT_OF_FIVE LITERAL(2.236067977499789696409173668731276)
#define FRACTION_THREE (3 * FRACTION_ONE)
#define LARGEST_RATIO (4 * FRACTION_ONE)

/* One knot of a run. After elimination, theta + next_weight * (the next theta) = rest + first_weight *
 * (the first theta), where theta is the angle from the chord to the curve as it leaves. */
typedef struct station {
    draft_knot *knot;
    point chord; /* to the next knot */
    number length, turn, theta, next_weight, rest, first_weight;
} station;

static number squared(number fraction)
{
    return times_fraction(fraction, fraction);
}

static number within_half_turn(number angle)
{
    if (magnitude(angle) <= 180 * DEGREE)
        return angle;
    return angle > 0 ? angle - 360 * DEGREE : angle + 360 * DEGREE;
}

/* The distance to a control point, as a fraction of the chord. `own` and `other` are the directions at the
 * two ends, relative to the chord. */
static number control_distance(point own, point other, number tension)
{
    const number root_of_two = UNITS_OR(379625062, 5792.618751480197319891717014362923);
    const number own_weight = UNITS_OR_EXACTLY(497706707, 3 * FRACTION_HALF * (ROOT_OF_FIVE - 1));
    const number other_weight = UNITS_OR_EXACTLY(307599661, 3 * FRACTION_HALF * (3 - ROOT_OF_FIVE));
    const number bend =
        times_fraction(times_fraction(own.y - other.y / 16, other.y - own.y / 16), own.x - other.x);
    number above = 2 * FRACTION_ONE + times_fraction(bend, root_of_two);
    const number below =
        FRACTION_THREE + times_fraction(own.x, own_weight) + times_fraction(other.x, other_weight);
    if (tension != UNITY)
        above = over(above, tension);
    return above / 4 >= below ? LARGEST_RATIO : fraction_of(above, below);
}

/* `tension atleast` keeps a control point inside the triangle that the chord and the directions make. */
static number bounded_distance(point own, point other, number tension)
{
    const number distance = control_distance(own, other, magnitude(tension));
    if (tension > 0 || sign_of(own.y) * sign_of(other.y) < 0)
        return distance;
    number sine = times_fraction(magnitude(own.y), other.x) + times_fraction(magnitude(other.y), own.x);
    if (sine <= 0)
        return distance;
    sine = times_fraction(sine, FRACTION_ONE + UNITY);
    const bool escapes = compare_products(magnitude(other.y), FRACTION_ONE, distance, sine) < 0;
    return escapes ? fraction_of(magnitude(other.y), sine) : distance;
}

static void place_controls(const station *from, point leaving, point arriving)
{
    draft_knot *start = from[0].knot, *end = from[1].knot;
    const point chord = from->chord, back = {leaving.x, -leaving.y};
    const point out = {dot(chord, back), cross(back, chord)},
                in = {dot(chord, arriving), cross(arriving, chord)};
    start->right.control =
        plus(start->at, stretch(out, bounded_distance(leaving, arriving, start->right.tension)));
    end->left.control = minus(end->at, stretch(in, bounded_distance(arriving, leaving, end->left.tension)));
}

static point straight_step(point chord, number tension)
{
    if (magnitude(tension) == UNITY)
        return (point){third_of(chord.x), third_of(chord.y)};
    return stretch(chord, fraction_of(UNITY, 3 * magnitude(tension)));
}

/* The ratio of the angles at the two ends of a segment that has a curl at its `own` end. */
static number curl_ratio(const side *own, const side *other)
{
    number curl = own->amount;
    if (magnitude(own->tension) == UNITY && magnitude(other->tension) == UNITY)
        return fraction_of(curl + curl + UNITY, curl + 2 * UNITY);
    const number slack = fraction_of(UNITY, magnitude(own->tension));
    number other_slack = fraction_of(UNITY, magnitude(other->tension)), three = 3 * UNITY;
    if (slack <= other_slack) {
        curl = times_fraction(curl, squared(fraction_of(slack, other_slack)));
    } else {
        const number ratio = squared(fraction_of(other_slack, slack));
        other_slack = times_fraction(other_slack, ratio);
        /* MetaPost's floating systems make this term 65536 times too large, which all but cancels the curl.
         * Drawings that were made with them depend on it. */
        three = NUMBERS_FLOAT ? ratio / 1365 * 65536 : ratio / 1365;
    }
    const number above = times_fraction(curl, FRACTION_THREE - slack) + other_slack / 4096;
    const number below = times_fraction(curl, slack) + three - other_slack / 4096;
    return above >= 4 * below ? LARGEST_RATIO : fraction_of(above, below);
}

/* How the tension at the far end of a chord enters the equation of the knot at its near end. */
static number far_share(number tension)
{
    return tension == UNITY ? FRACTION_HALF : fraction_of(UNITY, 3 * tension - UNITY);
}

static number far_stiffness(number tension, number other_length)
{
    if (tension == UNITY)
        return 2 * other_length;
    return times_fraction(other_length, FRACTION_THREE - fraction_of(UNITY, tension));
}

static void eliminate(station *here)
{
    const station *before = here - 1, *after = here + 1;
    const number tension_before = magnitude(before->knot->right.tension);
    const number tension_after = magnitude(after->knot->left.tension);
    const number left = magnitude(here->knot->left.tension), right = magnitude(here->knot->right.tension);
    const number share = far_share(tension_before);
    const number pivot = FRACTION_ONE - times_fraction(before->next_weight, share);
    number behind = times_fraction(far_stiffness(tension_before, here->length), pivot);
    number ahead = far_stiffness(tension_after, before->length);
    if (left < right)
        behind = times_fraction(behind, squared(fraction_of(left, right)));
    else if (left > right)
        ahead = times_fraction(ahead, squared(fraction_of(right, left)));
    const number forward = fraction_of(ahead, ahead + behind);
    here->next_weight = times_fraction(forward, far_share(tension_after));
    here->rest = -times_fraction(after->turn, here->next_weight);
    if (before->knot->right.kind == SIDE_CURL) {
        here->rest -= times_fraction(here->turn, FRACTION_ONE - forward);
        return;
    }
    const number backward = fraction_of(FRACTION_ONE - forward, pivot),
                 carried = times_fraction(backward, share);
    here->rest -= times_fraction(here->turn, backward);
    here->rest -= times_fraction(before->rest, carried);
    here->first_weight = -times_fraction(before->first_weight, carried);
}

static void start_equations(station *run)
{
    const side *start = &run->knot->right;
    if (start->kind == SIDE_DIRECTION) {
        run->rest = within_half_turn(start->amount - angle_of(run->chord));
    } else if (start->kind == SIDE_CURL) {
        run->next_weight = curl_ratio(start, &run[1].knot->left);
        run->rest = -times_fraction(run[1].turn, run->next_weight);
    } else {
        run->first_weight = FRACTION_ONE;
    }
}

/* In a cycle without a break, the last angle is the first one. */
static number closing_angle(station *run, size_t last)
{
    number rest = 0, weight = FRACTION_ONE;
    for (size_t step = 1; step <= last; step++) {
        const station *here = &run[step < last ? last - step : last];
        rest = here->rest - times_fraction(rest, here->next_weight);
        weight = here->first_weight - times_fraction(weight, here->next_weight);
    }
    const number theta = fraction_of(rest, FRACTION_ONE - weight);
    run->rest = theta;
    for (size_t i = 1; i < last; i++)
        run[i].rest += times_fraction(theta, run[i].first_weight);
    return theta;
}

static number last_angle(station *run, size_t last)
{
    const side *end = &run[last].knot->left;
    const station *before = &run[last - 1];
    if (end->kind == SIDE_DIRECTION)
        return within_half_turn(end->amount - angle_of(before->chord));
    if (end->kind == SIDE_CURL) {
        const number ratio = curl_ratio(end, &before->knot->right);
        return -fraction_of(times_fraction(before->rest, ratio),
                            FRACTION_ONE - times_fraction(ratio, before->next_weight));
    }
    eliminate(&run[last]);
    return closing_angle(run, last);
}

/* A lone segment between two curls or two directions needs no equations. */
static bool solve_directly(const station *run)
{
    draft_knot *start = run[0].knot, *end = run[1].knot;
    if (start->right.kind != end->left.kind || start->right.kind == SIDE_OPEN)
        return false;
    if (start->right.kind == SIDE_CURL) {
        start->right.control = plus(start->at, straight_step(run->chord, start->right.tension));
        end->left.control = minus(end->at, straight_step(run->chord, end->left.tension));
    } else {
        const number chord = angle_of(run->chord);
        const point arriving = direction_of(end->left.amount - chord);
        place_controls(run, direction_of(start->right.amount - chord), (point){arriving.x, -arriving.y});
    }
    return true;
}

static void measure_turns(station *run, size_t chords)
{
    for (size_t i = 0; i < chords; i++) {
        run[i].length = hypotenuse(run[i].chord.x, run[i].chord.y);
        if (i == 0)
            continue;
        const station *before = &run[i - 1];
        const point unit = {fraction_of(before->chord.x, before->length),
                            fraction_of(before->chord.y, before->length)};
        point turned = {dot(run[i].chord, unit), cross(unit, run[i].chord)};
#ifdef NUMBERS_ARE_DECIMAL
        /* Rounding must not decide which way `a..b..cycle` runs. The other systems follow MetaPost's. */
        if (turn_sign(before->chord, run[i].chord) == 0)
            turned.y = 0;
#endif
        run[i].turn = angle_of(turned);
    }
}

/* `run` has its knots set, and one more after the last. */
static void solve_run(station *run, size_t last)
{
    const bool is_unbroken = run[last].knot->left.kind == SIDE_OPEN;
    const size_t chords = last + is_unbroken;
    for (size_t i = 0; i < chords; i++)
        run[i].chord = minus(run[i + 1].knot->at, run[i].knot->at);
    if (last == 1 && solve_directly(run))
        return;
    measure_turns(run, chords);
    if (is_unbroken)
        run[last + 1].turn = run[1].turn;
    start_equations(run);
    for (size_t i = 1; i < last; i++)
        eliminate(&run[i]);
    run[last].theta = last_angle(run, last);
    for (size_t i = last; i-- > 0;) {
        run[i].theta = run[i].rest - times_fraction(run[i + 1].theta, run[i].next_weight);
        place_controls(&run[i], direction_of(run[i].theta),
                       direction_of(-run[i + 1].turn - run[i + 1].theta));
    }
}

static void curl_if_open(side *open)
{
    if (open->kind == SIDE_OPEN) {
        open->kind = SIDE_CURL;
        open->amount = UNITY;
    }
}

static void join_equal_knots(draft_knot *from, draft_knot *to)
{
    if (from->right.kind <= SIDE_EXPLICIT || !same_point(from->at, to->at))
        return;
    from->right.kind = to->left.kind = SIDE_EXPLICIT;
    from->right.control = to->left.control = from->at;
    curl_if_open(&from->left);
    curl_if_open(&to->right);
}

/* An open side goes on as the other side of its knot does; `heading` is for an explicit one. */
static void continue_side(side *open, const side *other, point heading)
{
    if (open->kind != SIDE_OPEN || other->kind == SIDE_OPEN)
        return;
    if (other->kind > SIDE_EXPLICIT) {
        open->kind = other->kind;
        open->amount = other->amount;
    } else if (other->kind == SIDE_END || is_origin(heading)) {
        curl_if_open(open);
    } else {
        open->kind = SIDE_DIRECTION;
        open->amount = angle_of(heading);
    }
}

static void settle_sides(draft_knot *knots, size_t count, bool is_cycle)
{
    if (!is_cycle) {
        knots[0].left = (side){.kind = SIDE_END, .control = knots[0].at};
        knots[count - 1].right = (side){.kind = SIDE_END, .control = knots[count - 1].at};
    }
    for (size_t i = 0; i < count; i++)
        join_equal_knots(&knots[i], &knots[i + 1 < count ? i + 1 : 0]);
    for (draft_knot *each = knots; each < knots + count; each++) {
        continue_side(&each->left, &each->right, minus(each->right.control, each->at));
        continue_side(&each->right, &each->left, minus(each->at, each->left.control));
    }
}

path *solve_path(heap *memory, draft_knot *knots, size_t count, bool is_cycle)
{
    settle_sides(knots, count, is_cycle);
    size_t first = 0;
    while (first < count && knots[first].left.kind == SIDE_OPEN)
        first++;
    const size_t size = (count + 2) * sizeof(station);
    station *run = heap_take(memory, size);
    for (size_t done = 0, last = 1; done < count; done += last, last = 1) {
        run[0] = (station){.knot = &knots[(first + done) % count]};
        if (run->knot->right.kind <= SIDE_EXPLICIT)
            continue;
        for (;; last++) {
            run[last] = (station){.knot = &knots[(first + done + last) % count]};
            if (run[last].knot->left.kind != SIDE_OPEN || done + last == count)
                break;
        }
        run[last + 1] = (station){.knot = run[1].knot};
        solve_run(run, last);
    }
    heap_give(memory, run, size);
    path *solved = new_path(memory, count, is_cycle);
    for (size_t i = 0; i < count; i++)
        solved->knots[i] = (knot){knots[i].at, knots[i].left.control, knots[i].right.control};
    return solved;
}
