/* Which of TeX's fonts share a resource, and which glyphs each resource shows. */
#include "resource.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../fonts.h"
#include "../settings.h"
#include "unicode.h"

typedef struct {
    pdf_font shown;
    font_resource *resource;
} font_use;

static struct {
    font_use **uses; /* by the font's number */
    size_t use_capacity;
    font_resource **resources;
    size_t resource_count, resource_capacity;
} fonts;

quoin_font_info describe_font(quoin_font font)
{
    quoin_font_info info = {.size = sizeof info};
    if (!pdf_host->fonts->describe(font, &info))
        pdf_host->fonts->describe(0, &info);
    return info;
}

int64_t width_in_text_space(int32_t width, int32_t size)
{
    return size ? llround((double)width / size * 1000 * WIDTH_PRECISION) : 0;
}

int32_t pdf_settle_advance(const pdf_font *font, const quoin_placed_glyph *glyph)
{
    quoin_glyph_info first;
    pdf_host->fonts->describe_glyphs(font->resource, &glyph->character, 1, &first);
    const int64_t width = first.exists && first.index == glyph->index
                              ? width_in_text_space(first.width, describe_font(font->resource).at_size)
                              : width_in_text_space(glyph->width, font->size);
    font->advances[(uint16_t)glyph->index] = (pdf_glyph_advance){(int32_t)width, true};
    return (int32_t)width;
}

static void add_wide_key(pdf_buffer *key, const quoin_font_info *info)
{
    pdf_add_format(key, "wide\n%s\n%s\n%d %d %d %d %d %d", info->file_name ? info->file_name : info->name,
                   info->full_name ? info->full_name : "", info->subfont, info->slant, info->extend,
                   info->squeeze, info->writing_mode, info->identity);
}

static font_resource *find_resource(const char *key)
{
    for (size_t i = 0; i < fonts.resource_count; i++)
        if (fonts.resources[i]->key && strcmp(fonts.resources[i]->key, key) == 0)
            return fonts.resources[i];
    return NULL;
}

static bool is_drawn(const quoin_font_info *info)
{
    return info->format == QUOIN_FORMAT_TYPE3 && info->postscript_name &&
           strcmp(info->postscript_name, "none") == 0;
}

static font_resource *add_resource(quoin_font font, pdf_object object)
{
    font_resource *made = pdf_allocate(sizeof *made);
    made->first_user = font;
    made->object = object;
    fonts.resources = pdf_grow(fonts.resources, &fonts.resource_capacity, fonts.resource_count + 1,
                               sizeof(font_resource *));
    return fonts.resources[fonts.resource_count++] = made;
}

/* A Type 3 font is not shared, so it has no key. */
static font_resource *new_resource(quoin_font font, const quoin_font_info *info, const char *key)
{
    font_resource *made = add_resource(font, pdf_new_object());
    if (is_drawn(info))
        made->kind = RESOURCE_DRAWN;
    else if (info->encoding_bytes == 2)
        made->kind = RESOURCE_WIDE;
    else if (find_map_entry(info->name, &made->entry) &&
             (made->entry.postscript_name || made->entry.font_file))
        made->kind = RESOURCE_MAPPED;
    else
        made->kind = RESOURCE_BITMAP;
    if (made->kind == RESOURCE_WIDE)
        made->advances = pdf_allocate((UINT16_MAX + 1) * sizeof *made->advances);
    if (made->kind == RESOURCE_WIDE || made->kind == RESOURCE_MAPPED)
        made->key = pdf_duplicate(key);
    return made;
}

static font_resource *resource_for(quoin_font font, const quoin_font_info *info)
{
    pdf_buffer key = {0};
    if (info->encoding_bytes == 2)
        add_wide_key(&key, info);
    else
        pdf_add_format(&key, "mapped\n%s", info->name);
    font_resource *resource = is_drawn(info) ? NULL : find_resource(pdf_buffer_text(&key));
    if (!resource)
        resource = new_resource(font, info, pdf_buffer_text(&key));
    pdf_buffer_free(&key);
    return resource;
}

