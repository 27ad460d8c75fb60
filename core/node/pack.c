#include "core/node/pack.h"

#include <stdlib.h>

#include "core/font/font.h"
#include "core/node/pack_report.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    OVERFULL_BADNESS = 1000000,
    UNDERFULL_THRESHOLD = 100,
    FULL_EXPANSION = 1000,
    EXPAND_GLYPHS_ONLY = 3, /* \adjustspacing */
    MAX_DISC_NESTING = 1000,
    SURROUND_ONLY_WITH_SPACE = 6, /* \mathsurroundmode */
};

pack_state packing;

/* The running totals of a list. */
typedef struct {
    box_size size;
    glue_totals glue;
    int direction;
    bool is_range; /* ignores changes of direction and counts the expansion of kerns */
    text_buffer outer_directions;
} measurement;

static inline void add_to(scaled *total, scaled amount)
{
    *total = wrapping_add(*total, amount);
}

static inline void raise_to(scaled *maximum, scaled value)
{
    if (value > *maximum)
        *maximum = value;
}

static inline void add_flexibility(glue_totals *totals, const glue_spec *glue)
{
    add_to(&totals->stretch[glue->stretch_order], glue->stretch);
    add_to(&totals->shrink[glue->shrink_order], glue->shrink);
}

glue_order highest_order(const scaled totals[ORDER_COUNT])
{
    glue_order order = ORDER_FILLL;
    while (order > ORDER_NORMAL && totals[order] == 0)
        order--;
    return order;
}

/* The size that a box, a rule or an unset node has by its fields. */
static box_size own_size(node_ref node)
{
    if (type_of(node) == NODE_RULE)
        return (box_size){as_rule(node)->width, as_rule(node)->height, as_rule(node)->depth};
    if (is_box(node) || type_of(node) == NODE_UNSET)
        return (box_size){as_box(node)->width, as_box(node)->height, as_box(node)->depth};
    return (box_size){0};
}

/* Horizontal lists */

static inline void add_across(measurement *m, box_size size, scaled shift)
{
    add_to(&m->size.width, size.width);
    raise_to(&m->size.height, wrapping_add(size.height, wrapping_negate(shift)));
    raise_to(&m->size.depth, wrapping_add(size.depth, shift));
}

static inline void add_horizontal_glue(measurement *m, const glue_spec *glue)
{
    add_to(&m->size.width, glue->width);
    add_flexibility(&m->glue, glue);
}

static void follow_direction(measurement *m, node_ref dir)
{
    text_buffer *outer = &m->outer_directions;
    if (subtype_of(dir) != DIR_CANCEL) {
        text_buffer_add_byte(outer, (char)m->direction);
        m->direction = (uint8_t)as_dir(dir)->direction;
    } else if (outer->length > 0) {
        m->direction = (uint8_t)outer->bytes[--outer->length];
    }
}

static bool is_space(node_ref node)
{
    return type_of(node) == NODE_GLUE && (subtype_of(node) == SKIP_SPACE || subtype_of(node) == SKIP_XSPACE);
}

bool math_node_is_glue(node_ref math)
{
    glue_spec *glue = &as_math(math)->spec;
    if (glue_is_zero(*glue))
        return false;

    const bool has_space = is_space(subtype_of(math) == MATH_END ? next_of(math) : prev_of(math));
    if (has_space || integer_parameter(INT_MATH_SURROUND_MODE) != SURROUND_ONLY_WITH_SPACE)
        return true;
    *glue = (glue_spec){0};
    return false;
}

