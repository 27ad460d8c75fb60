/* Which files a document may read and write: texmf.cnf's openin_any and openout_any. */
#ifndef QUOIN_INPUT_FILE_POLICY_H
#define QUOIN_INPUT_FILE_POLICY_H

#include "core/state/types.h"

typedef enum {
    ACCESS_ANY,
    ACCESS_RESTRICTED, /* no dot files */
    ACCESS_PARANOID,   /* nor a way up, nor an absolute path outside the job's own folders */
} access_level;

/* Reads the settings, once; the job does so before a document can change the environment. */
void settle_file_policy(void);
/* "openout_any = p" or the like, for messages. */
const char *file_policy_setting(bool writing);
/* TEXMFOUTPUT, where files go that cannot be written in their usual place; or NULL. */
const char *fallback_output_folder(void);

/* These print and record nothing. The output directory, TEXMFOUTPUT and the folder "texmf-var" in Quoin's
 * cache count as the job's own. */
bool may_read_file(const char *path);
bool may_write_file(const char *path);

/* Whether Lua has left the folder where the job began. */
bool job_has_changed_folder(void);

/* The rule itself. `own_folders` ends with NULL. */
bool access_is_allowed(access_level level, const char *path, const char *const *own_folders);

#endif
