/* The conditionals. Each returns its truth, or its case. */
#include <stdlib.h>
#include <string.h>

#include "metatex.h"

/* Numbers */

enum {
    CHECK_PASSED = 1,
    CHECK_FAILED = 2,
    SIGN_OF_NO_NUMBER = 4
};

/* 0, 1 or 2 for less, equal and more. */
static int32_t compare(int32_t left, int32_t right)
{
    return (left >= right) + (left > right);
}

static int32_t compare_scanned(int32_t (*scan)(void))
{
    const int32_t left = scan();
    return compare(left, scan());
}

static int32_t check_scanned(bool (*try_scan)(int32_t *value))
{
    return try_scan(&(int32_t){0}) ? CHECK_PASSED : CHECK_FAILED;
}

static int32_t sign_of_scanned(bool (*try_scan)(int32_t *value))
{
    int32_t value = 0;
    return try_scan(&value) ? 1 + compare(value, 0) : SIGN_OF_NO_NUMBER;
}

int32_t test_ifcmpnum(void)
{
    return compare_scanned(host->scanner->integer);
}

int32_t test_ifcmpdim(void)
{
    return compare_scanned(host->scanner->dimension);
}

int32_t test_ifchknum(void)
{
    return check_scanned(host->tokens->try_integer);
}

int32_t test_ifchkdim(void)
{
    return check_scanned(host->tokens->try_dimension);
}

int32_t test_ifnumval(void)
{
    return sign_of_scanned(host->tokens->try_integer);
}

int32_t test_ifdimval(void)
{
    return sign_of_scanned(host->tokens->try_dimension);
}

int32_t test_ifboolean(void)
{
    return host->scanner->integer();
}

int32_t test_ifarguments(void)
{
    return host->tokens->last_argument_count();
}

int32_t test_ifmathparameter(void)
{
    enum {
        UNSET = 2
    };
    int32_t value = 0;
    return host->tokens->scan_math_parameter(&value) ? value != 0 : UNSET;
}

int32_t test_ifmathstyle(void)
{
    host->tokens->insert(&(quoin_token){host->tokens->primitive("mathstyle")}, 1);
    host->tokens->expand();
    const quoin_meaning first = host->tokens->next();
    /* It is one digit, or -1 outside math; scanning it as a number would look further ahead. */
    return first.modifier == '-' ? '0' - host->tokens->next().modifier : first.modifier - '0';
}

/* Control sequences */

int32_t test_iffrozen(void)
{
    return (host->tokens->next_allowing_outer().flags & QUOIN_IS_FROZEN) != 0;
}

int32_t test_ifprotected(void)
{
    return (host->tokens->next_allowing_outer().flags & QUOIN_IS_PROTECTED) != 0;
}

int32_t test_ifusercmd(void)
{
    return is_user_command(host->tokens->next_allowing_outer().flags);
}

static bool opens_list(quoin_meaning read)
{
    return read.command == QUOIN_COMMAND_LEFT_BRACE && !(read.flags & QUOIN_IS_CONTROL_SEQUENCE);
}

int32_t test_ifempty(void)
{
    const quoin_meaning read = host->tokens->next_allowing_outer();
    bool has_parameters = false;
    quoin_token_list body;
    if (opens_list(read)) {
        put_back(read.token);
        body = host->tokens->scan_list(false);
    } else if (read.flags & QUOIN_IS_MACRO) {
        body = host->tokens->macro_body(read.token, &has_parameters);
    } else {
        return false;
    }
    free(body.tokens);
    return body.count == 0 && !has_parameters;
}

/* Token lists */

enum {
    EXPANDS_BRACED = 1, /* a list in braces is expanded */
    TAKES_MACROS = 2,   /* a macro stands for its body */
    EXPANDS_MACROS = 4  /* which is expanded too */
};

