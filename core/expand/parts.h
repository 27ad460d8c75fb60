/* How the files of core/expand register their primitives. Private to it. */
#ifndef QUOIN_EXPAND_PARTS_H
#define QUOIN_EXPAND_PARTS_H

#include "core/expand/conditionals.h"

void set_up_conditionals(void);
void set_up_conversions(void);
void set_up_cs_names(void);
void set_up_quantities(void);
void set_up_the(void);

/* Logs "{\unless\ifx}" as trace_command does. */
void trace_conditional(if_test test, bool negated);
void report_misplaced_unless(command test);

#endif
