/* The number interface. `number` is a C arithmetic type, so sums and comparisons are plain operators; what
 * rounds goes through the functions here. A number is on one of three scales: ordinary (1 is UNITY), fraction
 * (1 is FRACTION_ONE) or angle (a degree is DEGREE).
 *
 * Scaled results are MetaPost's to the last bit, and drawings depend on it: a test such as `a = b` or the
 * choice of a pivot turns on one unit. So wherever numbers are multiplied, here and in geometry/, the order
 * of the operations is part of the behaviour. */
#ifndef METAPOST_NUMBER_H
#define METAPOST_NUMBER_H

#include "../figure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Marks what the files of one copy of the interpreter share. Each file also compiles alone. */
#ifndef PRIVATE
#define PRIVATE extern
#endif

/* Set when a result does not fit, and left set, like the flags of floating-point hardware. */
PRIVATE bool overflowed;

#if defined(NUMBERS_ARE_DOUBLE) || defined(NUMBERS_ARE_DECIMAL)
#include "floating.h"
#else
#include "scaled.h"
#endif

#define UNITY UNITS(0x10000)
#define FRACTION_ONE UNITS(0x10000000)
#define FRACTION_HALF UNITS(0x8000000)
#define DEGREE UNITS(0x100000)

typedef struct point {
    number x, y;
} point;

static inline number magnitude(number a)
{
    return a < 0 ? -a : a;
}

static inline number larger(number a, number b)
{
    return a > b ? a : b;
}

static inline number smaller(number a, number b)
{
    return a < b ? a : b;
}

static inline int sign_of(number a)
{
    return (a > 0) - (a < 0);
}

/* The fraction `t` of the way from `a` to `b`. */
static inline number between(number a, number b, number t)
{
    return a - times_fraction(a - b, t);
}

PRIVATE number hypotenuse(number a, number b);
/* The square root of a*a - b*b, where a > b >= 0. */
PRIVATE number other_leg(number a, number b);
/* Of a positive number. */
PRIVATE number square_root(number a);
/* 256 ln a, of a positive number, and its inverse. */
PRIVATE number logarithm(number a);
PRIVATE number exponential(number a);
/* 0 for the zero vector. */
PRIVATE number angle_of(point vector);
/* The cosine and sine, as fractions. */
PRIVATE point direction_of(number angle);

/* The same for an ordinary number of degrees, as ordinary numbers. */
static inline point direction_of_degrees(number degrees)
{
    const point unit = direction_of(within_a_turn(degrees) * 16);
    return (point){from_fraction(unit.x), from_fraction(unit.y)};
}

/* Only decimal numbers are rounded to `precision` digits. */
PRIVATE void format_number(char digits[NUMBER_TEXT_SIZE], number a, int precision);
/* Reads a token of digits with an optional point and, if NUMBERS_FLOAT, exponent. False when it is too
 * large, and the result is then LARGEST. */
PRIVATE bool parse_number(const char *digits, number *result);

enum {
    RANDOM_FRACTIONS = 55,
    RANDOM_LAG = 100,
    RANDOM_BATCH = 1009
};

typedef struct random_source {
    number fractions[RANDOM_FRACTIONS];
    int fractions_left;
    /* Floating systems draw uniform deviates from a second, finer generator. */
    int32_t state[RANDOM_LAG], batch[RANDOM_BATCH];
    int batch_used;
} random_source;

PRIVATE void seed_random(random_source *source, int32_t seed);
PRIVATE number uniform_deviate(random_source *source, number limit);
PRIVATE number normal_deviate(random_source *source);

#endif
