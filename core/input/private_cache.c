#include "core/input/private_cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/input/files.h"
#include "core/input/sandbox.h"

enum {
    DEEPEST_FOLDER = 64
};

static char *private_cache;

static bool is_dot_entry(const char *name)
{
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

static void link_files(const char *shared, const char *own)
{
    DIR *folder = opendir(shared);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        struct stat status;
        if (is_dot_entry(entry->d_name) ||
            fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW))
            continue;
        char *from = format_text("%s/%s", shared, entry->d_name);
        char *to = format_text("%s/%s", own, entry->d_name);
        if (S_ISREG(status.st_mode))
            (void)!symlink(from, to);
        else if (S_ISDIR(status.st_mode) && strcmp(from, private_cache) != 0 && mkdir(to, 0700) == 0)
            link_files(from, to);
        free(from);
        free(to);
    }
    if (folder)
        (void)closedir(folder);
}

bool make_private_cache(const char *parent, const char *shared)
{
    char *path = format_text("%s/quoin-cache-XXXXXX", parent);
    private_cache = mkdtemp(path);
    if (!private_cache) {
        free(path);
        return false;
    }
    (void)atexit(remove_private_cache);
    if (shared)
        link_files(shared, private_cache);
    return true;
}

const char *private_cache_folder(void)
{
    return private_cache;
}

void unshare_cache_file(const char *path)
{
    struct stat status;
    if (!private_cache || lstat(path, &status) != 0 || !S_ISLNK(status.st_mode) ||
        !entry_lies_in(private_cache, path) || !sandbox_lets_read(path))
        return;
    const quoin_file *shared = map_file(path);
    FILE *copy = unlink(path) == 0 && shared ? fopen(path, "wbxe") : NULL;
    if (copy) {
        const bool is_whole = fwrite(shared->bytes, 1, shared->size, copy) == shared->size;
        if (fclose(copy) != 0 || !is_whole)
            (void)unlink(path);
    }
    drop_file(shared);
}

/* opendir would allocate, which a signal handler may not. */
static void remove_tree(int parent, const char *name, int depth)
{
    if (unlinkat(parent, name, 0) == 0 || depth == DEEPEST_FOLDER)
        return;
    const int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0)
        return;
    struct dirent64 entries[4];
    for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;) {
        for (const char *at = (const char *)entries; at < (const char *)entries + size;) {
            const struct dirent64 *entry = (const void *)at;
            if (!is_dot_entry(entry->d_name))
                remove_tree(folder, entry->d_name, depth + 1);
            at += entry->d_reclen;
        }
    }
    (void)close(folder);
    (void)unlinkat(parent, name, AT_REMOVEDIR);
}

void remove_private_cache(void)
{
    if (private_cache)
        remove_tree(AT_FDCWD, private_cache, 0);
}
