/* Checks that print TAP, and seeded random numbers, for a unit test. `main` returns done_testing(). */
#ifndef QUOIN_T_TAP_H
#define QUOIN_T_TAP_H

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/format/subsystems.h"
#include "core/state/types.h"

static struct {
    int count, failures;
    uint64_t random;
    bool is_seeded;
} tap;

PRINTF_LIKE(2, 3) static inline bool check(bool passed, const char *pattern, ...)
{
    printf("%s %d - ", passed ? "ok" : "not ok", ++tap.count);
    va_list arguments;
    va_start(arguments, pattern);
    vprintf(pattern, arguments);
    va_end(arguments);
    putchar('\n');
    (void)fflush(stdout);
    tap.failures += !passed;
    return passed;
}

static inline void check_number(int64_t found, int64_t wanted, const char *name)
{
    if (!check(found == wanted, "%s", name))
        printf("# found %" PRId64 ", wanted %" PRId64 "\n", found, wanted);
}

/* Either string may be NULL. */
static inline void check_text(const char *found, const char *wanted, const char *name)
{
    if (!check(found && wanted ? strcmp(found, wanted) == 0 : found == wanted, "%s", name))
        printf("# found %s, wanted %s\n", found ? found : "NULL", wanted ? wanted : "NULL");
}

/* The same numbers in every run, unless TEST_SEED gives another seed. */
static inline uint32_t random_word(void)
{
    if (!tap.is_seeded) {
        const char *seed = getenv("TEST_SEED");
        tap.random = seed ? strtoull(seed, NULL, 10) : 1;
        tap.is_seeded = true;
        printf("# seed %" PRIu64 "\n", tap.random);
    }
    uint64_t mixed = tap.random += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    return (uint32_t)((mixed ^ mixed >> 27) * 0x94D049BB133111EBU >> 32);
}

/* Both ends are included. */
static inline int32_t random_between(int32_t least, int32_t most)
{
    return (int32_t)(least + (int64_t)(random_word() % (uint64_t)((int64_t)most - least + 1)));
}

/* The core as a run without a format has it, with no Lua. */
static inline void start_test_engine(void)
{
    set_up_subsystems();
    start_subsystems_fresh();
}

static inline int done_testing(void)
{
    printf("1..%d\n", tap.count);
    return tap.failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

#endif
