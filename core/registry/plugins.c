#include "core/registry/plugins.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/files.h"
#include "core/registry/choices.h"
#include "core/registry/host.h"
#include "core/registry/module.h"
#include "core/report/error.h"

static struct {
    bool is_scanned, has_callbacks;
    plugin_manifest **all;
    size_t count;
} plugins;

/* Where a thing is not named for the plugin of Quoin's that provides it. */
static const struct {
    const char *name, *plugin;
} usual_providers[] = {
    {"img", "pdf"},           {"pdfscanner", "pdfe"}, {"pdf-parser", "pdfimage"}, {"fontloader", "opentype"},
    {"truetype", "opentype"}, {"vf", "tfm"},          {"mplib", "metapost"},      {"luaharfbuzz", "harfbuzz"},
};

static void add_manifest(plugin_manifest *manifest)
{
    for (size_t i = 0; i < plugins.count && !manifest->fault; i++) {
        const plugin_manifest *earlier = plugins.all[i];
        if (!earlier->fault && strcmp(earlier->name, manifest->name) == 0) {
            manifest->fault = format_text("it is hidden by %s", earlier->path);
            manifest->is_hidden = true;
        }
    }
    char *reason = reason_for_turning_off(manifest);
    if (reason) {
        free(manifest->fault);
        manifest->fault = reason;
        manifest->is_turned_off = true;
    }
    for (size_t i = 0; i < manifest->offer_count && !manifest->fault; i++)
        plugins.has_callbacks |= strcmp(manifest->offers[i].kind, QUOIN_CALLBACK) == 0;
    plugins.all = reallocate(plugins.all, (plugins.count + 1) * sizeof(plugin_manifest *));
    plugins.all[plugins.count++] = manifest;
}

static void add_unusable(const char *path, const char *fault, const char *cure)
{
    plugin_manifest *manifest = parse_manifest(path, "", 0);
    free(manifest->fault);
    manifest->fault = format_text("%s; %s", fault, cure);
    add_manifest(manifest);
}

static void read_manifest(const char *path)
{
    const quoin_file *file = map_file(path);
    if (file)
        add_manifest(parse_manifest(path, (const char *)file->bytes, file->size));
    else
        add_unusable(path, strerror(errno), "make that file readable, or remove it");
    drop_file(file);
}

static int is_manifest(const struct dirent *entry)
{
    const char *suffix = strrchr(entry->d_name, '.');
    return suffix && strcmp(suffix, ".manifest") == 0;
}

static int by_name(const struct dirent **left, const struct dirent **right)
{
    return strcmp((*left)->d_name, (*right)->d_name);
}

static void scan_folder(const char *folder)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_manifest, by_name);
    for (int i = 0; i < count; i++) {
        char *path = format_text("%s/%s", folder, entries[i]->d_name);
        read_manifest(path);
        free(path);
        free(entries[i]);
    }
    free(entries);
}

static void scan_plugins(void)
{
    if (plugins.is_scanned)
        return;
    plugins.is_scanned = true;
    read_plugin_choices();
    const char *setting = getenv("QUOIN_PLUGIN_PATH");
    char *folders = duplicate_text(setting ? setting : "");
    for (char *rest = folders; rest;) {
        const char *folder = strsep(&rest, ":");
        if (folder[0] == '/')
            scan_folder(folder);
        else if (folder[0]) /* it would let a document bring its own code along */
            add_unusable(folder, "a folder in QUOIN_PLUGIN_PATH must be absolute", "give its full path");
    }
    free(folders);
    scan_folder(plugin_folder());
    check_plugin_choices(plugins.all, plugins.count);
}

size_t plugin_count(void)
{
    scan_plugins();
    return plugins.count;
}

const plugin_manifest *plugin_at(size_t index)
{
    return plugins.all[index];
}

static size_t index_of(const plugin_manifest *plugin)
{
    size_t index = 0;
    while (plugins.all[index] != plugin)
        index++;
    return index;
}

