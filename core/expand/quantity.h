/* The value of an internal quantity: whatever may follow \the. */
#ifndef QUOIN_EXPAND_QUANTITY_H
#define QUOIN_EXPAND_QUANTITY_H

#include "core/state/types.h"

/* In the order of coercion: where a lower kind is wanted, a higher one is cut down to it. */
typedef enum {
    QUANTITY_INTEGER,
    QUANTITY_DIMENSION,
    QUANTITY_GLUE,
    QUANTITY_MU_GLUE,
    QUANTITY_DIRECTION, /* \the prints its name */
    QUANTITY_FONT,      /* \the gives its identifier */
    QUANTITY_TOKENS,
} quantity_kind;

typedef struct {
    quantity_kind kind;
    union {
        int32_t number; /* integer, dimension, direction, font */
        glue_spec glue;
        token_list tokens; /* borrowed */
    };
} quantity;

static inline quantity integer_quantity(int32_t value)
{
    return (quantity){.kind = QUANTITY_INTEGER, .number = value};
}

static inline quantity dimension_quantity(scaled value)
{
    return (quantity){.kind = QUANTITY_DIMENSION, .number = value};
}

static inline quantity glue_quantity(glue_spec value)
{
    return (quantity){.kind = QUANTITY_GLUE, .glue = value};
}

static inline quantity mu_glue_quantity(glue_spec value)
{
    return (quantity){.kind = QUANTITY_MU_GLUE, .glue = value};
}

#endif
