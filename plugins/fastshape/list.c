#include "list.h"

#include <stdlib.h>
#include <string.h>

#include "word_table.h"

enum {
    NODE_LOCAL_PAR = 9,
    MATH_BEGINS = 0,
    MAX_FONTS = 1 << 16,
    MAX_PLACED_WORDS = 1 << 14
};

/* A word between two glue nodes. */
typedef struct {
    quoin_node before, after;
    const recipe *steps; /* NULL for a new word */
    word raw;
} placed_word;

static struct {
    placed_word *words;
    size_t count, capacity;
    bool is_predictable, kerns_spaces;
    const shaping_advisor *advisor;
    uint32_t number; /* of this list, counted from 1 */
} list;

static struct {
    uint8_t behaviour;
    uint32_t last_list; /* in which a word of it was left for Lua */
} fonts[MAX_FONTS];

static void observe_font(void *unused, int32_t font)
{
    (void)unused;
    if (font < 0 || font >= MAX_FONTS) {
        list.is_predictable = false;
        return;
    }
    if (fonts[font].behaviour == FONT_UNSEEN)
        fonts[font].behaviour = (uint8_t)list.advisor->behaviour_of(list.advisor->context, font);
    list.is_predictable &= fonts[font].behaviour != FONT_UNPREDICTABLE;
    list.kerns_spaces |= fonts[font].behaviour == FONT_KERNS_SPACES;
}

/* Room for one more word, which counts only once it is kept. NULL if there is no memory. */
static placed_word *next_place(void)
{
    if (list.count == list.capacity) {
        placed_word *grown = realloc(list.words, (2 * list.capacity + 64) * sizeof *grown);
        if (!grown)
            return NULL;
        list.words = grown;
        list.capacity = 2 * list.capacity + 64;
    }
    return &list.words[list.count];
}

/* Lua's choices depend on which fonts a list uses, so the first word in each font stays for it to see. */
static void consider_word(placed_word *placed)
{
    const int32_t font = font_of_word(&placed->raw);
    if (!placed->raw.is_regular || !list.is_predictable || fonts[font].behaviour == FONT_NOT_SHAPED ||
        list.count == MAX_PLACED_WORDS)
        return;
    const bool stays = fonts[font].last_list != list.number;
    fonts[font].last_list = list.number;
    if (nodes->type(placed->before) != QUOIN_NODE_GLUE || nodes->type(placed->after) != QUOIN_NODE_GLUE)
        return;
    const known_word *known = find_word(&placed->raw);
    placed->steps = known ? known->steps : NULL;
    const bool is_of_use = known ? known->steps && !stays : !word_table_is_full();
    if (is_of_use && list.advisor->is_unmarked(list.advisor->context, &placed->raw))
        list.count++;
}

static bool changes_direction(quoin_node handle, int type)
{
    static quoin_field direction;
    if (type != NODE_LOCAL_PAR)
        return type == QUOIN_NODE_DIR;
    if (!direction)
        direction = nodes->find_field("dir");
    return nodes->get_integer(handle, direction) != 0;
}

static void find_words(quoin_node at)
{
    int32_t math_depth = 0;
    for (quoin_node before = 0; at && list.is_predictable;) {
        const int type = nodes->type(at);
        if (type != QUOIN_NODE_GLYPH && type != QUOIN_NODE_DISC) {
            if (type == QUOIN_NODE_MATH)
                math_depth += nodes->subtype(at) == MATH_BEGINS ? 1 : -(math_depth > 0);
            list.is_predictable &= !changes_direction(at, type);
            before = at;
            at = nodes->next(at);
            continue;
        }
        placed_word *placed = next_place();
        if (!placed) {
            list.is_predictable = false;
            return;
        }
        placed->before = before;
        placed->after = at = read_word(at, &placed->raw, observe_font, NULL);
        if (math_depth == 0)
            consider_word(placed);
    }
}

/* The index after the run of known words, each sharing its glue with the next, that starts at `first`. */
static size_t end_of_known_run(size_t first)
{
    size_t end = first + 1;
    while (end < list.count && list.words[end].steps && list.words[end].before == list.words[end - 1].after)
        end++;
    return end;
}

bool take_out_known_words(quoin_node head, const shaping_advisor *advisor)
{
    list.count = 0;
    list.is_predictable = true;
    list.kerns_spaces = false;
    list.advisor = advisor;
    list.number++;
    find_words(head);
    if (!list.is_predictable || list.count == 0)
        return false;
    for (size_t at = 0; at < list.count; at++)
        if (list.words[at].steps)
            follow_recipe(list.words[at].steps, &list.words[at].raw, list.words[at].before,
                          list.words[at].after);
    for (size_t at = 0, end = 0; at < list.count; at = end) {
        end = list.words[at].steps ? end_of_known_run(at) : at + 1;
        if (!list.words[at].steps)
            continue;
        /* A word stays before the run, so its glue is not the head. The run's last node is kept in its prev.
         */
        const quoin_node first = list.words[at].before;
        const quoin_node after = list.words[end - 1].after;
        const quoin_node last = nodes->prev(after);
        nodes->link(nodes->prev(first), after);
        nodes->link(last, first);
    }
    return true;
}

bool list_kerns_spaces(void)
{
    return list.kerns_spaces;
}

void put_back_known_words(void)
{
    for (size_t at = 0, end = 0; at < list.count; at = end) {
        end = list.words[at].steps ? end_of_known_run(at) : at + 1;
        if (!list.words[at].steps)
            continue;
        const quoin_node first = list.words[at].before;
        const quoin_node after = list.words[end - 1].after;
        const quoin_node last = nodes->prev(first);
        nodes->link(nodes->prev(after), first);
        nodes->link(last, after);
    }
}

void record_new_words(const shaping_advisor *advisor)
{
    for (size_t at = 0; at < list.count; at++) {
        const placed_word *placed = &list.words[at];
        if (placed->steps || find_word(&placed->raw))
            continue;
        const bool repeatable =
            advisor->was_contained(advisor->context, &placed->raw, nodes->next(placed->before));
        add_word(&placed->raw,
                 repeatable ? record_recipe(&placed->raw, placed->before, placed->after) : NULL);
    }
}