/* `given` may be NULL. */
static font_use *new_use(quoin_font font, font_resource *given)
{
    open_default_map();
    pdf_host->fonts->mark_used(font, QUOIN_NO_CHARACTER);
    const quoin_font_info info = describe_font(font);
    font_use *use = pdf_allocate(sizeof *use);
    const font_resource *resource = use->resource = given ? given : resource_for(font, &info);
    const bool is_mapped = resource->kind == RESOURCE_MAPPED;
    use->shown = (pdf_font){
        .resource = resource->first_user,
        .object = resource->object,
        .two_bytes = resource->kind == RESOURCE_WIDE,
        .vertical = info.writing_mode == QUOIN_AXIS_VERTICAL,
        .size = info.at_size,
        .units_per_em = 1000, /* embedded programs keep their own matrices */
        .slant = is_mapped && resource->entry.slant ? resource->entry.slant : info.slant,
        .extend = is_mapped && resource->entry.extend != 1000 ? resource->entry.extend : info.extend,
        .squeeze = info.squeeze,
        .render_mode = info.render_mode,
        .stroke_width = info.stroke_width,
        .advances = resource->advances,
    };
    return use;
}

const pdf_font *pdf_use_font(int32_t font)
{
    if ((size_t)font < fonts.use_capacity && fonts.uses[font])
        return &fonts.uses[font]->shown;
    if (font < 0 || font >= pdf_host->fonts->limit())
        font = 0;
    fonts.uses = pdf_grow(fonts.uses, &fonts.use_capacity, (size_t)font + 1, sizeof(font_use *));
    if (!fonts.uses[font]) {
        font_use *use = new_use(font, NULL);
        fonts.uses[font] = use;
    }
    return &fonts.uses[font]->shown;
}

bool pdf_give_font_dictionary(int32_t font, int32_t object)
{
    fonts.uses = pdf_grow(fonts.uses, &fonts.use_capacity, (size_t)font + 1, sizeof(font_use *));
    if (fonts.uses[font])
        return false;
    font_resource *resource = NULL;
    for (size_t i = 0; i < fonts.resource_count && !resource; i++)
        resource = fonts.resources[i]->object == object ? fonts.resources[i] : NULL;
    if (!resource)
        resource = add_resource(font, object);
    resource->kind = RESOURCE_GIVEN;
    font_use *use = new_use(font, resource);
    fonts.uses[font] = use;
    return true;
}

void pdf_set_font_attributes(int32_t font, const char *attributes)
{
    pdf_host->fonts->set_attributes(font, attributes);
}

void pdf_include_character(int32_t font, int32_t character)
{
    pdf_use_font(font);
    pdf_host->fonts->mark_used(font, character);
}

/* A glyph that its font gives no meaning stands for its own character. */
static char *meaning_of(const quoin_font_info *info, const quoin_glyph_info *glyph, int32_t character)
{
    if (info->has_to_unicode && glyph->to_unicode)
        return pdf_duplicate(glyph->to_unicode);
    pdf_buffer meaning = {0};
    char *copy = add_character_meaning(&meaning, character) ? pdf_duplicate(pdf_buffer_text(&meaning)) : NULL;
    pdf_buffer_free(&meaning);
    return copy;
}

