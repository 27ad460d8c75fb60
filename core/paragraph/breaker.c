/* The passes over a paragraph: measuring its nodes, finding where it may break, and choosing the end. */
#include "core/paragraph/breaker.h"

#include <stdlib.h>
#include <string.h>

#include "core/build/nest.h"
#include "core/font/font.h"
#include "core/node/pack.h"
#include "core/paragraph/directions.h"
#include "core/paragraph/extensions.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"

static void forbid_infinite_shrink(breaker *self, glue_spec *glue)
{
    if (LIKELY(glue->shrink_order == ORDER_NORMAL || glue->shrink == 0))
        return;
    glue->shrink_order = ORDER_NORMAL;
    if (self->has_reported_shrinkage)
        return;
    self->has_reported_shrinkage = true;
    if (self->is_tracing)
        end_diagnostic(false);
    report_error("Glue such as \\hss can shrink without limit, so the whole paragraph would fit\n"
                 "on one line. Its shrink has been made finite.",
                 "Infinite glue shrinkage found in a paragraph");
    if (self->is_tracing)
        begin_diagnostic();
}

static void add_glue(extent *totals, glue_spec glue, int sign)
{
    totals->width += (int64_t)sign * glue.width;
    totals->stretch[glue.stretch_order % ORDER_COUNT] += (int64_t)sign * glue.stretch;
    totals->shrink += (int64_t)sign * glue.shrink;
}

static void agree_on(int32_t *known, int32_t value, const char *what)
{
    if (*known == 0)
        *known = value;
    else if (value != 0 && value != *known)
        fatal_report("font expansion",
                     "using fonts with different %s of expansion in one paragraph is not allowed", what);
}

static void add_expansion(breaker *self, extent *totals, node_ref glyph, int sign)
{
    const expansion_limits limits = expansion_limits_of(glyph);
    if (limits.step == 0 || (limits.max_stretch == 0 && limits.max_shrink == 0))
        return;
    agree_on(&self->expansion.step, limits.step, "step");
    agree_on(&self->expansion.max_stretch, limits.max_stretch, "limit");
    agree_on(&self->expansion.max_shrink, limits.max_shrink, "limit");
    totals->font_stretch += (int64_t)sign * glyph_stretch(glyph);
    totals->font_shrink += (int64_t)sign * glyph_shrink(glyph);
}

static inline void add_glyph(breaker *self, extent *totals, node_ref node, int sign)
{
    const glyph_fields *glyph = as_glyph(node);
    const scaled width = LIKELY(self->direction < DIRECTION_LTL)
                             ? glyph_metrics(glyph->font, glyph->character)->width
                             : glyph_size_in(node, self->direction).width;
    totals->width += (int64_t)sign * width;
    if (self->settings->adjust_spacing > 1)
        add_expansion(self, totals, node, sign);
}

/* Adds a node that neither stretches nor offers a break. Any other kind has no size. */
static void add_solid(breaker *self, extent *totals, node_ref node, int sign)
{
    switch (type_of(node)) {
    case NODE_GLYPH:
        add_glyph(self, totals, node, sign);
        break;
    case NODE_HLIST:
    case NODE_VLIST:
        totals->width += (int64_t)sign * box_size_in(node, self->direction).width;
        break;
    case NODE_RULE:
        totals->width += (int64_t)sign * as_rule(node)->width;
        break;
    case NODE_KERN:
        totals->width += (int64_t)sign * as_kern(node)->width;
        if (self->settings->adjust_spacing == 2 && subtype_of(node) == KERN_FONT) {
            totals->font_stretch += (int64_t)sign * kern_stretch(node);
            totals->font_shrink += (int64_t)sign * kern_shrink(node);
        }
        break;
    default:
        break;
    }
}

static void add_part(breaker *self, extent *totals, node_ref part, int sign)
{
    FOR_EACH_NODE (node, part)
        add_solid(self, totals, node, sign);
}

static bool is_breakable_kern(node_ref kern)
{
    return subtype_of(kern) == KERN_USER || subtype_of(kern) == KERN_ITALIC;
}

extent totals_after_break(breaker *self, node_ref node, bool is_hyphenated)
{
    extent totals = self->totals;
    if (node && is_hyphenated) {
        add_part(self, &totals, as_disc(node)->replace, 1);
        add_part(self, &totals, as_disc(node)->post, -1);
        node = as_disc(node)->post ? NO_NODE : next_of(node);
    }
    for (; node; node = next_of(node)) {
        const node_type type = type_of(node);
        if (type == NODE_GLUE)
            add_glue(&totals, as_glue(node)->spec, 1);
        else if (type == NODE_MATH && !glue_is_zero(as_math(node)->spec))
            add_glue(&totals, as_math(node)->spec, 1);
        else if (type == NODE_MATH)
            totals.width += as_math(node)->surround;
        else if (type == NODE_KERN && is_breakable_kern(node))
            totals.width += as_kern(node)->width;
        else if (type != NODE_PENALTY)
            break;
    }
    return totals;
}

