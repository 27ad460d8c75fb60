/* Size classes for the stores that keep a free list a size: exact up to 16 units, then four a doubling,
 * so that a block wastes at most a fifth of itself. */
#ifndef QUOIN_STATE_SIZE_CLASS_H
#define QUOIN_STATE_SIZE_CLASS_H

#include "core/state/types.h"

enum {
    EXACT_SIZE_CLASSES = 16,
    SIZE_CLASS_COUNT = 128
};

/* The smallest class that holds `units`, which is below 2^31. */
static inline uint32_t size_class_for(size_t units)
{
    if (units <= EXACT_SIZE_CLASSES)
        return (uint32_t)units;
    const uint32_t last = (uint32_t)units - 1;
    const uint32_t shift = 29 - (uint32_t)__builtin_clz(last);
    return 4 * shift + (last >> shift) + 5;
}

static inline size_t size_of_class(uint32_t size_class)
{
    if (size_class <= EXACT_SIZE_CLASSES)
        return size_class;
    return (size_t)((size_class - 9) % 4 + 5) << ((size_class - 9) / 4);
}

#endif
