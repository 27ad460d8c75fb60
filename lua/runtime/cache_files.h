/* Files that Lua code writes in the package cache. Other jobs read that cache at the same time, and packages
 * such as luaotfload write their files in place; so each is written as a draft, and takes its name when it is
 * closed. */
#ifndef QUOIN_LUA_RUNTIME_CACHE_FILES_H
#define QUOIN_LUA_RUNTIME_CACHE_FILES_H

#include <lua.h>
#include <stdbool.h>

/* Whether opening the file in that mode would replace one of the package cache. */
bool replaces_cache_file(const char *path, const char *mode);
/* In place of io.open, for such a file. */
int open_cache_file(lua_State *L, const char *path, const char *mode);
/* Gives their names to the drafts that are still open, at the end of the job. */
void publish_cache_files(void);

#endif
