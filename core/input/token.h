/* A token is 32 bits: a command code and a character, or a control sequence. The encoding is the one that
 * Lua sees in a token's `tok` field. */
#ifndef QUOIN_INPUT_TOKEN_H
#define QUOIN_INPUT_TOKEN_H

#include "core/state/commands.h"

enum {
    TOKEN_CODE_SHIFT = 21,
    TOKEN_CHARACTER_MASK = (1 << TOKEN_CODE_SHIFT) - 1,
    CS_TOKEN_BASE = 0x1FFFFFFF,
};

/* Codes that only a macro's token list holds. */
enum {
    CODE_ARGUMENT = CMD_CAR_RET, /* #1 in the body; the character is the number */
    CODE_MATCH = CMD_PAR_END,    /* #1 in the parameter text; the character is the # */
    CODE_END_MATCH = CMD_STOP,   /* between parameter text and body */
};

/* What only extended macros use (core/expand/extended_macro.h). */
enum {
    CODE_IGNORED = CMD_RELAX, /* a character of category 9, since that number is CMD_ENDV */
    /* The characters of CODE_MATCH for #0, #+ and #-. */
    PARAMETER_UNUSED = TOKEN_CHARACTER_MASK - 2,
    PARAMETER_BRACED,
    PARAMETER_DROPPED,
};

#define CHARACTER_TOKEN(code, character) (((token)(code) << TOKEN_CODE_SHIFT) + (token)(character))
#define OTHER_TOKEN(character) CHARACTER_TOKEN(CMD_OTHER_CHAR, character)
#define LETTER_TOKEN(character) CHARACTER_TOKEN(CMD_LETTER, character)
#define SPACE_TOKEN CHARACTER_TOKEN(CMD_SPACER, ' ')
#define LEFT_BRACE_TOKEN CHARACTER_TOKEN(CMD_LEFT_BRACE, '{')
#define RIGHT_BRACE_TOKEN CHARACTER_TOKEN(CMD_RIGHT_BRACE, '}')
#define END_MATCH_TOKEN CHARACTER_TOKEN(CODE_END_MATCH, 0)

static inline token cs_token(cs_id cs)
{
    return CS_TOKEN_BASE + cs;
}

static inline bool is_cs_token(token read)
{
    return read >= CS_TOKEN_BASE;
}

static inline cs_id token_cs(token read)
{
    return read - CS_TOKEN_BASE;
}

/* Of a control sequence this gives a number above every command code. */
static inline uint32_t token_code(token read)
{
    return read >> TOKEN_CODE_SHIFT;
}

static inline int32_t token_character(token read)
{
    return (int32_t)(read & TOKEN_CHARACTER_MASK);
}

/* The control sequence that a command was read as, or 0 for a character. */
static inline cs_id command_cs(command read)
{
    return is_cs_token(read.token) ? token_cs(read.token) : 0;
}

#endif
