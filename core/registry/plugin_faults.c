#include "core/registry/plugin_faults.h"

#include <stdlib.h>
#include <string.h>

#include "core/input/locations.h"
#include "core/registry/plugins.h"
#include "core/registry/primitives.h"

char *describe_primitive_clash(const plugin_offer *offer)
{
    if (offer->plugin->fault || strcmp(offer->kind, QUOIN_PRIMITIVE) != 0)
        return NULL;
    if (find_primitive_named(offer->name, strlen(offer->name)))
        return format_text("the plugin `%s' cannot add \\%s, which the engine has; rename it in the plugin",
                           offer->plugin->name, offer->name);
    for (size_t i = 0; plugin_at(i) != offer->plugin; i++) {
        const plugin_manifest *earlier = plugin_at(i);
        if (!earlier->fault && manifest_offers(earlier, QUOIN_PRIMITIVE, offer->name))
            return format_text(
                "the plugin `%s' cannot add \\%s, which the plugin `%s' has; rename one of the "
                "two, or choose with --no-plugin=%s or --no-plugin=%s",
                offer->plugin->name, offer->name, earlier->name, earlier->name, offer->plugin->name);
    }
    return NULL;
}

void warn_of_plugin_faults(void)
{
    for (size_t i = 0; i < plugin_count(); i++) {
        const plugin_manifest *plugin = plugin_at(i);
        quoin_message message;
        if (plugin->fault && !plugin->is_hidden && !plugin->is_turned_off && !load_plugin(plugin, &message))
            (void)fprintf(stderr, "warning: %s\n", message.text);
        for (size_t k = 0; k < plugin->offer_count; k++) {
            char *clash = describe_primitive_clash(&plugin->offers[k]);
            if (clash)
                (void)fprintf(stderr, "warning: %s\n", clash);
            free(clash);
        }
    }
}
