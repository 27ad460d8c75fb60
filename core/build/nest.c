#include "core/build/nest.h"

#include "core/build/handlers.h"
#include "core/input/input.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

list_state nest[MAX_NEST_DEPTH + 1];
list_state *current_list = nest;
group_frame group_frames[MAX_GROUP_LEVEL + 2];

void start_nest(void)
{
    const node_ref head = new_list_head();
    nest[0] = (list_state){.mode = MODE_VERTICAL,
                           .head = head,
                           .tail = head,
                           .prev_depth = IGNORE_DEPTH,
                           .space_factor = NORMAL_SPACE_FACTOR,
                           .math_style = -1};
    current_list = nest;
}

void push_nest(int32_t mode)
{
    if (nest_depth() == MAX_NEST_DEPTH)
        capacity_exceeded("semantic nest size", MAX_NEST_DEPTH);
    const list_state *outer = current_list;
    const node_ref head = new_list_head();
    *++current_list = (list_state){.mode = mode,
                                   .head = head,
                                   .tail = head,
                                   .line = current_line(),
                                   .prev_depth = outer->prev_depth,
                                   .space_factor = outer->space_factor,
                                   .incomplete_fraction = outer->incomplete_fraction,
                                   .math_style = -1};
}

node_ref pop_nest(void)
{
    if (current_list == nest)
        fatal_error("*** (a script changed the mode, and the main vertical list cannot be left)");
    const node_ref first = split_list_after(current_list->head);
    free_node(current_list->head);
    current_list--;
    return first;
}

void append_list(node_ref first)
{
    if (!first)
        return;
    link_nodes(current_list->tail, first);
    current_list->tail = last_node_of(first);
}

node_ref take_current_list(void)
{
    current_list->tail = current_list->head;
    return split_list_after(current_list->head);
}

node_ref remove_last_node(void)
{
    const node_ref last = current_list->tail;
    node_ref before = prev_of(last);
    if (next_of(before) != last) {
        before = current_list->head;
        FOR_EACH_NODE (node, next_of(current_list->head)) {
            if (node == last)
                break;
            before = node;
        }
    }
    set_next(before, NO_NODE);
    current_list->tail = before;
    node_at(last)->next = node_at(last)->prev = NO_NODE;
    return last;
}

void find_current_tail(void)
{
    current_list->tail = repair_list(current_list->head);
}

node_ref new_interline_glue(scaled previous_depth, scaled height)
{
    glue_spec glue = glue_parameter(GLUE_BASELINE_SKIP);
    glue.width = (scaled)((int64_t)glue.width - previous_depth - height);
    if (glue.width < dimension_parameter(DIMEN_LINE_SKIP_LIMIT))
        return new_parameter_glue(SKIP_LINE);
    return new_glue(glue, SKIP_BASELINE);
}

static bool append_by_callback(node_ref box, const char *origin)
{
    const vlist_addition addition =
        callbacks.append_to_vlist_filter(box, origin, current_list->prev_depth, false);
    if (!addition.handled)
        return false;
    append_list(addition.list);
    if (addition.sets_previous_depth)
        current_list->prev_depth = addition.previous_depth;
    return true;
}

void append_to_vlist(node_ref box, const char *origin)
{
    if (callbacks.append_to_vlist_filter && (append_by_callback(box, origin) || !node_is_live(box)))
        return;
    if (current_list->prev_depth > IGNORE_DEPTH)
        append_node(new_interline_glue(current_list->prev_depth, as_box(box)->height));
    append_node(box);
    current_list->prev_depth = as_box(box)->depth;
}

list_state *enclosing_vertical_list(void)
{
    list_state *list = current_list;
    while (list > nest && list->mode != MODE_VERTICAL && list->mode != -MODE_VERTICAL)
        list--;
    return list;
}

const char *mode_name(int32_t mode)
{
    switch (mode) {
    case MODE_VERTICAL:
        return "vertical mode";
    case MODE_HORIZONTAL:
        return "horizontal mode";
    case MODE_MATH:
        return "display math mode";
    case -MODE_VERTICAL:
        return "internal vertical mode";
    case -MODE_HORIZONTAL:
        return "restricted horizontal mode";
    case -MODE_MATH:
        return "math mode";
    default:
        return "no mode";
    }
}
