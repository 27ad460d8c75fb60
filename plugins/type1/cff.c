/* Writes a Type 1 font's outlines as a CID-keyed CFF font, since PDF has no Type 1 fonts with two-byte
 * codes. Hints are not carried over. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "charstring.h"

/* Operators of Type 2 charstrings, and of CFF dictionaries. */
enum {
    RLINETO = 5,
    RRCURVETO = 8,
    ENDCHAR = 14,
    RMOVETO = 21,
    SHORT_NUMBER = 28,
    FIXED_NUMBER = 255,
    LONG_NUMBER = 29,
    CHARSET = 15,
    CHARSTRINGS = 17,
    PRIVATE = 18,
    FONT_BOX = 5,
    DEFAULT_WIDTH = 20,
    ESCAPE = 12,
    ROS = ESCAPE << 8 | 30,
    CID_COUNT = ESCAPE << 8 | 34,
    FD_ARRAY = ESCAPE << 8 | 36,
    FD_SELECT = ESCAPE << 8 | 37,
    FIRST_OWN_STRING = 391,
};

typedef struct {
    byte_buffer code;
    point pen;
    double scale; /* to thousandths of an em */
} outline;

typedef struct {
    size_t charset, selector, charstrings, dictionaries, private;
} layout;

static void add_integer(byte_buffer *out, size_t value, size_t width)
{
    while (width--)
        add_bytes(out, &(uint8_t){(uint8_t)(value >> 8 * width)}, 1);
}

/* Returns the value as it was written. */
static double add_operand(byte_buffer *out, double value)
{
    const int32_t fixed = (int32_t)round(fmax(fmin(value, INT16_MAX), INT16_MIN) * 0x10000);
    const bool is_whole = fixed % 0x10000 == 0;
    add_integer(out, is_whole ? SHORT_NUMBER : FIXED_NUMBER, 1);
    add_integer(out, (size_t)(is_whole ? fixed / 0x10000 : fixed), is_whole ? 2 : 4);
    return fixed / 65536.0;
}

static void draw(void *context, const point *points, size_t count)
{
    outline *path = context;
    for (size_t i = 0; i < (count ? count : 1); i++) {
        path->pen.x += add_operand(&path->code, points[i].x * path->scale - path->pen.x);
        path->pen.y += add_operand(&path->code, points[i].y * path->scale - path->pen.y);
    }
    add_integer(&path->code, count == 0 ? RMOVETO : count == 1 ? RLINETO : RRCURVETO, 1);
}

/* Index 0 is .notdef wherever the font has it; the others follow in the font's order. */
static int32_t glyph_at_index(const type1_font *font, size_t index)
{
    const int32_t notdef = find_glyph(font, ".notdef");
    if (index == 0)
        return notdef;
    const size_t place = notdef < 0 || index <= (size_t)notdef ? index - 1 : index;
    return place < font->glyphs.count ? (int32_t)place : -1;
}

static quoin_status convert_glyph(const type1_font *font, size_t index, byte_buffer *out,
                                  quoin_message *message)
{
    const int32_t glyph = glyph_at_index(font, index);
    outline path = {.scale = font->unit > 0 ? font->unit * 1000 : 1};
    glyph_visitor visitor = {.draw = draw, .context = &path};
    const char *fault = glyph >= 0 ? run_glyph(font, (size_t)glyph, &visitor) : NULL;
    add_operand(out, visitor.width * path.scale);
    add_bytes(out, path.code.bytes, path.code.length);
    add_integer(out, ENDCHAR, 1);
    free(path.code.bytes);
    return fault ? quoin_fail(message, "glyph %s %s", font->glyphs.items[glyph].name, fault) : QUOIN_DONE;
}

/* `ends` says where each item ends in `data`. */
static void add_index(byte_buffer *out, const void *data, const size_t *ends, size_t count)
{
    add_integer(out, count, 2);
    add_integer(out, 4, 1);
    for (size_t i = 0; i <= count; i++)
        add_integer(out, i ? ends[i - 1] + 1 : 1, 4);
    add_bytes(out, data, ends[count - 1]);
}

