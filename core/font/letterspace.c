/* Letterspaced fonts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/font/define.h"
#include "core/state/arithmetic.h"

/* "cmr10+100ls" */
static void name_letterspaced(font *spaced, const char *base, int32_t amount)
{
    const size_t size = strlen(base) + sizeof "+1000ls";
    char *name = allocate(size);
    snprintf(name, size, "%s%s%dls", base, amount > 0 ? "+" : "", amount);
    set_font_string(spaced, FONT_NAME, name);
    free(name);
}

font_id letterspace_font(font_id original, int32_t amount)
{
    amount = amount < -UNSCALED ? -UNSCALED : amount > UNSCALED ? UNSCALED : amount;
    const font_id id = copy_font(original);
    font *spaced = font_at(id);
    const scaled quad = font_parameter(original, FONT_QUAD);
    const scaled half_room = (scaled)scale_rounded(quad, amount, 2 * UNSCALED);
    /* LuaTeX takes this length for a VF file's, in 2^-20 of the size: glyphs are centred only at 16pt. */
    const virtual_command step = {.kind = VIRTUAL_RIGHT,
                                  .amount = (scaled)((int64_t)half_room * spaced->size >> 20)};
    for (int32_t character = next_character_in(spaced, -1); character != NO_CHARACTER;
         character = next_character_in(spaced, character)) {
        const virtual_command commands[] = {
            step, {.kind = VIRTUAL_CHARACTER, .character = character, .font = original}, step};
        glyph_info *glyph = glyph_in(spaced, character);
        glyph->width = wrapping_add(glyph->width, wrapping_add(half_room, half_room));
        set_glyph_commands(spaced, glyph, commands, COUNT_OF(commands));
    }
    spaced->type = FONT_TYPE_VIRTUAL;
    name_letterspaced(spaced, font_name(original), amount);
    return id;
}
