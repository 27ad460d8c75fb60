#include "lua/runtime/bytecode_cache.h"

#include "core/input/cache_entries.h"
#include "core/input/files.h"
#include "lua/runtime/wide_names.h"
#include "lua/state.h"

#include <inttypes.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    SHORTEST_SOURCE = 2 << 10, /* anything shorter compiles faster than a file opens */
    LONGEST_SOURCE = 16 << 20,
    NAME_SIZE = 64
};

/* Bytecode holds its chunk's name, and suits one release of Lua. */
static XXH128_hash_t key_of(const char *text, size_t length, const char *chunk_name)
{
    return XXH3_128bits_withSeed(
        text, length, XXH3_64bits_withSeed(chunk_name, strlen(chunk_name), LUA_VERSION_RELEASE_NUM));
}

static bool load_entry(lua_State *L, const char *name)
{
    const quoin_file *entry = read_cache_entry(name);
    if (!entry)
        return false;
    const int status = luaL_loadbufferx(L, (const char *)entry->bytes, entry->size, "=cache", "b");
    drop_file(entry);
    if (status != LUA_OK)
        lua_pop(L, 1);
    return status == LUA_OK;
}

static void store_entry(lua_State *L, const char *name)
{
    script_dump(L, -1, false);
    size_t size = 0;
    const char *code = lua_tolstring(L, -1, &size);
    write_cache_entry(name, code, size);
    lua_pop(L, 1);
}

int load_through_cache(lua_State *L, const char *text, size_t length, const char *chunk_name)
{
    if (length < SHORTEST_SOURCE || length > LONGEST_SOURCE)
        return load_with_wide_names(L, text, length, chunk_name);
    const XXH128_hash_t key = key_of(text, length, chunk_name);
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "bytecode/%016" PRIx64 "%016" PRIx64, key.high64, key.low64);
    if (load_entry(L, name))
        return LUA_OK;
    const int status = load_with_wide_names(L, text, length, chunk_name);
    if (status == LUA_OK && cache_takes_entries())
        store_entry(L, name);
    return status;
}
