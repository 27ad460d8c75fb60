#include "core/registry/plugin_files.h"

#include <stdlib.h>
#include <string.h>

#include "core/input/locations.h"
#include "core/registry/plugins.h"

static bool answers_to(const char *file, const char *name, const char *format)
{
    const size_t length = strlen(name);
    if (strncmp(file, name, length) != 0)
        return false;
    const bool has_own_suffix = format && (strcmp(format, "tex") == 0 || strcmp(format, "lua") == 0);
    return !file[length] || (has_own_suffix && file[length] == '.' && strcmp(file + length + 1, format) == 0);
}

static char *if_readable(char *path)
{
    if (is_readable_file(path))
        return path;
    free(path);
    return NULL;
}

/* Beside the manifest, as in a plugin's own source folder, or else where an installation keeps data. */
static char *locate_file(const plugin_manifest *plugin, const char *file)
{
    const int folder_length = (int)(base_name(plugin->path) - plugin->path);
    char *path = if_readable(format_text("%.*s%s", folder_length, plugin->path, file));
    if (!path)
        path = if_readable(format_text("%.*s%s/%s", folder_length, plugin->path, plugin->name, file));
    return path ? path : if_readable(format_text("%s/plugins/%s/%s", data_folder(), plugin->name, file));
}

char *find_plugin_file(const char *name, const char *format)
{
    char *path = NULL;
    for (size_t i = 0; i < plugin_count() && !path; i++) {
        const plugin_manifest *plugin = plugin_at(i);
        /* The package of a plugin that cannot be used is still found: it can then say why. */
        for (size_t k = 0; k < plugin->file_count && !plugin->is_hidden && !path; k++)
            if (answers_to(plugin->files[k], name, format))
                path = locate_file(plugin, plugin->files[k]);
    }
    return path;
}
