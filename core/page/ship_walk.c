/* Positions are kept as two distances from a reference point, along the lines and across them, so that one
 * piece of code serves the four directions. */
#include "core/page/ship_walk.h"

#include "core/build/streams.h"
#include "core/expand/expand.h"
#include "core/node/pack.h"
#include "core/page/ship.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"

#include <stdlib.h>

enum {
    MAX_BOX_NESTING = 10000,
    LEADER_SLACK = 10, /* makes up for the rounding of the glue */
    GLUE_LIMIT = 1000000000
};

ship_walk *active_walk;

/* Rounding the running total, not each glue, keeps errors from adding up. */
typedef struct {
    double total;
    scaled rounded;
} glue_progress;

typedef struct {
    quoin_point reference;
    quoin_flow flow;
    int64_t position; /* along an hlist, across a vlist */
} list_frame;

typedef struct {
    ship_walk *walk;
    box_fields box; /* a copy: a script may change or free the node */
    list_frame frame;
    glue_progress glue;
    list_frame *outer; /* what each open direction node goes back to */
    size_t outer_count, outer_capacity;
} list_walk;

static quoin_flow flow_of(int direction)
{
    return direction >= DIRECTION_TLT && direction <= DIRECTION_RTT ? (quoin_flow)direction : QUOIN_FLOW_TLT;
}

static bool is_parallel(quoin_flow a, quoin_flow b)
{
    return directions_are_parallel((int)a, (int)b);
}

/* For flows at right angles: whether the lines of `lines` follow each other the way that `text` runs. */
static bool lines_follow_text(quoin_flow lines, quoin_flow text)
{
    if (lines == QUOIN_FLOW_LTL)
        return text == QUOIN_FLOW_TLT;
    if (lines == QUOIN_FLOW_RTT)
        return text == QUOIN_FLOW_TRT;
    return text >= QUOIN_FLOW_LTL;
}

static bool text_is_opposite(quoin_flow a, quoin_flow b)
{
    return a != b && a < QUOIN_FLOW_LTL && b < QUOIN_FLOW_LTL;
}

static quoin_point point_in(const list_walk *list, int64_t along, int64_t across)
{
    return quoin_point_from(list->frame.reference, list->frame.flow, along, across);
}

/* Makes the walk's place that of the list, for whoever is about to look at it. */
static void publish_place(const list_walk *list)
{
    quoin_place *place = &list->walk->place;
    flush_glyphs(list->walk);
    place->at =
        place->vertical ? point_in(list, 0, list->frame.position) : point_in(list, list->frame.position, 0);
    place->flow = list->frame.flow;
}

static scaled set_glue(const box_fields *box, glue_progress *progress, glue_spec spec)
{
    if (box->glue_sign == SIGN_STRETCHING && spec.stretch_order == box->glue_order)
        progress->total += spec.stretch;
    else if (box->glue_sign == SIGN_SHRINKING && spec.shrink_order == box->glue_order)
        progress->total -= spec.shrink;
    else
        return spec.width;
    const double amount = box->glue_set * progress->total;
    const scaled before = progress->rounded;
    progress->rounded = amount > GLUE_LIMIT    ? GLUE_LIMIT
                        : amount < -GLUE_LIMIT ? -GLUE_LIMIT
                                               : round_to_integer(amount);
    return wrapping_add(spec.width, progress->rounded - before);
}

static scaled math_width(const box_fields *box, glue_progress *progress, node_ref math)
{
    const math_fields *fields = as_math(math);
    return glue_is_zero(fields->spec) ? fields->surround : set_glue(box, progress, fields->spec);
}

/* Rules */

void ship_rule(ship_walk *walk, const quoin_placed_rule *rule)
{
    flush_glyphs(walk);
    walk->place.at = rule->corner;
    if (walk->backend->rule)
        walk->backend->rule(rule);
    if (walk->observer && walk->observer->rule)
        walk->observer->rule(rule);
}

static quoin_rule_kind kind_of_rule(node_ref rule)
{
    switch (subtype_of(rule)) {
    case RULE_BOX:
        return QUOIN_DRAW_BOX;
    case RULE_IMAGE:
        return QUOIN_DRAW_IMAGE;
    case RULE_USER:
        return QUOIN_DRAW_USER;
    case RULE_OUTLINE:
        return QUOIN_DRAW_OUTLINE;
    default:
        return QUOIN_DRAW_SOLID;
    }
}

