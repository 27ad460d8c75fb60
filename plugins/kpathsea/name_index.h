/* The ls-R files of a TeX tree as one index that is kept in Quoin's cache and mapped. Reading them afresh
 * would take longer than the rest of a small job. Names are grouped in buckets by what precedes their first
 * dot, so one bucket holds a name with every suffix that a search may add to it. */
#ifndef QUOIN_KPATHSEA_NAME_INDEX_H
#define QUOIN_KPATHSEA_NAME_INDEX_H

#include <quoin/files.h>
#include <quoin/host.h>

enum {
    BUCKET_COUNT = 1 << 16,
    MAP_BUCKET = 0, /* every name that ends in ".map" */
};

typedef struct name_index name_index;

/* `tops` are folders that have an ls-R, each with a slash at its end. NULL if one cannot be read. */
name_index *open_name_index(const quoin_host *host, char *const *tops, size_t count);
void close_name_index(name_index *index);

uint32_t bucket_of_name(const char *name);

/* Calls `visit` for each file in the bucket, in the order of the ls-R files. The strings last until the index
 * is closed, and `folder` ends with a slash. */
void visit_bucket(const name_index *index, uint32_t bucket,
                  void (*visit)(void *context, const char *name, const char *folder), void *context);

#endif
