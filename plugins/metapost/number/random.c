/* Random numbers, from the two subtractive generators of The Art of Computer Programming, section 3.6. A
 * seed gives the same drawing as in MetaPost. */
#include "number.h"

enum {
    SHORT_LAG = 37,
    FINE_MASK = (1 << 30) - 1
};

static number wrap_fraction(number difference)
{
    return difference < 0 ? difference + FRACTION_ONE : difference;
}

static void renew_fractions(random_source *source)
{
    number *all = source->fractions;
    for (int i = 0; i < RANDOM_FRACTIONS; i++)
        all[i] = wrap_fraction(all[i] - all[(i + 31) % RANDOM_FRACTIONS]);
    source->fractions_left = RANDOM_FRACTIONS - 1;
}

static number next_fraction(random_source *source)
{
    if (source->fractions_left == 0)
        renew_fractions(source);
    else
        source->fractions_left--;
    return source->fractions[source->fractions_left];
}

/* Puts the next `count` terms in the batch. */
static void renew_batch(random_source *source, int count)
{
    int32_t *batch = source->batch, *state = source->state;
    memcpy(batch, state, sizeof source->state);
    for (int i = RANDOM_LAG; i < count; i++)
        batch[i] = (batch[i - RANDOM_LAG] - batch[i - SHORT_LAG]) & FINE_MASK;
    for (int i = 0; i < RANDOM_LAG; i++) {
        const int32_t recent = i < SHORT_LAG ? batch[count + i - SHORT_LAG] : state[i - SHORT_LAG];
        state[i] = (batch[count + i - RANDOM_LAG] - recent) & FINE_MASK;
    }
    source->batch_used = 0;
}

/* These two work modulo the generator's polynomial. */
static void square_polynomial(int32_t *terms)
{
    for (size_t i = RANDOM_LAG - 1; i > 0; i--) {
        terms[2 * i] = terms[i];
        terms[2 * i - 1] = 0;
    }
    for (int i = 2 * RANDOM_LAG - 2; i >= RANDOM_LAG; i--) {
        terms[i - RANDOM_LAG + SHORT_LAG] = (terms[i - RANDOM_LAG + SHORT_LAG] - terms[i]) & FINE_MASK;
        terms[i - RANDOM_LAG] = (terms[i - RANDOM_LAG] - terms[i]) & FINE_MASK;
    }
}

static void shift_polynomial(int32_t *terms)
{
    memmove(terms + 1, terms, RANDOM_LAG * sizeof *terms);
    terms[0] = terms[RANDOM_LAG];
    terms[SHORT_LAG] = (terms[SHORT_LAG] - terms[RANDOM_LAG]) & FINE_MASK;
}

static void seed_batches(random_source *source, int32_t seed)
{
    int32_t terms[2 * RANDOM_LAG - 1] = {0};
    uint32_t bits = ((uint32_t)seed + 2) & (FINE_MASK - 1);
    for (int i = 0; i < RANDOM_LAG; i++) {
        terms[i] = (int32_t)bits;
        bits = 2 * bits > FINE_MASK ? 2 * bits - (FINE_MASK - 1) : 2 * bits;
    }
    terms[1]++;
    for (int32_t power = seed & FINE_MASK; power; power >>= 1) {
        square_polynomial(terms);
        if (power & 1)
            shift_polynomial(terms);
    }
    for (int i = 0; i < 69; i++)
        square_polynomial(terms);
    for (int i = 0; i < RANDOM_LAG; i++)
        source->state[(i + RANDOM_LAG - SHORT_LAG) % RANDOM_LAG] = terms[i];
    for (int i = 0; i < 10; i++)
        renew_batch(source, 2 * RANDOM_LAG - 1);
    source->batch_used = RANDOM_LAG;
}

void seed_random(random_source *source, int32_t seed)
{
    int64_t start = llabs(seed);
    while (start >= (int64_t)FRACTION_ONE)
        start /= 2;
    number previous = (number)start, current = 1;
    for (int i = 0; i < RANDOM_FRACTIONS; i++) {
        const number next = wrap_fraction(previous - current);
        source->fractions[i * 21 % RANDOM_FRACTIONS] = current;
        previous = current;
        current = next;
    }
    for (int i = 0; i < 3; i++)
        renew_fractions(source);
    if (NUMBERS_FLOAT)
        seed_batches(source, seed);
}

static number next_fine_share(random_source *source, number whole)
{
    if (source->batch_used == RANDOM_LAG)
        renew_batch(source, RANDOM_BATCH);
    return whole * ((number)source->batch[source->batch_used++] / (FINE_MASK + 1));
}

number uniform_deviate(random_source *source, number limit)
{
    const number size = magnitude(limit);
    const number share =
        NUMBERS_FLOAT ? next_fine_share(source, size) : times_fraction(size, next_fraction(source));
    return share == size ? 0 : limit > 0 ? share : -share;
}

/* The ratio method of Kinderman and Monahan. */
number normal_deviate(random_source *source)
{
    const number root_of_8_over_e = UNITS_OR(112429, 1.71552776992141359295);
    const number log_of_4096 = UNITS_OR(139548960, 2129.348138680151990529737077119518);
    for (;;) {
        const number v = times_fraction(root_of_8_over_e, next_fraction(source) - FRACTION_HALF);
        const number u = next_fraction(source);
        if (magnitude(v) >= u)
            continue;
        const number ratio = fraction_of(v, u);
        if (compare_products(UNITS(1024), log_of_4096 - logarithm(u), ratio, ratio) >= 0)
            return ratio;
    }
}
