#include "core/report/print.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "core/input/utf8.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

printer_state printer = {
    .target = {.channel = TO_TERMINAL},
    .max_print_line = 79,
    .error_line = 79,
    .half_error_line = 50,
    .escape_controls = true,
};

static print_target before_diagnostic;

static print_target switch_target(print_target target)
{
    const print_target old = printer.target;
    printer.target = target;
    return old;
}

print_target print_to(print_channel channel)
{
    return switch_target((print_target){.channel = channel});
}

print_target print_to_file(FILE *file)
{
    return switch_target((print_target){.channel = TO_FILE, .file = file});
}

print_target print_to_text(text_buffer *text)
{
    return switch_target((print_target){.channel = TO_TEXT, .text = text});
}

print_channel usual_channel(void)
{
    return (errors.interaction == BATCH_MODE ? TO_NOWHERE : TO_TERMINAL) |
           (printer.log ? TO_LOG : TO_NOWHERE);
}

void attach_log(FILE *log)
{
    printer.log = log;
    printer.log_column = 0;
    print_to(usual_channel());
}

void flush_terminal(void)
{
    (void)fflush(stdout);
}

/* Errors can come before any state exists. */
static int32_t parameter_or(slot_id id, int32_t otherwise)
{
    return slots ? integer_parameter(id) : otherwise;
}

static bool to_log(void)
{
    return (printer.target.channel & TO_LOG) && printer.log;
}

void print_newline(void)
{
    if (printer.echo && printer.target.channel != TO_TEXT)
        text_buffer_add_byte(printer.echo, '\n');
    if (printer.target.channel & TO_TERMINAL) {
        putc_unlocked('\n', stdout);
        printer.terminal_column = 0;
    }
    if (to_log()) {
        putc_unlocked('\n', printer.log);
        printer.log_column = 0;
    }
    if (printer.target.channel == TO_FILE)
        putc_unlocked('\n', printer.target.file);
}

/* Breaks the line after `width` bytes, but never inside a character. */
static void put_wrapped(FILE *out, int32_t *column, uint8_t byte, int32_t width)
{
    const int32_t sequence = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : 2;
    if (byte >= 0xC0 && *column + sequence >= printer.max_print_line) {
        putc_unlocked('\n', out);
        *column = 0;
    }
    putc_unlocked(byte, out);
    if (++*column >= width) {
        putc_unlocked('\n', out);
        *column = 0;
    }
}

static void put_on_terminal(uint8_t byte, int32_t width, bool may_escape)
{
    if (may_escape && printer.escape_controls && byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t') {
        put_wrapped(stdout, &printer.terminal_column, '^', width);
        put_wrapped(stdout, &printer.terminal_column, '^', width);
        byte += 64;
    }
    put_wrapped(stdout, &printer.terminal_column, byte, width);
}

static void put_bytes(const char *bytes, size_t length, bool as_characters)
{
    if (printer.target.channel == TO_TEXT) {
        text_buffer_add(printer.target.text, bytes, length);
        return;
    }
    /* LuaTeX lets its own messages run one column further than a document's text. */
    const int32_t width = printer.max_print_line + (as_characters ? 0 : 1);
    const int32_t new_line = parameter_or(INT_NEW_LINE_CHAR, -1);
    for (size_t at = 0; at < length; at++) {
        const uint8_t byte = (uint8_t)bytes[at];
        if (byte == new_line) {
            print_newline();
            continue;
        }
        if (printer.echo)
            text_buffer_add_byte(printer.echo, bytes[at]);
        if (printer.target.channel & TO_TERMINAL)
            put_on_terminal(byte, width, as_characters);
        if (to_log())
            put_wrapped(printer.log, &printer.log_column, byte, width);
        if (printer.target.channel == TO_FILE)
            putc_unlocked(byte, printer.target.file);
    }
}

void print_bytes(const char *bytes, size_t length)
{
    put_bytes(bytes, length, false);
}

void print_characters(const char *text, size_t length)
{
    put_bytes(text, length, true);
}

void print_text(const char *text)
{
    print_bytes(text, strlen(text));
}

void print_format_list(const char *pattern, va_list arguments)
{
    char small[256];
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(small, sizeof small, pattern, arguments);
    if (length >= (int)sizeof small) {
        char *large = allocate((size_t)length + 1);
        (void)vsnprintf(large, (size_t)length + 1, pattern, again);
        print_bytes(large, (size_t)length);
        free(large);
    } else if (length > 0) {
        print_bytes(small, (size_t)length);
    }
    va_end(again);
}

void print_format(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    print_format_list(pattern, arguments);
    va_end(arguments);
}

void print_character(int32_t character)
{
    char bytes[UTF8_MAX_LENGTH];
    print_characters(bytes, utf8_encode(character, bytes));
}

void print_on_new_line(const char *text)
{
    if (((printer.target.channel & TO_TERMINAL) && printer.terminal_column > 0) ||
        (to_log() && printer.log_column > 0) || printer.target.channel == TO_FILE)
        print_newline();
    print_text(text);
}

void print_separator(size_t length)
{
    if ((size_t)printer.terminal_column + length + 2 > (size_t)printer.max_print_line)
        print_newline();
    else if (printer.terminal_column > 0 || printer.log_column > 0)
        print_character(' ');
}

void print_escaped(const char *name)
{
    const int32_t escape = parameter_or(INT_ESCAPE_CHAR, '\\');
    if (escape >= 0 && escape <= MAX_CHARACTER)
        print_character(escape);
    print_text(name);
}

void print_integer(int64_t value)
{
    char text[INTEGER_TEXT_SIZE];
    print_characters(text, format_integer(value, text));
}

void print_hex(int32_t value)
{
    print_format("\"%X", (uint32_t)value);
}

void print_scaled(scaled value)
{
    char text[SCALED_TEXT_SIZE];
    print_bytes(text, format_scaled(value, text));
}

void print_glue_amount(scaled amount, glue_order order, const char *unit)
{
    static const char *const infinities[ORDER_COUNT] = {"", "fi", "fil", "fill", "filll"};
    print_scaled(amount);
    print_text(order == ORDER_NORMAL ? unit : order < ORDER_COUNT ? infinities[order] : "foul");
}

void print_glue(glue_spec glue, const char *unit)
{
    print_glue_amount(glue.width, ORDER_NORMAL, unit);
    if (glue.stretch != 0) {
        print_text(" plus ");
        print_glue_amount(glue.stretch, glue.stretch_order, unit);
    }
    if (glue.shrink != 0) {
        print_text(" minus ");
        print_glue_amount(glue.shrink, glue.shrink_order, unit);
    }
}

void begin_diagnostic(void)
{
    before_diagnostic = printer.target;
    if (printer.target.channel == TO_BOTH && integer_parameter(INT_TRACING_ONLINE) <= 0) {
        print_to(TO_LOG);
        if (errors.history == JOB_SPOTLESS)
            errors.history = JOB_WARNED;
    }
}

void end_diagnostic(bool blank_line)
{
    print_on_new_line("");
    if (blank_line)
        print_newline();
    restore_print_target(before_diagnostic);
}
