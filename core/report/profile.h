/* --profile: where a job's time goes. A timer interrupts the engine and notes what it is reading, so a job
 * without the flag pays nothing. */
#ifndef QUOIN_REPORT_PROFILE_H
#define QUOIN_REPORT_PROFILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
    PROFILE_FILES,
    PROFILE_LINES,
    PROFILE_MACROS,
    PROFILE_CALLBACKS,
    PROFILE_SCRIPTS,
    PROFILE_SECTION_COUNT
} profile_section;

/* `on_sample` runs in a signal handler, with the nanoseconds that the sample stands for. It may be NULL. */
void start_profile(void (*on_sample)(int64_t time));
/* For time that is known by a name. Not for a signal handler. */
void add_to_profile(profile_section section, const char *name, int64_t time);
/* Stops the timer, and writes the report to the terminal and to `log`, which may be NULL. */
void finish_profile(FILE *log);

#endif
