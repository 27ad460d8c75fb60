#include "core/paragraph/exceptions.h"

#include <string.h>

#include "core/format/image.h"
#include "core/input/utf8.h"

enum {
    FIRST_CAPACITY = 64
};

typedef struct {
    image_ref text; /* the word, then its notation; 0 in an empty slot */
    uint32_t word_length;
} entry;

static text_span entry_word(entry held)
{
    return (text_span){image_at(held.text), held.word_length};
}

static text_span entry_notation(entry held)
{
    return (text_span){(const char *)image_at(held.text) + held.word_length,
                       image_size(held.text) - held.word_length};
}

/* The word's entry, or the empty slot where it belongs. */
static entry *find_entry(entry *entries, uint32_t capacity, text_span word)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < word.length; i++)
        hash = (hash ^ (uint8_t)word.start[i]) * 16777619U;
    for (;; hash++) {
        entry *slot = &entries[hash & (capacity - 1)];
        if (!slot->text ||
            (slot->word_length == word.length && memcmp(image_at(slot->text), word.start, word.length) == 0))
            return slot;
    }
}

static void grow(exception_set *set)
{
    const uint32_t capacity = set->capacity ? 2 * set->capacity : FIRST_CAPACITY;
    const image_ref grown = image_allocate(capacity * sizeof(entry));
    const entry *old = image_at(set->entries);
    for (uint32_t i = 0; i < set->capacity; i++)
        if (old[i].text)
            *find_entry(image_at(grown), capacity, entry_word(old[i])) = old[i];
    if (set->entries)
        image_free(set->entries);
    set->entries = grown;
    set->capacity = capacity;
}

void exception_set_add(exception_set *set, text_span word, text_span notation)
{
    if (set->count >= set->capacity / 2)
        grow(set);
    entry *slot = find_entry(image_at(set->entries), set->capacity, word);
    if (slot->text)
        image_free(slot->text);
    else
        set->count++;
    *slot = (entry){image_allocate(word.length + notation.length), (uint32_t)word.length};
    char *text = image_at(slot->text);
    memcpy(text, word.start, word.length);
    memcpy(text + word.length, notation.start, notation.length);
}

text_span exception_set_find(const exception_set *set, text_span word)
{
    if (set->count == 0)
        return (text_span){0};
    const entry *slot = find_entry(image_at(set->entries), set->capacity, word);
    return slot->text ? entry_notation(*slot) : (text_span){0};
}

void exception_set_clear(exception_set *set)
{
    const entry *entries = image_at(set->entries);
    for (uint32_t i = 0; i < set->capacity; i++)
        if (entries[i].text)
            image_free(entries[i].text);
    if (set->entries)
        image_free(set->entries);
    *set = (exception_set){0};
}

void exception_set_list(const exception_set *set, text_buffer *out)
{
    const entry *entries = image_at(set->entries);
    for (uint32_t i = 0; i < set->capacity; i++) {
        if (!entries[i].text)
            continue;
        const text_span notation = entry_notation(entries[i]);
        text_buffer_add_byte(out, ' ');
        text_buffer_add(out, notation.start, notation.length);
    }
}

static void skip_bytes(text_span *rest, size_t count)
{
    rest->start += count;
    rest->length -= count;
}

int32_t take_character(text_span *rest)
{
    const decoded_character next = utf8_decode(rest->start, rest->length);
    skip_bytes(rest, next.length);
    return next.character;
}

static bool take_braced(text_span *rest, text_span *inside)
{
    const char *close = memchr(rest->start, '}', rest->length);
    if (!close || rest->start[0] != '{')
        return false;
    *inside = (text_span){rest->start + 1, (size_t)(close - rest->start) - 1};
    skip_bytes(rest, inside->length + 2);
    return true;
}

static exception_piece take_discretionary(text_span *rest)
{
    exception_piece piece = {.kind = PIECE_DISCRETIONARY, .penalty_factor = -1};
    if (!take_braced(rest, &piece.pre) || !take_braced(rest, &piece.post) ||
        !take_braced(rest, &piece.replaced)) {
        skip_bytes(rest, rest->length);
        return (exception_piece){.kind = PIECE_MALFORMED};
    }
    const char *after = rest->start;
    if (rest->length >= 3 && after[0] == '[' && after[1] >= '0' && after[1] <= '9' && after[2] == ']') {
        piece.penalty_factor = after[1] - '0';
        skip_bytes(rest, 3);
    }
    return piece;
}

exception_piece take_exception_piece(text_span *rest)
{
    if (rest->start[0] == '{')
        return take_discretionary(rest);
    const int32_t letter = take_character(rest);
    if (letter == '-')
        return (exception_piece){.kind = PIECE_BREAK};
    return (exception_piece){.kind = letter == '=' ? PIECE_HYPHEN : PIECE_LETTER, .letter = letter};
}
