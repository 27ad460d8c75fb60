/* What pages need of fonts. The folder font/ provides it: maps, font dictionaries and embedding.
 * Pages advance by each character's TeX width, so /Widths and /W must come from those widths. */
#ifndef QUOIN_PDF_FONTS_H
#define QUOIN_PDF_FONTS_H

#include "writer.h"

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
} pdf_font;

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
