/* Running a plugin's work in a child process, where a crash or an endless loop cannot take the job along. */
#ifndef QUOIN_REGISTRY_ISOLATION_H
#define QUOIN_REGISTRY_ISOLATION_H

#include <quoin/host.h>

/* The host's `isolate`, which <quoin/host.h> describes. */
const quoin_file *run_isolated(quoin_isolated_work *work, void *context, int32_t seconds,
                               quoin_message *message);

#endif
