#include "core/expand/extended_macro.h"

#include "core/expand/macro_parts.h"
#include "core/format/subsystem.h"
#include "core/state/parameters.h"

typedef struct {
    cs_id macro;
    token forbidden; /* \par, or NO_TOKEN for a \long macro */
    match_outcome outcome;
    token_slice arguments[MAX_ARGUMENTS];
    size_t count;
    int32_t given; /* how many of them came before a stop */
} macro_call;

int32_t macros_are_extended;
static int32_t last_given;

void set_up_extended_macros(void)
{
    format_keep_block("extended macros", &macros_are_extended, sizeof macros_are_extended);
}

void extend_macros(void)
{
    macros_are_extended = 1;
}

int32_t last_argument_count(void)
{
    return last_given;
}

static bool is_mark(token read)
{
    return token_code(read) == CODE_MATCH || token_code(read) == CODE_END_MATCH;
}

static bool is_ignored(token read)
{
    return token_code(read) == CODE_IGNORED;
}

static bool is_character(token read, int32_t character)
{
    const uint32_t code = token_code(read);
    return (code == CODE_IGNORED || (code >= CMD_SPACER && code <= CMD_OTHER_CHAR)) &&
           token_character(read) == character;
}

/* Matches the tokens up to the next mark of the parameter text, and returns that mark. */
static const token *match_fixed_tokens(macro_call *call, const token *at)
{
    if (is_mark(*at))
        return at;
    const partial_argument nothing = {0};
    const scanning_state interrupted = input.scanning;
    input.scanning = (scanning_state){SCANNING_ARGUMENT, call->macro, {.argument = &nothing}};
    input.argument_was_cut = false;
    bool differs = false;
    for (; !is_mark(*at); at++) {
        if (differs || call->outcome != MATCH_GOES_ON)
            continue;
        const command read = next_command();
        if (read.token == *at || (is_ignored(*at) && is_character(read.token, token_character(*at))))
            continue;
        if (is_argument_stop(read))
            call->outcome = MATCH_STOPPED;
        else if (is_ignored(*at))
            back_input(read.token);
        else
            differs = true;
    }
    input.scanning = interrupted;
    if (differs) {
        call->outcome = MATCH_FAILED;
        report_mismatched_call(call->macro);
    }
    return at;
}

/* Within braces it would do nothing, but the slow scan can tell that. */
static bool holds_stop(const token_slice *argument)
{
    const token *tokens = slice_tokens(argument);
    for (uint32_t at = 0; at < argument->length; at++)
        if (is_argument_stop(command_of_token(tokens[at])))
            return true;
    return false;
}

static bool take_delimited(const macro_call *call, delimiter ending, token_slice *argument)
{
    input_level *level = skip_finished_levels();
    const token *start = level->next;
    if (!take_delimited_quickly(ending, call->forbidden, argument))
        return false;
    if (!holds_stop(argument))
        return true;
    drop_slice(*argument);
    level->next = start;
    return false;
}

static bool group_comes_next(void)
{
    const input_level *level = settle_input();
    return level->next != level->end && token_code(*level->next) == CMD_LEFT_BRACE;
}

/* Returns whether the argument was given. */
static bool scan_one_argument(macro_call *call, delimiter ending, bool keeps_braces, token_slice *argument)
{
    if (ending.length == 0 && !keeps_braces && group_comes_next()) {
        if (!take_undelimited_quickly(call->forbidden, argument) &&
            !scan_argument(call->macro, ending, call->forbidden, argument))
            call->outcome = MATCH_FAILED;
        return true;
    }
    bool is_given = true;
    if (ending.length == 0 || !take_delimited(call, ending, argument))
        call->outcome = scan_stoppable_argument(call->macro, ending, call->forbidden, argument, &is_given);
    if (!keeps_braces)
        strip_argument_braces(argument);
    return is_given;
}

/* `at` is a parameter's mark. Returns the next mark. */
static const token *match_parameter(macro_call *call, const token *at)
{
    const int32_t kind = token_character(*at);
    delimiter ending = {at + 1, 0};
    while (!is_mark(ending.tokens[ending.length]) && !is_ignored(ending.tokens[ending.length]))
        ending.length++;
    token_slice argument = {0};
    const bool is_given = call->outcome == MATCH_GOES_ON &&
                          scan_one_argument(call, ending, kind == PARAMETER_BRACED, &argument);
    const bool is_stored = kind != PARAMETER_DROPPED && call->count < MAX_ARGUMENTS;
    if (!is_stored || kind == PARAMETER_UNUSED) {
        drop_slice(argument);
        argument = (token_slice){0};
    }
    if (is_stored) {
        call->arguments[call->count++] = argument;
        call->given += is_given;
        if (is_given && call->outcome != MATCH_FAILED && integer_parameter(INT_TRACING_MACROS) > 0)
            trace_argument(CHARACTER_TOKEN(CODE_MATCH, '#'), call->count, &argument);
    }
    return match_fixed_tokens(call, ending.tokens + ending.length);
}

void call_extended_macro(command macro)
{
    const token *start = tokens_of(keep_token_list((token_list)macro.modifier));
    if (integer_parameter(INT_TRACING_MACROS) > 0)
        trace_call(macro);
    const bool is_long = macro.code == CMD_LONG_CALL || macro.code == CMD_LONG_OUTER_CALL;
    macro_call call = {.macro = command_cs(macro), .forbidden = is_long ? NO_TOKEN : par_token()};
    const token *at = match_fixed_tokens(&call, start);
    while (*at != END_MATCH_TOKEN)
        at = match_parameter(&call, at);
    if (call.outcome == MATCH_FAILED) {
        while (call.count > 0)
            drop_slice(call.arguments[--call.count]);
        drop_token_list((token_list)macro.modifier);
        return;
    }
    last_given = call.given;
    enter_macro_body(macro, at + 1, call.arguments, call.count);
    /* After #{ the body ends with the brace that was read; a stop means that none was. */
    if (at > start && token_code(at[-1]) == CMD_LEFT_BRACE) {
        if (call.outcome == MATCH_STOPPED)
            input.top->end--;
        else
            input.brace_balance--;
    }
}
