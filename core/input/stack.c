/* The input stack, and the reading of tokens from it. */
#include "core/input/stack.h"

#include <stdlib.h>
#include <string.h>

#include "core/build/alignment.h"
#include "core/cli/options.h"
#include "core/input/files.h"
#include "core/input/runaway.h"
#include "core/input/text_source.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

enum {
    MAX_ARGUMENTS = 9
};

input_state input;

void set_up_input_stack(size_t depth)
{
    input.top = input.bottom = allocate_zeroed(depth + 2, sizeof(input_level));
    input.limit = input.bottom + depth;
    input.free_argument = allocate((depth + 2) * MAX_ARGUMENTS * sizeof(token_slice));
    input.brace_balance = OUTSIDE_ALIGNMENT;
}

void input_stack_overflow(void)
{
    capacity_exceeded("input stack size", (size_t)(input.limit - input.bottom));
}

void finish_u_template(void)
{
    if (input.brace_balance <= OUTSIDE_ALIGNMENT / 2)
        fatal_error("(interwoven alignment preambles are not allowed)");
    input.brace_balance = 0;
}

void pop_token_list(void)
{
    pop_level();
}

void pop_finished_token_lists(void)
{
    pop_finished_levels();
}

/* A mark for each level; beyond level_max of them, a number stands for most. */
static void begin_line_with_depth(void)
{
    static int32_t most = OPTION_UNSET, mark;
    if (most == OPTION_UNSET) {
        most = options.level_max > 0 ? options.level_max : configuration_number("level_max", 0);
        mark = options.level_chr > 0 ? options.level_chr : configuration_number("level_chr", '.');
    }
    const int32_t depth = most > 0 ? (int32_t)input_depth() : 0, marks = depth > most ? depth % most : depth;
    if (marks < depth) {
        print_on_new_line("");
        print_format("[%d]", depth - marks);
    } else {
        print_newline();
    }
    for (int32_t count = 0; count < marks; count++)
        print_format("%c", mark);
}

void begin_macro_trace_line(void)
{
    if (!callbacks.input_level_string) {
        begin_line_with_depth();
        return;
    }
    char *prefix = callbacks.input_level_string((int32_t)input_depth());
    if (prefix && *prefix)
        print_on_new_line(prefix);
    else
        print_newline();
    free(prefix);
}

static void trace_token_list(token_list list, level_kind kind)
{
    static const char *const names[] = {
        [LEVEL_OUTPUT] = "output",
        [LEVEL_EVERY_PAR] = "everypar",
        [LEVEL_EVERY_MATH] = "everymath",
        [LEVEL_EVERY_DISPLAY] = "everydisplay",
        [LEVEL_EVERY_HBOX] = "everyhbox",
        [LEVEL_EVERY_VBOX] = "everyvbox",
        [LEVEL_EVERY_JOB] = "everyjob",
        [LEVEL_EVERY_CR] = "everycr",
        [LEVEL_MARK] = "mark",
        [LEVEL_EVERY_EOF] = "everyeof",
        [LEVEL_WRITE] = "write",
    };
    begin_diagnostic();
    print_on_new_line("");
    begin_macro_trace_line();
    print_escaped(names[kind]);
    print_text("->");
    print_token_list(list, NO_PRINT_LIMIT);
    end_diagnostic(false);
}

void push_token_list(token_list list, level_kind kind)
{
    push_level(kind, tokens_of(list), token_list_length(list), list);
    if (kind >= LEVEL_OUTPUT && kind <= LEVEL_WRITE && integer_parameter(INT_TRACING_MACROS) > 1)
        trace_token_list(list, kind);
}

void push_tokens_if_any(token_list list, level_kind kind)
{
    if (token_list_length(list) > 0)
        push_token_list(keep_token_list(list), kind);
}

void push_tokens(const token *tokens, size_t count, level_kind kind)
{
    if (count == 1 && kind < LEVEL_MACRO)
        push_one_token(kind, tokens[0]);
    else
        push_token_list(new_token_list(tokens, count), kind);
}

void push_text_as_tokens(const char *text, size_t length)
{
    if (length == 1 && text[0] > ' ')
        push_one_token(LEVEL_INSERTED, OTHER_TOKEN(text[0]));
    else if (length > 0)
        push_token_list(new_token_list_from_text(text, length), LEVEL_INSERTED);
}

static void unread_brace(token read)
{
    if (token_code(read) == CMD_LEFT_BRACE)
        input.brace_balance--;
    else if (token_code(read) == CMD_RIGHT_BRACE)
        input.brace_balance++;
}

void back_input(token read)
{
    pop_finished_levels();
    unread_brace(read);
    push_one_token(LEVEL_BACKED_UP, read);
}

void back_input_tokens(const token *tokens, size_t count)
{
    pop_finished_levels();
    for (size_t at = 0; at < count; at++)
        unread_brace(tokens[at]);
    push_tokens(tokens, count, LEVEL_BACKED_UP);
}

void insert_token(token inserted)
{
    back_input(inserted);
    input.top->kind = LEVEL_INSERTED;
}

/* The token behind a \noexpand marker: it keeps its name, but if it would expand it acts as \relax. */
static command read_unexpandable(input_level *level)
{
    const token guarded = level->next < level->end ? *level->next++ : cs_token(FROZEN_RELAX);
    const command read = command_of_token(guarded);
    return is_expandable(read) ? (command){guarded, CMD_RELAX, MODIFIER_NOT_EXPANDED} : read;
}

command next_command_slowly(void)
{
    for (;;) {
        input_level *level = settle_input();
        token found;
        if (level->next != level->end)
            found = *level->next++;
        else if (!next_token_from_text(level->text, &found))
            continue;
        command read = command_of_token(found);
        if (LIKELY(read.code > CMD_CAR_RET && read.code < CMD_OUTER_CALL))
            return read;
        if (!is_cs_token(found)) {
            input.brace_balance += (read.code == CMD_LEFT_BRACE) - (read.code == CMD_RIGHT_BRACE);
        } else if (read.code == CMD_DONT_EXPAND) {
            read = read_unexpandable(level);
        } else if (read.code >= CMD_OUTER_CALL) {
            const bool forbidden =
                input.scanning.kind != SCANNING_NOTHING && !integer_parameter(INT_SUPPRESS_OUTER_ERROR);
            return forbidden ? report_forbidden_cs(read) : read;
        }
        if (LIKELY(input.brace_balance != 0) || (read.code != CMD_TAB_MARK && read.code != CMD_CAR_RET))
            return read;
        alignment_cell_ended(read);
    }
}

command next_command_allowing_outer(void)
{
    const scanning_kind interrupted = input.scanning.kind;
    input.scanning.kind = SCANNING_NOTHING;
    const command read = next_command();
    input.scanning.kind = interrupted;
    return read;
}
