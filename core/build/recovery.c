/* What main control does with a command that cannot stand where it is. */
#include "core/build/control.h"

#include "core/build/handlers.h"
#include "core/input/input.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

#define MATH_SHIFT_TOKEN CHARACTER_TOKEN(CMD_MATH_SHIFT, '$')

void report_illegal_command(command read)
{
    begin_cannot_use_error(read);
    print_format(" in %s", mode_name(current_list->mode));
    finish_error("This command has no meaning in the present mode, so it is ignored.\n"
                 "A missing }, $ or \\par before it is the usual cause.");
}

void insert_missing_dollar(command read)
{
    back_input(read.token);
    insert_token(MATH_SHIFT_TOKEN);
    report_error("Either a math command stands outside a formula, or a formula is still\n"
                 "open where it cannot be. A $ has been put in to switch modes.",
                 "Missing $ inserted");
}

static void insert_group_ending(void)
{
    begin_error("Missing ");
    switch (current_group()) {
    case GROUP_SEMI_SIMPLE:
        print_escaped("endgroup");
        push_tokens((const token[]){cs_token(FROZEN_END_GROUP)}, 1, LEVEL_INSERTED);
        break;
    case GROUP_MATH_SHIFT:
        print_text("$");
        push_tokens((const token[]){MATH_SHIFT_TOKEN}, 1, LEVEL_INSERTED);
        break;
    case GROUP_MATH_LEFT:
        print_escaped("right.");
        push_tokens((const token[]){cs_token(FROZEN_RIGHT), OTHER_TOKEN('.')}, 2, LEVEL_INSERTED);
        break;
    default:
        print_text("}");
        push_tokens((const token[]){RIGHT_BRACE_TOKEN}, 1, LEVEL_INSERTED);
    }
    print_text(" inserted");
    finish_error("A group is still open, and the next command cannot be used inside it.\n"
                 "The inserted text above closes the group.");
}

void recover_from_open_group(command read)
{
    if (current_group() == GROUP_BOTTOM) {
        begin_error("Extra ");
        print_command(read.code, read.modifier);
        finish_error("No group is open for this command to end, so it is ignored.");
        return;
    }
    back_input(read.token);
    insert_group_ending();
}

void report_extra_right_brace(void)
{
    begin_error("Extra }, or forgotten ");
    if (current_group() == GROUP_MATH_SHIFT)
        print_text("$");
    else
        print_escaped(current_group() == GROUP_MATH_LEFT ? "right" : "endgroup");
    finish_error("The innermost group did not begin with a brace, so a brace cannot end it.\n"
                 "The brace is ignored.");
    input.brace_balance++;
}

void report_misplaced_command(command read)
{
    begin_error("Misplaced ");
    print_command(read.code, read.modifier);
    finish_error(read.code == CMD_OMIT ? "\\omit belongs at the very start of a cell. It is ignored here."
                                       : "\\noalign belongs right after a \\cr. It is ignored here.");
}

void leave_horizontal_mode(command read)
{
    if (!mode_is_inner()) {
        back_input(read.token);
        insert_token(par_token());
    } else if (read.code == CMD_HRULE || read.code == CMD_NOHRULE) {
        begin_error("You can't use `");
        print_escaped("hrule");
        print_text("' here except with leaders");
        finish_error("In an hbox or a cell, a horizontal rule needs \\leaders or \\hrulefill.");
    } else {
        recover_from_open_group(read);
    }
}