/* `part` is the text that ends the line if the break is taken. */
static break_place place_for_break(breaker *self, node_ref node, int32_t penalty, node_ref part)
{
    break_place place = {node, penalty < EJECT_PENALTY ? EJECT_PENALTY : penalty,
                         !node || type_of(node) == NODE_DISC, self->totals};
    add_part(self, &place.totals, part, 1);
    return place;
}

static void offer_break(breaker *self, node_ref node, int32_t penalty, node_ref part)
{
    if (penalty >= INFINITE_PENALTY)
        return;
    const break_place place = place_for_break(self, node, penalty, part);
    try_break(self, &place);
}

static bool allows_break_at_glue(node_ref before)
{
    switch (type_of(before)) {
    case NODE_GLYPH:
        return true;
    case NODE_LOCAL_PAR:
        return false;
    case NODE_KERN:
        return subtype_of(before) == KERN_FONT || subtype_of(before) == KERN_ACCENT;
    case NODE_DIR:
        return integer_parameter(INT_BREAK_AFTER_DIR_MODE) == 1;
    default:
        return type_of(before) < NODE_MATH;
    }
}

static void pass_glue(breaker *self, node_ref node, glue_spec *glue, bool outside_math)
{
    if (outside_math && allows_break_at_glue(prev_of(node)))
        offer_break(self, node, 0, NO_NODE);
    forbid_infinite_shrink(self, glue);
    add_glue(&self->totals, *glue, 1);
}

static void pass_fixed_space(breaker *self, node_ref node, scaled width, bool outside_math)
{
    if (outside_math && type_of(next_of(node)) == NODE_GLUE)
        offer_break(self, node, 0, NO_NODE);
    self->totals.width += width;
}

/* LuaTeX measures the second break of a pair by its `pre` part, not by the text that will end the line,
 * and leaves that width out of all later totals. Lines break where LuaTeX's do only if we do the same. */
static void offer_second_break(breaker *self, node_ref disc, int32_t penalty)
{
    break_place place = place_for_break(self, disc, penalty, as_disc(disc)->pre);
    add_part(self, &self->totals, as_disc(disc)->pre, -1);
    if (penalty < INFINITE_PENALTY)
        try_break(self, &place);
}

/* The second of a pair is offered along with the first, and adds nothing to an unbroken line. */
static void pass_discretionary(breaker *self, node_ref disc)
{
    if (subtype_of(disc) == DISC_SECOND)
        return;
    if (self->is_hyphenating || subtype_of(disc) <= DISC_AUTOMATIC) {
        const node_ref next = next_of(disc);
        offer_break(self, disc, as_disc(disc)->penalty, as_disc(disc)->pre);
        if (subtype_of(disc) == DISC_FIRST && type_of(next) == NODE_DISC)
            offer_second_break(self, next, as_disc(disc)->penalty);
    }
    add_part(self, &self->totals, as_disc(disc)->replace, 1);
}

static void start_pass(breaker *self)
{
    node_ref first = next_of(self->head);
    while (type_of(first) == NODE_DIR) /* carried over a display */
        first = next_of(first);
    self->totals = (extent){0};
    self->local_par = type_of(first) == NODE_LOCAL_PAR ? first : NO_NODE;
    self->last_traced = self->head;
    self->traced_font = NULL_FONT;
    if (self->threshold > INFINITE_BADNESS)
        self->threshold = INFINITE_BADNESS;
    start_breakpoints(self);
}

/* Leaves active the breakpoints that end the paragraph, if there are any. */
static void run_pass(breaker *self)
{
    start_pass(self);
    direction_stack directions = {0};
    bool outside_math = true;
    for (node_ref node = next_of(self->head); node && self->first_active != NO_BREAK; node = next_of(node)) {
        switch (type_of(node)) {
        case NODE_GLYPH:
            add_glyph(self, &self->totals, node, 1);
            break;
        case NODE_GLUE:
            pass_glue(self, node, &as_glue(node)->spec, outside_math);
            break;
        case NODE_DISC:
            pass_discretionary(self, node);
            break;
        case NODE_PENALTY:
            offer_break(self, node, as_penalty(node)->amount, NO_NODE);
            break;
        case NODE_MATH:
            outside_math = subtype_of(node) == MATH_END;
            if (math_node_is_glue(node))
                pass_glue(self, node, &as_math(node)->spec, outside_math);
            else
                pass_fixed_space(self, node, as_math(node)->surround, outside_math);
            break;
        case NODE_LOCAL_PAR:
            self->local_par = node;
            break;
        case NODE_DIR:
            follow_direction(&directions, node);
            self->direction = innermost_direction(&directions, self->direction);
            break;
        default:
            if (type_of(node) == NODE_KERN && is_breakable_kern(node))
                pass_fixed_space(self, node, as_kern(node)->width, outside_math);
            else
                add_solid(self, &self->totals, node, 1);
        }
    }
    if (self->first_active != NO_BREAK)
        offer_break(self, NO_NODE, EJECT_PENALTY, NO_NODE);
    free_direction_stack(&directions);
}

typedef struct {
    break_id last;
    int32_t looseness;
} ending;

