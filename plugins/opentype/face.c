/* Opening a face, and what a font descriptor says about it. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "opentype.h"

/* Where numbers lie in their tables. */
enum {
    HEAD_BOX = 36,
    HHEA_ASCENT = 4,
    HHEA_DESCENT = 6,
    OS2_WEIGHT = 4,
    OS2_X_HEIGHT = 86,
    OS2_CAP_HEIGHT = 88,
    POST_ITALIC_ANGLE = 4,
};

static hb_blob_t *blob_of(const quoin_file *file)
{
    const unsigned size = file->size <= INT_MAX ? (unsigned)file->size : 0;
    return hb_blob_create((const char *)file->bytes, size, HB_MEMORY_MODE_READONLY, NULL, NULL);
}

unsigned count_faces(const quoin_file *file)
{
    hb_blob_t *blob = blob_of(file);
    const unsigned count = hb_face_count(blob);
    hb_blob_destroy(blob);
    return count;
}

hb_face_t *open_face(const quoin_file *file, unsigned index)
{
    hb_blob_t *blob = blob_of(file);
    hb_face_t *face = hb_face_create(blob, index);
    hb_blob_destroy(blob);
    return face;
}

char *face_name(hb_face_t *face, hb_ot_name_id_t id)
{
    unsigned size = hb_ot_name_get_utf8(face, id, HB_LANGUAGE_INVALID, NULL, NULL) + 1;
    if (size == 1)
        return NULL;
    char *name = opentype_host->allocate(size, 1);
    hb_ot_name_get_utf8(face, id, HB_LANGUAGE_INVALID, &size, name);
    return name;
}

size_t table_length(hb_face_t *face, const char *table)
{
    hb_blob_t *blob = hb_face_reference_table(face, hb_tag_from_string(table, -1));
    const size_t length = hb_blob_get_length(blob);
    hb_blob_destroy(blob);
    return length;
}

int32_t table_number(hb_face_t *face, const char *table, size_t offset)
{
    hb_blob_t *blob = hb_face_reference_table(face, hb_tag_from_string(table, -1));
    unsigned length;
    const uint8_t *bytes = (const uint8_t *)hb_blob_get_data(blob, &length);
    const int32_t value = offset + 2 <= length ? (int16_t)(bytes[offset] << 8 | bytes[offset + 1]) : 0;
    hb_blob_destroy(blob);
    return value;
}

double italic_angle(hb_face_t *face)
{
    return table_number(face, "post", POST_ITALIC_ANGLE) +
           (uint16_t)table_number(face, "post", POST_ITALIC_ANGLE + 2) / 65536.0;
}

static int32_t measure(hb_face_t *face, const char *table, size_t offset)
{
    return (int32_t)lround(table_number(face, table, offset) * 1000.0 / hb_face_get_upem(face));
}

static void describe(opentype_font *font)
{
    quoin_font_program *program = &font->program;
    hb_face_t *face = font->face;
    program->postscript_name = font->name = face_name(face, HB_OT_NAME_ID_POSTSCRIPT_NAME);
    for (size_t i = 0; i < 4; i++)
        program->box[i] = measure(face, "head", HEAD_BOX + 2 * i);
    program->ascent = measure(face, "hhea", HHEA_ASCENT);
    program->descent = measure(face, "hhea", HHEA_DESCENT);
    program->cap_height = measure(face, "OS/2", OS2_CAP_HEIGHT);
    program->x_height = measure(face, "OS/2", OS2_X_HEIGHT);
    program->italic_angle = italic_angle(face);
    /* No table gives the stems' width, so it is estimated from the weight. */
    const double weight = table_number(face, "OS/2", OS2_WEIGHT) / 65.0;
    program->stem_width = (int32_t)(50 + weight * weight);
}