static quoin_token_list expand_list(quoin_token_list list)
{
    host->tokens->insert(&(quoin_token){host->tokens->character(QUOIN_COMMAND_RIGHT_BRACE, '}')}, 1);
    host->tokens->insert(list.tokens, list.count);
    host->tokens->insert(&(quoin_token){host->tokens->character(QUOIN_COMMAND_LEFT_BRACE, '{')}, 1);
    free(list.tokens);
    return host->tokens->scan_list(true);
}

static quoin_token_list scan_operand(unsigned manner)
{
    for (;;) {
        const quoin_meaning read = host->tokens->next();
        if (read.command == QUOIN_COMMAND_SPACE)
            continue;
        if ((read.flags & QUOIN_IS_MACRO) && (manner & TAKES_MACROS)) {
            const quoin_token_list body = host->tokens->macro_body(read.token, &(bool){false});
            return manner & EXPANDS_MACROS ? expand_list(body) : body;
        }
        put_back(read.token);
        if (read.command == QUOIN_COMMAND_LEFT_BRACE)
            return host->tokens->scan_list(manner & EXPANDS_BRACED);
        if (!(read.flags & QUOIN_IS_EXPANDABLE))
            return host->tokens->scan_register();
        host->tokens->expand();
    }
}

static bool are_equal(quoin_token_list left, quoin_token_list right)
{
    return left.count == right.count &&
           memcmp(left.tokens, right.tokens, left.count * sizeof(quoin_token)) == 0;
}

/* Whether an ignored character of the wanted list takes up that token. */
static bool absorbs(quoin_meaning ignored, quoin_token token)
{
    const quoin_meaning found = host->tokens->meaning_of(token);
    const bool is_text = (found.flags & QUOIN_IS_IGNORED) ||
                         (found.command >= QUOIN_COMMAND_SPACE && found.command <= QUOIN_COMMAND_OTHER);
    return is_text && !(found.flags & QUOIN_IS_CONTROL_SEQUENCE) && found.modifier == ignored.modifier;
}

static bool matches_at(quoin_token_list wanted, quoin_token_list whole, size_t at)
{
    for (size_t index = 0; index < wanted.count; index++) {
        if (at < whole.count && whole.tokens[at] == wanted.tokens[index]) {
            at++;
            continue;
        }
        const quoin_meaning part = host->tokens->meaning_of(wanted.tokens[index]);
        if (!(part.flags & QUOIN_IS_IGNORED))
            return false;
        at += at < whole.count && absorbs(part, whole.tokens[at]);
    }
    return true;
}

static bool occurs_in(quoin_token_list wanted, quoin_token_list whole)
{
    for (size_t at = 0; at <= whole.count; at++)
        if (matches_at(wanted, whole, at))
            return true;
    return false;
}

static bool relate_operands(bool (*relation)(quoin_token_list, quoin_token_list), unsigned manner)
{
    const quoin_token_list left = scan_operand(manner);
    const quoin_token_list right = scan_operand(manner);
    const bool holds = relation(left, right);
    free(left.tokens);
    free(right.tokens);
    return holds;
}

int32_t test_iftok(void)
{
    return relate_operands(are_equal, EXPANDS_BRACED);
}

int32_t test_ifcstok(void)
{
    return relate_operands(are_equal, EXPANDS_BRACED | TAKES_MACROS);
}

int32_t test_ifhastoks(void)
{
    return relate_operands(occurs_in, TAKES_MACROS);
}

int32_t test_ifhasxtoks(void)
{
    return relate_operands(occurs_in, EXPANDS_BRACED | TAKES_MACROS | EXPANDS_MACROS);
}

int32_t test_ifhastok(void)
{
    const quoin_token wanted = host->tokens->next().token;
    const quoin_token_list whole = scan_operand(TAKES_MACROS);
    size_t at = 0;
    while (at < whole.count && whole.tokens[at] != wanted)
        at++;
    free(whole.tokens);
    return at < whole.count;
}
