/* Conditionals: the tests, the stack of those that are open, and skipping the branches not taken. */
#ifndef QUOIN_EXPAND_CONDITIONALS_H
#define QUOIN_EXPAND_CONDITIONALS_H

#include "core/state/commands.h"

/* Modifiers of CMD_IF_TEST; \currentiftype is one more. */
typedef enum {
    IF_CHAR,
    IF_CAT,
    IF_NUM,
    IF_DIM,
    IF_ODD,
    IF_VMODE,
    IF_HMODE,
    IF_MMODE,
    IF_INNER,
    IF_VOID,
    IF_HBOX,
    IF_VBOX,
    IF_X,
    IF_EOF,
    IF_TRUE,
    IF_FALSE,
    IF_CASE,
    IF_DEFINED,
    IF_CS_NAME,
    IF_FONT_CHAR,
    IF_IN_CS_NAME,
    IF_PRIMITIVE,
    IF_ABS_NUM,
    IF_ABS_DIM,
    IF_CONDITION, /* any above it is a plugin's */
} if_test;

/* Modifiers of CMD_FI_OR_ELSE, and the highest of them that an open conditional accepts next. */
typedef enum {
    BRANCH_NONE,
    BRANCH_TESTING,
    BRANCH_FI,
    BRANCH_ELSE,
    BRANCH_OR,
    BRANCH_OR_ELSE /* \else and, at the same level, the test that follows; only a plugin names it */
} branch_code;

typedef struct {
    int32_t test;    /* an if_test */
    uint8_t accepts; /* a branch_code */
    uint8_t relaxes; /* how often a \fi or its kin has cut the test short */
    bool negated;    /* by \unless */
    int32_t line;
} conditional;

typedef struct {
    conditional *stack; /* entry 0 stands for "outside all conditionals" */
    uint32_t depth, capacity;
    int32_t skip_line; /* where the text being skipped began */
} conditional_state;

extern conditional_state conditionals;

void begin_conditional(command read, bool negated);
void expand_fi_or_else(command read);

/* Prints "\unless\ifx". */
void print_conditional(const conditional *open);
/* Prints " entered on line 3", if the line is known. */
void print_conditional_line(const conditional *open);
/* Prints "(\end occurred when \if... was incomplete)" for each open conditional, and closes it. */
void report_open_conditionals(void);

#endif
