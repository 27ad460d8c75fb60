#include "core/input/runaway.h"

#include "core/expand/conditionals.h"
#include "core/input/stack.h"
#include "core/input/text_source.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

static const char *scanned_thing(const char *for_argument)
{
    switch (input.scanning.kind) {
    case SCANNING_DEFINITION:
        return "definition";
    case SCANNING_ARGUMENT:
        return for_argument;
    case SCANNING_PREAMBLE:
        return "preamble";
    default:
        return "text";
    }
}

static void print_collected(const token_buffer *collected)
{
    print_tokens(token_buffer_start(collected), token_buffer_length(collected),
                 (size_t)printer.error_line - 10);
}

static void print_partial_argument(const partial_argument *argument)
{
    token_buffer whole = {0};
    if (argument->opening)
        token_buffer_add(&whole, argument->opening);
    token_buffer_add_all(&whole, slice_tokens(&argument->slice), argument->slice.length);
    token_buffer_add_all(&whole, token_buffer_start(&argument->copy), token_buffer_length(&argument->copy));
    print_collected(&whole);
    token_buffer_discard(&whole);
}

void show_runaway(void)
{
    if (input.scanning.kind <= SCANNING_SKIPPED_TEXT)
        return;
    print_on_new_line("Runaway ");
    print_text(scanned_thing("argument"));
    print_character('?');
    print_newline();
    if (!input.scanning.collected)
        return;
    if (input.scanning.kind == SCANNING_ARGUMENT)
        print_partial_argument(input.scanning.argument);
    else
        print_collected(input.scanning.collected);
}

/* Inserts what will make the scan stop. */
static void insert_recovery(void)
{
    if (input.scanning.kind == SCANNING_ARGUMENT) {
        push_one_token(LEVEL_INSERTED, par_token());
        input.argument_was_cut = true;
    } else if (input.scanning.kind == SCANNING_PREAMBLE) {
        push_tokens((const token[]){cs_token(FROZEN_CR), RIGHT_BRACE_TOKEN}, 2, LEVEL_INSERTED);
        input.brace_balance = -OUTSIDE_ALIGNMENT;
    } else {
        push_one_token(LEVEL_INSERTED, RIGHT_BRACE_TOKEN);
    }
}

static void report_incomplete_conditional(bool at_file_end)
{
    begin_error("Incomplete ");
    print_command(CMD_IF_TEST, conditionals.stack[conditionals.depth].test);
    print_format("; all text was ignored after line %d", conditionals.skip_line);
    insert_token(cs_token(FROZEN_FI));
    finish_error(at_file_end ? "The file ended inside a branch that was being skipped.\n"
                               "Its \\fi is probably missing; one has been put in."
                             : "An \\outer macro stands inside a branch that was being skipped.\n"
                               "Its \\fi is probably missing; one has been put in.");
}

static void report_interrupted_scan(bool at_file_end)
{
    if (input.scanning.kind == SCANNING_SKIPPED_TEXT) {
        report_incomplete_conditional(at_file_end);
        return;
    }
    show_runaway();
    begin_error("%s while scanning %s of ", at_file_end ? "File ended" : "Forbidden control sequence found",
                scanned_thing("use"));
    print_cs_name(input.scanning.owner);
    insert_recovery();
    finish_error("A closing brace or a delimiter is probably missing, so that\n"
                 "the text shown above ran on too far. It has been cut off here.");
}

command report_forbidden_cs(command read)
{
    if (input.top->kind != LEVEL_TEXT || input.top->text->kind != SOURCE_STREAM)
        push_one_token(LEVEL_BACKED_UP, read.token);
    report_interrupted_scan(false);
    return command_of_token(SPACE_TOKEN);
}

void check_scanning_at_file_end(void)
{
    if (input.scanning.kind != SCANNING_NOTHING)
        report_interrupted_scan(true);
}
