/* Subscripts and superscripts beside a nucleus. */
#include "core/math/layout.h"

/* \mathscriptsmode: fixed positions, from the parameters alone. */
enum {
    FIXED_AS_ALONE = 1,
    FIXED_AS_PAIRED,
    FIXED_PAIRED_AND_RAISED,
    FIXED_HALFWAY,
    FIXED_ALONE_AND_RAISED
};

/* \mathscriptboxmode: which scripts give their first character for kerning. */
enum {
    KERN_LISTS = 1,
    KERN_BOXES,
    KERN_MARKED_BOXES
};

typedef struct {
    node_ref noad;
    math_style style;
    math_glyph base; /* no glyph unless the nucleus is an OpenType character */
    scaled up, down;
    node_list result;
} script_layout;

static math_glyph opentype_glyph(font_id id, int32_t character)
{
    return (math_glyph){id, character, is_opentype_math(id) ? find_glyph(id, character) : NULL};
}

static math_glyph glyph_of_field(node_ref field, math_style style)
{
    if (type_of(field) != NODE_MATH_CHAR)
        return (math_glyph){0};
    const math_glyph found = fetch_glyph(field, style);
    return opentype_glyph(found.font, found.character);
}

static bool is_spacing(node_ref node)
{
    return type_of(node) == NODE_KERN || type_of(node) == NODE_GLUE;
}

static math_glyph first_glyph_in_box(node_ref box, bool needs_mark)
{
    FOR_EACH_NODE (node, type_of(box) == NODE_HLIST ? as_box(box)->list : box) {
        if (is_glyph(node) && !needs_mark)
            return opentype_glyph(as_glyph(node)->font, as_glyph(node)->character);
        if (type_of(node) == NODE_BOUNDARY && subtype_of(node) == BOUNDARY_USER)
            needs_mark = false;
        else if (!is_spacing(node))
            break;
    }
    return (math_glyph){0};
}

/* The character of a script that faces the nucleus. It is looked up in the size of the nucleus, and reported
 * if it is missing there, whatever the kind of font. */
static math_glyph facing_glyph(const script_layout *self, node_ref script)
{
    const int32_t mode = integer_parameter(INT_MATH_SCRIPT_BOX_MODE);
    if (!is_glyph(self->result.first))
        return (math_glyph){0};
    if (type_of(script) == NODE_SUB_BOX && (mode == KERN_BOXES || mode == KERN_MARKED_BOXES))
        return first_glyph_in_box(as_sublist(script)->list, mode == KERN_MARKED_BOXES);
    if (type_of(script) == NODE_SUB_MLIST && mode >= KERN_LISTS) {
        FOR_EACH_NODE (node, as_sublist(script)->list)
            if (!is_spacing(node))
                return glyph_of_field(type_of(node) == NODE_NOAD ? as_noad(node)->nucleus : NO_NODE,
                                      self->style);
    }
    return integer_parameter(INT_MATH_SCRIPT_CHAR_MODE) > 0 ? glyph_of_field(script, self->style)
                                                            : (math_glyph){0};
}

static scaled corner_kern(math_glyph of, glyph_corner corner, scaled height)
{
    const font_array table = math_of_glyph(glyph_metrics(of.font, of.character))->kerns[corner];
    const math_kern_step *steps = math_kern_steps(table);
    for (uint32_t i = 0; i < table.count; i++)
        if (steps[i].height > height || i + 1 == table.count)
            return steps[i].kern;
    return 0;
}

/* The smaller of the kerns at the two heights where the glyphs' corners lie. */
static scaled script_kern(const script_layout *self, math_glyph script, bool is_raised)
{
    if (!self->base.glyph || !script.glyph)
        return 0;
    const glyph_info *base = glyph_metrics(self->base.font, self->base.character);
    const glyph_info *own = glyph_metrics(script.font, script.character);
    const glyph_corner left = is_raised ? CORNER_TOP_RIGHT : CORNER_BOTTOM_RIGHT;
    const glyph_corner right = is_raised ? CORNER_BOTTOM_LEFT : CORNER_TOP_LEFT;
    const scaled top = is_raised ? base->height : own->height - self->down;
    const scaled bottom = is_raised ? self->up - own->depth : -base->depth;
    return smaller(corner_kern(self->base, left, top) + corner_kern(script, right, top),
                   corner_kern(self->base, left, bottom) + corner_kern(script, right, bottom));
}

static node_ref script_box(const script_layout *self, bool is_raised)
{
    const noad_fields *parts = as_noad(self->noad);
    math_style style = is_raised ? superscript_style(self->style) : subscript_style(self->style);
    if (has_noad_option(self->noad, is_raised ? NOAD_OPTION_NO_SUPERSCRIPT : NOAD_OPTION_NO_SUBSCRIPT))
        style = self->style;
    const node_ref box =
        field_to_box(is_raised ? parts->sup : parts->sub, style, is_raised ? LIST_SUP : LIST_SUB);
    as_box(box)->width += required_parameter(MATH_SPACE_AFTER_SCRIPT, self->style);
    return box;
}

