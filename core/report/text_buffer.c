#include "core/report/text_buffer.h"

#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/utf8.h"
#include "core/report/error.h"

enum {
    FIRST_CAPACITY = 120,
    MAX_TEXT_LENGTH = 1 << 29,
};

void text_buffer_reserve(text_buffer *buffer, size_t count)
{
    const size_t needed = buffer->length + count + 1;
    if (needed <= buffer->capacity)
        return;
    if (needed > MAX_TEXT_LENGTH)
        capacity_exceeded("text length", MAX_TEXT_LENGTH);
    buffer->capacity = needed < FIRST_CAPACITY        ? FIRST_CAPACITY
                       : needed > MAX_TEXT_LENGTH / 2 ? MAX_TEXT_LENGTH
                                                      : 2 * needed;
    buffer->bytes = reallocate(buffer->bytes, buffer->capacity);
}

void text_buffer_add_multibyte(text_buffer *buffer, int32_t character)
{
    text_buffer_reserve(buffer, UTF8_MAX_LENGTH);
    buffer->length += utf8_encode(character, buffer->bytes + buffer->length);
}

void text_buffer_add(text_buffer *buffer, const char *bytes, size_t length)
{
    if (length == 0)
        return;
    text_buffer_reserve(buffer, length);
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
}

void text_buffer_add_string(text_buffer *buffer, const char *string)
{
    text_buffer_add(buffer, string, strlen(string));
}

char *text_buffer_string(text_buffer *buffer)
{
    text_buffer_reserve(buffer, 0);
    buffer->bytes[buffer->length] = '\0';
    return buffer->bytes;
}

void text_buffer_free(text_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (text_buffer){0};
}
