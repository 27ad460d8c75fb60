/* Help for an error, and the dialogue at the "?" prompt. Private to core/report. */
#ifndef QUOIN_REPORT_DIALOGUE_H
#define QUOIN_REPORT_DIALOGUE_H

#include "core/state/types.h"

typedef struct {
    const char *text;  /* may be NULL */
    token_list tokens; /* \errhelp, which takes the text's place */
    const char *cure;  /* how to enable what was missing; it is shown on the terminal too. May be NULL. */
} error_help;

void print_help(const error_help *help);
void finish_error_with(const error_help *help);
/* Asks the user what to do, until the answer is to go on. */
void hold_error_dialogue(const error_help *help);

#endif
