/* The wrappings of a Type 1 font: PFB segments, hexadecimal, and encryption. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "type1.h"

enum {
    SEGMENT_MARK = 0x80,
    LAST_SEGMENT = 3,
    SEGMENT_HEADER = 6,
    CIPHER_FACTOR = 52845,
    CIPHER_OFFSET = 22719,
};

void add_bytes(byte_buffer *out, const void *bytes, size_t length)
{
    if (out->length + length >= out->capacity) {
        out->capacity = 2 * (out->length + length) + 64;
        out->bytes = type1_host->reallocate(out->bytes, out->capacity);
    }
    if (length)
        memcpy(out->bytes + out->length, bytes, length);
    out->length += length;
}

void add_text(byte_buffer *out, const char *text)
{
    add_bytes(out, text, strlen(text));
}

static uint16_t next_key(uint16_t key, uint8_t cipher)
{
    return (uint16_t)(((uint32_t)cipher + key) * CIPHER_FACTOR + CIPHER_OFFSET);
}

void decrypt(uint8_t *bytes, size_t length, uint16_t key)
{
    for (size_t i = 0; i < length; i++) {
        const uint8_t cipher = bytes[i];
        bytes[i] ^= key >> 8;
        key = next_key(key, cipher);
    }
}

void encrypt_bytes(uint8_t *bytes, size_t length, uint16_t key)
{
    for (size_t i = 0; i < length; i++)
        key = next_key(key, bytes[i] ^= key >> 8);
}

static const char *join_segments(span file, byte_buffer *out)
{
    while (span_length(file) >= SEGMENT_HEADER && file.start[1] != LAST_SEGMENT) {
        const uint8_t *header = file.start;
        const size_t length = header[2] | header[3] << 8 | header[4] << 16 | (size_t)header[5] << 24;
        if (header[0] != SEGMENT_MARK)
            return "a PFB segment has no marker";
        if (length > span_length(file) - SEGMENT_HEADER)
            return "it ends in the middle of a PFB segment";
        add_bytes(out, header + SEGMENT_HEADER, length);
        file.start += SEGMENT_HEADER + length;
    }
    return NULL;
}

static void add_hexadecimal(span text, byte_buffer *out)
{
    int high = -1;
    for (const uint8_t *at = text.start; at < text.end && (isxdigit(*at) || *at <= ' '); at++) {
        if (*at <= ' ')
            continue;
        const int digit = *at <= '9' ? *at - '0' : (*at | ' ') - 'a' + 10;
        if (high >= 0)
            add_bytes(out, &(uint8_t){(uint8_t)(high << 4 | digit)}, 1);
        high = high < 0 ? digit : -1;
    }
}

static const char *split_at_eexec(span text, type1_font *font)
{
    static const char mark[] = "currentfile eexec";
    const uint8_t *at = memmem(text.start, span_length(text), mark, strlen(mark));
    if (!at)
        return "it has no encrypted part";
    at += strlen(mark);
    add_bytes(&font->clear, text.start, (size_t)(at - text.start));
    while (at < text.end && (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n'))
        at++;
    if (text.end - at < (ptrdiff_t)2 * EEXEC_PADDING)
        return "its encrypted part is empty";
    if (isxdigit(at[0]) && isxdigit(at[1]) && isxdigit(at[2]) && isxdigit(at[3]))
        add_hexadecimal((span){at, text.end}, &font->private);
    else
        add_bytes(&font->private, at, (size_t)(text.end - at));
    decrypt(font->private.bytes, font->private.length, EEXEC_KEY);
    return font->private.length > EEXEC_PADDING ? NULL : "its encrypted part is empty";
}

const char *unpack_font(const quoin_file *file, type1_font *font)
{
    if (file->size < SEGMENT_HEADER || (file->bytes[0] != SEGMENT_MARK && file->bytes[0] != '%'))
        return "it does not start as a Type 1 font does";
    const span whole = {file->bytes, file->bytes + file->size};
    if (file->bytes[0] != SEGMENT_MARK)
        return split_at_eexec(whole, font);
    byte_buffer joined = {0};
    add_text(&joined, "");
    const char *fault = join_segments(whole, &joined);
    if (!fault)
        fault = split_at_eexec((span){joined.bytes, joined.bytes + joined.length}, font);
    free(joined.bytes);
    return fault;
}