/* Every operand takes five bytes, so a dictionary's size does not depend on the offsets in it. */
static void add_entry(byte_buffer *out, unsigned key, size_t count, const size_t *operands)
{
    for (size_t i = 0; i < count; i++) {
        add_integer(out, LONG_NUMBER, 1);
        add_integer(out, operands[i], 4);
    }
    add_integer(out, key, key > 0xFF ? 2 : 1);
}

typedef struct {
    const type1_font *font;
    const char *name;
    size_t *indexes, *ends, count;
    byte_buffer charstrings;
} converter;

static void add_head(const converter *work, layout places, byte_buffer *out)
{
    const int32_t *box = work->font->program.box;
    byte_buffer top = {0};
    add_entry(&top, ROS, 3, (size_t[]){FIRST_OWN_STRING, FIRST_OWN_STRING + 1, 0});
    add_entry(&top, FONT_BOX, 4, (size_t[]){(size_t)box[0], (size_t)box[1], (size_t)box[2], (size_t)box[3]});
    add_entry(&top, CID_COUNT, 1, (size_t[]){work->indexes[work->count - 1] + 1});
    add_entry(&top, CHARSET, 1, &places.charset);
    add_entry(&top, FD_SELECT, 1, &places.selector);
    add_entry(&top, CHARSTRINGS, 1, &places.charstrings);
    add_entry(&top, FD_ARRAY, 1, &places.dictionaries);
    add_bytes(out, (uint8_t[]){1, 0, 4, 4}, 4);
    add_index(out, work->name, (size_t[]){strlen(work->name)}, 1);
    add_index(out, top.bytes, &top.length, 1);
    add_index(out, "AdobeIdentity", (size_t[]){strlen("Adobe"), strlen("AdobeIdentity")}, 2);
    add_integer(out, 0, 2); /* no global subroutines */
    free(top.bytes);
}

/* Writes the font with the offsets of `places`, and returns where the parts came to lie. */
static layout add_font(const converter *work, layout places, byte_buffer *out)
{
    layout found;
    byte_buffer dictionary = {0}, private = {0};
    add_head(work, places, out);
    found.charset = out->length;
    add_integer(out, 0, 1);
    for (size_t i = 1; i < work->count; i++)
        add_integer(out, work->indexes[i], 2);
    found.selector = out->length;
    for (size_t i = 0; i <= work->count; i++)
        add_integer(out, 0, 1);
    found.charstrings = out->length;
    add_index(out, work->charstrings.bytes, work->ends, work->count);
    found.dictionaries = out->length;
    add_entry(&private, DEFAULT_WIDTH, 1, (size_t[]){0});
    add_entry(&dictionary, PRIVATE, 2, (size_t[]){private.length, places.private});
    add_index(out, dictionary.bytes, &dictionary.length, 1);
    found.private = out->length;
    add_bytes(out, private.bytes, private.length);
    free(dictionary.bytes);
    free(private.bytes);
    return found;
}

quoin_status convert_to_cff(const type1_font *font, const quoin_subset_request *request,
                            quoin_font_subset *subset, quoin_message *message)
{
    const size_t wanted = request->whole ? font->glyphs.count : request->glyph_count;
    converter work = {.font = font,
                      .name = request->name,
                      .indexes = type1_host->allocate(wanted + 1, sizeof(size_t)),
                      .ends = type1_host->allocate(wanted + 1, sizeof(size_t)),
                      .count = 1};
    for (size_t i = 0; i < wanted; i++) {
        const size_t index = request->whole ? i : request->glyphs[i];
        if (index)
            work.indexes[work.count++] = index;
    }
    quoin_status status = QUOIN_DONE;
    for (size_t i = 0; i < work.count && status == QUOIN_DONE; i++) {
        status = convert_glyph(font, work.indexes[i], &work.charstrings, message);
        work.ends[i] = work.charstrings.length;
    }
    if (status == QUOIN_DONE) {
        byte_buffer out = {0};
        const layout places = add_font(&work, (layout){0}, &out);
        out.length = 0;
        add_font(&work, places, &out);
        *subset =
            (quoin_font_subset){.format = QUOIN_FORMAT_OPENTYPE, .bytes = out.bytes, .length = out.length};
    }
    free(work.indexes);
    free(work.ends);
    free(work.charstrings.bytes);
    return status;
}
