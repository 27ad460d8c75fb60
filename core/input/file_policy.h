/* Which files a document may read and write: texmf.cnf's openin_any and openout_any, and --sandbox. */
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
/* The rules of texmf.cnf alone, for a name that is yet to be looked up or put in the output directory. */
bool may_read_name(const char *name);
bool may_write_name(const char *name);
/* For a file that is named after the job. The user chose that name, so the rules of texmf.cnf apply only if
 * the document has changed the folder. */
bool may_write_job_file(const char *path);
/* Lua may also write to the job's folder by its full name. */
bool document_could_change(const char *path);

/* Whether Lua has left the folder where the job began. */
bool job_has_changed_folder(void);

/* The rule itself. `own_folders` ends with NULL. */
bool access_is_allowed(access_level level, const char *path, const char *const *own_folders);

#endif
