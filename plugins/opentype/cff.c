/* Gives a CFF font CIDs. Charstrings and subroutines are copied as they are; the dictionaries that point
 * at them are written anew. */
#include <stdlib.h>
#include <string.h>

#include "buffer.h"

/* Keys of dictionaries. */
enum {
    UNIQUE_ID = 13,
    XUID,
    CHARSET,
    ENCODING,
    CHARSTRINGS,
    PRIVATE,
    SUBROUTINES,
    DEFAULT_WIDTH,
    LAST_KEY,
    ESCAPE = 12,
    FONT_MATRIX = ESCAPE << 8 | 7,
    ROS = ESCAPE << 8 | 30,
    CID_COUNT = ESCAPE << 8 | 34,
    UID_BASE,
    FD_ARRAY,
    FD_SELECT,
};

enum {
    SHORT_NUMBER = 28,
    LONG_NUMBER,
    REAL_NUMBER,
    END_CHARACTER = 14,
    ENTRY_SIZE = 6, /* one long number and a plain key */
    FIRST_OWN_STRING = 391,
    MAX_DICTIONARIES = 256,
};

typedef struct {
    const uint8_t *start, *end;
} span;

typedef struct {
    span whole, data;
    const uint8_t *offsets;
    size_t count, width;
} cff_index;

typedef struct {
    span whole;
    unsigned key;
    size_t operands[2]; /* the first two, where they are whole numbers */
} entry;

/* What a group of glyphs has for itself. */
typedef struct {
    span dictionary, private, subroutines;
    size_t private_size, private_place; /* in the output */
} group;

typedef struct {
    span file, top, selector;
    bool is_damaged;
    cff_index strings, subroutines, charstrings;
    group groups[MAX_DICTIONARIES];
    size_t group_count;
    const char *name;
    const uint16_t *cids;
    size_t charset_place, selector_place, charstrings_place, groups_place; /* in the output */
} cff_font;

static size_t span_length(span part)
{
    return (size_t)(part.end - part.start);
}

/* Empty if the file ends before it. */
static span part_of(cff_font *font, size_t offset, size_t length)
{
    const size_t size = span_length(font->file);
    if (offset <= size && length <= size - offset)
        return (span){font->file.start + offset, font->file.start + offset + length};
    font->is_damaged = true;
    return (span){font->file.end, font->file.end};
}

static size_t number_in(span bytes)
{
    size_t value = 0;
    while (bytes.start < bytes.end)
        value = value << 8 | *bytes.start++;
    return value;
}

static size_t offset_of(const cff_font *font, const uint8_t *place)
{
    return (size_t)(place - font->file.start);
}

static size_t item_offset(const cff_index *index, size_t item)
{
    const uint8_t *start = index->offsets + item * index->width;
    return number_in((span){start, start + index->width}) - 1;
}

static cff_index read_index(cff_font *font, size_t offset)
{
    cff_index index = {.whole = part_of(font, offset, 2)};
    index.data = (span){index.whole.end, index.whole.end};
    const size_t count = number_in(index.whole);
    if (!count)
        return index;
    index.width = number_in(part_of(font, offset + 2, 1));
    const span offsets = part_of(font, offset + 3, (count + 1) * index.width);
    if (font->is_damaged)
        return index;
    index.count = count;
    index.offsets = offsets.start;
    index.data = part_of(font, offset_of(font, offsets.end), item_offset(&index, count));
    index.whole.end = index.data.end;
    return index;
}

static span index_item(cff_font *font, const cff_index *index, size_t item)
{
    if (item >= index->count)
        return part_of(font, SIZE_MAX, 0);
    const size_t start = item_offset(index, item);
    return part_of(font, offset_of(font, index->data.start) + start, item_offset(index, item + 1) - start);
}

static size_t take_operand(span *text)
{
    const size_t first = *text->start++;
    if (first == REAL_NUMBER) {
        while (text->start < text->end && (*text->start++ & 15) != 15)
            continue;
        return 0;
    }
    const size_t width = first == SHORT_NUMBER ? 2 : first == LONG_NUMBER ? 4 : first >= 247;
    const span rest = {text->start, width < span_length(*text) ? text->start + width : text->end};
    text->start = rest.end;
    if (first < 32)
        return number_in(rest);
    return first < 247 ? first - 139 : (first - 247) * 256 + number_in(rest) + 108;
}

static bool take_entry(span *dictionary, entry *found)
{
    *found = (entry){.whole = *dictionary};
    for (size_t count = 0; dictionary->start<dictionary->end && * dictionary->start> LAST_KEY; count++) {
        const size_t value = take_operand(dictionary);
        if (count < 2)
            found->operands[count] = value;
    }
    if (dictionary->start == dictionary->end)
        return false;
    found->key = *dictionary->start++;
    if (found->key == ESCAPE && dictionary->start < dictionary->end)
        found->key = ESCAPE << 8 | *dictionary->start++;
    found->whole.end = dictionary->start;
    return true;
}

