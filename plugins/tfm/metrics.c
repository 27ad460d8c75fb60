/* TFM files, and Omega's OFM files of levels 0 and 1, which are the same tables with wider fields. */
#include <stdlib.h>

#include "tfm.h"

/* The tables after the characters, in the file's order. */
typedef enum {
    WIDTHS,
    HEIGHTS,
    DEPTHS,
    ITALICS,
    PROGRAM,
    KERNS,
    RECIPES,
    PARAMETERS,
    TABLE_COUNT
} table_id;

enum {
    PLAIN_TAG,
    PROGRAM_TAG,
    LIST_TAG,
    RECIPE_TAG
};

enum {
    WORD = 4,
    STOP = 128,          /* as a step's skip: the last step; above it, the step only points elsewhere */
    BOUNDARY_STEP = 255, /* as the skip of the first or the last step */
    KERN_STEP = 128,     /* as a step's operation, and above */
    MAX_PARTS = 5,
    MAX_PAIRS = 1 << 24, /* in a whole font, once every character has its own lists */
    TFM_LEVEL = -1,
};

typedef struct {
    const uint8_t *start;
    uint32_t count;
} table;

typedef struct {
    uint32_t size[ITALICS + 1]; /* places in the four tables of dimensions */
    uint32_t tag, remainder;
} character_entry;

/* A step of the ligature and kern program, or a recipe: four bytes in TFM, four halfwords in OFM. */
typedef struct {
    uint32_t field[4];
} quartet;

enum {
    SKIP,
    NEXT,
    OPERATION,
    REMAINDER
};

enum {
    TOP,
    MIDDLE,
    BOTTOM,
    REPEATED
};

typedef struct {
    quoin_font_metrics metrics; /* first, so that drop_metrics finds the rest */
    quoin_glyph_metrics *glyphs;
    int32_t *parameters;
    quoin_glyph_part *parts;
    quoin_kern *kerns;
    quoin_ligature *ligatures;
    size_t part_count, kern_count, kern_room, ligature_count, ligature_room;
} result;

typedef struct {
    const quoin_file *file;
    const char *fault;
    int level;
    uint32_t first, last; /* characters */
    table header, characters, tables[TABLE_COUNT];
    uint32_t entry_size; /* bytes for one character */
    character_entry *entries;
    int32_t boundary; /* the character that also stands for a word's right edge, or -1 */
    uint32_t *seen;   /* for each `next`, twice: the last program that kerned with it, and joined it */
    result *made;
} reader;

static bool fail(reader *in, const char *fault)
{
    if (!in->fault)
        in->fault = fault;
    return false;
}

static size_t field_width(const reader *in)
{
    return in->level == TFM_LEVEL ? 1 : 2;
}

/* The counts at the head of the file, in its order. */
enum {
    FILE_WORDS,
    HEADER_WORDS,
    FIRST,
    LAST,
    FIRST_TABLE,
    DIRECTION = FIRST_TABLE + TABLE_COUNT,
    CHARACTER_OFFSET,
    CHARACTER_WORDS,
    CHARACTER_PARAMETERS,
    COUNT_LIMIT
};

/* Returns the words that the counts take, or 0. */
static size_t read_counts(reader *in, uint32_t counts[COUNT_LIMIT])
{
    const uint8_t *bytes = in->file->bytes;
    if (in->file->size < (size_t)6 * WORD)
        return fail(in, "the file is too short");
    in->level = unsigned_at(bytes, 2) ? TFM_LEVEL : (int)unsigned_at(bytes + 2, 2);
    if (in->level > 1)
        return fail(in, "it is neither a TFM file nor an OFM file of level 0 or 1");
    const size_t words = in->level == TFM_LEVEL ? 6 : in->level == 0 ? 14 : 29;
    if (in->file->size < words * WORD)
        return fail(in, "the file is too short");
    const size_t known = in->level == TFM_LEVEL ? DIRECTION : in->level == 0 ? DIRECTION + 1 : COUNT_LIMIT;
    for (size_t i = 0; i < known; i++)
        counts[i] = in->level == TFM_LEVEL ? unsigned_at(bytes + 2 * i, 2)
                                           : unsigned_at(bytes + WORD * (i + 1), WORD);
    return words;
}

