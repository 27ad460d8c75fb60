/* The words met so far in this run, with their recipes. */
#ifndef FASTSHAPE_WORD_TABLE_H
#define FASTSHAPE_WORD_TABLE_H

#include "word.h"

typedef struct {
    recipe *steps; /* NULL for a word that must always go through Lua */
    uint32_t hash, key_length;
    uint32_t key[];
} known_word;

/* NULL if the word is new. */
const known_word *find_word(const word *wanted);
/* Takes over `steps`, which may be NULL. Once the table is full, it stays as it is. */
void add_word(const word *added, recipe *steps);
bool word_table_is_full(void);

#endif
