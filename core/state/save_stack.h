/* What the kinds of state share with the save stack. Private to core/state. */
#ifndef QUOIN_STATE_SAVE_STACK_H
#define QUOIN_STATE_SAVE_STACK_H

#include "core/state/grouped_table.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

/* Each keeps an old value until the current group ends, and then hands it to its restore function. */
void save_meaning(cs_id cs, meaning old);
void save_slot(slot_id id, slot old);
void save_table_entry(grouped_table table, uint32_t key, uint64_t old, grouped_tracer *tracer);

void restore_meaning(cs_id cs, meaning old);
void restore_slot(slot_id id, slot old);
void restore_table_entry(grouped_table table, uint32_t key, uint64_t old, grouped_tracer *tracer);

/* These log "{changing \x=1}" and the like. */
void trace_meaning(const char *event, cs_id cs);
void trace_slot(const char *event, slot_id id);

static inline bool tracing_assignments(void)
{
    return UNLIKELY(integer_parameter(INT_TRACING_ASSIGNS) > 0);
}

static inline bool tracing_restores(void)
{
    return UNLIKELY(integer_parameter(INT_TRACING_RESTORES) > 0);
}

#endif
