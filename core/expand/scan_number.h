/* Scanning whose first token has been read already, which spares backing it up. */
#ifndef QUOIN_EXPAND_SCAN_NUMBER_H
#define QUOIN_EXPAND_SCAN_NUMBER_H

#include "core/expand/expand.h"
#include "core/expand/quantity.h"

typedef struct {
    int32_t value;
    command following; /* read, and not put back */
} digit_string;

/* What backing `read` up and reading it again would give: behind \noexpand it would now expand. */
static inline command as_if_read_again(command read)
{
    if (LIKELY(read.code != CMD_RELAX || read.modifier != MODIFIER_NOT_EXPANDED))
        return read;
    back_input(read.token);
    return next_expanded();
}

/* Skips spaces and one "=", and returns the command after them. */
command next_after_optional_equals(void);
/* Returns the first command from `read` on that is no sign or space. Each minus flips `*negative`. */
command skip_signs(command read, bool *negative);
digit_string scan_digits(command read, uint32_t radix);
/* An unsigned decimal, octal, hexadecimal or alphabetic constant. */
int32_t scan_constant(command first);
void report_missing_number(token found);
/* Calls `scan`, and returns false if that met a faulty number, which is then not reported. */
bool scan_on_trial(int32_t (*scan)(void), int32_t *value);
/* Call on meeting one; returns whether a trial has taken note, so that no error is due. */
bool note_faulty_number(void);

int32_t scan_integer_from(command first);
scaled scan_dimension_from(command first);
glue_spec scan_glue_from(command first, bool mu);
void report_mixed_glue_units(void);

/* What follows \numexpr and its kin. */
quantity scan_expression(quantity_kind kind);

#endif
