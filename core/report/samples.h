/* The timer behind --profile, and its counts of the files, lines and macros that were being read. */
#ifndef QUOIN_REPORT_SAMPLES_H
#define QUOIN_REPORT_SAMPLES_H

#include "core/report/profile.h"

/* In place of a file's number. */
enum {
    START_UP = INT32_MAX
};

/* Times are in nanoseconds of the engine's thread. */
typedef struct {
    profile_section section;
    uint32_t subject; /* a file's number or a control sequence; 0 in an unused entry */
    int32_t line;
    int64_t own;   /* as the innermost of its kind */
    int64_t total; /* anywhere on the input stack */
    int64_t last_seen;
} sampled_place;

typedef struct {
    const sampled_place *places;
    size_t count;
    int64_t time;
} samples;

bool start_sampling(void (*on_sample)(int64_t time));
samples stop_sampling(void);

#endif
