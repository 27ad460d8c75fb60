/* The TeX and Lua files that plugins bring. Their manifests list them, so a search that finds nothing here
 * touches no disk. */
#ifndef QUOIN_REGISTRY_PLUGIN_FILES_H
#define QUOIN_REGISTRY_PLUGIN_FILES_H

#include <stddef.h>

/* The path of the file that some plugin lists as `name`, which the caller frees, or NULL. For the kpsewhich
 * formats "tex" and "lua" the name may lack that suffix. `format` may be NULL. */
char *find_plugin_file(const char *name, const char *format);

/* Walks the files that usable plugins want read after the file at `path`. Start `*cursor` at 0. The caller
 * frees each; NULL ends the walk. */
char *find_extension(const char *path, size_t *cursor);

#endif
