/* What the table of fonts needs from the glyph tables. Private to core/font. */
#ifndef QUOIN_FONT_GLYPHS_H
#define QUOIN_FONT_GLYPHS_H

#include "core/font/font.h"

/* Both accept 0. */
image_ref copy_font_block(image_ref block);
void free_font_block(image_ref block);

void free_glyphs(font *owner);
/* Gives a font that was copied field by field a glyph table of its own. */
void unshare_glyphs(font *copy);

#endif
