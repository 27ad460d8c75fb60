/* infont. Sizes come from the engine's TFM reader; there are no ligatures or kerns. */
#include "interpreter.h"

#include <quoin/font.h>

/* At this size, lengths come out as they stand in the file: as multiples of 2^-20 of the design size. */
static const int32_t unscaled_size = 1 << 20;
static const int32_t big_points_per_point = 267432584; /* in 2^-28 */

static int32_t rounded_product(int64_t a, int64_t b)
{
    return (int32_t)((a * b + (1 << 27) - (a * b < 0)) >> 28);
}

static void take_metrics(font *made, const quoin_font_metrics *metrics)
{
    made->design_size = rounded_product((int64_t)metrics->design_size * 16, big_points_per_point);
    for (size_t i = 0; i < metrics->glyph_count; i++) {
        const quoin_glyph_metrics *glyph = &metrics->glyphs[i];
        if (glyph->character < 0 || glyph->character > 255)
            continue;
        const int32_t sizes[DIMENSION_COUNT] = {glyph->width, glyph->height, glyph->depth};
        made->exists[glyph->character] = true;
        for (int which = 0; which < DIMENSION_COUNT; which++)
            made->sizes[glyph->character][which] =
                rounded_product((int64_t)sizes[which] * 16, made->design_size);
    }
}

static bool read_font(interpreter *mp, font *made, loaded_file file, quoin_message *message)
{
    const quoin_font_reader *reader = mp->settings.host->find(QUOIN_FONT_READER, "tfm", message);
    const quoin_file bytes = {file.path->bytes, (const uint8_t *)file.content->bytes, file.content->length};
    quoin_font_metrics *metrics = NULL;
    if (!reader || reader->read_metrics(&bytes, unscaled_size, &metrics, message) != QUOIN_DONE)
        return false;
    take_metrics(made, metrics);
    reader->drop_metrics(metrics);
    return true;
}

const font *loaded_font(const interpreter *mp, const char *name)
{
    const font *found = mp->fonts;
    while (found && strcmp(found->name, name) != 0)
        found = found->next;
    return found;
}

const font *find_font(interpreter *mp, const string *name)
{
    static const font null_font = {.name = "nullfont"};
    const font *found = strcmp(name->bytes, null_font.name) == 0 ? &null_font : loaded_font(mp, name->bytes);
    if (found)
        return found;
    font *made = memset(NEW(&mp->memory, font), 0, sizeof(font));
    quoin_message message = {"`infont' needs a font's TFM file."};
    const char *period = strrchr(name->bytes, '.');
    const loaded_file file =
        load_file(mp, name->bytes, period && strcmp(period, ".tfm") == 0 ? "" : ".tfm", "tfm");
    const bool is_usable = file.content && read_font(mp, made, file, &message);
    drop_string(&mp->memory, file.path);
    drop_string(&mp->memory, file.content);
    if (!is_usable) {
        DELETE(&mp->memory, made);
        complain(mp, message.text, "Font %t not usable: TFM file %s", name,
                 file.content ? "is bad" : "not found");
        return &null_font;
    }
    made->name = heap_copy_text(&mp->memory, name->bytes, name->length);
    made->next = mp->fonts;
    return mp->fonts = made;
}

static void measure_label(interpreter *mp, label *measured)
{
    const font *face = measured->font;
    number *size = measured->size;
    bool is_first = true;
    for (size_t i = 0; i < measured->text->length; i++) {
        const uint8_t code = (uint8_t)measured->text->bytes[i];
        if (!face->exists[code]) {
            if (is_on(mp, TRACING_LOST_CHARS))
                trace(mp, "Missing character: There is no %d in font %s!", code, face->name);
            continue;
        }
        size[DIMENSION_WIDTH] += UNITS(face->sizes[code][DIMENSION_WIDTH]);
        for (int which = DIMENSION_HEIGHT; which < DIMENSION_COUNT; which++)
            if (is_first || UNITS(face->sizes[code][which]) > size[which])
                size[which] = UNITS(face->sizes[code][which]);
        is_first = false;
    }
}

picture *set_text(interpreter *mp, string *words, const string *font_name)
{
    label *made = NEW(&mp->memory, label);
    *made =
        (label){keep_string(words), find_font(mp, font_name), {0}, {{[PART_XX] = UNITY, [PART_YY] = UNITY}}};
    measure_label(mp, made);
    picture *result = new_picture(&mp->memory);
    APPEND(&mp->memory, result->objects,
           (object){.kind = OBJECT_TEXT, .model = MODEL_DEFAULT, .label = made});
    return result;
}
