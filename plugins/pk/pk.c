/* The pk plugin: packed bitmap fonts. */
#include <quoin/font.h>
#include <quoin/host.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPECIAL1 = 240, /* the first command; a byte below it starts a character */
    NUMERIC_SPECIAL = 244,
    POSTAMBLE,
    NOP,
    PREAMBLE,
    PK_ID = 89,
    RAW_BITS = 14, /* as the packing variable: the raster is not run-length coded */
    REPEAT_COUNT = 14,
    REPEAT_ONCE = 15,
    MAX_SIDE = 0x7FFF,
    MAX_RASTER_BYTES = 1 << 28, /* in a whole font */
};

static const quoin_host *host;

typedef struct {
    const uint8_t *at, *end;
    const char *fault;
    bool at_low_nybble;
    quoin_glyph_bitmap *glyphs;
    size_t count, room, raster_bytes;
} reader;

static void fail(reader *in, const char *fault)
{
    if (!in->fault)
        in->fault = fault;
    in->at = in->end;
}

static void skip(reader *in, size_t count)
{
    if (count > (size_t)(in->end - in->at))
        fail(in, "it is cut short");
    else
        in->at += count;
}

static uint32_t take_unsigned(reader *in, size_t width)
{
    const uint8_t *start = in->at;
    uint32_t value = 0;
    skip(in, width);
    for (size_t i = 0; i < width && !in->fault; i++)
        value = value << 8 | start[i];
    return value;
}

static int32_t take_signed(reader *in, size_t width)
{
    const unsigned spare = 32 - 8 * (unsigned)width;
    return (int32_t)(take_unsigned(in, width) << spare) >> spare;
}

static uint32_t take_nybble(reader *in)
{
    in->at_low_nybble = !in->at_low_nybble;
    return in->at_low_nybble ? take_unsigned(in, 1) >> 4 : in->at[-1] & 15U;
}

/* The packed number that starts with the nybble `first`. */
static uint32_t take_packed(reader *in, uint32_t first, uint32_t packing)
{
    if (first >= REPEAT_COUNT)
        fail(in, "a row has two repeat counts");
    if (first > packing)
        return (first - packing - 1) * 16 + take_nybble(in) + packing + 1;
    if (first)
        return first;
    size_t digits = 0;
    for (; !first && !in->fault; digits++)
        first = take_nybble(in);
    for (; digits && !in->fault; digits--)
        first = first * 16 + take_nybble(in);
    return first - 15 + (13 - packing) * 16 + packing;
}

static size_t row_bytes(const quoin_glyph_bitmap *glyph)
{
    return ((size_t)glyph->columns + 7) / 8;
}

/* From `start` to before `end`. A few bytes can stand for millions of pixels, so not one at a time. */
static void set_pixels(uint8_t *row, uint32_t start, uint32_t end)
{
    const uint32_t first = start / 8, last = (end - 1) / 8;
    const uint8_t head = 0xFF >> start % 8, tail = (uint8_t)(0xFF << (7 - (end - 1) % 8));
    if (first == last) {
        row[first] |= head & tail;
        return;
    }
    row[first] |= head;
    memset(row + first + 1, 0xFF, last - first - 1);
    row[last] = tail;
}

static void unpack_runs(reader *in, const quoin_glyph_bitmap *glyph, uint8_t *row, uint32_t packing,
                        bool is_ink)
{
    const size_t stride = row_bytes(glyph);
    const uint32_t columns = (uint32_t)glyph->columns;
    uint32_t rows_left = (uint32_t)glyph->rows, repeats = 0, column = 0;
    while (rows_left && !in->fault) {
        const uint32_t first = take_nybble(in);
        if (first >= REPEAT_COUNT) {
            repeats = first == REPEAT_ONCE ? 1 : take_packed(in, take_nybble(in), packing);
            continue;
        }
        for (uint32_t run = take_packed(in, first, packing); run && !in->fault;) {
            if (repeats >= rows_left) {
                fail(in, "a character has more pixels than its size allows");
                return;
            }
            const uint32_t stretch = run < columns - column ? run : columns - column;
            if (is_ink)
                set_pixels(row, column, column + stretch);
            run -= stretch;
            column += stretch;
            if (column < columns)
                continue;
            for (; repeats; repeats--, rows_left--)
                row = memcpy(row + stride, row, stride);
            row += stride;
            rows_left--;
            column = 0;
        }
        is_ink = !is_ink;
    }
}

