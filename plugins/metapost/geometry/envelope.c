/* The outline that a polygonal pen sweeps. While the path's direction stays between those of two edges of the
 * pen, the outline is the path moved by the corner between them. So the path is first cut wherever it runs
 * parallel to an edge, and each knot is told by how many corners the pen steps there; then each piece is
 * moved by its corner, and the gaps are closed with joins and caps. */
#include "path.h"

typedef struct stop {
    knot knot;
    struct stop *next;
    int64_t steps; /* corners that the pen advances here, anticlockwise */
    bool is_cap;   /* an end of the open path that was doubled into this cycle */
} stop;

typedef struct sweep {
    heap *memory;
    const path *pen;
    line_style style;
    stop *start;
    int64_t corner;       /* in use; not reduced to the pen's size */
    int64_t first_corner; /* for the piece that leaves `start` */
    point first_heading, heading;
} sweep;

static point corner_at(const sweep *s, int64_t corner)
{
    const int64_t count = (int64_t)s->pen->count;
    return s->pen->knots[(corner % count + count) % count].at;
}

static point edge_from(const sweep *s, int64_t corner, int step)
{
    return minus(corner_at(s, corner + step), corner_at(s, corner));
}

static stop *insert_stop(sweep *s, stop *after, knot added)
{
    stop *made = NEW(s->memory, stop);
    *made = (stop){.knot = added, .next = after ? after->next : made};
    if (after)
        after->next = made;
    return made;
}

/* ---- Cutting ---- */

static stop *cut(sweep *s, stop *from, number t, int steps)
{
    stop *made = insert_stop(s, from, split_segment(&from->knot, &from->next->knot, t));
    made->steps = steps;
    return made;
}

static velocity velocity_before(velocity v, number t)
{
    return (velocity){part_before(v.x, t), part_before(v.y, t)};
}

static velocity velocity_after(velocity v, number t)
{
    return (velocity){part_after(v.x, t), part_after(v.y, t)};
}

/* How many corners the pen steps, from `corner`, while the direction turns one way to `heading`. */
static int64_t steps_to(const sweep *s, int64_t corner, point heading, bool anticlockwise)
{
    const int64_t most = (int64_t)s->pen->count;
    int64_t steps = 0;
    if (!anticlockwise) {
        while (steps > -most && turn_sign(edge_from(s, corner + steps - 1, 1), heading) < 0)
            steps--;
        return steps;
    }
    for (int side = 1; side > 0 && steps < most; steps += side >= 0)
        side = turn_sign(edge_from(s, corner + steps, 1), heading);
    return steps;
}

/* Positive while the velocity is to the right of `edge`. */
static quadratic clearance(velocity v, point edge)
{
    quadratic q;
    if (magnitude(edge.x) >= magnitude(edge.y)) {
        const number slope = fraction_of(edge.y, edge.x);
        q = (quadratic){times_fraction(v.x.a, slope) - v.y.a, times_fraction(v.x.b, slope) - v.y.b,
                        times_fraction(v.x.c, slope) - v.y.c};
        q = edge.x < 0 ? negated(q) : q;
    } else {
        const number slope = fraction_of(edge.x, edge.y);
        q = (quadratic){v.x.a - times_fraction(v.y.a, slope), v.x.b - times_fraction(v.y.b, slope),
                        v.x.c - times_fraction(v.y.c, slope)};
        q = edge.y < 0 ? negated(q) : q;
    }
    q.a = larger(q.a, 0);
    return q;
}

/* Cuts a piece along which the pen first steps in the sense `step`, and may then come back. In the end it has
 * gone `net` corners that way. */
static void cut_one_way(sweep *s, stop *from, velocity v, int64_t corner, int step, int64_t net)
{
    const stop *end = from->next;
    for (size_t cuts = 0; cuts <= 4 * s->pen->count; cuts++, corner += step) {
        const quadratic q = clearance(v, edge_from(s, corner, step));
        const number t = smaller(first_crossing(q), FRACTION_ONE);
        if (t == FRACTION_ONE && net <= 0)
            return;
        from = cut(s, from, t, step);
        v = velocity_after(v, t);
        if (net > 0) {
            net--;
            continue;
        }
        const number back = smaller(second_crossing(q, t), FRACTION_ONE);
        if (back == FRACTION_ONE && from->next != end) {
            from->next->steps -= step;
        } else {
            cut(s, from, back, -step);
            v = velocity_before(v, back);
        }
    }
}

