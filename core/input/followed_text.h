/* The author's text files while a journal is kept. Each is held whole, and only the part that has been read
 * counts as a dependency, so that a checkpoint outlives an edit further down. */
#ifndef QUOIN_INPUT_FOLLOWED_TEXT_H
#define QUOIN_INPUT_FOLLOWED_TEXT_H

#include "core/report/text_buffer.h"

typedef struct followed_text followed_text;

/* Fills `text` with the file, of which the caller reads up to `*position`. Both must stay where they are.
 * NULL, with `text` as it was, for a file that is not to be followed. */
followed_text *follow_text(const char *path, text_buffer *text, const size_t *position);
/* Call it before taking a line. It may take a checkpoint, and so change the text of any followed file. */
void before_followed_line(const followed_text *file);
/* `file` may be NULL. */
void stop_following(followed_text *file);

/* Puts what has been read of each open file in the journal. */
void note_followed_texts(void);
/* Reads each open file again, after a checkpoint. */
void reload_followed_texts(void);

#endif
