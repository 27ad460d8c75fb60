/* File names that look the same and differ in their bytes. An editor writes "é" as one character, and a file
 * that has come from macOS often has it in its name as "e" and a combining accent. */
#ifndef QUOIN_INPUT_EQUIVALENT_NAMES_H
#define QUOIN_INPUT_EQUIVALENT_NAMES_H

/* The path of a file whose name has the same canonical decomposition as `path`, in each of its parts; or
 * NULL. The caller frees it. */
char *find_equivalent_file(const char *path);

#endif
