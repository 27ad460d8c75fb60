/* Large operators and their limits. */
#include "core/math/layout.h"

/* \mathnolimitsmode: how an OpenType operator's italic correction moves the scripts beside it. */
enum {
    SUBSCRIPT_TUCKED_IN,
    SCRIPTS_BY_PARAMETERS,
    SCRIPTS_UNMOVED,
    SUBSCRIPT_HALF_TUCKED_IN,
    SCRIPTS_SPREAD,
    FIRST_SUBSCRIPT_FACTOR = 16
};

static sized_delimiter operator_of_size(node_ref nucleus, scaled size, math_style style)
{
    const node_ref delimiter = new_node_with(NODE_DELIMITER, 0, attributes_of(nucleus));
    as_delimiter(delimiter)->small_family = as_math_char(nucleus)->family;
    as_delimiter(delimiter)->small_character = as_math_char(nucleus)->character;
    const sized_delimiter made = vertical_delimiter(delimiter, style, size, true);
    free_node(delimiter);
    return made;
}

static math_glyph next_taller_variant(math_glyph symbol)
{
    if (!symbol.glyph)
        return symbol;
    const scaled size = symbol.glyph->height + symbol.glyph->depth;
    for (int tries = 0; tries < MAX_VARIANTS && symbol.glyph->tag == TAG_LIST; tries++) {
        const int32_t next = math_of_glyph(symbol.glyph)->next_larger;
        const glyph_info *glyph = find_glyph(symbol.font, next);
        if (!glyph)
            break;
        symbol = (math_glyph){symbol.font, next, glyph};
        if (glyph->height + glyph->depth > size)
            break;
    }
    return symbol;
}

static sized_delimiter centred_operator(node_ref nucleus, math_glyph symbol, math_style style)
{
    as_math_char(nucleus)->character = symbol.character;
    const scaled italic = symbol.glyph ? symbol.glyph->italic : 0;
    const node_ref box = field_to_box(nucleus, style, LIST_NUCLEUS);
    as_box(box)->shift = half(as_box(box)->height - as_box(box)->depth) - axis_height(style);
    return (sized_delimiter){.box = box, .italic = italic};
}

/* Makes the nucleus, a character, a box on the axis. Returns its italic correction. */
static scaled set_symbol(node_ref noad, math_style style)
{
    const node_ref nucleus = as_noad(noad)->nucleus;
    const math_glyph symbol = fetch_glyph(nucleus, style);
    const scaled size = math_parameter_value(MATH_OPERATOR_SIZE, style);
    const sized_delimiter made = style >= STYLE_TEXT ? centred_operator(nucleus, symbol, style)
                                 : size == UNSET_MATH_PARAMETER
                                     ? centred_operator(nucleus, next_taller_variant(symbol), style)
                                     : operator_of_size(nucleus, size, style);
    if (!is_opentype_math(symbol.font) && as_noad(noad)->sub && subtype_of(noad) != NOAD_OP_LIMITS)
        as_box(made.box)->width -= made.italic;
    set_nucleus_box(noad, made.box);
    return made.italic;
}

static void add_upper_limit(node_ref stack, node_ref limit, math_style style)
{
    const scaled distance = required_parameter(MATH_LIMIT_ABOVE_BGAP, style) - as_box(limit)->depth;
    const scaled gap = larger(distance, required_parameter(MATH_LIMIT_ABOVE_VGAP, style));
    const scaled padding = required_parameter(MATH_LIMIT_ABOVE_KERN, style);
    box_fields *box = as_box(stack);
    box->list =
        CHAIN(math_kern(padding, KERN_FONT, stack), limit, math_kern(gap, KERN_FONT, stack), box->list);
    box->height += padding + total_height(limit) + gap;
}

