/* Displayed formulas: interrupting the paragraph, placing the formula and its number, and resuming. */
#include "core/math/builder.h"

#include <stdlib.h>

#include "core/build/paragraphs.h"
#include "core/expand/expand.h"
#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/page/page.h"
#include "core/paragraph/paragraph.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"
#include "core/state/assign.h"

/* \mathdisplayskipmode. */
enum {
    SKIPS_IF_NOT_ZERO = 2,
    SKIPS_NEVER = 3
};

enum {
    LINES_IN_A_DISPLAY = 3
};

typedef struct {
    node_ref formula, number;
    bool number_is_left, is_mirrored;
    scaled line_width, indent;
    scaled number_width; /* 0 when the number has a line of its own */
    scaled offset;       /* of the formula in the line */
    migrating_material migrating;
} display;

static bool glue_is_set(const box_fields *line, glue_spec glue)
{
    if (line->glue_sign == SIGN_STRETCHING)
        return line->glue_order == glue.stretch_order && glue.stretch != 0;
    return line->glue_sign == SIGN_SHRINKING && line->glue_order == glue.shrink_order && glue.shrink != 0;
}

typedef struct {
    scaled width;
    bool is_visible, is_elastic;
} line_item;

static line_item measure_item(const box_fields *line, node_ref node);

/* An unbroken discretionary reaches as far as its last visible item. */
static scaled discretionary_extent(const box_fields *line, node_ref disc)
{
    scaled position = 0, extent = 0;
    check_stack_depth();
    FOR_EACH_NODE (node, as_disc(disc)->replace) {
        const line_item item = measure_item(line, node);
        position = wrapping_add(position, item.width);
        if (item.is_visible)
            extent = position;
    }
    return extent;
}

static line_item measure_item(const box_fields *line, node_ref node)
{
    const node_record *item = node_at(node);
    switch (type_of(node)) {
    case NODE_GLYPH:
        return (line_item){glyph_width(node), true, false};
    case NODE_HLIST:
    case NODE_VLIST:
        return (line_item){item->box.width, true, false};
    case NODE_RULE:
        return (line_item){item->rule.width, true, false};
    case NODE_DISC:
        return (line_item){discretionary_extent(line, node), true, false};
    case NODE_KERN:
        return (line_item){item->kern.width, false, false};
    case NODE_MARGIN_KERN:
        return (line_item){item->margin_kern.width, false, false};
    case NODE_MATH:
        if (glue_is_zero(item->math.spec))
            return (line_item){item->math.surround, false, false};
        return (line_item){item->math.spec.width, false, glue_is_set(line, item->math.spec)};
    case NODE_GLUE:
        return (line_item){item->glue.spec.width, is_leaders(node), glue_is_set(line, item->glue.spec)};
    default:
        return (line_item){0};
    }
}

/* \predisplaysize: where the line's last visible item ends, plus a gap. It is the largest dimension when
 * that place depends on how glue is set. */
static scaled visible_extent(node_ref box)
{
    const box_fields *line = as_box(box);
    int64_t position = line->shift + (int64_t)(font_parameter(current_font(), FONT_QUAD) / 1000) *
                                         integer_parameter(INT_PRE_DISPLAY_GAP_FACTOR);
    scaled extent = -MAX_DIMENSION;
    bool is_elastic = false;
    FOR_EACH_NODE (node, line->list) {
        const line_item item = measure_item(line, node);
        is_elastic |= item.is_elastic;
        position += item.width;
        if (item.is_visible && (is_elastic || llabs(position) > MAX_DIMENSION))
            return MAX_DIMENSION;
        if (item.is_visible)
            extent = (scaled)position;
    }
    return extent;
}

static scaled interrupt_paragraph(void)
{
    const node_ref first = next_of(current_list->head);
    if (!first || (first == current_list->tail && type_of(first) == NODE_LOCAL_PAR)) {
        free_list(pop_nest());
        return -MAX_DIMENSION;
    }
    const node_ref line = break_current_paragraph(true, GROUP_MATH_SHIFT);
    return line ? visible_extent(line) : -MAX_DIMENSION;
}

