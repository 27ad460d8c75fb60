/* What a plugin may ask about fonts. */
#include <quoin/font.h>
#include <string.h>

#include "core/font/define.h"
#include "core/registry/host.h"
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

const quoin_fonts_api host_fonts_api = {
    .size = sizeof host_fonts_api,
    .limit = font_limit,
    .current = current_font,
    .describe = describe,
    .describe_glyphs = describe_glyphs,
    .set_attributes = set_attributes,
    .mark_used = mark_used,
    .used_characters = used_characters,
};