/* When the direction first passes the edge behind the current corner, clockwise. */
static number first_step_back(velocity v, point edge, quadratic q, int64_t net)
{
    const number t = first_crossing(q);
    if (net < 0)
        return smaller(t, FRACTION_ONE);
    if (q.c < 0 || dot((point){-edge.x, -edge.y}, (point){quadratic_at(v.x, t), quadratic_at(v.y, t)}) < 0)
        return NO_CROSSING;
    return t;
}

static void cut_segment(sweep *s, stop *from, velocity v, int64_t net)
{
    const point edge = edge_from(s, s->corner, -1);
    const quadratic q = clearance(v, edge);
    const number t = first_step_back(v, edge, q, net);
    if (t > FRACTION_ONE) {
        cut_one_way(s, from, v, s->corner, 1, net);
        return;
    }
    stop *middle = cut(s, from, t, -1);
    cut_one_way(s, from, velocity_before(v, t), s->corner, 1, 0);
    v = velocity_after(v, t);
    if (net < 0) {
        cut_one_way(s, middle, v, s->corner - 1, -1, -1 - net);
        return;
    }
    const number back = smaller(second_crossing(q, t), FRACTION_ONE);
    cut_one_way(s, cut(s, middle, back, 1), velocity_after(v, back), s->corner, 1, net);
    cut_one_way(s, middle, velocity_before(v, back), s->corner - 1, -1, 0);
}

/* The sense of the shorter turn from the first heading of a segment to its last. */
static int turning_sense(point leaving, point arriving, point chord)
{
    int sense = turn_sign(leaving, arriving);
    if (sense == 0)
        sense = (turn_sign(leaving, chord) + turn_sign(chord, arriving)) / 2;
    if (sense == 0)
        sense = (leaving.x != 0 ? leaving.x : leaving.y) > 0 ? 1 : -1;
    return sense;
}

/* Whether the velocity goes the long way round: it then opposes the sum of its ends when parallel to that. */
static bool turns_long_way(velocity v, int sense)
{
    const point sum = {v.x.a + v.x.c, v.y.a + v.y.c};
    number ends = times_fraction(v.x.a, v.y.c) / 2 - times_fraction(v.x.c, v.y.a) / 2;
    const number middle = times_fraction(v.x.b, sum.y) / 2 - times_fraction(v.y.b, sum.x) / 2;
    if (ends == 0)
        ends = UNITS(sense);
    if (ends < 0)
        v = (velocity){{v.x.c, v.x.b, v.x.a}, {v.y.c, v.y.b, v.y.a}};
    const number t = first_crossing((quadratic){magnitude(ends), middle, -magnitude(ends)});
    return dot(sum, (point){quadratic_at(v.x, t), quadratic_at(v.y, t)}) < 0;
}

static void follow_segment(sweep *s, stop *from)
{
    velocity v = velocity_of(&from->knot, &from->next->knot);
    if (!magnify_velocity(&v))
        return;
    const point a = {v.x.a, v.y.a}, b = {v.x.b, v.y.b}, c = {v.x.c, v.y.c}, leaving = first_nonzero(a, b, c);
    if (from == s->start)
        s->first_heading = leaving;
    const int64_t at_corner = steps_to(s, s->corner, leaving, turn_sign(s->heading, leaving) >= 0);
    from->steps += at_corner;
    s->corner += at_corner;
    s->heading = first_nonzero(c, b, a);
    const int sense = turning_sense(leaving, s->heading, minus(from->next->knot.at, from->knot.at));
    int64_t net = steps_to(s, s->corner, s->heading, sense > 0);
    if (turns_long_way(v, sense))
        net -= sense * (int64_t)s->pen->count;
    cut_segment(s, from, v, net);
    s->corner += net;
}

