#include "core/report/error.h"

#include <stdlib.h>
#include <string.h>

#include "core/build/streams.h"
#include "core/cli/job.h"
#include "core/input/sources.h"
#include "core/registry/callbacks.h"
#include "core/report/dialogue.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

enum {
    MAX_ERRORS_IN_A_PARAGRAPH = 100
};

error_state errors = {.interaction = ERROR_STOP_MODE};

static struct {
    print_target before_message; /* while show_error_message takes the message's place */
    bool message_is_hidden;
    print_target before_show;
    bool showing_to_stream;
    bool ending;
} reporting;

void set_interaction(interaction_mode mode)
{
    errors.interaction = mode;
    print_to(usual_channel());
}

static void begin_error_list(const char *pattern, va_list arguments) PRINTF_LIKE(1, 0);

static void begin_error_list(const char *pattern, va_list arguments)
{
    /* An error can interrupt the printing of anything; it still goes to the user. */
    reporting.before_message = print_to(usual_channel());
    reporting.message_is_hidden = callbacks.show_error_message && !reporting.ending;
    if (reporting.message_is_hidden)
        print_to(TO_NOWHERE);
    print_on_new_line("");
    /* A script that shows the message itself gets the mark in front of it too. */
    errors.last_message.length = 0;
    printer.echo = reporting.message_is_hidden ? &errors.last_message : NULL;
    if (errors.file_line_style && current_file_name())
        print_format("%s:%d: ", current_file_name(), current_file_line());
    else
        print_text("! ");
    printer.echo = &errors.last_message;
    print_format_list(pattern, arguments);
}

void begin_error(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    begin_error_list(pattern, arguments);
    va_end(arguments);
}

static void end_message(void)
{
    printer.echo = NULL;
    print_to(usual_channel());
    if (reporting.message_is_hidden) {
        reporting.message_is_hidden = false;
        callbacks.show_error_message();
    }
}

static void show_error_context(void)
{
    errors.last_context.length = 0;
    const bool replaced = callbacks.show_error_hook && !reporting.ending;
    if (!replaced)
        print_character('.');
    const print_target shown = print_to(replaced ? TO_NOWHERE : usual_channel());
    printer.echo = &errors.last_context;
    show_context();
    printer.echo = NULL;
    restore_print_target(shown);
    if (replaced)
        callbacks.show_error_hook();
}

static _Noreturn void end_after_failure(void)
{
    errors.history = JOB_FAILED;
    end_job();
}

static void log_help(const error_help *help)
{
    print_to(usual_channel() & TO_LOG);
    print_help(help);
    print_newline();
    print_to(usual_channel());
    print_newline();
}

/* Word by word, so that the end of a line does not break a flag. */
static void print_cure(const char *cure)
{
    print_on_new_line("Note:");
    for (size_t length = 0; *cure; cure += length + (cure[length] == ' ')) {
        length = strcspn(cure, " ");
        print_separator(length);
        print_characters(cure, length);
    }
}

static void conclude_error(const error_help *help)
{
    if (errors.history < JOB_HAD_ERRORS)
        errors.history = JOB_HAD_ERRORS;
    show_error_context();
    if (help->cure)
        print_cure(help->cure);
    if (errors.halt_on_error) {
        if (!callbacks.show_error_hook)
            log_help(help);
        end_after_failure();
    }
    if (errors.interaction == ERROR_STOP_MODE) {
        hold_error_dialogue(help);
        return;
    }
    if (++errors.count == MAX_ERRORS_IN_A_PARAGRAPH) {
        print_on_new_line("(That makes 100 errors; please try again.)");
        end_after_failure();
    }
    log_help(help);
}

static void journal_error_with(const error_help *help)
{
    text_buffer given = {0};
    token_list_to_text(help->tokens, &given);
    const char *usual = help->tokens ? text_buffer_string(&given) : help->text;
    journal_error(text_buffer_string(&errors.last_message), help->cure ? help->cure : usual);
    text_buffer_free(&given);
}

void finish_error_with(const error_help *help)
{
    const print_target interrupted = reporting.before_message;
    /* A caller that did not use begin_error has recorded its own message. */
    if (journal && printer.echo == &errors.last_message)
        journal_error_with(help);
    end_message();
    conclude_error(help);
    if (interrupted.channel >= TO_FILE)
        restore_print_target(interrupted);
}

void finish_error(const char *help)
{
    finish_error_with(&(error_help){.text = help});
}

