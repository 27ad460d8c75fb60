#include "core/report/dialogue.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/input/sources.h"
#include "core/input/text_source.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

enum {
    MAX_DELETED_TOKENS = 99
};

void print_help(const error_help *help)
{
    if (help->tokens) {
        print_newline();
        print_token_list(help->tokens, NO_PRINT_LIMIT);
        return;
    }
    for (const char *line = help->text; line && *line;) {
        const size_t length = strcspn(line, "\n");
        print_on_new_line("");
        print_bytes(line, length);
        line += length + (line[length] == '\n');
    }
}

void prompt_for_line(const char *prompt, text_buffer *line)
{
    print_text(prompt);
    flush_terminal();
    line->length = 0;
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n')
        text_buffer_add_byte(line, (char)byte);
    if (byte == EOF && line->length == 0)
        fatal_error("End of file on the terminal!");
    while (line->length > 0 && strchr(" \r", line->bytes[line->length - 1]))
        line->length--;
    printer.terminal_column = 0;
    const print_target previous = print_to(usual_channel() & TO_LOG);
    print_characters(text_buffer_string(line), line->length);
    print_newline();
    restore_print_target(previous);
}

static void delete_tokens(const char *answer)
{
    const long count = strtol(answer, NULL, 10);
    const int32_t balance = input.brace_balance;
    input.brace_balance = OUTSIDE_ALIGNMENT;
    for (long deleted = 0; deleted < count && deleted < MAX_DELETED_TOKENS; deleted++)
        next_command();
    input.brace_balance = balance;
    show_context();
}

static void insert_typed_text(const text_buffer *answer)
{
    text_source *source = push_source(SOURCE_INSERTION);
    if (answer->length > 1)
        text_buffer_add(&source->line, answer->bytes + 1, answer->length - 1);
    else
        prompt_for_line("insert>", &source->line);
}

static void change_interaction(interaction_mode mode)
{
    static const char *const names[] = {"batchmode", "nonstopmode", "scrollmode"};
    errors.count = 0;
    print_text("OK, entering ");
    print_escaped(names[mode]);
    set_interaction(mode);
    print_text("...");
    print_newline();
}

static _Noreturn void stop_to_edit(void)
{
    if (callbacks.call_edit) {
        callbacks.call_edit(current_file_name(), current_file_line());
    } else {
        print_on_new_line("");
        print_format("You want to edit file %s at line %d", current_file_name(), current_file_line());
    }
    set_interaction(SCROLL_MODE);
    end_job();
}

static void print_choices(void)
{
    print_text("Press Return to go on, or type one of these:");
    print_on_new_line("  H  help                      I  insert the text that follows");
    print_on_new_line("  S  stop for nothing but missing files   R  never stop   Q  never stop, silently");
    print_on_new_line("  1 to 99  delete that many tokens        E  say where to edit   X  quit");
}

/* Returns whether the dialogue is over. */
static bool obey(text_buffer *answer, const error_help *help)
{
    const int choice = toupper((uint8_t)text_buffer_string(answer)[0]);
    if (isdigit(choice)) {
        delete_tokens(answer->bytes);
    } else if (choice == 'H') {
        print_help(help->text || help->tokens ? help
                                              : &(error_help){.text = "There is no help for this error."});
        print_newline();
    } else if (choice == 'I') {
        insert_typed_text(answer);
    } else if (choice == 'Q' || choice == 'R' || choice == 'S') {
        change_interaction((interaction_mode)(BATCH_MODE + choice - 'Q'));
    } else if (choice == 'E' && current_file_name()) {
        stop_to_edit();
    } else if (choice == 'X') {
        set_interaction(SCROLL_MODE);
        end_job();
    } else if (choice != '\0') {
        print_choices();
    }
    return choice == '\0' || choice == 'I' || errors.interaction != ERROR_STOP_MODE;
}

void hold_error_dialogue(const error_help *help)
{
    text_buffer answer = {0};
    do {
        print_newline();
        prompt_for_line("? ", &answer);
    } while (!obey(&answer, help));
    text_buffer_free(&answer);
}
