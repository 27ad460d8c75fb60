/* The resolution and orientation in a JPEG file's Exif segment. */
#ifndef QUOIN_JPEG_EXIF_H
#define QUOIN_JPEG_EXIF_H

#include <quoin/image.h>

/* `segment` is the data of an APP1 marker. A resolution that `info` already has is kept; what is damaged
 * or is not Exif is ignored. */
void read_exif(const uint8_t *segment, size_t size, quoin_image_info *info);

#endif