void report_error(const char *help, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    begin_error_list(pattern, arguments);
    va_end(arguments);
    finish_error(help);
}

void begin_cannot_use_error(command read)
{
    begin_error("You can't use `");
    print_command(read.code, read.modifier);
    print_character('\'');
}

static void format_into(text_buffer *out, const char *pattern, va_list arguments) PRINTF_LIKE(2, 0);

static void format_into(text_buffer *out, const char *pattern, va_list arguments)
{
    out->length = 0;
    const print_target previous = print_to_text(out);
    print_format_list(pattern, arguments);
    restore_print_target(previous);
}

void report_warning(const char *origin, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    format_into(&errors.last_warning, pattern, arguments);
    va_end(arguments);
    errors.last_warning_origin.length = 0;
    text_buffer_add_string(&errors.last_warning_origin, origin);
    if (errors.history == JOB_SPOTLESS)
        errors.history = JOB_WARNED;
    journal_warning(text_buffer_string(&errors.last_warning));
    if (callbacks.show_warning_message) {
        callbacks.show_warning_message();
        return;
    }
    const print_target previous = print_to(usual_channel());
    print_newline();
    print_format("warning  (%s): %s", origin, text_buffer_string(&errors.last_warning));
    print_newline();
    restore_print_target(previous);
}

/* A failure while a failure is being reported must not go round in circles. */
static void begin_ending(void)
{
    if (reporting.ending)
        end_after_failure();
    reporting.ending = true;
    printer.echo = NULL;
    if (errors.interaction == ERROR_STOP_MODE)
        errors.interaction = SCROLL_MODE;
    if (slots && job_is_typesetting())
        ensure_log_is_open();
    print_to(usual_channel());
}

static _Noreturn void finish_fatal_error(const char *help)
{
    journal_error(text_buffer_string(&errors.last_message), help);
    end_message();
    show_error_context();
    if (!printer.log && help)
        print_on_new_line(help);
    log_help(&(error_help){.text = help});
    end_after_failure();
}

void fatal_error(const char *pattern, ...)
{
    static text_buffer reason;
    va_list arguments;
    va_start(arguments, pattern);
    format_into(&reason, pattern, arguments);
    va_end(arguments);
    begin_ending();
    begin_error("Emergency stop");
    finish_fatal_error(text_buffer_string(&reason));
}

void fatal_report(const char *origin, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    format_into(&errors.last_message, pattern, arguments);
    va_end(arguments);
    begin_ending();
    journal_error(text_buffer_string(&errors.last_message), NULL);
    print_to(usual_channel() | TO_TERMINAL);
    print_on_new_line("! error: ");
    print_format(" (%s): %s", origin, text_buffer_string(&errors.last_message));
    print_newline();
    print_to(usual_channel());
    end_after_failure();
}

void capacity_exceeded(const char *what, size_t limit)
{
    begin_ending();
    begin_error("TeX capacity exceeded, sorry [%s=%zu]", what, limit);
    finish_fatal_error("This is a limit of the engine. Most often the cause is a macro that\n"
                       "calls itself without end; the lines above show which.");
}

void internal_error(const char *where)
{
    begin_ending();
    begin_error("This can't happen (%s)", where);
    finish_fatal_error(errors.history < JOB_HAD_ERRORS
                           ? "This is a fault in Quoin. Please report it, with the document."
                           : "An earlier error has left things in a state that cannot be mended.\n"
                             "Correct that error and run again.");
}

void begin_show(void)
{
    FILE *stream = write_stream_file(integer_parameter(INT_SHOW_STREAM));
    reporting.showing_to_stream = stream != NULL;
    reporting.before_show = stream ? print_to_file(stream) : printer.target;
}

void finish_show(bool long_form)
{
    if (reporting.showing_to_stream) {
        if (long_form)
            print_on_new_line("! OK");
        restore_print_target(reporting.before_show);
        return;
    }
    if (long_form) {
        begin_error("OK");
        if (printer.target.channel == TO_BOTH && integer_parameter(INT_TRACING_ONLINE) <= 0) {
            print_to(TO_TERMINAL);
            print_text(" (see the transcript file)");
        }
        end_message();
    }
    journal_error("A \\show command counts as an error", "What it shows is in the log.");
    const bool stops = errors.interaction == ERROR_STOP_MODE;
    errors.count -= !stops;
    conclude_error(
        &(error_help){.text = stops ? "Nothing is wrong: this is what a \\show command asked for." : NULL});
}
