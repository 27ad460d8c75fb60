/* Composite (Type 0) fonts, in which a glyph's CID is its index in the original program. */
#include <string.h>

#include "../settings.h"
#include "resource.h"
#include "unicode.h"

void prepare_wide_font(font_resource *resource)
{
    quoin_font_info info = describe_font(resource->first_user);
    const bool embeds = info.embedding != QUOIN_EMBED_NO;
    if (embeds && !info.file_name) {
        pdf_host->error("The font is not embedded, so a viewer will put another in its place.",
                        "Font %s cannot be embedded: it has no filename", info.name);
        info = describe_font(resource->first_user);
    }
    resource->program = find_program(&(program_request){
        .file_name = embeds ? info.file_name : NULL,
        .stream_provider = pdf_host->fonts->provides_outlines() ? info.stream_provider : 0,
        .name = info.postscript_name ? info.postscript_name : info.full_name,
        .format = info.format,
        .subfont = info.subfont,
        .flags = -1,
        .subset = info.embedding != QUOIN_EMBED_FULL,
        .by_index = true,
        .first_user = resource->first_user,
    });
    for (size_t i = 0; i < resource->glyph_count; i++)
        use_glyph(resource->program, resource->glyphs[i].glyph);
}

static void add_widths(const font_resource *resource, pdf_buffer *body)
{
    pdf_add(body, " /W [");
    for (size_t i = 0; i < resource->glyph_count; i++) {
        const shown_glyph *glyph = &resource->glyphs[i];
        if (i == 0 || glyph[-1].glyph + 1 != glyph->glyph)
            pdf_add_format(body, "%s %d [", i ? "]" : "", glyph->glyph);
        else
            pdf_add_byte(body, ' ');
        pdf_add_real(body, (double)glyph->width / WIDTH_PRECISION, 1);
    }
    pdf_add(body, resource->glyph_count ? "] ]" : " ]");
}

static void add_system_entry(pdf_buffer *body, const char *key, const char *value, const char *usual)
{
    pdf_add_format(body, " /%s ", key);
    value = value ? value : usual;
    pdf_add_string(body, value, strlen(value));
}

static pdf_object write_descendant(const font_resource *resource)
{
    const font_program *program = resource->program;
    const quoin_font_info info =
        resource->kind == RESOURCE_WIDE ? describe_font(resource->first_user) : (quoin_font_info){0};
    pdf_buffer body = {0};
    pdf_add(&body, "<< /Type /Font /Subtype ");
    pdf_add(&body, program->written_format == QUOIN_FORMAT_TRUETYPE ? "/CIDFontType2 /CIDToGIDMap /Identity"
                                                                    : "/CIDFontType0");
    pdf_add(&body, " /BaseFont ");
    pdf_add_name(&body, program->base_name);
    pdf_add_reference(&body, "FontDescriptor", program->descriptor);
    add_widths(resource, &body);
    pdf_add(&body, " /CIDSystemInfo <<");
    add_system_entry(&body, "Registry", info.cid_registry, "Adobe");
    add_system_entry(&body, "Ordering", info.cid_ordering, "Identity");
    pdf_add_format(&body, " /Supplement %d >> >>", info.cid_supplement);
    const pdf_object object = pdf_new_object();
    pdf_write_object(object, &body);
    return object;
}

void write_composite_font(const font_resource *resource, pdf_object cmap, pdf_object to_unicode)
{
    pdf_buffer body = {0};
    pdf_add(&body, "<< /Type /Font /Subtype /Type0 /BaseFont ");
    pdf_add_name(&body, resource->program->base_name);
    if (cmap)
        pdf_add_reference(&body, "Encoding", cmap);
    else if (describe_font(resource->first_user).identity == QUOIN_AXIS_VERTICAL)
        pdf_add(&body, " /Encoding /Identity-V");
    else
        pdf_add(&body, " /Encoding /Identity-H");
    pdf_add(&body, " /DescendantFonts [");
    pdf_add_reference(&body, NULL, write_descendant(resource));
    pdf_add(&body, " ]");
    pdf_add_reference(&body, "ToUnicode", to_unicode);
    finish_font_dictionary(resource, &body);
}

void write_wide_font(const font_resource *resource)
{
    cmap_builder map = {.two_bytes = true};
    for (size_t i = 0; i < resource->glyph_count; i++)
        if (resource->glyphs[i].meaning)
            map_code_to_text(&map, resource->glyphs[i].code, resource->glyphs[i].meaning);
    write_composite_font(resource, 0, write_to_unicode(&map));
}
