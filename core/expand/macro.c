/* Arguments are read a run of tokens at a time, and one that lies within a single list is never copied.
 * Only the tokens that end a run go through next_command, which knows about \outer, alignments and files. */
#include "core/expand/macro.h"

#include "core/expand/extended_macro.h"
#include "core/expand/macro_parts.h"
#include "core/input/runaway.h"
#include "core/input/stack.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

enum {
    TRACED_ARGUMENT_LIMIT = 1000
};

typedef struct {
    partial_argument argument;
    cs_id macro;
    token forbidden; /* \par, or NO_TOKEN for a \long macro */
    int32_t depth;   /* of braces within the argument */
} argument_scan;

static bool ends_delimiter(token read)
{
    return token_code(read) == CODE_MATCH || token_code(read) == CODE_END_MATCH;
}

static void start_copying(partial_argument *argument)
{
    token_buffer_add_all(&argument->copy, slice_tokens(&argument->slice), argument->slice.length);
    drop_slice(argument->slice);
    argument->slice = (token_slice){0};
}

static bool is_empty(const partial_argument *argument)
{
    return argument->slice.length == 0 && !argument->copy.list;
}

static void add_token(partial_argument *argument, token added)
{
    if (is_empty(argument)) {
        argument->slice = (token_slice){.length = 1, .single = added};
        return;
    }
    if (argument->slice.length)
        start_copying(argument);
    token_buffer_add(&argument->copy, added);
}

static void add_run(partial_argument *argument, const token *start, size_t length, token_list owner)
{
    if (length == 0)
        return;
    if (is_empty(argument) && length == 1) {
        argument->slice = (token_slice){.length = 1, .single = *start};
    } else if (is_empty(argument) && owner != EMPTY_TOKEN_LIST) {
        argument->slice = (token_slice){start, (uint32_t)length, {keep_token_list(owner)}};
    } else {
        if (argument->slice.length)
            start_copying(argument);
        token_buffer_add_all(&argument->copy, start, length);
    }
}

static token_slice finish_argument(partial_argument *argument)
{
    token_slice whole = argument->slice;
    if (argument->copy.list) {
        const token_list list = token_buffer_finish_quickly(&argument->copy);
        whole = (token_slice){tokens_of(list), token_list_length(list), {list}};
    }
    argument->slice = (token_slice){0};
    argument->opening = NO_TOKEN;
    return whole;
}

/* Takes tokens from one level up to one that needs a closer look: `stop` or a right brace at depth
 * `floor`, or anything unusual. Returns whether the run ended only because the input must be settled. */
static bool take_run(argument_scan *scan, input_level *level, token stop, int32_t floor)
{
    const bool check_meanings = meanings_matter(input.brace_balance - scan->depth);
    const token *at = level->next;
    int32_t depth = scan->depth;
    for (; (at = skip_plain_tokens(at, level->end, depth == 0 ? stop : NO_TOKEN, scan->forbidden,
                                   check_meanings)) < level->end;
         at++) {
        const uint32_t code = token_code(*at);
        if (depth == 0 && *at == stop)
            break;
        if (code == CMD_LEFT_BRACE)
            depth++;
        else if (code == CMD_RIGHT_BRACE && depth > floor)
            depth--;
        else if (code != CMD_MATH_SHIFT &&
                 (code != CMD_TAB_MARK || input.brace_balance + depth == scan->depth))
            break;
    }
    add_run(&scan->argument, level->next, (size_t)(at - level->next), level->owner);
    input.brace_balance += depth - scan->depth;
    scan->depth = depth;
    level->next = at;
    return at == level->end || argument_named_by(level, *at);
}

static void take_runs(argument_scan *scan, token stop, int32_t floor)
{
    for (;;) {
        input_level *level = settle_input();
        if (level->kind == LEVEL_TEXT || !take_run(scan, level, stop, floor))
            return;
    }
}

static bool is_forbidden_par(const argument_scan *scan, token read)
{
    return UNLIKELY(read == par_token()) &&
           (input.argument_was_cut || (scan->forbidden && !integer_parameter(INT_SUPPRESS_LONG_ERROR)));
}

static void abandon_at_par(const argument_scan *scan)
{
    if (!input.argument_was_cut) {
        show_runaway();
        begin_error("Paragraph ended before ");
        print_cs_name(scan->macro);
        print_text(" was complete");
        back_input(par_token());
        finish_error("Only a \\long macro takes \\par in an argument; a closing brace or\n"
                     "a delimiter is probably missing. The call has been dropped.");
    }
    input.argument_was_cut = false;
    input.brace_balance -= scan->depth;
}

static void report_extra_brace(argument_scan *scan, token brace)
{
    back_input(brace);
    begin_error("Argument of ");
    print_cs_name(scan->macro);
    print_text(" has an extra }");
    input.brace_balance++;
    scan->forbidden = par_token();
    insert_token(par_token());
    finish_error("A closing brace came where an argument or its delimiter was due.\n"
                 "A \\par has been put in to end the call.");
}

