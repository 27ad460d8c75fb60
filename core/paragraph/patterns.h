/* Liang's hyphenation patterns, as a trie whose edges lie in one hash table in the format image. Adding a
 * pattern and matching a word both cost one probe a character, so a set is never "packed" or frozen. */
#ifndef QUOIN_PARAGRAPH_PATTERNS_H
#define QUOIN_PARAGRAPH_PATTERNS_H

#include "core/report/text_buffer.h"

enum {
    WORD_EDGE = '.'
};

/* Starts as all zeros. */
typedef struct {
    image_ref edges, weights;
    uint32_t edge_count, capacity, weights_used;
} pattern_set;

/* `text` is one pattern, such as ".ab2c". A pattern with the same letters is replaced. */
void pattern_set_add(pattern_set *set, const char *text, size_t length);
void pattern_set_clear(pattern_set *set);
/* Appends every pattern, with a space after each. */
void pattern_set_list(const pattern_set *set, text_buffer *out);

/* Sets weights[i] to the highest weight for the place before letters[i]; an odd one allows a break.
 * `letters` has WORD_EDGE at both ends, and `weights` has room for count + 1. */
void pattern_set_match(const pattern_set *set, const int32_t *letters, size_t count, uint8_t *weights);

#endif
