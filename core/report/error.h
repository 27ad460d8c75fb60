/* Errors and warnings: the message, the context, the dialogue with the user, and how the job has gone. */
#ifndef QUOIN_REPORT_ERROR_H
#define QUOIN_REPORT_ERROR_H

#include "core/report/text_buffer.h"
#include "core/state/commands.h"

typedef enum {
    BATCH_MODE,
    NONSTOP_MODE,
    SCROLL_MODE,
    ERROR_STOP_MODE
} interaction_mode;
typedef enum {
    JOB_SPOTLESS,
    JOB_WARNED,
    JOB_HAD_ERRORS,
    JOB_FAILED
} job_history;

typedef struct {
    interaction_mode interaction;
    job_history history;
    int32_t count; /* since the last paragraph ended; the hundredth ends the job */
    bool halt_on_error, file_line_style;
    text_buffer last_message, last_context, last_warning, last_warning_origin; /* for Lua's `status` */
} error_state;

extern error_state errors;

void set_interaction(interaction_mode mode);

/* An error is begin_error, any further printing, and finish_error, which adds the full stop, the context
 * and the help. Help is one string with '\n' between its lines and no empty line; it may be NULL. To
 * have a token read again, call back_input or insert_token before finish_error. */
void begin_error(const char *pattern, ...) PRINTF_LIKE(1, 2);
void finish_error(const char *help);
/* Both in one. */
void report_error(const char *help, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* Begins "You can't use `\x'", to be followed by " after ..." or the like. */
void begin_cannot_use_error(command read);

/* Prints "warning  (origin): ..." and goes on. */
void report_warning(const char *origin, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* These close the job's files and exit with a failure status. */
/* "! Emergency stop.", with the reason as its help. */
_Noreturn void fatal_error(const char *pattern, ...) PRINTF_LIKE(1, 2);
/* "error:  (origin): ..." */
_Noreturn void fatal_report(const char *origin, const char *pattern, ...) PRINTF_LIKE(2, 3);
/* "! TeX capacity exceeded, sorry [what=limit]." */
_Noreturn void capacity_exceeded(const char *what, size_t limit);
/* "! This can't happen (where)." */
_Noreturn void internal_error(const char *where);

/* Shows where the input stands: the lines below an error's message. */
void show_context(void);

/* Prints the prompt and reads a line from the terminal into `line`, echoing it to the log. Ends the job
 * at the end of the terminal's input. */
void prompt_for_line(const char *prompt, text_buffer *line);

/* A \show command is begin_show, its printing, and finish_show; they obey \showstream. `long_form` is for
 * the ones that print a diagnostic and end with "! OK". */
void begin_show(void);
void finish_show(bool long_form);

#endif
