/* Where Quoin's own files are: its program, plugins, Lua modules and cache. */
#ifndef QUOIN_INPUT_LOCATIONS_H
#define QUOIN_INPUT_LOCATIONS_H

#include <quoin/files.h>

const char *executable_path(void);
/* These lie beside the program's folder, in the build tree as in an installation. */
const char *plugin_folder(void);
/* Holds the Lua and TeX files that Quoin ships, under their paths in the source: lua/..., plugins/NAME/... */
const char *data_folder(void);

/* QUOIN_CACHE, or else "quoin" in XDG_CACHE_HOME or ~/.cache. It exists and can be written; NULL if no
 * such folder can be had. */
const char *cache_folder(void);

/* A name beside `path` that no other job uses, for a file that will be renamed to it. The caller frees it. */
char *draft_name(const char *path);

/* Makes a folder and those above it. True if it exists afterwards. */
bool make_folders(const char *path);
bool is_folder(const char *path);
bool is_readable_file(const char *path);
/* What follows the last slash. */
const char *base_name(const char *path);
bool has_suffix(const char *name, const char *suffix);

/* Like sprintf, into memory that the caller frees. */
char *format_text(const char *pattern, ...) QUOIN_PRINTF_LIKE(1, 2);
char *format_text_list(const char *pattern, va_list arguments) QUOIN_PRINTF_LIKE(1, 0);

#endif