/* Fills `length` along the lines and `thickness` across them, from the given distances on. */
static void draw_rule(const list_walk *list, node_ref node, int64_t along, int64_t across, int64_t length,
                      int64_t thickness)
{
    if (length <= 0 || thickness <= 0 || subtype_of(node) == RULE_EMPTY)
        return;
    const quoin_point a = point_in(list, along, across),
                      b = point_in(list, along + length, across + thickness);
    const quoin_point corner = {a.h < b.h ? a.h : b.h, a.v < b.v ? a.v : b.v};
    const bool upright = list->frame.flow < QUOIN_FLOW_LTL;
    /* In every direction it moves the rule rightwards in a vlist and upwards in an hlist. */
    const int64_t offset = as_rule(node)->left;
    const quoin_placed_rule rule = {
        .kind = kind_of_rule(node),
        .corner = list->walk->place.vertical ? quoin_point_from(corner, QUOIN_FLOW_TLT, offset, 0)
                                             : quoin_point_from(corner, QUOIN_FLOW_TLT, 0, -offset),
        .width = (scaled)(upright ? length : thickness),
        .height = (scaled)(upright ? thickness : length),
        .index = as_rule(node)->index,
        .transform = as_rule(node)->transform,
        .node = node,
    };
    ship_rule(list->walk, &rule);
}

static scaled unless_running(scaled size, scaled otherwise)
{
    return size == RUNNING_DIMENSION ? otherwise : size;
}

static box_size rule_size_in(node_ref node, quoin_flow flow)
{
    const rule_fields *rule = as_rule(node);
    if (rule->direction == UNSET_DIRECTION || is_parallel(flow_of(rule->direction), flow))
        return (box_size){rule->width, rule->height, rule->depth};
    return (box_size){wrapping_add(rule->height, rule->depth), rule->width / 2, rule->width / 2};
}

static void draw_rule_in_hlist(list_walk *list, node_ref node, box_size size)
{
    const int64_t height = (int64_t)unless_running(size.height, list->box.height) - as_rule(node)->left;
    const int64_t depth = (int64_t)unless_running(size.depth, list->box.depth) - as_rule(node)->right;
    draw_rule(list, node, list->frame.position, -height, size.width, height + depth);
    list->frame.position += size.width;
}

static void draw_rule_in_vlist(list_walk *list, node_ref node, box_size size)
{
    const scaled left = as_rule(node)->left, thickness = wrapping_add(size.height, size.depth);
    const int64_t width = (int64_t)unless_running(size.width, list->box.width) - left - as_rule(node)->right;
    draw_rule(list, node, 0, list->frame.position, width, thickness);
    list->frame.position += thickness;
}

/* Boxes */

/* The room that a box takes in its list, and where its own reference point lies from the start of it. */
typedef struct {
    int64_t room, along, across;
} box_fit;

/* A box at right angles to the list stands on the baseline, or with `is_centered`, lies across it. */
static box_fit fit_in_hlist(const box_fields *box, quoin_flow flow, bool is_centered)
{
    const quoin_flow own = flow_of(box->direction);
    if (is_parallel(own, flow))
        return (box_fit){box->width, text_is_opposite(own, flow) ? box->width : 0, box->shift};
    box_fit fit = {(int64_t)box->height + box->depth, lines_follow_text(own, flow) ? box->height : box->depth,
                   box->shift};
    if (is_centered)
        fit.across += lines_follow_text(flow, own) ? -box->width / 2 : box->width / 2;
    else if (lines_follow_text(flow, own))
        fit.across -= box->width;
    return fit;
}

static box_fit fit_in_vlist(const box_fields *box, quoin_flow flow)
{
    const quoin_flow own = flow_of(box->direction);
    if (is_parallel(own, flow))
        return (box_fit){(int64_t)box->height + box->depth,
                         (int64_t)box->shift + (text_is_opposite(own, flow) ? box->width : 0), box->height};
    return (box_fit){box->width,
                     (int64_t)box->shift + (lines_follow_text(own, flow) ? box->height : box->depth),
                     lines_follow_text(flow, own) ? 0 : box->width};
}

