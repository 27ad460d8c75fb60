/* Fractions: stacked, with a rule or without, and skewed. */
#include "core/math/layout.h"

typedef struct {
    node_ref noad;
    math_style style;
    math_rule rule;
    node_ref numerator, denominator;
    scaled up, down; /* how far their baselines move */
} fraction;

static scaled numerator_bottom(const fraction *self)
{
    return self->up - as_box(self->numerator)->depth;
}

static scaled denominator_top(const fraction *self)
{
    return as_box(self->denominator)->height - self->down;
}

static void position_without_rule(fraction *self)
{
    self->up = required_parameter(MATH_STACK_NUM_UP, self->style);
    self->down = required_parameter(MATH_STACK_DENOM_DOWN, self->style);
    const scaled lack = half(required_parameter(MATH_STACK_VGAP, self->style) -
                             (numerator_bottom(self) - denominator_top(self)));
    self->up += larger(lack, 0);
    self->down += larger(lack, 0);
}

/* The gaps grow with the rule, unless the fraction is `exact`. */
static scaled gap_at_rule(const fraction *self, math_parameter parameter)
{
    const scaled gap = required_parameter(parameter, self->style);
    if (has_noad_option(self->noad, NOAD_OPTION_EXACT))
        return gap;
    const scaled usual = required_parameter(MATH_FRACTION_RULE, self->style);
    return usual != 0 ? (scaled)scale_rounded(gap, self->rule.thickness, usual) : gap;
}

static void position_around_rule(fraction *self)
{
    self->up = required_parameter(MATH_FRACTION_NUM_UP, self->style);
    self->down = required_parameter(MATH_FRACTION_DENOM_DOWN, self->style);
    const scaled axis = axis_height(self->style), reach = half(self->rule.thickness);
    self->up +=
        larger(gap_at_rule(self, MATH_FRACTION_NUM_VGAP) - (numerator_bottom(self) - (axis + reach)), 0);
    self->down +=
        larger(gap_at_rule(self, MATH_FRACTION_DENOM_VGAP) - (axis - reach - denominator_top(self)), 0);
}

static node_ref stacked_list(const fraction *self)
{
    const node_ref noad = self->noad;
    if (self->rule.thickness == 0 || has_noad_option(noad, NOAD_OPTION_NO_RULE))
        return CHAIN(self->numerator,
                     math_kern(numerator_bottom(self) - denominator_top(self), KERN_FONT, noad),
                     self->denominator);
    const scaled axis = axis_height(self->style), reach = half(self->rule.thickness);
    return CHAIN(self->numerator, math_kern(numerator_bottom(self) - (axis + reach), KERN_FONT, noad),
                 math_rule_node(self->rule, RULE_FRACTION, self->style, noad),
                 math_kern(axis - reach - denominator_top(self), KERN_FONT, noad), self->denominator);
}

static node_ref stacked_box(fraction *self)
{
    const scaled width = larger(as_box(self->numerator)->width, as_box(self->denominator)->width);
    self->numerator = widen_box(self->numerator, width);
    self->denominator = widen_box(self->denominator, width);
    if (self->rule.thickness == 0)
        position_without_rule(self);
    else
        position_around_rule(self);
    const node_ref box = math_box(NODE_VLIST, LIST_FRACTION, self->noad);
    as_box(box)->width = width;
    as_box(box)->height = self->up + as_box(self->numerator)->height;
    as_box(box)->depth = self->down + as_box(self->denominator)->depth;
    as_box(box)->list = stacked_list(self);
    return box;
}

/* Wraps one half of a skewed fraction in a box that is moved by `shift` and has grown by as much. */
static node_ref skewed_part(node_ref box, scaled shift, node_ref model)
{
    const node_ref wrapper = math_box(NODE_HLIST, subtype_of(box), model);
    as_box(wrapper)->width = as_box(box)->width;
    as_box(wrapper)->height = as_box(box)->height - (subtype_of(box) == LIST_NUMERATOR ? shift : 0);
    as_box(wrapper)->depth = as_box(box)->depth + (subtype_of(box) == LIST_NUMERATOR ? 0 : shift);
    as_box(wrapper)->shift = shift;
    as_box(wrapper)->list = box;
    return wrapper;
}

/* The slash is centred in a gap and takes no room, unless the fraction is `exact`: then it keeps its
 * width and the two halves overlap it by the gap. */
static node_ref skewed_box(const fraction *self)
{
    const node_ref noad = self->noad, box = math_box(NODE_HLIST, LIST_FRACTION, noad);
    const scaled shift = required_parameter(MATH_SKEWED_FRACTION_VGAP, self->style) +
                         (has_noad_option(noad, NOAD_OPTION_NO_AXIS) ? 0 : half(axis_height(self->style)));
    const node_ref left = skewed_part(self->numerator, -shift, noad),
                   right = skewed_part(self->denominator, shift, noad);
    const node_ref slash = vertical_delimiter(as_fraction(noad)->middle, self->style, 0, true).box;
    const scaled gap = required_parameter(MATH_SKEWED_FRACTION_HGAP, self->style),
                 width = as_box(slash)->width;
    const bool is_exact = has_noad_option(noad, NOAD_OPTION_EXACT);
    const scaled before = is_exact ? -half(gap) : half(gap - width),
                 after = is_exact ? before : half(gap + width);
    if (!is_exact)
        as_box(slash)->width = 0;
    as_box(box)->width = as_box(left)->width + as_box(right)->width + (is_exact ? width - gap : gap);
    as_box(box)->height = larger(as_box(slash)->height, larger(as_box(left)->height, as_box(right)->height));
    as_box(box)->depth = larger(as_box(slash)->depth, larger(as_box(left)->depth, as_box(right)->depth));
    as_box(box)->list =
        CHAIN(left, math_kern(before, KERN_FONT, noad), slash, math_kern(after, KERN_FONT, noad), right);
    return box;
}

void set_fraction(node_ref noad, math_style style)
{
    fraction_fields *parts = as_fraction(noad);
    fraction self = {.noad = noad, .style = style};
    self.rule = parts->thickness == DEFAULT_THICKNESS
                    ? choose_rule(required_parameter(MATH_FRACTION_RULE, style), parts->family,
                                  CONSTANT_FRACTION_RULE_THICKNESS, style)
                    : choose_rule(parts->thickness, -1, CONSTANT_NONE, style);
    self.numerator = field_to_box(parts->numerator, numerator_style(style), LIST_NUMERATOR);
    self.denominator = field_to_box(parts->denominator, denominator_style(style), LIST_DENOMINATOR);
    const node_ref body = parts->middle ? skewed_box(&self) : stacked_box(&self);
    const scaled size = required_parameter(MATH_FRACTION_DEL_SIZE, style);
    const node_ref left = vertical_delimiter(parts->left, style, size, true).box;
    const node_ref right = vertical_delimiter(parts->right, style, size, true).box;
    parts->converted = math_hpack(CHAIN(left, body, right), LIST_FRACTION, noad);
}
