/* Alignments: \halign and \valign, from the preamble to the finished rows. */
#ifndef QUOIN_BUILD_ALIGNMENT_H
#define QUOIN_BUILD_ALIGNMENT_H

#include "core/state/commands.h"

/* The scanner has met a tab mark or \cr with the braces balanced. Starts to read the second half of the
 * cell's template; the scanner then reads on. */
void alignment_cell_ended(command read);

/* What main control calls. */
void begin_alignment(command read);
void finish_alignment_cell(void);
void finish_no_align(void);
/* For a tab mark or \cr that reaches main control. */
void report_misplaced_tab(command read);

#endif
