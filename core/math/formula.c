/* Entering and leaving math mode, and formulas in the text. */
#include "core/math/builder.h"

#include "core/build/control.h"
#include "core/expand/scan.h"
#include "core/math/convert.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

/* \mathsurroundmode. Any other value asks for \mathsurround. Packing and line breaking take the skip of the
 * last mode away again where no space is next to it. */
enum {
    SURROUND_SKIP_IF_SET,
    SURROUND_SKIP_LEFT,
    SURROUND_SKIP_RIGHT,
    SURROUND_SKIP_BOTH,
    SURROUND_KERN,
    SURROUND_NOTHING,
    SURROUND_SKIP_WITH_SPACE
};

static void begin_text_formula(equation_number_side side)
{
    begin_math_group(GROUP_MATH_SHIFT, STYLE_TEXT)->number = side;
    assign_word(INT_FAM, -1, false);
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_MATH), LEVEL_EVERY_MATH);
}

void enter_math(command shift)
{
    if (shift.code == CMD_MATH_SHIFT) {
        const command next = next_command();
        if (next.code == CMD_MATH_SHIFT && !mode_is_inner()) {
            begin_display();
            return;
        }
        back_input(next.token);
        begin_text_formula(NO_NUMBER);
    } else if (shift.modifier == SHIFT_START_DISPLAY && !mode_is_inner()) {
        begin_display();
    } else if (shift.modifier == SHIFT_START_TEXT) {
        begin_text_formula(NO_NUMBER);
    } else {
        report_illegal_command(shift);
    }
}

void begin_equation_number(command read)
{
    if (mode_is_inner())
        report_illegal_command(read);
    else if (current_group() != GROUP_MATH_SHIFT)
        recover_from_open_group(read);
    else
        begin_text_formula(read.modifier == MODIFIER_LEFT_NUMBER ? NUMBER_LEFT : NUMBER_RIGHT);
}

/* Traditional fonts give no space after scripts, so the first formula takes it from \scriptspace, for good.
 */
static void settle_script_space(void)
{
    if (math_parameter_value(MATH_SPACE_AFTER_SCRIPT, STYLE_DISPLAY) != UNSET_MATH_PARAMETER)
        return;
    settle_math_parameter(MATH_SPACE_AFTER_SCRIPT, dimension_parameter(DIMEN_SCRIPT_SPACE));
}

node_ref convert_formula(node_ref list, math_style style, bool penalties)
{
    if (!list)
        return NO_NODE;
    settle_script_space();
    if (callbacks.mlist_to_hlist)
        return callbacks.mlist_to_hlist(list, style, penalties);
    if (!CALLBACK_DISABLED(mlist_to_hlist))
        return mlist_to_hlist(list, style, penalties);
    free_list(list);
    return NO_NODE;
}

static node_ref new_formula_edge(math_subtype side)
{
    const int32_t mode = integer_parameter(INT_MATH_SURROUND_MODE);
    const glue_spec skip = glue_parameter(GLUE_MATH_SURROUND_SKIP);
    const node_ref edge = new_math(0, side);
    if (mode == SURROUND_NOTHING || mode == (side == MATH_BEGIN ? SURROUND_SKIP_RIGHT : SURROUND_SKIP_LEFT))
        return edge;
    if (mode == SURROUND_KERN || (uint32_t)mode > SURROUND_SKIP_WITH_SPACE ||
        (mode == SURROUND_SKIP_IF_SET && glue_is_zero(skip)))
        as_math(edge)->surround = dimension_parameter(DIMEN_MATH_SURROUND);
    else
        as_math(edge)->spec = skip;
    return edge;
}

static void finish_text_formula(node_ref list, command shift)
{
    if (shift.code == CMD_MATH_SHIFT_CS && shift.modifier != SHIFT_STOP_TEXT)
        report_error("A formula in the text ends with \\Ustopmath or $. This command is taken as one.",
                     "Inline math should end with \\Ustopmath");
    const text_direction direction = integer_parameter(INT_MATH_DIRECTION);
    const bool turns = current_list->math_direction_differs;
    append_node(new_formula_edge(MATH_BEGIN));
    if (turns)
        append_node(new_dir(direction, DIR_BEGIN));
    append_list(convert_formula(list, STYLE_TEXT, !mode_is_inner()));
    if (turns)
        append_node(new_dir(direction, DIR_CANCEL));
    current_list->math_direction_differs = false;
    append_node(new_formula_edge(MATH_END));
    current_list->space_factor = NORMAL_SPACE_FACTOR;
    end_math_group();
}

void expect_display_end(command read)
{
    if (read.code != CMD_MATH_SHIFT) {
        if (read.code != CMD_MATH_SHIFT_CS || read.modifier != SHIFT_STOP_DISPLAY)
            report_error("A display ends with \\Ustopdisplaymath or $$. This command is taken as one.",
                         "Display math should end with \\Ustopdisplaymath");
        return;
    }
    const command second = next_expanded();
    if (second.code == CMD_MATH_SHIFT)
        return;
    begin_error("Display math should end with $$");
    back_input(second.token);
    finish_error("This formula began with $$, so the single $ is taken as two.");
}

static void finish_numbered_display(node_ref list, command shift)
{
    const equation_number_side side = current_math_group()->number;
    expect_display_end(shift);
    const node_ref number = hpack_natural(convert_formula(list, STYLE_TEXT, false));
    set_subtype(number, LIST_EQUATION_NUMBER);
    end_math_group();
    finish_display(finish_math_list(NO_NODE), number, side);
}

void leave_math(command shift)
{
    if (current_group() != GROUP_MATH_SHIFT) {
        recover_from_open_group(shift);
        return;
    }
    const math_group record = *current_math_group();
    const node_ref list = finish_math_list(NO_NODE);
    if (shift.code == CMD_MATH_SHIFT_CS &&
        (shift.modifier == SHIFT_START_TEXT || shift.modifier == SHIFT_START_DISPLAY))
        report_illegal_command(shift);
    if (record.number != NO_NUMBER) {
        finish_numbered_display(list, shift);
    } else if (record.is_display) {
        expect_display_end(shift);
        finish_display(list, NO_NODE, NO_NUMBER);
    } else {
        finish_text_formula(list, shift);
    }
}
