/* Printing, and errors with their context. */
#include "interpreter.h"

enum {
    MOST_ERRORS = 100,
    MOST_CONTEXTS = 40, /* a runaway recursion has thousands */
    CONTEXT_TOKENS = 100000
};

static void put_byte(interpreter *mp, channel *to, char c)
{
    if (!to->is_on)
        return;
    append_text(&mp->memory, &to->text, &c, 1);
    to->column = c == '\n' ? 0 : to->column + 1;
    if (to->column == mp->settings.print_line) {
        append_text(&mp->memory, &to->text, "\n", 1);
        to->column = 0;
    }
}

void say_bytes(interpreter *mp, const char *bytes, size_t length)
{
    if (mp->report.capture) {
        append_text(&mp->memory, mp->report.capture, bytes, length);
        return;
    }
    for (size_t i = 0; i < length; i++) {
        put_byte(mp, &mp->report.terminal, bytes[i]);
        put_byte(mp, &mp->report.log, bytes[i]);
    }
}

static void say_plain(interpreter *mp, const char *words)
{
    say_bytes(mp, words, strlen(words));
}

/* Control characters are shown as ^^J is. */
static void say_string(interpreter *mp, const string *shown)
{
    for (const char *at = shown->bytes; at < shown->bytes + shown->length; at++) {
        if ((uint8_t)*at < ' ' || *at == 127)
            say_bytes(mp, (char[]){'^', '^', (char)(*at ^ 64)}, 3);
        else
            say_bytes(mp, at, 1);
    }
}

static void say_argument(interpreter *mp, const token *argument)
{
    if (argument->kind == TOKEN_LIST)
        say_list(mp, argument->list);
    else if (argument->kind == TOKEN_KNOWN)
        say(mp, "%n", argument->number);
    else
        say_value(mp, &argument->capsule->value);
}

static void say_directive(interpreter *mp, char letter, va_list *arguments)
{
    char digits[NUMBER_TEXT_SIZE] = "";
    switch (letter) {
    case 's':
        say_plain(mp, va_arg(*arguments, const char *));
        break;
    case 'd':
        (void)snprintf(digits, sizeof digits, "%d", va_arg(*arguments, int));
        break;
    case 'n':
        format_number(digits, va_arg(*arguments, number), current_precision(mp));
        break;
    case 't':
        say_string(mp, va_arg(*arguments, const string *));
        break;
    case 'y':
        say_plain(mp, va_arg(*arguments, const symbol *)->name);
        break;
    case 'k':
        say_list(mp, va_arg(*arguments, const token_list *));
        break;
    case 'a':
        say_argument(mp, va_arg(*arguments, const token *));
        break;
    case 'v':
        say_value(mp, va_arg(*arguments, value *));
        break;
    case 'w':
        say_type(mp, va_arg(*arguments, const value *));
        break;
    case 'm':
        say_meaning(mp);
        break;
    default:
        digits[0] = letter;
    }
    say_plain(mp, digits);
}

static void say_pattern(interpreter *mp, const char *pattern, va_list *arguments)
{
    for (const char *percent = NULL; (percent = strchr(pattern, '%')); pattern = percent + 2) {
        say_bytes(mp, pattern, (size_t)(percent - pattern));
        say_directive(mp, percent[1], arguments);
    }
    say_plain(mp, pattern);
}

/* Says the pattern that is the last named parameter of the enclosing function. */
#define SAY_ARGUMENTS(mp, pattern)                                                                           \
    do {                                                                                                     \
        va_list arguments;                                                                                   \
        va_start(arguments, pattern);                                                                        \
        say_pattern(mp, pattern, &arguments);                                                                \
        va_end(arguments);                                                                                   \
    } while (0)

static void start_line(interpreter *mp)
{
    const reporter *report = &mp->report;
    if ((report->terminal.is_on && report->terminal.column > 0) ||
        (report->log.is_on && report->log.column > 0))
        say_plain(mp, "\n");
}

