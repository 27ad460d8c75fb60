/* The primitives that plugins provide. A format keeps their names, and its meanings hold indices into that
 * list, so a format depends neither on the order of plugins nor on which are present. */
#ifndef QUOIN_REGISTRY_PLUGIN_PRIMITIVES_H
#define QUOIN_REGISTRY_PLUGIN_PRIMITIVES_H

#include "core/state/commands.h"

/* The first two are as <quoin/language.h> describes them. */
void define_requested_primitives(const char *plugin);
bool define_numbered_primitive(cs_id defined, const char *name, int32_t number, bool global);

/* Whether a plugin's conditional selects a case, as \ifcase does, and is not just true or false. */
bool plugin_test_selects_case(int32_t modifier);
/* Scans the conditional's operands and returns the case, or not 0 for true. */
int32_t run_plugin_test(command self);

#endif
