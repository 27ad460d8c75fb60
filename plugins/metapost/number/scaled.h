/* Numbers as 32-bit multiples of 1/65536. Products and quotients round half away from zero. Plain sums wrap
 * round, so the plugin is compiled with -fwrapv. */
#ifndef METAPOST_SCALED_H
#define METAPOST_SCALED_H

typedef int32_t number;

#define NUMBER_SYSTEM "scaled"
#define NUMBERS_FLOAT false
#define PRECISION 10
#define LEAST_PRECISION PRECISION
/* A constant, as so many 65536ths, or with another value for floating systems. */
#define UNITS(count) ((number)(count))
#define UNITS_OR(count, floating) UNITS(count)
#define UNITS_OR_EXACTLY(count, formula) UNITS(count)
#define EPSILON 1
#define LARGEST INT32_MAX
#define WARNING_LIMIT (4096 * UNITY)

static inline number saturate(int64_t wide)
{
    if (__builtin_expect(wide >= -LARGEST && wide <= LARGEST, 1))
        return (number)wide;
    overflowed = true;
    return wide > 0 ? LARGEST : -LARGEST;
}

static inline number checked_sum(number a, number b)
{
    return saturate((int64_t)a + b);
}

static inline number shifted_product(number a, number b, int bits)
{
    const int64_t product = (int64_t)a * b;
    return saturate((product + ((int64_t)1 << (bits - 1)) - (product < 0)) >> bits);
}

static inline number shifted_quotient(number a, number b, int bits)
{
    if (b == 0)
        return saturate(a < 0 ? INT64_MIN : INT64_MAX);
    const uint64_t divisor = (uint64_t)llabs(b);
    const int64_t size = (int64_t)((((uint64_t)llabs(a) << bits) + divisor / 2) / divisor);
    return saturate((a < 0) == (b < 0) ? size : -size);
}

static inline number times(number a, number b)
{
    return shifted_product(a, b, 16);
}

static inline number times_fraction(number a, number fraction)
{
    return shifted_product(a, fraction, 28);
}

static inline number over(number a, number b)
{
    return shifted_quotient(a, b, 16);
}

static inline number fraction_of(number a, number b)
{
    return shifted_quotient(a, b, 28);
}

/* The sign of a*b - c*d. */
static inline int compare_products(number a, number b, number c, number d)
{
    const int64_t left = (int64_t)a * b, right = (int64_t)c * d;
    return (left > right) - (left < right);
}

/* Has the sign of `a`; `b` is positive. */
static inline number remainder_of(number a, number b)
{
    return a % b;
}

static inline number within_a_turn(number degrees)
{
    return degrees % (360 * 0x10000);
}

static inline number third_of(number a)
{
    return (a >= 0 ? a + 1 : a - 1) / 3;
}

static inline number floor_of(number a)
{
    return a & ~0xffff;
}

static inline number from_integer(int64_t whole)
{
    return saturate(whole * 0x10000);
}

static inline int32_t nearest_integer(number a)
{
    return (int32_t)(((int64_t)a + 0x8000) >> 16);
}

static inline int64_t to_units(number a)
{
    return a;
}

static inline double to_double(number a)
{
    return a / 65536.0;
}

static inline number from_double(double a)
{
    return saturate(llround(fmax(-1e6, fmin(a, 1e6)) * 65536));
}

static inline number from_fraction(number fraction)
{
    return (number)(((int64_t)fraction + 2048) >> 12);
}

static inline number from_angle(number angle)
{
    return (angle < 0 ? angle - 8 : angle + 8) / 16;
}

#endif
