#include "core/math/font_defaults.h"

#include <stdlib.h>

#include "core/font/font.h"
#include "core/math/styles.h"
#include "core/state/arithmetic.h"

/* \fontdimen numbers in the symbol family. */
enum {
    NUMERATOR_DISPLAY = 8,
    NUMERATOR_TEXT,
    NUMERATOR_STACKED,
    DENOMINATOR_DISPLAY,
    DENOMINATOR_TEXT,
    SUPERSCRIPT_DISPLAY,
    SUPERSCRIPT_TEXT,
    SUPERSCRIPT_CRAMPED,
    SUBSCRIPT_ALONE,
    SUBSCRIPT_PAIRED,
    SUPERSCRIPT_DROP,
    SUBSCRIPT_DROP,
    DELIMITER_DISPLAY,
    DELIMITER_TEXT,
    AXIS_HEIGHT
};

/* \fontdimen numbers in the extension family. */
enum {
    RULE_THICKNESS = 8,
    UPPER_LIMIT_GAP,
    LOWER_LIMIT_GAP,
    UPPER_LIMIT_RISE,
    LOWER_LIMIT_DROP,
    LIMIT_PADDING
};

enum {
    DEGREE_RAISE_PERCENT = 60
};

typedef struct {
    font_id font;
    math_size size;
    bool global;
} font_assignment;

