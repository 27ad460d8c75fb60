#include "core/input/sandbox.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/confinement.h"
#include "core/input/files.h"
#include "core/input/private_cache.h"
#include "core/registry/plugins.h"

/* Real paths, ending with NULL. */
typedef struct {
    char **paths;
    size_t count;
} folder_list;

static struct {
    bool is_entered;
    char *output;
    folder_list own;       /* the job's folders and the output folder */
    folder_list installed; /* what else a document may read */
} sandbox;

static bool is_below(const char *folder, const char *path)
{
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length] || length == 1);
}

static bool is_below_any(const folder_list *folders, const char *path)
{
    for (size_t i = 0; i < folders->count && path; i++)
        if (is_below(folders->paths[i], path))
            return true;
    return false;
}

static char *parent_of(const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    while (length > 0 && path[length - 1] != '/')
        length--;
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length ? format_text("%.*s", (int)length, path) : duplicate_text(".");
}

/* The real path of the file or, if there is none yet, of the nearest folder above it. NULL for a link that
 * leads nowhere, since writing would follow it. */
static char *real_place(const char *path)
{
    char *name = duplicate_text(path), *real = NULL;
    for (size_t length = strlen(name); length > 1 && name[length - 1] == '/';)
        name[--length] = '\0';
    struct stat status;
    while (!(real = realpath(name, NULL)) && errno == ENOENT && strcmp(name, ".") != 0 &&
           lstat(name, &status) != 0) {
        char *parent = parent_of(name);
        free(name);
        name = parent;
    }
    free(name);
    return real;
}

static bool leads_into(const char *folder, const char *path)
{
    char *real = real_place(path);
    const bool is_inside = real && is_below(folder, real);
    free(real);
    return is_inside;
}

bool entry_lies_in(const char *folder, const char *path)
{
    char *parent = parent_of(path);
    const bool is_inside = leads_into(folder, parent);
    free(parent);
    return is_inside;
}

bool is_in_sandbox(void)
{
    return sandbox.is_entered;
}

static bool is_readable(const char *path, bool may_be_own)
{
    if (!sandbox.is_entered)
        return true;
    char *real = real_place(path);
    const bool is_allowed =
        is_below_any(&sandbox.own, real) ? may_be_own : is_below_any(&sandbox.installed, real);
    free(real);
    return is_allowed;
}

bool sandbox_lets_read(const char *path)
{
    return is_readable(path, true);
}

bool sandbox_trusts(const char *path)
{
    return is_readable(path, false);
}

/* The output folder may hold the cache, as a home folder does. Renaming a folder above it would open it too.
 */
static bool touches_cache(const char *path)
{
    char *real = cache_folder() ? realpath(path, NULL) : NULL;
    const bool is_above = real && is_below(real, cache_folder());
    free(real);
    return is_above ||
           (cache_folder() && (leads_into(cache_folder(), path) || entry_lies_in(cache_folder(), path)));
}

bool sandbox_lets_write(const char *path)
{
    return !sandbox.is_entered ||
           (leads_into(sandbox.output, path) && entry_lies_in(sandbox.output, path) && !touches_cache(path));
}

static void add_folder(folder_list *folders, const char *path)
{
    char *real = path ? realpath(path, NULL) : NULL;
    if (!real || is_below_any(folders, real)) {
        free(real);
        return;
    }
    folders->paths = reallocate(folders->paths, (folders->count + 2) * sizeof(char *));
    folders->paths[folders->count++] = real;
    folders->paths[folders->count] = NULL;
}

static void add_folder_below(folder_list *folders, const char *top, const char *below)
{
    char *path = top ? format_text("%s/%s", top, below) : NULL;
    add_folder(folders, path);
    free(path);
}

/* Left out: what lies in the job's folder, where it could be the document's own link, and the bare "//" that
 * remains of a variable that is not set. */
static void add_search_path(folder_list *folders, char *path)
{
    for (char *rest = path, *element; (element = strsep(&rest, ":"));) {
        element += strspn(element, "!");
        char *depth_mark = strstr(element, "//");
        if (depth_mark)
            *depth_mark = '\0';
        if (element[0] == '/' && element[1] && !is_below_any(&sandbox.own, element) &&
            !is_below_any(folders, element))
            add_folder(folders, element);
    }
    free(path);
}

