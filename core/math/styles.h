/* How one math style leads to another. */
#ifndef QUOIN_MATH_STYLES_H
#define QUOIN_MATH_STYLES_H

#include "core/math/parameters.h"

static inline math_size size_of_style(math_style style)
{
    return style < STYLE_SCRIPT ? SIZE_TEXT : style < STYLE_SCRIPT_SCRIPT ? SIZE_SCRIPT : SIZE_SCRIPT_SCRIPT;
}

/* The uncramped style that a size serves, leaving display style aside. */
static inline math_style style_of_size(math_size size)
{
    return STYLE_TEXT + 2 * size;
}

static inline math_style cramped_style(math_style style)
{
    return style | 1;
}

static inline math_style superscript_style(math_style style)
{
    return (style < STYLE_SCRIPT ? STYLE_SCRIPT : STYLE_SCRIPT_SCRIPT) | (style & 1);
}

static inline math_style subscript_style(math_style style)
{
    return cramped_style(superscript_style(style));
}

static inline math_style numerator_style(math_style style)
{
    return style < STYLE_SCRIPT_SCRIPT ? style + 2 : style;
}

static inline math_style denominator_style(math_style style)
{
    return cramped_style(numerator_style(style));
}

#endif
