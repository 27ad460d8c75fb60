#include "core/paragraph/paragraph.h"

#include "core/build/nest.h"
#include "core/node/pack.h"
#include "core/paragraph/directions.h"
#include "core/paragraph/text_passes.h"
#include "core/registry/callbacks.h"
#include "core/registry/plugins.h"

break_settings current_break_settings(text_direction direction, bool before_display)
{
    return (break_settings){
        .direction = direction,
        .pretolerance = integer_parameter(INT_PRETOLERANCE),
        .tolerance = integer_parameter(INT_TOLERANCE),
        .looseness = integer_parameter(INT_LOOSENESS),
        .tracing = integer_parameter(INT_TRACING_PARAGRAPHS),
        .adjust_spacing = integer_parameter(INT_ADJUST_SPACING),
        .protrude_chars = integer_parameter(INT_PROTRUDE_CHARS),
        .last_line_fit = integer_parameter(INT_LAST_LINE_FIT),
        .line_penalty = integer_parameter(INT_LINE_PENALTY),
        .adjacent_demerits = integer_parameter(INT_ADJ_DEMERITS),
        .double_hyphen_demerits = integer_parameter(INT_DOUBLE_HYPHEN_DEMERITS),
        .final_hyphen_demerits = integer_parameter(INT_FINAL_HYPHEN_DEMERITS),
        .inter_line_penalty = integer_parameter(INT_INTER_LINE_PENALTY),
        .club_penalty = integer_parameter(INT_CLUB_PENALTY),
        .widow_penalty = integer_parameter(before_display ? INT_DISPLAY_WIDOW_PENALTY : INT_WIDOW_PENALTY),
        .broken_penalty = integer_parameter(INT_BROKEN_PENALTY),
        .hang_after = integer_parameter(INT_HANG_AFTER),
        .hsize = dimension_parameter(DIMEN_HSIZE),
        .hang_indent = dimension_parameter(DIMEN_HANG_INDENT),
        .emergency_stretch = dimension_parameter(DIMEN_EMERGENCY_STRETCH),
        .left_skip = glue_parameter(GLUE_LEFT_SKIP),
        .right_skip = glue_parameter(GLUE_RIGHT_SKIP),
        .par_shape = shape_parameter(SHAPE_PAR_SHAPE),
        .inter_line_penalties = shape_parameter(SHAPE_INTER_LINE_PENALTIES),
        .club_penalties = shape_parameter(SHAPE_CLUB_PENALTIES),
        .widow_penalties =
            shape_parameter(before_display ? SHAPE_DISPLAY_WIDOW_PENALTIES : SHAPE_WIDOW_PENALTIES),
    };
}

/* Ends the current list as a paragraph must end: no final space, no break, and \parfillskip. */
static void close_paragraph_list(void)
{
    run_hyphenation(current_list->head, current_list->tail);
    current_list->tail = run_ligaturing_and_kerning(current_list->head, current_list->tail);
    if (type_of(current_list->tail) == NODE_GLUE)
        free_node(remove_last_node());
    append_node(new_penalty(INFINITE_PENALTY, PENALTY_LINE));
    append_node(new_parameter_glue(SKIP_PAR_FILL));
}

/* Runs a filter on what follows `before` in the current list, which stays in place meanwhile. */
static void filter_after(node_ref before, list_filter *filter, group_code context)
{
    const node_ref first = next_of(before);
    if (!filter || !first)
        return;
    set_prev(first, NO_NODE);
    link_nodes(before, filter(first, context));
    find_current_tail();
}

static void filter_by_plugins(node_ref before, const char *event)
{
    node_ref first = next_of(before);
    if (!first || !plugins_have_callbacks() || !find_offer(QUOIN_CALLBACK, event))
        return;
    set_prev(first, NO_NODE);
    run_plugin_callbacks(event, &first);
    link_nodes(before, node_is_live(first) ? first : NO_NODE);
    repair_list(before);
    find_current_tail();
}

static node_ref last_line_after(node_ref before)
{
    node_ref line = NO_NODE;
    FOR_EACH_NODE (node, next_of(before))
        if (type_of(node) == NODE_HLIST)
            line = node;
    return line;
}

static text_direction direction_of_paragraph(node_ref first)
{
    return type_of(first) == NODE_LOCAL_PAR ? (text_direction)as_local_par(first)->direction
                                            : (text_direction)integer_parameter(INT_PAR_DIRECTION);
}

/* New dir nodes that begin each direction that the list leaves open. */
static node_ref directions_left_open(node_ref first)
{
    direction_stack stack = {0};
    FOR_EACH_NODE (node, first)
        if (type_of(node) == NODE_DIR)
            follow_direction(&stack, node);
    node_list open = {0};
    for (size_t i = 0; i < stack.count; i++) {
        node_list_add(&open, new_dir(stack.open[i], DIR_BEGIN));
        set_attributes(open.last, NO_NODE);
    }
    free_direction_stack(&stack);
    return open.first;
}

/* A text direction goes on after a display. As in LuaTeX, the filters do not see it begin again. */
static node_ref carry_directions(node_ref first, bool before_display)
{
    const node_ref open = take_list(&current_list->open_directions);
    if (open) {
        link_nodes(last_node_of(open), first);
        first = open;
    }
    if (before_display)
        current_list->open_directions = directions_left_open(first);
    return first;
}

static node_ref make_lines(node_ref first, bool before_display)
{
    const node_ref lines =
        first && callbacks.linebreak_filter ? callbacks.linebreak_filter(first, before_display) : NO_NODE;
    if (lines) {
        const node_ref before = current_list->tail;
        append_list(lines);
        return last_line_after(before);
    }
    const break_settings settings = current_break_settings(direction_of_paragraph(first), before_display);
    return break_into_lines(carry_directions(first, before_display), &settings).last_line;
}

node_ref break_current_paragraph(bool before_display, group_code context)
{
    packing.first_line = current_list->line;
    close_paragraph_list();
    filter_after(current_list->head, callbacks.pre_linebreak_filter, context);
    filter_by_plugins(current_list->head, "pre_linebreak_filter");
    const node_ref first = pop_nest(), before = current_list->tail;
    node_ref last_line = make_lines(first, before_display);
    if ((callbacks.post_linebreak_filter || plugins_have_callbacks()) && node_is_live(before)) {
        filter_after(before, callbacks.post_linebreak_filter, context);
        filter_by_plugins(before, "post_linebreak_filter");
        last_line = last_line_after(before);
    }
    packing.first_line = 0;
    return node_is_live(last_line) && is_box(last_line) ? last_line : NO_NODE;
}
