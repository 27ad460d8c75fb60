#include "core/build/paragraphs.h"

#include "core/build/control.h"
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/expand/scan.h"
#include "core/math/build.h"
#include "core/page/page.h"
#include "core/paragraph/paragraph.h"
#include "core/paragraph/text_passes.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"

void reset_paragraph_shape(void)
{
    if (integer_parameter(INT_LOOSENESS) != 0)
        assign_word(INT_LOOSENESS, 0, false);
    if (dimension_parameter(DIMEN_HANG_INDENT) != 0)
        assign_word(DIMEN_HANG_INDENT, 0, false);
    if (integer_parameter(INT_HANG_AFTER) != 1)
        assign_word(INT_HANG_AFTER, 1, false);
    if (shape_parameter(SHAPE_PAR_SHAPE))
        assign_shape(SHAPE_PAR_SHAPE, 0, NULL, false);
    if (shape_parameter(SHAPE_INTER_LINE_PENALTIES))
        assign_shape(SHAPE_INTER_LINE_PENALTIES, 0, NULL, false);
}

node_ref new_local_par(local_par_subtype subtype)
{
    static const char *const origins[] = {"new_graf", "local_box", "hmode_par", "penalty", "math"};
    const node_ref node = new_node(NODE_LOCAL_PAR, 0);
    const node_ref left = copy_list(box_parameter(BOX_LOCAL_LEFT));
    const node_ref right = copy_list(box_parameter(BOX_LOCAL_RIGHT));
    *as_local_par(node) =
        (local_par_fields){.inter_line_penalty = integer_parameter(INT_LOCAL_INTER_LINE_PENALTY),
                           .broken_penalty = integer_parameter(INT_LOCAL_BROKEN_PENALTY),
                           .left_box = left,
                           .right_box = right,
                           .left_width = left ? as_box(left)->width : 0,
                           .right_width = right ? as_box(right)->width : 0,
                           .direction = (int8_t)integer_parameter(INT_PAR_DIRECTION)};
    if (callbacks.insert_local_par)
        callbacks.insert_local_par(node, origins[subtype]);
    return node_is_live(node) ? node : new_node(NODE_LOCAL_PAR, 0);
}

static void count_local_change(void)
{
    assign_word(INT_NO_LOCAL_WHATSITS, wrapping_add(integer_parameter(INT_NO_LOCAL_WHATSITS), 1), false);
}

void note_local_penalty_change(void)
{
    if (base_mode() != MODE_HORIZONTAL)
        return;
    append_node(new_local_par(PAR_PENALTY));
    count_local_change();
}

void begin_local_box(command read)
{
    begin_group(GROUP_LOCAL_BOX);
    current_frame()->local_box = read.modifier == LOCAL_BOX_LEFT ? BOX_LOCAL_LEFT : BOX_LOCAL_RIGHT;
    scan_left_brace();
    push_nest(-MODE_HORIZONTAL);
    current_list->space_factor = NORMAL_SPACE_FACTOR;
}

void finish_local_box(void)
{
    const slot_id side = (slot_id)current_frame()->local_box;
    end_group();
    const node_ref list = pop_nest();
    /* As in LuaTeX, the first node takes no part in ligatures and kerns. */
    if (list)
        run_ligaturing_and_kerning(list, NO_NODE);
    const pack_request natural = {.mode = PACK_ADDITIONAL, .direction = UNSET_DIRECTION};
    const node_ref box =
        list ? hpack_with(filter_horizontal_list(list, &natural, GROUP_LOCAL_BOX, NO_NODE), &natural)
             : NO_NODE;
    assign_box(side, box, false);
    if (base_mode() == MODE_HORIZONTAL)
        append_node(new_local_par(PAR_LOCAL_BOX));
    count_local_change();
}

static node_ref new_indentation(list_subtype subtype)
{
    const node_ref box = new_box(NODE_HLIST, subtype);
    as_box(box)->width = dimension_parameter(DIMEN_PAR_INDENT);
    return box;
}

void begin_paragraph(bool indented)
{
    current_list->prev_graf = 0;
    if (current_list->mode == MODE_VERTICAL || !current_list_is_empty())
        append_node(new_parameter_glue(SKIP_PAR));
    if (callbacks.new_graf)
        indented = callbacks.new_graf(current_list->mode, indented);
    push_nest(MODE_HORIZONTAL);
    current_list->space_factor = NORMAL_SPACE_FACTOR;
    append_node(new_local_par(PAR_NEW_GRAF));
    append_open_directions();
    if (indented)
        as_box(append_node(new_indentation(LIST_INDENT)))->direction =
            (int8_t)integer_parameter(INT_PAR_DIRECTION);
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_PAR), LEVEL_EVERY_PAR);
    if (nest_depth() == 1)
        contribute_to_page("new_graf");
}

void begin_paragraph_for(command read)
{
    back_input(read.token);
    begin_paragraph(true);
}

void handle_start_par(command read)
{
    if (base_mode() == MODE_VERTICAL) {
        begin_paragraph(read.modifier != START_NO_INDENT);
    } else if (read.modifier != START_INDENT) {
        return;
    } else if (base_mode() == MODE_MATH) {
        append_box_to_math(new_indentation(LIST_UNKNOWN));
    } else {
        current_list->space_factor = NORMAL_SPACE_FACTOR;
        append_node(new_indentation(LIST_UNKNOWN));
    }
}

static bool paragraph_has_content(void)
{
    FOR_EACH_NODE (node, next_of(current_list->head)) {
        if (type_of(node) != NODE_LOCAL_PAR && type_of(node) != NODE_DIR)
            return true;
    }
    return false;
}

void end_paragraph(group_code context)
{
    if (current_list->mode != MODE_HORIZONTAL)
        return;
    if (paragraph_has_content())
        break_current_paragraph(false, context);
    else
        free_list(pop_nest());
    free_list(take_list(&current_list->open_directions));
    reset_paragraph_shape();
    errors.count = 0;
}

void handle_par(command read)
{
    const bool was_vertical = base_mode() == MODE_VERTICAL;
    if (was_vertical) {
        reset_paragraph_shape();
    } else {
        if (input.brace_balance < 0)
            recover_from_open_group(read);
        end_paragraph(GROUP_BOTTOM);
    }
    if (current_list->mode == MODE_VERTICAL)
        contribute_to_page(was_vertical ? "vmode_par" : "hmode_par");
}