/* A display constant of CONSTANT_NONE means the same as in the other styles. */
static const struct {
    math_parameter parameter;
    math_constant usual, display;
} constant_sources[] = {
    {MATH_AXIS, CONSTANT_AXIS_HEIGHT, CONSTANT_NONE},
    {MATH_OVERBAR_KERN, CONSTANT_OVERBAR_EXTRA_ASCENDER, CONSTANT_NONE},
    {MATH_OVERBAR_RULE, CONSTANT_OVERBAR_RULE_THICKNESS, CONSTANT_NONE},
    {MATH_OVERBAR_VGAP, CONSTANT_OVERBAR_VERTICAL_GAP, CONSTANT_NONE},
    {MATH_UNDERBAR_KERN, CONSTANT_UNDERBAR_EXTRA_DESCENDER, CONSTANT_NONE},
    {MATH_UNDERBAR_RULE, CONSTANT_UNDERBAR_RULE_THICKNESS, CONSTANT_NONE},
    {MATH_UNDERBAR_VGAP, CONSTANT_UNDERBAR_VERTICAL_GAP, CONSTANT_NONE},
    {MATH_UNDER_DELIMITER_VGAP, CONSTANT_STRETCH_STACK_GAP_ABOVE_MIN, CONSTANT_NONE},
    {MATH_UNDER_DELIMITER_BGAP, CONSTANT_STRETCH_STACK_BOTTOM_SHIFT_DOWN, CONSTANT_NONE},
    {MATH_OVER_DELIMITER_VGAP, CONSTANT_STRETCH_STACK_GAP_BELOW_MIN, CONSTANT_NONE},
    {MATH_OVER_DELIMITER_BGAP, CONSTANT_STRETCH_STACK_TOP_SHIFT_UP, CONSTANT_NONE},
    {MATH_STACK_NUM_UP, CONSTANT_STACK_TOP_SHIFT_UP, CONSTANT_STACK_TOP_DISPLAY_STYLE_SHIFT_UP},
    {MATH_STACK_DENOM_DOWN, CONSTANT_STACK_BOTTOM_SHIFT_DOWN, CONSTANT_STACK_BOTTOM_DISPLAY_STYLE_SHIFT_DOWN},
    {MATH_STACK_VGAP, CONSTANT_STACK_GAP_MIN, CONSTANT_STACK_DISPLAY_STYLE_GAP_MIN},
    {MATH_RADICAL_KERN, CONSTANT_RADICAL_EXTRA_ASCENDER, CONSTANT_NONE},
    {MATH_RADICAL_RULE, CONSTANT_RADICAL_RULE_THICKNESS, CONSTANT_NONE},
    {MATH_RADICAL_VGAP, CONSTANT_RADICAL_VERTICAL_GAP, CONSTANT_RADICAL_DISPLAY_STYLE_VERTICAL_GAP},
    {MATH_RADICAL_DEGREE_BEFORE, CONSTANT_RADICAL_KERN_BEFORE_DEGREE, CONSTANT_NONE},
    {MATH_RADICAL_DEGREE_AFTER, CONSTANT_RADICAL_KERN_AFTER_DEGREE, CONSTANT_NONE},
    {MATH_RADICAL_DEGREE_RAISE, CONSTANT_RADICAL_DEGREE_BOTTOM_RAISE_PERCENT, CONSTANT_NONE},
    {MATH_SUB_SHIFT_DROP, CONSTANT_SUBSCRIPT_BASELINE_DROP_MIN, CONSTANT_NONE},
    {MATH_SUP_SHIFT_DROP, CONSTANT_SUPERSCRIPT_BASELINE_DROP_MAX, CONSTANT_NONE},
    {MATH_SUB_SHIFT_DOWN, CONSTANT_SUBSCRIPT_SHIFT_DOWN, CONSTANT_NONE},
    {MATH_SUB_TOP_MAX, CONSTANT_SUBSCRIPT_TOP_MAX, CONSTANT_NONE},
    {MATH_SUP_BOTTOM_MIN, CONSTANT_SUPERSCRIPT_BOTTOM_MIN, CONSTANT_NONE},
    {MATH_SUP_SUB_BOTTOM_MAX, CONSTANT_SUPERSCRIPT_BOTTOM_MAX_WITH_SUBSCRIPT, CONSTANT_NONE},
    {MATH_SUBSUP_VGAP, CONSTANT_SUB_SUPERSCRIPT_GAP_MIN, CONSTANT_NONE},
    {MATH_LIMIT_ABOVE_VGAP, CONSTANT_UPPER_LIMIT_GAP_MIN, CONSTANT_NONE},
    {MATH_LIMIT_ABOVE_BGAP, CONSTANT_UPPER_LIMIT_BASELINE_RISE_MIN, CONSTANT_NONE},
    {MATH_LIMIT_BELOW_VGAP, CONSTANT_LOWER_LIMIT_GAP_MIN, CONSTANT_NONE},
    {MATH_LIMIT_BELOW_BGAP, CONSTANT_LOWER_LIMIT_BASELINE_DROP_MIN, CONSTANT_NONE},
    {MATH_NOLIMIT_SUB_FACTOR, CONSTANT_NO_LIMIT_SUB_FACTOR, CONSTANT_NONE},
    {MATH_NOLIMIT_SUP_FACTOR, CONSTANT_NO_LIMIT_SUP_FACTOR, CONSTANT_NONE},
    {MATH_FRACTION_RULE, CONSTANT_FRACTION_RULE_THICKNESS, CONSTANT_NONE},
    {MATH_FRACTION_NUM_VGAP, CONSTANT_FRACTION_NUMERATOR_GAP_MIN,
     CONSTANT_FRACTION_NUMERATOR_DISPLAY_STYLE_GAP_MIN},
    {MATH_FRACTION_NUM_UP, CONSTANT_FRACTION_NUMERATOR_SHIFT_UP,
     CONSTANT_FRACTION_NUMERATOR_DISPLAY_STYLE_SHIFT_UP},
    {MATH_FRACTION_DENOM_VGAP, CONSTANT_FRACTION_DENOMINATOR_GAP_MIN,
     CONSTANT_FRACTION_DENOMINATOR_DISPLAY_STYLE_GAP_MIN},
    {MATH_FRACTION_DENOM_DOWN, CONSTANT_FRACTION_DENOMINATOR_SHIFT_DOWN,
     CONSTANT_FRACTION_DENOMINATOR_DISPLAY_STYLE_SHIFT_DOWN},
    {MATH_FRACTION_DEL_SIZE, CONSTANT_FRACTION_DELIMITER_SIZE,
     CONSTANT_FRACTION_DELIMITER_DISPLAY_STYLE_SIZE},
    {MATH_SKEWED_FRACTION_HGAP, CONSTANT_SKEWED_FRACTION_HORIZONTAL_GAP, CONSTANT_NONE},
    {MATH_SKEWED_FRACTION_VGAP, CONSTANT_SKEWED_FRACTION_VERTICAL_GAP, CONSTANT_NONE},
    {MATH_SPACE_AFTER_SCRIPT, CONSTANT_SPACE_AFTER_SCRIPT, CONSTANT_NONE},
    {MATH_CONNECTOR_OVERLAP_MIN, CONSTANT_MIN_CONNECTOR_OVERLAP, CONSTANT_NONE},
};

static void set_pair(const font_assignment *to, math_parameter parameter, math_style style, scaled value)
{
    assign_math_parameter(parameter, style, value, to->global);
    assign_math_parameter(parameter, style + 1, value, to->global);
}

static void set_in_size(const font_assignment *to, math_parameter parameter, scaled value)
{
    set_pair(to, parameter, style_of_size(to->size), value);
}

static void set_in_display(const font_assignment *to, math_parameter parameter, scaled value)
{
    if (to->size == SIZE_TEXT)
        set_pair(to, parameter, STYLE_DISPLAY, value);
}