static void unpack_bits(reader *in, const quoin_glyph_bitmap *glyph, uint8_t *bits)
{
    const uint8_t *source = in->at;
    const size_t columns = (size_t)glyph->columns, total = columns * (size_t)glyph->rows;
    skip(in, (total + 7) / 8);
    for (size_t i = 0; i < total && !in->fault; i++)
        if (source[i / 8] & 0x80 >> i % 8)
            bits[i / columns * row_bytes(glyph) + i % columns / 8] |= 0x80 >> i % columns % 8;
}

static void read_raster(reader *in, quoin_glyph_bitmap *glyph, uint32_t flag)
{
    if ((uint32_t)glyph->columns > MAX_SIDE || (uint32_t)glyph->rows > MAX_SIDE ||
        (uint32_t)glyph->left + MAX_SIDE > 2 * MAX_SIDE || (uint32_t)glyph->top + MAX_SIDE > 2 * MAX_SIDE ||
        (in->raster_bytes += row_bytes(glyph) * (size_t)glyph->rows) > MAX_RASTER_BYTES)
        fail(in, "a character is too large (the limits are 32767 pixels a side, and 256 MiB a font)");
    if (in->fault || !glyph->columns || !glyph->rows)
        return;
    uint8_t *bits = host->allocate((size_t)glyph->rows, row_bytes(glyph));
    glyph->bits = bits;
    in->at_low_nybble = false;
    if (flag >> 4 == RAW_BITS)
        unpack_bits(in, glyph, bits);
    else
        unpack_runs(in, glyph, bits, flag >> 4, flag & 8);
}

/* The flag's low bits say whether the character's numbers take one, two or four bytes. */
static void read_character(reader *in, uint32_t flag)
{
    const size_t width = (flag & 7) == 7 ? 4 : flag & 4 ? 2 : 1;
    const size_t length = take_unsigned(in, width) + (width == 4 ? 0 : (size_t)(flag & 3) << 8 * width);
    quoin_glyph_bitmap glyph = {.character = (int32_t)take_unsigned(in, width == 4 ? 4 : 1)};
    const uint8_t *start = in->at;
    skip(in, width == 4 ? 12 : 3 + width); /* its widths: TeX's own are used */
    glyph.columns = (int32_t)take_unsigned(in, width);
    glyph.rows = (int32_t)take_unsigned(in, width);
    glyph.left = take_signed(in, width);
    glyph.top = take_signed(in, width);
    read_raster(in, &glyph, flag);
    if ((size_t)(in->at - start) != length)
        fail(in, "a character is not as long as it says");
    if (in->count == in->room)
        in->glyphs = host->reallocate(in->glyphs, (in->room = 2 * in->room + 128) * sizeof glyph);
    in->glyphs[in->count++] = glyph;
}

static void drop_bitmaps(quoin_bitmap_font *font)
{
    for (size_t i = 0; i < font->glyph_count; i++)
        free((void *)font->glyphs[i].bits);
    free((void *)font->glyphs);
    free(font);
}

static quoin_status read_bitmaps(const quoin_file *file, quoin_bitmap_font **font, quoin_message *message)
{
    reader in = {.at = file->bytes, .end = file->bytes + file->size};
    if (take_unsigned(&in, 2) != (PREAMBLE << 8 | PK_ID))
        return QUOIN_NOT_MINE;
    skip(&in, take_unsigned(&in, 1) + 16); /* the comment, design size, checksum and resolutions */
    for (uint32_t flag; (flag = take_unsigned(&in, 1)) != POSTAMBLE && !in.fault;) {
        if (flag < SPECIAL1)
            read_character(&in, flag);
        else if (flag <= NUMERIC_SPECIAL)
            skip(&in, flag == NUMERIC_SPECIAL ? 4 : take_unsigned(&in, flag - SPECIAL1 + 1));
        else if (flag != NOP)
            fail(&in, "it has an unknown command");
    }
    *font = host->allocate(1, sizeof **font);
    **font = (quoin_bitmap_font){sizeof **font, in.glyphs, in.count};
    if (!in.fault)
        return QUOIN_DONE;
    drop_bitmaps(*font);
    return quoin_fail(message, "%s", in.fault);
}

static const quoin_font_reader pk_reader = {
    .size = sizeof pk_reader, .read_bitmaps = read_bitmaps, .drop_bitmaps = drop_bitmaps};

static const quoin_provision provides[] = {{QUOIN_FONT_READER, "pk", &pk_reader}, {0}};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "pk", .version = QUOIN_VERSION, .provides = provides, .init = init);
