/* The \Umath parameters that a font sets when it joins a family: all of them from an OpenType font's
 * MathConstants, or the share that a traditional font has in family 2 or 3. */
#ifndef QUOIN_MATH_FONT_DEFAULTS_H
#define QUOIN_MATH_FONT_DEFAULTS_H

#include "core/math/parameters.h"

enum {
    SYMBOL_FAMILY = 2,
    EXTENSION_FAMILY = 3
};

void assign_parameters_from_font(int32_t family, math_size size, font_id id, bool global);

#endif
