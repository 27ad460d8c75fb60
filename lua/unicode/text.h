/* Characters in byte strings, as the four tables of the `unicode` library see them. */
#ifndef QUOIN_LUA_UNICODE_TEXT_H
#define QUOIN_LUA_UNICODE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TEXT_ASCII,   /* bytes; those above 127 belong to no class */
    TEXT_LATIN1,  /* bytes */
    TEXT_UTF8,    /* UTF-8; a byte that starts no valid sequence stands for itself */
    TEXT_GRAPHEME /* the same, and a character takes its combining marks with it */
} text_encoding;

typedef struct {
    uint32_t code;
    const char *next;
} text_character;

enum {
    LONGEST_UTF8 = 4
};

text_character decode_utf8_sequence(const char *text, const char *end);

/* The code at `text`, which must lie before `end`. */
static inline text_character decode_character(text_encoding encoding, const char *text, const char *end)
{
    if ((unsigned char)*text < 0x80 || encoding < TEXT_UTF8)
        return (text_character){(unsigned char)*text, text + 1};
    return decode_utf8_sequence(text, end);
}

/* Writes the code's low 21 bits and returns the number of bytes. */
size_t encode_utf8_sequence(uint32_t code, char bytes[LONGEST_UTF8]);

/* The end of the combining marks that start at `text`. */
const char *skip_marks(const char *text, const char *end);

/* The start of the next character, or grapheme. */
const char *next_character(text_encoding encoding, const char *text, const char *end);

/* The start of the character that ends at `text`, which must lie after `start`. */
const char *previous_character(text_encoding encoding, const char *start, const char *text);

/* Whether `name` is the lower-case letter of one of Lua's classes, and whether a code is in that class. */
bool is_class_name(uint32_t name);
bool is_in_class(text_encoding encoding, uint32_t code, uint32_t name);

uint32_t change_case(text_encoding encoding, uint32_t code, bool upper);

#endif
