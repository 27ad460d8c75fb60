/* Decoding a PNG file to raw samples with libpng, for the images that cannot be copied as they are. */
#ifndef QUOIN_PNG_DECODE_H
#define QUOIN_PNG_DECODE_H

#include <quoin/image.h>

/* The memory behind a quoin_pixels; each part may be NULL. */
typedef struct {
    uint8_t *samples, *alpha;
} pixel_memory;

/* Fills in all of `pixels` but the palette. `memory` is the caller's to free, after a failure too. */
quoin_status decode_png(const quoin_file *file, const quoin_pixel_request *request, pixel_memory *memory,
                        quoin_pixels *pixels, quoin_message *message);

#endif
