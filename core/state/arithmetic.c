#include "core/state/arithmetic.h"

#include <stdlib.h>

int64_t scale_rounded(int64_t x, int32_t numerator, int32_t denominator)
{
    const int64_t product = x * numerator;
    const int64_t divisor = llabs(denominator);
    const int64_t size = (llabs(product) + divisor / 2) / divisor;
    return (product < 0) != (denominator < 0) ? -size : size;
}

int32_t round_to_integer(double value)
{
    if (value >= MAX_INTEGER)
        return MAX_INTEGER;
    if (value > -MAX_INTEGER)
        return (int32_t)(value >= 0 ? value + 0.5 : value - 0.5);
    return value < 0 ? -MAX_INTEGER : 0; /* 0 for "not a number" */
}

/* 297^3 is about 100 * 2^18. The three ways to the ratio round differently, and line breaks depend on it. */
int32_t badness(scaled needed, scaled available)
{
    if (needed == 0)
        return 0;
    if (available <= 0)
        return INFINITE_BADNESS;
    int64_t ratio = needed;
    if (needed <= 7230584)
        ratio = ratio * 297 / available;
    else if (available >= 1663497)
        ratio = needed / (available / 297);
    return ratio > 1290 ? INFINITE_BADNESS : (int32_t)((ratio * ratio * ratio + (1 << 17)) >> 18);
}

scaled fraction_from_digits(const uint8_t *digits, size_t count)
{
    int32_t doubled = 0;
    while (count > 0)
        doubled = (doubled + digits[--count] * 2 * UNITY) / 10;
    return (doubled + 1) / 2;
}

size_t format_integer(int64_t value, char out[INTEGER_TEXT_SIZE])
{
    char reversed[INTEGER_TEXT_SIZE];
    size_t count = 0;
    uint64_t size = value < 0 ? 0U - (uint64_t)value : (uint64_t)value;
    do {
        reversed[count++] = (char)('0' + size % 10);
        size /= 10;
    } while (size);
    size_t length = 0;
    if (value < 0)
        out[length++] = '-';
    while (count)
        out[length++] = reversed[--count];
    out[length] = '\0';
    return length;
}

size_t format_scaled(scaled value, char out[SCALED_TEXT_SIZE])
{
    const int64_t size = llabs(value);
    char whole[INTEGER_TEXT_SIZE];
    const size_t digits = format_integer(size / UNITY, whole);
    size_t length = 0;
    if (value < 0)
        out[length++] = '-';
    for (size_t at = 0; at < digits; at++)
        out[length++] = whole[at];
    out[length++] = '.';
    /* `rest` is the upper end of the interval that reads back as `value`, and `slack` is its width. */
    int32_t rest = 10 * (int32_t)(size % UNITY) + 5;
    int32_t slack = 10;
    do {
        if (slack > UNITY)
            rest += UNITY / 2 - slack / 2; /* round the last digit */
        out[length++] = (char)('0' + rest / UNITY);
        rest = 10 * (rest % UNITY);
        slack *= 10;
    } while (rest > slack);
    out[length] = '\0';
    return length;
}
