/* An entry's file holds its bytes, and then a hash of them and of its name. */
#include "core/input/cache_entries.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/input/sandbox.h"

enum {
    FOLDER_LIMIT = 128 << 20,
    ROOM_MADE = FOLDER_LIMIT / 4
};

/* What may be written to `folder` before its size is checked again. */
static struct {
    char *folder;
    size_t bytes;
} room;

bool cache_takes_entries(void)
{
    return !options.no_cache && cache_folder() && !is_in_sandbox();
}

static uint64_t seal_of(const char *name, const void *bytes, size_t size)
{
    return XXH3_64bits(bytes, size) ^ XXH3_64bits(name, strlen(name));
}

/* A plugin may have made the name from what a document gave it. */
static bool stays_in_cache(const char *name)
{
    return access_is_allowed(ACCESS_PARANOID, name, (const char *const[]){NULL});
}

const quoin_file *read_cache_entry(const char *name)
{
    if (options.no_cache || !cache_folder() || !stays_in_cache(name))
        return NULL;
    char *path = format_text("%s/%s", cache_folder(), name);
    const quoin_file *file = map_file(path);
    free(path);
    uint64_t seal = 0;
    if (file && file->size >= sizeof seal) {
        const size_t size = file->size - sizeof seal;
        memcpy(&seal, file->bytes + size, sizeof seal);
        if (seal == seal_of(name, file->bytes, size))
            return shorten_file(file, size);
    }
    drop_file(file);
    return NULL;
}

typedef struct {
    char *name;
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
    if (fstatat(folder, name, &facts, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(facts.st_mode))
        return;
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 256;
        list->entries = reallocate(list->entries, list->capacity * sizeof *list->entries);
    }
    list->entries[list->count++] =
        (listed_entry){duplicate_text(name), facts.st_atime, (size_t)facts.st_size};
}

static int compare_newest_first(const void *left, const void *right)
{
    const time_t first = ((const listed_entry *)left)->last_used;
    const time_t second = ((const listed_entry *)right)->last_used;
    return (first < second) - (first > second);
}

static void remove_oldest_entries(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    listing list = {0};
    for (const struct dirent *file; (file = readdir(folder)) != NULL;)
        list_entry(&list, dirfd(folder), file->d_name);
    if (list.count > 0)
        qsort(list.entries, list.count, sizeof *list.entries, compare_newest_first);
    for (size_t i = 0, kept = 0; i < list.count; i++) {
        kept += list.entries[i].size;
        if (kept > FOLDER_LIMIT - ROOM_MADE)
            (void)unlinkat(dirfd(folder), list.entries[i].name, 0);
        free(list.entries[i].name);
    }
    free(list.entries);
    (void)closedir(folder);
}

/* The cache folder itself is the user's choice, and may hold files that are not entries. */
static void make_room(const char *folder, size_t size)
{
    if (!room.folder || strcmp(room.folder, folder) != 0 || size > room.bytes) {
        if (strcmp(folder, cache_folder()) != 0)
            remove_oldest_entries(folder);
        free(room.folder);
        room.folder = duplicate_text(folder);
        room.bytes = ROOM_MADE;
    }
    room.bytes -= size;
}

static bool write_sealed(const char *path, const void *bytes, size_t size, uint64_t seal)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    const bool is_written = fwrite(bytes, 1, size, file) == size && fwrite(&seal, sizeof seal, 1, file) == 1;
    return fclose(file) == 0 && is_written;
}

bool write_cache_entry(const char *name, const void *bytes, size_t size)
{
    if (!cache_takes_entries() || size > ROOM_MADE || !stays_in_cache(name))
        return false;
    char *path = format_text("%s/%s", cache_folder(), name);
    char *folder = format_text("%.*s", (int)(base_name(path) - path) - 1, path);
    char *draft = draft_name(path);
    make_room(folder, size);
    const bool is_done = make_folders(folder) &&
                         write_sealed(draft, bytes, size, seal_of(name, bytes, size)) &&
                         rename(draft, path) == 0;
    if (!is_done)
        (void)unlink(draft);
    free(draft);
    free(folder);
    free(path);
    return is_done;
}
