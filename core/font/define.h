/* Making, changing and removing fonts. */
#ifndef QUOIN_FONT_DEFINE_H
#define QUOIN_FONT_DEFINE_H

#include "core/font/font.h"
#include "core/format/subsystem.h"

enum {
    DEFAULT_FONT_SIZE = 10 * UNITY,
    FONT_SIZE_LIMIT = 2048 * UNITY, /* every size that \font takes is below this */
    PLAIN_PARAMETER_COUNT = 7,
    MAX_FONT_PARAMETER = 1 << 24,
    UNSCALED = 1000, /* in the fields that hold thousandths */
};

extern const subsystem font_subsystem;

/* The number that new_font would return: the lowest that is free. */
font_id next_font_id(void);
font_id highest_font_id(void);
/* A font with no name and no characters. */
font_id new_font(void);
/* Makes the font as new_font left it, but for its identifier. */
void clear_font(font_id id);
void delete_font(font_id id);
/* A new font that shares nothing with the original. */
font_id copy_font(font_id original);
/* Makes the font print as `cs` does. */
void name_font_after(font_id id, cs_id cs);

/* `text` may be NULL. */
void set_font_string(font *owner, font_string_id which, const char *text);
/* Adds zeros to make at least `count` parameters, which is at most MAX_FONT_PARAMETER. */
void extend_font_parameters(font *owner, uint32_t count);
/* `number` is from 1 to MAX_FONT_PARAMETER. */
void set_font_parameter(font *owner, int32_t number, scaled value);
void set_font_math_constant(font *owner, math_constant which, scaled value);
/* Keeps the three within their ranges and rounds the limits down to whole steps. */
void set_font_expansion(font *owner, int32_t stretch, int32_t shrink, int32_t step);

static inline bool is_font_character(int64_t character)
{
    return character >= RIGHT_BOUNDARY && character <= MAX_FONT_CHARACTER;
}

/* Makes room for `count` more glyphs, so that adding them moves nothing. */
void reserve_glyphs(font *owner, size_t count);
/* An empty glyph for a character that is_font_character accepts. It replaces any that was there. */
glyph_info *add_glyph(font *owner, int32_t character);
/* The font's first character above `character`, or NO_CHARACTER. Start from -1. */
int32_t next_character_in(const font *owner, int32_t character);

/* These copy the items and replace what the glyph had. No two items may have the same `next`. */
void set_glyph_kerns(font *owner, glyph_info *glyph, const font_kern *kerns, size_t count);
void set_glyph_ligatures(font *owner, glyph_info *glyph, const font_ligature *ligatures, size_t count);
/* Takes over the commands' texts. */
void set_glyph_commands(font *owner, glyph_info *glyph, const virtual_command *commands, size_t count);
/* The glyph's math data, made if it has none. */
glyph_math *writable_glyph_math(glyph_info *glyph);
/* Replaces `array` with a copy of `count` items of `size` bytes. */
void set_font_array(font_array *array, const void *items, size_t count, size_t size);

void remove_ligatures(font *owner);
/* A virtual copy whose characters have `amount` thousandths of a quad more room. */
font_id letterspace_font(font_id original, int32_t amount);

#endif