/* Adds a token that was read by itself. Returns false if the call is abandoned. */
static bool accept_token(argument_scan *scan, token read)
{
    if (is_forbidden_par(scan, read)) {
        abandon_at_par(scan);
        return false;
    }
    if (token_code(read) == CMD_RIGHT_BRACE) {
        if (scan->depth == 0) {
            report_extra_brace(scan, read);
            input.argument_was_cut = integer_parameter(INT_SUPPRESS_LONG_ERROR) != 0;
            return true;
        }
        scan->depth--;
    } else if (token_code(read) == CMD_LEFT_BRACE) {
        scan->depth++;
    }
    add_token(&scan->argument, read);
    return true;
}

static bool scan_braced_argument(argument_scan *scan, token opening)
{
    scan->argument.opening = opening;
    scan->depth = 1;
    for (;;) {
        take_runs(scan, NO_TOKEN, 1);
        const token read = next_command().token;
        if (token_code(read) == CMD_RIGHT_BRACE && scan->depth == 1)
            return true;
        if (!accept_token(scan, read))
            return false;
    }
}

static bool scan_undelimited_argument(argument_scan *scan)
{
    while (is_empty(&scan->argument)) {
        const token read = next_command().token;
        if (token_code(read) == CMD_LEFT_BRACE)
            return scan_braced_argument(scan, read);
        if (read != SPACE_TOKEN && !accept_token(scan, read))
            return false;
    }
    return true;
}

/* After `matched` tokens of the delimiter, `read` did not fit. Gives the argument those tokens that can
 * no longer start a match, and returns how much is matched now, with `read`. */
static size_t rematch(argument_scan *scan, delimiter ending, size_t matched, token read)
{
    for (size_t shift = 1; shift <= matched; shift++) {
        add_token(&scan->argument, ending.tokens[shift - 1]);
        size_t same = 0;
        while (shift + same < matched && ending.tokens[shift + same] == ending.tokens[same])
            same++;
        if (shift + same == matched && ending.tokens[same] == read)
            return same + 1;
    }
    return 0;
}

static bool scan_delimited_argument(argument_scan *scan, delimiter ending)
{
    for (size_t matched = 0; matched < ending.length;) {
        if (matched == 0)
            take_runs(scan, ending.tokens[0], 0);
        const token read = next_command().token;
        if (scan->depth == 0 && read == ending.tokens[matched])
            matched++;
        else if ((matched = rematch(scan, ending, matched, read)) == 0 && !accept_token(scan, read))
            return false;
    }
    return true;
}

/* A delimited argument that is one group loses its braces. */
static inline void strip_outer_braces(token_slice *argument)
{
    const token *first = argument->start;
    if (!first || argument->length < 2 || token_code(*first) != CMD_LEFT_BRACE ||
        token_code(first[argument->length - 1]) != CMD_RIGHT_BRACE)
        return;
    const token *last = first + argument->length - 1;
    int32_t depth = 1;
    for (const token *at = first + 1; (at = find_token(at, last, NO_TOKEN, NO_TOKEN, true)) < last; at++)
        if ((depth += (token_code(*at) == CMD_LEFT_BRACE) - (token_code(*at) == CMD_RIGHT_BRACE)) == 0)
            return;
    argument->start++;
    argument->length -= 2;
}

static scanning_state begin_argument_scan(argument_scan *scan)
{
    const scanning_state interrupted = input.scanning;
    input.scanning = (scanning_state){SCANNING_ARGUMENT, scan->macro, {.argument = &scan->argument}};
    input.argument_was_cut = false;
    return interrupted;
}

bool scan_argument(cs_id macro, delimiter ending, token forbidden, token_slice *argument)
{
    argument_scan scan = {.macro = macro, .forbidden = forbidden};
    const scanning_state interrupted = begin_argument_scan(&scan);
    const bool complete =
        ending.length ? scan_delimited_argument(&scan, ending) : scan_undelimited_argument(&scan);
    input.scanning = interrupted;
    *argument = finish_argument(&scan.argument);
    return complete;
}

match_outcome scan_stoppable_argument(cs_id macro, delimiter ending, token forbidden, token_slice *argument,
                                      bool *is_given)
{
    argument_scan scan = {.macro = macro, .forbidden = forbidden};
    const scanning_state interrupted = begin_argument_scan(&scan);
    match_outcome outcome = MATCH_GOES_ON;
    size_t matched = 0;
    while (outcome == MATCH_GOES_ON &&
           (ending.length ? matched < ending.length : scan.depth > 0 || is_empty(&scan.argument))) {
        if (scan.depth > 0)
            take_runs(&scan, NO_TOKEN, 1);
        const command read = next_command();
        const bool is_outside = scan.depth == 0;
        if (is_outside && ending.length && read.token == ending.tokens[matched])
            matched++;
        else if (is_outside && is_argument_stop(read))
            outcome = MATCH_STOPPED;
        else if (is_outside && !ending.length && read.token == SPACE_TOKEN)
            continue;
        else if ((matched = rematch(&scan, ending, matched, read.token)) == 0 &&
                 !accept_token(&scan, read.token))
            outcome = MATCH_FAILED;
    }
    input.scanning = interrupted;
    *is_given = matched > 0 || !is_empty(&scan.argument);
    *argument = finish_argument(&scan.argument);
    return outcome;
}

