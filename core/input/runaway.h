/* Recovery when a file ends, or an \outer macro comes, in the middle of something being scanned. */
#ifndef QUOIN_INPUT_RUNAWAY_H
#define QUOIN_INPUT_RUNAWAY_H

#include "core/state/commands.h"

/* Prints "Runaway argument?" and what has been collected, if anything is being collected. */
void show_runaway(void);
/* Reports the \outer command, arranges for it to be read again, and returns the space that takes its place.
 */
command report_forbidden_cs(command read);
/* Reports the end of a file, if anything is being scanned. */
void check_scanning_at_file_end(void);

#endif
