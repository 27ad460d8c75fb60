/* The libraries that are linked into the Lua layer. Each `open_` function leaves its library's table on the
 * stack and returns 1; lua/state.c makes that table a global and enters it in package.loaded. */
#ifndef QUOIN_LUA_LIBRARIES_H
#define QUOIN_LUA_LIBRARIES_H

#include <lua.h>

/* Opened by script_open_engine_libraries, once the engine's state exists. */
int open_font_library(lua_State *L);
int open_lang_library(lua_State *L);
int open_node_library(lua_State *L);
int open_tex_library(lua_State *L);
int open_token_library(lua_State *L);
int open_vf_library(lua_State *L);

/* Opened with the state, perhaps before the engine has started or, in quoinlua, without it. */
int open_callback_library(lua_State *L);
int open_lua_library(lua_State *L);
int open_status_library(lua_State *L);
int open_texio_library(lua_State *L);

/* Engine-free. */
int open_bit32_library(lua_State *L);
int open_fio_library(lua_State *L);
int open_gzip_library(lua_State *L);
int open_kpse_library(lua_State *L);
int open_lfs_library(lua_State *L);
int open_md5_library(lua_State *L);
int open_sha2_library(lua_State *L);
int open_sio_library(lua_State *L);
int open_unicode_library(lua_State *L);
int open_zlib_library(lua_State *L);

/* These give Lua's standard libraries LuaTeX's additions, its limits and Lua 5.3's behaviour. */
void extend_base_library(lua_State *L);
void extend_io_library(lua_State *L);
void extend_math_library(lua_State *L);
void extend_os_library(lua_State *L);
void extend_package_library(lua_State *L);
void extend_string_library(lua_State *L);

#endif