static void add_lower_limit(node_ref stack, node_ref limit, math_style style)
{
    const scaled distance = required_parameter(MATH_LIMIT_BELOW_BGAP, style) - as_box(limit)->height;
    const scaled gap = larger(distance, required_parameter(MATH_LIMIT_BELOW_VGAP, style));
    const scaled padding = required_parameter(MATH_LIMIT_BELOW_KERN, style);
    CHAIN(last_node_of(as_box(stack)->list), math_kern(gap, KERN_FONT, stack), limit,
          math_kern(padding, KERN_FONT, stack));
    as_box(stack)->depth += gap + total_height(limit) + padding;
}

static node_ref centred_limit(node_ref limit, scaled width, scaled shift)
{
    limit = widen_box(limit, width);
    as_box(limit)->shift = shift;
    return limit;
}

static void set_limits(node_ref noad, scaled italic, math_style style)
{
    noad_fields *parts = as_noad(noad);
    const node_ref upper =
        parts->sup ? field_to_box(parts->sup, superscript_style(style), LIST_SUP) : NO_NODE;
    node_ref symbol = field_to_box(parts->nucleus, style, LIST_NUCLEUS);
    const node_ref lower = parts->sub ? field_to_box(parts->sub, subscript_style(style), LIST_SUB) : NO_NODE;
    const scaled width = larger(as_box(symbol)->width,
                                larger(upper ? as_box(upper)->width : 0, lower ? as_box(lower)->width : 0));
    symbol = widen_box(symbol, width);
    const node_ref stack = math_box(NODE_VLIST, LIST_LIMITS, noad);
    as_box(stack)->width = width;
    as_box(stack)->height = as_box(symbol)->height;
    as_box(stack)->depth = as_box(symbol)->depth;
    as_box(stack)->list = symbol;
    if (upper)
        add_upper_limit(stack, centred_limit(upper, width, half(italic)), style);
    if (lower)
        add_lower_limit(stack, centred_limit(lower, width, -half(italic)), style);
    free_node(take_list(&parts->sup));
    free_node(take_list(&parts->sub));
    set_nucleus_box(noad, stack);
}

static scaled share_of(scaled italic, int32_t thousandths)
{
    return thousandths == UNSET_MATH_PARAMETER ? 0 : (scaled)scale_rounded(italic, thousandths, 1000);
}

static script_offsets opentype_offsets(scaled italic, math_style style)
{
    const int32_t mode = integer_parameter(INT_MATH_NOLIMITS_MODE);
    switch (mode) {
    case SUBSCRIPT_TUCKED_IN:
        return (script_offsets){.subscript = -italic};
    case SCRIPTS_BY_PARAMETERS:
        return (script_offsets){
            .superscript = share_of(italic, math_parameter_value(MATH_NOLIMIT_SUP_FACTOR, style)),
            .subscript = -share_of(italic, math_parameter_value(MATH_NOLIMIT_SUB_FACTOR, style))};
    case SUBSCRIPT_HALF_TUCKED_IN:
        return (script_offsets){.subscript = -half(italic)};
    case SCRIPTS_SPREAD:
        return (script_offsets){.superscript = half(italic), .subscript = -half(italic)};
    default:
        return (script_offsets){.subscript = mode >= FIRST_SUBSCRIPT_FACTOR ? -share_of(italic, mode) : 0};
    }
}

script_offsets set_operator(node_ref noad, math_style style)
{
    if (subtype_of(noad) == NOAD_OP && style < STYLE_TEXT)
        set_subtype(noad, NOAD_OP_LIMITS);
    const scaled italic = type_of(as_noad(noad)->nucleus) == NODE_MATH_CHAR ? set_symbol(noad, style) : 0;
    if (subtype_of(noad) == NOAD_OP_LIMITS) {
        set_limits(noad, italic, style);
        return (script_offsets){0};
    }
    if (subtype_of(noad) == NOAD_OP_NO_LIMITS && is_opentype_math(latest_math_font()))
        return opentype_offsets(italic, style);
    return (script_offsets){.italic = italic};
}
