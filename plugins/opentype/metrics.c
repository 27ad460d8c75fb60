/* An OpenType font as TeX's metrics, for \font with no Lua loader. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "pairs.h"

enum {
    DESIGN_SIZE = 10 << 16,
    UNENCODED_BASE = 0xF0000, /* plus its index: the character of a ligature that Unicode lacks */
    MEANING_SIZE = 49,
    PARAMETER_COUNT = 7,
    POST_FIXED_PITCH = 14,
    MAX_LIGATURE_PASSES = 5,
};

typedef struct {
    quoin_font_metrics metrics; /* first, so that drop_metrics finds the rest */
    quoin_font_program *program;
    int32_t parameters[PARAMETER_COUNT];
    quoin_glyph_metrics *glyphs;
    quoin_kern *kerns;
    quoin_ligature *ligatures;
    char (*meanings)[MEANING_SIZE]; /* by index; only ligatures have one */
} result;

/* A glyph may stand for several characters, and a pair holds for them all. */
typedef struct {
    result *made;
    hb_face_t *face;
    hb_font_t *font;
    double scale;
    size_t glyph_limit;
    hb_set_t *shown; /* the glyphs that have a character */
    uint32_t *first; /* by index: one more than a place in `glyphs`, or 0 */
    uint32_t *next;  /* by place: the same, for the glyph's next character */
} builder;

static int32_t scaled(const builder *work, double units)
{
    return (int32_t)fmax(fmin(round(units * work->scale), INT32_MAX), INT32_MIN);
}

static void add_character(builder *work, hb_codepoint_t character, hb_codepoint_t index)
{
    hb_glyph_extents_t box = {0};
    hb_font_get_glyph_extents(work->font, index, &box);
    const size_t place = work->made->metrics.glyph_count++;
    const double advance = hb_font_get_glyph_h_advance(work->font, index);
    work->made->glyphs[place] = (quoin_glyph_metrics){
        .character = (int32_t)character,
        .index = (uint16_t)index,
        .width = scaled(work, advance),
        .height = scaled(work, fmax(box.y_bearing, 0)),
        .depth = scaled(work, fmax(-(double)box.y_bearing - box.height, 0)),
        .italic = advance > 0 ? scaled(work, fmax((double)box.x_bearing + box.width - advance, 0)) : 0,
        .next_larger = QUOIN_NO_CHARACTER,
    };
    work->next[place] = work->first[index];
    work->first[index] = (uint32_t)place + 1;
    hb_set_add(work->shown, index);
}

/* From the highest down, so that a glyph's chain starts with its lowest character. */
static void add_characters(builder *work, size_t ligature_count)
{
    hb_set_t *characters = hb_set_create();
    hb_face_collect_unicodes(work->face, characters);
    const size_t room = hb_set_get_population(characters) + ligature_count + 1;
    work->made->metrics.glyphs = work->made->glyphs =
        opentype_host->allocate(room, sizeof(quoin_glyph_metrics));
    work->next = opentype_host->allocate(room, sizeof *work->next);
    for (hb_codepoint_t character = HB_SET_VALUE_INVALID, index; hb_set_previous(characters, &character);)
        if (hb_font_get_nominal_glyph(work->font, character, &index) && index < work->glyph_limit)
            add_character(work, character, index);
    hb_set_destroy(characters);
}

static quoin_glyph_metrics *first_character(const builder *work, size_t index)
{
    return index < work->glyph_limit && work->first[index] ? &work->made->glyphs[work->first[index] - 1]
                                                           : NULL;
}

static void append_meaning(const builder *work, char *meaning, size_t index)
{
    const quoin_glyph_metrics *glyph = first_character(work, index);
    const unsigned code = (unsigned)glyph->character, high = code - 0x10000;
    const size_t used = strlen(meaning);
    char own[MEANING_SIZE];
    if (code > 0xFFFF)
        (void)snprintf(own, sizeof own, "%04X%04X", 0xD800 + (high >> 10), 0xDC00 + (high & 0x3FF));
    else
        (void)snprintf(own, sizeof own, "%04X", code);
    const char *added = glyph->to_unicode ? glyph->to_unicode : own;
    if (used + strlen(added) < MEANING_SIZE)
        memcpy(meaning + used, added, strlen(added) + 1);
}

/* A ligature gets a character if it has none, and means what its parts do. */
static void add_ligature_glyph(builder *work, glyph_pair pair)
{
    const size_t index = (size_t)pair.value;
    if (index >= work->glyph_limit || !first_character(work, pair.left) || !first_character(work, pair.right))
        return;
    if (!first_character(work, index))
        add_character(work, UNENCODED_BASE + (hb_codepoint_t)index, (hb_codepoint_t)index);
    char *meaning = work->made->meanings[index];
    char joined[MEANING_SIZE] = "";
    append_meaning(work, joined, pair.left);
    append_meaning(work, joined, pair.right);
    first_character(work, index)->to_unicode = memcpy(meaning, joined, sizeof joined);
}