/* The ending with the fewest demerits, or with \looseness the one nearest to the wanted length. */
static ending choose_ending(const breaker *self)
{
    const breakpoint *breaks = self->breaks;
    ending best = {self->first_active, 0};
    for (break_id id = best.last; id != NO_BREAK; id = breaks[id].next_active)
        if (breaks[id].demerits < breaks[best.last].demerits)
            best.last = id;
    const int32_t wanted = self->settings->looseness, natural_line = breaks[best.last].line;
    for (break_id id = self->first_active; wanted != 0 && id != NO_BREAK; id = breaks[id].next_active) {
        const int32_t change = breaks[id].line - natural_line;
        const bool is_nearer =
            (change < best.looseness && wanted <= change) || (change > best.looseness && wanted >= change);
        if (is_nearer || (change == best.looseness && breaks[id].demerits < breaks[best.last].demerits))
            best = (ending){id, change};
    }
    return best;
}

static void announce_pass(const breaker *self, const char *name)
{
    if (self->is_tracing)
        print_on_new_line(name);
}

static void begin_hyphenating(breaker *self)
{
    self->threshold = self->settings->tolerance;
    self->is_hyphenating = true;
    self->is_final_pass = self->settings->emergency_stretch <= 0;
}

static ending find_breaks(breaker *self)
{
    self->threshold = self->settings->pretolerance;
    if (self->threshold >= 0)
        announce_pass(self, "@firstpass");
    else
        begin_hyphenating(self);
    for (;;) {
        run_pass(self);
        if (self->first_active != NO_BREAK) {
            const ending found = choose_ending(self);
            if (found.looseness == self->settings->looseness || self->is_final_pass)
                return found;
        }
        if (self->is_final_pass)
            internal_error("line breaking");
        announce_pass(self, self->is_hyphenating ? "@emergencypass" : "@secondpass");
        if (self->is_hyphenating) {
            self->background.stretch[ORDER_NORMAL] += self->settings->emergency_stretch;
            self->is_final_pass = true;
        } else {
            begin_hyphenating(self);
        }
    }
}

static bool can_fit_last_line(const breaker *self)
{
    if (self->settings->last_line_fit <= 0 || type_of(self->par_fill_skip) != NODE_GLUE)
        return false;
    for (int order = ORDER_FI; order < ORDER_COUNT; order++)
        if (self->background.stretch[order] != 0)
            return false;
    const glue_spec fill = as_glue(self->par_fill_skip)->spec;
    return fill.stretch > 0 && fill.stretch_order != ORDER_NORMAL;
}

static void fit_last_line(const breaker *self, const breakpoint *last)
{
    if (!self->fits_last_line || last->shortfall == 0)
        return;
    glue_spec *fill = &as_glue(self->par_fill_skip)->spec;
    fill->width += last->shortfall - last->glue;
    fill->stretch = 0;
}

/* A callback may assign the shapes while the lines are being built, so the breaker works on copies. */
static void for_each_shape(break_settings *settings, const shape *(*change)(const shape *, size_t))
{
    settings->par_shape = change(settings->par_shape, 2);
    settings->inter_line_penalties = change(settings->inter_line_penalties, 1);
    settings->club_penalties = change(settings->club_penalties, 1);
    settings->widow_penalties = change(settings->widow_penalties, 1);
}

static const shape *copy_shape(const shape *original, size_t values_in_entry)
{
    if (!original || original->count <= 0)
        return NULL;
    const size_t size = sizeof(shape) + (size_t)original->count * values_in_entry * sizeof(int32_t);
    return memcpy(allocate(size), original, size);
}

static const shape *free_shape(const shape *copy, size_t values_in_entry)
{
    (void)values_in_entry;
    free((void *)copy);
    return NULL;
}

break_outcome break_into_lines(node_ref first, const break_settings *given)
{
    if (!first)
        return (break_outcome){0};
    break_settings settings = *given;
    for_each_shape(&settings, copy_shape);
    breaker self = {.settings = &settings, .head = new_list_head(), .direction = settings.direction};
    link_nodes(self.head, first);
    self.par_fill_skip = repair_list(self.head);
    const expansion_rule outer_rule = packing.expansion;
    packing.expansion = choose_expansion_rule(first, &settings);
    self.first_line = wrapping_add(current_list->prev_graf, 1);
    self.easy_line = settings.looseness == 0 ? count_special_lines(&settings) : MAX_INTEGER;

    forbid_infinite_shrink(&self, &settings.left_skip);
    forbid_infinite_shrink(&self, &settings.right_skip);
    add_glue(&self.background, settings.left_skip, 1);
    add_glue(&self.background, settings.right_skip, 1);
    self.fits_last_line = can_fit_last_line(&self);
    self.is_tracing = settings.tracing > 0;
    if (self.is_tracing)
        begin_diagnostic();
    const ending chosen = find_breaks(&self);
    if (self.is_tracing)
        end_diagnostic(true);

    fit_last_line(&self, &self.breaks[chosen.last]);
    const break_outcome outcome = {build_lines(&self, chosen.last), self.breaks[chosen.last].demerits,
                                   chosen.looseness};
    packing.expansion = outer_rule;
    for_each_shape(&settings, free_shape);
    free(self.breaks);
    free_list(self.head);
    return outcome;
}
