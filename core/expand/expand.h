/* Expansion: macros, conditionals and the expandable primitives. */
#ifndef QUOIN_EXPAND_EXPAND_H
#define QUOIN_EXPAND_EXPAND_H

#include "core/input/input.h"

/* Expands one expandable command, which has just been read; the result is next in the input. */
void expand(command read);

/* Expands `read`, and what follows, until a command comes that does not expand. */
command expand_fully(command read);

/* The next command that does not expand. */
static inline command next_expanded(void)
{
    const command read = next_command();
    return is_expandable(read) ? expand_fully(read) : read;
}

/* The same, but a \protected macro is returned, not expanded. */
command next_expanded_or_protected(void);
/* The same as next_expanded, past spaces. */
command next_non_blank(void);
/* The same, past spaces and \relax. */
command next_non_blank_non_relax(void);

/* Inserts a frozen \relax before `read`, to end a scan that `read` must not be part of. */
void insert_relax_before(token read);

/* With \tracingcommands on: logs "{vertical mode: \hbox}". */
void trace_command(command read);

/* Ends the run with a message if the C stack is nearly used up. Call it wherever input can cause recursion.
 */
void check_stack_depth(void);

#endif
