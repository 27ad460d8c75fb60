/* What a job's result depends on. While a journal is kept, each thing that the job learns about a file goes
 * into it as a fact, in order; the job so far would run the same way for as long as those facts hold. Files
 * that the job has written itself, and Quoin's caches, give no facts. Without a journal these do nothing. */
#ifndef QUOIN_INPUT_DEPENDENCIES_H
#define QUOIN_INPUT_DEPENDENCIES_H

#include <quoin/files.h>

/* Call these before looking at the file, so that a change in between is noticed. */
void note_presence(const char *path);
void note_size(const char *path);
void note_contents(const char *path);
void note_listing(const char *folder);
/* A search gave `found`, or NULL; a new file in the job's folder, with the format's suffix, could change
 * that. */
void note_search(const quoin_search_request *request, const char *found);
void note_output(const char *path);

/* A hash of the names in a folder, whatever their order. */
uint64_t listing_digest(const char *folder);

/* For core/input/followed_text.c. The name under which the lines of `path` give facts, which the caller
 * frees; NULL for a file that counts as a whole or not at all. */
char *note_text_opened(const char *path);
/* LaTeX asks for a file's size to learn that it exists. So a size counts only if the job has not opened that
 * file as text by the time of this call. */
void note_waiting_sizes(void);

#endif
