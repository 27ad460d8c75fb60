/* TeX's integer arithmetic on scaled values. Results are exact and the same on every machine. */
#ifndef QUOIN_STATE_ARITHMETIC_H
#define QUOIN_STATE_ARITHMETIC_H

#include "core/state/types.h"

enum {
    INFINITE_BADNESS = 10000,
    MAX_INTEGER = 0x7FFFFFFF
};

/* Sums and differences wrap around in TeX; in C they would be undefined. */
static inline int32_t wrapping_add(int32_t a, int32_t b)
{
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

static inline int32_t wrapping_negate(int32_t a)
{
    return (int32_t)(0U - (uint32_t)a);
}

/* Half of x, with an odd x rounded up. */
static inline scaled half(scaled x)
{
    return (scaled)(((int64_t)x + (x & 1)) / 2);
}

/* x * numerator / denominator, rounded towards zero. The denominator is not 0. */
static inline scaled scale_truncated(scaled x, int32_t numerator, int32_t denominator)
{
    return (scaled)((int64_t)x * numerator / denominator);
}

/* The same, rounded to nearest with halves away from zero. */
int64_t scale_rounded(int64_t x, int32_t numerator, int32_t denominator);
/* Rounds halves away from zero and keeps the result within 32 bits. */
int32_t round_to_integer(double value);
/* About 100 (needed / available)^3, at most INFINITE_BADNESS. `needed` is not negative. */
int32_t badness(scaled needed, scaled available);
/* The scaled value of the fraction whose decimal digits are given. */
scaled fraction_from_digits(const uint8_t *digits, size_t count);

enum {
    SCALED_TEXT_SIZE = 16,
    INTEGER_TEXT_SIZE = 24
};
/* Writes `value` in decimal, with a NUL, and returns its length. */
size_t format_integer(int64_t value, char out[INTEGER_TEXT_SIZE]);
/* Writes the shortest decimal that reads back as `value`, with a NUL, and returns its length. */
size_t format_scaled(scaled value, char out[SCALED_TEXT_SIZE]);

#endif
