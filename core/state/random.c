/* A subtractive lagged Fibonacci generator (lags 55 and 24) on 28-bit fractions, in integer arithmetic. */
#include "core/state/random.h"

#include <stdlib.h>

#include "core/state/arithmetic.h"

enum {
    LONG_LAG = 55,
    SHORT_LAG = 24,
    FRACTION_ONE = 1 << 28
};

static struct {
    int32_t seed;
    int32_t pool[LONG_LAG];
    int32_t unused; /* how many of the pool have not been handed out */
} generator;

static int32_t subtract(int32_t a, int32_t b)
{
    return a >= b ? a - b : a - b + FRACTION_ONE;
}

static void refill(void)
{
    for (int at = 0; at < LONG_LAG; at++)
        generator.pool[at] =
            subtract(generator.pool[at], generator.pool[(at + LONG_LAG - SHORT_LAG) % LONG_LAG]);
    generator.unused = LONG_LAG - 1;
}

static int32_t next_fraction(void)
{
    if (generator.unused == 0)
        refill();
    else
        generator.unused--;
    return generator.pool[generator.unused];
}

void set_random_seed(int32_t seed)
{
    int64_t size = llabs(seed);
    generator.seed = size > MAX_INTEGER ? MAX_INTEGER : (int32_t)size;
    while (size >= FRACTION_ONE)
        size /= 2;
    int32_t current = (int32_t)size;
    int32_t following = 1;
    for (int step = 0; step < LONG_LAG; step++) {
        const int32_t difference = subtract(current, following);
        current = following;
        following = difference;
        generator.pool[step * 21 % LONG_LAG] = current;
    }
    for (int round = 0; round < 3; round++)
        refill();
}

int32_t random_seed(void)
{
    return generator.seed;
}

int32_t uniform_deviate(int32_t limit)
{
    const int64_t size = llabs(limit);
    const int64_t drawn = scale_rounded(size, next_fraction(), FRACTION_ONE);
    return drawn == size ? 0 : (int32_t)(limit > 0 ? drawn : -drawn);
}

/* 2^27 ln(1 / (1 - 2^-k)) */
static int32_t factor_logarithm(int k)
{
    static const int32_t first[] = {0,       93032640, 38612034, 17922280, 8662214, 4261238, 2113709,
                                    1052693, 525315,   262400,   131136,   65552,   32772,   16385};
    return k < (int)COUNT_OF(first) ? first[k] : k < 28 ? 1 << (27 - k) : 1;
}

/* 2^24 ln(x / 2^16) for a positive x: scale x to just above 2^30, then peel off factors 1 - 2^-k. */
static int32_t scaled_logarithm(int32_t x)
{
    int32_t sum = 1302456956 + 4 - 100; /* 2^27 * 14 ln 2, with the rounding in `low` taken out */
    int32_t low = 27595 + 6553600;
    while (x < 4 * FRACTION_ONE) {
        x += x;
        sum -= 93032639;
        low -= 48782;
    }
    sum += low / UNITY;
    for (int k = 2; x > 4 * FRACTION_ONE + 4;) {
        int32_t part = ((x - 1) >> k) + 1;
        for (; x < 4 * FRACTION_ONE + part; k++)
            part = (part + 1) / 2;
        sum += factor_logarithm(k);
        x -= part;
    }
    return sum / 8;
}

/* The ratio method of Kinderman and Monahan. */
int32_t normal_deviate(void)
{
    enum {
        ROOT_OF_8_OVER_E = 112429,
        LOGARITHM_OF_4096 = 139548960
    };
    for (;;) {
        const int64_t x = scale_rounded(ROOT_OF_8_OVER_E, next_fraction() - FRACTION_ONE / 2, FRACTION_ONE);
        const int32_t u = next_fraction();
        if (llabs(x) >= u)
            continue;
        const int64_t ratio = scale_rounded(x, FRACTION_ONE, u);
        if (1024 * (int64_t)(LOGARITHM_OF_4096 - scaled_logarithm(u)) >= ratio * ratio)
            return (int32_t)ratio;
    }
}
