/* Accents over, under and through a nucleus. */
#include "core/math/layout.h"

#include "core/expand/expand.h"

enum {

    SUBFORMULA_SKEW = 1 /* LuaTeX sets an accent over a subformula 1sp right of its middle */
};

typedef enum {
    ON_TOP,
    BELOW,
    OVERLAID
} accent_place;

/* Where on the nucleus the accent belongs: a distance from its left edge, or else from its middle. */
typedef struct {
    scaled offset;
    bool from_left;
} anchor;

typedef struct {
    node_ref noad, field;
    math_style style;
    accent_place place;
    math_glyph mark;
    bool is_assembled;
} accent;

static anchor anchor_of(node_ref nucleus, accent_place place, math_style style)
{
    check_stack_depth();
    if (type_of(nucleus) == NODE_SUB_MLIST) {
        const node_ref only = as_sublist(nucleus)->list;
        if (type_of(only) == NODE_ACCENT && !next_of(only))
            return anchor_of(as_noad(only)->nucleus, place, style);
    }
    if (type_of(nucleus) != NODE_MATH_CHAR)
        return (anchor){SUBFORMULA_SKEW, false};
    const math_glyph base = fetch_glyph(nucleus, style);
    if (!is_opentype_math(base.font))
        return (anchor){
            place == ON_TOP ? kern_between(base.font, base.character, font_at(base.font)->skew_character) : 0,
            false};
    const scaled own = math_of_glyph(glyph_metrics(base.font, base.character))->top_accent;
    return own == UNSET_ACCENT ? (anchor){0} : (anchor){own, true};
}

/* The largest variant that is no larger than the nucleus, or an assembly of its width. */
static node_ref stretched_mark(accent *self, node_ref base)
{
    const int32_t fraction = as_noad(self->noad)->fraction;
    const scaled extent = self->place == OVERLAID ? as_box(base)->height : as_box(base)->width;
    const scaled target = fraction > 0 ? scale_truncated(extent, fraction, 1000) : extent;
    math_glyph *mark = &self->mark;
    const glyph_info *glyph = glyph_metrics(mark->font, mark->character);
    const bool is_too_small = glyph->width < target;
    for (int tries = 0; is_too_small && tries < MAX_VARIANTS; tries++) {
        const glyph_math *data = math_of_glyph(glyph);
        self->is_assembled = glyph->tag == TAG_EXTENSIBLE && data->horizontal_parts.count > 0;
        if (self->is_assembled)
            return assemble_glyph(*mark, as_box(base)->width, self->style, true, self->field);
        glyph = glyph->tag == TAG_LIST ? find_glyph(mark->font, data->next_larger) : NULL;
        if (!glyph || (self->place == OVERLAID ? glyph->height : glyph->width) > target)
            break;
        mark->character = data->next_larger;
    }
    return glyph_box(mark->font, mark->character, self->field);
}

/* The height of the letters that the font's accents are drawn for. */
static scaled accent_base_height(font_id id)
{
    const scaled own = font_math_constant(id, CONSTANT_ACCENT_BASE_HEIGHT);
    return is_opentype_math(id) && own != UNDEFINED_MATH_CONSTANT ? own : font_parameter(id, FONT_X_HEIGHT);
}

static scaled mark_shift(const accent *self, anchor at, scaled mark_width, scaled base_width)
{
    const bool is_reversed = integer_parameter(INT_MATH_DIRECTION) == DIRECTION_TRT;
    if (!at.from_left && is_reversed && mark_width != 0)
        return at.offset + mark_width;
    if (!at.from_left)
        return at.offset + (mark_width == 0 ? base_width : half(base_width - mark_width));
    scaled own = math_of_glyph(glyph_metrics(self->mark.font, self->mark.character))->top_accent;
    if (self->is_assembled || own == UNSET_ACCENT)
        own = half(mark_width);
    return is_reversed ? at.offset + own - mark_width : at.offset - own;
}