const plugin_offer *next_offer(const char *kind, const plugin_offer *previous)
{
    size_t first = previous ? (size_t)(previous - previous->plugin->offers) + 1 : 0;
    for (size_t i = previous ? index_of(previous->plugin) : 0; i < plugin_count(); i++, first = 0) {
        const plugin_manifest *plugin = plugins.all[i];
        for (size_t k = first; k < plugin->offer_count && !plugin->fault; k++)
            if (strcmp(plugin->offers[k].kind, kind) == 0)
                return &plugin->offers[k];
    }
    return NULL;
}

const plugin_offer *find_offer(const char *kind, const char *name)
{
    const plugin_offer *offer = next_offer(kind, NULL);
    while (offer && strcmp(offer->name, name) != 0)
        offer = next_offer(kind, offer);
    return offer;
}

static const void *table_in(const quoin_plugin *descriptor, const plugin_offer *offer)
{
    for (const quoin_provision *entry = descriptor->provides; entry && entry->kind; entry++)
        if (entry->name && strcmp(entry->kind, offer->kind) == 0 && strcmp(entry->name, offer->name) == 0)
            return entry->table;
    return NULL;
}

/* The size of the kind's table in interface 1.0, where the loader knows it. */
static size_t least_table_size(const char *kind)
{
    if (strcmp(kind, QUOIN_FILE_FINDER) == 0)
        return offsetof(quoin_file_finder, expand) + sizeof(void *);
    return strcmp(kind, QUOIN_SERVICE) == 0 ? sizeof(uint32_t) : sizeof(quoin_callback);
}

#define STALE_CURE "; make the two agree, or reinstall the plugin"
#define DESCRIPTOR_CURE "; define it with QUOIN_PLUGIN and rebuild the plugin"

static char *check_offers(const plugin_manifest *plugin, const quoin_plugin *descriptor)
{
    for (size_t i = 0; i < plugin->offer_count; i++) {
        const plugin_offer *offer = &plugin->offers[i];
        const uint32_t *size = table_in(descriptor, offer);
        if (!size)
            return format_text("its manifest is stale: the module has no %s `%s'" STALE_CURE, offer->kind,
                               offer->name);
        if (*size < least_table_size(offer->kind))
            return format_text("the table of its %s `%s' is too small; set its `size' and rebuild the plugin",
                               offer->kind, offer->name);
    }
    size_t provided = 0;
    while (descriptor->provides && descriptor->provides[provided].kind)
        provided++;
    if (provided != plugin->offer_count)
        return duplicate_text("its manifest is stale: the module provides more than it lists" STALE_CURE);
    return NULL;
}

static char *check_descriptor(const plugin_manifest *plugin, const quoin_plugin *descriptor)
{
    if (descriptor->size < offsetof(quoin_plugin, init) + sizeof descriptor->init)
        return duplicate_text("its descriptor is too small" DESCRIPTOR_CURE);
    char *fault = check_interface_version(descriptor->abi_major, descriptor->abi_minor);
    if (fault)
        return fault;
    if (!descriptor->name || !descriptor->version)
        return duplicate_text("its descriptor lacks a name or a version" DESCRIPTOR_CURE);
    if (strcmp(descriptor->name, plugin->name) != 0 || strcmp(descriptor->version, plugin->version) != 0)
        return format_text("its manifest is stale: the module is %s %s" STALE_CURE, descriptor->name,
                           descriptor->version);
    return check_offers(plugin, descriptor);
}

/* A preloaded module goes with the manifest in the install folder, so QUOIN_PLUGIN_PATH can still hide it. */
static const quoin_plugin *find_descriptor(plugin_manifest *plugin, quoin_message *cause)
{
    const size_t length = strlen(plugin_folder());
    const bool is_installed = strncmp(plugin->path, plugin_folder(), length) == 0 &&
                              base_name(plugin->path) == plugin->path + length + 1;
    const quoin_plugin *preloaded = is_installed ? open_preloaded_module(plugin->name) : NULL;
    if (!preloaded)
        return open_module(plugin->module_path, cause);
    free(plugin->module_path);
    plugin->module_path = duplicate_text(executable_path());
    return preloaded;
}

