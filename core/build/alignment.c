/* Gathering an alignment's rows and cells. */
#include "core/build/alignment.h"

#include <stdlib.h>

#include "core/build/alignment_state.h"
#include "core/build/handlers.h"
#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/math/build.h"
#include "core/page/page.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

static alignment *innermost;

static _Noreturn void report_interwoven(void)
{
    fatal_error("(interwoven alignment preambles are not allowed)");
}

static alignment *resume_innermost(void)
{
    if (!innermost || innermost->busy)
        report_interwoven();
    innermost->busy = true;
    return innermost;
}

static void begin_alignment_group(const alignment *table, bool is_cell)
{
    begin_group(GROUP_ALIGN);
    *current_frame() = (group_frame){.alignment = {table->spec, table->vertical, is_cell}};
}

static void free_innermost(void)
{
    alignment *table = innermost;
    for (uint32_t at = 0; at < table->column_count; at++) {
        drop_token_list(table->columns[at].before);
        drop_token_list(table->columns[at].after);
        free(table->columns[at].spans);
    }
    innermost = table->outer;
    input.brace_balance = table->outer_brace_balance;
    free(table->columns);
    free(table);
}

static void finish_alignment(alignment *table)
{
    if (current_group() != GROUP_ALIGN || !current_frame()->alignment.is_cell)
        report_interwoven();
    end_group();
    end_group();
    const bool in_display = table->in_display;
    set_alignment(table, in_display ? dimension_parameter(DIMEN_DISPLAY_INDENT) : 0);
    if (table != innermost)
        report_interwoven();
    free_innermost();
    const scaled depth = current_list->prev_depth;
    const node_ref rows = pop_nest();
    if (in_display) {
        finish_display_alignment(rows, last_node_of(rows), depth);
        return;
    }
    current_list->prev_depth = depth;
    append_list(rows);
    if (current_list->mode == MODE_VERTICAL)
        contribute_to_page("alignment");
}

static int32_t cell_mode(const alignment *table)
{
    return table->vertical ? -MODE_VERTICAL : -MODE_HORIZONTAL;
}

static void begin_span(alignment *table, uint32_t column)
{
    push_nest(cell_mode(table));
    if (table->vertical) {
        current_list->prev_depth = IGNORE_DEPTH;
        reset_paragraph_shape();
    } else {
        current_list->space_factor = NORMAL_SPACE_FACTOR;
    }
    table->span_start = column;
}

static void begin_row(alignment *table)
{
    push_nest(cell_mode(table));
    if (table->vertical)
        current_list->prev_depth = 0;
    else
        current_list->space_factor = 0;
    append_node(new_glue(table->first_skip, SKIP_TAB));
    table->in_row = true;
    table->migrating = (migrating_material){0};
    begin_span(table, 0);
}

static void begin_cell(alignment *table, uint32_t column, command first)
{
    table->busy = false;
    table->column = column;
    table->ending = CELL_OPEN;
    table->omits_template = first.code == CMD_OMIT;
    if (table->omits_template) {
        input.brace_balance = 0;
        return;
    }
    back_input(first.token);
    push_token_list(keep_token_list(table->columns[column].before), LEVEL_U_TEMPLATE);
}

/* The first thing in a cell or between rows, read as if outside the alignment. */
static command peek_past_spaces(void)
{
    input.brace_balance = OUTSIDE_ALIGNMENT;
    command read = next_expanded_or_protected();
    while (read.code == CMD_SPACER)
        read = next_expanded_or_protected();
    return read;
}

static void look_for_row(alignment *table)
{
    command read = peek_past_spaces();
    while (read.code == CMD_CAR_RET && read.modifier == MODIFIER_CR_CR)
        read = peek_past_spaces();
    if (table != innermost)
        report_interwoven();
    if (read.code == CMD_NO_ALIGN) {
        scan_left_brace();
        begin_group(GROUP_NO_ALIGN);
        if (!table->vertical)
            reset_paragraph_shape();
        table->busy = false;
    } else if (read.code == CMD_RIGHT_BRACE) {
        finish_alignment(table);
    } else {
        begin_row(table);
        begin_cell(table, 0, read);
    }
}

static void pass_end_of_row(alignment *table)
{
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_CR), LEVEL_EVERY_CR);
    look_for_row(table);
}

static void push_nest_for_display(void)
{
    if (!current_list_is_empty() || current_list->incomplete_fraction) {
        begin_error("Improper ");
        print_escaped("halign");
        print_text(" inside $$'s");
        finish_error("An alignment must have its display to itself, so the formula before it is dropped.");
        discard_current_math();
    }
    const scaled depth = enclosing_vertical_list()->prev_depth;
    push_nest(-MODE_VERTICAL);
    current_list->prev_depth = depth;
}

void begin_alignment(command read)
{
    alignment *table = allocate(sizeof(alignment));
    *table = (alignment){.outer = innermost,
                         .outer_brace_balance = input.brace_balance,
                         .vertical = read.code == CMD_VALIGN,
                         .in_display = base_mode() == MODE_MATH,
                         .repeat_from = NO_REPEAT,
                         .busy = true};
    innermost = table;
    input.brace_balance = -OUTSIDE_ALIGNMENT;
    if (table->in_display)
        push_nest_for_display();
    else
        push_nest(-(int32_t)base_mode());
    table->spec = scan_box_size();
    begin_alignment_group(table, false);
    scan_left_brace();
    scan_preamble(table, command_cs(read));
    begin_alignment_group(table, true);
    pass_end_of_row(table);
}

void finish_no_align(void)
{
    end_paragraph(GROUP_NO_ALIGN);
    end_group();
    look_for_row(resume_innermost());
}

