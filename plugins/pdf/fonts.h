/* What pages need of fonts. The folder font/ provides it: maps, font dictionaries and embedding.
 * Pages advance by each character's TeX width, so /Widths and /W must come from those widths. */
#ifndef QUOIN_PDF_FONTS_H
#define QUOIN_PDF_FONTS_H

#include <quoin/backend.h>

#include "writer.h"

/* How far a reader moves after a glyph, in ten-thousandths of the size. Fonts that share a resource may give
 * a glyph different widths, but the resource has one: its first font's, or else that of the first to show it.
 */
typedef struct {
    int32_t width;
    bool is_known;
} pdf_glyph_advance;

/* How to show one of TeX's fonts. Several may share a resource, as the sizes of one typeface do. */
typedef struct {
    int32_t resource; /* the number in its name, "/F12" */
    pdf_object object;
    bool two_bytes; /* a glyph's code is its index in two bytes, and not its character in one */
    bool vertical;  /* the writing mode */
    int32_t size;   /* scaled points */
    int32_t units_per_em;
    int32_t slant, extend, squeeze; /* thousandths: 0, 1000 and 1000 leave it alone */
    int32_t render_mode, stroke_width;
    pdf_glyph_advance *advances; /* with `two_bytes`: the resource's, by code */
} pdf_font;

/* Enters a glyph in the font's `advances`, and returns its width there. */
int32_t pdf_settle_advance(const pdf_font *font, const quoin_placed_glyph *glyph);

/* Notes that the document uses the font. The result is never NULL and never moves. The core marks the
 * characters that were shipped as used. */
const pdf_font *pdf_use_font(int32_t font);
/* Has the font shown, one byte a character, by a dictionary that the caller writes as that object. Fonts
 * may share one. False if the font has been used already. */
bool pdf_give_font_dictionary(int32_t font, int32_t object);
/* Writes every font that was used, at the end of the document. */
void pdf_write_fonts(void);

/* \pdfextension mapfile, mapline, glyphtounicode, fontattr and includechars. */
void pdf_add_map_file(const char *request);
void pdf_add_map_line(const char *request);
void pdf_set_glyph_unicode(const char *glyph, const char *unicode);
void pdf_set_font_attributes(int32_t font, const char *attributes);
void pdf_include_character(int32_t font, int32_t character);

#endif
