#include "core/registry/plugin_files.h"

#include <stdlib.h>
#include <string.h>

#include "core/input/locations.h"
#include "core/registry/choices.h"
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

/* The modules that Quoin ships for the packages of several plugins. */
static char *find_shared_module(const char *name, const char *format)
{
    if (strncmp(name, "quoin-", strlen("quoin-")) != 0 || strchr(name, '/') || !format ||
        strcmp(format, "lua") != 0)
        return NULL;
    return if_readable(
        format_text("%s/lua/modules/%s%s", data_folder(), name, has_suffix(name, ".lua") ? "" : ".lua"));
}

char *find_plugin_file(const char *name, const char *format)
{
    char *path = NULL;
    for (size_t i = 0; i < plugin_count() && !path; i++) {
        const plugin_manifest *plugin = plugin_at(i);
        /* The package of a plugin that cannot be used is still found: it can then say why. */
        for (size_t k = 0; k < plugin->files.count && !plugin->is_hidden && !path; k++)
            if (answers_to(plugin->files.items[k], name, format))
                path = locate_file(plugin, plugin->files.items[k]);
    }
    return path ? path : find_shared_module(name, format);
}

char *find_extension(const char *path, size_t *cursor)
{
    while (*cursor < plugin_count()) {
        const plugin_manifest *plugin = plugin_at((*cursor)++);
        const char **pair = plugin->extensions.items;
        quoin_message ignored;
        for (size_t k = 0; k < plugin->extensions.count && !plugin->fault; k += 2) {
            const bool applies = strcmp(pair[k], base_name(path)) == 0 && plugin_is_enabled(plugin, &ignored);
            char *found = applies ? locate_file(plugin, pair[k + 1]) : NULL;
            if (found)
                return found;
        }
    }
    return NULL;
}