/* Returns the fault, or NULL. */
static char *start_plugin(plugin_manifest *plugin)
{
    quoin_message cause;
    const quoin_plugin *descriptor = find_descriptor(plugin, &cause);
    if (!descriptor)
        return duplicate_text(cause.text);
    char *fault = check_descriptor(plugin, descriptor);
    if (fault)
        return fault;

    /* Set before init runs, which may ask for a plugin that asks for this one. */
    plugin->is_loaded = true;
    for (size_t i = 0; i < plugin->offer_count; i++)
        plugin->offers[i].table = table_in(descriptor, &plugin->offers[i]);
    quoin_message message = {"its init function failed"};
    if (descriptor->init && descriptor->init(&host_table, &message) != QUOIN_DONE) {
        plugin->is_loaded = false;
        return format_text("%.300s; put that right, or go without it: --no-plugin=%s", message.text,
                           plugin->name);
    }
    return NULL;
}

static void describe_fault(const plugin_manifest *plugin, quoin_message *message)
{
    quoin_fail(message, "the plugin `%s' cannot be used: %s", plugin->name[0] ? plugin->name : plugin->path,
               plugin->fault);
}

bool load_plugin(const plugin_manifest *plugin, quoin_message *message)
{
    if (!plugin->is_loaded && !plugin->fault) {
        plugin_manifest *own = plugins.all[index_of(plugin)];
        own->fault = start_plugin(own);
    }
    if (plugin->fault)
        describe_fault(plugin, message);
    return plugin->is_loaded;
}

const void *load_offer(const plugin_offer *offer, quoin_message *message)
{
    return plugin_is_enabled(offer->plugin, message) && load_plugin(offer->plugin, message) ? offer->table
                                                                                            : NULL;
}

void describe_missing_plugin(const char *kind, const char *name, quoin_message *message)
{
    const char *provider = name;
    for (size_t i = 0; i < COUNT_OF(usual_providers); i++)
        if (strcmp(usual_providers[i].name, name) == 0)
            provider = usual_providers[i].plugin;
    for (size_t i = 0; i < plugin_count(); i++) {
        const plugin_manifest *plugin = plugins.all[i];
        if (plugin->fault && (manifest_offers(plugin, kind, name) || strcmp(plugin->name, provider) == 0)) {
            describe_fault(plugin, message);
            return;
        }
    }
    quoin_fail(message,
               "the plugin `%s' is not installed (nothing provides the %s `%s'); install it, or name its "
               "folder in QUOIN_PLUGIN_PATH",
               provider, kind, name);
}

bool describe_cure(const char *error, quoin_message *message)
{
    for (size_t i = 0; i < plugin_count(); i++) {
        const plugin_manifest *plugin = plugins.all[i];
        for (size_t k = 0; k < plugin->cures.count && !plugin->fault; k++)
            if (strcasestr(error, plugin->cures.items[k]) && !plugin_is_enabled(plugin, message))
                return true;
    }
    return false;
}

const void *find_provided(const char *kind, const char *name, quoin_message *message)
{
    const plugin_offer *offer = find_offer(kind, name);
    if (offer)
        return load_offer(offer, message);
    describe_missing_plugin(kind, name, message);
    return NULL;
}

bool plugins_have_callbacks(void)
{
    return plugins.has_callbacks;
}

void run_plugin_callbacks(const char *event, node_ref *list)
{
    if (!plugins.has_callbacks)
        return;
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_CALLBACK, offer));) {
        quoin_message message = {"its callback failed"};
        if (strcmp(offer->name, event) != 0 || !plugin_is_enabled(offer->plugin, &message))
            continue;
        const quoin_callback *callback = load_offer(offer, &message);
        if (!callback || callback->run(list, &message) == QUOIN_FAILED)
            report_error("The job goes on without what this plugin would have done.", "Plugin %s, in %s: %s",
                         offer->plugin->name, event, message.text);
    }
}
