/* Faults of an installation that no single use of a plugin would bring to light: a manifest that cannot be
 * used, and a primitive whose name is taken. */
#ifndef QUOIN_REGISTRY_PLUGIN_FAULTS_H
#define QUOIN_REGISTRY_PLUGIN_FAULTS_H

#include "core/registry/manifest.h"

/* Both are for the time after the engine's parts are set up and before any plugin's primitive is registered.
 */

/* Why the offer, if it is a primitive, is left out, and the cure, which the caller frees; or NULL. */
char *describe_primitive_clash(const plugin_offer *offer);
/* Prints a line for each fault on the standard error. */
void warn_of_plugin_faults(void);

#endif
