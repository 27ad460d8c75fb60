#include "core/format/cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/format/sections.h"
#include "core/input/files.h"

enum {
    KEY_LENGTH = 16,
    MAX_VARIANTS = 6, /* formats of one name, for different engines and trees */
};

/* The files of one format in the cache. */
typedef struct {
    const char *name;
    char *format, *log, *lock, *workshop;
} cache_entry;

static char *ini_file_name(const char *name)
{
    return format_text("%s.ini", strcmp(name, "luahbtex") == 0 ? "luatex" : name);
}

bool format_can_be_made(const char *name)
{
    if (strchr(name, '/') || name[0] == '-' || options.without_finder)
        return false;
    if (strcmp(name, "luatex") == 0 || strcmp(name, "lualatex") == 0)
        return true; /* whatever the document's search path is */
    char *ini = ini_file_name(name);
    char *path = search_for_file(ini, "tex", false);
    const bool is_in_tree = path && path[0] == '/';
    free(path);
    free(ini);
    return is_in_tree;
}

char *cached_format_path(const char *name)
{
    if (!cache_folder())
        return NULL;
    char *tree = configuration_text("TEXMFDIST");
    const uint64_t key = hash_text(engine_fingerprint(), tree ? tree : "");
    free(tree);
    return format_text("%s/formats/%s-%0*" PRIx64 ".fmt", cache_folder(), name, KEY_LENGTH, key);
}

static char *sibling_of(const char *format_path, const char *suffix)
{
    return format_text("%.*s%s", (int)(strlen(format_path) - strlen(".fmt")), format_path, suffix);
}

static format_file *open_if_fresh(const char *path)
{
    quoin_message ignored;
    format_file *format = open_format(path, &ignored);
    if (!format || !changed_format_input(format))
        return format;
    close_format(format);
    return NULL;
}

static void remove_flat_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        (void)unlinkat(dirfd(folder), entry->d_name, 0);
    (void)closedir(folder);
    (void)rmdir(path);
}

/* The format serves every document, so it is made in an empty folder and without this one's search paths. */
static _Noreturn void become_format_maker(const cache_entry *entry)
{
    static const char *const search_variables[] = {"TEXINPUTS", "LUAINPUTS", "TFMFONTS", "TEXFONTS",
                                                   "TEXMFDOTDIR"};
    for (size_t i = 0; i < COUNT_OF(search_variables) && file_finder() != &plain_path_finder; i++)
        (void)unsetenv(search_variables[i]);
    const int nothing = open("/dev/null", O_RDWR);
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(nothing, STDOUT_FILENO) >= 0 &&
        setenv("QUOIN_CACHE", cache_folder(), 1) == 0 && chdir(entry->workshop) == 0)
        execl(executable_path(), "quointex", "--ini", "--halt-on-error", "--no-plugin-primitives",
              "--jobname", entry->name, "--progname", entry->name, ini_file_name(entry->name), (char *)NULL);
    _exit(EXIT_FAILURE);
}

static bool run_format_maker(const cache_entry *entry)
{
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0)
        become_format_maker(entry);
    int status = -1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

static bool fetch_from_workshop(const cache_entry *entry, const char *suffix, const char *destination)
{
    char *made = format_text("%s/%s%s", entry->workshop, entry->name, suffix);
    const bool is_moved = rename(made, destination) == 0;
    free(made);
    return is_moved;
}

static bool make_format(const cache_entry *entry)
{
    (void)fprintf(stderr, "%s: making the format %s; later runs will reuse it\n", options.command_name,
                  entry->name);
    remove_flat_folder(entry->workshop);
    const bool is_made = make_folders(entry->workshop) && run_format_maker(entry) &&
                         fetch_from_workshop(entry, ".fmt", entry->format);
    fetch_from_workshop(entry, ".log", entry->log);
    remove_flat_folder(entry->workshop);
    return is_made;
}

static bool is_variant(const char *file_name, const char *name)
{
    const size_t length = strlen(name);
    return strlen(file_name) == length + 1 + KEY_LENGTH + strlen(".fmt") &&
           strncmp(file_name, name, length) == 0 && file_name[length] == '-' && has_suffix(file_name, ".fmt");
}

/* The variant that was used longest ago, if there are too many; the caller frees it. */
static char *surplus_variant(const char *folder_path, const char *name)
{
    DIR *folder = opendir(folder_path);
    char *oldest = NULL;
    time_t oldest_use = 0;
    size_t count = 0;
    for (const struct dirent *found; folder && (found = readdir(folder));) {
        struct stat status;
        if (!is_variant(found->d_name, name) || fstatat(dirfd(folder), found->d_name, &status, 0) != 0)
            continue;
        if (count++ == 0 || status.st_atime < oldest_use) {
            free(oldest);
            oldest = format_text("%s/%s", folder_path, found->d_name);
            oldest_use = status.st_atime;
        }
    }
    if (folder)
        (void)closedir(folder);
    if (count > MAX_VARIANTS)
        return oldest;
    free(oldest);
    return NULL;
}

static void remove_surplus_variant(const char *folder, const char *name)
{
    static const char *const suffixes[] = {".fmt", ".log", ".lock"};
    char *surplus = surplus_variant(folder, name);
    for (size_t i = 0; surplus && i < COUNT_OF(suffixes); i++) {
        char *path = sibling_of(surplus, suffixes[i]);
        (void)unlink(path);
        free(path);
    }
    free(surplus);
}

static format_file *make_under_lock(const cache_entry *entry, quoin_message *message)
{
    char *folder = format_text("%s/formats", cache_folder());
    const int lock = make_folders(folder) ? open(entry->lock, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;
    format_file *format = NULL;
    if (lock < 0) {
        quoin_fail(message, "cannot make the format %s in %s (%s)", entry->name, folder, strerror(errno));
    } else {
        (void)flock(lock, LOCK_EX);
        format = open_if_fresh(entry->format); /* another run may have made it meanwhile */
        if (!format && make_format(entry))
            format = open_format(entry->format, message);
        if (!format)
            quoin_fail(message, "making the format %s failed; see %s", entry->name, entry->log);
        remove_surplus_variant(folder, entry->name);
        (void)close(lock);
    }
    free(folder);
    return format;
}

format_file *open_cached_format(const char *name, char **path, quoin_message *message)
{
    *path = cached_format_path(name);
    if (!*path) {
        quoin_fail(message, "there is no folder to keep the format %s in; set QUOIN_CACHE to one", name);
        return NULL;
    }
    format_file *format = open_if_fresh(*path);
    if (format)
        return format;
    const cache_entry entry = {name, *path, sibling_of(*path, ".log"), sibling_of(*path, ".lock"),
                               sibling_of(*path, ".work")};
    format = make_under_lock(&entry, message);
    free(entry.log);
    free(entry.lock);
    free(entry.workshop);
    return format;
}