static bool stands_still(const stop *from)
{
    const point at = from->knot.at;
    return same_point(at, from->knot.right) && same_point(at, from->next->knot.left) &&
           same_point(at, from->next->knot.at);
}

/* Cutting can leave pieces of no length between `from` and `end`. The last piece stays even so. */
static void remove_still_pieces(sweep *s, stop *from, const stop *end)
{
    while (from->next != end) {
        stop *next = from->next;
        if (!stands_still(from)) {
            from = next;
            continue;
        }
        from->steps += next->steps;
        from->knot.right = next->knot.right;
        from->next = next->next;
        DELETE(s->memory, next);
    }
}

/* The steps at the start bring the pen from where it ends back to where it began. */
static void close_steps(sweep *s)
{
    const int64_t count = (int64_t)s->pen->count;
    s->first_corner = s->start->steps;
    if (s->start->next == s->start) {
        s->start->steps = count;
        return;
    }
    int64_t steps = (s->first_corner - s->corner) % count;
    if (steps > 0)
        steps -= count;
    if (steps != 0 && turn_sign(s->heading, s->first_heading) >= 0)
        steps += count;
    s->start->steps = steps;
}

static void cut_cycle(sweep *s)
{
    s->heading = minus(corner_at(s, 1), corner_at(s, -1));
    if (is_origin(s->heading)) {
        const point edge = edge_from(s, 0, -1);
        s->heading = (point){edge.y, -edge.x};
    }
    stop *from = s->start;
    do {
        stop *end = from->next;
        from->steps = 0;
        follow_segment(s, from);
        remove_still_pieces(s, from, end);
        from = end;
    } while (from != s->start);
    close_steps(s);
}

/* ---- Moving and joining ---- */

typedef enum {
    GAP_MITERED = JOIN_MITERED,
    GAP_ROUNDED = JOIN_ROUNDED,
    GAP_BEVELED = JOIN_BEVELED,
    GAP_SQUARED
} gap_kind;

/* Where the pen steps: how the gap is closed and, if that needs them, the path's directions there. */
typedef struct gap {
    gap_kind kind;
    point in, out;
} gap;

static stop *add_line(sweep *s, stop *from, point to)
{
    stop *made = insert_stop(s, from, (knot){to, to, from->knot.right});
    from->knot.right = from->knot.at;
    return made;
}

/* The tip of a miter or a corner of a square end, with straight lines on both sides. */
static stop *add_tip(sweep *s, stop *from, point tip)
{
    return insert_stop(s, from, (knot){tip, tip, tip});
}

static void measure_gap(const sweep *s, const stop *from, gap *measured)
{
    const knot *here = &from->next->knot, *next = &from->next->next->knot;
    const point moved_by = from == s->start ? (point){0, 0} : corner_at(s, s->corner);
    measured->in = normalized(first_nonzero(minus(here->at, here->left), minus(here->at, from->knot.right),
                                            plus(minus(here->at, from->knot.at), moved_by)));
    point out =
        first_nonzero(minus(here->right, here->at), minus(next->left, here->at), minus(next->at, here->at));
    if (from->next == s->start)
        out = minus(out, corner_at(s, s->first_corner));
    measured->out = normalized(out);
}

static gap plan_gap(const sweep *s, const stop *from)
{
    static const gap_kind caps[] = {GAP_BEVELED, GAP_ROUNDED, GAP_SQUARED};
    const stop *here = from->next;
    gap planned = {.kind = here->steps <= 0 ? GAP_BEVELED
                           : here->is_cap   ? caps[s->style.cap]
                                            : (gap_kind)s->style.join};
    if (planned.kind != GAP_MITERED && planned.kind != GAP_SQUARED)
        return planned;
    measure_gap(s, from, &planned);
    const number limit = s->style.miter_limit;
    const number reach = times_fraction(limit, FRACTION_HALF + dot(planned.in, planned.out) / 2);
    if (is_origin(planned.in) ||
        (planned.kind == GAP_MITERED && reach < UNITY && times(limit, reach) < UNITY))
        planned.kind = GAP_BEVELED;
    return planned;
}