/* Scripts belong to an accented character, not to the accent, so they go under it too. */
static node_ref box_with_scripts(node_ref noad, math_style style)
{
    const node_ref inner = new_node(NODE_NOAD, NOAD_ORD);
    noad_fields *from = as_noad(noad), *to = as_noad(inner);
    to->nucleus = take_list(&from->nucleus);
    to->sup = take_list(&from->sup);
    to->sub = take_list(&from->sub);
    from->nucleus = new_node_with(NODE_SUB_MLIST, 0, attributes_of(to->nucleus));
    as_sublist(from->nucleus)->list = inner;
    return field_to_box(from->nucleus, style, LIST_NUCLEUS);
}

/* An OpenType character's box lacks its italic correction, which it needs when more follows. */
static scaled trailing_italic(const accent *self)
{
    const node_ref nucleus = as_noad(self->noad)->nucleus;
    if (type_of(nucleus) != NODE_MATH_CHAR || !next_of(self->noad))
        return 0;
    const font_id id = family_font(as_math_char(nucleus)->family, size_of_style(self->style));
    return is_opentype_math(id) ? glyph_metrics(id, as_math_char(nucleus)->character)->italic : 0;
}

static node_ref stack_accent(const accent *self, node_ref mark, node_ref base, scaled overlap)
{
    const node_ref noad = self->noad;
    const node_ref list =
        self->place == BELOW ? CHAIN(base, mark) : CHAIN(mark, math_kern(-overlap, KERN_FONT, noad), base);
    const node_ref stack = math_vpack(list, LIST_ACCENT, noad);
    box_fields *box = as_box(stack);
    const scaled lack = as_box(base)->height - box->height;
    box->width = as_box(base)->width;
    if (self->place == BELOW) {
        box->shift = -lack;
    } else if (lack > 0) {
        box->list = math_kern(lack, KERN_FONT, noad);
        link_nodes(box->list, list);
        box->height += lack;
    }
    return stack;
}

static void set_accent(accent self, bool stretches)
{
    if (type_of(self.field) != NODE_MATH_CHAR)
        return;
    self.mark = fetch_glyph(self.field, self.style);
    if (!self.mark.glyph)
        return;
    const node_ref nucleus = as_noad(self.noad)->nucleus;
    anchor at = anchor_of(nucleus, self.place, self.style);
    node_ref base = field_to_box(nucleus, cramped_style(self.style), LIST_NUCLEUS);
    const scaled width = as_box(base)->width, height = as_box(base)->height;
    if (!at.from_left && is_opentype_math(latest_math_font()))
        at = (anchor){half(width), true};
    const node_ref mark =
        stretches ? stretched_mark(&self, base) : glyph_box(self.mark.font, self.mark.character, self.field);
    scaled overlap = self.place == OVERLAID ? half(total_height(mark) + total_height(base))
                                            : smaller(height, accent_base_height(self.mark.font));
    if (has_scripts(self.noad) && type_of(nucleus) == NODE_MATH_CHAR) {
        free_node(base);
        base = box_with_scripts(self.noad, self.style);
        overlap += as_box(base)->height - height;
    }
    as_box(mark)->shift = mark_shift(&self, at, as_box(mark)->width, width);
    as_box(mark)->width = 0;
    const node_ref stack = stack_accent(&self, mark, base, overlap);
    as_box(stack)->width += trailing_italic(&self);
    set_nucleus_box(self.noad, stack);
}

void set_accents(node_ref noad, math_style style)
{
    const noad_fields *parts = as_noad(noad);
    set_accent((accent){noad, parts->top_accent, style, .place = ON_TOP},
               !(subtype_of(noad) & ACCENT_FIXED_TOP));
    set_accent((accent){noad, parts->bottom_accent, style, .place = BELOW},
               !(subtype_of(noad) & ACCENT_FIXED_BOTTOM));
    set_accent((accent){noad, parts->overlay_accent, style, .place = OVERLAID}, true);
}
