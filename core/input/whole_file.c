/* Whole files in memory: the functions of core/input/files.h that make and drop a quoin_file. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/cli/limits.h"
#include "core/format/image.h"
#include "core/format/sections.h"
#include "core/input/files.h"

enum {
    LEAST_MAPPED_SIZE = 64 << 10 /* below it, reading is cheaper */
};

typedef struct {
    quoin_file view;
    void *memory;
    size_t memory_size;
    bool is_mapped;
    char path[];
} whole_file;

static const quoin_file *new_file(const char *path, void *memory, size_t size, bool is_mapped)
{
    const size_t path_size = strlen(path) + 1;
    whole_file *file = allocate(sizeof *file + path_size);
    *file = (whole_file){{file->path, memory, size}, memory, size, is_mapped};
    memcpy(file->path, path, path_size);
    return &file->view;
}

const quoin_file *file_from_bytes(const char *path, const void *bytes, size_t size)
{
    void *copy = allocate(size);
    if (size)
        memcpy(copy, bytes, size);
    return new_file(path, copy, size, false);
}

static const quoin_file *copy_from(int descriptor, const char *path, size_t size)
{
    check_memory_request(size);
    char *bytes = malloc(size + 1);
    size_t done = 0;
    while (bytes && done < size) {
        const ssize_t count = read(descriptor, bytes + done, size - done);
        if (count < 0 && errno != EINTR) {
            free(bytes);
            return NULL;
        }
        if (count == 0)
            break;
        done += count > 0 ? (size_t)count : 0;
    }
    return bytes ? new_file(path, bytes, done, false) : NULL;
}

static const quoin_file *take_from(int descriptor, const char *path, bool may_map)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return NULL;
    if (!S_ISREG(status.st_mode)) {
        errno = S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
        return NULL;
    }
    const size_t size = (size_t)status.st_size;
    void *mapping = may_map && size >= LEAST_MAPPED_SIZE
                        ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0)
                        : MAP_FAILED;
    return mapping != MAP_FAILED ? new_file(path, mapping, size, true) : copy_from(descriptor, path, size);
}

static const quoin_file *take_file(const char *path, bool may_map)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return NULL;
    const quoin_file *file = take_from(descriptor, path, may_map);
    const int cause = errno;
    (void)close(descriptor);
    errno = cause;
    return file;
}

const quoin_file *map_file(const char *path)
{
    return take_file(path, true);
}

const quoin_file *copy_file(const char *path)
{
    return take_file(path, false);
}

const quoin_file *shorten_file(const quoin_file *file, size_t size)
{
    ((whole_file *)file)->view.size = size;
    return file;
}

void drop_file(const quoin_file *file)
{
    if (!file)
        return;
    whole_file *whole = (whole_file *)file;
    if (whole->is_mapped)
        (void)munmap(whole->memory, whole->memory_size);
    else
        free(whole->memory);
    free(whole);
}

uint64_t file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    const int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return hash_bytes(0, facts, sizeof facts);
}