/* Its operands are 0 when there is none. */
static entry find_entry(span dictionary, unsigned key)
{
    entry found;
    while (take_entry(&dictionary, &found))
        if (found.key == key)
            return found;
    return (entry){0};
}

static void read_private(cff_font *font, span owner, group *made)
{
    const entry place = find_entry(owner, PRIVATE);
    made->private = part_of(font, place.operands[1], place.operands[0]);
    const size_t subroutines = find_entry(made->private, SUBROUTINES).operands[0];
    if (subroutines)
        made->subroutines = read_index(font, place.operands[1] + subroutines).whole;
}

static void read_groups(cff_font *font)
{
    if (!find_entry(font->top, ROS).key) {
        font->group_count = 1;
        read_private(font, font->top, &font->groups[0]);
        return;
    }
    const cff_index dictionaries = read_index(font, find_entry(font->top, FD_ARRAY).operands[0]);
    for (; font->group_count < dictionaries.count && font->group_count < MAX_DICTIONARIES;
         font->group_count++) {
        group *made = &font->groups[font->group_count];
        made->dictionary = index_item(font, &dictionaries, font->group_count);
        read_private(font, made->dictionary, made);
    }
    const size_t selector = find_entry(font->top, FD_SELECT).operands[0];
    const bool has_ranges = number_in(part_of(font, selector, 1)) != 0;
    font->selector =
        part_of(font, selector,
                has_ranges ? 5 + 3 * number_in(part_of(font, selector + 1, 2)) : 1 + font->charstrings.count);
}

static void read_font(cff_font *font)
{
    const cff_index names = read_index(font, number_in(part_of(font, 2, 1)));
    const cff_index tops = read_index(font, offset_of(font, names.whole.end));
    font->strings = read_index(font, offset_of(font, tops.whole.end));
    font->subroutines = read_index(font, offset_of(font, font->strings.whole.end));
    font->top = index_item(font, &tops, 0);
    font->charstrings = read_index(font, find_entry(font->top, CHARSTRINGS).operands[0]);
    read_groups(font);
}

static void add_span(buffer *out, span part)
{
    add_bytes(out, part.start, span_length(part));
}

/* Every operand takes five bytes, so a dictionary's size does not depend on the offsets in it. */
static void add_entry(buffer *out, unsigned key, size_t count, const size_t *operands)
{
    for (size_t i = 0; i < count; i++) {
        add_number(out, LONG_NUMBER, 1);
        add_number(out, operands[i], 4);
    }
    add_number(out, key, key > 0xFF ? 2 : 1);
}

/* Copies all but the entries that hold offsets or that identify the original. */
static void add_lasting_entries(buffer *out, span dictionary)
{
    for (entry found; take_entry(&dictionary, &found);)
        if (!(found.key >= UNIQUE_ID && found.key <= SUBROUTINES) && found.key != ROS &&
            !(found.key >= CID_COUNT && found.key <= FD_SELECT))
            add_span(out, found.whole);
}

typedef struct {
    buffer offsets, data;
} index_builder;

static void end_item(index_builder *index)
{
    add_number(&index->offsets, index->data.length + 1, 4);
}

static void add_text_item(index_builder *index, const char *text)
{
    add_bytes(&index->data, text, strlen(text));
    end_item(index);
}

/* Leaves the builder empty. */
static void add_index(buffer *out, index_builder *index)
{
    add_number(out, index->offsets.length / 4, 2);
    add_number(out, 4, 1);
    add_number(out, 1, 4);
    add_bytes(out, index->offsets.bytes, index->offsets.length);
    add_bytes(out, index->data.bytes, index->data.length);
    free(index->offsets.bytes);
    free(index->data.bytes);
    *index = (index_builder){0};
}

static void add_head(cff_font *font, buffer *out)
{
    index_builder index = {0};
    add_bytes(out, (uint8_t[]){1, 0, 4, 4}, 4);
    add_text_item(&index, font->name);
    add_index(out, &index);

    const size_t registry = FIRST_OWN_STRING + font->strings.count;
    add_entry(&index.data, ROS, 3, (size_t[]){registry, registry + 1, 0});
    add_lasting_entries(&index.data, font->top);
    add_entry(&index.data, CID_COUNT, 1, (size_t[]){font->cids[font->charstrings.count - 1] + (size_t)1});
    add_entry(&index.data, CHARSET, 1, &font->charset_place);
    add_entry(&index.data, FD_SELECT, 1, &font->selector_place);
    add_entry(&index.data, CHARSTRINGS, 1, &font->charstrings_place);
    add_entry(&index.data, FD_ARRAY, 1, &font->groups_place);
    end_item(&index);
    add_index(out, &index);

    for (size_t i = 0; i < font->strings.count; i++) {
        add_span(&index.data, index_item(font, &font->strings, i));
        end_item(&index);
    }
    add_text_item(&index, "Adobe");
    add_text_item(&index, "Identity");
    add_index(out, &index);
    add_span(out, font->subroutines.whole);
}