static bool math_opposes_paragraph(void)
{
    const int32_t math = integer_parameter(INT_MATH_DIRECTION), text = integer_parameter(INT_PAR_DIRECTION);
    return (math == DIRECTION_TLT && text == DIRECTION_TRT) ||
           (math == DIRECTION_TRT && text == DIRECTION_TLT);
}

void begin_display(void)
{
    const scaled extent = interrupt_paragraph();
    const break_settings settings = current_break_settings(DIRECTION_TLT, true);
    const line_shape form = shape_of_line(&settings, wrapping_add(current_list->prev_graf, 2));
    const bool is_mirrored = math_opposes_paragraph();
    begin_math_group(GROUP_MATH_SHIFT, STYLE_DISPLAY)->is_display = true;
    current_list->mode = MODE_MATH;
    assign_word(INT_FAM, -1, false);
    assign_word(DIMEN_PRE_DISPLAY_SIZE, extent, false);
    assign_word(DIMEN_DISPLAY_WIDTH, form.width, false);
    assign_word(DIMEN_DISPLAY_INDENT, form.indent, false);
    assign_word(INT_PRE_DISPLAY_DIRECTION, is_mirrored ? -1 : 0, false);
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_DISPLAY), LEVEL_EVERY_DISPLAY);
    if (nest_depth() == 1)
        contribute_to_page("before_display");
}

static void resume_paragraph(void)
{
    end_math_group();
    current_list->prev_graf = wrapping_add(current_list->prev_graf, LINES_IN_A_DISPLAY);
    push_nest(MODE_HORIZONTAL);
    current_list->space_factor = NORMAL_SPACE_FACTOR;
    append_node(new_local_par(PAR_PENALTY));
    scan_optional_space();
    if (nest_depth() == 1)
        contribute_to_page("after_display");
}

static void squeeze_formula(display *self, scaled width)
{
    const node_ref list = take_list(&as_box(self->formula)->list);
    free_node(self->formula);
    self->formula = hpack(list, width, PACK_EXACTLY, UNSET_DIRECTION);
}

/* A formula that is too wide shrinks. If that is not enough, its number moves to a line of its own. */
static void pack_formula(display *self, node_ref list)
{
    glue_totals totals;
    self->formula = hpack_with(list, &(pack_request){.mode = PACK_ADDITIONAL,
                                                     .direction = UNSET_DIRECTION,
                                                     .migrating = &self->migrating,
                                                     .totals = &totals});
    int64_t room = self->line_width;
    if (self->number) {
        self->number_width = as_box(self->number)->width;
        room -= self->number_width + scale_rounded(integer_parameter(INT_MATH_EQNO_GAP_STEP),
                                                   math_parameter_value(MATH_QUAD, STYLE_TEXT), 1000);
    }
    const int64_t width = as_box(self->formula)->width;
    if (width > room) {
        if (width - totals.shrink[ORDER_NORMAL] > room && highest_order(totals.shrink) == ORDER_NORMAL)
            self->number_width = 0;
        if (self->number_width != 0)
            squeeze_formula(self, (scaled)room);
        else if (width > self->line_width)
            squeeze_formula(self, self->line_width);
    }
    set_subtype(self->formula, LIST_EQUATION);
}

/* The formula is centred unless that brings it too near its number. One that starts with glue then has
 * placed itself. */
static scaled formula_offset(const display *self)
{
    const box_fields *formula = as_box(self->formula);
    const scaled slack = self->line_width - formula->width;
    if (self->number_width <= 0 || half(slack) >= 2 * (int64_t)self->number_width)
        return half(slack);
    return type_of(formula->list) == NODE_GLUE ? 0 : half(slack - self->number_width);
}

static bool needs_full_skips(const display *self)
{
    const bool reaches_text =
        (int64_t)self->offset + self->indent <= dimension_parameter(DIMEN_PRE_DISPLAY_SIZE);
    if (integer_parameter(INT_MATH_EQ_DIR_MODE) > 0 && self->is_mirrored)
        return reaches_text || !self->number_is_left;
    return reaches_text || self->number_is_left;
}

static void append_display_skip(glue_subtype kind)
{
    const int32_t mode = integer_parameter(INT_MATH_DISPLAY_SKIP_MODE);
    const node_ref glue = new_parameter_glue(kind);
    if (mode == SKIPS_NEVER || (mode == SKIPS_IF_NOT_ZERO && glue_is_zero(as_glue(glue)->spec)))
        free_node(glue);
    else
        append_node(glue);
}

