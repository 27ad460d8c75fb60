#include "core/input/read_streams.h"

#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/input/files.h"
#include "core/input/runaway.h"
#include "core/input/text_source.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

enum {
    MODIFIER_CLOSE,
    MODIFIER_OPEN
};
enum {
    MODIFIER_READ,
    MODIFIER_READ_LINE
};

/* The last entry stands for every number out of range, and stays closed. */
static text_file *streams[READ_STREAM_COUNT + 1];

static int32_t scan_stream_number(void)
{
    return scan_integer_up_to(READ_STREAM_COUNT - 1, "number");
}

bool scan_stream_is_closed(void)
{
    return !streams[scan_stream_number()];
}

static void close_stream(int32_t number)
{
    text_file *file = streams[number];
    streams[number] = NULL;
    if (file)
        close_text_file(file);
}

static void open_or_close(command self)
{
    const int32_t number = scan_stream_number();
    close_stream(number);
    if (self.modifier == MODIFIER_CLOSE)
        return;
    scan_optional_equals();
    char *name = scan_file_name();
    streams[number] = open_text_file(name, number + 1);
    free(name);
}

static void read_from_terminal(text_source *source, bool prompted)
{
    if (errors.interaction <= NONSTOP_MODE)
        fatal_error("*** (cannot \\read from terminal in nonstop modes)");
    if (prompted) {
        print_newline();
        print_cs_name(input.scanning.owner);
    }
    prompt_for_line(prompted ? "=" : "", &source->line);
}

static void read_from_file(text_source *source)
{
    /* The file is out of reach meanwhile, since a callback could close it or open another in its place. */
    text_file *file = streams[source->number];
    streams[source->number] = NULL;
    const bool has_line = load_line(source, file);
    close_stream(source->number);
    streams[source->number] = file;
    if (has_line)
        return;
    close_stream(source->number);
    if (input.brace_balance != OUTSIDE_ALIGNMENT) {
        show_runaway();
        input.brace_balance = OUTSIDE_ALIGNMENT;
        report_error("The file ended while a brace was still open.", "File ended within \\read");
    }
}

/* An unmatched right brace ends the line's tokens. */
static void collect_line(token_buffer *collected)
{
    bool discarding = false;
    for (token read; (read = next_command().token) != END_OF_STREAM_LINE;) {
        discarding |= input.brace_balance < OUTSIDE_ALIGNMENT;
        if (!discarding)
            token_buffer_add(collected, read);
    }
    if (discarding)
        input.brace_balance = OUTSIDE_ALIGNMENT;
}

static token_list read_definition(int32_t number, cs_id defined, bool verbatim)
{
    token_buffer collected = {0};
    token_buffer_add(&collected, END_MATCH_TOKEN);
    const scanning_state interrupted = input.scanning;
    const int32_t outer_balance = input.brace_balance;
    input.scanning = (scanning_state){SCANNING_DEFINITION, defined, {.collected = &collected}};
    input.brace_balance = OUTSIDE_ALIGNMENT;
    bool prompted = number >= 0;
    do {
        text_source *source = push_source(SOURCE_STREAM);
        source->number = number >= 0 && number < READ_STREAM_COUNT ? number : READ_STREAM_COUNT;
        if (streams[source->number])
            read_from_file(source);
        else
            read_from_terminal(source, prompted);
        prompted = false;
        begin_line(source, true);
        if (verbatim) {
            token_buffer_add_text(&collected, source->line.bytes, source->line.length);
            source->position = source->line.length;
        }
        collect_line(&collected);
        pop_source();
    } while (input.brace_balance != OUTSIDE_ALIGNMENT);
    input.scanning = interrupted;
    input.brace_balance = outer_balance;
    return token_buffer_finish(&collected);
}

static void read_to_cs(command self, bool global)
{
    const int32_t number = scan_integer();
    if (!scan_keyword("to"))
        report_error("The form is \\read<number> to \\name.", "Missing `to' inserted");
    const cs_id defined = scan_defined_cs();
    define_cs(defined, CMD_CALL,
              (int32_t)read_definition(number, defined, self.modifier == MODIFIER_READ_LINE), global);
}

void set_up_read_streams(void)
{
    static const primitive primitives[] = {
        {"closein", SET_TEX, CMD_IN_STREAM, MODIFIER_CLOSE, .run = open_or_close},
        {"openin", SET_TEX, CMD_IN_STREAM, MODIFIER_OPEN, .run = open_or_close},
        {"read", SET_TEX, CMD_READ_TO_CS, MODIFIER_READ, .assign = read_to_cs},
        {"readline", SET_ETEX, CMD_READ_TO_CS, MODIFIER_READ_LINE, .assign = read_to_cs},
    };
    REGISTER_PRIMITIVES(primitives);
}
