#include "exif.h"

#include <string.h>

enum {
    PREFIX_SIZE = 6,
    ENTRY_SIZE = 12,
    TAG_ORIENTATION = 274,
    TAG_X_RESOLUTION = 282,
    TAG_Y_RESOLUTION = 283,
    TAG_RESOLUTION_UNIT = 296,
    UNIT_CENTIMETRE = 3,
    USUAL_RESOLUTION = 72,
    MAX_RESOLUTION = 65535,
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool is_big_endian;
} tiff_data;

/* 0 outside the data. */
static uint32_t number_at(const tiff_data *tiff, size_t offset, size_t width)
{
    uint32_t value = 0;
    for (size_t i = 0; offset <= tiff->size && width <= tiff->size - offset && i < width; i++)
        value = value << 8 | tiff->bytes[offset + (tiff->is_big_endian ? i : width - 1 - i)];
    return value;
}

static uint32_t ratio_at(const tiff_data *tiff, size_t offset)
{
    const uint32_t denominator = number_at(tiff, offset + 4, 4);
    return denominator ? number_at(tiff, offset, 4) / denominator : USUAL_RESOLUTION;
}

static int32_t dots_an_inch(uint32_t dots, uint32_t unit)
{
    const double value = unit == UNIT_CENTIMETRE ? dots * 2.54 : dots;
    return value <= MAX_RESOLUTION ? (int32_t)value : 0;
}

void read_exif(const uint8_t *segment, size_t size, quoin_image_info *info)
{
    if (size <= PREFIX_SIZE || memcmp(segment, "Exif\0", PREFIX_SIZE) != 0)
        return;
    const tiff_data tiff = {segment + PREFIX_SIZE, size - PREFIX_SIZE, segment[PREFIX_SIZE] == 'M'};
    if (number_at(&tiff, 2, 2) != 42)
        return;
    const size_t directory = number_at(&tiff, 4, 4);
    uint32_t across = USUAL_RESOLUTION, down = USUAL_RESOLUTION, unit = 0;
    for (size_t i = 0; i < number_at(&tiff, directory, 2); i++) {
        const size_t entry = directory + 2 + i * ENTRY_SIZE, value = entry + 8;
        const uint32_t tag = number_at(&tiff, entry, 2);
        if (tag == TAG_ORIENTATION && number_at(&tiff, value, 2) <= 8)
            info->orientation = (int32_t)number_at(&tiff, value, 2);
        else if (tag == TAG_X_RESOLUTION)
            across = ratio_at(&tiff, number_at(&tiff, value, 4));
        else if (tag == TAG_Y_RESOLUTION)
            down = ratio_at(&tiff, number_at(&tiff, value, 4));
        else if (tag == TAG_RESOLUTION_UNIT)
            unit = number_at(&tiff, value, 2);
    }
    if (info->x_resolution == 0 && info->y_resolution == 0) {
        info->x_resolution = dots_an_inch(across, unit);
        info->y_resolution = dots_an_inch(down, unit);
    }
}
