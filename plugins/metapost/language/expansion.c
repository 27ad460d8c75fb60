/* The commands that expand, other than loops and macros. */
#include "interpreter.h"

static void expand(interpreter *mp);

static bool traces_expansion(const interpreter *mp)
{
    return internal_number(mp, TRACING_COMMANDS) > UNITY;
}

bool scan_condition(interpreter *mp)
{
    const value test = next_expression(mp);
    const bool truth = test.type == TYPE_BOOLEAN && test.truth;
    if (test.type != TYPE_BOOLEAN)
        reject(mp, test, "A condition must be a known boolean.",
               "Undefined condition will be treated as `false'");
    if (traces_expansion(mp))
        trace(mp, truth ? "{true}" : "{false}");
    return truth;
}

/* Passes over tokens of the current list that cannot matter to a skipped branch. */
static inline void skip_plain_tokens(frame *top)
{
    const token *at = top->at;
    for (; at != top->end; at++) {
        if (at->kind == TOKEN_SUFFIX || at->kind == TOKEN_TEXT)
            break;
        if (at->kind == TOKEN_SYMBOL &&
            (at->symbol->meaning.command <= COMMAND_FI_OR_ELSE || at->symbol->meaning.is_outer))
            break;
    }
    top->at = at;
}

/* Skips to the next `fi`, `else` or `elseif` that is not in a conditional of its own. */
static void skip_branch(interpreter *mp)
{
    mp->reading = (reading){.kind = READING_SKIPPED};
    for (size_t depth = 0;;) {
        skip_plain_tokens(mp->frame);
        if (mp->reading.line == 0 && mp->frame->kind == FRAME_SOURCE)
            mp->reading.line = current_line(mp);
        read_token(mp);
        if (mp->command == COMMAND_IF) {
            depth++;
        } else if (mp->command == COMMAND_FI_OR_ELSE) {
            if (depth == 0)
                break;
            depth -= mp->code == BRANCH_FI;
        }
    }
    mp->reading.kind = READING_NORMALLY;
}

/* Skips to the next branch of conditional number `own`. Others may have been left open by its test. */
static void skip_to_own_branch(interpreter *mp, size_t own)
{
    for (skip_branch(mp); mp->conditions.count > own + 1; skip_branch(mp))
        mp->conditions.count -= mp->code == BRANCH_FI;
}

static void begin_conditional(interpreter *mp)
{
    const size_t own = mp->conditions.count;
    APPEND(&mp->memory, mp->conditions, BRANCH_IF);
    for (int branch = BRANCH_ELSEIF; branch != BRANCH_FI; branch = mp->code) {
        const bool is_taken = branch == BRANCH_ELSE || scan_condition(mp);
        if (branch == BRANCH_ELSE)
            advance(mp);
        require(mp, COMMAND_COLON, ":");
        if (is_taken) {
            mp->conditions.items[own] = branch == BRANCH_ELSE ? BRANCH_FI : BRANCH_ELSEIF;
            return;
        }
        skip_to_own_branch(mp, own);
    }
    mp->conditions.count = own;
}

static void end_branch(interpreter *mp)
{
    if (mp->conditions.count > 0 && LAST(mp->conditions) == BRANCH_IF) {
        back_up(mp);
        push_token(mp, FRAME_INSERTED, symbol_token(mp->symbols.frozen[FROZEN_COLON]));
        complain(mp, "A condition ends with a colon.", "Missing `:' has been inserted");
    } else if (mp->conditions.count == 0 || mp->code > LAST(mp->conditions)) {
        complain(mp, "No `if' is waiting for this, so it is ignored.", "Extra %s",
                 primitive_name(COMMAND_FI_OR_ELSE, mp->code));
    } else {
        while (mp->code != BRANCH_FI)
            skip_branch(mp);
        mp->conditions.count--;
    }
}

static string *answer_of(interpreter *mp, int code, string *question)
{
    if (code == STRING_TOKENS)
        return keep_string(question);
    const mp_hooks *hooks = &mp->settings.hooks;
    const figure_text asked = {question->bytes, question->length};
    const figure_text answer = code == STRING_SCRIPT ? hooks->run_script(hooks->context, asked)
                                                     : hooks->make_text(hooks->context, asked, false);
    return answer.bytes ? new_string(&mp->memory, answer.bytes, answer.length) : NULL;
}

/* scantokens, runscript and maketext. Without extensions, the last two expand to nothing. */
static void read_from_string(interpreter *mp)
{
    const int code = mp->code;
    if (code != STRING_TOKENS && !mp->settings.has_extensions)
        return;
    const value given = next_primary(mp);
    if (given.type != TYPE_STRING) {
        reject(mp, given, "Only a known string can be read, so this is ignored.", "Not a string");
        back_up(mp);
        return;
    }
    back_up(mp);
    string *answer = given.string->length ? answer_of(mp, code, given.string) : NULL;
    release_value(mp, given);
    if (answer)
        push_source(mp, SOURCE_STRING, answer);
}

static void expand_after(interpreter *mp)
{
    read_token(mp);
    const token first = keep_token(mp->token);
    read_token(mp);
    if (mp->command <= COMMAND_MACRO)
        expand(mp);
    else
        back_up(mp);
    push_token(mp, FRAME_BACKED_UP, first);
}

static void end_input(interpreter *mp)
{
    source *file = current_file(mp);
    if (file && file->kind == SOURCE_FILE)
        file->next_line = file->text->bytes + file->text->length;
}

static void expand(interpreter *mp)
{
    check_stack(mp);
    if (mp->command == COMMAND_MACRO) {
        call_macro(mp, mp->token.symbol->meaning.macro, mp->token.symbol, mp->pending.count);
        return;
    }
    if (traces_expansion(mp))
        trace_command(mp);
    switch (mp->command) {
    case COMMAND_IF:
        begin_conditional(mp);
        break;
    case COMMAND_FI_OR_ELSE:
        end_branch(mp);
        break;
    case COMMAND_INPUT:
        mp->code == INPUT_START ? start_input(mp) : end_input(mp);
        break;
    case COMMAND_FOR:
        begin_loop(mp);
        break;
    case COMMAND_REPEAT:
        repeat_loop(mp);
        break;
    case COMMAND_EXITIF:
        exit_loop_if(mp);
        break;
    case COMMAND_SCAN_STRING:
        read_from_string(mp);
        break;
    case COMMAND_EXPANDAFTER:
        expand_after(mp);
        break;
    case COMMAND_TEX:
        complain(mp, "TeX text must be written out, between btex and etex. This token is ignored.",
                 mp->code == TEX_ETEX ? "Extra etex will be ignored" : "Misplaced %s",
                 primitive_name(COMMAND_TEX, mp->code));
        break;
    default:
        break;
    }
}

void expand_fully(interpreter *mp)
{
    do {
        expand(mp);
        read_token(mp);
    } while (mp->command <= COMMAND_MACRO);
}
