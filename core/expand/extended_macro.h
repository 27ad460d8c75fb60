/* Macro calls as a plugin can extend them: the parameters #0, #+ and #-, delimiters that may be absent, and
 * a command that ends the arguments early. Until then none of this code runs. */
#ifndef QUOIN_EXPAND_EXTENDED_MACRO_H
#define QUOIN_EXPAND_EXTENDED_MACRO_H

#include "core/input/input.h"
#include "core/registry/primitives.h"

enum {
    MODIFIER_ARGUMENT_STOP = FIRST_PLUGIN_MODIFIER - 1 /* of CMD_NORMAL */
};

extern int32_t macros_are_extended; /* 0 or 1 */

static inline bool is_argument_stop(command read)
{
    return read.code == CMD_NORMAL && read.modifier == MODIFIER_ARGUMENT_STOP;
}

void set_up_extended_macros(void);
void extend_macros(void);
void call_extended_macro(command macro);
int32_t last_argument_count(void);

#endif
