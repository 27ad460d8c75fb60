/* --sandbox: the folders that a job may read and write. A path is judged by where it really leads, after
 * links. doc/security.md gives the promises. */
#ifndef QUOIN_INPUT_SANDBOX_H
#define QUOIN_INPUT_SANDBOX_H

#include <quoin/plugin.h>

/* Call when the format is loaded, before the document runs or a thread starts. Does nothing without the flag.
 */
bool enter_sandbox(quoin_message *message);
bool is_in_sandbox(void);

/* Outside the sandbox these are all true. */
bool sandbox_lets_read(const char *path);
bool sandbox_lets_write(const char *path);
/* Whether the file is one that the document can neither have brought nor have written. */
bool sandbox_trusts(const char *path);

/* Whether the name `path`, wherever it may lead, stands in or below `folder`, which is a real path. */
bool entry_lies_in(const char *folder, const char *path);

#endif
