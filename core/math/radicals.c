/* Radicals, bars, and delimiters that stretch over or under their nucleus. */
#include "core/math/layout.h"

typedef struct {
    scaled gap, padding;
    math_rule rule;
    rule_subtype kind;
} bar;

static node_ref put_bar_over(node_ref box, bar over, math_style style, node_ref model)
{
    return math_vpack(CHAIN(math_kern(over.padding, KERN_FONT, model),
                            math_rule_node(over.rule, over.kind, style, model),
                            math_kern(over.gap, KERN_FONT, model), box),
                      LIST_RADICAL, model);
}

static math_rule bar_rule(math_parameter parameter, math_constant constant, math_style style)
{
    return choose_rule(required_parameter(parameter, style), -1, constant, style);
}

void set_overline(node_ref noad, math_style style)
{
    const node_ref nucleus = as_noad(noad)->nucleus;
    bar over = {.rule = bar_rule(MATH_OVERBAR_RULE, CONSTANT_OVERBAR_RULE_THICKNESS, style),
                .kind = RULE_OVER};
    over.padding = required_parameter(MATH_OVERBAR_KERN, style);
    over.gap = required_parameter(MATH_OVERBAR_VGAP, style);
    const node_ref box =
        put_bar_over(field_to_box(nucleus, cramped_style(style), LIST_NUCLEUS), over, style, nucleus);
    set_subtype(box, LIST_OVER);
    set_nucleus_box(noad, box);
}

void set_underline(node_ref noad, math_style style)
{
    const math_rule rule = bar_rule(MATH_UNDERBAR_RULE, CONSTANT_UNDERBAR_RULE_THICKNESS, style);
    const node_ref base = field_to_box(as_noad(noad)->nucleus, style, LIST_NUCLEUS);
    const node_ref gap = math_kern(required_parameter(MATH_UNDERBAR_VGAP, style), KERN_FONT, noad);
    const node_ref box =
        math_vpack(CHAIN(base, gap, math_rule_node(rule, RULE_UNDER, style, noad)), LIST_UNDER, noad);
    as_box(box)->depth =
        total_height(box) + required_parameter(MATH_UNDERBAR_KERN, style) - as_box(base)->height;
    as_box(box)->height = as_box(base)->height;
    set_nucleus_box(noad, box);
}

/* A traditional radical sign hangs from the baseline, and the height of its top piece is the rule's. */
static scaled rule_of_sign(node_ref sign)
{
    const node_ref top = as_box(sign)->list;
    return type_of(top) == NODE_HLIST && is_glyph(as_box(top)->list) ? as_box(top)->height
                                                                     : as_box(sign)->height;
}

/* Returns the list that starts with the degree, if there is one, and goes on with `sign`. */
static node_ref prepend_degree(node_ref noad, node_ref sign, math_style style)
{
    const node_ref field = as_noad(noad)->degree;
    if (!field)
        return sign;
    const node_ref degree = field_to_box(field, STYLE_SCRIPT_SCRIPT, LIST_DEGREE);
    if (as_box(degree)->width == 0) {
        free_node(degree);
        return sign;
    }
    copy_attributes(degree, field);
    const scaled before = required_parameter(MATH_RADICAL_DEGREE_BEFORE, style);
    const scaled after =
        larger(required_parameter(MATH_RADICAL_DEGREE_AFTER, style), -(as_box(degree)->width + before));
    const scaled rise =
        scale_truncated(total_height(sign), required_parameter(MATH_RADICAL_DEGREE_RAISE, style), 100);
    as_box(degree)->shift = as_box(sign)->depth + as_box(sign)->shift - rise;
    const node_ref gap = math_kern(after, KERN_FONT, field);
    const node_ref first = CHAIN(math_kern(before, KERN_FONT, field), degree, gap);
    link_nodes(gap, sign);
    return first;
}

static void set_root(node_ref noad, math_style style)
{
    const node_ref delimiter = as_noad(noad)->delimiter;
    const node_ref base = field_to_box(as_noad(noad)->nucleus, cramped_style(style), LIST_NUCLEUS);
    bar over = {.gap = required_parameter(MATH_RADICAL_VGAP, style), .kind = RULE_RADICAL};
    over.rule = choose_rule(math_parameter_value(MATH_RADICAL_RULE, style),
                            delimiter ? as_delimiter(delimiter)->small_family : -1,
                            CONSTANT_RADICAL_RULE_THICKNESS, style);
    const bool is_traditional = over.rule.thickness == UNSET_MATH_PARAMETER;
    if (is_traditional)
        over.rule.thickness = required_parameter(MATH_FRACTION_RULE, style);
    const node_ref sign =
        vertical_delimiter(delimiter, style, total_height(base) + over.gap + over.rule.thickness, true).box;
    if (is_traditional)
        over.rule.thickness = rule_of_sign(sign);
    const scaled excess = total_height(sign) - over.rule.thickness - (total_height(base) + over.gap);
    if (excess > 0)
        over.gap += half(excess);
    as_box(sign)->shift = as_box(sign)->height - over.rule.thickness - (as_box(base)->height + over.gap);
    over.padding = required_parameter(MATH_RADICAL_KERN, style);
    link_nodes(sign, put_bar_over(base, over, style, noad));
    set_nucleus_box(noad, math_hpack(prepend_degree(noad, sign, style), LIST_UNKNOWN, noad));
}

