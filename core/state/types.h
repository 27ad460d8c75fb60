/* The handles and small values that every part of the core shares. A handle is 32 bits and means the
 * same in every run that loads a format; 0 is "none" for each kind. */
#ifndef QUOIN_STATE_TYPES_H
#define QUOIN_STATE_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t scaled;      /* a length in units of 2^-16 pt */
typedef uint32_t token;      /* see core/input/token.h */
typedef uint32_t token_list; /* see core/input/token_list.h; 0 is the empty list */
typedef uint32_t cs_id;      /* a control sequence or an active character */
typedef uint32_t node_ref;   /* see core/node/node.h */
typedef int32_t font_id;     /* 0 is \nullfont */
typedef uint32_t image_ref;  /* see core/format/image.h */

enum {
    NO_NODE = 0,
    NULL_FONT = 0,
    UNITY = 0x10000,
    MAX_DIMENSION = 0x3FFFFFFF,
    MAX_CHARACTER = 0x10FFFF,
    MAX_REGISTER = 0xFFFF,
    UNSET_ATTRIBUTE = -0x7FFFFFFF,
};

typedef enum {
    ORDER_NORMAL,
    ORDER_FI,
    ORDER_FIL,
    ORDER_FILL,
    ORDER_FILLL,
    ORDER_COUNT
} glue_order;

/* Glue is a plain value: it is copied, never shared. */
typedef struct {
    scaled width, stretch, shrink;
    uint16_t stretch_order, shrink_order;
} glue_spec;

typedef enum {
    DIRECTION_TLT,
    DIRECTION_TRT,
    DIRECTION_LTL,
    DIRECTION_RTT
} text_direction;

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))

static inline bool glue_is_zero(glue_spec glue)
{
    return glue.width == 0 && glue.stretch == 0 && glue.shrink == 0;
}

#endif
