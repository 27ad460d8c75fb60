#include "word_table.h"

#include <stdlib.h>
#include <string.h>

/* At about 400 bytes a word, a full table takes 20 MB. */
enum {
    MAX_WORDS = 50000,
    PLACES = 1 << 16
};

static known_word *places[PLACES];
static size_t word_count;

static uint32_t hash_of(const word *hashed)
{
    uint64_t hash = 0;
    for (size_t at = 0; at < key_length(hashed); at++)
        hash = (hash << 7 | hash >> 57) + hashed->key[at] * 0x9E3779B97F4A7C15U;
    return (uint32_t)((hash ^ hash >> 29) * 0xBF58476D1CE4E5B9U >> 32);
}

static known_word **place_of(const word *wanted, uint32_t hash)
{
    for (uint32_t at = hash;; at++) {
        known_word **place = &places[at % PLACES];
        if (!*place || ((*place)->hash == hash && (*place)->key_length == key_length(wanted) &&
                        memcmp((*place)->key, wanted->key, key_length(wanted) * sizeof *wanted->key) == 0))
            return place;
    }
}

const known_word *find_word(const word *wanted)
{
    return *place_of(wanted, hash_of(wanted));
}

bool word_table_is_full(void)
{
    return word_count == MAX_WORDS;
}

void add_word(const word *added, recipe *steps)
{
    const uint32_t hash = hash_of(added);
    const size_t key_size = key_length(added) * sizeof *added->key;
    known_word **place = place_of(added, hash);
    known_word *entry = *place || word_table_is_full() ? NULL : malloc(sizeof *entry + key_size);
    if (!entry) {
        free(steps);
        return;
    }
    *entry = (known_word){steps, hash, (uint32_t)key_length(added)};
    memcpy(entry->key, added->key, key_size);
    *place = entry;
    word_count++;
}
