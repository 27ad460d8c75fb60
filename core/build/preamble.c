/* Reading an alignment's preamble into columns. */
#include "core/build/alignment_state.h"
#include "core/expand/scan.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

void add_column(alignment *table, token_list before, token_list after, glue_spec skip)
{
    if (table->column_count == UINT16_MAX)
        capacity_exceeded("alignment columns", UINT16_MAX);
    if (table->column_count == table->column_capacity) {
        table->column_capacity = table->column_capacity * 2 + 8;
        table->columns = reallocate(table->columns, table->column_capacity * sizeof(alignment_column));
    }
    table->columns[table->column_count++] =
        (alignment_column){.before = before, .after = after, .skip = skip, .size = UNMEASURED};
}

/* In a preamble \span expands the next token, and \tabskip is assigned at once. */
static command next_in_preamble(void)
{
    for (;;) {
        command read = next_command();
        while (read.code == CMD_TAB_MARK && read.modifier == MODIFIER_SPAN) {
            read = next_command();
            if (is_expandable(read)) {
                expand(read);
                read = next_command();
            }
        }
        if (read.code == CMD_ENDV)
            fatal_error("(interwoven alignment preambles are not allowed)");
        if (read.code != CMD_ASSIGN_GLUE || read.modifier != GLUE_TAB_SKIP)
            return read;
        scan_optional_equals();
        const glue_spec skip = scan_glue();
        assign_glue(GLUE_TAB_SKIP, skip, integer_parameter(INT_GLOBAL_DEFS) > 0);
    }
}

static bool ends_template(command read)
{
    return (read.code == CMD_TAB_MARK || read.code == CMD_CAR_RET) &&
           input.brace_balance == -OUTSIDE_ALIGNMENT;
}

static void scan_first_half(alignment *table, token_buffer *half)
{
    for (command read = next_in_preamble(); read.code != CMD_MAC_PARAM; read = next_in_preamble()) {
        const bool at_start = token_buffer_length(half) == 0;
        if (!ends_template(read)) {
            if (read.code != CMD_SPACER || !at_start)
                token_buffer_add(half, read.token);
        } else if (at_start && read.code == CMD_TAB_MARK && table->repeat_from == NO_REPEAT) {
            table->repeat_from = (int32_t)table->column_count;
        } else {
            back_input(read.token);
            report_error("Each template needs one # to show where the cell's text goes.\n"
                         "This one had none, so it gets one at its end.",
                         "Missing # inserted in alignment preamble");
            return;
        }
    }
}

/* Returns the tab mark or \cr that ends the template. */
static command scan_second_half(token_buffer *half)
{
    command read = next_in_preamble();
    for (; !ends_template(read); read = next_in_preamble()) {
        if (read.code == CMD_MAC_PARAM)
            report_error("A template has room for one #, so this one is ignored.",
                         "Only one # is allowed per tab");
        else
            token_buffer_add(half, read.token);
    }
    token_buffer_add(half, cs_token(FROZEN_END_TEMPLATE));
    return read;
}

void scan_preamble(alignment *table, cs_id owner)
{
    token_buffer half = {0};
    const scanning_state outer = input.scanning;
    input.scanning = (scanning_state){.kind = SCANNING_PREAMBLE, .owner = owner, .collected = &half};
    input.brace_balance = -OUTSIDE_ALIGNMENT;
    table->first_skip = glue_parameter(GLUE_TAB_SKIP);
    command ending;
    do {
        scan_first_half(table, &half);
        const token_list before = token_buffer_finish(&half);
        ending = scan_second_half(&half);
        add_column(table, before, token_buffer_finish(&half), glue_parameter(GLUE_TAB_SKIP));
    } while (ending.code != CMD_CAR_RET);
    input.scanning = outer;
}
