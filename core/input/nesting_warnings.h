/* \tracingnesting: warnings about groups and conditionals that begin in one file and end in another. */
#ifndef QUOIN_INPUT_NESTING_WARNINGS_H
#define QUOIN_INPUT_NESTING_WARNINGS_H

#include "core/state/types.h"

/* How deep groups and conditionals stood when a text source was opened. */
typedef struct {
    uint32_t group_level, conditional_depth;
} nesting_mark;

/* The mark of the innermost text source. */
extern nesting_mark source_nesting;

/* Call these before ending a group or conditional that lies within source_nesting. */
void warn_of_group_from_another_file(void);
void warn_of_conditional_from_another_file(void);
/* Call this at the end of the innermost source. */
void warn_of_incomplete_nesting(void);

#endif
