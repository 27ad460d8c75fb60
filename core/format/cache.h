/* The formats that Quoin makes for itself from TeX Live's .ini files. They live in the folder "formats" of
 * the cache as NAME-KEY.fmt, where the key stands for the engine's fingerprint and the TeX tree, so that
 * several installations can share a cache. */
#ifndef QUOIN_FORMAT_CACHE_H
#define QUOIN_FORMAT_CACHE_H

#include "core/format/format_file.h"

/* Whether the TeX tree has an .ini file to make that format from. */
bool format_can_be_made(const char *name);

/* Opens the format, first making it, under a lock, if it is missing, damaged or older than its inputs.
 * `*path` gets its path, which the caller frees. NULL, with a message, on failure. */
format_file *open_cached_format(const char *name, char **path, quoin_message *message);

/* Where the format is or would be; the caller frees it. NULL when there is no cache. */
char *cached_format_path(const char *name);

#endif
