#include "core/input/file_policy.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/input/finder.h"
#include "core/input/locations.h"
#include "core/input/sandbox.h"

static struct {
    bool is_settled;
    access_level reading, writing;
    const char *own_folders[4];
    char *job_folder, *fallback_folder;
} policy;

static access_level level_of(const char *variable, access_level fallback)
{
    char *value = configuration_text(variable);
    access_level level = fallback;
    if (value && value[0])
        level = strchr("ay1", value[0])   ? ACCESS_ANY
                : strchr("rn0", value[0]) ? ACCESS_RESTRICTED
                                          : ACCESS_PARANOID;
    free(value);
    return level;
}

void settle_file_policy(void)
{
    if (policy.is_settled)
        return;
    policy.is_settled = true;
    policy.reading = level_of("openin_any", ACCESS_ANY);
    policy.writing = options.sandbox ? ACCESS_PARANOID : level_of("openout_any", ACCESS_PARANOID);
    policy.fallback_folder = options.sandbox ? NULL : configuration_text("TEXMFOUTPUT");

    policy.job_folder = getcwd(NULL, 0);

    const char **next = policy.own_folders;
    if (options.output_directory)
        *next++ = options.output_directory;
    if (fallback_output_folder())
        *next++ = policy.fallback_folder;
    if (cache_folder())
        *next = format_text("%s/texmf-var", cache_folder());
}

const char *fallback_output_folder(void)
{
    settle_file_policy();
    return policy.fallback_folder && policy.fallback_folder[0] ? policy.fallback_folder : NULL;
}

static bool relative_path_is_allowed(access_level level, const char *path)
{
    while (*path) {
        const size_t length = strcspn(path, "/");
        if (length == 2 && strncmp(path, "..", 2) == 0) {
            if (level == ACCESS_PARANOID)
                return false;
        } else if (length > 1 && path[0] == '.' && strcmp(path, ".tex") != 0) {
            return false; /* LaTeX itself opens ".tex" */
        }
        path += length + (path[length] == '/');
    }
    return true;
}

/* What follows `folder` in `path`, or NULL if the path lies elsewhere. */
static const char *path_below(const char *folder, const char *path)
{
    size_t length = strlen(folder);
    while (length > 0 && folder[length - 1] == '/')
        length--;
    const bool is_below =
        folder[0] && strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length]);
    return is_below ? path + length : NULL;
}

bool access_is_allowed(access_level level, const char *path, const char *const *own_folders)
{
    if (level == ACCESS_ANY)
        return true;
    for (; *own_folders; own_folders++) {
        const char *rest = path_below(*own_folders, path);
        if (rest && relative_path_is_allowed(level, rest))
            return true;
    }
    return (level != ACCESS_PARANOID || path[0] != '/') && relative_path_is_allowed(level, path);
}

/* The current folder if Lua has changed it since the job began, or else NULL. The caller frees it. */
static char *changed_folder(void)
{
    settle_file_policy();
    char *folder = getcwd(NULL, 0);
    if (!folder || !policy.job_folder || strcmp(folder, policy.job_folder) != 0)
        return folder;
    free(folder);
    return NULL;
}

bool job_has_changed_folder(void)
{
    char *folder = changed_folder();
    const bool has_changed = folder != NULL;
    free(folder);
    return has_changed;
}

/* A relative path is judged as it looks from the folder where the job began. */
static bool passes(access_level level, const char *path)
{
    char *folder = level == ACCESS_ANY || path[0] == '/' ? NULL : changed_folder();
    if (!folder)
        return access_is_allowed(level, path, policy.own_folders);
    char *full = format_text("%s/%s", folder, path);
    const char *inside = policy.job_folder ? path_below(policy.job_folder, full) : NULL;
    const bool is_allowed =
        access_is_allowed(level, inside ? inside + strspn(inside, "/") : full, policy.own_folders);
    free(full);
    free(folder);
    return is_allowed;
}

bool may_read_name(const char *name)
{
    settle_file_policy();
    return passes(policy.reading, name);
}

bool may_write_name(const char *name)
{
    settle_file_policy();
    return passes(policy.writing, name);
}

bool may_read_file(const char *path)
{
    return may_read_name(path) && sandbox_lets_read(path);
}

bool may_write_file(const char *path)
{
    return may_write_name(path) && sandbox_lets_write(path);
}

bool document_could_change(const char *path)
{
    return may_write_file(path) || (policy.job_folder && path_below(policy.job_folder, path));
}

bool may_write_job_file(const char *path)
{
    return job_has_changed_folder() ? may_write_file(path) : sandbox_lets_write(path);
}

const char *file_policy_setting(bool writing)
{
    static const char *const settings[2][3] = {{"openin_any = a", "openin_any = r", "openin_any = p"},
                                               {"openout_any = a", "openout_any = r", "openout_any = p"}};
    settle_file_policy();
    if (is_in_sandbox() && (writing || policy.reading == ACCESS_ANY))
        return "--sandbox is set";
    return settings[writing][writing ? policy.writing : policy.reading];
}