static void add_trees(folder_list *folders)
{
    static const char *const formats[] = {
        "tex",
        "lua",
        "cnf",
        "tfm",
        "vf",
        "map",
        "enc files",
        "type1 fonts",
        "truetype fonts",
        "opentype fonts",
        "mp",
    };
    if (options.without_finder)
        return;
    add_search_path(folders, file_finder()->expand(job_search(), QUOIN_EXPAND_BRACES, "$TEXMF:$VARTEXFONTS"));
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        add_search_path(folders, file_finder()->search_path(job_search(), formats[i]));
}

static void add_installed_folders(folder_list *folders)
{
    /* Debian's TeX trees link to poppler's character maps and to the colour profiles. */
    add_search_path(folders,
                    duplicate_text("/usr/share/fonts:/usr/local/share/fonts:/etc/fonts:"
                                   "/usr/share/fontconfig:/usr/share/poppler:/usr/share/color:/dev/null"));
    const char *home = getenv("HOME");
    if (home)
        add_search_path(folders, format_text("%s/.fonts:%s/.local/share/fonts", home, home));
    add_trees(folders);
    add_folder_below(folders, cache_folder(), "texmf-var");
    add_folder(folders, data_folder());
    add_folder_below(folders, data_folder(), "lua");
    add_folder_below(folders, data_folder(), "plugins");
    for (size_t i = 0; i < plugin_count(); i++)
        add_search_path(folders, parent_of(plugin_at(i)->path));
}

/* The engine loads plugins and their libraries as it needs them, and reads its own caches. */
static void add_engine_folders(folder_list *folders)
{
    add_search_path(folders, duplicate_text("/usr/lib:/lib:/usr/lib64:/lib64:/usr/local/lib:/etc/ld.so.cache:"
                                            "/dev/urandom:" LUA_MODULE_FOLDER));
    const char *libraries = getenv("LD_LIBRARY_PATH");
    add_search_path(folders, libraries ? duplicate_text(libraries) : NULL);
    add_folder(folders, cache_folder());
    for (size_t i = 0; i < plugin_count(); i++)
        add_folder(folders, plugin_at(i)->module_path);
}

static bool confine(void)
{
    folder_list readable = {0};
    for (size_t i = 0; i < sandbox.own.count; i++)
        add_folder(&readable, sandbox.own.paths[i]);
    for (size_t i = 0; i < sandbox.installed.count; i++)
        add_folder(&readable, sandbox.installed.paths[i]);
    add_engine_folders(&readable);
    tzset();
    const bool is_done = confine_process((const char *const *)readable.paths, sandbox.output);
    for (size_t i = 0; i < readable.count; i++)
        free(readable.paths[i]);
    free(readable.paths);
    return is_done;
}

/* The main file's folder counts if the command line names it as being elsewhere. A name that starts in the
 * current folder could lead out through the document's own link. */
static void add_own_folders(void)
{
    add_folder(&sandbox.own, ".");
    add_folder(&sandbox.own, sandbox.output);
    const char *operand = options.first_operand < options.argc ? options.argv[options.first_operand] : "";
    char *folder = parent_of(operand);
    if ((operand[0] == '/' && !is_below_any(&sandbox.own, operand)) || strncmp(operand, "../", 3) == 0)
        add_folder(&sandbox.own, folder);
    free(folder);
}

bool enter_sandbox(quoin_message *message)
{
    if (!options.sandbox)
        return true;
    const char *output = options.output_directory ? options.output_directory : ".";
    sandbox.output = realpath(output, NULL);
    if (sandbox.output && cache_folder() && is_below(cache_folder(), sandbox.output)) {
        quoin_fail(message, "--sandbox: the output folder %s lies in the cache, which other jobs read",
                   sandbox.output);
        return false;
    }
    char *shared = cache_folder() ? format_text("%s/texmf-var", cache_folder()) : NULL;
    const bool has_cache = sandbox.output && make_private_cache(sandbox.output, shared);
    if (!has_cache)
        quoin_fail(message, "--sandbox: cannot write in the output folder `%s' (%s)", output,
                   strerror(errno));
    free(shared);
    if (!has_cache)
        return false;
    add_own_folders();
    add_installed_folders(&sandbox.installed);
    sandbox.is_entered = confine();
    if (!sandbox.is_entered)
        quoin_fail(message, "--sandbox: Landlock does not take the rules (%s)", strerror(errno));
    return sandbox.is_entered;
}
