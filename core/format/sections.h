/* The blocks and arenas that a format keeps, as the subsystems have named them. */
#ifndef QUOIN_FORMAT_SECTIONS_H
#define QUOIN_FORMAT_SECTIONS_H

#include "core/format/image.h"

/* Raise this when kept state changes its layout or its meaning while its sections keep their sizes. */
enum {
    FORMAT_LAYOUT = 2
};

typedef struct {
    const char *name;
    arena *space; /* NULL for a block */
    void *block;
    size_t block_size;
} format_section;

size_t format_section_count(void);
const format_section *format_section_at(size_t index);

/* What an engine and a format must share: a hash of the version, FORMAT_LAYOUT, the sections and the
 * primitives. The first call must come after the subsystems' setup and before any other step. */
uint64_t engine_fingerprint(void);

/* Adds bytes to a hash that detects accidents; it is no defence against forgery. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
uint64_t hash_text(uint64_t hash, const char *text);

#endif
