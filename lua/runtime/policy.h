/* What Lua code may do to the world. A script that quoinlua runs may do anything; a document's code is held
 * to the rules of core/input/files.h. */
#ifndef QUOIN_LUA_RUNTIME_POLICY_H
#define QUOIN_LUA_RUNTIME_POLICY_H

#include <lua.h>
#include <stdbool.h>

/* Whether the state serves a typesetting run rather than a stand-alone script. */
bool script_is_typesetting(void);

/* Whether a document's code may be running: typesetting, and past any --lua start-up script. */
bool script_is_in_document(void);

/* Ends the start-up script's freedom, and takes compiled modules and `debug` away unless the run is trusted.
 */
void enter_document(lua_State *L);

/* Whether any command may run, and so whether compiled modules and the environment are open too. */
bool script_is_trusted(void);

bool script_may_use_sockets(void);
bool script_may_read(const char *path);
bool script_may_write(const char *path);
/* The mode in which to load a chunk from `path`, or from a string if that is NULL. Lua does not verify
 * bytecode, so the sandbox takes it only from files that the document has no hand in. */
const char *script_chunk_mode(const char *mode, const char *path);

/* Lets Lua write to a temporary file that was made for it. */
void grant_temporary_file(const char *path);

/* Call before the current folder changes, so that the change cannot carry writes out of the job's folder. */
void remember_job_folder(void);

/* The folder that Lua code sees as TEXMFCACHE and TEXMFVAR. Packages keep bytecode there, under
 * names that do not tell one Lua from another, so it cannot be the one that LuaTeX uses. */
const char *package_cache_folder(void);

/* These push nil, a message that names the rule, and EACCES, and return 3. */
int push_read_refusal(lua_State *L, const char *path);
int push_write_refusal(lua_State *L, const char *path);

/* Makes the C function `name`, in the table on top, refuse unless its first `paths` arguments may be
 * written. The function must not use upvalues. */
void guard_writes(lua_State *L, const char *name, int paths);
/* The same for a function that tells about the file in its first argument, which only the sandbox forbids. */
void guard_in_sandbox(lua_State *L, const char *name);

/* Replaces the functions that --safer and --sandbox take away by ones that say so. */
void disable_unsafe_functions(lua_State *L);

#endif