/* Gives a delimiter that is no assembly the width that was asked for. */
static node_ref pad_delimiter(node_ref noad, node_ref box, scaled space_before)
{
    const node_ref list = space_before != 0 ? CHAIN(math_kern(space_before, KERN_FONT, noad), box) : box;
    const node_ref padded = math_hpack(list, LIST_UNKNOWN, noad);
    as_box(padded)->width = as_noad(noad)->width;
    return padded;
}

static node_ref delimiter_across(node_ref noad, node_ref base, math_size font_size, math_style style)
{
    const scaled asked = as_noad(noad)->width;
    const sized_delimiter made = horizontal_delimiter(as_noad(noad)->delimiter, font_size, style,
                                                      asked != 0 ? asked : as_box(base)->width);
    const scaled width = as_box(made.box)->width;
    if (made.is_assembled || asked == 0 || asked == width || width < as_box(base)->width)
        return made.box;
    if (has_noad_option(noad, NOAD_OPTION_LEFT))
        return pad_delimiter(noad, made.box, asked - width);
    if (has_noad_option(noad, NOAD_OPTION_MIDDLE))
        return pad_delimiter(noad, made.box, half(asked - width));
    return has_noad_option(noad, NOAD_OPTION_RIGHT) ? pad_delimiter(noad, made.box, 0) : made.box;
}

static void equalise_widths(node_ref noad, box_fields *one, box_fields *other)
{
    box_fields *narrow = one->width <= other->width ? one : other;
    const scaled width = larger(one->width, other->width);
    if (as_noad(noad)->width != 0)
        narrow->shift += half(width - narrow->width);
    narrow->width = width;
}

static math_style style_beside_delimiter(radical_subtype kind, math_style style)
{
    const bool is_revised = integer_parameter(INT_MATH_DEFAULTS_MODE) > 0;
    switch (kind) {
    case RADICAL_UNDER_DELIMITER:
        return is_revised ? subscript_style(style) : superscript_style(style);
    case RADICAL_OVER_DELIMITER:
        return is_revised ? superscript_style(style) : subscript_style(style);
    case RADICAL_DELIMITER_OVER:
        return is_revised ? cramped_style(style) : style;
    default:
        return style;
    }
}

/* One of the two stays on the baseline. The other, which is the script or the smaller delimiter, moves. */
static void set_stack_with_delimiter(node_ref noad, math_style style)
{
    const radical_subtype kind = subtype_of(noad);
    const bool moves_delimiter = kind == RADICAL_DELIMITER_OVER || kind == RADICAL_DELIMITER_UNDER;
    const bool moves_up = kind == RADICAL_OVER_DELIMITER || kind == RADICAL_DELIMITER_OVER;
    const node_ref base =
        field_to_box(as_noad(noad)->nucleus, style_beside_delimiter(kind, style), LIST_NUCLEUS);
    const node_ref delimiter = delimiter_across(
        noad, base, size_of_style(moves_delimiter ? superscript_style(style) : style), style);
    const node_ref upper = moves_up == moves_delimiter ? delimiter : base,
                   lower = upper == base ? delimiter : base;
    box_fields *above = as_box(upper), *below = as_box(lower);
    equalise_widths(noad, above, below);

    const scaled distance =
        required_parameter(moves_up ? MATH_OVER_DELIMITER_BGAP : MATH_UNDER_DELIMITER_BGAP, style);
    const scaled gap =
        required_parameter(moves_up ? MATH_OVER_DELIMITER_VGAP : MATH_UNDER_DELIMITER_VGAP, style);
    const scaled shift = moves_delimiter ? larger(distance - total_height(delimiter),
                                                  gap + (moves_up ? below->height : above->depth))
                                         : larger(distance, gap + above->depth + below->height);
    const node_ref box = math_box(NODE_VLIST, moves_up ? LIST_OVER_DELIMITER : LIST_UNDER_DELIMITER, noad);
    as_box(box)->width = above->width;
    as_box(box)->height = above->height + (moves_up ? shift : 0);
    as_box(box)->depth = below->depth + (moves_up ? 0 : shift);
    as_box(box)->list = CHAIN(upper, math_kern(shift - above->depth - below->height, KERN_FONT, noad), lower);
    set_nucleus_box(noad, box);
}

static void set_lone_extensible(node_ref noad, math_style style)
{
    const scaled asked = as_noad(noad)->width;
    const sized_delimiter made =
        horizontal_delimiter(as_noad(noad)->delimiter, size_of_style(style), style, asked);
    const scaled slack = made.is_assembled || asked == 0 ? 0 : asked - as_box(made.box)->width;
    if (slack != 0 && has_noad_option(noad, NOAD_OPTION_MIDDLE))
        set_nucleus_box(noad, pad_delimiter(noad, made.box, half(slack)));
    else if (slack != 0 && has_noad_option(noad, NOAD_OPTION_EXACT))
        set_nucleus_box(noad, pad_delimiter(noad, made.box, 0));
    else
        set_nucleus_box(noad, math_hpack(made.box, LIST_UNKNOWN, noad));
}

void set_radical(node_ref noad, math_style style)
{
    if (subtype_of(noad) == RADICAL_H_EXTENSIBLE)
        set_lone_extensible(noad, style);
    else if (subtype_of(noad) > RADICAL_ROOT)
        set_stack_with_delimiter(noad, style);
    else
        set_root(noad, style);
}
