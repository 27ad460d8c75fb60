/* A growing run of bytes, and PDF's ways of writing numbers, names and strings into one. Start from {0}. */
#ifndef QUOIN_PDF_BUFFER_H
#define QUOIN_PDF_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} pdf_buffer;

/* A growing array. Start from {0}. */
#define PDF_ARRAY(type)                                                                                      \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }
/* Adds an item and gives its address, which is good until the next. */
#define PDF_PUSH(array)                                                                                      \
    ((array).items =                                                                                         \
         pdf_grow((array).items, &(array).capacity, (array).count + 1, sizeof(__typeof__(*(array).items))),  \
     &(array).items[(array).count++])

typedef PDF_ARRAY(int32_t) pdf_numbers;

/* These end the run with a message instead of returning NULL. New memory is zeroed, but by pdf_resize. */
void *pdf_allocate(size_t size);
void *pdf_resize(void *block, size_t size);
char *pdf_duplicate(const char *text);
/* Returns the array with room for `wanted` items; the added ones are zero. */
void *pdf_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);

/* Makes room for `count` more bytes and a NUL. */
void pdf_reserve(pdf_buffer *out, size_t count);
void pdf_buffer_free(pdf_buffer *buffer);
/* The contents with a NUL after them; never NULL. */
const char *pdf_buffer_text(pdf_buffer *buffer);

static inline void pdf_add_byte(pdf_buffer *out, int byte)
{
    if (out->length + 1 >= out->capacity)
        pdf_reserve(out, 1);
    out->bytes[out->length++] = (char)byte;
}

void pdf_add_bytes(pdf_buffer *out, const void *bytes, size_t length);
void pdf_add(pdf_buffer *out, const char *text);
/* Not for fractions, whose form would follow the locale: use pdf_add_real. */
void pdf_add_format(pdf_buffer *out, const char *pattern, ...) __attribute__((format(printf, 2, 3)));
void pdf_add_integer(pdf_buffer *out, int64_t value);
/* value / 10^digits, without trailing zeros. */
void pdf_add_fixed(pdf_buffer *out, int64_t value, int digits);
/* Rounded to `digits` decimals. */
void pdf_add_real(pdf_buffer *out, double value, int digits);
/* "/name", escaped as needed. */
void pdf_add_name(pdf_buffer *out, const char *name);
/* "(text)", escaped as needed. */
void pdf_add_string(pdf_buffer *out, const char *text, size_t length);
/* A string that a user wrote in PDF's syntax, with or without its brackets. Escapes are kept, and what
 * would end the string too early is escaped. */
void pdf_add_user_string(pdf_buffer *out, const char *text);
/* A space and the text, unless it is NULL or empty. */
void pdf_add_entries(pdf_buffer *out, const char *text);
/* " /key 12 0 R", or with no key, " 12 0 R". */
void pdf_add_reference(pdf_buffer *out, const char *key, int32_t object);

#endif