static void measure_horizontal(measurement *m, node_ref first, node_ref stop, unsigned nesting)
{
    if (nesting > MAX_DISC_NESTING)
        report_circular_list();
    uint32_t steps = 0;
    for (node_ref node = first; node && node != stop; node = next_guarded(node, &steps)) {
        switch (type_of(node)) {
        case NODE_GLYPH:
            add_across(m, glyph_size_in(node, m->direction), 0);
            break;
        case NODE_GLUE:
            add_horizontal_glue(m, &as_glue(node)->spec);
            if (is_leaders(node)) {
                const box_size leader = own_size(as_glue(node)->leader);
                add_across(m, (box_size){0, leader.height, leader.depth}, 0);
            }
            break;
        case NODE_KERN:
            add_to(&m->size.width, as_kern(node)->width);
            if (m->is_range)
                add_to(&m->size.width, as_kern(node)->expansion);
            break;
        case NODE_HLIST:
        case NODE_VLIST:
            add_across(m, box_size_in(node, m->direction), as_box(node)->shift);
            break;
        case NODE_RULE:
        case NODE_UNSET:
            add_across(m, own_size(node), 0);
            break;
        case NODE_DISC:
            if (subtype_of(node) != DISC_SECOND) /* the first of the pair has the unbroken text */
                measure_horizontal(m, as_disc(node)->replace, NO_NODE, nesting + 1);
            break;
        case NODE_MATH:
            if (math_node_is_glue(node))
                add_horizontal_glue(m, &as_math(node)->spec);
            else
                add_to(&m->size.width, as_math(node)->surround);
            break;
        case NODE_DIR:
            if (!m->is_range)
                follow_direction(m, node);
            break;
        case NODE_MARGIN_KERN:
            add_to(&m->size.width, as_margin_kern(node)->width);
            break;
        default:
            break;
        }
    }
}

static void measure_whole(measurement *m, node_ref list)
{
    const int direction = m->direction;
    measure_horizontal(m, list, NO_NODE, 0);
    if (m->outer_directions.bytes)
        text_buffer_free(&m->outer_directions);
    m->direction = direction;
}

static int horizontal_direction(int direction)
{
    return direction == UNSET_DIRECTION ? integer_parameter(INT_TEXT_DIRECTION) : direction;
}

box_size measure_range(node_ref first, node_ref stop, glue_setting setting, int direction)
{
    measurement m = {.direction = horizontal_direction(direction), .is_range = true};
    measure_horizontal(&m, first, stop, 0);
    if ((unsigned)setting.order >= ORDER_COUNT)
        return m.size;
    const float ratio = (float)setting.ratio;
    if (setting.sign == SIGN_STRETCHING)
        add_to(&m.size.width, round_to_integer(ratio * (float)m.glue.stretch[setting.order]));
    else if (setting.sign == SIGN_SHRINKING)
        add_to(&m.size.width, round_to_integer(-ratio * (float)m.glue.shrink[setting.order]));
    return m.size;
}

/* Moves inserts, marks and the contents of adjustments out of the list, and returns what is left. */
static node_ref extract_migrating(node_ref list, migrating_material *material)
{
    node_list kept = {0};
    uint32_t steps = 0;
    while (list) {
        const node_ref node = list;
        list = next_guarded(node, &steps);
        if (type_of(node) == NODE_ADJUST) {
            node_list_add_all(subtype_of(node) == ADJUST_NORMAL ? &material->after : &material->before,
                              take_list(&as_sublist(node)->list));
            free_node(node);
        } else {
            const bool migrates = type_of(node) == NODE_INSERT || type_of(node) == NODE_MARK;
            node_list_add(migrates ? &material->after : &kept, node);
        }
    }
    return kept.first;
}

/* Font expansion. A ratio runs from -FULL_EXPANSION to FULL_EXPANSION. */

static bool is_expanding_kern(node_ref node)
{
    const int32_t mode = integer_parameter(INT_ADJUST_SPACING);
    return type_of(node) == NODE_KERN && subtype_of(node) == KERN_FONT && mode != 0 &&
           mode < EXPAND_GLYPHS_ONLY;
}

/* The list has been measured, so it is not circular. */
static scaled font_flexibility(node_ref list, bool stretching)
{
    scaled total = 0;
    for (node_ref node = list; node; node = next_of(node)) {
        if (is_glyph(node))
            add_to(&total, stretching ? glyph_stretch(node) : glyph_shrink(node));
        else if (is_expanding_kern(node))
            add_to(&total, stretching ? kern_stretch(node) : kern_shrink(node));
        else if (type_of(node) == NODE_DISC && subtype_of(node) != DISC_SECOND)
            add_to(&total, font_flexibility(as_disc(node)->replace, stretching));
    }
    return total;
}