void strip_argument_braces(token_slice *argument)
{
    strip_outer_braces(argument);
}

void report_mismatched_call(cs_id macro)
{
    begin_error("Use of ");
    print_cs_name(macro);
    print_text(" doesn't match its definition");
    finish_error("The macro was defined to be followed by certain tokens, and another\n"
                 "came. The call has been dropped.");
}

static bool match_prefix(cs_id macro, delimiter prefix)
{
    argument_scan scan = {.macro = macro};
    const scanning_state interrupted = begin_argument_scan(&scan);
    size_t matched = 0;
    while (matched < prefix.length && next_command().token == prefix.tokens[matched])
        matched++;
    input.scanning = interrupted;
    if (matched == prefix.length)
        return true;
    report_mismatched_call(macro);
    return false;
}

static delimiter delimiter_at(const token *start)
{
    const token *end = start;
    while (!ends_delimiter(*end))
        end++;
    return (delimiter){start, (size_t)(end - start)};
}

/* The brace of a parameter text that ends in #{ will be read again from the body. */
static void unread_final_brace(delimiter ending)
{
    if (ending.length > 0 && token_code(ending.tokens[ending.length - 1]) == CMD_LEFT_BRACE)
        input.brace_balance--;
}

void trace_argument(token match, size_t number, const token_slice *argument)
{
    begin_diagnostic();
    print_on_new_line("");
    begin_macro_trace_line();
    print_character(token_character(match));
    print_format("%zu<-", number);
    print_tokens(slice_tokens(argument), argument->length, TRACED_ARGUMENT_LIMIT);
    end_diagnostic(false);
}

void trace_call(command macro)
{
    begin_diagnostic();
    begin_macro_trace_line();
    print_cs(command_cs(macro));
    print_token_list((token_list)macro.modifier, NO_PRINT_LIMIT);
    end_diagnostic(false);
}

/* Matches the parameter text at `at`. Returns its end, or NULL if the call is abandoned. */
static const token *scan_arguments(command macro, const token *at, token_slice *arguments, size_t *count)
{
    const bool is_long = macro.code == CMD_LONG_CALL || macro.code == CMD_LONG_OUTER_CALL;
    const token forbidden = is_long ? NO_TOKEN : par_token();
    delimiter ending = delimiter_at(at);
    if (ending.length > 0 && !match_prefix(command_cs(macro), ending))
        return NULL;
    for (at += ending.length; *at != END_MATCH_TOKEN && *count < MAX_ARGUMENTS; at += 1 + ending.length) {
        ending = delimiter_at(at + 1);
        token_slice *argument = &arguments[(*count)++];
        const bool taken = ending.length ? take_delimited_quickly(ending, forbidden, argument)
                                         : take_undelimited_quickly(forbidden, argument);
        if (!taken && !scan_argument(command_cs(macro), ending, forbidden, argument))
            return NULL;
        if (ending.length)
            strip_outer_braces(argument);
        if (UNLIKELY(integer_parameter(INT_TRACING_MACROS) > 0))
            trace_argument(*at, *count, argument);
    }
    unread_final_brace(ending);
    return at;
}

static inline void enter_body(command macro, const token *body, const token_slice *arguments, size_t count)
{
    const token_list list = (token_list)macro.modifier;
    pop_finished_levels();
    input_level *level = push_level(LEVEL_MACRO, tokens_of(list), token_list_length(list), list);
    level->next = body;
    level->macro = command_cs(macro);
    level->arguments = input.free_argument;
    for (size_t at = 0; at < count; at++)
        *input.free_argument++ = arguments[at];
}

void enter_macro_body(command macro, const token *body, const token_slice *arguments, size_t count)
{
    enter_body(macro, body, arguments, count);
}

static void call_with_arguments(command macro, const token *parameters)
{
    token_slice arguments[MAX_ARGUMENTS];
    size_t count = 0;
    const token *end = scan_arguments(macro, parameters, arguments, &count);
    if (LIKELY(end != NULL)) {
        enter_body(macro, end + 1, arguments, count);
        return;
    }
    while (count > 0)
        drop_slice(arguments[--count]);
    drop_token_list((token_list)macro.modifier);
}

void call_macro(command macro)
{
    /* One test serves both rare cases. */
    if (UNLIKELY(integer_parameter(INT_TRACING_MACROS) | macros_are_extended)) {
        if (macros_are_extended) {
            call_extended_macro(macro);
            return;
        }
        if (integer_parameter(INT_TRACING_MACROS) > 0)
            trace_call(macro);
    }
    const token *parameters = tokens_of(keep_token_list((token_list)macro.modifier));
    if (*parameters == END_MATCH_TOKEN)
        enter_body(macro, parameters + 1, NULL, 0);
    else
        call_with_arguments(macro, parameters);
}
