/* Lua's file handles, for the libraries that take or make them. */
#ifndef QUOIN_LUA_STANDARD_IO_H
#define QUOIN_LUA_STANDARD_IO_H

#include <lua.h>
#include <stdbool.h>
#include <stdio.h>

/* The stream of the file handle at `index`. Raises an error for a closed file or another value. */
FILE *check_open_file(lua_State *L, int index);

/* Pushes the next line, which LF, CR or CR LF may end. At the end of the file, pushes nil and returns false.
 */
bool push_any_line(lua_State *L, FILE *file);

/* Pushes an iterator over such lines of the file handle at `index`. */
void push_line_iterator(lua_State *L, int index, bool close_at_end);

/* Checks a mode for opening `path` against the file policy. Returns false if it is refused. */
bool may_open(const char *path, const char *mode);

/* Tells the recorder that `path` was opened. */
void record_opening(const char *path, const char *mode);

#endif
