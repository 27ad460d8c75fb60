#include "found_files.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "disk_folders.h"

static found_file *place_for(found_files *memory, const char *name)
{
    uint32_t hash = 0;
    while (*name)
        hash = hash * 31 + (uint8_t)*name++;
    return &memory->files[hash % FOUND_FILE_PLACES];
}

static void clear(found_file *file)
{
    free(file->name);
    free(file->path);
    *file = (found_file){0};
}

void forget_found_files(found_files *memory)
{
    for (size_t at = 0; at < FOUND_FILE_PLACES; at++)
        if (memory->files[at].name)
            clear(&memory->files[at]);
}

const char *recall_found_file(found_files *memory, const char *name, int format)
{
    struct stat folder = {0};
    if (stat(".", &folder) != 0 || !is_same_folder(&folder, &memory->folder)) {
        forget_found_files(memory);
        memory->folder = folder;
    }
    const found_file *file = place_for(memory, name);
    const bool is_known = file->name && file->format == format && strcmp(file->name, name) == 0;
    return is_known && access(file->path, R_OK) == 0 ? file->path : NULL;
}

/* Whether each element is the current folder, or a whole tree given by its absolute path. */
static bool has_only_trees(const char *search_path)
{
    for (const char *element = search_path;; element++) {
        const size_t length = strcspn(element, ":");
        const bool is_tree =
            length > 2 && (*element == '/' || *element == '!') && strncmp(element + length - 2, "//", 2) == 0;
        if (!is_tree && (length != 1 || *element != '.'))
            return false;
        element += length;
        if (!*element)
            return true;
    }
}

void remember_found_file(found_files *memory, const char *name, int format, const char *search_path,
                         const char *path)
{
    if (path[0] != '/' || strpbrk(name, "/$~") || !has_settled(&memory->folder) ||
        !has_only_trees(search_path))
        return;
    found_file *file = place_for(memory, name);
    clear(file);
    *file = (found_file){strdup(name), strdup(path), format};
    if (!file->name || !file->path)
        clear(file);
}
