/* What the plugin's readers share: the host, and the numbers of TeX's font files. */
#ifndef QUOIN_TFM_H
#define QUOIN_TFM_H

#include <quoin/font.h>
#include <quoin/host.h>

extern const quoin_host *tfm_host;

enum {
    POINT = 0x10000,
    FIX_TO_SCALED = 4, /* a fix word has four more fraction bits than a scaled number */
    FIX_LIMIT = 16 << 20,
};

static inline uint32_t unsigned_at(const uint8_t *bytes, size_t width)
{
    uint32_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes[i];
    return value;
}

static inline int32_t signed_at(const uint8_t *bytes, size_t width)
{
    const unsigned spare = 32 - 8 * (unsigned)width;
    return (int32_t)(unsigned_at(bytes, width) << spare) >> spare;
}

/* `fix` times `size`, rounded down. As in TeX, a size of 128pt or more loses its lowest bits first. */
static inline int32_t scale_fix_word(int32_t fix, int32_t size)
{
    int dropped = 0;
    while (size >> dropped >= 1 << 23)
        dropped++;
    return (int32_t)((int64_t)fix * (size >> dropped) >> (20 - dropped));
}

/* The size that a reader's `at_size` asks for, or 0 if it is out of range. */
static inline int32_t resolve_size(int32_t at_size, int32_t design_size)
{
    const int64_t size = at_size >= 0 ? at_size : (int64_t)design_size * -(int64_t)at_size / 1000;
    return size > 0 && size <= INT32_MAX ? (int32_t)size : 0;
}

quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                          quoin_message *message);
void drop_metrics(quoin_font_metrics *metrics);

quoin_status read_virtual(const quoin_file *file, int32_t at_size, quoin_virtual_font **font,
                          quoin_message *message);
void drop_virtual(quoin_virtual_font *font);

#endif
