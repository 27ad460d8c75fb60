/* Tokens as a plugin's primitive sees them: reading and expanding them, putting them into the input, and
 * the macros that they name. A token is the number that Lua's `tok` field gives, and command codes are
 * those of token.commands(). Put only such tokens into the input as these functions gave. */
#ifndef QUOIN_TOKENS_H
#define QUOIN_TOKENS_H

#include <quoin/plugin.h>

typedef uint32_t quoin_token; /* 0 is no token */

/* The command of a character is its category, but for an ignored one: that is QUOIN_COMMAND_RELAX. */
enum {
    QUOIN_COMMAND_RELAX = 0,
    QUOIN_COMMAND_LEFT_BRACE = 1,
    QUOIN_COMMAND_RIGHT_BRACE = 2,
    QUOIN_COMMAND_SPACE = 10,
    QUOIN_COMMAND_LETTER = 11,
    QUOIN_COMMAND_OTHER = 12,
    QUOIN_COMMAND_PAR = 13
};

enum {
    QUOIN_IS_CONTROL_SEQUENCE = 1 << 0, /* or an active character */
    QUOIN_IS_UNDEFINED = 1 << 1,
    QUOIN_IS_EXPANDABLE = 1 << 2,
    QUOIN_IS_PRIMITIVE = 1 << 3,
    QUOIN_IS_CHARACTER = 1 << 4, /* or \let to one; the modifier is then its code */
    QUOIN_IS_IGNORED = 1 << 5,   /* a character of category 9 */
    QUOIN_IS_TOKEN_REGISTER = 1 << 6,
    QUOIN_IS_MACRO = 1 << 7,
    QUOIN_IS_PROTECTED = 1 << 8,
    QUOIN_IS_FROZEN = 1 << 9 /* a macro that may not be redefined */
};

/* A token, with what it means. */
typedef struct {
    quoin_token token;
    int32_t command, modifier;
    uint32_t flags;
} quoin_meaning;

/* One that the host returns is the caller's, who frees `tokens`. */
typedef struct {
    quoin_token *tokens;
    size_t count;
} quoin_token_list;

typedef struct quoin_tokens_api {
    uint32_t size;

    quoin_meaning (*next)(void);
    /* The same where an \outer macro does no harm, as after \ifx. */
    quoin_meaning (*next_allowing_outer)(void);
    /* The next token that does not expand. */
    quoin_meaning (*next_expanded)(void);
    /* Expands the next token once, if it expands. */
    void (*expand)(void);
    /* Makes tokens that have been read the next input again. */
    void (*put_back)(const quoin_token *tokens, size_t count);
    /* Makes new tokens the next input. */
    void (*insert)(const quoin_token *tokens, size_t count);

    /* {Balanced text}, without the braces. */
    quoin_token_list (*scan_list)(bool expanded);
    /* The contents of the token register or parameter that comes next, or whose number does. */
    quoin_token_list (*scan_register)(void);
    /* The control sequence that a definition is for. */
    quoin_token (*scan_defined)(void);
    /* These scan as <quoin/scanner.h> does, but return false in place of reporting a faulty number. */
    bool (*try_integer)(int32_t *value);
    bool (*try_dimension)(int32_t *value);
    /* A math parameter and a style. False if it is unset; of glue, `*value` is 0 only if all of it is. */
    bool (*scan_math_parameter)(int32_t *value);

    quoin_meaning (*meaning_of)(quoin_token token);
    /* 0 if there is no such token: for categories 0, 5, 14 and 15, and for an ignored character 0. */
    quoin_token (*character)(int32_t category, int32_t character);
    /* The control sequence of that name. */
    quoin_token (*named)(const char *name, size_t length);
    /* A token that acts as the primitive, whatever its name now means; 0 if there is none. */
    quoin_token (*primitive)(const char *name);

    /* A macro's body, without its references to arguments; empty for any other token. */
    quoin_token_list (*macro_body)(quoin_token macro, bool *has_parameters);
    /* Defines a macro without parameters. The braces of `body` must balance. */
    void (*define_macro)(quoin_token defined, const quoin_token *body, size_t count, bool global);
    /* Sets or clears QUOIN_IS_PROTECTED or QUOIN_IS_FROZEN. Any token but a macro stays as it is. */
    void (*mark_macro)(quoin_token macro, uint32_t flag, bool is_set, bool global);
    /* How many arguments the last macro took, once macro calls are extended (<quoin/language.h>). */
    int32_t (*last_argument_count)(void);

    /* These keep tokens as \aftergroup and \afterassignment do, or until the group is about to end. */
    void (*after_group)(const quoin_token *tokens, size_t count);
    void (*after_assignment)(const quoin_token *tokens, size_t count);
    void (*at_end_of_group)(const quoin_token *tokens, size_t count);
    /* Carries out commands until \endlocalcontrol, even in the middle of an expansion. */
    void (*run_local_control)(void);
} quoin_tokens_api;

#endif
