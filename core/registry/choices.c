#include "core/registry/choices.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/locations.h"

typedef enum {
    TURN_OFF,
    ENABLE
} choice_kind;

typedef struct {
    choice_kind kind;
    char *name;
    bool is_from_file;
} choice;

/* A flag and the key of a line in the file are spelt alike. */
static const char *const keys[] = {[TURN_OFF] = "no-plugin", [ENABLE] = "enable-library"};

static struct {
    char *path; /* of the configuration file; NULL for a user with no home */
    choice *all;
    size_t count;
} choices;

static void add_names(choice_kind kind, const char *names, bool is_from_file)
{
    static const char separators[] = ",= \t\r\n";
    for (size_t length; names += strspn(names, separators), (length = strcspn(names, separators));) {
        choices.all = reallocate(choices.all, (choices.count + 1) * sizeof(choice));
        choices.all[choices.count++] = (choice){kind, format_text("%.*s", (int)length, names), is_from_file};
        names += length;
    }
}

static bool read_line(char *line)
{
    line[strcspn(line, "#")] = '\0';
    line += strspn(line, " \t\r\n-");
    const size_t length = strcspn(line, " \t\r\n=");
    for (choice_kind kind = TURN_OFF; kind <= ENABLE; kind++) {
        if (strlen(keys[kind]) == length && strncmp(line, keys[kind], length) == 0) {
            add_names(kind, line + length, true);
            return true;
        }
    }
    return !line[0];
}

/* A relative path would lead into the document's folder. */
static char *configuration_path(void)
{
    const char *top = getenv("XDG_CONFIG_HOME");
    if (top && top[0] == '/')
        return format_text("%s/quoin/quoin.conf", top);
    top = getenv("HOME");
    return top && top[0] == '/' ? format_text("%s/.config/quoin/quoin.conf", top) : NULL;
}

static void read_configuration(const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file) {
        if (errno != ENOENT && errno != ENOTDIR)
            (void)fprintf(stderr, "warning: cannot read %s (%s)\n", path, strerror(errno));
        return;
    }
    char *line = NULL;
    size_t capacity = 0;
    for (int number = 1; getline(&line, &capacity, file) >= 0; number++)
        if (!read_line(line))
            (void)fprintf(stderr, "warning: %s:%d: ignoring a line that starts with neither %s nor %s\n",
                          path, number, keys[ENABLE], keys[TURN_OFF]);
    free(line);
    (void)fclose(file);
}

void read_plugin_choices(void)
{
    for (size_t i = 0; i < options.plugins_turned_off.count; i++)
        add_names(TURN_OFF, options.plugins_turned_off.items[i], false);
    for (size_t i = 0; i < options.enabled_libraries.count; i++)
        add_names(ENABLE, options.enabled_libraries.items[i], false);
    choices.path = configuration_path();
    if (choices.path)
        read_configuration(choices.path);
}

static bool is_about(const choice *made, const plugin_manifest *plugin)
{
    return strcmp(made->name, plugin->name) == 0 ||
           (made->kind == ENABLE && manifest_offers(plugin, QUOIN_OPTIONAL_LIBRARY, made->name));
}

static const choice *choice_about(const plugin_manifest *plugin, choice_kind kind)
{
    for (size_t i = 0; i < choices.count; i++)
        if (choices.all[i].kind == kind && is_about(&choices.all[i], plugin))
            return &choices.all[i];
    return NULL;
}

/* The file may serve several machines, so only a flag is held to naming something that is here. */
void check_plugin_choices(plugin_manifest *const *plugins, size_t count)
{
    for (size_t i = 0; i < choices.count; i++) {
        const choice *made = &choices.all[i];
        bool is_known = made->is_from_file;
        for (size_t k = 0; k < count && !is_known; k++)
            is_known = is_about(made, plugins[k]);
        if (!is_known)
            (void)fprintf(stderr, "warning: --%s=%s names nothing that is installed; see `quoin plugins'.\n",
                          keys[made->kind], made->name);
    }
}

char *reason_for_turning_off(const plugin_manifest *plugin)
{
    const choice *made = choice_about(plugin, TURN_OFF);
    if (!made)
        return NULL;
    return made->is_from_file ? format_text("it is turned off by a line in %s", choices.path)
                              : format_text("it is turned off by --no-plugin=%s", made->name);
}

const char *library_to_enable(const plugin_manifest *plugin)
{
    for (size_t i = 0; i < plugin->offer_count && plugin->reaches_outside; i++)
        if (strcmp(plugin->offers[i].kind, QUOIN_OPTIONAL_LIBRARY) == 0)
            return plugin->offers[i].name;
    return NULL;
}

/* A finder reaches outside to make missing files, which the sandbox turns off by itself. */
static bool is_file_finder(const plugin_manifest *plugin)
{
    return plugin->offer_count == 1 && strcmp(plugin->offers[0].kind, QUOIN_FILE_FINDER) == 0;
}

bool acts_outside_job(const plugin_manifest *plugin)
{
    return plugin->reaches_outside && !is_file_finder(plugin);
}

bool plugin_is_enabled(const plugin_manifest *plugin, quoin_message *message)
{
    const char *library = library_to_enable(plugin);
    if (options.sandbox && acts_outside_job(plugin)) {
        quoin_fail(message, "the %s `%s' can reach outside the job, which --sandbox forbids",
                   library ? "library" : "plugin", library ? library : plugin->name);
        return false;
    }
    if (!library)
        return true;
    if (options.safer) {
        quoin_fail(message, "the library `%s' can reach outside the job, which --safer forbids", library);
        return false;
    }
    if (choice_about(plugin, ENABLE))
        return true;
    quoin_fail(message,
               "the library `%s' is off, since it can reach outside the job; run with --enable-library=%s "
               "if you trust the document, or put the line `enable-library %s' in %s",
               library, library, library, choices.path ? choices.path : "~/.config/quoin/quoin.conf");
    return false;
}