/* Gives every character of the pairs' left glyphs its list. With NULL lists, it only counts the items. */
static size_t attach(const builder *work, pair_list pairs, quoin_kern *kerns, quoin_ligature *ligatures)
{
    size_t count = 0, start = 0;
    for (const glyph_pair *pair = pairs.items; pair < pairs.items + pairs.count; pair++) {
        if (pair == pairs.items || pair[-1].left != pair->left)
            start = count;
        const quoin_glyph_metrics *joined = ligatures ? first_character(work, (size_t)pair->value) : NULL;
        if (!first_character(work, pair->left) || !first_character(work, pair->right) ||
            (ligatures && !joined))
            continue;
        for (uint32_t link = work->first[pair->right]; link; link = work->next[link - 1], count++) {
            const int32_t next = work->made->glyphs[link - 1].character;
            if (kerns)
                kerns[count] = (quoin_kern){next, scaled(work, pair->value)};
            else if (ligatures)
                ligatures[count] = (quoin_ligature){next, joined->character, 0};
        }
        for (uint32_t link = work->first[pair->left]; link && (kerns || ligatures);
             link = work->next[link - 1]) {
            quoin_glyph_metrics *glyph = &work->made->glyphs[link - 1];
            if (kerns)
                glyph->kerns = kerns + start;
            else
                glyph->ligatures = ligatures + start;
            *(kerns ? &glyph->kern_count : &glyph->ligature_count) = count - start;
            glyph->has_program = true;
        }
    }
    return count;
}

static void add_glyphs(builder *work)
{
    result *made = work->made;
    const pair_list ligatures = read_ligatures(work->face);
    add_characters(work, ligatures.count);
    /* A ligature may be made of another that comes later in the list. */
    for (int pass = 0; pass < MAX_LIGATURE_PASSES; pass++)
        for (size_t i = 0; i < ligatures.count; i++)
            add_ligature_glyph(work, ligatures.items[i]);
    const pair_list kerns = read_kerns(work->face, work->shown);
    made->kerns = opentype_host->allocate(attach(work, kerns, NULL, NULL) + 1, sizeof *made->kerns);
    made->ligatures =
        opentype_host->allocate(attach(work, ligatures, NULL, NULL) + 1, sizeof *made->ligatures);
    attach(work, kerns, made->kerns, NULL);
    attach(work, ligatures, NULL, made->ligatures);
    free(kerns.items);
    free(ligatures.items);
}

/* A space stretches by a half and shrinks by a third, as in Computer Modern, unless the pitch is fixed. */
static void set_parameters(const builder *work)
{
    const int32_t size = work->made->metrics.at_size;
    hb_codepoint_t index;
    const int32_t space = hb_font_get_nominal_glyph(work->font, ' ', &index)
                              ? scaled(work, hb_font_get_glyph_h_advance(work->font, index))
                              : size / 3;
    const bool is_fixed = table_number(work->face, "post", POST_FIXED_PITCH) != 0;
    hb_position_t x_height;
    hb_ot_metrics_get_position_with_fallback(work->font, HB_OT_METRICS_TAG_X_HEIGHT, &x_height);
    const double slant = tan(-fmax(fmin(italic_angle(work->face), 80), -80) * M_PI / 180);
    const int32_t values[PARAMETER_COUNT] = {
        (int32_t)lround(slant * 0x10000), space, is_fixed ? 0 : space / 2,    is_fixed ? 0 : space / 3,
        scaled(work, x_height),           size,  is_fixed ? space : space / 3};
    work->made->metrics.parameters = memcpy(work->made->parameters, values, sizeof values);
    work->made->metrics.parameter_count = PARAMETER_COUNT;
}

quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                          quoin_message *message)
{
    const int64_t size = at_size >= 0 ? at_size : -(int64_t)at_size * DESIGN_SIZE / 1000;
    if (size <= 0 || size > INT32_MAX)
        return quoin_fail(message, "the size asked for is out of range");
    quoin_font_program *program;
    const quoin_status status = open_program(file, 1, NULL, &program, message);
    if (status != QUOIN_DONE)
        return status;
    result *made = opentype_host->allocate(1, sizeof *made);
    made->program = program;
    made->metrics = (quoin_font_metrics){.size = sizeof made->metrics,
                                         .at_size = (int32_t)size,
                                         .design_size = DESIGN_SIZE,
                                         .format = program->format,
                                         .postscript_name = program->postscript_name};
    hb_face_t *face = ((opentype_font *)program)->face;
    builder work = {.made = made,
                    .face = face,
                    .font = hb_font_create(face),
                    .scale = (double)size / hb_face_get_upem(face),
                    .glyph_limit = hb_face_get_glyph_count(face),
                    .shown = hb_set_create()};
    work.first = opentype_host->allocate(work.glyph_limit, sizeof *work.first);
    made->meanings = opentype_host->allocate(work.glyph_limit, MEANING_SIZE);
    add_glyphs(&work);
    set_parameters(&work);
    free(work.first);
    free(work.next);
    hb_set_destroy(work.shown);
    hb_font_destroy(work.font);
    *metrics = &made->metrics;
    return QUOIN_DONE;
}

void drop_metrics(quoin_font_metrics *metrics)
{
    result *made = (result *)metrics;
    close_program(made->program);
    free(made->glyphs);
    free(made->kerns);
    free(made->ligatures);
    free(made->meanings);
    free(made);
}
