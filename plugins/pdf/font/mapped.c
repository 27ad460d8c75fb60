/* Fonts that a map entry describes. A Type 1 program makes a simple font. An OpenType or TrueType program
 * makes a composite font with one-byte codes, so that it is subset and embedded as any other of its kind. */
#include "../settings.h"
#include "encoding.h"
#include "resource.h"
#include "text.h"
#include "unicode.h"

static quoin_font_format format_of_file(const char *name)
{
    const text_span span = span_of(name ? name : "");
    if (span_ends_with(span, ".ttf") || span_ends_with(span, ".ttc"))
        return QUOIN_FORMAT_TRUETYPE;
    return span_ends_with(span, ".otf") ? QUOIN_FORMAT_OPENTYPE : QUOIN_FORMAT_TYPE1;
}

static const char *glyph_name(const font_resource *resource, const shown_glyph *glyph)
{
    return resource->glyph_names ? resource->glyph_names[glyph->code] : NULL;
}

static bool is_composite(const font_resource *resource)
{
    return resource->program->opened && resource->program->opened->format != QUOIN_FORMAT_TYPE1;
}

/* With no encoding at all, codes are taken for Latin-1. */
static uint16_t use_latin_glyph(font_program *program, uint16_t code)
{
    char name[sizeof "uniFFFF"];
    (void)snprintf(name, sizeof name, "uni%04X", code);
    return use_named_glyph(program, name);
}

void prepare_mapped_font(font_resource *resource)
{
    const map_entry *entry = &resource->entry;
    if (entry->encoding_file)
        resource->glyph_names = load_encoding(entry->encoding_file);
    resource->is_reencoded = resource->glyph_names != NULL;
    font_program *program = resource->program = find_program(&(program_request){
        .file_name = entry->embed ? entry->font_file : NULL,
        .name = entry->postscript_name,
        .format = format_of_file(entry->font_file),
        .flags = entry->flags,
        .subset = entry->subset,
        .first_user = resource->first_user,
    });
    if (!resource->is_reencoded && program->opened)
        resource->glyph_names = program->opened->encoding;
    for (size_t i = 0; i < resource->glyph_count; i++) {
        shown_glyph *glyph = &resource->glyphs[i];
        glyph->glyph = !resource->glyph_names && is_composite(resource)
                           ? use_latin_glyph(program, glyph->code)
                           : use_named_glyph(program, glyph_name(resource, glyph));
    }
}

static int32_t ask_program(void *context, const char *name)
{
    font_program *program = context;
    const int32_t glyph = program->reader->find_glyph(program->opened, name);
    return glyph > 0 && program->reader->glyph_meaning
               ? program->reader->glyph_meaning(program->opened, (uint16_t)glyph)
               : 0;
}

/* A viewer reads a simple font's glyph names for itself; a composite font shows it none. */
static pdf_object write_meanings(const font_resource *resource)
{
    const name_guesser guesser = {ask_program, resource->program};
    cmap_builder map = {0};
    pdf_buffer meaning = {0};
    for (size_t i = 0; i < resource->glyph_count; i++) {
        const shown_glyph *glyph = &resource->glyphs[i];
        meaning.length = 0;
        if (glyph_name(resource, glyph))
            add_name_meaning(&meaning, glyph_name(resource, glyph), is_composite(resource) ? &guesser : NULL);
        else if (!resource->glyph_names)
            add_character_meaning(&meaning, glyph->code);
        map_code_to_text(&map, glyph->code, pdf_buffer_text(&meaning));
    }
    pdf_buffer_free(&meaning);
    return write_to_unicode(&map);
}

static void add_differences(const font_resource *resource, pdf_buffer *body)
{
    pdf_add(body, " /Encoding << /Type /Encoding /Differences [");
    for (size_t i = 0; i < resource->glyph_count; i++) {
        const shown_glyph *glyph = &resource->glyphs[i];
        if (i == 0 || glyph[-1].code + 1 != glyph->code)
            pdf_add_format(body, " %d", glyph->code);
        pdf_add_name(body, glyph_name(resource, glyph) ? glyph_name(resource, glyph) : ".notdef");
    }
    pdf_add(body, " ] >>");
}

static void write_simple_font(const font_resource *resource)
{
    pdf_buffer body = {0};
    const bool is_truetype = resource->program->written_format == QUOIN_FORMAT_TRUETYPE;
    pdf_add_format(&body, "<< /Type /Font /Subtype /%s /BaseFont ", is_truetype ? "TrueType" : "Type1");
    pdf_add_name(&body, resource->program->base_name);
    pdf_add_reference(&body, "FontDescriptor", resource->program->descriptor);
    add_simple_widths(resource, 1, &body);
    if (resource->is_reencoded)
        add_differences(resource, &body);
    if (pdf_number(PDF_GENERATE_TO_UNICODE) > 0 && resource->glyph_names && has_name_meanings())
        pdf_add_reference(&body, "ToUnicode", write_meanings(resource));
    finish_font_dictionary(resource, &body);
}

void write_mapped_font(const font_resource *resource)
{
    if (!is_composite(resource)) {
        write_simple_font(resource);
        return;
    }
    cmap_builder map = {0};
    for (size_t i = 0; i < resource->glyph_count; i++)
        map_code_to_glyph(&map, resource->glyphs[i].code, resource->glyphs[i].glyph);
    const pdf_object cmap = write_glyph_cmap(&map);
    write_composite_font(resource, cmap, write_meanings(resource));
}