static void add_miter(sweep *s, stop *from, const gap *planned)
{
    const number sine = cross(planned->in, planned->out);
    if (magnitude(sine) < UNITS(26844)) /* a ten-thousandth */
        return;
    const number reach = fraction_of(cross(minus(from->next->knot.at, from->knot.at), planned->out), sine);
    add_tip(s, from, plus(from->knot.at, stretch(planned->in, reach)));
}

/* Extends both sides as far as the furthest of the corners that the pen passed, since `first`. */
static void add_square(sweep *s, stop *from, const gap *planned, int64_t first)
{
    const point across = minus(corner_at(s, s->corner), corner_at(s, first)), end = from->next->knot.at;
    const point up = magnified((point){across.y, -across.x});
    number height = 0;
    for (int64_t corner = first + 1; corner < s->corner; corner++)
        height = larger(height, dot(minus(corner_at(s, corner), corner_at(s, first)), up));
    const number rise_in = dot(planned->in, up), rise_out = dot(planned->out, up);
    from = add_tip(
        s, from, plus(from->knot.at, stretch(planned->in, rise_in != 0 ? fraction_of(height, rise_in) : 0)));
    add_tip(s, from, plus(end, stretch(planned->out, rise_out != 0 ? fraction_of(height, rise_out) : 0)));
}

/* Moves the piece that leaves `from` and closes the gap after it. Returns where the next piece starts. */
static stop *move_piece(sweep *s, stop *from)
{
    stop *end = from->next, *last = end;
    const gap planned = plan_gap(s, from);
    const int64_t first = s->corner, target = first + end->steps;
    const point centre = end->knot.at, offset = corner_at(s, first);
    from->knot.right = plus(from->knot.right, offset);
    end->knot.left = plus(end->knot.left, offset);
    end->knot.at = plus(centre, offset);
    while (s->corner != target) {
        s->corner += s->corner < target ? 1 : -1;
        if (planned.kind == GAP_ROUNDED || s->corner == target)
            last = add_line(s, last, plus(centre, corner_at(s, s->corner)));
    }
    if (planned.kind == GAP_MITERED)
        add_miter(s, end, &planned);
    else if (planned.kind == GAP_SQUARED)
        add_square(s, end, &planned, first);
    return last;
}

/* An open path becomes the cycle that goes along it and back. */
static void make_stops(sweep *s, const path *curve)
{
    stop *last = s->start = insert_stop(s, NULL, curve->knots[0]);
    for (size_t i = 1; i < curve->count; i++)
        last = insert_stop(s, last, curve->knots[i]);
    if (curve->is_cycle)
        return;
    s->start->is_cap = last->is_cap = true;
    if (curve->count == 1)
        last->knot.left = last->knot.right = last->knot.at;
    s->start->knot.left = s->start->knot.right;
    last->knot.right = last->knot.left;
    for (size_t i = curve->count - 1; i-- > 1;)
        last = insert_stop(s, last, (knot){curve->knots[i].at, curve->knots[i].right, curve->knots[i].left});
}

static path *collect_stops(sweep *s)
{
    size_t count = 1;
    for (const stop *each = s->start->next; each != s->start; each = each->next)
        count++;
    path *outline = new_path(s->memory, count, true);
    stop *each = s->start;
    for (size_t i = 0; i < count; i++) {
        stop *next = each->next;
        outline->knots[i] = each->knot;
        DELETE(s->memory, each);
        each = next;
    }
    return outline;
}

path *envelope(heap *memory, const path *curve, const path *pen, line_style style)
{
    sweep s = {.memory = memory, .pen = pen, .style = style};
    make_stops(&s, curve);
    cut_cycle(&s);
    s.corner = s.first_corner;
    stop *from = s.start;
    for (bool is_last = false; !is_last;) {
        is_last = from->next == s.start;
        from = move_piece(&s, from);
    }
    return collect_stops(&s);
}
