/* Opening a plugin's module with libltdl, and the checks that keep a bad one from ending the process. */
#ifndef QUOIN_REGISTRY_MODULE_H
#define QUOIN_REGISTRY_MODULE_H

#include <ltdl.h>
#include <quoin/plugin.h>

/* The module's descriptor, not yet checked. NULL, with the cause, on failure. A module stays open. */
const quoin_plugin *open_module(const char *path, quoin_message *cause);

/* Takes Libtool's list of the plugins that were linked into the program. */
void set_preloaded_modules(const lt_dlsymlist *list);
/* The descriptor of a plugin that was linked into the program, or NULL. */
const quoin_plugin *open_preloaded_module(const char *name);

#endif
