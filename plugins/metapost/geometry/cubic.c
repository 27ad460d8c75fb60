/* Single cubic segments and their derivatives. */
#include "path.h"

quadratic negated(quadratic q)
{
    return (quadratic){-q.a, -q.b, -q.c};
}

number quadratic_at(quadratic q, number t)
{
    return between(between(q.a, q.b, t), between(q.b, q.c, t), t);
}

quadratic part_before(quadratic q, number t)
{
    return (quadratic){q.a, between(q.a, q.b, t), quadratic_at(q, t)};
}

quadratic part_after(quadratic q, number t)
{
    return (quadratic){quadratic_at(q, t), between(q.b, q.c, t), q.c};
}

/* Finds one bit of the time a step. The height is doubled at each step, so no precision is lost. */
static number bisect_crossing(quadratic q)
{
    number height = q.a, first_fall = q.a - q.b, second_fall = q.b - q.c, time = 0;
    // NOLINTNEXTLINE(cert-flp30-c): the count of steps follows from the precision
    for (number bit = FRACTION_HALF; bit >= EPSILON; bit /= 2) {
        const number middle_fall = (first_fall + second_fall) / 2 + UNITS_OR(0, 1e-12);
        const number excess = first_fall + middle_fall - height;
        if (first_fall - height > height || excess > height) {
            second_fall = middle_fall;
            height += height;
            continue;
        }
        height -= excess;
        if (middle_fall <= height && middle_fall + second_fall <= height)
            return NO_CROSSING;
        first_fall = middle_fall;
        time += bit;
    }
    return time;
}

number first_crossing(quadratic q)
{
    if (q.a < 0)
        return 0;
    if (q.b >= 0 && q.c >= 0)
        return q.c > 0 || (q.a == 0 && q.b == 0) ? NO_CROSSING : FRACTION_ONE;
    if (q.a == 0 && q.b <= 0)
        return 0;
    return bisect_crossing(q);
}

number second_crossing(quadratic q, number t)
{
    return first_crossing((quadratic){0, -smaller(between(q.b, q.c, t), 0), -q.c});
}

/* The power of two that brings a positive `size` to half a fraction or more. */
static number magnification(number size)
{
    number factor = 1;
    while (size > 0 && size < FRACTION_HALF && factor < LARGEST / 2) {
        size += size;
        factor += factor;
    }
    return factor;
}

static number largest_coefficient(quadratic q)
{
    return larger(magnitude(q.a), larger(magnitude(q.b), magnitude(q.c)));
}

bool magnify_velocity(velocity *v)
{
    const number size = larger(largest_coefficient(v->x), largest_coefficient(v->y));
    const number factor = magnification(size);
    v->x = (quadratic){v->x.a * factor, v->x.b * factor, v->x.c * factor};
    v->y = (quadratic){v->y.a * factor, v->y.b * factor, v->y.c * factor};
    return size > 0;
}

point magnified(point vector)
{
    const number factor = magnification(larger(magnitude(vector.x), magnitude(vector.y)));
    return (point){vector.x * factor, vector.y * factor};
}

point normalized(point vector)
{
    const number length = hypotenuse(vector.x, vector.y);
    return length > 0 ? (point){fraction_of(vector.x, length), fraction_of(vector.y, length)} : (point){0, 0};
}

static point point_between(point a, point b, number t)
{
    return (point){between(a.x, b.x, t), between(a.y, b.y, t)};
}

knot split_segment(knot *from, knot *to, number t)
{
    const point middle = point_between(from->right, to->left, t);
    from->right = point_between(from->at, from->right, t);
    to->left = point_between(to->left, to->at, t);
    const point left = point_between(from->right, middle, t), right = point_between(middle, to->left, t);
    return (knot){point_between(left, right, t), left, right};
}
