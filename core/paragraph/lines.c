/* Cutting a paragraph at its chosen breakpoints, and making each piece a box on the vertical list. */
#include "core/paragraph/breaker.h"

#include "core/build/nest.h"
#include "core/node/pack.h"
#include "core/paragraph/directions.h"
#include "core/paragraph/extensions.h"
#include "core/paragraph/protrusion.h"
#include "core/registry/callbacks.h"
#include "core/state/arithmetic.h"

typedef struct {
    const breaker *owner;
    const break_settings *settings;
    node_ref head; /* before what is left of the paragraph */
    direction_stack directions;
    int32_t line_count;
} line_builder;

/* What the lines need of a breakpoint. Local settings are copied, because their node leaves with an
 * earlier line, which a callback may free. */
typedef struct {
    node_ref node;
    node_ref local_par;
} chosen_break;

/* The end of the line in hand. */
typedef struct {
    node_ref last;
    bool stays_last; /* `last` is glue, and what is added goes before it */
    bool at_discretionary, has_post_text;
} line_end;

static void insert_list_after(node_ref place, node_ref list)
{
    if (!list)
        return;
    link_nodes(last_node_of(list), next_of(place));
    link_nodes(place, list);
}

static void remove_node(node_ref node)
{
    unlink_node(node);
    free_node(node);
}

static bool is_paired(node_ref first, node_ref second)
{
    return type_of(first) == NODE_DISC && subtype_of(first) == DISC_FIRST && type_of(second) == NODE_DISC &&
           subtype_of(second) == DISC_SECOND;
}

/* Reduces a pair of discretionaries to what a break at `disc` needs. */
static void unpair(node_ref disc)
{
    disc_fields *parts = as_disc(disc);
    const node_ref before = prev_of(disc), after = next_of(disc);
    if (is_paired(before, disc)) {
        free_list(parts->pre);
        parts->pre = take_list(&parts->replace);
        free_list(take_list(&as_disc(before)->pre));
        free_list(take_list(&as_disc(before)->post));
        free_list(take_list(&as_disc(before)->replace));
    } else if (is_paired(disc, after)) {
        set_subtype(after, DISC_REGULAR);
        free_list(take_list(&as_disc(after)->replace));
        as_disc(after)->replace = take_list(&parts->post);
    }
}

/* The emptied discretionary stays at the end of the line. */
static line_end break_at_discretionary(node_ref disc)
{
    unpair(disc);
    disc_fields *parts = as_disc(disc);
    const line_end end = {disc, .at_discretionary = true, .has_post_text = parts->post != NO_NODE};
    free_list(take_list(&parts->replace));
    insert_list_after(prev_of(disc), take_list(&parts->pre));
    insert_list_after(disc, take_list(&parts->post));
    return end;
}

static void clear_math_space(node_ref math)
{
    as_math(math)->surround = 0;
    as_math(math)->spec = (glue_spec){0};
}

static line_end take_break(const line_builder *self, node_ref node)
{
    if (!node) {
        const node_ref last = last_node_of(self->head);
        return (line_end){last, .stays_last = type_of(last) == NODE_GLUE};
    }
    switch (type_of(node)) {
    case NODE_DISC:
        return break_at_discretionary(node);
    case NODE_GLUE:
        free_list(take_list(&as_glue(node)->leader));
        as_glue(node)->spec = self->settings->right_skip;
        set_subtype(node, SKIP_RIGHT);
        return (line_end){node, .stays_last = true};
    case NODE_KERN:
        as_kern(node)->width = 0;
        break;
    case NODE_MATH:
        clear_math_space(node);
        break;
    default:
        break;
    }
    return (line_end){.last = node};
}

static void add_at_end(line_end *end, node_ref added)
{
    if (end->stays_last) {
        insert_node_before(end->last, added);
    } else {
        insert_node_after(end->last, added);
        end->last = added;
    }
}

static node_ref with_attributes_of(node_ref node, node_ref model)
{
    copy_attributes(node, model);
    return node;
}

/* Begins again the directions that were open at the last break. The stack finds them in the line. */
static void reopen_directions(line_builder *self)
{
    direction_stack *stack = &self->directions;
    while (stack->count > 0)
        insert_node_after(self->head,
                          with_attributes_of(new_dir(stack->open[--stack->count], DIR_BEGIN), self->head));
}