static box_fit fit_in(const list_walk *list, node_ref box)
{
    return list->walk->place.vertical
               ? fit_in_vlist(as_box(box), list->frame.flow)
               : fit_in_hlist(as_box(box), list->frame.flow, list->frame.flow == QUOIN_FLOW_RTT);
}

static void place_box(list_walk *list, node_ref box, box_fit fit)
{
    ship_walk *walk = list->walk;
    if (as_box(box)->list || walk->observer) {
        const int64_t position = list->frame.position;
        walk_box(walk, box,
                 walk->place.vertical ? point_in(list, fit.along, position + fit.across)
                                      : point_in(list, position + fit.along, fit.across));
    }
    list->frame.position += fit.room;
}

/* Leaders */

/* How far the start of the list's frame lies past the point that \gleaders align with. */
static int64_t distance_from_page_origin(const list_walk *list)
{
    const quoin_point origin = list->walk->origin, reference = list->frame.reference;
    const quoin_flow flow = list->frame.flow;
    if (list->walk->place.vertical == (flow < QUOIN_FLOW_LTL))
        return (int64_t)origin.v - reference.v;
    const int64_t right = (int64_t)reference.h - origin.h;
    return flow == QUOIN_FLOW_TRT || flow == QUOIN_FLOW_RTT ? -right : right;
}

/* The first multiple of `step`, counted from `base`, that is not before `position`. */
static int64_t aligned_position(int64_t position, int64_t base, int64_t step)
{
    const int64_t aligned = base + (position - base) / step * step;
    return aligned < position ? aligned + step : aligned;
}

static void repeat_box(list_walk *list, node_ref glue, node_ref box, int64_t room)
{
    const box_fields *fields = as_box(box);
    /* Down a vlist the copies are stacked as they are, whatever their direction. */
    const box_fit fit = list->walk->place.vertical ? (box_fit){(int64_t)fields->height + fields->depth,
                                                               fields->shift, fields->height}
                                                   : fit_in_hlist(fields, list->frame.flow, true);
    const int64_t start = list->frame.position, end = start + room + LEADER_SLACK;
    int64_t gap = 0;
    if (fit.room <= 0 || room <= 0)
        return;
    const int64_t count = (end - start) / fit.room, rest = (end - start) % fit.room;
    quoin_place *place = &list->walk->place;
    switch (subtype_of(glue)) {
    case SKIP_CLEADERS:
        list->frame.position += rest / 2;
        break;
    case SKIP_XLEADERS:
        gap = rest / (count + 1);
        list->frame.position += (rest - (count - 1) * gap) / 2;
        break;
    case SKIP_GLEADERS:
        list->frame.position = aligned_position(start, -distance_from_page_origin(list), fit.room);
        break;
    default:
        list->frame.position =
            aligned_position(start, place->vertical ? -(int64_t)list->box.height : 0, fit.room);
    }
    const bool was_in_leaders = place->in_leaders;
    place->in_leaders = true;
    while (list->frame.position + fit.room <= end && is_box(box)) {
        place_box(list, box, fit);
        list->frame.position += gap;
    }
    place->in_leaders = was_in_leaders;
}

static void walk_glue(list_walk *list, node_ref glue)
{
    const scaled room = set_glue(&list->box, &list->glue, as_glue(glue)->spec);
    const int64_t end = list->frame.position + room;
    const node_ref leader = is_leaders(glue) ? as_glue(glue)->leader : NO_NODE;
    if (leader && type_of(leader) == NODE_RULE) {
        const rule_fields *rule = as_rule(leader);
        if (list->walk->place.vertical)
            draw_rule_in_vlist(list, leader, (box_size){rule->width, room, 0});
        else
            draw_rule_in_hlist(list, leader, (box_size){room, rule->height, rule->depth});
    } else if (leader && is_box(leader)) {
        repeat_box(list, glue, leader, room);
    }
    list->frame.position = end;
}

/* Whatsits */

void ship_special(ship_walk *walk, const char *text, size_t length)
{
    flush_glyphs(walk);
    if (walk->backend->special)
        walk->backend->special(text, length, &walk->place);
}

