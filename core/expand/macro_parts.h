/* What extended_macro.c uses of macro.c. Private to them. */
#ifndef QUOIN_EXPAND_MACRO_PARTS_H
#define QUOIN_EXPAND_MACRO_PARTS_H

#include "core/expand/quick_argument.h"

enum {
    MAX_ARGUMENTS = 9
};

typedef enum {
    MATCH_GOES_ON,
    MATCH_STOPPED, /* by an argument stop, which has been read */
    MATCH_FAILED   /* an error has been reported, and the call is dropped */
} match_outcome;

/* Scans an argument with its braces, a token at a time. `*is_given` is false if a stop came before any of it.
 */
match_outcome scan_stoppable_argument(cs_id macro, delimiter ending, token forbidden, token_slice *argument,
                                      bool *is_given);
bool scan_argument(cs_id macro, delimiter ending, token forbidden, token_slice *argument);
void strip_argument_braces(token_slice *argument);
void report_mismatched_call(cs_id macro);
void trace_call(command macro);
void trace_argument(token match, size_t number, const token_slice *argument);
/* Takes over the arguments and a reference to the macro's list. */
void enter_macro_body(command macro, const token *body, const token_slice *arguments, size_t count);

#endif
