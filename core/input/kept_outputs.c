#include "core/input/kept_outputs.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/format/image.h"
#include "core/input/files.h"

/* A file is kept as the pieces by which it grew, which never move, so checkpoints share their pages. */
typedef struct piece {
    struct piece *next;
    size_t size;
    char bytes[];
} piece;

typedef struct output {
    struct output *next;
    char *name;
    bool exists;
    struct stat status;
    piece *pieces;
} output;

typedef struct {
    int number, flags;
    bool closes_on_exec;
    off_t offset;         /* -1 for one that only stands for a path */
    const output *output; /* NULL for a file that the job only reads */
} open_descriptor;

static struct {
    output *outputs;
    open_descriptor *descriptors;
    size_t descriptor_count;
} kept;

void keep_output(const char *name)
{
    output *added = allocate(sizeof *added);
    *added = (output){.next = kept.outputs, .name = duplicate_text(name)};
    kept.outputs = added;
}

bool is_kept_output(const char *name)
{
    for (const output *file = kept.outputs; file; file = file->next)
        if (strcmp(file->name, name) == 0)
            return true;
    return false;
}

/* The link after the pieces that `contents` starts with; `*size` gets their length. */
static piece **match_pieces(output *file, const quoin_file *contents, bool only_grows, size_t *size)
{
    piece **link = &file->pieces;
    for (*size = 0; *link && (*link)->size <= contents->size - *size; link = &(*link)->next) {
        if (!only_grows && memcmp((*link)->bytes, contents->bytes + *size, (*link)->size) != 0)
            break;
        *size += (*link)->size;
    }
    return link;
}

static bool remember_output(output *file)
{
    file->exists = stat(file->name, &file->status) == 0;
    const quoin_file *contents = file->exists ? map_file(file->name) : NULL;
    if (!contents)
        return !file->exists;
    const bool is_main_output =
        output_file_name() && strcmp(output_file_name(), name_in_output_directory(file->name)) == 0;
    size_t size = 0;
    piece **link = match_pieces(file, contents, is_main_output, &size);
    while (*link) {
        piece *stale = *link;
        *link = stale->next;
        free(stale);
    }
    if (size < contents->size) {
        *link = allocate(sizeof **link + contents->size - size);
        **link = (piece){NULL, contents->size - size};
        memcpy((*link)->bytes, contents->bytes + size, contents->size - size);
    }
    drop_file(contents);
    return true;
}

static bool remember_descriptor(int number)
{
    struct stat status;
    /* Back ends hold their folder open, and Lua code leaves others to the collector. */
    if (fstat(number, &status) != 0 || !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return false;
    const output *file = kept.outputs;
    while (file &&
           !(file->exists && file->status.st_dev == status.st_dev && file->status.st_ino == status.st_ino))
        file = file->next;
    const int flags = fcntl(number, F_GETFL) & (O_ACCMODE | O_APPEND);
    kept.descriptors = reallocate(kept.descriptors, (kept.descriptor_count + 1) * sizeof *kept.descriptors);
    kept.descriptors[kept.descriptor_count++] = (open_descriptor){
        number, flags, fcntl(number, F_GETFD) & FD_CLOEXEC, lseek(number, 0, SEEK_CUR), file};
    return file || (flags & O_ACCMODE) == O_RDONLY;
}

bool remember_outputs(int last_foreign_descriptor)
{
    for (output *file = kept.outputs; file; file = file->next)
        if (!remember_output(file))
            return false;
    kept.descriptor_count = 0;
    DIR *listing = opendir("/proc/self/fd");
    bool is_remembered = listing != NULL;
    for (const struct dirent *entry; is_remembered && (entry = readdir(listing));) {
        const int number = (int)strtol(entry->d_name, NULL, 10);
        if (number > last_foreign_descriptor && number != dirfd(listing))
            is_remembered = remember_descriptor(number);
    }
    if (listing)
        (void)closedir(listing);
    return is_remembered;
}

static bool is_unchanged(output *file)
{
    const quoin_file *contents = map_file(file->name);
    size_t size = 0;
    const bool is_same = contents && contents->size == (size_t)file->status.st_size &&
                         !*match_pieces(file, contents, false, &size);
    drop_file(contents);
    return is_same;
}

static bool restore_output(output *file)
{
    if (!file->exists)
        return unlink(file->name) == 0 || errno == ENOENT;
    if (is_unchanged(file))
        return true;
    FILE *stream = fopen(file->name, "wbe");
    bool is_written = stream != NULL;
    for (const piece *part = file->pieces; part && is_written; part = part->next)
        is_written = fwrite(part->bytes, 1, part->size, stream) == part->size;
    return stream && fclose(stream) == 0 && is_written;
}

static bool restore_descriptor(const open_descriptor *saved)
{
    if (saved->output) {
        const int fresh = open(saved->output->name, saved->flags | O_CLOEXEC);
        if (fresh < 0 || dup3(fresh, saved->number, saved->closes_on_exec ? O_CLOEXEC : 0) < 0)
            return false;
        (void)close(fresh);
    }
    return saved->offset < 0 || lseek(saved->number, saved->offset, SEEK_SET) >= 0;
}

bool restore_outputs(quoin_message *message)
{
    for (output *file = kept.outputs; file; file = file->next) {
        if (!restore_output(file)) {
            quoin_fail(message, "cannot write `%s' (%s)", file->name, strerror(errno));
            return false;
        }
    }
    for (size_t i = 0; i < kept.descriptor_count; i++) {
        if (!restore_descriptor(&kept.descriptors[i])) {
            quoin_fail(message, "cannot open a file of the job again (%s)", strerror(errno));
            return false;
        }
    }
    return true;
}
