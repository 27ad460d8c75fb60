/* The list of files that the job has read and written, which --recorder writes to JOB.fls. */
#ifndef QUOIN_INPUT_RECORDER_H
#define QUOIN_INPUT_RECORDER_H

#include "core/state/types.h"

void record_input(const char *path);
/* For a file whose dependencies core/input/followed_text.h notes. */
void record_followed_input(const char *path);
void record_output(const char *path);

/* Starts the .fls file once the job has a name, if it was asked for. */
void start_recorder_file(const char *job);
void close_recorder_file(void);

/* The files read so far, repeats included. They are kept only in a run that may dump a format. */
size_t recorded_input_count(void);
const char *recorded_input(size_t index);

#endif
