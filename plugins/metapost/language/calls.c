/* Calling a macro: its arguments gather among the pending tokens, one token each. */
#include "interpreter.h"

typedef struct call {
    const macro *macro;
    const symbol *name;
    size_t mark;
    symbol *left, *right; /* the delimiters, while more arguments are to come between them */
} call;

static void trace_argument(interpreter *mp, const call *current, size_t which, token_kind kind)
{
    trace(mp, "(%s%d)<-%a",
          kind == TOKEN_EXPR     ? "EXPR"
          : kind == TOKEN_SUFFIX ? "SUFFIX"
                                 : "TEXT",
          (int)which, &mp->pending.items[current->mark + which]);
}

static void add_argument(interpreter *mp, const call *current, token_kind kind, token argument)
{
    add_pending(mp, argument);
    if (is_on(mp, TRACING_MACROS))
        trace_argument(mp, current, mp->pending.count - 1 - current->mark, kind);
}

static void add_value(interpreter *mp, const call *current, value argument)
{
    add_argument(mp, current, TOKEN_EXPR, capsule_token(mp, argument));
}

static void trace_call(interpreter *mp, const call *current)
{
    begin_diagnostic(mp);
    say(mp, "\n");
    say_macro_name(mp, current->name, current->name ? NULL : &mp->pending.items[current->mark]);
    if (current->macro->takes_suffix)
        say(mp, "@#");
    say_macro(mp, current->macro, SIZE_MAX);
    end_diagnostic(mp, false);
    for (size_t i = 0; current->mark + i < mp->pending.count; i++)
        trace_argument(mp, current, i, current->name ? TOKEN_EXPR : TOKEN_SUFFIX);
}

static void complain_of_call(interpreter *mp, const call *current, const char *help, const char *pattern)
{
    text name = {0};
    mp->report.capture = &name;
    say_macro_name(mp, current->name, current->name ? NULL : &mp->pending.items[current->mark]);
    mp->report.capture = NULL;
    complain(mp, help, pattern, name.items ? name.items : "", current->right);
    DISCARD(&mp->memory, name);
}

/* How the current token changes the depth of a text argument that began after `left`, or with no delimiter.
 */
static int nesting_change(const interpreter *mp, const call *current, size_t depth)
{
    if (current->left) {
        if (mp->command == COMMAND_LEFT_DELIMITER)
            return mp->token.symbol->meaning.partner == current->right;
        return -closes(mp, current->left);
    }
    if (mp->command >= COMMAND_SEMICOLON)
        return -(depth == 1 || mp->command == COMMAND_ENDGROUP);
    return mp->command == COMMAND_BEGINGROUP;
}

static void scan_text_argument(interpreter *mp, const call *current)
{
    const size_t mark = mp->pending.count;
    mp->reading = (reading){READING_ARGUMENT, current->left, mark, 0};
    for (size_t depth = 1;;) {
        read_token(mp);
        depth += (size_t)nesting_change(mp, current, depth);
        if (depth == 0)
            break;
        add_pending(mp, keep_token(mp->token));
    }
    mp->reading.kind = READING_NORMALLY;
    add_argument(mp, current, TOKEN_TEXT, list_token(seal_tokens(mp, mark)));
}

static bool open_delimiter(interpreter *mp, call *current)
{
    advance(mp);
    if (mp->command != COMMAND_LEFT_DELIMITER) {
        back_up(mp);
        complain_of_call(mp, current, "Zero, or an empty suffix or text, is used instead.",
                         "Missing argument to %s");
        return false;
    }
    current->left = mp->token.symbol;
    current->right = current->left->meaning.partner;
    return true;
}

static void scan_delimited_argument(interpreter *mp, call *current, token_kind kind, bool is_last)
{
    if (!current->left && !open_delimiter(mp, current)) {
        add_argument(mp, current, kind,
                     kind == TOKEN_EXPR ? capsule_token(mp, number_value(0))
                                        : list_token(seal_tokens(mp, mp->pending.count)));
        return;
    }
    if (kind == TOKEN_TEXT) {
        scan_text_argument(mp, current);
    } else if (kind == TOKEN_SUFFIX) {
        advance(mp);
        add_argument(mp, current, kind, list_token(scan_suffix(mp)));
    } else {
        add_value(mp, current, next_expression(mp));
    }
    if (closes(mp, current->left)) {
        current->left = NULL;
    } else if (!is_last) {
        require(mp, COMMAND_COMMA, ",");
    } else {
        if (mp->command == COMMAND_COMMA)
            complain_of_call(mp, current, "The arguments are taken to end at this comma.",
                             "Too many arguments to %s; Missing `%y' has been inserted");
        else
            supply_missing(mp, current->right->name);
        current->left = NULL;
    }
}

static token_list *scan_suffix_argument(interpreter *mp)
{
    if (mp->command != COMMAND_LEFT_DELIMITER)
        return scan_suffix(mp);
    const symbol *left = mp->token.symbol, *right = left->meaning.partner;
    advance(mp);
    token_list *suffix = scan_suffix(mp);
    if (!closes(mp, left))
        supply_missing(mp, right->name);
    advance(mp);
    return suffix;
}

static void scan_undelimited_argument(interpreter *mp, const call *current, parameter_type type)
{
    if (type == PARAMETER_TEXT) {
        scan_text_argument(mp, current);
        return;
    }
    advance(mp);
    if (type == PARAMETER_SUFFIX) {
        add_argument(mp, current, TOKEN_SUFFIX, list_token(scan_suffix_argument(mp)));
        return;
    }
    if (mp->command == COMMAND_EQUALS || mp->command == COMMAND_ASSIGN)
        advance(mp);
    add_value(mp, current,
              type == PARAMETER_PRIMARY     ? scan_primary(mp, COMMAND_NONE)
              : type == PARAMETER_SECONDARY ? scan_secondary(mp, COMMAND_NONE)
              : type == PARAMETER_TERTIARY  ? scan_tertiary(mp, COMMAND_NONE)
                                            : scan_expression(mp, COMMAND_NONE));
    if (type != PARAMETER_EXPR_OF)
        return;
    if (mp->command != COMMAND_OF) {
        back_up(mp);
        complain_of_call(mp, current, "The second argument is taken to start here.",
                         "Missing `of' has been inserted for %s");
    }
    add_value(mp, current, next_primary(mp));
}

void call_macro(interpreter *mp, macro *called, const symbol *name, size_t mark)
{
    call current = {called, name, mark, NULL, NULL};
    called->references++;
    if (is_on(mp, TRACING_MACROS))
        trace_call(mp, &current);
    const token_list *delimited = called->delimited;
    for (size_t i = 0; i < delimited->count; i++)
        scan_delimited_argument(mp, &current, delimited->items[i].kind, i + 1 == delimited->count);
    if (called->undelimited != PARAMETER_NONE) {
        scan_undelimited_argument(mp, &current, called->undelimited);
        back_up(mp);
    }
    pop_finished_lists(mp);
    called->body->references++;
    push_list(mp, FRAME_MACRO, called->body, mp->pending.count > mark ? seal_tokens(mp, mark) : NULL);
    mp->frame->name = name;
    drop_macro(mp, called);
}
