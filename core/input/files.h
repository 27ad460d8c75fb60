/* The job's files. All reading and writing passes through here, so this is where the output directory, the
 * file policy, the recorder and Lua's find_ and read_ callbacks apply. Its parts have headers of their own,
 * all included below. Returned strings are the caller's to free unless they are const. */
#ifndef QUOIN_INPUT_FILES_H
#define QUOIN_INPUT_FILES_H

#include <quoin/files.h>

#include "core/input/dependencies.h"
#include "core/input/file_policy.h"
#include "core/input/finder.h"
#include "core/input/locations.h"
#include "core/input/recorder.h"
#include "core/input/sandbox.h"
#include "core/input/shell.h"
#include "core/input/text_file.h"

/* The path of a file, or NULL. */
char *find_file(quoin_file_kind kind, const char *name);
char *find_bitmap_font(const char *name, int32_t dpi);
void set_bitmap_device(int32_t dpi, const char *mode);
/* Reads a path that find_file gave. NULL, with a message that names the file, if it cannot be read. */
const quoin_file *read_file(quoin_file_kind kind, const char *path, quoin_message *message);
/* find_file, then read_file. */
const quoin_file *load_file(quoin_file_kind kind, const char *name, quoin_message *message);
/* A file of Quoin's own, with no callback, policy or record. NULL, with errno set, on failure. */
const quoin_file *map_file(const char *path);
/* The same for a file that may change while it is held. */
const quoin_file *copy_file(const char *path);
/* A copy of `size` bytes that stands for the file `path`. */
const quoin_file *file_from_bytes(const char *path, const void *bytes, size_t size);
/* `file` may be NULL. */
/* Hides all but the first `size` bytes, and returns the file. */
const quoin_file *shorten_file(const quoin_file *file, size_t size);
void drop_file(const quoin_file *file);
/* A hash of the file's size and time; 0 if there is no such file. */
uint64_t file_stamp(const char *path);

/* `name` in the output directory. */
char *output_path(const char *name);
/* The reverse, for messages: the end of `path`, or all of it if it lies elsewhere. */
const char *name_in_output_directory(const char *path);
/* Creates `name` in the output directory, if the policy allows it. With `path` not NULL, it gets the
 * file's path. NULL, with a message, on failure. */
FILE *create_file(const char *name, char **path, quoin_message *message);
/* Creates \jobname with `suffix`, asking the user for another name when that fails. Never NULL. */
FILE *create_job_output(const char *suffix, char **path);
/* The path of the PDF or DVI file, or NULL before it is created. */
const char *output_file_name(void);
/* \openout: adds ".tex" to a name with no suffix, opens a pipe for "|command", asks for another name on
 * failure, and notes the file in the log. Never NULL. */
FILE *open_write_stream(int32_t stream, const char *name);
/* Closes what open_write_stream gave, and reports a failed write. */
void close_write_stream(FILE *file);

/* Says that `name` cannot be found or written, and asks for another. Ends the job in a mode that does not
 * stop. `purpose` is "input file name", "output file name" or the like; `suffix` is the default one. */
char *prompt_for_file_name(const char *name, const char *purpose, const char *suffix);

/* Prints the bracket and the name that show a file being read, or calls start_file or stop_file. */
void show_file_start(quoin_file_category category, const char *path);
void show_file_stop(quoin_file_category category);

#endif