static void expand_glyph(node_ref node, int32_t ratio)
{
    if (!is_glyph(node))
        return;
    glyph_fields *glyph = as_glyph(node);
    const expansion_limits limits = expansion_limits_of(node);
    const int32_t factor = glyph_metrics(glyph->font, glyph->character)->expansion_factor;
    const int32_t limit = ratio > 0 ? limits.max_stretch : limits.max_shrink;
    if (factor == 0 || limit <= 0)
        return;
    int64_t amount = scale_rounded((int64_t)ratio * factor, limit, FULL_EXPANSION * FULL_EXPANSION);
    if (llabs(amount) > limit)
        amount = amount > 0 ? limit : -limit;
    else if (limits.step > 0)
        amount = limits.step * scale_rounded(amount, 1, limits.step);
    glyph->expansion = (int32_t)amount * FULL_EXPANSION;
}

static void expand_glyphs(node_ref list, int32_t ratio)
{
    FOR_EACH_NODE (node, list)
        expand_glyph(node, ratio);
}

/* Returns the width that the kerns gain. */
static scaled expand_list(node_ref list, int32_t ratio)
{
    scaled gain = 0;
    for (node_ref node = list; node; node = next_of(node)) {
        if (is_expanding_kern(node)) {
            as_kern(node)->expansion = ratio > 0 ? kern_stretch(node) : kern_shrink(node);
            add_to(&gain, as_kern(node)->expansion);
        } else if (type_of(node) == NODE_DISC) {
            expand_glyphs(as_disc(node)->pre, ratio);
            expand_glyphs(as_disc(node)->post, ratio);
            const scaled unbroken = expand_list(as_disc(node)->replace, ratio);
            add_to(&gain, subtype_of(node) == DISC_SECOND ? 0 : unbroken);
        } else {
            expand_glyph(type_of(node) == NODE_MARGIN_KERN ? as_margin_kern(node)->glyph : node, ratio);
        }
    }
    return gain;
}

/* Lets the fonts take up what they can of the way to `width`, and measures the list again. Returns false
 * when the way is too short for the fonts to notice; the glue is then left as it is too. */
static bool expand_fonts(measurement *m, node_ref list, scaled width)
{
    const int64_t excess = (int64_t)width - m->size.width;
    if (excess == 0 || highest_order(excess > 0 ? m->glue.stretch : m->glue.shrink) != ORDER_NORMAL)
        return true;
    const scaled available = font_flexibility(list, excess > 0);
    if (available <= 0)
        return true;
    int64_t ratio = scale_rounded(excess, FULL_EXPANSION, available);
    if (ratio == 0)
        return false;
    if (llabs(ratio) > FULL_EXPANSION)
        ratio = ratio > 0 ? FULL_EXPANSION : -FULL_EXPANSION;
    const scaled gain = expand_list(list, (int32_t)ratio);
    *m = (measurement){.direction = m->direction, .size.width = gain};
    measure_whole(m, list);
    return true;
}

/* Setting the glue */

typedef struct {
    int32_t badness; /* the most that passes without a report */
    scaled fuzz;
    bool quiet;
} tolerance;

static void judge_stretching(node_ref box, scaled needed, scaled available, tolerance allowed)
{
    packing.last_badness = badness(needed, available);
    if (packing.last_badness > allowed.badness && !allowed.quiet)
        report_box_fault(box, packing.last_badness > UNDERFULL_THRESHOLD ? BOX_UNDERFULL : BOX_LOOSE,
                         packing.last_badness);
}

static void judge_shrinking(node_ref box, scaled needed, scaled available, tolerance allowed)
{
    if (available >= needed) {
        packing.last_badness = badness(needed, available);
        if (packing.last_badness > allowed.badness && !allowed.quiet)
            report_box_fault(box, BOX_TIGHT, packing.last_badness);
        return;
    }
    const scaled excess = wrapping_add(needed, wrapping_negate(available));
    packing.last_badness = OVERFULL_BADNESS;
    as_box(box)->glue_set = 1.0;
    if ((excess > allowed.fuzz || allowed.badness < UNDERFULL_THRESHOLD) && !allowed.quiet)
        report_box_fault(box, BOX_OVERFULL, excess);
    packing.last_overflow = excess;
}

