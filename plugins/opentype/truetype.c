/* A TrueType font whose outlines Lua provides, as for an instance of a variable font. */
#include "buffer.h"

/* Where numbers lie in their tables. */
enum {
    HEAD_LONG_OFFSETS = 50,
    HHEA_METRIC_COUNT = 34,
    MAXP_GLYPH_COUNT = 4
};

static void add_table(hb_face_t *builder, const char *name, buffer table)
{
    hb_blob_t *blob = hb_blob_create((char *)table.bytes, (unsigned)table.length, HB_MEMORY_MODE_WRITABLE,
                                     table.bytes, free);
    if (table.length)
        hb_face_builder_add_table(builder, hb_tag_from_string(name, -1), blob);
    hb_blob_destroy(blob);
}

static buffer copy_table(hb_face_t *face, const char *name)
{
    hb_blob_t *blob = hb_face_reference_table(face, hb_tag_from_string(name, -1));
    buffer copy = {0};
    add_bytes(&copy, hb_blob_get_data(blob, NULL), hb_blob_get_length(blob));
    hb_blob_destroy(blob);
    return copy;
}

static void add_changed_table(hb_face_t *builder, hb_face_t *face, const char *name, size_t offset,
                              size_t value)
{
    buffer table = copy_table(face, name);
    if (offset + 2 <= table.length)
        memcpy(table.bytes + offset, (uint8_t[]){(uint8_t)(value >> 8), (uint8_t)value}, 2);
    add_table(builder, name, table);
}

/* Glyphs after the last full entry share its advance. */
static void read_own_metrics(hb_face_t *face, size_t glyph, int32_t metrics[2])
{
    const size_t full = (uint16_t)table_number(face, "hhea", HHEA_METRIC_COUNT);
    metrics[0] = full ? table_number(face, "hmtx", 4 * (glyph < full ? glyph : full - 1)) : 0;
    metrics[1] = table_number(face, "hmtx", glyph < full ? 4 * glyph + 2 : 2 * (full + glyph));
}

static buffer make_metrics(hb_face_t *face, const quoin_subset_request *request, const hb_set_t *glyphs,
                           size_t limit)
{
    buffer table = {0};
    for (size_t glyph = 0; glyph < limit; glyph++) {
        int32_t metrics[2] = {0};
        if (hb_set_has(glyphs, (hb_codepoint_t)glyph) &&
            !(request->provides_metrics &&
              opentype_host->fonts->provided_metrics(request->provider, (uint16_t)glyph, metrics)))
            read_own_metrics(face, glyph, metrics);
        add_number(&table, (uint16_t)metrics[0], 2);
        add_number(&table, (uint16_t)metrics[1], 2);
    }
    return table;
}

hb_blob_t *build_provided_truetype(hb_face_t *face, const quoin_subset_request *request,
                                   const hb_set_t *glyphs)
{
    const size_t limit = hb_set_get_max(glyphs) + (size_t)1;
    hb_face_t *builder = hb_face_builder_create();
    add_table(builder, "hmtx", make_metrics(face, request, glyphs, limit));
    buffer places = {0}, outlines = {0};
    for (size_t glyph = 0; glyph <= limit; glyph++) {
        add_number(&places, outlines.length, 4);
        if (hb_set_has(glyphs, (hb_codepoint_t)glyph))
            add_provided_outline(&outlines, request->provider, (uint16_t)glyph, QUOIN_FORMAT_TRUETYPE);
        add_number(&outlines, 0, -outlines.length % 4);
    }
    add_number(&outlines, 0, 4); /* so that the table is there even if every glyph is empty */
    add_table(builder, "loca", places);
    add_table(builder, "glyf", outlines);
    add_changed_table(builder, face, "head", HEAD_LONG_OFFSETS, 1);
    add_changed_table(builder, face, "hhea", HHEA_METRIC_COUNT, limit);
    add_changed_table(builder, face, "maxp", MAXP_GLYPH_COUNT, limit);
    add_table(builder, "cvt ", copy_table(face, "cvt "));
    add_table(builder, "fpgm", copy_table(face, "fpgm"));
    add_table(builder, "prep", copy_table(face, "prep"));
    hb_blob_t *font = hb_face_reference_blob(builder);
    hb_face_destroy(builder);
    return font;
}
