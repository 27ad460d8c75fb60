/* A face's kerns and ligatures as pairs of glyphs, which is how TeX applies them. They come from the
 * features `kern` and `liga` of the Latin script, or else the default one. */
#ifndef QUOIN_OPENTYPE_PAIRS_H
#define QUOIN_OPENTYPE_PAIRS_H

#include "opentype.h"

typedef struct {
    uint16_t left, right;
    int32_t value; /* a kern in the font's units, or the ligature's glyph */
} glyph_pair;

/* Sorted by left and then right, each pair once. The caller frees `items`. */
typedef struct {
    glyph_pair *items;
    size_t count;
} pair_list;

/* Only pairs of glyphs in `wanted`. */
pair_list read_kerns(hb_face_t *face, const hb_set_t *wanted);
/* A ligature of three or more glyphs is kept if all but the last form a ligature too. */
pair_list read_ligatures(hb_face_t *face);

#endif
