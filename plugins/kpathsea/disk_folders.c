#include "disk_folders.h"

#include <dirent.h>
#include <search.h>
#include <time.h>

/* The library exports this, but declares it only for itself. */
extern str_llist_type *kpathsea_element_dirs(kpathsea library, string element);

static const double settling_seconds = 0.02;

struct disk_folder {
    char *path;
    struct stat status;
    struct dirent **entries; /* in the order of strcasecmp */
    int count;               /* -1 while they are not known */
    uint64_t asked_in;       /* the search that `may_hold` answers */
    bool may_hold;
};

typedef struct {
    char *text;
    bool is_always_kept;
    disk_folder **folders;
    size_t folder_count;
} path_element;

struct split_path {
    split_path *next;
    char *whole;
    path_element *elements;
    size_t count;
};

bool is_same_folder(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_ctim.tv_sec == b->st_ctim.tv_sec &&
           a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

/* A stamp with no fraction is from a file system that keeps whole seconds, or two. */
bool has_settled(const struct stat *folder)
{
    const struct timespec changed = folder->st_ctim;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const double age = (double)(now.tv_sec - changed.tv_sec) + (double)(now.tv_nsec - changed.tv_nsec) / 1e9;
    return age > (changed.tv_nsec ? settling_seconds : 2);
}

static void forget_entries(disk_folder *folder)
{
    for (int i = 0; i < folder->count; i++)
        free(folder->entries[i]);
    free(folder->entries);
    folder->entries = NULL;
    folder->count = -1;
}

static int compare_entries(const struct dirent **a, const struct dirent **b)
{
    return strcasecmp((*a)->d_name, (*b)->d_name);
}

static bool knows_entries(disk_folder *folder)
{
    struct stat status;
    if (stat(folder->path, &status) != 0)
        return false;
    if (folder->count < 0 || !is_same_folder(&status, &folder->status)) {
        forget_entries(folder);
        folder->status = status;
        if (has_settled(&status))
            folder->count = scandir(folder->path, &folder->entries, NULL, compare_entries);
    }
    return folder->count >= 0;
}

static bool has_entry_starting(const disk_folder *folder, const char *name)
{
    const size_t length = strcspn(name, "/");
    for (int low = 0, high = folder->count; low < high;) {
        const int middle = low + (high - low) / 2;
        const int order = strncasecmp(folder->entries[middle]->d_name, name, length);
        if (order == 0)
            return true;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

static bool may_hold(const disk_folders *disk, const path_element *element, const char *name)
{
    for (size_t i = 0; i < element->folder_count; i++) {
        disk_folder *folder = element->folders[i];
        if (folder->asked_in != disk->search_count)
            folder->may_hold = !knows_entries(folder) || has_entry_starting(folder, name);
        folder->asked_in = disk->search_count;
        if (folder->may_hold)
            return true;
    }
    return element->is_always_kept;
}

static int compare_folders(const void *a, const void *b)
{
    return strcmp(((const disk_folder *)a)->path, ((const disk_folder *)b)->path);
}

static void free_folder(void *folder)
{
    forget_entries(folder);
    free(((disk_folder *)folder)->path);
    free(folder);
}

/* NULL if there is no memory for it. */
static disk_folder *folder_at(disk_folders *disk, const char *path)
{
    disk_folder *fresh = disk->host->allocate(1, sizeof *fresh);
    *fresh = (disk_folder){.path = disk->host->duplicate(path), .count = -1};
    disk_folder *const *found = tsearch(fresh, &disk->folders, compare_folders);
    if (!found || *found != fresh)
        free_folder(fresh);
    return found ? *found : NULL;
}

/* The library may never walk such an element, and it can be a whole distribution. */
static bool is_in_database(kpathsea library, const char *element)
{
    for (unsigned i = 0; i < library->db_dir_list.length; i++) {
        const char *top = library->db_dir_list.list[i];
        if (strncmp(element, top, strlen(top) - 1) == 0)
            return true;
    }
    return strncmp(element, "!!", 2) == 0;
}

static path_element read_element(disk_folders *disk, kpathsea library, const char *text)
{
    path_element element = {.text = disk->host->duplicate(text),
                            .is_always_kept = is_in_database(library, text)};
    str_llist_type *list = element.is_always_kept ? NULL : kpathsea_element_dirs(library, element.text);
    for (const str_llist_elt_type *link = list ? *list : NULL; link; link = link->next) {
        disk_folder *folder = folder_at(disk, link->str);
        element.folders =
            disk->host->reallocate(element.folders, (element.folder_count + 1) * sizeof(void *));
        element.folders[element.folder_count] = folder;
        element.folder_count += folder != NULL;
        element.is_always_kept |= !folder;
    }
    return element;
}

static const split_path *split(disk_folders *disk, kpathsea library, const char *whole)
{
    for (const split_path *path = disk->paths; path; path = path->next)
        if (strcmp(path->whole, whole) == 0)
            return path;
    split_path *path = disk->host->allocate(1, sizeof *path);
    *path = (split_path){.next = disk->paths, .whole = disk->host->duplicate(whole)};
    char *copy = disk->host->duplicate(whole);
    for (char *rest = copy; rest;) {
        path->elements = disk->host->reallocate(path->elements, (path->count + 1) * sizeof *path->elements);
        path->elements[path->count++] = read_element(disk, library, strsep(&rest, ":"));
    }
    free(copy);
    return disk->paths = path;
}

/* Beyond ASCII, a file system may take two spellings for one. */
static bool is_plain_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((uint8_t)*at > 127 || strchr("$~", *at))
            return false;
    return !strchr("./", name[0]); /* nor the empty name */
}

char *narrow_search_path(disk_folders *disk, kpathsea library, const char *path, const char *name)
{
    static const char nowhere[] = "!!/dev/null";
    if (!is_plain_name(name) || library->debug || library->alias_db.buckets || strchr(path, '{'))
        return NULL;
    const split_path *elements = split(disk, library, path);
    char *narrow = disk->host->allocate(sizeof nowhere + strlen(path) + 1, 1), *end = stpcpy(narrow, nowhere);
    disk->search_count++;
    for (size_t i = 0; i < elements->count; i++)
        if (may_hold(disk, &elements->elements[i], name))
            end = stpcpy(stpcpy(end, ":"), elements->elements[i].text);
    return narrow;
}

void forget_disk_folders(disk_folders *disk)
{
    while (disk->paths) {
        split_path *path = disk->paths;
        disk->paths = path->next;
        for (size_t i = 0; i < path->count; i++) {
            free(path->elements[i].text);
            free(path->elements[i].folders);
        }
        free(path->elements);
        free(path->whole);
        free(path);
    }
    tdestroy(disk->folders, free_folder);
    disk->folders = NULL;
}