static bool locate_tables(reader *in)
{
    uint32_t counts[COUNT_LIMIT] = {0};
    uint64_t word = read_counts(in, counts);
    if (!word)
        return false;
    in->first = counts[FIRST];
    in->last = counts[LAST];
    if (in->last > (in->level == TFM_LEVEL ? 0xFFU : 0xFFFFU) || in->first > in->last + 1)
        return fail(in, "its range of characters is impossible");
    if ((uint64_t)counts[FILE_WORDS] * WORD > in->file->size)
        return fail(in, "the file is shorter than it says");
    if (counts[CHARACTER_PARAMETERS] > 0xFFFF)
        return fail(in, "its characters have too many parameters");
    in->made->metrics.direction = (int32_t)counts[DIRECTION];
    in->entry_size =
        in->level == 1 ? (12 + 2 * counts[CHARACTER_PARAMETERS]) / WORD * WORD : WORD * field_width(in);

    uint64_t starts[TABLE_COUNT];
    const uint64_t header = word;
    const uint64_t characters = word =
        in->level == 1 ? counts[CHARACTER_OFFSET] : word + counts[HEADER_WORDS];
    const uint32_t character_words =
        in->level == 1 ? counts[CHARACTER_WORDS] : (in->last + 1 - in->first) * (in->entry_size / WORD);
    word += character_words;
    for (table_id id = 0; id < TABLE_COUNT; id++) {
        starts[id] = word;
        word += (uint64_t)counts[FIRST_TABLE + id] * (id == PROGRAM || id == RECIPES ? field_width(in) : 1);
    }
    if (word != counts[FILE_WORDS] || header + counts[HEADER_WORDS] > characters || counts[HEADER_WORDS] < 2)
        return fail(in, "the sizes of its tables do not add up");
    in->header = (table){in->file->bytes + header * WORD, counts[HEADER_WORDS]};
    in->characters = (table){in->file->bytes + characters * WORD, character_words / (in->entry_size / WORD)};
    for (table_id id = 0; id < TABLE_COUNT; id++)
        in->tables[id] = (table){in->file->bytes + starts[id] * WORD, counts[FIRST_TABLE + id]};
    return true;
}

static bool read_header(reader *in, int32_t at_size)
{
    quoin_font_metrics *metrics = &in->made->metrics;
    metrics->checksum = unsigned_at(in->header.start, WORD);
    metrics->design_size = signed_at(in->header.start + WORD, WORD) >> FIX_TO_SCALED;
    if (metrics->design_size < POINT)
        return fail(in, "its design size is below 1pt");
    metrics->at_size = resolve_size(at_size, metrics->design_size);
    return metrics->at_size || fail(in, "the size asked for is out of range");
}

static int32_t dimension_at(reader *in, table_id id, uint32_t place)
{
    if (place >= in->tables[id].count)
        return fail(in, "it refers to a dimension that it does not have");
    const int32_t fix = signed_at(in->tables[id].start + (size_t)place * WORD, WORD);
    if (fix < -FIX_LIMIT || fix >= FIX_LIMIT)
        return fail(in, "a dimension is over 16 times the design size");
    return scale_fix_word(fix, in->made->metrics.at_size);
}

static quartet quartet_at(reader *in, table_id id, uint32_t place)
{
    quartet found = {{STOP, 0, 0, 0}};
    const size_t width = field_width(in);
    if (place >= in->tables[id].count)
        fail(in, id == PROGRAM ? "a ligature program runs off its table" : "it refers to a missing recipe");
    else
        for (size_t i = 0; i < 4; i++)
            found.field[i] = unsigned_at(in->tables[id].start + ((size_t)place * 4 + i) * width, width);
    return found;
}

static character_entry parse_entry(const reader *in, const uint8_t *bytes)
{
    if (in->level == TFM_LEVEL)
        return (character_entry){
            {bytes[0], bytes[1] >> 4, bytes[1] & 15, bytes[2] >> 2}, bytes[2] & 3, bytes[3]};
    return (character_entry){
        {unsigned_at(bytes, 2), bytes[2], bytes[3], bytes[4]}, bytes[5] & 3, unsigned_at(bytes + 6, 2)};
}

/* At level 1 an entry may stand for a run of characters. */
static bool read_entries(reader *in)
{
    const size_t count = in->last + 1 - in->first;
    in->entries = tfm_host->allocate(count + 1, sizeof *in->entries);
    size_t filled = 0;
    for (size_t place = 0; filled < count; place++) {
        if (place >= in->characters.count)
            return fail(in, "its table of characters is too short");
        const uint8_t *bytes = in->characters.start + place * in->entry_size;
        for (size_t run = in->level == 1 ? unsigned_at(bytes + 8, 2) + 1 : 1; run && filled < count; run--)
            in->entries[filled++] = parse_entry(in, bytes);
    }
    return true;
}