void say(interpreter *mp, const char *pattern, ...)
{
    SAY_ARGUMENTS(mp, pattern);
}

void say_line(interpreter *mp, const char *pattern, ...)
{
    start_line(mp);
    SAY_ARGUMENTS(mp, pattern);
}

void make_room(interpreter *mp, size_t width)
{
    const size_t column = mp->report.terminal.column;
    if (column + width > mp->settings.print_line - 2)
        say_plain(mp, "\n");
    else if (column > 0 || mp->report.log.column > 0)
        say_plain(mp, " ");
}

static void raise_status(interpreter *mp, mp_status status)
{
    if (mp->report.status < status)
        mp->report.status = status;
}

void begin_diagnostic(interpreter *mp)
{
    if (!is_on(mp, TRACING_ONLINE) && mp->report.terminal.is_on) {
        mp->report.terminal.is_on = false;
        raise_status(mp, STATUS_WARNING);
    }
}

void end_diagnostic(interpreter *mp, bool blank_line)
{
    say_line(mp, blank_line ? "\n" : "");
    mp->report.terminal.is_on = !mp->report.is_batch;
}

void trace(interpreter *mp, const char *pattern, ...)
{
    begin_diagnostic(mp);
    start_line(mp);
    SAY_ARGUMENTS(mp, pattern);
    end_diagnostic(mp, false);
}

/* ---- Context ---- */

/* Says where a frame is from. */
static void say_origin(interpreter *mp, const frame *shown)
{
    switch (shown->kind) {
    case FRAME_SOURCE:
        say(mp,
            shown->source.kind == SOURCE_FILE    ? "l.%d "
            : shown->source.kind == SOURCE_CHUNK ? "<*> "
                                                 : "<scantokens> ",
            shown->source.line_number);
        break;
    case FRAME_BACKED_UP:
        say(mp, shown->at == shown->end ? "<recently read> " : "<to be read again> ");
        break;
    case FRAME_INSERTED:
        say(mp, "<inserted text> ");
        break;
    case FRAME_ARGUMENT:
        say(mp, "<argument> ");
        break;
    case FRAME_LOOP:
        shown->arguments ? say(mp, "<for(%a)> ", shown->arguments->items) : say(mp, "<forever> ");
        break;
    default:
        say_macro_name(mp, shown->name, shown->name ? NULL : shown->arguments->items);
        say(mp, "->");
    }
}

/* Returns how much was captured before the part that is still to be read. */
static size_t say_content(interpreter *mp, const frame *shown)
{
    if (shown->kind == FRAME_SOURCE) {
        const source *from = &shown->source;
        say_bytes(mp, from->line, (size_t)(from->line_end - from->line));
        return mp->report.capture->count - (size_t)(from->line_end - from->at);
    }
    const token *first = shown->list ? shown->list->items : &shown->single;
    return say_tokens(mp, first, (size_t)(shown->end - first), (size_t)(shown->at - first), CONTEXT_TOKENS);
}

/* Two lines, broken where reading has got to. */
static void show_frame(interpreter *mp, const frame *shown)
{
    const size_t width = mp->settings.error_line, half = width > 65 ? 50 : width - 15;
    text line = {0};
    mp->report.capture = &line;
    say_origin(mp, shown);
    const size_t origin = line.count, split = say_content(mp, shown);
    mp->report.capture = NULL;
    const bool is_cut = split > half && split > origin;
    const size_t from = !is_cut ? origin : origin + 3 < half ? split - (half - origin - 3) : split;
    const size_t indent = is_cut ? half : split, rest = line.count - split;
    const size_t room = indent + rest <= width ? rest : indent + 3 < width ? width - indent - 3 : 0;
    start_line(mp);
    say_bytes(mp, line.items, origin);
    say_plain(mp, is_cut ? "..." : "");
    say_bytes(mp, line.items + from, split - from);
    say_plain(mp, "\n");
    for (size_t i = 0; i < indent; i++)
        say_plain(mp, " ");
    say_bytes(mp, line.items + split, room);
    say_plain(mp, room < rest ? "..." : "");
    DISCARD(&mp->memory, line);
}

