/* The `zlib` library. As in LuaTeX, its checksums and status codes are floats. */
#include "lua/libraries.h"
#include "lua/state.h"

#define ZLIB_CONST
#include <zlib.h>

static const char stream_type[] = "zlib.zstream";

typedef struct {
    enum {
        CLOSED,
        DEFLATING,
        INFLATING
    } direction;
    z_stream zlib;
} stream;

static stream *push_stream(lua_State *L)
{
    stream *made = lua_newuserdatauv(L, sizeof *made, 0);
    *made = (stream){CLOSED};
    luaL_setmetatable(L, stream_type);
    return made;
}

static void end_stream(stream *ended)
{
    if (ended->direction == DEFLATING)
        deflateEnd(&ended->zlib);
    else if (ended->direction == INFLATING)
        inflateEnd(&ended->zlib);
    ended->direction = CLOSED;
}

/* The arguments from `first` on are the level, the method, the window's bits, the memory level and the
 * strategy. */
static stream *push_deflater(lua_State *L, int first)
{
    int settings[] = {Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS, 8, Z_DEFAULT_STRATEGY};
    for (int i = 0; i < 5; i++)
        settings[i] = (int)luaL_optinteger(L, first + i, settings[i]);
    stream *made = push_stream(L);
    if (deflateInit2(&made->zlib, settings[0], settings[1], settings[2], settings[3], settings[4]) == Z_OK)
        made->direction = DEFLATING;
    return made;
}

static stream *push_inflater(lua_State *L, int first)
{
    int window_bits = (int)luaL_optinteger(L, first, MAX_WBITS);
    stream *made = push_stream(L);
    if (inflateInit2(&made->zlib, window_bits) == Z_OK)
        made->direction = INFLATING;
    return made;
}

/* Passes the string at `index`, if that is not 0, through the stream and pushes what comes out. Returns
 * zlib's status. */
static int push_processed(lua_State *L, stream *through, int index, int flush)
{
    enum {
        STEP = 1 << 16
    };
    size_t length = 0;
    z_stream *zlib = &through->zlib;
    zlib->next_in = index ? (const Bytef *)luaL_checklstring(L, index, &length) : NULL;
    luaL_argcheck(L, length <= UINT_MAX, index, "string too long");
    zlib->avail_in = (uInt)length;
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    int status = Z_OK;
    do {
        zlib->next_out = (Bytef *)luaL_prepbuffsize(&result, STEP);
        zlib->avail_out = STEP;
        status = through->direction == DEFLATING ? deflate(zlib, flush) : inflate(zlib, Z_NO_FLUSH);
        luaL_addsize(&result, STEP - zlib->avail_out);
    } while (status == Z_OK && (zlib->avail_out == 0 || flush == Z_FINISH));
    luaL_pushresult(&result);
    return status;
}

static int process_whole(lua_State *L, stream *through)
{
    if (through->direction == CLOSED) {
        lua_pushnil(L);
        lua_pushnumber(L, Z_STREAM_ERROR);
        return 2;
    }
    int status = push_processed(L, through, 1, Z_FINISH);
    end_stream(through);
    lua_pushnumber(L, status);
    return 2;
}

static int zlib_compress(lua_State *L)
{
    luaL_checkstring(L, 1);
    return process_whole(L, push_deflater(L, 2));
}

static int zlib_decompress(lua_State *L)
{
    luaL_checkstring(L, 1);
    return process_whole(L, push_inflater(L, 2));
}

static int zlib_compressobj(lua_State *L)
{
    return push_deflater(L, 1)->direction == CLOSED ? luaL_error(L, "failed to start compressing") : 1;
}

static int zlib_decompressobj(lua_State *L)
{
    return push_inflater(L, 1)->direction == CLOSED ? luaL_error(L, "failed to start decompressing") : 1;
}

static int push_checksum(lua_State *L, uLong (*update)(uLong, const Bytef *, z_size_t))
{
    size_t length = 0;
    bool fresh = lua_gettop(L) == 0;
    uLong sum = fresh ? 0 : (uLong)luaL_checkinteger(L, 1);
    const char *text = fresh ? NULL : luaL_checklstring(L, 2, &length);
    lua_pushnumber(L, (lua_Number)update(sum, (const Bytef *)text, length));
    return 1;
}

static int zlib_adler32(lua_State *L)
{
    return push_checksum(L, adler32_z);
}

static int zlib_crc32(lua_State *L)
{
    return push_checksum(L, crc32_z);
}

static int zlib_get_version(lua_State *L)
{
    lua_pushstring(L, zlibVersion());
    return 1;
}

static stream *check_stream(lua_State *L, bool may_deflate, bool may_inflate)
{
    stream *checked = luaL_checkudata(L, 1, stream_type);
    if (!(checked->direction == DEFLATING ? may_deflate : checked->direction == INFLATING && may_inflate))
        luaL_argerror(L, 1, "attempt to use invalid zlib stream");
    return checked;
}

static int process_part(lua_State *L, stream *through, int index, int flush)
{
    int status = push_processed(L, through, index, flush);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        return luaL_error(L, "failed to %s [%d]", through->direction == DEFLATING ? "compress" : "decompress",
                          status);
    return 1;
}

static int stream_compress(lua_State *L)
{
    return process_part(L, check_stream(L, true, false), 2, Z_NO_FLUSH);
}

static int stream_decompress(lua_State *L)
{
    return process_part(L, check_stream(L, false, true), 2, Z_NO_FLUSH);
}

static int stream_flush(lua_State *L)
{
    return process_part(L, check_stream(L, true, true), 0, Z_FINISH);
}

static int stream_adler(lua_State *L)
{
    lua_pushnumber(L, (lua_Number)check_stream(L, true, true)->zlib.adler);
    return 1;
}

static int stream_reset(lua_State *L)
{
    stream *reset = check_stream(L, true, true);
    lua_pushnumber(L,
                   reset->direction == DEFLATING ? deflateReset(&reset->zlib) : inflateReset(&reset->zlib));
    return 1;
}

static int stream_close(lua_State *L)
{
    end_stream(luaL_checkudata(L, 1, stream_type));
    return 0;
}

int open_zlib_library(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"__gc", stream_close},
        {"adler", stream_adler},
        {"close", stream_close},
        {"compress", stream_compress},
        {"decompress", stream_decompress},
        {"flush", stream_flush},
        {"reset", stream_reset},
        {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"adler32", zlib_adler32},         {"compress", zlib_compress},
        {"compressobj", zlib_compressobj}, {"crc32", zlib_crc32},
        {"decompress", zlib_decompress},   {"decompressobj", zlib_decompressobj},
        {"version", zlib_get_version},     {NULL, NULL},
    };
    luaL_newmetatable(L, stream_type);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    return 1;
}
