#include "core/input/file_policy.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/input/finder.h"
#include "core/input/locations.h"

static struct {
    bool is_settled;
    access_level reading, writing;
    const char *own_folders[4];
    char *fallback_folder;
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
    policy.writing = level_of("openout_any", ACCESS_PARANOID);
    policy.fallback_folder = configuration_text("TEXMFOUTPUT");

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

bool may_read_file(const char *path)
{
    settle_file_policy();
    return access_is_allowed(policy.reading, path, policy.own_folders);
}

bool may_write_file(const char *path)
{
    settle_file_policy();
    return access_is_allowed(policy.writing, path, policy.own_folders);
}

const char *file_policy_setting(bool writing)
{
    static const char *const settings[2][3] = {{"openin_any = a", "openin_any = r", "openin_any = p"},
                                               {"openout_any = a", "openout_any = r", "openout_any = p"}};
    settle_file_policy();
    return settings[writing][writing ? policy.writing : policy.reading];
}
