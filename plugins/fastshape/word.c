#include "word.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_STEPS = 3 * MAX_WORD_NODES,
    MAX_NESTING = 8,
    FIRST_PROTECTED_SUBTYPE = 256,
    NO_FONT = -1
};
enum {
    KEY_KIND,
    KEY_CHARACTER,
    KEY_LANGUAGE,
    KEY_PLACE
};

typedef enum {
    KEEP_NODE,
    CHANGE_NODE,
    COPY_GLYPH,
    COPY_KERN
} step_action;

/* One node of the result. The steps of what it holds follow it. */
typedef struct {
    uint8_t action;
    uint8_t source; /* the index of the word's node that it is, or is a copy of */
    uint8_t list_lengths[QUOIN_TEXT_NODE_LISTS];
    uint8_t type;
    uint16_t subtype;
    int32_t character, x_offset, y_offset, width;
} step;

struct recipe {
    uint64_t kept; /* a bit for each node of the word that is still there */
    uint32_t length, step_count;
    step steps[];
};

const quoin_nodes_api *nodes;

/* Every kern that shaping makes is a copy of one model, with that model's attributes. */
static quoin_node model_kern;

typedef struct {
    word *read;
    font_observer *observe;
    void *observer;
    int32_t observed;
} reading;

static const uint32_t *key_of_node(const word *read, size_t index)
{
    return &read->key[1 + KEY_WORDS_A_NODE * index];
}

static uint32_t kind_of(const quoin_text_node *node)
{
    return (uint32_t)node->type << 16 | (uint32_t)node->subtype;
}

int32_t character_in_word(const word *read, size_t index)
{
    const uint32_t *key = key_of_node(read, index);
    return key[KEY_KIND] >> 16 == QUOIN_NODE_GLYPH ? (int32_t)key[KEY_CHARACTER] : -1;
}

static void note_glyph(reading *state, const quoin_text_node *glyph)
{
    word *read = state->read;
    if (glyph->font != state->observed)
        state->observe(state->observer, state->observed = glyph->font);
    if (font_of_word(read) == NO_FONT)
        read->key[0] = (uint32_t)glyph->font;
    read->is_regular &= glyph->font == font_of_word(read) && glyph->subtype < FIRST_PROTECTED_SUBTYPE &&
                        !(glyph->x_offset | glyph->y_offset | glyph->expansion | glyph->data) &&
                        !glyph->lists[0];
}

/* `place` is 0 in the word itself, or one more than the number of a discretionary's list. */
static void note_node(reading *state, quoin_node handle, const quoin_text_node *node, uint32_t place)
{
    word *read = state->read;
    if (node->type == QUOIN_NODE_GLYPH)
        note_glyph(state, node);
    if (read->node_count == 0)
        read->attributes = node->attributes;
    read->is_regular &= read->node_count < MAX_WORD_NODES && node->attributes == read->attributes &&
                        (node->type == QUOIN_NODE_GLYPH || place == 0);
    if (!read->is_regular)
        return;
    uint32_t *key = &read->key[key_length(read)];
    key[KEY_KIND] = kind_of(node);
    key[KEY_CHARACTER] = (uint32_t)node->character;
    key[KEY_LANGUAGE] = node->language;
    key[KEY_PLACE] = place | (uint32_t)node->hyphenation << 8;
    read->nodes[read->node_count++] = handle;
}

quoin_node read_word(quoin_node first, word *read, font_observer *observe, void *observer)
{
    reading state = {read, observe, observer, NO_FONT};
    read->node_count = 0;
    read->key[0] = (uint32_t)NO_FONT;
    read->is_regular = true;
    quoin_text_node node;
    quoin_text_node inner;
    for (; nodes->read_text_node(first, &node) &&
           (node.type == QUOIN_NODE_GLYPH || node.type == QUOIN_NODE_DISC);
         first = node.next) {
        note_node(&state, first, &node, 0);
        for (uint32_t list = 0; node.type == QUOIN_NODE_DISC && list < QUOIN_TEXT_NODE_LISTS; list++)
            for (quoin_node held = node.lists[list]; nodes->read_text_node(held, &inner); held = inner.next)
                note_node(&state, held, &inner, list + 1);
    }
    read->is_regular &= font_of_word(read) != NO_FONT;
    return first;
}

typedef struct {
    const word *original;
    step steps[MAX_STEPS];
    uint32_t count;
    uint64_t kept;
} recording;

static bool could_be(const word *original, size_t index, const quoin_text_node *node)
{
    const uint32_t *key = key_of_node(original, index);
    return key[KEY_KIND] >> 16 == (uint32_t)node->type && key[KEY_LANGUAGE] == node->language &&
           key[KEY_PLACE] >> 8 == node->hyphenation;
}

static bool record_kern(quoin_node handle, const quoin_text_node *kern, step *made)
{
    if (!model_kern)
        model_kern = nodes->copy(handle);
    quoin_text_node model;
    made->action = COPY_KERN;
    return nodes->read_text_node(model_kern, &model) && model.attributes == kern->attributes &&
           !kern->expansion;
}