/* `seen` has a bit for each code that the resource has already. */
static void collect_glyphs_of(quoin_font font, font_resource *resource, uint8_t *seen)
{
    const quoin_font_info info = describe_font(font);
    const bool is_wide = resource->kind == RESOURCE_WIDE;
    size_t count;
    int32_t *characters = pdf_host->fonts->used_characters(font, &count);
    quoin_glyph_info *glyphs = pdf_allocate((count + 1) * sizeof *glyphs);
    pdf_host->fonts->describe_glyphs(font, characters, count, glyphs);
    for (size_t i = 0; i < count && (is_wide || characters[i] < QUOIN_ENCODING_SIZE); i++) {
        const uint16_t code = is_wide ? glyphs[i].index : (uint16_t)characters[i];
        if (seen[code / 8] & 1 << code % 8)
            continue;
        seen[code / 8] |= 1 << code % 8;
        resource->glyphs = pdf_grow(resource->glyphs, &resource->glyph_capacity, resource->glyph_count + 1,
                                    sizeof(shown_glyph));
        const int64_t width = resource->advances && resource->advances[code].is_known
                                  ? resource->advances[code].width
                                  : width_in_text_space(glyphs[i].width, info.at_size);
        resource->glyphs[resource->glyph_count++] =
            (shown_glyph){code, code, width, is_wide ? meaning_of(&info, &glyphs[i], characters[i]) : NULL};
    }
    free(glyphs);
    free(characters);
}

static int compare_codes(const void *a, const void *b)
{
    return ((const shown_glyph *)a)->code - ((const shown_glyph *)b)->code;
}

static void collect_glyphs(font_resource *resource)
{
    uint8_t seen[GLYPH_LIMIT / 8] = {0};
    for (size_t font = 0; font < fonts.use_capacity; font++)
        if (fonts.uses[font] && fonts.uses[font]->resource == resource)
            collect_glyphs_of((quoin_font)font, resource, seen);
    if (resource->glyph_count)
        qsort(resource->glyphs, resource->glyph_count, sizeof(shown_glyph), compare_codes);
}

void add_simple_widths(const font_resource *resource, double scale, pdf_buffer *body)
{
    const shown_glyph *glyph = resource->glyphs;
    const int first = resource->glyph_count ? glyph->code : 0;
    const int last = resource->glyph_count ? glyph[resource->glyph_count - 1].code : 0;
    pdf_add_format(body, " /FirstChar %d /LastChar %d /Widths [", first, last);
    for (int code = first; code <= last; code++) {
        const bool is_shown = resource->glyph_count && glyph->code == code;
        pdf_add_byte(body, ' ');
        pdf_add_real(body, is_shown ? (double)glyph++->width * scale / WIDTH_PRECISION : 0, 4);
    }
    pdf_add(body, " ]");
}

void finish_font_dictionary(const font_resource *resource, pdf_buffer *body)
{
    const char *attributes = describe_font(resource->first_user).attributes;
    if (attributes && *attributes)
        pdf_add_format(body, " %s", attributes);
    pdf_add(body, " >>");
    pdf_write_object(resource->object, body);
}

static void write_resource(font_resource *resource)
{
    if (resource->kind == RESOURCE_MAPPED)
        write_mapped_font(resource);
    else if (resource->kind == RESOURCE_WIDE)
        write_wide_font(resource);
    else if (resource->kind == RESOURCE_DRAWN)
        write_drawn_font(resource);
    else if (resource->kind == RESOURCE_BITMAP)
        write_bitmap_font(resource);
    for (size_t i = 0; i < resource->glyph_count; i++)
        free(resource->glyphs[i].meaning);
    free(resource->glyphs);
    free(resource->advances);
    resource->advances = NULL;
    resource->glyphs = NULL;
    resource->glyph_count = resource->glyph_capacity = 0;
    free_map_entry(&resource->entry);
}

void pdf_write_fonts(void)
{
    const size_t count = fonts.resource_count;
    for (size_t i = 0; i < count; i++) {
        font_resource *resource = fonts.resources[i];
        collect_glyphs(resource);
        if (resource->kind == RESOURCE_MAPPED)
            prepare_mapped_font(resource);
        else if (resource->kind == RESOURCE_WIDE)
            prepare_wide_font(resource);
    }
    write_programs();
    for (size_t i = 0; i < count; i++)
        write_resource(fonts.resources[i]);
    close_programs();
}
