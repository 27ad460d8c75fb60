/* The kernel's part in --sandbox: it holds even if a fault in the engine or a library lets a document past
 * the checks of core/input/sandbox.h. It binds the calling thread and those that start later. */
#ifndef QUOIN_INPUT_CONFINEMENT_H
#define QUOIN_INPUT_CONFINEMENT_H

#include <stdbool.h>

bool kernel_has_landlock(void);

/* With Landlock, leaves only the files below `readable`, which ends with NULL, and those below `writable`.
 * With seccomp, takes away new processes, sockets, and changes to a file's owner, mode and time. What the
 * kernel lacks is left out; false, with errno set, if it has Landlock and that fails. */
bool confine_process(const char *const *readable, const char *writable);

#endif
