/* The primitives that steer expansion, keep tokens for later, or mark macros. */
#include <stdlib.h>

#include "metatex.h"

/* Returns the first token that is no space or, if asked, \par. `*space` is the last one skipped, or 0. */
static quoin_meaning skip_blanks(quoin_meaning (*next)(void), bool skips_pars, quoin_token *space)
{
    for (*space = 0;;) {
        const quoin_meaning read = next();
        if (read.command != QUOIN_COMMAND_SPACE && !(skips_pars && read.command == QUOIN_COMMAND_PAR) &&
            !(skips_pars && read.token == host->tokens->named("par", 3)))
            return read;
        *space = read.token;
    }
}

static void expand_after_blanks(bool skips_pars)
{
    const quoin_token held = host->tokens->next().token;
    put_back(skip_blanks(host->tokens->next, skips_pars, &(quoin_token){0}).token);
    put_back(held);
}

void run_expandafterspaces(void)
{
    expand_after_blanks(false);
}

void run_expandafterpars(void)
{
    expand_after_blanks(true);
}

/* LaTeX's \par is a macro, which must be seen before it expands. */
void run_ignorepars(void)
{
    for (;;) {
        const quoin_meaning read = skip_blanks(host->tokens->next_allowing_outer, true, &(quoin_token){0});
        put_back(read.token);
        if (!(read.flags & QUOIN_IS_EXPANDABLE))
            return;
        host->tokens->expand();
    }
}

static void choose_by_next_token(bool keeps_space, bool skips_pars)
{
    const quoin_meaning wanted = host->tokens->next();
    const quoin_token if_found = host->tokens->next().token;
    const quoin_token otherwise = host->tokens->next().token;
    quoin_token space = 0;
    const bool wants_blank =
        wanted.command == QUOIN_COMMAND_SPACE || (skips_pars && wanted.command == QUOIN_COMMAND_PAR);
    const quoin_meaning ahead = wants_blank
                                    ? host->tokens->next_allowing_outer()
                                    : skip_blanks(host->tokens->next_allowing_outer, skips_pars, &space);
    const bool is_found =
        ahead.token == wanted.token || (!(ahead.flags & QUOIN_IS_UNDEFINED) &&
                                        ahead.command == wanted.command && ahead.modifier == wanted.modifier);
    put_back(ahead.token);
    if (space && keeps_space && !is_found)
        put_back(space);
    put_back(is_found ? if_found : otherwise);
}

void run_futureexpand(void)
{
    choose_by_next_token(true, false);
}

void run_futureexpandis(void)
{
    choose_by_next_token(false, false);
}

void run_futureexpandisap(void)
{
    choose_by_next_token(false, true);
}

void run_expand(void)
{
    host->tokens->expand();
}

void run_expandtoken(void)
{
    const int32_t category = host->scanner->integer();
    const int32_t character = host->scanner->integer();
    const quoin_token made = host->tokens->character(category, character);
    if (made)
        host->tokens->insert(&made, 1);
    else
        host->error("The categories are 1 to 4 and 6 to 13, and the character must be one of\n"
                    "Unicode's; an ignored one cannot be 0. No token is made.",
                    "\\expandtoken cannot make character %d with category %d", character, category);
}

void run_expandcstoken(void)
{
    enum {
        CATEGORY_IGNORED = 9
    };
    const quoin_meaning read = host->tokens->next();
    const int32_t category = read.flags & QUOIN_IS_IGNORED ? CATEGORY_IGNORED : read.command;
    const bool is_alias = (read.flags & QUOIN_IS_CONTROL_SEQUENCE) && (read.flags & QUOIN_IS_CHARACTER);
    const quoin_token character = is_alias ? host->tokens->character(category, read.modifier) : 0;
    if (character)
        host->tokens->insert(&character, 1);
    else
        put_back(read.token);
}

void run_thewithoutunit(void)
{
    enum {
        LONGEST = sizeof "-16383.99998pt"
    };
    quoin_token digits[LONGEST];
    size_t count = 0;
    host->scanner->push_dimension(host->scanner->dimension());
    for (quoin_meaning read; count < LONGEST && (read = host->tokens->next()).modifier != 'p';)
        digits[count++] = read.token;
    host->tokens->next(); /* the t */
    host->tokens->put_back(digits, count);
}

void run_beginlocalcontrol(void)
{
    host->tokens->run_local_control();
}

/* Tokens for later */

static void keep_list(void (*keep)(const quoin_token *tokens, size_t count))
{
    const quoin_token_list list = host->tokens->scan_list(false);
    keep(list.tokens, list.count);
    free(list.tokens);
}

void run_afterassigned(void)
{
    keep_list(host->tokens->after_assignment);
}

void run_aftergrouped(void)
{
    keep_list(host->tokens->after_group);
}

void run_atendofgrouped(void)
{
    keep_list(host->tokens->at_end_of_group);
}

void run_atendofgroup(void)
{
    const quoin_token kept = host->tokens->next().token;
    host->tokens->at_end_of_group(&kept, 1);
}

/* Definitions */

/* A body must balance, so a brace is held as a command that acts as one. */
static quoin_token storable(quoin_meaning read)
{
    if (read.flags & QUOIN_IS_CONTROL_SEQUENCE)
        return read.token;
    return read.command == QUOIN_COMMAND_LEFT_BRACE    ? host->tokens->named("bgroup", sizeof "bgroup" - 1)
           : read.command == QUOIN_COMMAND_RIGHT_BRACE ? host->tokens->named("egroup", sizeof "egroup" - 1)
                                                       : read.token;
}

void assign_futuredef(bool global)
{
    const quoin_token defined = host->tokens->scan_defined();
    const quoin_token first = host->tokens->next().token;
    const quoin_meaning second = host->tokens->next();
    put_back(second.token);
    put_back(first);
    host->tokens->define_macro(defined, &(quoin_token){storable(second)}, 1, global);
}

static void mark_macro(const char *primitive, uint32_t flag, bool is_set, bool global)
{
    const quoin_token macro = host->tokens->scan_defined();
    if (host->tokens->meaning_of(macro).flags & QUOIN_IS_MACRO)
        host->tokens->mark_macro(macro, flag, is_set, global);
    else
        host->error("Only a macro can be frozen or protected. Nothing is changed.", "\\%s needs a macro",
                    primitive);
}

void assign_letfrozen(bool global)
{
    mark_macro("letfrozen", QUOIN_IS_FROZEN, true, global);
}

void assign_unletfrozen(bool global)
{
    mark_macro("unletfrozen", QUOIN_IS_FROZEN, false, global);
}

void assign_letprotected(bool global)
{
    mark_macro("letprotected", QUOIN_IS_PROTECTED, true, global);
}

void assign_unletprotected(bool global)
{
    mark_macro("unletprotected", QUOIN_IS_PROTECTED, false, global);
}