static void close_directions(line_builder *self, line_end *end)
{
    direction_stack *stack = &self->directions;
    for (node_ref node = next_of(self->head); node; node = node == end->last ? NO_NODE : next_of(node))
        if (type_of(node) == NODE_DIR)
            follow_direction(stack, node);
    for (size_t i = stack->count; i > 0; i--)
        add_at_end(end, with_attributes_of(new_dir(stack->open[i - 1], DIR_CANCEL), end->last));
}

static void protrude_right(const line_builder *self, line_end *end)
{
    const bool goes_last = end->at_discretionary && type_of(end->last) != NODE_DISC;
    const node_ref place = goes_last ? end->last : prev_of(end->last);
    const node_ref glyph = find_right_edge(self->head, place);
    const scaled amount = protrusion_of(glyph, MARGIN_RIGHT);
    if (amount == 0)
        return;
    insert_node_after(place, with_attributes_of(new_margin_kern(-amount, glyph, MARGIN_RIGHT), glyph));
    if (goes_last)
        end->last = next_of(place);
}

static node_ref prepend(node_ref first, node_ref added)
{
    link_nodes(with_attributes_of(added, first), first);
    return added;
}

/* In the first line, the box comes after the paragraph's indentation, if that is its second node. */
static node_ref add_left_box(node_ref first, node_ref box, bool is_first_line)
{
    const node_ref second = next_of(first);
    if (is_first_line && second && type_of(second) == NODE_HLIST && !as_box(second)->list) {
        insert_node_after(second, box);
        return first;
    }
    link_nodes(box, first);
    return box;
}

static node_ref finish_left_end(const line_builder *self, node_ref first, node_ref local_par,
                                bool is_first_line)
{
    if (local_par && as_local_par(local_par)->left_box)
        first = add_left_box(first, copy_node(as_local_par(local_par)->left_box), is_first_line);
    const node_ref glyph = self->settings->protrude_chars > 0 ? find_left_edge(first, false) : NO_NODE;
    const scaled amount = protrusion_of(glyph, MARGIN_LEFT);
    if (amount != 0)
        first = prepend(first, new_margin_kern(-amount, glyph, MARGIN_LEFT));
    if (!glue_is_zero(self->settings->left_skip))
        first = prepend(first, new_glue(self->settings->left_skip, SKIP_LEFT));
    return first;
}

/* Completes the line's right end, and takes the line off the paragraph. */
static node_ref cut_line(line_builder *self, line_end *end, const chosen_break *at)
{
    close_directions(self, end);
    if (at->local_par && as_local_par(at->local_par)->right_box)
        add_at_end(end, copy_node(as_local_par(at->local_par)->right_box));
    if (self->settings->protrude_chars > 0)
        protrude_right(self, end);
    if (!at->node || !end->stays_last) {
        end->stays_last = false;
        add_at_end(end, with_attributes_of(new_glue(self->settings->right_skip, SKIP_RIGHT), end->last));
    }
    const node_ref rest = split_list_after(end->last), line = split_list_after(self->head);
    link_nodes(self->head, rest);
    return line;
}

static void tell_contribution(const char *what)
{
    if (callbacks.contribute_filter) {
        callbacks.contribute_filter(what);
        find_current_tail();
    }
}

static void append_migrated(node_list material, const char *what)
{
    if (material.first) {
        append_list(material.first);
        tell_contribution(what);
    }
}

static node_ref append_line(const line_builder *self, node_ref line, line_shape form)
{
    migrating_material migrating = {0};
    const pack_request request = {.size = form.width,
                                  .mode = self->settings->adjust_spacing > 0 ? PACK_EXPANDING : PACK_EXACTLY,
                                  .direction = self->settings->direction,
                                  .migrating = &migrating};
    const node_ref box = hpack_with(line, &request);
    as_box(box)->shift = form.indent;
    set_subtype(box, LIST_LINE);
    filter_line(box, form, self->settings);
    if (next_of(nest[0].head))
        tell_contribution("pre_box");
    append_migrated(migrating.before, "pre_adjust");
    append_to_vlist(box, "post_linebreak");
    tell_contribution("box");
    append_migrated(migrating.after, "adjust");
    return box;
}

