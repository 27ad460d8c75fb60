/* HarfBuzz says which lookups a feature has but not what is in them, so their subtables are read here. */
#include "pairs.h"

#include <stdlib.h>

enum {
    PAIR_LOOKUP = 2,
    POSITION_EXTENSION = 9,
    LIGATURE_LOOKUP = 4,
    SUBSTITUTION_EXTENSION = 7,
    X_ADVANCE = 4, /* in a value format */
    MAX_COMPONENTS = 6,
    MAX_STEPS = 1 << 26, /* bounds the work that a damaged table can ask for */
};

typedef struct {
    glyph_pair pair;
    uint32_t lookup, order;
} found_pair;

typedef struct {
    const uint8_t *bytes;
    size_t size, steps;
    const hb_set_t *wanted;
    found_pair *found;
    size_t count, room;
    uint32_t lookup;
    size_t components;  /* of the ligatures that this pass takes */
    hb_map_t *joined;   /* the ligatures so far, by pair */
    hb_set_t *finished; /* left glyphs that a class subtable of this lookup has covered */
} reader;

/* 0 beyond the table. */
static size_t word(reader *in, size_t offset)
{
    const bool is_there = offset + 2 <= in->size && in->steps++ < MAX_STEPS;
    return is_there ? (size_t)in->bytes[offset] << 8 | in->bytes[offset + 1] : 0;
}

static size_t link_at(reader *in, size_t base, size_t offset)
{
    return base + word(in, base + offset);
}

static void note(reader *in, size_t left, size_t right, int32_t value)
{
    if (in->count == in->room)
        in->found =
            opentype_host->reallocate(in->found, (in->room = 2 * in->room + 1024) * sizeof *in->found);
    in->found[in->count] =
        (found_pair){{(uint16_t)left, (uint16_t)right, value}, in->lookup, (uint32_t)in->count};
    in->count++;
}

typedef void glyph_action(reader *in, size_t subtable, size_t glyph, size_t place, const void *context);

static void for_covered_glyphs(reader *in, size_t subtable, glyph_action *action, const void *context)
{
    const size_t coverage = link_at(in, subtable, 2);
    const bool has_ranges = word(in, coverage) == 2;
    for (size_t i = 0, place = 0; i < word(in, coverage + 2); i++) {
        const size_t entry = coverage + 4 + i * (has_ranges ? 6 : 2);
        for (size_t glyph = word(in, entry);
             glyph <= word(in, entry + (has_ranges ? 2 : 0)) && in->steps < MAX_STEPS; glyph++)
            action(in, subtable, glyph, place++, context);
    }
}

static size_t class_of(reader *in, size_t classes, size_t glyph)
{
    if (word(in, classes) == 1) {
        const size_t place = glyph - word(in, classes + 2);
        return place < word(in, classes + 4) ? word(in, classes + 6 + 2 * place) : 0;
    }
    for (size_t low = 0, high = word(in, classes + 2); low < high;) {
        const size_t middle = (low + high) / 2, range = classes + 4 + 6 * middle;
        if (glyph < word(in, range))
            high = middle;
        else if (glyph > word(in, range + 2))
            low = middle + 1;
        else
            return word(in, range + 4);
    }
    return 0;
}

/* What the pairs of one subtable have in common. */
typedef struct {
    size_t size, advance; /* of a pair's two value records, and where in them the first advance lies */
    glyph_pair *seconds;  /* with classes: the wanted glyphs in `right`, and their classes in `value` */
    size_t second_count;
} pair_format;

static bool takes_left(const reader *in, size_t glyph)
{
    return hb_set_has(in->wanted, (hb_codepoint_t)glyph) && !hb_set_has(in->finished, (hb_codepoint_t)glyph);
}

static void read_listed_kerns(reader *in, size_t subtable, size_t left, size_t place, const void *context)
{
    const pair_format *format = context;
    const size_t set = link_at(in, subtable, 10 + 2 * place);
    for (size_t i = 0; takes_left(in, left) && i < word(in, set); i++) {
        const size_t record = set + 2 + i * (2 + format->size), right = word(in, record);
        if (hb_set_has(in->wanted, (hb_codepoint_t)right))
            note(in, left, right, (int16_t)word(in, record + 2 + format->advance));
    }
}

static void read_class_kerns(reader *in, size_t subtable, size_t left, size_t place, const void *context)
{
    (void)place;
    const pair_format *format = context;
    if (!takes_left(in, left))
        return;
    hb_set_add(in->finished, (hb_codepoint_t)left);
    const size_t row = class_of(in, link_at(in, subtable, 8), left) * word(in, subtable + 14);
    for (size_t i = 0; i < format->second_count; i++) {
        const glyph_pair second = format->seconds[i];
        const int16_t kern =
            (int16_t)word(in, subtable + 16 + (row + (size_t)second.value) * format->size + format->advance);
        if (kern)
            note(in, left, second.right, kern);
    }
}

static size_t record_size(size_t value_format)
{
    return 2 * (size_t)__builtin_popcount((unsigned)value_format & 0xFF);
}

static void read_kern_subtable(reader *in, size_t subtable)
{
    const size_t first = word(in, subtable + 4);
    pair_format format = {.size = record_size(first) + record_size(word(in, subtable + 6)),
                          .advance = record_size(first & (X_ADVANCE - 1))};
    if (!(first & X_ADVANCE))
        return;
    if (word(in, subtable) == 1) {
        for_covered_glyphs(in, subtable, read_listed_kerns, &format);
        return;
    }
    const size_t classes = link_at(in, subtable, 10);
    format.seconds =
        opentype_host->allocate(hb_set_get_population(in->wanted) + (size_t)1, sizeof(glyph_pair));
    for (hb_codepoint_t glyph = HB_SET_VALUE_INVALID; hb_set_next(in->wanted, &glyph);) {
        const size_t class = class_of(in, classes, glyph);
        if (class)
            format.seconds[format.second_count++] = (glyph_pair){0, (uint16_t)glyph, (int32_t) class};
    }
    for_covered_glyphs(in, subtable, read_class_kerns, &format);
    free(format.seconds);
}

