/* Printing to the terminal, the log, a \write file or a string, with TeX's line breaking. */
#ifndef QUOIN_REPORT_PRINT_H
#define QUOIN_REPORT_PRINT_H

#include <stdarg.h>
#include <stdio.h>

#include "core/report/text_buffer.h"

typedef enum {
    TO_NOWHERE = 0,
    TO_TERMINAL = 1,
    TO_LOG = 2,
    TO_BOTH = 3,
    TO_FILE = 4,
    TO_TEXT = 8
} print_channel;

typedef struct {
    print_channel channel;
    FILE *file;        /* TO_FILE */
    text_buffer *text; /* TO_TEXT */
} print_target;

typedef struct {
    print_target target;
    text_buffer *echo; /* if set, gets a copy of what is printed for the user */
    FILE *log;         /* NULL until the log is open */
    int32_t terminal_column, log_column;
    int32_t max_print_line, error_line, half_error_line;
    bool escape_controls; /* the terminal shows control characters as ^^A; texio.setescape */
} printer_state;

extern printer_state printer;

/* Each returns the target that was in force; put it back with restore_print_target. */
print_target print_to(print_channel channel);
print_target print_to_file(FILE *file);
print_target print_to_text(text_buffer *text);

static inline void restore_print_target(print_target saved)
{
    printer.target = saved;
}

/* The terminal unless in batch mode, and the log if it is open. */
print_channel usual_channel(void);
/* Starts to copy output to the log, which the caller has opened. */
void attach_log(FILE *log);
void flush_terminal(void);

/* Text as it is; only \newlinechar is special. */
void print_bytes(const char *bytes, size_t length);
void print_text(const char *text);
void print_format(const char *pattern, ...) PRINTF_LIKE(1, 2);
void print_format_list(const char *pattern, va_list arguments) PRINTF_LIKE(1, 0);
/* One character in UTF-8, with a control character as ^^A on the terminal. */
void print_character(int32_t character);
/* UTF-8 text, each character as print_character shows it. */
void print_characters(const char *text, size_t length);

void print_newline(void);
/* Starts a new line unless at the start of one, then prints. */
void print_on_new_line(const char *text);
/* Starts a new line if `length` more bytes would not fit, and else prints a space unless at a line's start.
 */
void print_separator(size_t length);
/* \escapechar, then the name. */
void print_escaped(const char *name);

void print_integer(int64_t value);
/* With a leading double quote. */
void print_hex(int32_t value);
void print_scaled(scaled value);
/* A stretch or shrink: the amount, then fil, fill, ..., or else `unit`, which may be "". */
void print_glue_amount(scaled amount, glue_order order, const char *unit);
/* "1.0pt plus 2.0fil" */
void print_glue(glue_spec glue, const char *unit);

/* Diagnostics go to the log alone unless \tracingonline is positive. They do not nest. */
void begin_diagnostic(void);
void end_diagnostic(bool blank_line);

#endif