static void walk_special(ship_walk *walk, node_ref special)
{
    text_buffer text = {0};
    value_to_text(as_literal(special)->data, &text);
    ship_special(walk, text_buffer_string(&text), text.length);
    text_buffer_free(&text);
}

static void walk_whatsit(const list_walk *list, node_ref whatsit)
{
    ship_walk *walk = list->walk;
    publish_place(list);
    switch (subtype_of(whatsit)) {
    case WHATSIT_OPEN:
    case WHATSIT_WRITE:
    case WHATSIT_CLOSE:
        if (!walk->place.in_leaders)
            run_file_whatsit(whatsit);
        break;
    case WHATSIT_SPECIAL:
        walk_special(walk, whatsit);
        break;
    case WHATSIT_SAVE_POS:
        shipping.last_saved = walk->place.at;
        break;
    case WHATSIT_LATE_LUA:
        scripting.run_late(whatsit);
        break;
    case WHATSIT_USER_DEFINED:
        break;
    default:
        if (walk->backend->whatsit)
            walk->backend->whatsit(whatsit, (int32_t)subtype_of(whatsit), &walk->place);
    }
}

/* Directions */

static node_ref shown_part_of(node_ref disc)
{
    return subtype_of(disc) == DISC_SECOND ? NO_NODE : as_disc(disc)->replace;
}

/* The width of what lies from `first` to the direction node that ends the stretch. */
static int64_t width_to_direction_end(const list_walk *list, node_ref first, glue_progress *glue)
{
    const int direction = flow_of(list->box.direction);
    int64_t width = 0;
    int32_t open = 1;
    check_stack_depth();
    FOR_EACH_NODE (node, first) {
        switch (type_of(node)) {
        case NODE_GLYPH:
            width += glyph_size_in(node, direction).width;
            break;
        case NODE_HLIST:
        case NODE_VLIST:
            width += box_size_in(node, direction).width;
            break;
        case NODE_RULE:
            width += as_rule(node)->width;
            break;
        case NODE_KERN:
            width += (int64_t)as_kern(node)->width + as_kern(node)->expansion;
            break;
        case NODE_MARGIN_KERN:
            width += as_margin_kern(node)->width;
            break;
        case NODE_MATH:
            width += math_width(&list->box, glue, node);
            break;
        case NODE_GLUE:
            width += set_glue(&list->box, glue, as_glue(node)->spec);
            break;
        case NODE_DISC:
            width += width_to_direction_end(list, shown_part_of(node), glue);
            break;
        case NODE_DIR:
            open += subtype_of(node) == DIR_BEGIN ? 1 : -1;
            if (open == 0)
                return width;
            break;
        default:
            break;
        }
    }
    return width;
}

static void begin_direction(list_walk *list, node_ref node)
{
    const quoin_flow flow = flow_of(as_dir(node)->direction);
    list_frame after = list->frame;
    if (is_parallel(flow, after.flow)) {
        glue_progress glue = list->glue;
        after.position += width_to_direction_end(list, next_of(node), &glue);
    }
    if (list->outer_count == list->outer_capacity) {
        list->outer_capacity = 2 * list->outer_capacity + 4;
        list->outer = reallocate(list->outer, list->outer_capacity * sizeof *list->outer);
    }
    list->outer[list->outer_count++] = after;
    const int64_t start = text_is_opposite(flow, after.flow) ? after.position : list->frame.position;
    list->frame = (list_frame){point_in(list, start, 0), flow, 0};
}

/* Lists */

static void tell_observer(const list_walk *list, node_ref node)
{
    const node_type type = type_of(node);
    ship_walk *walk = list->walk;
    if (walk->observer->item &&
        (type == NODE_GLYPH || type == NODE_GLUE || type == NODE_KERN || type == NODE_MATH)) {
        walk->place.at = point_in(list, list->frame.position, 0);
        walk->observer->item(node, &walk->place);
    }
}

