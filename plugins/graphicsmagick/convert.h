/* Work for GraphicsMagick, which is started only in a process of its own. It gets raster formats alone: its
 * others, such as MVG and SVG, can name files and run programs. */
#ifndef QUOIN_GRAPHICSMAGICK_CONVERT_H
#define QUOIN_GRAPHICSMAGICK_CONVERT_H

#include <quoin/image.h>

typedef struct {
    const char *name, *coder;
} raster_format;

/* By content, and by a name such as "png". NULL for any other. */
const raster_format *format_of(const uint8_t *bytes, size_t size);
const raster_format *format_named(const char *name);

typedef struct {
    const uint8_t *bytes;
    size_t size;
    int32_t page; /* or frame, from 1 */
    const raster_format *format;
    int32_t width, height; /* the box to fit the image in; 0 for no bound */
    int32_t quality;       /* 0 for the usual */
    bool is_gray;
} conversion;

/* What `decode` writes. The samples follow it, and then those of the alpha channel, with as many bits. */
typedef struct {
    quoin_image_info info; /* with no `type` */
    int32_t components;
    size_t sample_size, alpha_size;
} decoded_image;

/* These are quoin_isolated_work, whose context is a conversion. `decode` uses only its bytes and its page. */
quoin_status decode(void *context, FILE *result, quoin_message *message);
quoin_status recode(void *context, FILE *result, quoin_message *message);

const char *graphicsmagick_version(void);

#endif
