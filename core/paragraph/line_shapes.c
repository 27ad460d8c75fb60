/* The indentation and width of each line, from \parshape or from \hangindent and \hangafter. */
#include "core/paragraph/paragraph.h"

#include <stdlib.h>

#include "core/state/arithmetic.h"

/* Bits of \shapemode. */
enum {
    MIRROR_HANG_INDENT = 1,
    MIRROR_PAR_SHAPE = 2
};

int32_t count_special_lines(const break_settings *settings)
{
    if (settings->par_shape)
        return settings->par_shape->count - 1;
    if (settings->hang_indent == 0)
        return 0;
    return settings->hang_after < 0 ? wrapping_negate(settings->hang_after) : settings->hang_after;
}

static bool mirrors(int32_t what)
{
    const int32_t mode = integer_parameter(INT_SHAPE_MODE);
    return mode >= -3 && mode <= 3 && (abs(mode) & what);
}

line_shape shape_of_line(const break_settings *settings, int32_t line)
{
    const shape *given = settings->par_shape;
    if (given) {
        const size_t index = line > given->count ? (size_t)given->count - 1 : line > 0 ? (size_t)line - 1 : 0;
        const scaled indent = given->values[2 * index], width = given->values[2 * index + 1];
        return (line_shape){mirrors(MIRROR_PAR_SHAPE) ? settings->hsize - width - indent : indent, width};
    }
    if (settings->hang_indent == 0 || (line <= count_special_lines(settings)) != (settings->hang_after < 0))
        return (line_shape){0, settings->hsize};
    const scaled hang = mirrors(MIRROR_HANG_INDENT) ? -settings->hang_indent : settings->hang_indent;
    return (line_shape){hang > 0 ? hang : 0, settings->hsize - abs(hang)};
}
