/* A font resource: one font dictionary, which several of TeX's fonts may share. */
#ifndef QUOIN_PDF_FONT_RESOURCE_H
#define QUOIN_PDF_FONT_RESOURCE_H

#include "../fonts.h"
#include "map.h"
#include "program.h"

enum {
    WIDTH_PRECISION = 10 /* widths are written to a tenth of a thousandth of the size */
};

typedef enum {
    RESOURCE_MAPPED, /* one byte a glyph, by way of a map entry */
    RESOURCE_WIDE,   /* two bytes a glyph, as the font's Lua table describes it */
    RESOURCE_BITMAP,
    RESOURCE_DRAWN, /* by the procedures that Lua provides */
    RESOURCE_GIVEN  /* Lua writes the whole dictionary */
} resource_kind;

typedef struct {
    uint16_t code;  /* in the page's text */
    uint16_t glyph; /* in the program */
    int64_t width;  /* as width_in_text_space gives it */
    char *meaning;  /* of a wide font's glyph, or NULL */
} shown_glyph;

typedef struct {
    resource_kind kind;
    quoin_font first_user;
    pdf_object object;
    char *key; /* fonts with the same key share the resource */
    map_entry entry;
    pdf_glyph_advance *advances; /* of a wide font, by code */
    /* Set at the end of the document. */
    shown_glyph *glyphs; /* by rising code */
    size_t glyph_count, glyph_capacity;
    font_program *program;
    const char *const *glyph_names; /* or NULL */
    bool is_reencoded;
} font_resource;

quoin_font_info describe_font(quoin_font font);
/* In thousandths of the size, times WIDTH_PRECISION. */
int64_t width_in_text_space(int32_t width, int32_t size);
/* Adds the font's attributes, closes the dictionary and writes it. */
void finish_font_dictionary(const font_resource *resource, pdf_buffer *body);
/* Adds /FirstChar, /LastChar and /Widths, with each width multiplied by `scale`. */
void add_simple_widths(const font_resource *resource, double scale, pdf_buffer *body);

/* Each kind is first prepared, which notes the glyphs that its program must keep, and written once the
 * programs have been. */
void prepare_mapped_font(font_resource *resource);
void write_mapped_font(const font_resource *resource);
void prepare_wide_font(font_resource *resource);
void write_wide_font(const font_resource *resource);
void write_bitmap_font(const font_resource *resource);
void write_drawn_font(font_resource *resource);

/* Writes a Type 0 font. `cmap` leads from codes to glyphs, and is 0 where they are the same. */
void write_composite_font(const font_resource *resource, pdf_object cmap, pdf_object to_unicode);

#endif
