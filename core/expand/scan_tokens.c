/* Scanning balanced text: token lists, and the parameter text and body of a definition. */
#include "core/expand/extended_macro.h"
#include "core/expand/scan.h"
#include "core/expand/the.h"
#include "core/input/stack.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

enum {
    MAX_PARAMETERS = 9
};

typedef struct {
    token_buffer collected;
    int32_t depth; /* of braces, counting the opening one */
    bool expanded;
    bool is_definition;
    int32_t parameters;
} text_scan;

/* Whether a token can go into the result without a look from the reader or the expander. */
static bool is_inert(const text_scan *scan, token read)
{
    if (!is_cs_token(read))
        return token_code(read) > CMD_MAC_PARAM;
    const uint32_t code = meanings[token_cs(read)].code;
    return code > CMD_MAC_PARAM && code < (scan->expanded ? CMD_FIRST_EXPANDABLE : CMD_OUTER_CALL);
}

static const token *skip_inert(const text_scan *scan, const token *at, const token *end)
{
    if (!scan->expanded && !scan->is_definition)
        return skip_plain_tokens(at, end, NO_TOKEN, NO_TOKEN,
                                 meanings_matter(input.brace_balance - scan->depth));
    while (at < end && is_inert(scan, *at))
        at++;
    return at;
}

/* Copies inert tokens and inner braces from the token lists on top of the input. */
static void copy_runs(text_scan *scan)
{
    for (;;) {
        input_level *level = settle_input();
        const token *at = level->next;
        int32_t depth = scan->depth;
        for (; (at = skip_inert(scan, at, level->end)) < level->end; at++) {
            if (token_code(*at) == CMD_LEFT_BRACE)
                depth++;
            else if (token_code(*at) == CMD_RIGHT_BRACE && depth > 1)
                depth--;
            else
                break;
        }
        token_buffer_add_all(&scan->collected, level->next, (size_t)(at - level->next));
        input.brace_balance += depth - scan->depth;
        scan->depth = depth;
        level->next = at;
        if (level->kind == LEVEL_TEXT || (at < level->end && !argument_named_by(level, *at)))
            return;
    }
}

/* What a # in a definition's body stands for, together with the token after it. */
static token scan_parameter_reference(const text_scan *scan, token mark)
{
    const command read = scan->expanded ? next_expanded() : next_command();
    if (read.code == CMD_MAC_PARAM)
        return read.token;
    const uint32_t number = read.token - OTHER_TOKEN('0');
    if (number >= 1 && number <= (uint32_t)scan->parameters)
        return CHARACTER_TOKEN(CODE_ARGUMENT, number);
    begin_error("Illegal parameter number in definition of ");
    print_cs_name(input.scanning.owner);
    back_input(read.token);
    finish_error("In a definition, # must be followed by the number of a parameter,\n"
                 "or by another #. It is taken as ## here.");
    return mark;
}

static void add_result_of_the(text_scan *scan, command read)
{
    const token_list result = scan_the(read);
    token_buffer_add_all(&scan->collected, tokens_of(result), token_list_length(result));
    drop_token_list(result);
}

static void scan_body(text_scan *scan)
{
    for (;;) {
        copy_runs(scan);
        const command read = next_command();
        if (scan->expanded && is_expandable(read) && !is_protected_macro(read)) {
            if (read.code == CMD_THE)
                add_result_of_the(scan, read);
            else
                expand(read);
            continue;
        }
        token added = read.token;
        if (token_code(added) == CMD_LEFT_BRACE)
            scan->depth++;
        else if (token_code(added) == CMD_RIGHT_BRACE && --scan->depth == 0)
            return;
        else if (read.code == CMD_MAC_PARAM && scan->is_definition)
            added = scan_parameter_reference(scan, added);
        token_buffer_add(&scan->collected, added);
    }
}

static scanning_state begin_scanning(scanning_kind kind, cs_id owner, const text_scan *scan)
{
    const scanning_state interrupted = input.scanning;
    input.scanning = (scanning_state){kind, owner, {.collected = &scan->collected}};
    return interrupted;
}

static token_list scan_text(cs_id owner, bool expanded, bool needs_brace)
{
    text_scan scan = {.depth = 1, .expanded = expanded};
    const scanning_state interrupted = begin_scanning(SCANNING_TEXT, owner, &scan);
    if (needs_brace)
        scan_left_brace();
    scan_body(&scan);
    input.scanning = interrupted;
    return token_buffer_finish_quickly(&scan.collected);
}

