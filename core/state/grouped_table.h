/* Sparse tables in the format image whose assignments obey grouping: character codes, math families and
 * the like. Keys run up to MAX_CHARACTER, values have 48 bits, and an entry never set reads as 0. */
#ifndef QUOIN_STATE_GROUPED_TABLE_H
#define QUOIN_STATE_GROUPED_TABLE_H

#include "core/format/image.h"

typedef image_ref grouped_table;

/* Shows an entry for \tracingassigns and \tracingrestores; `event` is "assigning", "restoring" and so on. */
typedef void grouped_tracer(const char *event, uint32_t key, uint64_t value);

enum {
    GROUPED_PAGE_BITS = 8,
    GROUPED_PAGE_SIZE = 1 << GROUPED_PAGE_BITS,
    GROUPED_LEVEL_BITS = 16
};
#define GROUPED_PAGE_SHARED 0x80000000U

grouped_table new_grouped_table(void);
/* Makes `target` hold the present values of `source`, as global ones. */
void copy_grouped_table(grouped_table target, grouped_table source);
void clear_grouped_table(grouped_table table);

static inline uint64_t grouped_get(grouped_table table, uint32_t key)
{
    const image_ref page =
        ((const image_ref *)image_at(table))[key >> GROUPED_PAGE_BITS] & ~GROUPED_PAGE_SHARED;
    return page ? ((const uint64_t *)image_at(page))[key % GROUPED_PAGE_SIZE] >> GROUPED_LEVEL_BITS : 0;
}

/* `tracer` may be NULL. */
void grouped_set(grouped_table table, uint32_t key, uint64_t value, bool global, grouped_tracer *tracer);

#endif
