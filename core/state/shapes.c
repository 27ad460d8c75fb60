/* \parshape and the penalty arrays. */
#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/parts.h"

enum {
    MAX_SHAPE_LENGTH = 1 << 24
};

static void scan_shape(command self, bool global)
{
    const slot_id id = (slot_id)self.modifier;
    scan_optional_equals();
    const int32_t count = scan_integer();
    if (count > MAX_SHAPE_LENGTH)
        capacity_exceeded("shape length", MAX_SHAPE_LENGTH);
    const size_t total = count <= 0 ? 0 : (size_t)count * (id == SHAPE_PAR_SHAPE ? 2 : 1);
    int32_t *values = allocate(total * sizeof *values);
    for (size_t at = 0; at < total; at++)
        values[at] = id == SHAPE_PAR_SHAPE ? scan_dimension() : scan_integer();
    assign_shape(id, count, values, global);
    free(values);
}

static quantity fetch_line_count(command self)
{
    const shape *lines = shape_parameter((slot_id)self.modifier);
    return integer_quantity(lines ? lines->count : 0);
}

/* Entry 0 is the count; past the end, the last entry repeats. */
static quantity fetch_penalty(command self)
{
    const int32_t index = scan_integer();
    const shape *penalties = shape_parameter((slot_id)self.modifier);
    if (!penalties || index < 0)
        return integer_quantity(0);
    if (index == 0)
        return integer_quantity(penalties->count);
    return integer_quantity(penalties->values[(index < penalties->count ? index : penalties->count) - 1]);
}

static quantity line_dimension(int32_t line, bool length)
{
    const shape *lines = shape_parameter(SHAPE_PAR_SHAPE);
    if (!lines || line <= 0)
        return dimension_quantity(0);
    return dimension_quantity(lines->values[2 * ((line < lines->count ? line : lines->count) - 1) + length]);
}

static quantity fetch_indent(command self)
{
    (void)self;
    return line_dimension(scan_integer(), false);
}

static quantity fetch_length(command self)
{
    (void)self;
    return line_dimension(scan_integer(), true);
}

static quantity fetch_either(command self)
{
    (void)self;
    const int32_t index = scan_integer();
    return line_dimension(index / 2 + index % 2, index % 2 == 0);
}

#define PENALTIES(name, slot)                                                                                \
    {                                                                                                        \
        name, SET_ETEX, CMD_SET_ETEX_SHAPE, slot, .assign = scan_shape, .fetch = fetch_penalty               \
    }

void set_up_shapes(void)
{
    static const primitive primitives[] = {
        {"parshape", SET_TEX, CMD_SET_TEX_SHAPE, SHAPE_PAR_SHAPE, .assign = scan_shape,
         .fetch = fetch_line_count},
        PENALTIES("interlinepenalties", SHAPE_INTER_LINE_PENALTIES),
        PENALTIES("clubpenalties", SHAPE_CLUB_PENALTIES),
        PENALTIES("widowpenalties", SHAPE_WIDOW_PENALTIES),
        PENALTIES("displaywidowpenalties", SHAPE_DISPLAY_WIDOW_PENALTIES),
        {"parshapeindent", SET_ETEX, CMD_LAST_ITEM, ANY_MODIFIER, .fetch = fetch_indent},
        {"parshapelength", SET_ETEX, CMD_LAST_ITEM, ANY_MODIFIER, .fetch = fetch_length},
        {"parshapedimen", SET_ETEX, CMD_LAST_ITEM, ANY_MODIFIER, .fetch = fetch_either},
    };
    REGISTER_PRIMITIVES(primitives);
}
