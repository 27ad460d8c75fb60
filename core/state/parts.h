/* What the files of core/state call in each other. Private to it. */
#ifndef QUOIN_STATE_PARTS_H
#define QUOIN_STATE_PARTS_H

#include "core/state/commands.h"
#include "core/state/parameters.h"

void set_up_assignments(void);
void set_up_code_assignments(void);
void set_up_codes(void);
void set_up_definitions(void);
void set_up_registers(void);
void set_up_shapes(void);
void start_codes_fresh(void);

/* The name of a plugin's variable, or NULL if the slot is none. */
const char *variable_name(slot_id id);

/* \def and its kin. */
void define_macro(command self, unsigned prefixes);
/* Scans "= value" for a parameter or register. `self` is the command that named it. */
void scan_into_slot(command self, slot_id id, bool global);

#endif
