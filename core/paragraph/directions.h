/* The directions that are open at some point of a paragraph. */
#ifndef QUOIN_PARAGRAPH_DIRECTIONS_H
#define QUOIN_PARAGRAPH_DIRECTIONS_H

#include <stdlib.h>

#include "core/node/node.h"

/* Start from {0}. The outermost comes first. */
typedef struct {
    int8_t *open;
    size_t count, capacity;
} direction_stack;

static inline int innermost_direction(const direction_stack *stack, int otherwise)
{
    return stack->count ? stack->open[stack->count - 1] : otherwise;
}

/* Takes a dir node into account. One that ends a direction other than the innermost has no effect. */
static inline void follow_direction(direction_stack *stack, node_ref node)
{
    const int8_t direction = as_dir(node)->direction;
    if (subtype_of(node) != DIR_BEGIN) {
        if (stack->count && stack->open[stack->count - 1] == direction)
            stack->count--;
        return;
    }
    if (stack->count == stack->capacity) {
        stack->capacity = 2 * stack->capacity + 8;
        stack->open = reallocate(stack->open, stack->capacity);
    }
    stack->open[stack->count++] = direction;
}

static inline void free_direction_stack(direction_stack *stack)
{
    free(stack->open);
}

#endif
