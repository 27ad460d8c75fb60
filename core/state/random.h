/* The random numbers of \uniformdeviate and \normaldeviate: for one seed, the ones that LuaTeX gives. */
#ifndef QUOIN_STATE_RANDOM_H
#define QUOIN_STATE_RANDOM_H

#include "core/state/types.h"

void set_random_seed(int32_t seed);
int32_t random_seed(void);
/* A number from 0 up to, but not including, `limit`, with the sign of `limit`. */
int32_t uniform_deviate(int32_t limit);
/* Mean 0 and standard deviation 65536. */
int32_t normal_deviate(void);

#endif