static bool has_character(const reader *in, uint32_t character)
{
    return character >= in->first && character <= in->last && in->entries[character - in->first].size[WIDTHS];
}

static int32_t existing(reader *in, uint32_t character)
{
    if (!has_character(in, character))
        fail(in, "it refers to a character that it does not have");
    return (int32_t)character;
}

static void *with_room(void *items, size_t count, size_t *room, size_t size)
{
    if (count < *room)
        return items;
    *room = *room * 2 + 256;
    return tfm_host->reallocate(items, *room * size);
}

static void add_pair(reader *in, quoin_glyph_metrics *glyph, quartet step, int32_t next)
{
    result *made = in->made;
    const uint32_t operation = step.field[OPERATION];
    if (operation >= KERN_STEP) {
        const uint32_t place = 256 * (operation - KERN_STEP) + step.field[REMAINDER];
        made->kerns = with_room(made->kerns, made->kern_count, &made->kern_room, sizeof *made->kerns);
        made->kerns[made->kern_count++] = (quoin_kern){next, dimension_at(in, KERNS, place)};
        glyph->kern_count++;
    } else {
        made->ligatures =
            with_room(made->ligatures, made->ligature_count, &made->ligature_room, sizeof *made->ligatures);
        made->ligatures[made->ligature_count++] =
            (quoin_ligature){next, existing(in, step.field[REMAINDER]), (int32_t)operation};
        glyph->ligature_count++;
    }
    if (made->kern_count + made->ligature_count > MAX_PAIRS)
        fail(in, "it has too many kerns and ligatures");
}

static void run_program(reader *in, quoin_glyph_metrics *glyph, uint32_t place)
{
    const uint32_t stamp = (uint32_t)(glyph - in->made->glyphs) + 1;
    glyph->has_program = true;
    while (!in->fault) {
        const quartet step = quartet_at(in, PROGRAM, place);
        uint32_t *seen = &in->seen[2 * step.field[NEXT] + (step.field[OPERATION] < KERN_STEP)];
        if (step.field[SKIP] <= STOP && *seen != stamp && !in->fault) {
            *seen = stamp;
            if ((int32_t)step.field[NEXT] == in->boundary)
                add_pair(in, glyph, step, QUOIN_RIGHT_BOUNDARY);
            add_pair(in, glyph, step, (int32_t)step.field[NEXT]);
        }
        if (step.field[SKIP] >= STOP)
            break;
        place += step.field[SKIP] + 1;
    }
}

static uint32_t target_of(quartet step)
{
    return 256 * step.field[OPERATION] + step.field[REMAINDER];
}

static void add_part(reader *in, quoin_glyph_metrics *glyph, uint32_t character, bool repeats)
{
    in->made->parts[in->made->part_count++] =
        (quoin_glyph_part){.character = existing(in, character), .extender = repeats};
    glyph->part_count++;
}

/* A recipe with neither end starts with one piece that does not repeat, so that it is never empty. */
static void read_recipe(reader *in, quoin_glyph_metrics *glyph, uint32_t place)
{
    const quartet recipe = quartet_at(in, RECIPES, place);
    const uint32_t *piece = recipe.field;
    glyph->parts = in->made->parts + in->made->part_count;
    if (piece[BOTTOM] || (!piece[TOP] && !piece[MIDDLE]))
        add_part(in, glyph, piece[BOTTOM] ? piece[BOTTOM] : piece[REPEATED], false);
    add_part(in, glyph, piece[REPEATED], true);
    if (piece[MIDDLE]) {
        add_part(in, glyph, piece[MIDDLE], false);
        add_part(in, glyph, piece[REPEATED], true);
    }
    if (piece[TOP])
        add_part(in, glyph, piece[TOP], false);
}

static quoin_glyph_metrics *new_glyph(reader *in, int32_t character)
{
    quoin_glyph_metrics *glyph = &in->made->glyphs[in->made->metrics.glyph_count++];
    *glyph = (quoin_glyph_metrics){.character = character, .next_larger = QUOIN_NO_CHARACTER};
    return glyph;
}

/* Every cycle is found from its highest character, since all below that one have been checked. */
static void check_list(reader *in, uint32_t character)
{
    uint32_t next = in->entries[character - in->first].remainder;
    while (next < character && has_character(in, next) && in->entries[next - in->first].tag == LIST_TAG)
        next = in->entries[next - in->first].remainder;
    if (next == character)
        fail(in, "a list of ever larger characters is circular");
}