/* The `index`th entry, from 1, or the last one. */
static int32_t penalty_from(const shape *penalties, int32_t index)
{
    return penalties->values[(index > penalties->count || index < 1 ? penalties->count : index) - 1];
}

/* `index` counts the lines of this paragraph from 1. */
static int32_t penalty_after_line(const line_builder *self, int32_t index, node_ref local_par, bool is_broken)
{
    const break_settings *settings = self->settings;
    const local_par_fields local = local_par ? *as_local_par(local_par) : (local_par_fields){0};
    const int32_t remaining = self->line_count - index;
    int64_t sum = local.inter_line_penalty ? local.inter_line_penalty : settings->inter_line_penalty;
    if (settings->inter_line_penalties)
        sum = penalty_from(settings->inter_line_penalties, wrapping_add(self->owner->first_line, index - 1));
    if (settings->club_penalties)
        sum += penalty_from(settings->club_penalties, index);
    else if (index == 1)
        sum += settings->club_penalty;
    if (settings->widow_penalties)
        sum += penalty_from(settings->widow_penalties, remaining);
    else if (remaining == 1)
        sum += settings->widow_penalty;
    if (is_broken)
        sum += local.broken_penalty ? local.broken_penalty : settings->broken_penalty;
    return (int32_t)sum;
}

static void discard_after_break(node_ref head, node_ref next_break)
{
    for (node_ref node; (node = next_of(head)) && node != next_break; remove_node(node)) {
        const node_type type = type_of(node);

        const bool is_space =
            type == NODE_KERN && (subtype_of(node) == KERN_USER || subtype_of(node) == KERN_ITALIC);
        if (type != NODE_GLUE && type != NODE_PENALTY && type != NODE_MATH && type != NODE_LOCAL_PAR &&
            !is_space)
            return;
    }
}

static bool has_local_settings(node_ref local_par)
{
    const local_par_fields *local = as_local_par(local_par);
    return local_par &&
           (local->left_box || local->right_box || local->inter_line_penalty || local->broken_penalty);
}

/* Entry 0 is the start of the paragraph and entry i the end of line i; an empty entry follows. */
static chosen_break *list_breaks(const breaker *owner, break_id last, int32_t line_count)
{
    chosen_break *chosen = allocate_zeroed((size_t)line_count + 2, sizeof *chosen);
    for (int32_t index = line_count; index >= 0; index--) {
        const breakpoint *point = &owner->breaks[last];
        chosen[index].node = point->node;
        chosen[index].local_par =
            has_local_settings(point->local_par) ? copy_node(point->local_par) : NO_NODE;
        last = point->previous;
    }
    return chosen;
}

node_ref build_lines(const breaker *owner, break_id last)
{
    line_builder self = {.owner = owner, .settings = owner->settings, .head = owner->head};
    for (break_id id = last; id != 0; id = owner->breaks[id].previous)
        self.line_count++;
    chosen_break *chosen = list_breaks(owner, last, self.line_count);
    node_ref box = NO_NODE;
    for (int32_t index = 1; index <= self.line_count; index++) {
        const chosen_break *at = &chosen[index];
        reopen_directions(&self);
        line_end end = take_break(&self, at->node);
        const node_ref line = finish_left_end(&self, cut_line(&self, &end, at), at[-1].local_par, index == 1);
        box = append_line(&self, line,
                          shape_of_line(owner->settings, wrapping_add(owner->first_line, index - 1)));
        if (index == self.line_count)
            break;
        const int32_t penalty = penalty_after_line(&self, index, at->local_par, end.at_discretionary);
        if (penalty != 0)
            append_node(new_penalty(penalty, PENALTY_LINE_BREAK));
        if (!end.has_post_text)
            discard_after_break(self.head, at[1].node);
    }
    current_list->prev_graf = wrapping_add(owner->first_line, self.line_count - 1);
    for (int32_t index = 0; index <= self.line_count; index++)
        free_node(chosen[index].local_par);
    free(chosen);
    free_direction_stack(&self.directions);
    return box;
}