static node_ref join_formula_and_number(const display *self)
{
    const scaled gap = self->line_width - as_box(self->formula)->width - self->number_width - self->offset;
    const bool runs_forward = integer_parameter(INT_MATH_DIRECTION) == DIRECTION_TLT;
    const scaled far_margin = runs_forward == self->number_is_left ? gap + self->number_width
                              : runs_forward                       ? self->offset
                                                                   : gap;
    node_list line = {0};
    if (!self->number_is_left && !self->is_mirrored)
        node_list_add(&line, new_kern(far_margin, KERN_FONT));
    node_list_add(&line, self->number_is_left ? self->number : self->formula);
    node_list_add(&line, new_kern(gap, KERN_FONT));
    node_list_add(&line, self->number_is_left ? self->formula : self->number);
    if (self->number_is_left && (runs_forward || !self->is_mirrored))
        node_list_add(&line, new_kern(far_margin, KERN_FONT));
    const node_ref box = hpack_natural(line.first);
    set_subtype(box, LIST_EQUATION);
    return box;
}

static void append_shifted(node_ref box, scaled shift, const char *origin)
{
    as_box(box)->shift = shift;
    append_to_vlist(box, origin);
}

static void append_display(const display *self)
{
    const bool is_full = needs_full_skips(self), is_apart = self->number && self->number_width == 0;
    append_node(new_penalty(integer_parameter(INT_PRE_DISPLAY_PENALTY), PENALTY_AFTER_DISPLAY));
    if (is_apart && self->number_is_left) {
        append_shifted(self->number, 0, "equation_number");
        append_node(new_penalty(INFINITE_PENALTY, PENALTY_EQUATION_NUMBER));
    } else {
        append_display_skip(is_full ? SKIP_ABOVE_DISPLAY : SKIP_ABOVE_DISPLAY_SHORT);
    }
    if (self->number_width != 0)
        append_shifted(join_formula_and_number(self), self->indent, "equation");
    else
        append_shifted(self->formula, self->indent + self->offset, "equation");
    const bool is_below = is_apart && !self->number_is_left;
    if (is_below) {
        append_node(new_penalty(INFINITE_PENALTY, PENALTY_EQUATION_NUMBER));
        append_shifted(self->number, self->indent + self->line_width - as_box(self->number)->width,
                       "equation_number");
    }
    append_list(self->migrating.after.first);
    append_list(self->migrating.before.first);
    append_node(new_penalty(integer_parameter(INT_POST_DISPLAY_PENALTY), PENALTY_AFTER_DISPLAY));
    if (!is_below)
        append_display_skip(is_full ? SKIP_BELOW_DISPLAY : SKIP_BELOW_DISPLAY_SHORT);
}

void finish_display(node_ref list, node_ref number, equation_number_side side)
{
    const node_ref converted = convert_formula(list, STYLE_DISPLAY, false);
    display self = {.number = number,
                    .is_mirrored = integer_parameter(INT_PRE_DISPLAY_DIRECTION) < 0,
                    .line_width = dimension_parameter(DIMEN_DISPLAY_WIDTH),
                    .indent = dimension_parameter(DIMEN_DISPLAY_INDENT)};
    self.number_is_left = number && (side == NUMBER_LEFT) != self.is_mirrored;
    pack_formula(&self, converted);
    self.offset = formula_offset(&self);
    append_display(&self);
    resume_paragraph();
}

void finish_display_alignment(node_ref first, node_ref last, scaled previous_depth)
{
    (void)last;
    expect_display_end(perform_assignments());
    free_list(pop_nest());
    append_node(new_penalty(integer_parameter(INT_PRE_DISPLAY_PENALTY), PENALTY_BEFORE_DISPLAY));
    append_display_skip(SKIP_ABOVE_DISPLAY);
    append_list(first);
    append_node(new_penalty(integer_parameter(INT_POST_DISPLAY_PENALTY), PENALTY_AFTER_DISPLAY));
    append_display_skip(SKIP_BELOW_DISPLAY);
    current_list->prev_depth = previous_depth;
    resume_paragraph();
}