static void set_two(const font_assignment *to, math_parameter parameter, scaled usual, scaled display)
{
    set_in_size(to, parameter, usual);
    set_in_display(to, parameter, display);
}

static void set(const font_assignment *to, math_parameter parameter, scaled value)
{
    set_two(to, parameter, value, value);
}

static void set_superscript_shift(const font_assignment *to, scaled display, scaled usual, scaled cramped)
{
    if (to->size == SIZE_TEXT) {
        assign_math_parameter(MATH_SUP_SHIFT_UP, STYLE_DISPLAY, display, to->global);
        assign_math_parameter(MATH_SUP_SHIFT_UP, STYLE_CRAMPED_DISPLAY, cramped, to->global);
    }
    assign_math_parameter(MATH_SUP_SHIFT_UP, style_of_size(to->size), usual, to->global);
    assign_math_parameter(MATH_SUP_SHIFT_UP, style_of_size(to->size) + 1, cramped, to->global);
}

static void assign_from_constants(const font_assignment *to)
{
    const font_id id = to->font;
    set(to, MATH_QUAD, font_at(id)->size);
    for (size_t i = 0; i < COUNT_OF(constant_sources); i++) {
        const math_constant usual = constant_sources[i].usual, display = constant_sources[i].display;
        set_two(to, constant_sources[i].parameter, font_math_constant(id, usual),
                font_math_constant(id, display == CONSTANT_NONE ? usual : display));
    }
    set_in_display(to, MATH_OPERATOR_SIZE, font_math_constant(id, CONSTANT_DISPLAY_OPERATOR_MIN_HEIGHT));
    const scaled up = font_math_constant(id, CONSTANT_SUPERSCRIPT_SHIFT_UP);
    set_superscript_shift(to, up, up, font_math_constant(id, CONSTANT_SUPERSCRIPT_SHIFT_UP_CRAMPED));
    scaled paired = font_math_constant(id, CONSTANT_SUBSCRIPT_SHIFT_DOWN_WITH_SUPERSCRIPT);
    if (paired == UNDEFINED_MATH_CONSTANT)
        paired = font_math_constant(id, CONSTANT_SUBSCRIPT_SHIFT_DOWN);
    set(to, MATH_SUB_SUP_SHIFT_DOWN, paired);
    set(to, MATH_LIMIT_ABOVE_KERN, 0);
    set(to, MATH_LIMIT_BELOW_KERN, 0);
}

static void set_dimension(const font_assignment *to, math_parameter parameter, int32_t usual, int32_t display)
{
    set_two(to, parameter, font_parameter(to->font, usual), font_parameter(to->font, display));
}

/* The one parameter that needs both families. */
static void set_display_radical_gap(const font_assignment *to, font_id symbols, font_id extension)
{
    set_in_display(to, MATH_RADICAL_VGAP,
                   font_parameter(extension, RULE_THICKNESS) +
                       abs(font_parameter(symbols, FONT_X_HEIGHT)) / 4);
}

/* A script's drop comes from the script's own font, so it serves the next larger styles. */
static void set_drop(const font_assignment *to, math_parameter parameter, int32_t number)
{
    if (to->size == SIZE_TEXT)
        return;
    const math_style first = to->size == SIZE_SCRIPT ? STYLE_DISPLAY : STYLE_SCRIPT;
    set_pair(to, parameter, first, font_parameter(to->font, number));
    set_pair(to, parameter, first + 2, font_parameter(to->font, number));
}