static hb_codepoint_t key_of(size_t left, size_t right)
{
    return (hb_codepoint_t)(left << 16 | right);
}

static void read_ligature_set(reader *in, size_t subtable, size_t first, size_t place, const void *context)
{
    (void)context;
    const size_t set = link_at(in, subtable, 6 + 2 * place);
    for (size_t i = 0; i < word(in, set); i++) {
        const size_t ligature = link_at(in, set, 2 + 2 * i), last = ligature + 2 * in->components;
        if (word(in, ligature + 2) != in->components)
            continue;
        size_t left = first;
        for (size_t at = ligature + 4; at < last && left != HB_MAP_VALUE_INVALID; at += 2)
            left = hb_map_get(in->joined, key_of(left, word(in, at)));
        if (left == HB_MAP_VALUE_INVALID || hb_map_has(in->joined, key_of(left, word(in, last))))
            continue;
        hb_map_set(in->joined, key_of(left, word(in, last)), (hb_codepoint_t)word(in, ligature));
        note(in, left, word(in, last), (int32_t)word(in, ligature));
    }
}

static void read_lookup(reader *in, bool is_kerning)
{
    const size_t lookup = link_at(in, word(in, 8), 2 + 2 * (size_t)in->lookup);
    const bool is_extension = word(in, lookup) == (is_kerning ? POSITION_EXTENSION : SUBSTITUTION_EXTENSION);
    hb_set_clear(in->finished);
    for (size_t i = 0; i < word(in, lookup + 4); i++) {
        size_t subtable = link_at(in, lookup, 6 + 2 * i);
        const size_t type = word(in, is_extension ? subtable + 2 : lookup);
        if (is_extension)
            subtable += word(in, subtable + 4) << 16 | word(in, subtable + 6);
        if (is_kerning && type == PAIR_LOOKUP)
            read_kern_subtable(in, subtable);
        else if (!is_kerning && type == LIGATURE_LOOKUP)
            for_covered_glyphs(in, subtable, read_ligature_set, NULL);
    }
}

static hb_set_t *find_lookups(hb_face_t *face, hb_tag_t table, hb_tag_t feature)
{
    hb_tag_t scripts[] = {HB_TAG('l', 'a', 't', 'n'), HB_TAG_NONE};
    unsigned script;
    hb_ot_layout_table_select_script(face, table, 1, scripts, &script, scripts);
    hb_set_t *lookups = hb_set_create();
    unsigned index;
    if (!hb_ot_layout_language_find_feature(face, table, script, HB_OT_LAYOUT_DEFAULT_LANGUAGE_INDEX, feature,
                                            &index))
        return lookups;
    unsigned lookup, count = 1;
    for (unsigned i = 0; i < hb_ot_layout_feature_get_lookups(face, table, index, i, &count, &lookup); i++)
        hb_set_add(lookups, lookup);
    return lookups;
}

static int compare_found(const void *first, const void *second)
{
    const found_pair *a = first, *b = second;
    const uint64_t left = (uint64_t)key_of(a->pair.left, a->pair.right) << 32 | a->order;
    const uint64_t right = (uint64_t)key_of(b->pair.left, b->pair.right) << 32 | b->order;
    return (left > right) - (left < right);
}

/* Within a lookup the first entry for a pair counts; the kerns of several lookups add up. */
static pair_list merge(reader *in)
{
    pair_list list = {opentype_host->allocate(in->count + 1, sizeof(glyph_pair)), 0};
    if (in->count)
        qsort(in->found, in->count, sizeof *in->found, compare_found);
    for (const found_pair *at = in->found; at && at < in->found + in->count; at++) {
        if (at == in->found || at[-1].pair.left != at->pair.left || at[-1].pair.right != at->pair.right)
            list.items[list.count++] = at->pair;
        else if (at[-1].lookup != at->lookup)
            list.items[list.count - 1].value += at->pair.value;
    }
    return list;
}

static pair_list read_pairs(hb_face_t *face, hb_tag_t table, hb_tag_t feature, const hb_set_t *wanted)
{
    const bool is_kerning = table == HB_OT_TAG_GPOS;
    hb_blob_t *blob = hb_face_reference_table(face, table);
    hb_set_t *lookups = find_lookups(face, table, feature);
    reader in = {.bytes = (const uint8_t *)hb_blob_get_data(blob, NULL),
                 .size = hb_blob_get_length(blob),
                 .wanted = wanted,
                 .joined = hb_map_create(),
                 .finished = hb_set_create()};
    for (in.components = 2; in.components <= (is_kerning ? 2 : MAX_COMPONENTS); in.components++)
        for (in.lookup = HB_SET_VALUE_INVALID; hb_set_next(lookups, &in.lookup);)
            read_lookup(&in, is_kerning);
    const pair_list list = merge(&in);
    free(in.found);
    hb_map_destroy(in.joined);
    hb_set_destroy(in.finished);
    hb_set_destroy(lookups);
    hb_blob_destroy(blob);
    return list;
}

pair_list read_kerns(hb_face_t *face, const hb_set_t *wanted)
{
    return read_pairs(face, HB_OT_TAG_GPOS, HB_TAG('k', 'e', 'r', 'n'), wanted);
}

pair_list read_ligatures(hb_face_t *face)
{
    return read_pairs(face, HB_OT_TAG_GSUB, HB_TAG('l', 'i', 'g', 'a'), NULL);
}
