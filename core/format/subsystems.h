/* The parts of the engine, in the order in which they start. */
#ifndef QUOIN_FORMAT_SUBSYSTEMS_H
#define QUOIN_FORMAT_SUBSYSTEMS_H

#include "core/format/subsystem.h"

/* Adds a part that lies outside the core, after the core's own. Call it before set_up_subsystems. */
void add_subsystem(const subsystem *part);

/* Each runs that step of every part. */
void set_up_subsystems(void);
void start_subsystems_fresh(void);
void resume_subsystems(void);
void prepare_subsystems_for_dump(void);

#endif
