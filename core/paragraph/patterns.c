#include "core/paragraph/patterns.h"

#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/utf8.h"
#include "core/report/error.h"

enum {
    ROOT = 0,
    FIRST_CAPACITY = 1024,
    MAX_PATTERN_LENGTH = 256
};

typedef struct {
    uint32_t from;
    int32_t letter;
    uint32_t to;      /* ROOT in an empty slot */
    uint32_t weights; /* where a pattern ends here: the offset of its weights, one more than it has letters */
} edge;

typedef struct {
    size_t length;
    int32_t letters[MAX_PATTERN_LENGTH];
    uint8_t weights[MAX_PATTERN_LENGTH + 1];
} pattern;

/* The edge, or the empty slot where it belongs. */
static edge *find_edge(edge *edges, uint32_t capacity, uint32_t from, int32_t letter)
{
    uint32_t index = (uint32_t)((((uint64_t)from << 21 | (uint32_t)letter) * 0x9E3779B97F4A7C15U) >> 37);
    for (;; index++) {
        edge *slot = &edges[index & (capacity - 1)];
        if (slot->to == ROOT || (slot->from == from && slot->letter == letter))
            return slot;
    }
}

static void grow_edges(pattern_set *set)
{
    const uint32_t capacity = set->capacity ? 2 * set->capacity : FIRST_CAPACITY;
    const image_ref grown = image_allocate(capacity * sizeof(edge));
    const edge *old = image_at(set->edges);
    for (uint32_t i = 0; i < set->capacity; i++)
        if (old[i].to != ROOT)
            *find_edge(image_at(grown), capacity, old[i].from, old[i].letter) = old[i];
    if (set->edges)
        image_free(set->edges);
    set->edges = grown;
    set->capacity = capacity;
}

static edge *ensure_edge(pattern_set *set, uint32_t from, int32_t letter)
{
    if (set->edge_count >= set->capacity / 8 * 5)
        grow_edges(set);
    edge *slot = find_edge(image_at(set->edges), set->capacity, from, letter);
    if (slot->to == ROOT)
        *slot = (edge){.from = from, .letter = letter, .to = ++set->edge_count};
    return slot;
}

/* Offset 0 is never given out. */
static uint32_t reserve_weights(pattern_set *set, size_t count)
{
    const uint32_t offset = set->weights_used ? set->weights_used : 1;
    set->weights_used = offset + (uint32_t)count;
    if (!set->weights || image_size(set->weights) < set->weights_used)
        set->weights = image_resize(set->weights, 2 * (size_t)set->weights_used + FIRST_CAPACITY);
    return offset;
}

static uint8_t *weights_at(const pattern_set *set, uint32_t offset)
{
    return (uint8_t *)image_at(set->weights) + offset;
}

/* False if the pattern is too long to match any word. */
static bool parse_pattern(const char *text, size_t length, pattern *out)
{
    out->length = 0;
    out->weights[0] = 0;
    for (size_t at = 0; at < length;) {
        const decoded_character next = utf8_decode(text + at, length - at);
        at += next.length;
        if (next.character >= '0' && next.character <= '9') {
            out->weights[out->length] = (uint8_t)(next.character - '0');
            continue;
        }
        if (out->length == MAX_PATTERN_LENGTH)
            return false;
        out->letters[out->length++] = next.character;
        out->weights[out->length] = 0;
    }
    return true;
}

void pattern_set_add(pattern_set *set, const char *text, size_t length)
{
    pattern added;
    if (!parse_pattern(text, length, &added)) {
        report_warning("hyphenation", "a pattern of more than %d letters has been ignored",
                       MAX_PATTERN_LENGTH);
        return;
    }
    if (added.length == 0)
        return;
    edge *last = ensure_edge(set, ROOT, added.letters[0]);
    for (size_t i = 1; i < added.length; i++)
        last = ensure_edge(set, last->to, added.letters[i]);
    if (!last->weights)
        last->weights = reserve_weights(set, added.length + 1);
    else if (memcmp(weights_at(set, last->weights), added.weights, added.length + 1) != 0)
        report_warning("hyphenation", "a conflicting pattern has been ignored");
    memcpy(weights_at(set, last->weights), added.weights, added.length + 1);
}

void pattern_set_clear(pattern_set *set)
{
    if (set->edges)
        image_free(set->edges);
    if (set->weights)
        image_free(set->weights);
    *set = (pattern_set){0};
}

/* `by_target` holds each edge at the number of the state that it leads to. */
static void list_pattern(const pattern_set *set, const edge *by_target, uint32_t state, text_buffer *out)
{
    const uint8_t *weights = weights_at(set, by_target[state].weights);
    int32_t reversed[MAX_PATTERN_LENGTH];
    size_t length = 0;
    for (; state != ROOT; state = by_target[state].from)
        reversed[length++] = by_target[state].letter;
    for (size_t i = 0; i <= length; i++) {
        if (weights[i])
            text_buffer_add_byte(out, (char)('0' + weights[i]));
        text_buffer_add_character(out, i < length ? reversed[length - 1 - i] : ' ');
    }
}

void pattern_set_list(const pattern_set *set, text_buffer *out)
{
    edge *by_target = allocate_zeroed(set->edge_count + 1, sizeof(edge));
    const edge *edges = image_at(set->edges);
    for (uint32_t i = 0; i < set->capacity; i++)
        by_target[edges[i].to] = edges[i];
    for (uint32_t state = 1; state <= set->edge_count; state++)
        if (by_target[state].weights)
            list_pattern(set, by_target, state, out);
    free(by_target);
}

/* Raises `weights` by every pattern that is a prefix of `letters`. */
static void match_prefixes(const pattern_set *set, const int32_t *letters, size_t count, uint8_t *weights)
{
    edge *edges = image_at(set->edges);
    uint32_t state = ROOT;
    for (size_t length = 1; length <= count; length++) {
        const edge *step = find_edge(edges, set->capacity, state, letters[length - 1]);
        state = step->to;
        if (state == ROOT)
            return;
        if (!step->weights)
            continue;
        const uint8_t *found = weights_at(set, step->weights);
        for (size_t i = 0; i <= length; i++)
            weights[i] = found[i] > weights[i] ? found[i] : weights[i];
    }
}

void pattern_set_match(const pattern_set *set, const int32_t *letters, size_t count, uint8_t *weights)
{
    memset(weights, 0, count + 1);
    for (size_t start = 0; set->capacity && start < count; start++)
        match_prefixes(set, letters + start, count - start, weights + start);
}