static void show_context(interpreter *mp, const frame *top)
{
    int shown = 0;
    for (const frame *each = top; each->below; each = each->below) {
        const bool is_last = each->kind == FRAME_SOURCE && each->source.kind != SOURCE_STRING;
        if (each != top && each->kind == FRAME_BACKED_UP && each->at == each->end)
            continue;
        if (++shown <= MOST_CONTEXTS || is_last)
            show_frame(mp, each);
        else if (shown == MOST_CONTEXTS + 1)
            say_line(mp, "...");
        if (is_last)
            return;
    }
}

/* ---- Errors ---- */

static _Noreturn void end_run(interpreter *mp)
{
    mp->report.status = STATUS_FATAL;
    mp->has_ended = true;
    longjmp(mp->escape, 1);
}

static void finish_error(interpreter *mp, const frame *top, const char *help)
{
    raise_status(mp, STATUS_ERROR);
    say_plain(mp, ".");
    show_context(mp, top);
    if (++mp->report.errors == MOST_ERRORS) {
        say_line(mp, "(That makes %d errors; please try again.)", MOST_ERRORS);
        end_run(mp);
    }
    say_line(mp, "%s\n\n", help);
}

void complain(interpreter *mp, const char *help, const char *pattern, ...)
{
    say_line(mp, "! ");
    SAY_ARGUMENTS(mp, pattern);
    finish_error(mp, mp->frame, help);
}

/* Shows the stack as back_up would leave it, without changing it. */
static void finish_error_here(interpreter *mp, const char *help)
{
    frame top = {.kind = FRAME_BACKED_UP, .single = mp->token, .below = mp->frame};
    top.at = &top.single;
    top.end = top.at + 1;
    while (top.below->kind != FRAME_SOURCE && top.below->at == top.below->end)
        top.below = top.below->below;
    finish_error(mp, &top, help);
}

void complain_here(interpreter *mp, const char *help, const char *pattern, ...)
{
    say_line(mp, "! ");
    SAY_ARGUMENTS(mp, pattern);
    finish_error_here(mp, help);
}

void exhibit(interpreter *mp, value *shown)
{
    say_line(mp, ">> %v", shown);
}

void reject(interpreter *mp, value rejected, const char *help, const char *pattern, ...)
{
    exhibit(mp, &rejected);
    say_line(mp, "! ");
    SAY_ARGUMENTS(mp, pattern);
    finish_error_here(mp, help);
    release_value(mp, rejected);
}

void supply_missing(interpreter *mp, const char *what)
{
    back_up(mp);
    complain(mp, "The grammar needs one here.", "Missing `%s' has been inserted", what);
}

void stop_fatally(interpreter *mp, const char *help, const char *pattern, ...)
{
    mp->report.capture = NULL;
    mp->report.terminal.is_on = !mp->report.is_batch;
    say_line(mp, "! ");
    SAY_ARGUMENTS(mp, pattern);
    finish_error(mp, mp->frame, help);
    end_run(mp);
}

void exceed_capacity(interpreter *mp, const char *what, int limit)
{
    stop_fatally(mp, "A macro that calls itself without end is the usual cause.",
                 "MetaPost capacity exceeded, sorry [%s=%d]", what, limit);
}

void report_overflow(interpreter *mp)
{
    overflowed = false;
    complain(mp, "A result was too large for this number system, and the largest number\nstands in for it.",
             "Arithmetic overflow");
}

void complain_obliterated(interpreter *mp, const token *name, size_t length)
{
    say_line(mp, "! Variable ");
    say_tokens(mp, name, length, 0, length);
    say_plain(mp, " has been obliterated");
    finish_error_here(mp, "Its name was given another meaning while it was in use.");
}
