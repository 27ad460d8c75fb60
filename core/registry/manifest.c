#include "core/registry/manifest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/format/image.h"
#include "core/input/locations.h"

static const char blanks[] = " \t\r";

/* Cuts the first word off `*rest`. Returns "" when none is left. */
static char *take_word(char **rest)
{
    char *word = *rest + strspn(*rest, blanks);
    char *end = word + strcspn(word, blanks);
    *rest = end + strspn(end, blanks);
    *end = '\0';
    return word;
}

static bool is_plugin_name(const char *name)
{
    return name[0] && name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")] == '\0';
}

static bool add_offer(plugin_manifest *manifest, char *rest)
{
    plugin_offer offer = {.plugin = manifest};
    offer.kind = take_word(&rest);
    offer.name = take_word(&rest);
    offer.traits = rest;
    if (!offer.name[0])
        return false;
    manifest->offers = reallocate(manifest->offers, (manifest->offer_count + 1) * sizeof offer);
    manifest->offers[manifest->offer_count++] = offer;
    return true;
}

static bool add_text(manifest_texts *list, const char *text)
{
    list->items = reallocate(list->items, (list->count + 1) * sizeof text);
    list->items[list->count++] = text;
    return text[0];
}

static bool add_file(manifest_texts *list, const char *name)
{
    return add_text(list, name) && name[0] != '/' && name[0] != '.' && !strstr(name, "/.");
}

static bool add_files(plugin_manifest *manifest, char *rest)
{
    while (*rest)
        if (!add_file(&manifest->files, take_word(&rest)))
            return false;
    return true;
}

static bool add_extension(plugin_manifest *manifest, char *rest)
{
    const char *extended = take_word(&rest);
    const char *addition = take_word(&rest);
    return add_file(&manifest->extensions, extended) && add_file(&manifest->extensions, addition);
}

static bool parse_abi(plugin_manifest *manifest, const char *word)
{
    char *end = NULL;
    const long major = strtol(word, &end, 10);
    if (end == word || *end != '.' || !isdigit((unsigned char)end[1]))
        return false;
    const long minor = strtol(end + 1, &end, 10);
    if (*end || major < 0 || major > UINT16_MAX || minor > UINT16_MAX)
        return false;
    manifest->abi_major = (int)major;
    manifest->abi_minor = (int)minor;
    return true;
}

/* Comments and unknown keys are skipped alike, so that a later version can add keys. */
static bool parse_line(plugin_manifest *manifest, char *rest)
{
    const char *key = take_word(&rest);
    if (strcmp(key, "provides") == 0)
        return add_offer(manifest, rest);
    if (strcmp(key, "files") == 0)
        return add_files(manifest, rest);
    if (strcmp(key, "extends") == 0)
        return add_extension(manifest, rest);
    if (strcmp(key, "cures") == 0)
        return add_text(&manifest->cures, rest);
    if (strcmp(key, "abi") == 0)
        return parse_abi(manifest, take_word(&rest));
    if (strcmp(key, "name") == 0)
        manifest->name = take_word(&rest);
    else if (strcmp(key, "version") == 0)
        manifest->version = take_word(&rest);
    else if (strcmp(key, "summary") == 0)
        manifest->summary = rest;
    else if (strcmp(key, "reaches-outside") == 0)
        manifest->reaches_outside = strcmp(take_word(&rest), "no") != 0;
    return true;
}

char *check_interface_version(int major, int minor)
{
    if (major == QUOIN_ABI_MAJOR && minor <= QUOIN_ABI_MINOR)
        return NULL;
    return format_text("it needs plugin interface %d.%d, and this Quoin has %d.%d; %s, or rebuild it against "
                       "this Quoin's headers",
                       major, minor, QUOIN_ABI_MAJOR, QUOIN_ABI_MINOR,
                       major < QUOIN_ABI_MAJOR ? "upgrade the plugin" : "upgrade Quoin");
}

