/* What a plugin may ask about fonts. */
#include <quoin/font.h>
#include <stdlib.h>
#include <string.h>

#include "core/font/define.h"
#include "core/registry/callbacks.h"
#include "core/registry/host.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

static quoin_font_info info_of(font_id id)
{
    const font *source = font_at(id);
    return (quoin_font_info){
        .name = font_name(id),
        .area = font_text(source->strings[FONT_AREA]),
        .file_name = font_text(source->strings[FONT_FILE_NAME]),
        .full_name = font_text(source->strings[FONT_FULL_NAME]),
        .postscript_name = font_text(source->strings[FONT_POSTSCRIPT_NAME]),
        .encoding_name = font_text(source->strings[FONT_ENCODING_NAME]),
        .cid_registry = font_text(source->strings[FONT_CID_REGISTRY]),
        .cid_ordering = font_text(source->strings[FONT_CID_ORDERING]),
        .attributes = font_text(source->strings[FONT_ATTRIBUTES]),
        .cid_supplement = source->cid_supplement,
        .at_size = source->size,
        .design_size = source->design_size,
        .x_height = font_parameter(id, FONT_X_HEIGHT),
        .checksum = source->checksum,
        .format = (quoin_font_format)source->format,
        .embedding = (quoin_embedding)source->embedding,
        .writing_mode = (quoin_font_axis)source->writing_mode,
        .identity = (quoin_font_axis)source->identity,
        .encoding_bytes = source->encoding_bytes,
        .subfont = source->subfont,
        .stream_provider = source->stream_provider,
        .units_per_em = source->units_per_em,
        .slant = source->slant,
        .extend = source->extend,
        .squeeze = source->squeeze,
        .render_mode = source->render_mode,
        .stroke_width = source->stroke_width,
        .is_virtual = source->type == FONT_TYPE_VIRTUAL,
        .has_to_unicode = source->has_to_unicode,
        .is_used = source->used,
    };
}

static bool describe(quoin_font id, quoin_font_info *info)
{
    if (!font_exists(id))
        return false;
    quoin_font_info full = info_of(id);
    full.size = info->size < sizeof full ? info->size : sizeof full;
    memcpy(info, &full, full.size);
    return true;
}

static void describe_glyphs(quoin_font id, const int32_t *characters, size_t count, quoin_glyph_info *glyphs)
{
    for (size_t i = 0; i < count; i++) {
        const glyph_info *glyph = glyph_metrics(id, characters[i]);
        glyphs[i] = (quoin_glyph_info){
            .exists = glyph != &missing_glyph,
            .index = glyph->index,
            .width = glyph->width,
            .height = glyph->height,
            .depth = glyph->depth,
            .name = font_text(glyph->name),
            .to_unicode = font_text(glyph->to_unicode),
        };
    }
}

static void set_attributes(quoin_font id, const char *attributes)
{
    if (font_exists(id))
        set_font_string(font_at(id), FONT_ATTRIBUTES, attributes);
}

static void mark_used(quoin_font id, int32_t character)
{
    if (!font_exists(id))
        return;
    font_at(id)->used = true;
    glyph_info *glyph = find_glyph(id, character);
    if (glyph)
        glyph->used = true;
}

static int32_t *used_characters(quoin_font id, size_t *count)
{
    const font *source = font_at(id);
    int32_t *characters = allocate_zeroed(source->glyph_count + (size_t)1, sizeof *characters);
    *count = 0;
    for (int32_t character = next_character_in(source, -1); character != NO_CHARACTER;
         character = next_character_in(source, character))
        if (glyph_in(source, character)->used)
            characters[(*count)++] = character;
    return characters;
}

/* The modes of glyph_stream_provider, and of provide_charproc_data. */
enum {
    ASK_FOR_CHARSTRING = 1,
    ASK_FOR_GLYF_ENTRY,
    ASK_FOR_METRICS
};
enum {
    ANNOUNCE_CHARACTER = 1,
    ASK_FOR_PROCEDURE,
    ASK_FOR_SCALE
};

static bool provides_outlines(void)
{
    return callbacks.glyph_stream_provider != NULL;
}

static uint8_t *provided_outline(quoin_font id, uint16_t index, quoin_font_format format, size_t *length)
{
    const int32_t mode = format == QUOIN_FORMAT_TRUETYPE ? ASK_FOR_GLYF_ENTRY : ASK_FOR_CHARSTRING;
    const callback_text outline =
        provides_outlines() ? callbacks.glyph_stream_provider(id, index, mode, NULL) : (callback_text){0};
    *length = outline.bytes ? outline.length : 0;
    return (uint8_t *)outline.bytes;
}

static bool provided_metrics(quoin_font id, uint16_t index, int32_t metrics[2])
{
    if (!provides_outlines())
        return false;
    callbacks.glyph_stream_provider(id, index, ASK_FOR_METRICS, metrics);
    return true;
}

/* The callback may remove itself at any call. */
static char *ask_about_procedures(int32_t mode, font_id id, int32_t character, double numbers[2])
{
    numbers[0] = numbers[1] = 0;
    return callbacks.provide_charproc_data
               ? callbacks.provide_charproc_data(mode, id, character, numbers).bytes
               : NULL;
}

static char *provided_procedures(quoin_font id, quoin_glyph_procedure *glyphs, size_t count, double *scale)
{
    if (!callbacks.provide_charproc_data)
        return NULL;
    double numbers[2];
    for (size_t i = 0; i < count; i++)
        free(ask_about_procedures(ANNOUNCE_CHARACTER, id, glyphs[i].character, numbers));
    for (size_t i = 0; i < count; i++) {
        free(ask_about_procedures(ASK_FOR_PROCEDURE, id, glyphs[i].character, numbers));
        glyphs[i].object = round_to_integer(numbers[0]);
        glyphs[i].width = numbers[1];
    }
    char *resources = ask_about_procedures(ASK_FOR_SCALE, id, 0, numbers);
    *scale = numbers[0];
    return resources ? resources : duplicate_text("");
}

static int32_t provided_descriptor(const char *name)
{
    return callbacks.font_descriptor_objnum_provider ? callbacks.font_descriptor_objnum_provider(name) : 0;
}

const quoin_fonts_api host_fonts_api = {
    .size = sizeof host_fonts_api,
    .limit = font_limit,
    .current = current_font,
    .describe = describe,
    .describe_glyphs = describe_glyphs,
    .set_attributes = set_attributes,
    .mark_used = mark_used,
    .used_characters = used_characters,
    .provided_outline = provided_outline,
    .provided_metrics = provided_metrics,
    .provides_outlines = provides_outlines,
    .provided_procedures = provided_procedures,
    .provided_descriptor = provided_descriptor,
};
