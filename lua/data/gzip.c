/* The `gzip` library. A compressed file is an ordinary Lua file whose stream runs through zlib. */
#include "lua/libraries.h"
#include "lua/standard/io.h"
#include "lua/state.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

static ssize_t read_compressed(void *file, char *bytes, size_t size)
{
    return (ssize_t)gzfread(bytes, 1, size, file);
}

static ssize_t write_compressed(void *file, const char *bytes, size_t size)
{
    return (ssize_t)gzfwrite(bytes, 1, size, file);
}

static int seek_compressed(void *file, off64_t *offset, int whence)
{
    *offset = gzseek(file, *offset, whence);
    if (*offset >= 0)
        return 0;
    errno = EINVAL;
    return -1;
}

static int close_compressed(void *file)
{
    return gzclose(file) == Z_OK ? 0 : EOF;
}

static FILE *open_compressed(const char *path, const char *mode)
{
    static const cookie_io_functions_t functions = {read_compressed, write_compressed, seek_compressed,
                                                    close_compressed};
    errno = may_open(path, mode) ? EINVAL : EACCES;
    gzFile compressed = errno == EACCES ? NULL : gzopen(path, mode);
    if (!compressed)
        return NULL;
    FILE *stream = fopencookie(compressed, strpbrk(mode, "wa") ? "w" : "r", functions);
    if (stream)
        record_opening(path, mode);
    else
        gzclose(compressed);
    return stream;
}

static int close_handle(lua_State *L)
{
    const luaL_Stream *handle = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    return luaL_fileresult(L, fclose(handle->f) == 0, NULL);
}

static bool push_handle(lua_State *L, const char *path, const char *mode)
{
    luaL_Stream *handle = lua_newuserdatauv(L, sizeof *handle, 0);
    handle->closef = NULL;
    luaL_setmetatable(L, LUA_FILEHANDLE);
    handle->f = open_compressed(path, mode);
    if (handle->f)
        handle->closef = close_handle;
    return handle->f != NULL;
}

static int gzip_open(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    return push_handle(L, path, luaL_optstring(L, 2, "rb")) ? 1 : luaL_fileresult(L, false, path);
}

static int gzip_lines(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    if (!push_handle(L, path, "rb"))
        return luaL_argerror(L, 1, strerror(errno));
    push_line_iterator(L, -1, true);
    return 1;
}

int open_gzip_library(lua_State *L)
{
    static const luaL_Reg functions[] = {{"lines", gzip_lines}, {"open", gzip_open}, {NULL, NULL}};
    luaL_newlib(L, functions);
    luaL_getmetatable(L, LUA_FILEHANDLE);
    lua_getfield(L, -1, "close");
    lua_setfield(L, -3, "close");
    lua_pop(L, 1);
    return 1;
}
