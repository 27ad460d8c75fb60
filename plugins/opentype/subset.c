/* Subsets, made by HarfBuzz. Text in a PDF file selects a glyph by its index in the original, so a TrueType
 * subset keeps the indexes, and a CFF subset gets them as its CIDs. */
#include <hb-subset.h>
#include <stdlib.h>
#include <string.h>

#include "opentype.h"

static const char outline_tables[][5] = {"head", "hhea", "hmtx", "maxp", "loca",
                                         "glyf", "cvt ", "fpgm", "prep", "CFF "};

static hb_blob_t *reference_outline_table(hb_face_t *face, hb_tag_t tag, void *original)
{
    (void)face;
    for (size_t i = 0; i < sizeof outline_tables / sizeof *outline_tables; i++)
        if (tag == hb_tag_from_string(outline_tables[i], -1))
            return hb_face_reference_table(original, tag);
    return NULL;
}

static hb_subset_input_t *new_input(const uint16_t *glyphs, size_t count, bool keep_indexes)
{
    hb_subset_input_t *input = hb_subset_input_create_or_fail();
    if (!input)
        return NULL;
    for (size_t i = 0; i < count; i++)
        hb_set_add(hb_subset_input_glyph_set(input), glyphs[i]);
    hb_subset_input_set_flags(input, HB_SUBSET_FLAGS_NOTDEF_OUTLINE |
                                         HB_SUBSET_FLAGS_PASSTHROUGH_UNRECOGNIZED |
                                         (keep_indexes ? HB_SUBSET_FLAGS_RETAIN_GIDS : 0));
    return input;
}

/* The whole subset, or with `table` only that one. Empty on failure. */
static hb_blob_t *run_subsetter(hb_face_t *original, const uint16_t *glyphs, size_t count, bool keep_indexes,
                                hb_tag_t table)
{
    /* HarfBuzz sees only what draws glyphs, so that it spends no time on layout and pulls in no variants. */
    hb_face_t *face = hb_face_create_for_tables(reference_outline_table, original, NULL);
    hb_subset_input_t *input = new_input(glyphs, count, keep_indexes);
    hb_face_t *result = input ? hb_subset_or_fail(face, input) : NULL;
    hb_subset_input_destroy(input);
    hb_blob_t *blob = !result ? hb_blob_get_empty()
                      : table ? hb_face_reference_table(result, table)
                              : hb_face_reference_blob(result);
    hb_face_destroy(result);
    hb_face_destroy(face);
    return blob;
}

/* The glyphs with the components that the original builds them of. */
static hb_blob_t *provide_truetype(hb_face_t *original, const quoin_subset_request *request,
                                   const uint16_t *glyphs, size_t count)
{
    hb_face_t *face = hb_face_create_for_tables(reference_outline_table, original, NULL);
    hb_subset_input_t *input = new_input(glyphs, count, true);
    hb_subset_plan_t *plan = input ? hb_subset_plan_create_or_fail(face, input) : NULL;
    hb_set_t *closure = hb_set_create();
    for (unsigned glyph = 0; plan && glyph < hb_face_get_glyph_count(original); glyph++)
        if (hb_map_has(hb_subset_plan_old_to_new_glyph_mapping(plan), glyph))
            hb_set_add(closure, glyph);
    hb_blob_t *blob =
        hb_set_is_empty(closure) ? hb_blob_get_empty() : build_provided_truetype(original, request, closure);
    hb_set_destroy(closure);
    hb_subset_plan_destroy(plan);
    hb_subset_input_destroy(input);
    hb_face_destroy(face);
    return blob;
}

/* With `cids`, the blob is a CFF table to be keyed by them; without, it is taken as it is. */
static quoin_status take_blob(hb_blob_t *blob, const char *name, const uint16_t *cids, size_t count,
                              quoin_font_subset *subset, quoin_message *message)
{
    unsigned length;
    const uint8_t *bytes = (const uint8_t *)hb_blob_get_data(blob, &length);
    quoin_status status = QUOIN_DONE;
    if (!length) {
        status = quoin_fail(message, "its outlines are damaged");
    } else if (cids) {
        status = rekey_cff(bytes, length, name, cids, count, subset, message);
    } else {
        subset->bytes = memcpy(opentype_host->allocate(length, 1), bytes, length);
        subset->length = length;
    }
    hb_blob_destroy(blob);
    return status;
}

/* Glyph 0 and those asked for that the font has. The caller frees the list. */
static uint16_t *list_glyphs(hb_face_t *face, const quoin_subset_request *request, size_t *count)
{
    const size_t limit = hb_face_get_glyph_count(face),
                 wanted = request->whole ? limit : request->glyph_count;
    uint16_t *glyphs = opentype_host->allocate(wanted + 1, sizeof *glyphs);
    *count = 1;
    for (size_t i = 0; i < wanted; i++) {
        const uint16_t glyph = request->whole ? (uint16_t)i : request->glyphs[i];
        if (glyph > glyphs[*count - 1] && glyph < limit)
            glyphs[(*count)++] = glyph;
    }
    return glyphs;
}

quoin_status make_subset(quoin_font_program *program, const quoin_subset_request *request,
                         quoin_font_subset *subset, quoin_message *message)
{
    hb_face_t *face = ((opentype_font *)program)->face;
    const hb_tag_t table = program->format == QUOIN_FORMAT_OPENTYPE ? TAG_CFF : HB_TAG_NONE;
    size_t count;
    uint16_t *glyphs = list_glyphs(face, request, &count);
    *subset = (quoin_font_subset){.format = program->format};
    quoin_status status = QUOIN_NOT_MINE;
    if (request->provider && table)
        status = build_provided_cff(face, request, glyphs, count, subset);
    else if (request->provider)
        status = take_blob(provide_truetype(face, request, glyphs, count), NULL, NULL, 0, subset, message);
    else if (table && !table_length(face, "CFF "))
        status = quoin_fail(message, "its outlines are in CFF2, which needs a glyph stream provider");
    else if (table)
        status = take_blob(run_subsetter(face, glyphs, count, false, table), request->name, glyphs, count,
                           subset, message);
    /* A CFF subset that came out larger has accented glyphs that name their parts, which CIDs cannot. */
    if (status == QUOIN_NOT_MINE)
        status = take_blob(run_subsetter(face, glyphs, count, true, table), NULL, NULL, 0, subset, message);
    free(glyphs);
    return status;
}
