/* A plugin's manifest: the text file beside its module that says what it provides. doc/plugins.md gives
 * the syntax. */
#ifndef QUOIN_REGISTRY_MANIFEST_H
#define QUOIN_REGISTRY_MANIFEST_H

#include "core/state/types.h"

typedef struct plugin_manifest plugin_manifest;

/* One `provides` line: "provides image-decoder jpeg signature=ffd8ff suffix=.jpg". */
typedef struct {
    const char *kind, *name;
    const char *traits; /* the rest of the line */
    plugin_manifest *plugin;
    const void *table; /* NULL until the plugin is loaded */
} plugin_offer;

typedef struct {
    const char **items;
    size_t count;
} manifest_texts;

struct plugin_manifest {
    char *path, *module_path;
    const char *name, *version, *summary;
    int abi_major, abi_minor;
    bool reaches_outside; /* the plugin can run programs, use the network, or bypass the file policy */
    plugin_offer *offers;
    size_t offer_count;
    manifest_texts files;      /* the TeX and Lua files that it brings */
    manifest_texts extensions; /* in pairs: a file of the TeX tree, and the plugin's file that follows it */
    manifest_texts cures;      /* parts of error messages that enabling the plugin would prevent */
    char *fault;               /* why the plugin cannot be used, or NULL */
    bool is_hidden;            /* the fault is only that an earlier plugin has its name */
    bool is_turned_off;        /* the fault is only that the user does not want it */
    bool is_loaded;
    char *text; /* holds the strings above */
};

/* Parses the manifest at `path`, whose contents are `text`. Never NULL: a bad manifest has a `fault`. */
plugin_manifest *parse_manifest(const char *path, const char *text, size_t length);
void free_manifest(plugin_manifest *manifest);

/* Why a plugin that needs that interface cannot be used, and the cure, which the caller frees; or NULL. */
char *check_interface_version(int major, int minor);

bool manifest_offers(const plugin_manifest *manifest, const char *kind, const char *name);

/* Whether the line has that word, such as "expandable". */
bool offer_has_trait(const plugin_offer *offer, const char *trait);
/* Whether the bytes start with one of the line's `signature=HEX` words. */
bool offer_matches_signature(const plugin_offer *offer, const uint8_t *bytes, size_t size);
/* Whether the name ends with one of the line's `suffix=.EXT` words, in either case. */
bool offer_matches_suffix(const plugin_offer *offer, const char *name);

#endif