/* `count` when no face has that name. */
static unsigned find_face(const quoin_file *file, unsigned count, const char *wanted)
{
    unsigned index = 0;
    for (bool matches = false; index < count; index++) {
        hb_face_t *face = open_face(file, index);
        char *name = face_name(face, HB_OT_NAME_ID_POSTSCRIPT_NAME);
        matches = name && strcmp(name, wanted) == 0;
        free(name);
        hb_face_destroy(face);
        if (matches)
            break;
    }
    return index;
}

static bool has_charstrings(hb_face_t *face)
{
    return table_length(face, "CFF ") || table_length(face, "CFF2");
}

static const char *find_fault(hb_face_t *face)
{
    if (!has_charstrings(face) && !(table_length(face, "glyf") && table_length(face, "loca")))
        return "its outlines are missing";
    const bool has_tables =
        table_length(face, "head") && table_length(face, "hhea") && table_length(face, "hmtx");
    return has_tables && hb_face_get_glyph_count(face)
               ? NULL
               : "one of its tables head, hhea, hmtx and maxp is missing";
}

quoin_status open_program(const quoin_file *file, int32_t subfont, const char *name,
                          quoin_font_program **program, quoin_message *message)
{
    const unsigned count = count_faces(file);
    if (!count)
        return quoin_fail(message, "it does not start as an OpenType or TrueType font does");
    const unsigned index = count == 1    ? 0
                           : subfont > 0 ? (unsigned)subfont - 1
                           : name        ? find_face(file, count, name)
                                         : 0;
    if (index >= count)
        return subfont > 0 ? quoin_fail(message, "the collection has no font number %d", subfont)
                           : quoin_fail(message, "the collection has no font named %s", name);
    hb_face_t *face = open_face(file, index);
    const char *fault = find_fault(face);
    if (fault) {
        hb_face_destroy(face);
        return quoin_fail(message, "%s", fault);
    }
    opentype_font *font = opentype_host->allocate(1, sizeof *font);
    font->face = face;
    font->program.size = sizeof font->program;
    font->program.format = has_charstrings(face) ? QUOIN_FORMAT_OPENTYPE : QUOIN_FORMAT_TRUETYPE;
    describe(font);
    *program = &font->program;
    return QUOIN_DONE;
}

static hb_font_t *font_of(opentype_font *font)
{
    if (!font->font)
        font->font = hb_font_create(font->face);
    return font->font;
}

/* Encoding files may also name a glyph "uni0041", by its character, or "index36". */
int32_t find_glyph(quoin_font_program *program, const char *name)
{
    opentype_font *font = (opentype_font *)program;
    hb_codepoint_t glyph;
    if (hb_font_glyph_from_string(font_of(font), name, -1, &glyph))
        return (int32_t)(glyph & 0xFFFF);
    if (strncmp(name, "index", strlen("index")) != 0)
        return -1;
    char *end;
    const unsigned long index = strtoul(name + strlen("index"), &end, 10);
    return !*end && index < hb_face_get_glyph_count(font->face) ? (int32_t)index : -1;
}

/* Of several characters, a glyph means the lowest. */
int32_t glyph_meaning(quoin_font_program *program, uint16_t glyph)
{
    opentype_font *font = (opentype_font *)program;
    const unsigned count = hb_face_get_glyph_count(font->face);
    if (!font->meanings) {
        font->meanings = opentype_host->allocate(count, sizeof *font->meanings);
        hb_set_t *characters = hb_set_create();
        hb_face_collect_unicodes(font->face, characters);
        for (hb_codepoint_t character = HB_SET_VALUE_INVALID, shown; hb_set_previous(characters, &character);)
            if (hb_font_get_nominal_glyph(font_of(font), character, &shown) && shown < count)
                font->meanings[shown] = (int32_t)character;
        hb_set_destroy(characters);
    }
    return glyph < count ? font->meanings[glyph] : 0;
}

void close_program(quoin_font_program *program)
{
    opentype_font *font = (opentype_font *)program;
    hb_font_destroy(font->font);
    hb_face_destroy(font->face);
    free(font->name);
    free(font->meanings);
    free(font);
}
