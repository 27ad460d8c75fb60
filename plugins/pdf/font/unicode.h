/* What glyphs mean as text: glyph names, \pdfextension glyphtounicode, and ToUnicode CMaps. A meaning is
 * UTF-16BE in hexadecimal. */
#ifndef QUOIN_PDF_FONT_UNICODE_H
#define QUOIN_PDF_FONT_UNICODE_H

#include "../writer.h"

/* Adds nothing, and returns false, for a number that is no character. */
bool add_character_meaning(pdf_buffer *out, int64_t character);

/* Whether the document or its format has given any glyph name a meaning. */
bool has_name_meanings(void);

/* A last resort for one component of a glyph name: the character, or 0. */
typedef struct {
    int32_t (*guess)(void *context, const char *component);
    void *context;
} name_guesser;

/* Adds the meaning of a name such as "f_i.alt" or "uni0041", if it has one. `guesser` may be NULL. */
void add_name_meaning(pdf_buffer *out, const char *name, const name_guesser *guesser);

/* A CMap under construction. Start from {0}, or with `two_bytes` set. */
typedef struct {
    bool two_bytes;
    pdf_buffer blocks, entries;
    int entry_count;
} cmap_builder;

/* Ignores a meaning that is empty or not hexadecimal. */
void map_code_to_text(cmap_builder *map, uint32_t code, const char *meaning);
pdf_object write_to_unicode(cmap_builder *map);

/* The other kind of CMap, which selects glyphs. */
void map_code_to_glyph(cmap_builder *map, uint32_t code, uint16_t glyph);
pdf_object write_glyph_cmap(cmap_builder *map);

#endif
