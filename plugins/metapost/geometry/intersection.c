/* Where two paths first meet. Two segments are halved together for as long as their boxes overlap, early
 * halves first, which gives the order that the language promises. Coordinates double at each level. */
#include "path.h"

enum {
    GUARD_BITS = 2,
    LEVELS = 17 + GUARD_BITS,
    PATIENCE = 5000 /* pairs of boxes that may fail before the best so far is taken */
};

/* One coordinate of a piece: its control points as steps, and their range measured from the first. */
typedef struct extent {
    quadratic steps;
    number total;
    int64_t low, high;
} extent;

typedef struct piece {
    extent x, y;
} piece;

typedef struct meeting {
    int64_t slack_step; /* allows for rounding */
    int patience, deepest;
    int32_t first, second; /* the deepest pieces that overlapped, numbered from 0 on their level */
} meeting;

static inline extent extent_of(number a, number b, number c)
{
    const number two = a + b, total = two + c;
    return (extent){{a, b, c},
                    total,
                    to_units(smaller(smaller(0, a), smaller(two, total))),
                    to_units(larger(larger(0, a), larger(two, total)))};
}

static inline void halve_extent(const extent *whole, extent *early, extent *late)
{
    const quadratic q = whole->steps;
    const number first = (q.a + q.b) / 2, second = (q.c + q.b) / 2, middle = (first + second) / 2;
    *early = extent_of(q.a, first, middle);
    *late = extent_of(middle, second, q.c);
}

static inline bool extents_overlap(const extent *p, const extent *q, number gap, int64_t slack)
{
    const int64_t units = to_units(gap);
    return units - slack <= q->high - p->low && units + slack >= q->low - p->high;
}

/* `gap` goes from the start of `q` to the start of `p`. */
static inline bool pieces_overlap(const piece *p, const piece *q, point gap, int64_t slack)
{
    return extents_overlap(&p->x, &q->x, gap.x, slack) && extents_overlap(&p->y, &q->y, gap.y, slack);
}

typedef struct overlap {
    const piece *p, *q;
    point gap;
    int64_t slack;
    int32_t first, second;
} overlap;

/* Looks within two pieces that overlap. True when the search is over. */
static bool narrow_meeting(meeting *search, const overlap *pair, int level)
{
    if (level > search->deepest)
        *search = (meeting){search->slack_step, search->patience, level, pair->first, pair->second};
    if (level == LEVELS)
        return true;
    piece p[2], q[2];
    halve_extent(&pair->p->x, &p[0].x, &p[1].x);
    halve_extent(&pair->p->y, &p[0].y, &p[1].y);
    halve_extent(&pair->q->x, &q[0].x, &q[1].x);
    halve_extent(&pair->q->y, &q[0].y, &q[1].y);
    const point p_span = {p[0].x.total, p[0].y.total}, q_span = {q[0].x.total, q[0].y.total};
    point gap = plus(pair->gap, pair->gap);
    int64_t slack = 2 * (pair->slack - (level - 1) * search->slack_step);
    for (int i = 0; i < 4; i++) {
        if (i % 2) {
            gap = minus(gap, q_span);
            slack += (level + 1) * search->slack_step;
        } else if (i) {
            gap = plus(plus(gap, p_span), q_span);
        }
        if (pieces_overlap(&p[i / 2], &q[i % 2], gap, slack)) {
            const overlap inner = {
                &p[i / 2], &q[i % 2], gap, slack, 2 * pair->first + i / 2, 2 * pair->second + i % 2};
            if (narrow_meeting(search, &inner, level + 1))
                return true;
        } else if (search->patience-- == 0) {
            return true;
        }
    }
    return false;
}

/* A path of one point counts as a segment that stays there. */
static piece piece_of(const path *curve, size_t i)
{
    if (segment_count(curve) == 0)
        return (piece){0};
    const velocity v = velocity_of(&curve->knots[i], knot_after(curve, i));
    return (piece){extent_of(v.x.a, v.x.b, v.x.c), extent_of(v.y.a, v.y.b, v.y.c)};
}

/* `place` numbers a piece on its level. The guard bits go first, and then a full search rounds one bit more.
 */
static number meeting_time(size_t segment, int32_t place, int level)
{
    const int32_t guard = (1 << GUARD_BITS) - 1;
    int64_t units = 0;
    if (level == LEVELS)
        units = (((place + (NUMBERS_FLOAT ? guard / 2 + 1 : 0)) >> GUARD_BITS) + 1) / 2;
    else
        units = (int64_t)(NUMBERS_FLOAT ? place : place & ~guard) << 16 >> level;
    return from_integer((int64_t)segment) + UNITS(units);
}

static bool find_meeting(const path *first, const path *second, int64_t slack_step, point *times_found)
{
    for (size_t i = 0; i == 0 || i < segment_count(first); i++) {
        const piece p = piece_of(first, i);
        for (size_t j = 0; j == 0 || j < segment_count(second); j++) {
            const piece q = piece_of(second, j);
            const overlap pair = {&p, &q, minus(first->knots[i].at, second->knots[j].at), 0, 0, 0};
            meeting search = {.slack_step = slack_step, .patience = PATIENCE};
            if (pieces_overlap(&p, &q, pair.gap, 0) && narrow_meeting(&search, &pair, 0)) {
                *times_found = (point){meeting_time(i, search.first, search.deepest),
                                       meeting_time(j, search.second, search.deepest)};
                return true;
            }
        }
    }
    return false;
}

point intersection_times(const path *first, const path *second)
{
    point found = {-UNITY, -UNITY};
    if (!find_meeting(first, second, 0, &found))
        find_meeting(first, second, 3, &found);
    return found;
}
