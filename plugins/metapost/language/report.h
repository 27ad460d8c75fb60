/* The terminal and the log, errors, and how values and tokens are shown. Reporting an error never runs any
 * of the program, so it is safe in the middle of any operation. */
#ifndef METAPOST_REPORT_H
#define METAPOST_REPORT_H

#include "variables.h"

typedef struct channel {
    text text;
    size_t column;
    bool is_on;
} channel;

typedef struct reporter {
    channel terminal, log;
    text *capture; /* if not NULL, takes all that is said */
    mp_status status;
    int errors; /* since a statement last ended */
    bool is_batch;
    string *user_help;
} reporter;

/* ---- report.c ---- */

PRIVATE void say_bytes(interpreter *mp, const char *bytes, size_t length);
/* Patterns here take %s (C string), %d (int), %n (number), %t (string *), %y (symbol *),
 * %k (token_list *), %a (a token * that is an argument), %v (value *), %w (the type of a value *) and %m (the
 * meaning of the current token). */
PRIVATE void say(interpreter *mp, const char *pattern, ...);
/* The same, after ending the current line unless it is empty. */
PRIVATE void say_line(interpreter *mp, const char *pattern, ...);
/* Between these two, output goes to the terminal only if `tracingonline` is positive. */
PRIVATE void begin_diagnostic(interpreter *mp);
PRIVATE void end_diagnostic(interpreter *mp, bool blank_line);
/* A diagnostic of one line. */
PRIVATE void trace(interpreter *mp, const char *pattern, ...);
/* Starts a new line, or adds a space, before something this wide. */
PRIVATE void make_room(interpreter *mp, size_t width);

PRIVATE void complain(interpreter *mp, const char *help, const char *pattern, ...);
/* The same, but the context shows the current token as yet to be read. */
PRIVATE void complain_here(interpreter *mp, const char *help, const char *pattern, ...);
/* Shows an operand on the line before an error. */
PRIVATE void exhibit(interpreter *mp, value *shown);
/* Exhibits a value, releases it and complains here. */
PRIVATE void reject(interpreter *mp, value rejected, const char *help, const char *pattern, ...);
/* Says that `what` was missing before the current token, which is backed up. */
PRIVATE void supply_missing(interpreter *mp, const char *what);
/* Ends the instance's run. */
PRIVATE _Noreturn void stop_fatally(interpreter *mp, const char *help, const char *pattern, ...);
PRIVATE _Noreturn void exceed_capacity(interpreter *mp, const char *what, int limit);
PRIVATE void report_overflow(interpreter *mp);
/* For a name that stopped being a variable's while it was in use. */
PRIVATE void complain_obliterated(interpreter *mp, const token *name, size_t length);

/* ---- display.c ---- */

/* Returns how much was captured before token number `split`. Gives up after about `limit` tokens. */
PRIVATE size_t say_tokens(interpreter *mp, const token *tokens, size_t count, size_t split, size_t limit);
PRIVATE void say_list(interpreter *mp, const token_list *list);
PRIVATE void say_macro(interpreter *mp, const macro *shown, size_t limit);
/* `arguments` are those of a vardef, which has no `name`. */
PRIVATE void say_macro_name(interpreter *mp, const symbol *name, const token *arguments);
/* These two are about the current token. */
PRIVATE void say_meaning(interpreter *mp);
PRIVATE void trace_command(interpreter *mp);
PRIVATE void say_variable_name(interpreter *mp, const variable *named);
PRIVATE void say_cell_name(interpreter *mp, const cell *named);
PRIVATE void say_form(interpreter *mp, const form *shown);
PRIVATE const char *type_name(value_type type);
/* As in "unknown pair". */
PRIVATE void say_type(interpreter *mp, const value *shown);
/* Paths, pens and pictures are shown by their type alone. */
PRIVATE void say_value(interpreter *mp, value *shown);

/* ---- show.c ---- */

/* Shows a path, pen or picture in full, as a diagnostic. */
PRIVATE void show_graphic(interpreter *mp, const value *shown, const char *occasion);
PRIVATE void run_show(interpreter *mp);

#endif
