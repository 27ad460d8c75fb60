/* The files that the job has written, as a checkpoint remembers them. The job goes on writing to them after
 * the checkpoint, so one that resumes must first put them, and its open descriptors, back as they were. */
#ifndef QUOIN_INPUT_KEPT_OUTPUTS_H
#define QUOIN_INPUT_KEPT_OUTPUTS_H

#include <quoin/plugin.h>

void keep_output(const char *name);
bool is_kept_output(const char *name);

/* Remembers the outputs as they are on the disk, and the descriptors above `last_foreign_descriptor`. False
 * if one of those could not be put back: a pipe, a socket, or a file being written that was never named. */
bool remember_outputs(int last_foreign_descriptor);
/* False, with a message, if a file cannot be written. */
bool restore_outputs(quoin_message *message);

#endif
