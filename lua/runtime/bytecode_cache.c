#include "lua/runtime/bytecode_cache.h"

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "lua/runtime/wide_names.h"
#include "lua/state.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    SHORTEST_SOURCE = 2 << 10, /* anything shorter compiles faster than a file opens */
    LONGEST_SOURCE = 16 << 20,
    CACHE_LIMIT = 128 << 20,
    NAME_SIZE = 64
};

/* An entry is this header, then the bytecode with its debug information. */
typedef struct {
    XXH128_hash_t key;
    XXH64_hash_t checksum;
} entry_header;

#define SUBFOLDER "bytecode"

/* What may be written before the folder's size is checked again. */
static size_t room;

/* Bytecode holds its chunk's name, and suits one release of Lua. */
static XXH128_hash_t key_of(const char *text, size_t length, const char *chunk_name)
{
    return XXH3_128bits_withSeed(
        text, length, XXH3_64bits_withSeed(chunk_name, strlen(chunk_name), LUA_VERSION_RELEASE_NUM));
}

static bool load_entry(lua_State *L, const quoin_file *entry, XXH128_hash_t key)
{
    entry_header header;
    if (entry->size <= sizeof header)
        return false;
    memcpy(&header, entry->bytes, sizeof header);
    const char *code = (const char *)entry->bytes + sizeof header;
    size_t size = entry->size - sizeof header;
    if (!XXH128_isEqual(header.key, key) || header.checksum != XXH3_64bits(code, size))
        return false;
    if (luaL_loadbufferx(L, code, size, "=cache", "b") == LUA_OK)
        return true;
    lua_pop(L, 1);
    return false;
}

typedef struct {
    char name[NAME_SIZE];
    time_t last_used;
    size_t size;
} listed_entry;

typedef struct {
    listed_entry *entries;
    size_t count, capacity;
} listing;

static void list_entry(listing *list, int folder, const char *name)
{
    struct stat facts;
    if (strlen(name) >= NAME_SIZE || fstatat(folder, name, &facts, AT_SYMLINK_NOFOLLOW) != 0 ||
        !S_ISREG(facts.st_mode))
        return;
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 256;
        list->entries = reallocate(list->entries, list->capacity * sizeof *list->entries);
    }
    listed_entry *entry = &list->entries[list->count++];
    *entry = (listed_entry){.last_used = facts.st_atime, .size = (size_t)facts.st_size};
    memcpy(entry->name, name, strlen(name) + 1);
}

static int compare_newest_first(const void *left, const void *right)
{
    time_t first = ((const listed_entry *)left)->last_used, second = ((const listed_entry *)right)->last_used;
    return (first < second) - (first > second);
}

/* Removes the entries that were used longest ago, until a quarter of the limit is free. */
static void make_room(void)
{
    room = CACHE_LIMIT / 4;
    char *path = format_text("%s/" SUBFOLDER, cache_folder());
    DIR *folder = opendir(path);
    free(path);
    if (!folder)
        return;
    listing list = {0};
    for (const struct dirent *file; (file = readdir(folder)) != NULL;)
        list_entry(&list, dirfd(folder), file->d_name);
    if (list.count > 0)
        qsort(list.entries, list.count, sizeof *list.entries, compare_newest_first);
    for (size_t i = 0, kept = 0; i < list.count; i++) {
        kept += list.entries[i].size;
        if (kept > CACHE_LIMIT - room)
            unlinkat(dirfd(folder), list.entries[i].name, 0);
    }
    free(list.entries);
    closedir(folder);
}

static void store(lua_State *L, const char *name, XXH128_hash_t key)
{
    script_dump(L, -1, false);
    size_t size = 0;
    const char *code = lua_tolstring(L, -1, &size);
    if (size > room)
        make_room();
    room -= size < room ? size : room;
    entry_header *entry = allocate(sizeof *entry + size);
    *entry = (entry_header){key, XXH3_64bits(code, size)};
    memcpy(entry + 1, code, size);
    write_cache_file(name, entry, sizeof *entry + size);
    free(entry);
    lua_pop(L, 1);
}

int load_through_cache(lua_State *L, const char *text, size_t length, const char *chunk_name)
{
    if (length < SHORTEST_SOURCE || length > LONGEST_SOURCE || options.no_cache || !cache_folder())
        return load_with_wide_names(L, text, length, chunk_name);
    XXH128_hash_t key = key_of(text, length, chunk_name);
    char name[NAME_SIZE];
    snprintf(name, sizeof name, SUBFOLDER "/%016" PRIx64 "%016" PRIx64, key.high64, key.low64);
    const quoin_file *entry = read_cache_file(name);
    bool loaded = entry && load_entry(L, entry, key);
    drop_file(entry);
    if (loaded)
        return LUA_OK;
    int status = load_with_wide_names(L, text, length, chunk_name);
    if (status == LUA_OK && !is_in_sandbox())
        store(L, name, key);
    return status;
}
