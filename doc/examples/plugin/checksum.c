/* An optional library: optional.checksum.crc32(text) gives zlib's CRC-32 of the text. */
#include <lauxlib.h>
#include <quoin/plugin.h>
#include <zlib.h>

static int crc32_of(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length);
    lua_pushinteger(L, (lua_Integer)crc32_z(0, (const Bytef *)text, length));
    return 1;
}

static int open_library(lua_State *L)
{
    static const luaL_Reg functions[] = {{"crc32", crc32_of}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}

static const quoin_lua_library library = {.size = sizeof library, .open = open_library};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "checksum", &library}, {0}};

QUOIN_PLUGIN(.name = "checksum", .version = "1.0", .provides = provides);
