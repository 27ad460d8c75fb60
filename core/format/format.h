/* The job's format: finding and loading it, or dumping one. */
#ifndef QUOIN_FORMAT_FORMAT_H
#define QUOIN_FORMAT_FORMAT_H

#include <quoin/plugin.h>

#include "core/state/types.h"

/* The path of NAME.fmt in the output directory, the current folder or TEXFORMATS, or NULL. TeX Live's own
 * folders are not searched: the formats there are other engines'. */
char *find_own_format(const char *name);

/* Loads the user's own format of that name, or else the cache's, and resumes the subsystems. */
bool load_format(const char *name, quoin_message *message);
/* Writes JOB.fmt, as \dump does. */
void dump_format(void);

/* "" while no format is loaded. */
const char *loaded_format_name(void);
/* What follows the banner in the log: " (format=luatex 2024.1.31)" or " (INITEX)". */
const char *format_identifier(void);

#endif
