/* What the plugin's files share: the host, and a face of a font file as HarfBuzz reads it. */
#ifndef QUOIN_OPENTYPE_H
#define QUOIN_OPENTYPE_H

#include <hb-ot.h>
#include <quoin/font.h>
#include <quoin/host.h>

extern const quoin_host *opentype_host;

#define TAG_CFF HB_TAG('C', 'F', 'F', ' ')

typedef struct {
    quoin_font_program program; /* first, so that the reader's functions find the rest */
    hb_face_t *face;
    hb_font_t *font;
    char *name;
    int32_t *meanings; /* by glyph; made on first use */
} opentype_font;

/* The number of faces in the file: 0 if it is no OpenType font. */
unsigned count_faces(const quoin_file *file);
/* `index` counts from 0. The caller destroys the face, before dropping the file. */
hb_face_t *open_face(const quoin_file *file, unsigned index);
/* An entry of the name table in UTF-8, in English if it is there, or NULL. The caller frees it. */
char *face_name(hb_face_t *face, hb_ot_name_id_t id);
size_t table_length(hb_face_t *face, const char *table);
/* The signed 16-bit number at `offset` in a table, or 0 if the table ends before it. */
int32_t table_number(hb_face_t *face, const char *table, size_t offset);
double italic_angle(hb_face_t *face);

quoin_status open_program(const quoin_file *file, int32_t subfont, const char *name,
                          quoin_font_program **program, quoin_message *message);
int32_t find_glyph(quoin_font_program *program, const char *name);
int32_t glyph_meaning(quoin_font_program *program, uint16_t glyph);
void close_program(quoin_font_program *program);
quoin_status make_subset(quoin_font_program *program, const quoin_subset_request *request,
                         quoin_font_subset *subset, quoin_message *message);

/* Rewrites a CFF font of `count` glyphs as a CID-keyed one in which glyph i has the CID `cids[i]`.
 * Not mine: the font has another number of glyphs. */
quoin_status rekey_cff(const uint8_t *bytes, size_t length, const char *name, const uint16_t *cids,
                       size_t count, quoin_font_subset *subset, quoin_message *message);

/* Make fonts of the outlines that Lua provides for `glyphs`, which rise from 0. */
quoin_status build_provided_cff(hb_face_t *face, const quoin_subset_request *request, const uint16_t *glyphs,
                                size_t count, quoin_font_subset *subset);
hb_blob_t *build_provided_truetype(hb_face_t *face, const quoin_subset_request *request,
                                   const hb_set_t *glyphs);

quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                          quoin_message *message);
void drop_metrics(quoin_font_metrics *metrics);

int open_fontloader(struct lua_State *L);

#endif
