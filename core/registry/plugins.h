/* The plugin loader. It reads the manifests in QUOIN_PLUGIN_PATH and the install folder on first use, and
 * opens a module only when a table that the module provides is asked for. */
#ifndef QUOIN_REGISTRY_PLUGINS_H
#define QUOIN_REGISTRY_PLUGINS_H

#include <quoin/plugin.h>

#include "core/registry/manifest.h"

/* The table provided under that kind and name, as <quoin/plugin.h> lists them. NULL if there is none or it
 * does not load; `message` then names the plugin and the cause. */
const void *find_provided(const char *kind, const char *name, quoin_message *message);

/* Walks what the manifests offer of one kind, loading nothing. Start with NULL; NULL ends the walk. */
const plugin_offer *next_offer(const char *kind, const plugin_offer *previous);
/* The first offer of that kind and name, or NULL. */
const plugin_offer *find_offer(const char *kind, const char *name);
/* The offer's table, loading its plugin if need be. NULL, with a message, when the plugin does not load or
 * is a library that the user has not enabled. */
const void *load_offer(const plugin_offer *offer, quoin_message *message);

/* Says that nothing provides that kind and name, and which plugin would. */
void describe_missing_plugin(const char *kind, const char *name, quoin_message *message);

/* If a library that is off would prevent the error with this message, says how to enable it. */
bool describe_cure(const char *error, quoin_message *message);

/* Every manifest that was read, sound or not, in the order of search. */
size_t plugin_count(void);
const plugin_manifest *plugin_at(size_t index);
/* Opens the plugin's module, checks its descriptor and runs its init function, unless that has been done. */
bool load_plugin(const plugin_manifest *plugin, quoin_message *message);

/* Whether any plugin provides any event; cheap enough to ask for each paragraph. */
bool plugins_have_callbacks(void);
/* Calls each plugin that provides the event, as quoin_callback describes; `list` may be NULL. */
void run_plugin_callbacks(const char *event, node_ref *list);

#endif
