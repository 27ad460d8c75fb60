/* A word: a run of glyphs and discretionaries in one font. This module reads one, records what shaping
 * made of it as a recipe, and does the same to another copy of the word. */
#ifndef FASTSHAPE_WORD_H
#define FASTSHAPE_WORD_H

#include <quoin/node.h>

enum {
    MAX_WORD_NODES = 64,
    KEY_WORDS_A_NODE = 4,
    MAX_KEY_LENGTH = 1 + KEY_WORDS_A_NODE * MAX_WORD_NODES
};

extern const quoin_nodes_api *nodes;

typedef struct {
    /* All its nodes, each discretionary before what it holds. */
    quoin_node nodes[MAX_WORD_NODES];
    uint32_t node_count;
    /* Everything about it that shaping can see: the font, then KEY_WORDS_A_NODE numbers a node. */
    uint32_t key[MAX_KEY_LENGTH];
    quoin_node attributes;
    bool is_regular; /* one font, one set of attributes, nothing shaped or moved yet, and not too long */
} word;

static inline int32_t font_of_word(const word *read)
{
    return (int32_t)read->key[0];
}

static inline size_t key_length(const word *read)
{
    return 1 + (size_t)KEY_WORDS_A_NODE * read->node_count;
}

/* The character of the word's node at `index`, or -1 for a discretionary. */
int32_t character_in_word(const word *read, size_t index);

/* Called with the font of every glyph that is read. */
typedef void font_observer(void *observer, int32_t font);

/* Reads the word that starts at `first`, and returns the node after it. */
quoin_node read_word(quoin_node first, word *read, font_observer *observe, void *observer);

typedef struct recipe recipe;

/* How `original` became the nodes that now lie between `before` and `after`. NULL if that cannot be
 * repeated. The caller frees it. */
recipe *record_recipe(const word *original, quoin_node before, quoin_node after);
/* Shapes a word that has the recipe's key. Its nodes stay the same nodes wherever shaping keeps them. */
void follow_recipe(const recipe *steps, const word *raw, quoin_node before, quoin_node after);

#endif