static char *parse_lines(plugin_manifest *manifest)
{
    char *rest = manifest->text;
    for (int number = 1; rest; number++)
        if (!parse_line(manifest, strsep(&rest, "\n")))
            return format_text("line %d of its manifest is malformed; mend or remove that file", number);
    if (!is_plugin_name(manifest->name))
        return duplicate_text("its manifest gives no valid name; mend or remove that file");
    if (!manifest->version[0] || manifest->abi_major < 0)
        return duplicate_text("its manifest lacks a version or an abi line; mend or remove that file");
    return check_interface_version(manifest->abi_major, manifest->abi_minor);
}

plugin_manifest *parse_manifest(const char *path, const char *text, size_t length)
{
    plugin_manifest *manifest = allocate_zeroed(1, sizeof *manifest);
    manifest->path = duplicate_text(path);
    manifest->name = manifest->version = manifest->summary = "";
    manifest->abi_major = -1;
    manifest->text = memcpy(allocate_zeroed(length + 1, 1), text, length);
    manifest->fault = parse_lines(manifest);

    const char *slash = strrchr(path, '/');
    const int folder_length = slash ? (int)(slash + 1 - path) : 0;
    manifest->module_path = format_text("%.*s%s.so", folder_length, path, manifest->name);
    return manifest;
}

void free_manifest(plugin_manifest *manifest)
{
    free(manifest->path);
    free(manifest->module_path);
    free(manifest->offers);
    free(manifest->files.items);
    free(manifest->extensions.items);
    free(manifest->cures.items);
    free(manifest->fault);
    free(manifest->text);
    free(manifest);
}

bool manifest_offers(const plugin_manifest *manifest, const char *kind, const char *name)
{
    for (size_t i = 0; i < manifest->offer_count; i++)
        if (strcmp(manifest->offers[i].kind, kind) == 0 && strcmp(manifest->offers[i].name, name) == 0)
            return true;
    return false;
}

/* Steps `*cursor` past the next word that starts with `prefix`, and returns the rest of that word. */
static const char *next_trait(const char **cursor, const char *prefix, size_t *length)
{
    const size_t prefix_length = strlen(prefix);
    while (**cursor) {
        const char *word = *cursor;
        const size_t word_length = strcspn(word, blanks);
        *cursor = word + word_length + strspn(word + word_length, blanks);
        if (strncmp(word, prefix, prefix_length) == 0) {
            *length = word_length - prefix_length;
            return word + prefix_length;
        }
    }
    return NULL;
}

bool offer_has_trait(const plugin_offer *offer, const char *trait)
{
    size_t length = 0;
    for (const char *cursor = offer->traits; next_trait(&cursor, trait, &length);)
        if (length == 0)
            return true;
    return false;
}

static bool starts_with_hex(const uint8_t *bytes, size_t size, const char *hex, size_t length)
{
    static const char digits[] = "0123456789abcdef";
    if (length == 0 || (length + 1) / 2 > size)
        return false;
    for (size_t i = 0; i < length; i++)
        if (tolower((unsigned char)hex[i]) != digits[i % 2 ? bytes[i / 2] & 15 : bytes[i / 2] >> 4])
            return false;
    return true;
}

bool offer_matches_signature(const plugin_offer *offer, const uint8_t *bytes, size_t size)
{
    size_t length = 0;
    for (const char *cursor = offer->traits, *hex; (hex = next_trait(&cursor, "signature=", &length));)
        if (starts_with_hex(bytes, size, hex, length))
            return true;
    return false;
}

bool offer_matches_suffix(const plugin_offer *offer, const char *name)
{
    const size_t name_length = strlen(name);
    size_t length = 0;
    for (const char *cursor = offer->traits, *suffix; (suffix = next_trait(&cursor, "suffix=", &length));)
        if (length <= name_length && strncasecmp(name + name_length - length, suffix, length) == 0)
            return true;
    return false;
}