static void set_glue(node_ref box, scaled excess, const glue_totals *glue, tolerance allowed)
{
    if (excess == 0)
        return;
    box_fields *fields = as_box(box);
    const bool stretching = excess > 0;
    const scaled needed = stretching ? excess : wrapping_negate(excess);
    const scaled *totals = stretching ? glue->stretch : glue->shrink;
    const glue_order order = highest_order(totals);
    fields->glue_order = (uint8_t)order;
    if (totals[order] != 0) {
        fields->glue_sign = stretching ? SIGN_STRETCHING : SIGN_SHRINKING;
        fields->glue_set = (float)((double)needed / totals[order]);
    }
    if (order != ORDER_NORMAL || !fields->list || needed < 0)
        return;
    if (stretching)
        judge_stretching(box, needed, totals[order], allowed);
    else
        judge_shrinking(box, needed, totals[order], allowed);
}

static node_ref new_packed_box(node_type type, node_ref list, const measurement *m,
                               const pack_request *request)
{
    const node_ref box = new_node(type, LIST_UNKNOWN);
    box_fields *fields = as_box(box);
    fields->list = list;
    link_nodes(NO_NODE, list);
    fields->direction = (int8_t)m->direction;
    fields->width = m->size.width;
    fields->height = m->size.height;
    fields->depth = m->size.depth;
    if (request->totals)
        *request->totals = m->glue;
    packing.last_badness = 0;
    packing.last_overflow = 0;
    return box;
}

/* Changes a natural size to the one requested, and returns the difference. */
static scaled resize(scaled *size, const pack_request *request)
{
    const scaled excess = request->mode == PACK_ADDITIONAL
                              ? request->size
                              : wrapping_add(request->size, wrapping_negate(*size));
    add_to(size, excess);
    return excess;
}

node_ref hpack_with(node_ref list, const pack_request *request)
{
    if (request->migrating)
        list = extract_migrating(list, request->migrating);
    measurement m = {.direction = horizontal_direction(request->direction)};
    measure_whole(&m, list);
    const bool sets_glue = request->mode != PACK_EXPANDING || expand_fonts(&m, list, request->size);
    const node_ref box = new_packed_box(NODE_HLIST, list, &m, request);
    const scaled excess = resize(&as_box(box)->width, request);
    if (sets_glue)
        set_glue(
            box, excess, &m.glue,
            (tolerance){integer_parameter(INT_HBADNESS), dimension_parameter(DIMEN_HFUZZ), request->quiet});
    return box;
}

/* Vertical lists */

static inline void add_below(measurement *m, box_size size, scaled shift)
{
    add_to(&m->size.height, wrapping_add(m->size.depth, size.height));
    m->size.depth = size.depth;
    raise_to(&m->size.width, wrapping_add(size.width, shift));
}

static void measure_vertical(measurement *m, node_ref list)
{
    FOR_EACH_NODE (node, list) {
        switch (type_of(node)) {
        case NODE_HLIST:
        case NODE_VLIST:
            add_below(m, box_size_in(node, m->direction), as_box(node)->shift);
            break;
        case NODE_RULE:
        case NODE_UNSET:
            add_below(m, own_size(node), 0);
            break;
        case NODE_GLUE: {
            const scaled width = is_leaders(node) ? own_size(as_glue(node)->leader).width : 0;
            add_below(m, (box_size){width, as_glue(node)->spec.width, 0}, 0);
            add_flexibility(&m->glue, &as_glue(node)->spec);
            break;
        }
        case NODE_KERN:
            add_below(m, (box_size){0, as_kern(node)->width, 0}, 0);
            break;
        default:
            break;
        }
    }
}

node_ref vpack_with(node_ref list, const pack_request *request)
{
    measurement m = {.direction = request->direction == UNSET_DIRECTION
                                      ? integer_parameter(INT_BODY_DIRECTION)
                                      : request->direction};
    measure_vertical(&m, list);
    if (m.size.depth > request->max_depth) {
        add_to(&m.size.height, wrapping_add(m.size.depth, wrapping_negate(request->max_depth)));
        m.size.depth = request->max_depth;
    }
    const node_ref box = new_packed_box(NODE_VLIST, list, &m, request);
    set_glue(box, resize(&as_box(box)->height, request), &m.glue,
             (tolerance){integer_parameter(INT_VBADNESS), dimension_parameter(DIMEN_VFUZZ), request->quiet});
    return box;
}
