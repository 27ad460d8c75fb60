/* UTF-8, the encoding of all text inside the engine. */
#ifndef QUOIN_INPUT_UTF8_H
#define QUOIN_INPUT_UTF8_H

#include "core/state/types.h"

enum {
    UTF8_MAX_LENGTH = 4,
    REPLACEMENT_CHARACTER = 0xFFFD
};

typedef struct {
    int32_t character; /* REPLACEMENT_CHARACTER when not valid */
    uint8_t length;    /* at least 1 */
    bool valid;
} decoded_character;

decoded_character utf8_decode_multibyte(const char *text, size_t available);

/* Decodes the character at the start of `text`; `available` is at least 1. */
static inline decoded_character utf8_decode(const char *text, size_t available)
{
    const uint8_t first = (uint8_t)text[0];
    return first < 0x80 ? (decoded_character){first, 1, true} : utf8_decode_multibyte(text, available);
}

/* Writes at most UTF8_MAX_LENGTH bytes and returns how many. */
size_t utf8_encode(int32_t character, char *out);

#endif
