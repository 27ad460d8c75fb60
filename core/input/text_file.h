/* Text read line by line: a file, a pipe, or the reader that the open_read_file callback returns. */
#ifndef QUOIN_INPUT_TEXT_FILE_H
#define QUOIN_INPUT_TEXT_FILE_H

#include "core/state/types.h"

typedef struct text_file text_file;

/* Finds and opens `name`; "|command" reads from a pipe. `stream` is 0 for \input and one more than the
 * stream's number for \openin. NULL if there is no such file. */
text_file *open_text_file(const char *name, int32_t stream);
/* The path as the log shows it. */
const char *text_file_path(const text_file *file);
/* The next line, without its line end or trailing spaces and with no NUL after it; good until the next call
 * for this file. False at the end. Does not call process_input_buffer. */
bool read_text_line(text_file *file, const char **line, size_t *length);
void close_text_file(text_file *file);

#endif
