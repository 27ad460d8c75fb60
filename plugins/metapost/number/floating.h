/* Numbers as IEEE binary64 or decimal128. The three scales stand in the same ratios as in scaled.h, which
 * explains the functions. */
#ifndef METAPOST_FLOATING_H
#define METAPOST_FLOATING_H

#ifdef NUMBERS_ARE_DECIMAL
typedef _Decimal128 number;
#define NUMBER_SYSTEM "decimal"
#define PRECISION 34
#define LEAST_PRECISION 1
#define LITERAL(digits) digits##DL
#define MATH(function) function##d128
#define LARGEST LITERAL(1e6000)
#define WARNING_LIMIT LARGEST
#define EPSILON LITERAL(1e-30)
#else
typedef double number;
#define NUMBER_SYSTEM "double"
#define PRECISION 16
#define LEAST_PRECISION PRECISION
#define LITERAL(digits) digits
#define MATH(function) function
#define LARGEST (__DBL_MAX__ / 2)
#define WARNING_LIMIT 0x1p52
#define EPSILON 0x1p-52
#endif

#define NUMBERS_FLOAT true
#define UNITS(count) ((number)(count) / 65536)
#define UNITS_OR(count, floating) LITERAL(floating)
#define UNITS_OR_EXACTLY(count, formula) (formula)

static inline number checked_sum(number a, number b)
{
    const number sum = a + b;
    if (__builtin_expect(!(sum > LARGEST || sum < -LARGEST), 1))
        return sum;
    overflowed = true;
    return sum > 0 ? LARGEST : -LARGEST;
}

static inline number times(number a, number b)
{
    return a * b;
}

static inline number times_fraction(number a, number fraction)
{
    return a * fraction / 4096;
}

static inline number over(number a, number b)
{
    return a / b;
}

static inline number fraction_of(number a, number b)
{
    return a / b * 4096;
}

static inline int compare_products(number a, number b, number c, number d)
{
    const number left = a * b, right = c * d;
    return (left > right) - (left < right);
}

static inline number remainder_of(number a, number b)
{
    return MATH(fmod)(a, b);
}

/* In binary this rounds, as MetaPost does, even when there is no whole turn to remove. */
static inline number within_a_turn(number degrees)
{
#ifdef NUMBERS_ARE_DECIMAL
    return remainder_of(degrees, 360);
#else
    return remainder_of(degrees / 360, 1) * 360;
#endif
}

static inline number third_of(number a)
{
#ifndef NUMBERS_ARE_DECIMAL
    a += a >= 0 ? EPSILON : -EPSILON; /* MetaPost rounds as if this were a scaled number */
#endif
    return a / 3;
}

static inline number floor_of(number a)
{
    return MATH(floor)(a);
}

static inline number from_integer(int64_t whole)
{
    return (number)whole;
}

/* Takes a NaN to -limit. */
static inline int64_t round_within(number a, int64_t limit)
{
    if (a >= (number)limit)
        return limit;
    return a > (number)-limit ? (int64_t)floor_of(a + LITERAL(0.5)) : -limit;
}

static inline int32_t nearest_integer(number a)
{
    return (int32_t)round_within(a, INT32_MAX);
}

static inline int64_t to_units(number a)
{
    return round_within(a * 65536, (int64_t)1 << 60);
}

static inline double to_double(number a)
{
    return (double)a;
}

static inline number from_double(double a)
{
    return (number)a;
}

static inline number from_fraction(number fraction)
{
    return fraction / 4096;
}

static inline number from_angle(number angle)
{
    return angle / 16;
}

#endif
