/* Paths and pens: counted arrays of knots, never changed once they are shared, and what can be measured on
 * them. A function that returns a path gives the caller a reference to it. */
#ifndef METAPOST_PATH_H
#define METAPOST_PATH_H

#include "../number/number.h"
#include "../system.h"

typedef struct knot {
    point at, left, right;
} knot;

/* A pen is a cycle: one knot for an ellipse (see figure_path), or a convex polygon, anticlockwise. */
typedef struct path {
    uint32_t references;
    bool is_cycle;
    size_t count;
    knot knots[];
} path;

typedef struct transform {
    number part[TRANSFORM_PARTS];
} transform;

/* Empty when low.x > high.x. */
typedef struct box {
    point low, high;
} box;

/* A quadratic in Bernstein form, such as one coordinate of a segment's velocity. */
typedef struct quadratic {
    number a, b, c;
} quadratic;

typedef struct velocity {
    quadratic x, y;
} velocity;

typedef enum {
    JOIN_MITERED,
    JOIN_ROUNDED,
    JOIN_BEVELED
} line_join;

typedef enum {
    CAP_BUTT,
    CAP_ROUNDED,
    CAP_SQUARED
} line_cap;

typedef struct line_style {
    line_join join;
    line_cap cap;
    number miter_limit;
} line_style;

static inline point plus(point a, point b)
{
    return (point){a.x + b.x, a.y + b.y};
}

static inline point minus(point a, point b)
{
    return (point){a.x - b.x, a.y - b.y};
}

static inline bool same_point(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline bool is_origin(point a)
{
    return a.x == 0 && a.y == 0;
}

/* In these three, one of the operands is made of fractions. */
static inline number dot(point a, point b)
{
    return times_fraction(a.x, b.x) + times_fraction(a.y, b.y);
}

static inline number cross(point a, point b)
{
    return times_fraction(a.x, b.y) - times_fraction(a.y, b.x);
}

static inline point stretch(point a, number factor)
{
    return (point){times_fraction(a.x, factor), times_fraction(a.y, factor)};
}

/* 1 when `b` lies to the left of `a`, -1 when to the right, exactly. */
static inline int turn_sign(point a, point b)
{
    return compare_products(a.x, b.y, a.y, b.x);
}

static inline point first_nonzero(point a, point b, point c)
{
    return !is_origin(a) ? a : !is_origin(b) ? b : c;
}

static inline size_t segment_count(const path *curve)
{
    return curve->is_cycle ? curve->count : curve->count - 1;
}

static inline const knot *knot_after(const path *curve, size_t i)
{
    return &curve->knots[i + 1 < curve->count ? i + 1 : 0];
}

static inline velocity velocity_of(const knot *from, const knot *to)
{
    return (velocity){{from->right.x - from->at.x, to->left.x - from->right.x, to->at.x - to->left.x},
                      {from->right.y - from->at.y, to->left.y - from->right.y, to->at.y - to->left.y}};
}

static inline bool is_elliptical(const path *pen)
{
    return pen->count == 1;
}

static inline path *keep_path(path *kept)
{
    if (kept)
        kept->references++;
    return kept;
}

/* ---- cubic.c ---- */

/* What first_crossing returns when there is none. */
#define NO_CROSSING (FRACTION_ONE + UNITS_OR(1, 1.0))

PRIVATE quadratic negated(quadratic q);
PRIVATE number quadratic_at(quadratic q, number t);
PRIVATE quadratic part_before(quadratic q, number t);
PRIVATE quadratic part_after(quadratic q, number t);
/* The first fraction at which `q` goes from positive to negative. */
PRIVATE number first_crossing(quadratic q);
/* Where `q`, after crossing at `t`, comes back, as a fraction of what is left. */
PRIVATE number second_crossing(quadratic q, number t);
/* Double a vector, or a velocity, until it fills the precision of a fraction. False if it is zero. */
PRIVATE bool magnify_velocity(velocity *v);
PRIVATE point magnified(point vector);
/* The vector of fractions with that direction and length 1, or zero. */
PRIVATE point normalized(point vector);
/* Returns the knot at the fraction `t` of a segment, and shortens the control points of its ends to suit. */
PRIVATE knot split_segment(knot *from, knot *to, number t);

/* ---- path.c ---- */

PRIVATE path *new_path(heap *memory, size_t count, bool is_cycle);
PRIVATE path *path_of_knots(heap *memory, const knot *knots, size_t count, bool is_cycle);
PRIVATE path *path_of_point(heap *memory, point at);
PRIVATE void drop_path(heap *memory, path *dropped);
/* Trades a reference for a path that may be changed. */
PRIVATE path *own_path(heap *memory, path *shared);
PRIVATE path *reversed_path(heap *memory, const path *curve);
PRIVATE knot knot_at_time(const path *curve, number time);
PRIVATE path *subpath(heap *memory, const path *curve, number from, number to);
PRIVATE point transform_point(point at, const transform *by);
/* Consumes the reference. */
PRIVATE path *transform_path(heap *memory, path *curve, const transform *by);
/* The factor by which a transform changes lengths, on average. */
PRIVATE number scale_of(const transform *by);

/* ---- spline.c ---- */

typedef struct side {
    side_kind kind;
    number amount;  /* the angle or the curl */
    number tension; /* negative for `atleast` */
    point control;
} side;

typedef struct draft_knot {
    point at;
    side left, right;
} draft_knot;

/* Chooses the control points that are not explicit, by Hobby's rules. Changes the knots. */
PRIVATE path *solve_path(heap *memory, draft_knot *knots, size_t count, bool is_cycle);

/* ---- bounds.c, arc.c, intersection.c, direction.c ---- */

#define EMPTY_BOX ((box){{LARGEST, LARGEST}, {-LARGEST, -LARGEST}})

PRIVATE void include_point(box *bounds, point at);
PRIVATE box path_bounds(const path *curve);
PRIVATE box pen_bounds(const path *pen);
/* Adds the corners of the squared ends of an open path. */
PRIVATE void include_square_ends(box *bounds, const path *curve, const path *pen);
/* The rectangle round what a pen draws along a path. */
PRIVATE path *bounding_path(heap *memory, const path *curve, const path *pen);
PRIVATE number arc_length(const path *curve);
PRIVATE number arc_time(heap *memory, const path *curve, number length);
/* (-1,-1) when the paths do not meet. */
PRIVATE point intersection_times(const path *first, const path *second);
/* -1 when the path never heads that way. */
PRIVATE number direction_time(const path *curve, point direction);
PRIVATE int turning_number(const path *cycle);

/* ---- pen.c, envelope.c ---- */

PRIVATE path *circular_pen(heap *memory, number diameter);
/* The convex hull of a path's knots. */
PRIVATE path *pen_of_path(heap *memory, const path *curve);
PRIVATE path *path_of_pen(heap *memory, const path *pen);
/* Consumes the reference. A polygon may come out clockwise or not quite convex: see pen_of_path. */
PRIVATE path *transform_pen(heap *memory, path *pen, const transform *by);
/* The point of the pen that is furthest to the right of `direction`. */
PRIVATE point pen_offset(const path *pen, point direction);
/* The outline that a polygonal pen sweeps: along the right of a cycle, or all round an open path. */
PRIVATE path *envelope(heap *memory, const path *curve, const path *pen, line_style style);

#endif