static void add_groups(cff_font *font, buffer *out)
{
    index_builder index = {0};
    for (const group *each = font->groups; each < font->groups + font->group_count; each++) {
        add_lasting_entries(&index.data, each->dictionary);
        add_entry(&index.data, PRIVATE, 2, (size_t[]){each->private_size, each->private_place});
        end_item(&index);
    }
    font->groups_place = out->length;
    add_index(out, &index);
    for (group *each = font->groups; each < font->groups + font->group_count; each++) {
        each->private_place = out->length;
        add_lasting_entries(out, each->private);
        if (each->subroutines.start)
            add_entry(out, SUBROUTINES, 1, (size_t[]){out->length - each->private_place + ENTRY_SIZE});
        each->private_size = out->length - each->private_place;
        add_span(out, each->subroutines);
    }
}

/* Uses the places that the previous call noted, so the second call writes the true font. */
static void add_font(cff_font *font, buffer *out)
{
    const size_t count = font->charstrings.count;
    out->length = 0;
    add_head(font, out);
    font->charset_place = out->length;
    add_number(out, 0, 1);
    for (size_t i = 1; i < count; i++)
        add_number(out, font->cids[i], 2);
    font->selector_place = out->length;
    if (font->selector.start)
        add_span(out, font->selector);
    else /* one range: every glyph is in group 0 */
        add_bytes(out, (uint8_t[]){3, 0, 1, 0, 0, 0, (uint8_t)(count >> 8), (uint8_t)count}, 8);
    font->charstrings_place = out->length;
    add_span(out, font->charstrings.whole);
    add_groups(font, out);
}

quoin_status rekey_cff(const uint8_t *bytes, size_t length, const char *name, const uint16_t *cids,
                       size_t count, quoin_font_subset *subset, quoin_message *message)
{
    cff_font font = {.file = {bytes, bytes + length}, .name = name, .cids = cids};
    read_font(&font);
    if (font.is_damaged)
        return quoin_fail(message, "its CFF table is damaged");
    if (font.charstrings.count != count)
        return QUOIN_NOT_MINE;
    buffer out = {0};
    add_font(&font, &out);
    add_font(&font, &out);
    subset->bytes = out.bytes;
    subset->length = out.length;
    return QUOIN_DONE;
}

/* The real number 1/units, as ten decimal digits and an exponent. */
static void add_reciprocal(buffer *out, unsigned units)
{
    enum {
        NEGATIVE_EXPONENT = 12,
        END_OF_NUMBER = 15
    };
    uint64_t digits = 0, value = UINT64_C(10000000000) / units;
    for (unsigned place = 0; place < 10; place++, value /= 10)
        digits |= value % 10 << 4 * place;
    add_number(out, REAL_NUMBER, 1);
    add_number(out, digits, 5);
    add_number(out, NEGATIVE_EXPONENT << 12 | 0x10 << 4 | END_OF_NUMBER, 2);
}

static void add_font_matrix(buffer *out, unsigned units)
{
    enum {
        ZERO = 139
    };
    for (size_t i = 0; i < 2; i++) {
        add_reciprocal(out, units);
        add_number(out, ZERO << 8 | ZERO, 2);
    }
    add_entry(out, FONT_MATRIX, 0, NULL);
}

static span span_of(buffer made)
{
    return (span){made.bytes, made.bytes + made.length};
}

quoin_status build_provided_cff(hb_face_t *face, const quoin_subset_request *request, const uint16_t *glyphs,
                                size_t count, quoin_font_subset *subset)
{
    static const uint8_t empty_index[2] = {0};
    index_builder index = {0};
    for (size_t i = 0; i < count; i++) {
        if (!add_provided_outline(&index.data, request->provider, glyphs[i], QUOIN_FORMAT_OPENTYPE))
            add_number(&index.data, END_CHARACTER, 1);
        end_item(&index);
    }
    buffer charstrings = {0}, top = {0}, private = {0}, out = {0};
    add_index(&charstrings, &index);
    add_font_matrix(&top, hb_face_get_upem(face));
    add_entry(&private, DEFAULT_WIDTH, 1, (size_t[]){0});
    cff_font font = {.top = span_of(top),
                     .subroutines.whole = {empty_index, empty_index + sizeof empty_index},
                     .charstrings = {.whole = span_of(charstrings), .count = count},
                     .groups = {{.private = span_of(private)}},
                     .group_count = 1,
                     .name = request->name,
                     .cids = glyphs};
    add_font(&font, &out);
    add_font(&font, &out);
    subset->bytes = out.bytes;
    subset->length = out.length;
    free(charstrings.bytes);
    free(top.bytes);
    free(private.bytes);
    return QUOIN_DONE;
}
