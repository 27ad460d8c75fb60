/* Under --sandbox, the folder that takes the place of the packages' shared cache. It starts as links to the
 * shared files, so fonts need not be read again, and ends with the job, so no other job reads it. */
#ifndef QUOIN_INPUT_PRIVATE_CACHE_H
#define QUOIN_INPUT_PRIVATE_CACHE_H

#include <stdbool.h>

/* Makes it in the folder `parent`. `shared` may be NULL. False, with errno set, on failure. */
bool make_private_cache(const char *parent, const char *shared);
/* NULL unless it has been made. */
const char *private_cache_folder(void);
/* Call before writing to `path`: if it is one of the links, a copy of the shared file takes its place. */
void unshare_cache_file(const char *path);
/* A signal handler may call this. */
void remove_private_cache(void);

#endif
