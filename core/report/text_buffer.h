/* A growing string. Start from {0} and end with text_buffer_free. */
#ifndef QUOIN_REPORT_TEXT_BUFFER_H
#define QUOIN_REPORT_TEXT_BUFFER_H

#include "core/state/types.h"

typedef struct {
    char *bytes;
    size_t length, capacity;
} text_buffer;

/* Makes room for `count` more bytes and a NUL. */
void text_buffer_reserve(text_buffer *buffer, size_t count);

static inline void text_buffer_add_byte(text_buffer *buffer, char byte)
{
    if (UNLIKELY(buffer->length + 1 >= buffer->capacity))
        text_buffer_reserve(buffer, 1);
    buffer->bytes[buffer->length++] = byte;
}

void text_buffer_add_multibyte(text_buffer *buffer, int32_t character);

/* Adds a character in UTF-8. */
static inline void text_buffer_add_character(text_buffer *buffer, int32_t character)
{
    if (character < 0x80)
        text_buffer_add_byte(buffer, (char)character);
    else
        text_buffer_add_multibyte(buffer, character);
}

void text_buffer_add(text_buffer *buffer, const char *bytes, size_t length);
void text_buffer_add_string(text_buffer *buffer, const char *string);
/* The contents with a NUL after them; never NULL. Good until the buffer changes. */
char *text_buffer_string(text_buffer *buffer);
void text_buffer_free(text_buffer *buffer);

#endif