static scaled parameter(const script_layout *self, math_parameter which)
{
    return required_parameter(which, self->style);
}

static bool position_by_mode(script_layout *self)
{
    const int32_t mode = integer_parameter(INT_MATH_SCRIPTS_MODE);
    if (mode < FIXED_AS_ALONE || mode > FIXED_ALONE_AND_RAISED)
        return false;
    self->up = parameter(self, MATH_SUP_SHIFT_UP);
    self->down = parameter(self, MATH_SUB_SHIFT_DOWN);
    const scaled difference = parameter(self, MATH_SUB_SUP_SHIFT_DOWN) - self->down;
    const scaled extra = mode == FIXED_HALFWAY ? half(difference) : difference;
    if (mode >= FIXED_PAIRED_AND_RAISED)
        self->up += extra;
    if (mode >= FIXED_AS_PAIRED && mode <= FIXED_HALFWAY)
        self->down += extra;
    return true;
}

static void separate_scripts(script_layout *self, node_ref upper, node_ref lower)
{
    self->down = larger(self->down, parameter(self, MATH_SUB_SUP_SHIFT_DOWN));
    const scaled bottom = self->up - as_box(upper)->depth;
    const scaled lack = parameter(self, MATH_SUBSUP_VGAP) - (bottom - (as_box(lower)->height - self->down));
    if (lack <= 0)
        return;
    const scaled rise = larger(parameter(self, MATH_SUP_SUB_BOTTOM_MAX) - bottom, 0);
    self->up += rise;
    self->down += lack - rise;
}

static void position_scripts(script_layout *self, node_ref upper, node_ref lower)
{
    if (position_by_mode(self))
        return;
    if (!upper) {
        self->down = larger(self->down, parameter(self, MATH_SUB_SHIFT_DOWN));
        self->down = larger(self->down, as_box(lower)->height - parameter(self, MATH_SUB_TOP_MAX));
        return;
    }
    self->up = larger(self->up, parameter(self, MATH_SUP_SHIFT_UP));
    self->up = larger(self->up, as_box(upper)->depth + parameter(self, MATH_SUP_BOTTOM_MIN));
    if (lower)
        separate_scripts(self, upper, lower);
}

/* Scripts hang from a box, but keep to their usual places beside a character. */
static void start_from_nucleus(script_layout *self)
{
    const node_ref first = self->result.first;
    if (is_glyph(first)) {
        self->base = opentype_glyph(as_glyph(first)->font, as_glyph(first)->character);
        return;
    }
    const box_size size =
        measure_range(first, NO_NODE, (glue_setting){0}, integer_parameter(INT_TEXT_DIRECTION));
    self->up = size.height - parameter(self, MATH_SUP_SHIFT_DROP);
    self->down = size.depth + parameter(self, MATH_SUB_SHIFT_DROP);
}

static void add_kern(script_layout *self, scaled width, kern_subtype subtype, node_ref model)
{
    if (width != 0)
        node_list_add(&self->result, math_kern(width, subtype, model));
}

static node_ref stack_scripts(const script_layout *self, node_ref upper, node_ref lower)
{
    const scaled gap = self->up - as_box(upper)->depth - (as_box(lower)->height - self->down);
    return math_vpack(CHAIN(upper, math_kern(gap, KERN_FONT, self->noad), lower), LIST_SCRIPTS, self->noad);
}

void attach_scripts(node_ref noad, math_style style, script_offsets offsets)
{
    noad_fields *parts = as_noad(noad);
    script_layout self = {.noad = noad, .style = style};
    node_list_add_all(&self.result, parts->converted);
    if (!parts->sub && is_math_character(parts->nucleus))
        add_kern(&self, offsets.italic, KERN_ITALIC, parts->nucleus);
    start_from_nucleus(&self);
    const math_glyph lower_glyph = facing_glyph(&self, parts->sub);
    const math_glyph upper_glyph = facing_glyph(&self, parts->sup);
    const node_ref upper = parts->sup ? script_box(&self, true) : NO_NODE;
    const node_ref lower = parts->sub ? script_box(&self, false) : NO_NODE;
    position_scripts(&self, upper, lower);
    const scaled upper_kern = offsets.superscript + script_kern(&self, upper_glyph, true);
    const scaled lower_kern = offsets.subscript + script_kern(&self, lower_glyph, false);

    node_ref box = upper ? upper : lower;
    if (upper && lower) {
        as_box(upper)->shift = offsets.italic + upper_kern - lower_kern;
        box = stack_scripts(&self, upper, lower);
    }
    as_box(box)->shift = lower ? self.down : -self.up;
    add_kern(&self, lower ? lower_kern : upper_kern, KERN_FONT, noad);
    node_list_add(&self.result, box);
    parts->converted = self.result.first;
}
