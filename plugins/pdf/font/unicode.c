#include "unicode.h"

#include <stdlib.h>

#include "../fonts.h"
#include "../settings.h"
#include "text.h"

enum {
    MAX_UNICODE = 0x10FFFF,
    CMAP_BLOCK_SIZE = 100 /* PDF allows no more entries in a block */
};

/* Under this name the host keeps pairs of strings: a glyph name and its meaning. */
static const char kept_name[] = "pdf glyph names";
static const char hex_digits[] = "0123456789ABCDEFabcdef";

/* A hash table of the kept names, built when fonts are written. */
static struct {
    uint32_t *places; /* one more than a name's offset, or 0 */
    size_t size, indexed_length;
} name_index;

bool add_character_meaning(pdf_buffer *out, int64_t character)
{
    if (character < 0 || character > MAX_UNICODE || (character >= 0xD800 && character < 0xE000))
        return false;
    const unsigned code = (unsigned)character;
    if (code > 0xFFFF)
        pdf_add_format(out, "%04X%04X", 0xD800 + ((code - 0x10000) >> 10), 0xDC00 + (code & 0x3FF));
    else
        pdf_add_format(out, "%04X", code);
    return true;
}

/* One number is a character; several, with spaces between them, are UTF-16 already. */
static bool parse_meaning(const char *text, pdf_buffer *meaning)
{
    text_span rest = span_of(text);
    size_t words = 0;
    for (; skip_blanks(&rest); words++) {
        const text_span word = take_until(&rest, "");
        pdf_add_bytes(meaning, word.start, span_length(word));
    }
    const char *digits = pdf_buffer_text(meaning);
    if (!words || digits[strspn(digits, hex_digits)])
        return false;
    if (words > 1)
        return true;
    const long long character = strtoll(digits, NULL, 16);
    meaning->length = 0;
    if (character <= 0xFFFF)
        pdf_add_format(meaning, "%04llX", character);
    return character <= 0xFFFF || add_character_meaning(meaning, character);
}

void pdf_set_glyph_unicode(const char *glyph, const char *unicode)
{
    pdf_buffer meaning = {0};
    if (*glyph && strcmp(glyph, ".notdef") != 0 && parse_meaning(unicode, &meaning)) {
        pdf_host->scanner->keep_bytes(kept_name, glyph, strlen(glyph) + 1);
        pdf_host->scanner->keep_bytes(kept_name, pdf_buffer_text(&meaning), meaning.length + 1);
    } else {
        pdf_host->warning("tounicode", "invalid parameter(s): %s -> %s", glyph, unicode);
    }
    pdf_buffer_free(&meaning);
}

bool has_name_meanings(void)
{
    size_t length;
    return pdf_host->scanner->kept_bytes(kept_name, &length) != NULL;
}

static uint32_t *place_of_name(const char *kept, const char *name)
{
    uint32_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = hash * 31 + (unsigned char)*at;
    size_t slot = hash % name_index.size;
    while (name_index.places[slot] && strcmp(kept + name_index.places[slot] - 1, name) != 0)
        slot = (slot + 1) % name_index.size;
    return &name_index.places[slot];
}

static const char *after(const char *text)
{
    return text + strlen(text) + 1;
}

static const char *declared_meaning(const char *name)
{
    size_t length;
    const char *kept = pdf_host->scanner->kept_bytes(kept_name, &length);
    if (!kept)
        return NULL;
    if (length != name_index.indexed_length) {
        /* A pair takes at least five bytes, so the table never fills. */
        free(name_index.places);
        name_index.size = length / 4 + 1;
        name_index.places = pdf_allocate(name_index.size * sizeof *name_index.places);
        name_index.indexed_length = length;
        for (const char *pair = kept; pair < kept + length; pair = after(after(pair)))
            *place_of_name(kept, pair) = (uint32_t)(pair - kept) + 1;
    }
    const uint32_t place = *place_of_name(kept, name);
    return place ? after(kept + place - 1) : NULL;
}

