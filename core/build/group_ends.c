/* Beginning and ending groups, and ending the job. */
#include "core/build/alignment.h"
#include "core/build/control.h"
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/build/paragraphs.h"
#include "core/input/input.h"
#include "core/math/build.h"
#include "core/page/page.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/parameters.h"

enum {
    END_OF_JOB_PENALTY = -0x40000000,
    /* The least \partokencontext at which a group's end inserts \par. */
    PAR_AT_BOX_END = 1,
    PAR_AT_ANY_END = 2,
};

void begin_simple_group(command read)
{
    begin_group(read.code == CMD_LEFT_BRACE ? GROUP_SIMPLE : GROUP_SEMI_SIMPLE);
    assign_word(INT_NO_LOCAL_WHATSITS, 0, false);
    assign_word(INT_NO_LOCAL_DIRS, 0, false);
}

/* In text, the list has to record that the group's direction and local settings end here. */
static void end_simple_group(void)
{
    const bool changed_locals = integer_parameter(INT_NO_LOCAL_WHATSITS) != 0;
    const bool changed_direction = integer_parameter(INT_NO_LOCAL_DIRS) != 0;
    const text_direction direction = (text_direction)integer_parameter(INT_TEXT_DIRECTION);
    drop_group_direction();
    end_group();
    if (LIKELY(!changed_locals && !changed_direction) || base_mode() != MODE_HORIZONTAL)
        return;
    if (changed_direction)
        append_node(new_dir(direction, DIR_CANCEL));
    if (changed_locals)
        append_node(new_local_par(PAR_HMODE));
}

void end_semi_simple_group(command read)
{
    if (current_group() != GROUP_SEMI_SIMPLE)
        recover_from_open_group(read);
    else if (UNLIKELY(group_has_end_tokens()))
        insert_end_of_group_tokens(read.token);
    else
        end_simple_group();
}

/* Has the paragraph token end the paragraph before `read` does, if \partokencontext asks for that. */
static bool insert_par_first(command read, int32_t least_context)
{
    if (integer_parameter(INT_PAR_TOKEN_CONTEXT) < least_context || current_list->mode != MODE_HORIZONTAL)
        return false;
    back_input(read.token);
    insert_token(par_token());
    return true;
}

static void insert_missing_cr(command brace)
{
    back_input(brace.token);
    insert_token(cs_token(FROZEN_CR));
    begin_error("Missing ");
    print_escaped("cr");
    print_text(" inserted");
    finish_error("This brace seems meant to end the alignment, so its last row is ended first.");
}

void handle_right_brace(command read)
{
    if (UNLIKELY(group_has_end_tokens())) {
        insert_end_of_group_tokens(read.token);
        return;
    }
    const group_code code = current_group();
    switch (code) {
    case GROUP_SIMPLE:
        end_simple_group();
        break;
    case GROUP_BOTTOM:
        report_error("No group is open, so this brace is ignored.", "Too many }'s");
        break;
    case GROUP_HBOX:
    case GROUP_ADJUSTED_HBOX:
        finish_box();
        break;
    case GROUP_VBOX:
    case GROUP_VTOP:
        if (!insert_par_first(read, PAR_AT_BOX_END))
            finish_box();
        break;
    case GROUP_INSERT:
        if (!insert_par_first(read, PAR_AT_ANY_END))
            finish_insert();
        break;
    case GROUP_OUTPUT:
        if (!insert_par_first(read, PAR_AT_ANY_END))
            finish_output_routine();
        break;
    case GROUP_NO_ALIGN:
        if (!insert_par_first(read, PAR_AT_ANY_END))
            finish_no_align();
        break;
    case GROUP_ALIGN:
        insert_missing_cr(read);
        break;
    case GROUP_DISC:
        finish_discretionary_part();
        break;
    case GROUP_LOCAL_BOX:
        finish_local_box();
        break;
    case GROUP_VCENTER:
        if (!insert_par_first(read, PAR_AT_BOX_END))
            finish_math_group(code);
        break;
    case GROUP_MATH:
    case GROUP_MATH_CHOICE:
        finish_math_group(code);
        break;
    default:
        report_extra_right_brace();
    }
}

void handle_end_of_template(command read)
{
    const input_level *level = input.top;
    while (level->kind != LEVEL_V_TEMPLATE && input_level_is_finished(level))
        level--;
    if (level->kind != LEVEL_V_TEMPLATE || !input_level_is_finished(level))
        fatal_error("(interwoven alignment preambles are not allowed)");
    if (current_group() != GROUP_ALIGN)
        recover_from_open_group(read);
    else
        finish_alignment_cell();
}

/* The job ends once nothing is left for the output routine; until then \end forces pages out. */
void handle_end(command read)
{
    if (mode_is_inner()) {
        report_illegal_command(read);
        return;
    }
    if (!next_of(page.head) && current_list_is_empty() && page.dead_cycles == 0) {
        stop_main_control(read.modifier == STOP_DUMP);
        return;
    }
    back_input(read.token);
    as_box(append_node(new_box(NODE_HLIST, LIST_UNKNOWN)))->width = dimension_parameter(DIMEN_HSIZE);
    append_node(new_glue((glue_spec){.stretch = UNITY, .stretch_order = ORDER_FILL}, SKIP_USER));
    append_node(new_penalty(END_OF_JOB_PENALTY, PENALTY_FINAL));
    contribute_to_page("end");
}
