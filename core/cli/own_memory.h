/* After a fork, the first use of each page costs a fault, and the first write a copy. A process that has time
 * to spare can pay for those beforehand. */
#ifndef QUOIN_CLI_OWN_MEMORY_H
#define QUOIN_CLI_OWN_MEMORY_H

/* Maps the pages that are in memory, and copies those that it could write. It changes no contents, and does
 * nothing before Linux 5.14. */
void take_own_memory(void);

#endif
