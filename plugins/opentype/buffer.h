/* A growing run of bytes, for writing font tables. Start from {0}. */
#ifndef QUOIN_OPENTYPE_BUFFER_H
#define QUOIN_OPENTYPE_BUFFER_H

#include <stdlib.h>
#include <string.h>

#include "opentype.h"

typedef struct {
    uint8_t *bytes;
    size_t length, capacity;
} buffer;

static inline void add_bytes(buffer *out, const void *bytes, size_t length)
{
    if (out->length + length >= out->capacity)
        out->bytes = opentype_host->reallocate(out->bytes, out->capacity = 2 * (out->length + length) + 64);
    if (length)
        memcpy(out->bytes + out->length, bytes, length);
    out->length += length;
}

/* The most significant byte first. */
static inline void add_number(buffer *out, uint64_t value, size_t width)
{
    while (width--)
        add_bytes(out, &(uint8_t){(uint8_t)(value >> 8 * width)}, 1);
}

/* Returns whether Lua gave any bytes. */
static inline bool add_provided_outline(buffer *out, quoin_font font, uint16_t glyph,
                                        quoin_font_format format)
{
    size_t length;
    uint8_t *outline = opentype_host->fonts->provided_outline(font, glyph, format, &length);
    add_bytes(out, outline, length);
    free(outline);
    return length > 0;
}

#endif
