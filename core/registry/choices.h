/* What the user has said about plugins, with flags and in their configuration file: which are turned off, and
 * which of the libraries that reach outside the job are turned on. Nothing that a document does changes it.
 */
#ifndef QUOIN_REGISTRY_CHOICES_H
#define QUOIN_REGISTRY_CHOICES_H

#include <quoin/plugin.h>

#include "core/registry/manifest.h"

/* Reads the flags and the file. The loader calls it once, before any document runs. */
void read_plugin_choices(void);
/* Warns of each choice that names nothing among these plugins. */
void check_plugin_choices(plugin_manifest *const *plugins, size_t count);

/* Why the plugin is turned off, which the caller frees; or NULL. */
char *reason_for_turning_off(const plugin_manifest *plugin);

/* The name by which the user must enable the plugin; NULL if it needs no enabling. */
const char *library_to_enable(const plugin_manifest *plugin);
/* Whether the plugin can do more outside the job than to make a missing font. */
bool acts_outside_job(const plugin_manifest *plugin);
/* Whether the job may use the plugin. If not, `message` says how to enable it. */
bool plugin_is_enabled(const plugin_manifest *plugin, quoin_message *message);

#endif
