/* One list on its way through shaping. Known words are shaped here and taken out, each with the glue
 * before it; Lua shapes what is left; then the known words go back and the new ones are recorded. */
#ifndef FASTSHAPE_LIST_H
#define FASTSHAPE_LIST_H

#include "word.h"

/* What shaping in a font depends on. fastshape.lua gives these numbers. */
typedef enum {
    FONT_UNSEEN,
    FONT_NOT_SHAPED,    /* luaotfload's node mode leaves it alone */
    FONT_BY_WORDS,      /* nothing outside a word affects it */
    FONT_KERNS_SPACES,  /* the same, but a word's edges change the spaces beside it */
    FONT_UNPREDICTABLE, /* a list with such a font goes to Lua whole */
} font_behaviour;

/* The questions that only the Lua side can answer. */
typedef struct {
    void *context;
    font_behaviour (*behaviour_of)(void *context, int32_t font);
    /* Whether nothing has been said about the word's nodes that shaping could heed. */
    bool (*is_unmarked)(void *context, const word *asked);
    /* Whether shaping the word, which now starts with `first`, did nothing outside it. */
    bool (*was_contained)(void *context, const word *asked, quoin_node first);
} shaping_advisor;

/* Returns false, having changed nothing, if Lua must have the whole list. */
bool take_out_known_words(quoin_node head, const shaping_advisor *advisor);
/* Whether the list needs kerns with spaces, which can be put in only once it is whole again. */
bool list_kerns_spaces(void);
void put_back_known_words(void);
void record_new_words(const shaping_advisor *advisor);

#endif