static void assign_from_symbols(const font_assignment *to)
{
    const font_id id = to->font;
    const scaled quad = font_parameter(id, FONT_QUAD), x_height = abs(font_parameter(id, FONT_X_HEIGHT));
    set(to, MATH_QUAD, quad);
    set(to, MATH_AXIS, font_parameter(id, AXIS_HEIGHT));
    set_dimension(to, MATH_STACK_NUM_UP, NUMERATOR_STACKED, NUMERATOR_DISPLAY);
    set_dimension(to, MATH_STACK_DENOM_DOWN, DENOMINATOR_TEXT, DENOMINATOR_DISPLAY);
    set_dimension(to, MATH_FRACTION_NUM_UP, NUMERATOR_TEXT, NUMERATOR_DISPLAY);
    set_dimension(to, MATH_FRACTION_DENOM_DOWN, DENOMINATOR_TEXT, DENOMINATOR_DISPLAY);
    set_dimension(to, MATH_FRACTION_DEL_SIZE, DELIMITER_TEXT, DELIMITER_DISPLAY);
    set(to, MATH_SKEWED_FRACTION_HGAP, 0);
    set(to, MATH_SKEWED_FRACTION_VGAP, 0);
    set_drop(to, MATH_SUB_SHIFT_DROP, SUBSCRIPT_DROP);
    set_drop(to, MATH_SUP_SHIFT_DROP, SUPERSCRIPT_DROP);
    set_superscript_shift(to, font_parameter(id, SUPERSCRIPT_DISPLAY), font_parameter(id, SUPERSCRIPT_TEXT),
                          font_parameter(id, SUPERSCRIPT_CRAMPED));
    set(to, MATH_SUB_SHIFT_DOWN, font_parameter(id, SUBSCRIPT_ALONE));
    set(to, MATH_SUB_SUP_SHIFT_DOWN, font_parameter(id, SUBSCRIPT_PAIRED));
    set(to, MATH_SUB_TOP_MAX, scale_truncated(x_height, 4, 5));
    set(to, MATH_SUP_BOTTOM_MIN, x_height / 4);
    set(to, MATH_SUP_SUB_BOTTOM_MAX, scale_truncated(x_height, 4, 5));
    set_display_radical_gap(to, id, family_font(EXTENSION_FAMILY, to->size));
    set(to, MATH_RADICAL_DEGREE_RAISE, DEGREE_RAISE_PERCENT);
    set(to, MATH_RADICAL_DEGREE_BEFORE, scale_truncated(quad, 5, 18));
    set(to, MATH_RADICAL_DEGREE_AFTER, -scale_truncated(quad, 10, 18));
}

static void assign_from_extension(const font_assignment *to)
{
    const font_id id = to->font;
    const scaled rule = font_parameter(id, RULE_THICKNESS), triple = scale_truncated(rule, 3, 1);
    set(to, MATH_OVERBAR_KERN, rule);
    set(to, MATH_OVERBAR_RULE, rule);
    set(to, MATH_OVERBAR_VGAP, triple);
    set(to, MATH_UNDERBAR_KERN, rule);
    set(to, MATH_UNDERBAR_RULE, rule);
    set(to, MATH_UNDERBAR_VGAP, triple);
    set(to, MATH_RADICAL_KERN, rule);
    set_in_size(to, MATH_RADICAL_VGAP, rule + abs(rule) / 4);
    set_two(to, MATH_STACK_VGAP, triple, scale_truncated(rule, 7, 1));
    set(to, MATH_FRACTION_RULE, rule);
    set_two(to, MATH_FRACTION_NUM_VGAP, rule, triple);
    set_two(to, MATH_FRACTION_DENOM_VGAP, rule, triple);
    set(to, MATH_LIMIT_ABOVE_VGAP, font_parameter(id, UPPER_LIMIT_GAP));
    set(to, MATH_LIMIT_ABOVE_BGAP, font_parameter(id, UPPER_LIMIT_RISE));
    set(to, MATH_LIMIT_ABOVE_KERN, font_parameter(id, LIMIT_PADDING));
    set(to, MATH_LIMIT_BELOW_VGAP, font_parameter(id, LOWER_LIMIT_GAP));
    set(to, MATH_LIMIT_BELOW_BGAP, font_parameter(id, LOWER_LIMIT_DROP));
    set(to, MATH_LIMIT_BELOW_KERN, font_parameter(id, LIMIT_PADDING));
    set(to, MATH_NOLIMIT_SUB_FACTOR, UNSET_MATH_PARAMETER);
    set(to, MATH_NOLIMIT_SUP_FACTOR, UNSET_MATH_PARAMETER);
    set(to, MATH_SUBSUP_VGAP, scale_truncated(rule, 4, 1));
    set(to, MATH_CONNECTOR_OVERLAP_MIN, 0);
    set(to, MATH_UNDER_DELIMITER_VGAP, font_parameter(id, LOWER_LIMIT_GAP));
    set(to, MATH_UNDER_DELIMITER_BGAP, font_parameter(id, LOWER_LIMIT_DROP));
    set(to, MATH_OVER_DELIMITER_VGAP, font_parameter(id, UPPER_LIMIT_GAP));
    set(to, MATH_OVER_DELIMITER_BGAP, font_parameter(id, UPPER_LIMIT_RISE));
    set_display_radical_gap(to, family_font(SYMBOL_FAMILY, to->size), id);
}

void assign_parameters_from_font(int32_t family, math_size size, font_id id, bool global)
{
    const font_assignment to = {id, size, global};
    const uint32_t dimensions = font_at(id)->parameters.count;
    if (font_has_math_constants(id))
        assign_from_constants(&to);
    else if (family == SYMBOL_FAMILY && dimensions >= AXIS_HEIGHT)
        assign_from_symbols(&to);
    else if (family == EXTENSION_FAMILY && dimensions >= LIMIT_PADDING)
        assign_from_extension(&to);
}
