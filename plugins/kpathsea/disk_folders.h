/* Knows what is in the folders of a search path that no ls-R covers. For each name that it fails to find in
 * such a folder, the library would list the whole folder, in case the name is there in another letter case.
 */
#ifndef KPATHSEA_DISK_FOLDERS_H
#define KPATHSEA_DISK_FOLDERS_H

#include <quoin/host.h>
#include <stdbool.h>
#include <sys/stat.h>

#include <kpathsea/kpathsea.h>

typedef struct disk_folder disk_folder;
typedef struct split_path split_path;

/* Start from zeros and `host`. */
typedef struct {
    const quoin_host *host;
    void *folders; /* a tree, by path */
    split_path *paths;
    uint64_t search_count;
} disk_folders;

/* `path` without the elements that hold nothing whose name starts with the first part of `name`; the caller
 * frees it. NULL if the name or the library's set-up is such that a file of another name could be found. */
char *narrow_search_path(disk_folders *disk, kpathsea library, const char *path, const char *name);
void forget_disk_folders(disk_folders *disk);

/* Whether nothing has come to the folder or left it between two looks. */
bool is_same_folder(const struct stat *a, const struct stat *b);
/* Whether the folder's next change is sure to show in its time stamp, which is coarse. */
bool has_settled(const struct stat *folder);

#endif