static void walk_hlist(list_walk *list, node_ref first)
{
    list_frame *frame = &list->frame;
    FOR_EACH_NODE (node, first) {
        if (UNLIKELY(list->walk->observer))
            tell_observer(list, node);
        switch (type_of(node)) {
        case NODE_GLYPH: {
            const glyph_fields *glyph = as_glyph(node);
            const quoin_point at =
                point_in(list, frame->position + glyph->x_offset, -(int64_t)glyph->y_offset);
            frame->position += ship_glyph(list->walk, node, at, frame->flow);
            break;
        }
        case NODE_HLIST:
        case NODE_VLIST:
            place_box(list, node, fit_in(list, node));
            break;
        case NODE_RULE:
            draw_rule_in_hlist(list, node, rule_size_in(node, frame->flow));
            break;
        case NODE_GLUE:
            walk_glue(list, node);
            break;
        case NODE_KERN:
            frame->position += (int64_t)as_kern(node)->width + as_kern(node)->expansion;
            break;
        case NODE_MARGIN_KERN:
            frame->position += as_margin_kern(node)->width;
            break;
        case NODE_MATH:
            frame->position += math_width(&list->box, &list->glue, node);
            break;
        case NODE_DISC:
            check_stack_depth();
            walk_hlist(list, shown_part_of(node));
            break;
        case NODE_DIR:
            if (subtype_of(node) == DIR_BEGIN)
                begin_direction(list, node);
            else if (list->outer_count)
                *frame = list->outer[--list->outer_count];
            break;
        case NODE_WHATSIT:
            walk_whatsit(list, node);
            break;
        default:
            break;
        }
    }
}

static void walk_vlist(list_walk *list, node_ref first)
{
    FOR_EACH_NODE (node, first) {
        switch (type_of(node)) {
        case NODE_HLIST:
        case NODE_VLIST:
            place_box(list, node, fit_in(list, node));
            break;
        case NODE_RULE:
            draw_rule_in_vlist(list, node, rule_size_in(node, list->frame.flow));
            break;
        case NODE_GLUE:
            walk_glue(list, node);
            break;
        case NODE_KERN:
            list->frame.position += as_kern(node)->width;
            break;
        case NODE_WHATSIT:
            walk_whatsit(list, node);
            break;
        case NODE_GLYPH:
        case NODE_DISC:
            report_error("Lua code has put text where only boxes, rules and spaces may stand.\n"
                         "It is left out; pack it in an hbox.",
                         "error:  (pdf backend): a vertical list holds a glyph or a discretionary");
            break;
        default:
            break;
        }
    }
}

static void announce_box(const list_walk *list, bool entering)
{
    const quoin_backend *const listeners[] = {list->walk->backend, list->walk->observer};
    for (size_t i = 0; i < COUNT_OF(listeners) && listeners[i]; i++) {
        void (*const listen)(const quoin_place *) =
            entering ? listeners[i]->enter_box : listeners[i]->leave_box;
        if (listen) {
            publish_place(list);
            listen(&list->walk->place);
        }
    }
}

void walk_box(ship_walk *walk, node_ref box, quoin_point origin)
{
    const quoin_place outer = walk->place;
    list_walk list = {.walk = walk, .box = *as_box(box)};
    quoin_place *place = &walk->place;
    if (++place->level > MAX_BOX_NESTING)
        capacity_exceeded("box nesting", MAX_BOX_NESTING);
    check_stack_depth();
    place->box = box;
    place->vertical = type_of(box) == NODE_VLIST;
    place->box_origin = origin;
    place->box_extent = (quoin_extent){list.box.width, list.box.height, list.box.depth};
    list.frame =
        (list_frame){origin, flow_of(list.box.direction), place->vertical ? -(int64_t)list.box.height : 0};

    announce_box(&list, true);
    if (place->vertical)
        walk_vlist(&list, list.box.list);
    else
        walk_hlist(&list, list.box.list);
    announce_box(&list, false);
    free(list.outer);
    walk->place = outer;
}

void walk_shipped_box(node_ref box, quoin_point origin, const quoin_backend *backend,
                      const quoin_backend *observer)
{
    ship_walk walk = {.backend = backend, .observer = observer, .place.level = -1, .origin = origin};
    ship_walk *const outer = active_walk;
    walk.run.glyphs = walk.glyphs;
    active_walk = &walk;
    walk_box(&walk, box, origin);
    flush_glyphs(&walk);
    active_walk = outer;
}

const quoin_place *current_place(void)
{
    return active_walk ? &active_walk->place : NULL;
}
