/* Entries of Quoin's cache: what a job has computed, for later jobs. An entry appears whole or not at all, a
 * damaged one reads as absent, and each folder of them is bounded in size. */
#ifndef QUOIN_INPUT_CACHE_ENTRIES_H
#define QUOIN_INPUT_CACHE_ENTRIES_H

#include <quoin/files.h>

/* False under --no-cache, in the sandbox, and without a cache folder. */
bool cache_takes_entries(void);
/* What was stored under `name`, or NULL. End with drop_file. */
const quoin_file *read_cache_entry(const char *name);
/* `name` is a path in the cache folder. The entries of its folder that were used longest ago may be removed.
 */
bool write_cache_entry(const char *name, const void *bytes, size_t size);

#endif
