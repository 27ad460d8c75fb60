#include "core/input/locations.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/format/image.h"
#include "core/input/dependencies.h"
#include "core/input/files.h"

static struct {
    char *executable, *plugins, *data, *cache;
    bool cache_is_settled;
} locations;

char *format_text_list(const char *pattern, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, pattern, copy);
    va_end(copy);
    const size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = allocate_zeroed(size, 1);
    (void)vsnprintf(text, size, pattern, arguments);
    return text;
}

char *format_text(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *text = format_text_list(pattern, arguments);
    va_end(arguments);
    return text;
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_readable_file(const char *path)
{
    note_presence(path);
    return access(path, R_OK) == 0 && !is_folder(path);
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool has_suffix(const char *name, const char *suffix)
{
    const size_t length = strlen(name), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(name + length - suffix_length, suffix) == 0;
}

const char *executable_path(void)
{
    if (!locations.executable)
        locations.executable = realpath("/proc/self/exe", NULL);
    return locations.executable ? locations.executable : INSTALLED_PROGRAM;
}

/* `below` in the folder above the program's, so that a build tree or a moved installation finds its own. */
static char *locate(const char *below, const char *installed)
{
    const char *program = executable_path();
    const char *end = base_name(program) - 1;
    while (end > program && *--end != '/')
        continue;
    char *path = format_text("%.*s/%s", (int)(end - program), program, below);
    if (is_folder(path))
        return path;
    free(path);
    return duplicate_text(installed);
}

const char *plugin_folder(void)
{
    if (!locations.plugins)
        locations.plugins = locate("lib/quoin/plugins", INSTALLED_PLUGIN_FOLDER);
    return locations.plugins;
}

const char *data_folder(void)
{
    if (!locations.data)
        locations.data = locate("share/quoin", INSTALLED_DATA_FOLDER);
    return locations.data;
}

bool make_folders(const char *path)
{
    if (is_folder(path))
        return true;
    char *partial = duplicate_text(path);
    for (char *slash = partial; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(partial, 0777);
        *slash = '/';
    }
    free(partial);
    (void)mkdir(path, 0777);
    return is_folder(path);
}

static char *usable_folder(const char *variable, const char *below)
{
    const char *top = getenv(variable);
    if (!top || !top[0])
        return NULL;
    char *path = format_text("%s%s", top, below);
    char *absolute = make_folders(path) && access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
    free(path);
    return absolute;
}

/* For a user with no home. Others can write to the parent, so the folder must be the user's alone. */
static char *private_temporary_folder(void)
{
    const char *top = getenv("TMPDIR");
    char *path = format_text("%s/quoin-cache-%ld", top && top[0] == '/' ? top : "/tmp", (long)geteuid());
    struct stat status;
    (void)mkdir(path, 0700);
    if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
        (status.st_mode & 0777) == 0700)
        return path;
    free(path);
    return NULL;
}

const char *cache_folder(void)
{
    if (locations.cache_is_settled)
        return locations.cache;
    locations.cache_is_settled = true;
    locations.cache = usable_folder("QUOIN_CACHE", "");
    if (!locations.cache)
        locations.cache = usable_folder("XDG_CACHE_HOME", "/quoin");
    if (!locations.cache)
        locations.cache = usable_folder("HOME", "/.cache/quoin");
    if (!locations.cache)
        locations.cache = private_temporary_folder();
    return locations.cache;
}

/* A process's number is not enough: machines and containers may share a folder. */
char *draft_name(const char *path)
{
    static unsigned count;
    unsigned long long chance = 0;
    (void)!getrandom(&chance, sizeof chance, GRND_NONBLOCK);
    return format_text("%s.%ld-%llx.part", path, (long)getpid(), chance + count++);
}