void alignment_cell_ended(command read)
{
    alignment *table = innermost;
    if (!table || table->busy || !table->in_row || input.scanning.kind == SCANNING_PREAMBLE)
        report_interwoven();
    const bool omits_template = table->omits_template && table->ending == CELL_OPEN;
    table->ending = read.code == CMD_CAR_RET         ? CELL_ENDED_BY_CR
                    : read.modifier == MODIFIER_SPAN ? CELL_ENDED_BY_SPAN
                                                     : CELL_ENDED_BY_TAB;
    if (omits_template)
        push_tokens((const token[]){cs_token(FROZEN_END_TEMPLATE)}, 1, LEVEL_V_TEMPLATE);
    else
        push_token_list(keep_token_list(table->columns[table->column].after), LEVEL_V_TEMPLATE);
    input.brace_balance = OUTSIDE_ALIGNMENT;
}

/* The cell has ended with a tab mark, and the preamble has no next column. */
static void extend_preamble(alignment *table)
{
    if (table->repeat_from != NO_REPEAT) {
        const alignment_column model = table->columns[table->repeat_from++];
        add_column(table, keep_token_list(model.before), keep_token_list(model.after), model.skip);
        return;
    }
    begin_error("Extra alignment tab has been changed to ");
    print_escaped("cr");
    table->ending = CELL_ENDED_BY_CR;
    finish_error("This row has more cells than the preamble has templates, so a new row starts here.");
}

static void record_cell_size(alignment_column *column, uint32_t first, bool spans, scaled size)
{
    if (!spans) {
        if (size > column->size)
            column->size = size;
        return;
    }
    for (uint32_t at = 0; at < column->span_count; at++) {
        column_span *span = &column->spans[at];
        if (span->first == first) {
            span->size = size > span->size ? size : span->size;
            return;
        }
    }
    column->spans = reallocate(column->spans, (column->span_count + 1) * sizeof(column_span));
    column->spans[column->span_count++] = (column_span){first, size};
}

static void pack_cell(alignment *table)
{
    glue_totals totals = {0};
    const pack_request request = {.mode = PACK_ADDITIONAL,
                                  .direction = UNSET_DIRECTION,
                                  .migrating = table->vertical ? NULL : &table->migrating,
                                  .totals = &totals};
    const node_ref cell = table->vertical
                              ? filtered_vpack(take_current_list(), &request, GROUP_ALIGN_SET, NO_NODE)
                              : hpack_current_list(&request, GROUP_ALIGN_SET, NO_NODE);
    box_fields *box = as_box(cell);
    record_cell_size(&table->columns[table->column], table->span_start, table->span_start != table->column,
                     table->vertical ? box->height : box->width);
    node_at(cell)->type = NODE_UNSET;
    set_subtype(cell, table->column - table->span_start);
    box->glue_order = (uint8_t)highest_order(totals.stretch);
    box->stretch = totals.stretch[box->glue_order];
    box->glue_sign = (uint8_t)highest_order(totals.shrink);
    box->shrink = totals.shrink[box->glue_sign];
    free_list(pop_nest());
    append_node(cell);
    append_node(new_glue(table->columns[table->column].skip, SKIP_TAB));
}

static void finish_row(alignment *table)
{
    const pack_request request = {.mode = PACK_ADDITIONAL,
                                  .direction = UNSET_DIRECTION,
                                  .max_depth = dimension_parameter(DIMEN_MAX_DEPTH)};
    table->in_row = false;
    const node_ref row = table->vertical
                             ? filtered_vpack(take_current_list(), &request, GROUP_FIN_ROW, NO_NODE)
                             : hpack_current_list(&request, GROUP_FIN_ROW, NO_NODE);
    free_list(pop_nest());
    if (table->vertical) {
        append_node(row);
        current_list->space_factor = NORMAL_SPACE_FACTOR;
    } else {
        append_list(table->migrating.before.first);
        append_to_vlist(row, "alignment");
        append_list(table->migrating.after.first);
    }
    if (is_box(row)) {
        node_at(row)->type = NODE_UNSET;
        set_subtype(row, 0);
    }
    pass_end_of_row(table);
}

void finish_alignment_cell(void)
{
    end_paragraph(GROUP_ALIGN);
    alignment *table = resume_innermost();
    if (!table->in_row || input.brace_balance < OUTSIDE_ALIGNMENT / 2)
        report_interwoven();
    const uint32_t next = table->column + 1;
    if (next == table->column_count && table->ending != CELL_ENDED_BY_CR)
        extend_preamble(table);
    if (table->ending != CELL_ENDED_BY_SPAN) {
        end_group();
        begin_alignment_group(table, true);
        pack_cell(table);
        if (table->ending == CELL_ENDED_BY_CR) {
            finish_row(table);
            return;
        }
        begin_span(table, next);
    }
    const command first = peek_past_spaces();
    if (table != innermost)
        report_interwoven();
    begin_cell(table, next, first);
}

void report_misplaced_tab(command read)
{
    if (llabs(input.brace_balance) > 2) {
        begin_error("Misplaced ");
        print_command(read.code, read.modifier);
        finish_error("This ends a cell of an alignment, and no cell is open here, so it is ignored.\n"
                     "To print an ampersand, write \\&.");
        return;
    }
    const bool lacks_left = input.brace_balance < 0;
    back_input(read.token);
    input.brace_balance += lacks_left ? 1 : -1;
    insert_token(lacks_left ? LEFT_BRACE_TOKEN : RIGHT_BRACE_TOKEN);
    report_error("The braces in this cell do not balance. The inserted one should let the cell end.",
                 "Missing %c inserted", lacks_left ? '{' : '}');
}