/* "uni" and groups of four digits, or "u" and four to six, as the Adobe Glyph List has them. */
static bool add_spelled_meaning(pdf_buffer *out, const char *name)
{
    const bool has_groups = strncmp(name, "uni", 3) == 0;
    if (name[0] != 'u')
        return false;
    const char *digits = name + (has_groups ? 3 : 1);
    const size_t count = strspn(digits, "0123456789ABCDEF");
    if (digits[count] || count < 4)
        return false;
    if (!has_groups)
        return count <= 6 && add_character_meaning(out, strtol(digits, NULL, 16));
    if (count % 4 == 0)
        pdf_add(out, digits);
    return count % 4 == 0;
}

void add_name_meaning(pdf_buffer *out, const char *name, const name_guesser *guesser)
{
    text_span rest = {name, name + strcspn(name, ".")};
    do {
        char *component = copy_span(take_until(&rest, "_"));
        const char *declared = declared_meaning(component);
        if (declared) {
            pdf_add(out, declared);
        } else if (!add_spelled_meaning(out, component) && guesser) {
            const int32_t character = guesser->guess(guesser->context, component);
            if (character)
                add_character_meaning(out, character);
        }
        free(component);
    } while (take_character(&rest, '_'));
}

static void close_block(cmap_builder *map, const char *kind)
{
    if (!map->entry_count)
        return;
    pdf_add_format(&map->blocks, "%d begin%s\n%send%s\n", map->entry_count, kind,
                   pdf_buffer_text(&map->entries), kind);
    map->entries.length = 0;
    map->entry_count = 0;
}

static void begin_entry(cmap_builder *map, const char *kind, uint32_t code)
{
    if (map->entry_count == CMAP_BLOCK_SIZE)
        close_block(map, kind);
    map->entry_count++;
    pdf_add_format(&map->entries, map->two_bytes ? "<%04X> " : "<%02X> ", code);
}

void map_code_to_text(cmap_builder *map, uint32_t code, const char *meaning)
{
    if (!*meaning || meaning[strspn(meaning, hex_digits)])
        return;
    begin_entry(map, "bfchar", code);
    pdf_add_format(&map->entries, "<%s>\n", meaning);
}

void map_code_to_glyph(cmap_builder *map, uint32_t code, uint16_t glyph)
{
    begin_entry(map, "cidchar", code);
    pdf_add_format(&map->entries, "%u\n", glyph);
}

static pdf_object write_cmap(cmap_builder *map, bool selects_glyphs)
{
    const pdf_object object = pdf_new_object();
    const char *system = selects_glyphs ? "<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"
                                        : "<< /Registry (Adobe) /Ordering (UCS) /Supplement 0 >>";
    pdf_buffer entries = {0}, data = {0};
    close_block(map, selects_glyphs ? "cidchar" : "bfchar");
    if (selects_glyphs)
        pdf_add_format(&entries, "/Type /CMap /CMapName /TeX-%d /CIDSystemInfo %s", object, system);
    pdf_add_format(&data,
                   "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n/CIDSystemInfo %s def\n"
                   "/CMapName /TeX-%d def\n/CMapType %d def\n1 begincodespacerange\n%s\nendcodespacerange\n",
                   system, object, selects_glyphs ? 1 : 2, map->two_bytes ? "<0000> <FFFF>" : "<00> <FF>");
    pdf_add(&data, pdf_buffer_text(&map->blocks));
    pdf_add(&data, "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n");
    pdf_write_stream(object, selects_glyphs ? &entries : NULL, &data, PDF_STREAM_DEFLATE);
    pdf_buffer_free(&map->blocks);
    pdf_buffer_free(&map->entries);
    return object;
}

pdf_object write_to_unicode(cmap_builder *map)
{
    return write_cmap(map, false);
}

pdf_object write_glyph_cmap(cmap_builder *map)
{
    return write_cmap(map, true);
}