token_list scan_tokens(cs_id owner)
{
    return scan_text(owner, false, true);
}

token_list scan_expanded_tokens(cs_id owner)
{
    return scan_text(owner, true, true);
}

token_list scan_tokens_after_brace(cs_id owner, bool expanded)
{
    return scan_text(owner, expanded, false);
}

void scan_expanded_text(cs_id owner, text_buffer *out)
{
    const token_list list = scan_expanded_tokens(owner);
    token_list_to_text(list, out);
    drop_token_list(list);
}

/* The character of the token that stands for a parameter. */
static int32_t kind_of_parameter(command mark, token digit)
{
    if (LIKELY(!macros_are_extended))
        return mark.modifier;
    return digit == OTHER_TOKEN('0')   ? PARAMETER_UNUSED
           : digit == OTHER_TOKEN('+') ? PARAMETER_BRACED
           : digit == OTHER_TOKEN('-') ? PARAMETER_DROPPED
                                       : '#';
}

static void add_parameter(text_scan *scan, command mark, token digit)
{
    const int32_t kind = kind_of_parameter(mark, digit);
    if (kind != PARAMETER_DROPPED && scan->parameters++ == MAX_PARAMETERS) {
        scan->parameters = MAX_PARAMETERS;
        report_error("A macro has at most nine parameters; this one is left out.",
                     "You already have nine parameters");
        return;
    }
    if (kind < PARAMETER_UNUSED && digit != OTHER_TOKEN('0' + scan->parameters)) {
        back_input(digit);
        report_error("Parameters are #1, #2 and so on, in that order. The right number has been put in.",
                     "Parameters must be numbered consecutively");
    }
    token_buffer_add(&scan->collected, CHARACTER_TOKEN(CODE_MATCH, kind));
}

/* Returns the token that ends the parameter text: a brace, or the left brace of a final #{ in `*delimiting`.
 */
static token scan_parameter_text(text_scan *scan, token *delimiting)
{
    for (;;) {
        const command read = next_command();
        if (token_code(read.token) <= CMD_RIGHT_BRACE && token_code(read.token) != CMD_RELAX)
            return read.token;
        if (read.code != CMD_MAC_PARAM) {
            /* Lua can make tokens that would pass for the marks of a parameter text. */
            const bool is_mark =
                token_code(read.token) == CODE_MATCH || token_code(read.token) == CODE_END_MATCH;
            token_buffer_add(&scan->collected, is_mark ? OTHER_TOKEN(read.modifier) : read.token);
            continue;
        }
        const token following = next_command().token;
        if (token_code(following) == CMD_LEFT_BRACE) {
            token_buffer_add(&scan->collected, following);
            return *delimiting = following;
        }
        add_parameter(scan, read, following);
    }
}

token_list scan_definition(cs_id defined, bool expanded)
{
    text_scan scan = {.depth = 1, .expanded = expanded, .is_definition = true};
    const scanning_state interrupted = begin_scanning(SCANNING_DEFINITION, defined, &scan);
    token delimiting = NO_TOKEN;
    const token brace = scan_parameter_text(&scan, &delimiting);
    token_buffer_add(&scan.collected, END_MATCH_TOKEN);
    if (token_code(brace) == CMD_LEFT_BRACE) {
        scan_body(&scan);
    } else {
        input.brace_balance++;
        report_error("A definition needs a body in braces; it is taken to be empty.", "Missing { inserted");
    }
    if (delimiting)
        token_buffer_add(&scan.collected, delimiting);
    input.scanning = interrupted;
    return token_buffer_finish(&scan.collected);
}

token_list expand_stored_tokens(token_list list, cs_id owner)
{
    const token end = cs_token(FROZEN_END_WRITE);
    push_tokens((const token[]){RIGHT_BRACE_TOKEN, end}, 2, LEVEL_INSERTED);
    push_token_list(keep_token_list(list), LEVEL_WRITE);
    push_one_token(LEVEL_INSERTED, LEFT_BRACE_TOKEN);
    const token_list result = scan_expanded_tokens(owner);
    if (next_command_allowing_outer().token != end) {
        report_error("Expanding the text gave more closing braces than opening ones.\n"
                     "What follows the extra brace is dropped.",
                     "Unbalanced write command");
        while (next_command_allowing_outer().token != end)
            continue;
    }
    pop_level();
    return result;
}