static void read_character(reader *in, uint32_t character)
{
    const character_entry entry = in->entries[character - in->first];
    quoin_glyph_metrics *glyph = new_glyph(in, (int32_t)character);
    glyph->width = dimension_at(in, WIDTHS, entry.size[WIDTHS]);
    glyph->height = dimension_at(in, HEIGHTS, entry.size[HEIGHTS]);
    glyph->depth = dimension_at(in, DEPTHS, entry.size[DEPTHS]);
    glyph->italic = dimension_at(in, ITALICS, entry.size[ITALICS]);
    if (entry.tag == PROGRAM_TAG) {
        const quartet first = quartet_at(in, PROGRAM, entry.remainder);
        run_program(in, glyph, first.field[SKIP] > STOP ? target_of(first) : entry.remainder);
    } else if (entry.tag == LIST_TAG) {
        glyph->next_larger = (int32_t)entry.remainder;
        check_list(in, character);
    } else if (entry.tag == RECIPE_TAG) {
        read_recipe(in, glyph, entry.remainder);
    }
}

static void read_boundaries(reader *in)
{
    const uint32_t steps = in->tables[PROGRAM].count;
    if (!steps)
        return;
    const quartet first = quartet_at(in, PROGRAM, 0);
    if (first.field[SKIP] == BOUNDARY_STEP) {
        in->boundary = (int32_t)first.field[NEXT];
        new_glyph(in, QUOIN_RIGHT_BOUNDARY);
    }
    const quartet last = quartet_at(in, PROGRAM, steps - 1);
    if (last.field[SKIP] == BOUNDARY_STEP && target_of(last) < steps)
        run_program(in, new_glyph(in, QUOIN_LEFT_BOUNDARY), target_of(last));
}

/* The lists moved as they grew, so the glyphs get their pointers last. */
static void point_at_pairs(result *made)
{
    size_t kerns = 0, ligatures = 0;
    for (size_t i = 0; i < made->metrics.glyph_count; i++) {
        quoin_glyph_metrics *glyph = &made->glyphs[i];
        glyph->kerns = glyph->kern_count ? made->kerns + kerns : NULL;
        glyph->ligatures = glyph->ligature_count ? made->ligatures + ligatures : NULL;
        kerns += glyph->kern_count;
        ligatures += glyph->ligature_count;
    }
}

static void read_glyphs(reader *in)
{
    result *made = in->made;
    const size_t count = in->last + 1 - in->first;
    size_t recipes = 0;
    for (size_t i = 0; i < count; i++)
        recipes += in->entries[i].tag == RECIPE_TAG;
    made->metrics.glyphs = made->glyphs = tfm_host->allocate(count + 2, sizeof *made->glyphs);
    made->parts = tfm_host->allocate(recipes * MAX_PARTS + 1, sizeof *made->parts);
    in->seen = tfm_host->allocate((size_t)2 << 8 * field_width(in), sizeof *in->seen);
    read_boundaries(in);
    for (uint32_t character = in->first; character <= in->last && !in->fault; character++)
        if (has_character(in, character))
            read_character(in, character);
    point_at_pairs(made);
}

/* The first parameter, the slant, is a pure number. */
static void read_parameters(reader *in)
{
    const table source = in->tables[PARAMETERS];
    int32_t *values = tfm_host->allocate(source.count + (size_t)1, sizeof *values);
    for (uint32_t i = 0; i < source.count; i++)
        values[i] = i ? dimension_at(in, PARAMETERS, i) : signed_at(source.start, WORD) >> FIX_TO_SCALED;
    in->made->metrics.parameters = in->made->parameters = values;
    in->made->metrics.parameter_count = source.count;
}

quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                          quoin_message *message)
{
    reader in = {.file = file, .boundary = -1, .made = tfm_host->allocate(1, sizeof(result))};
    in.made->metrics.size = sizeof in.made->metrics;
    if (locate_tables(&in) && read_header(&in, at_size) && read_entries(&in)) {
        read_glyphs(&in);
        read_parameters(&in);
    }
    free(in.entries);
    free(in.seen);
    if (in.fault) {
        drop_metrics(&in.made->metrics);
        return quoin_fail(message, "%s", in.fault);
    }
    *metrics = &in.made->metrics;
    return QUOIN_DONE;
}

void drop_metrics(quoin_font_metrics *metrics)
{
    result *made = (result *)metrics;
    free(made->glyphs);
    free(made->parameters);
    free(made->parts);
    free(made->kerns);
    free(made->ligatures);
    free(made);
}