/* A freed node's handle may have gone to a new node. That does no harm: a step sets all that can differ. */
static bool find_source(recording *state, quoin_node handle, const quoin_text_node *node, step *made)
{
    const word *original = state->original;
    if (node->attributes != original->attributes || node->expansion || node->data ||
        (node->type == QUOIN_NODE_GLYPH && node->font != font_of_word(original)))
        return false;
    for (uint32_t index = 0; index < original->node_count; index++) {
        if (original->nodes[index] != handle || !could_be(original, index, node) ||
            (state->kept >> index & 1))
            continue;
        const uint32_t *key = key_of_node(original, index);
        const bool is_same = node->type == QUOIN_NODE_GLYPH && key[KEY_KIND] == kind_of(node) &&
                             !node->lists[0] && key[KEY_CHARACTER] == (uint32_t)node->character &&
                             !(node->x_offset | node->y_offset);
        made->action = is_same ? KEEP_NODE : CHANGE_NODE;
        made->source = (uint8_t)index;
        state->kept |= (uint64_t)1 << index;
        return true;
    }
    made->action = COPY_GLYPH;
    while (made->source < original->node_count && !could_be(original, made->source, node))
        made->source++;
    return node->type == QUOIN_NODE_GLYPH && made->source < original->node_count;
}

/* Returns the length of the list, or -1 if it cannot be repeated. */
static int record_list(recording *state, quoin_node first, quoin_node stop, int nesting)
{
    int length = 0;
    for (quoin_text_node node; first != stop; first = node.next, length++) {
        if (state->count == MAX_STEPS || nesting > MAX_NESTING || !nodes->read_text_node(first, &node))
            return -1;
        step *made = &state->steps[state->count++];
        *made = (step){.type = (uint8_t)node.type,
                       .subtype = (uint16_t)node.subtype,
                       .character = node.character,
                       .x_offset = node.x_offset,
                       .y_offset = node.y_offset,
                       .width = node.width};
        if (!(node.type == QUOIN_NODE_KERN ? record_kern(first, &node, made)
                                           : find_source(state, first, &node, made)))
            return -1;
        for (size_t list = 0; list < QUOIN_TEXT_NODE_LISTS; list++) {
            const int held = record_list(state, node.lists[list], 0, nesting + 1);
            if (held < 0)
                return -1;
            made->list_lengths[list] = (uint8_t)held;
        }
    }
    return length;
}

recipe *record_recipe(const word *original, quoin_node before, quoin_node after)
{
    /* Kerns with the space beside a word are worked out from the glyphs at its edges. */
    if (nodes->type(nodes->next(before)) == QUOIN_NODE_KERN ||
        nodes->type(nodes->prev(after)) == QUOIN_NODE_KERN)
        return NULL;
    recording state = {.original = original};
    const int length = record_list(&state, nodes->next(before), after, 0);
    recipe *made = length > 0 ? malloc(sizeof *made + state.count * sizeof(step)) : NULL;
    if (made) {
        *made = (recipe){state.kept, (uint32_t)length, state.count};
        memcpy(made->steps, state.steps, state.count * sizeof(step));
    }
    return made;
}

typedef struct {
    const step *steps;
    quoin_node made[MAX_STEPS];
    uint32_t next;
} following;

/* Links the next `length` nodes behind `last`, which may be 0, and returns the last of them. */
static quoin_node build_list(following *state, uint32_t length, quoin_node last)
{
    for (; length > 0; length--) {
        const quoin_node handle = state->made[state->next];
        const step *wanted = &state->steps[state->next++];
        nodes->link(last, handle);
        last = handle;
        if (wanted->action == KEEP_NODE)
            continue;
        quoin_text_node node = {.type = wanted->type,
                                .subtype = wanted->subtype,
                                .character = wanted->character,
                                .x_offset = wanted->x_offset,
                                .y_offset = wanted->y_offset,
                                .width = wanted->width};
        for (size_t list = 0; list < QUOIN_TEXT_NODE_LISTS; list++) {
            if (wanted->list_lengths[list] == 0)
                continue;
            node.lists[list] = state->made[state->next];
            nodes->link(build_list(state, wanted->list_lengths[list], 0), 0);
        }
        nodes->write_text_node(handle, &node);
    }
    return last;
}

void follow_recipe(const recipe *steps, const word *raw, quoin_node before, quoin_node after)
{
    following state;
    state.steps = steps->steps;
    state.next = 0;
    for (uint32_t at = 0; at < steps->step_count; at++) {
        const step *wanted = &steps->steps[at];
        const quoin_node source = wanted->action == COPY_KERN ? model_kern : raw->nodes[wanted->source];
        state.made[at] = wanted->action >= COPY_GLYPH ? nodes->copy(source) : source;
    }
    nodes->link(build_list(&state, steps->length, before), after);
    for (uint32_t index = 0; index < raw->node_count; index++) {
        if (steps->kept >> index & 1)
            continue;
        if (character_in_word(raw, index) < 0)
            nodes->write_text_node(raw->nodes[index], &(quoin_text_node){.type = QUOIN_NODE_DISC});
        nodes->drop(raw->nodes[index]);
    }
}
