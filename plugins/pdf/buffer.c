#include "buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "settings.h"

void *pdf_allocate(size_t size)
{
    return pdf_host->allocate(1, size ? size : 1);
}

void *pdf_resize(void *block, size_t size)
{
    return pdf_host->reallocate(block, size ? size : 1);
}

char *pdf_duplicate(const char *text)
{
    return text ? pdf_host->duplicate(text) : NULL;
}

void *pdf_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted <= *capacity)
        return items;
    const size_t room = wanted + *capacity + 8;
    char *grown = pdf_resize(items, room * item_size);
    memset(grown + *capacity * item_size, 0, (room - *capacity) * item_size);
    *capacity = room;
    return grown;
}

void pdf_reserve(pdf_buffer *out, size_t count)
{
    if (out->length + count < out->capacity)
        return;
    out->capacity += out->length + count + 128;
    out->bytes = pdf_resize(out->bytes, out->capacity);
}

void pdf_buffer_free(pdf_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (pdf_buffer){0};
}

const char *pdf_buffer_text(pdf_buffer *buffer)
{
    pdf_reserve(buffer, 0);
    buffer->bytes[buffer->length] = '\0';
    return buffer->bytes;
}

void pdf_add_bytes(pdf_buffer *out, const void *bytes, size_t length)
{
    if (!length)
        return;
    pdf_reserve(out, length);
    memcpy(out->bytes + out->length, bytes, length);
    out->length += length;
}

void pdf_add(pdf_buffer *out, const char *text)
{
    pdf_add_bytes(out, text, strlen(text));
}

void pdf_add_entries(pdf_buffer *out, const char *text)
{
    if (!text || !*text)
        return;
    pdf_add_byte(out, ' ');
    pdf_add(out, text);
    /* A comment must not swallow what follows. */
    if (strchr(text, '%'))
        pdf_add_byte(out, '\n');
}

void pdf_add_format(pdf_buffer *out, const char *pattern, ...)
{
    for (size_t wanted = 64;;) {
        pdf_reserve(out, wanted);
        va_list arguments;
        va_start(arguments, pattern);
        const int length =
            vsnprintf(out->bytes + out->length, out->capacity - out->length, pattern, arguments);
        va_end(arguments);
        wanted = length > 0 ? (size_t)length : 0;
        if (out->length + wanted < out->capacity) {
            out->length += wanted;
            return;
        }
    }
}

void pdf_add_fixed(pdf_buffer *out, int64_t value, int digits)
{
    char text[48];
    char *const end = text + sizeof text, *start = end;
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    for (; digits > 0; digits--, rest /= 10)
        if (rest % 10 || start != end)
            *--start = (char)('0' + rest % 10);
    if (start != end)
        *--start = '.';
    do
        *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--start = '-';
    pdf_add_bytes(out, start, (size_t)(end - start));
}

void pdf_add_integer(pdf_buffer *out, int64_t value)
{
    pdf_add_fixed(out, value, 0);
}

void pdf_add_real(pdf_buffer *out, double value, int digits)
{
    for (int i = 0; i < digits; i++)
        value *= 10;
    pdf_add_fixed(out, fabs(value) < 1e18 ? llround(value) : 0, digits);
}

void pdf_add_name(pdf_buffer *out, const char *name)
{
    pdf_add_byte(out, '/');
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        if (*at <= ' ' || *at > '~' || strchr("#%/()<>[]{}", *at))
            pdf_add_format(out, "#%02X", *at);
        else
            pdf_add_byte(out, *at);
}

void pdf_add_string(pdf_buffer *out, const char *text, size_t length)
{
    pdf_add_byte(out, '(');
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)text[i];
        if (byte < ' ' || byte > '~' || byte == '(' || byte == ')' || byte == '\\')
            pdf_add_format(out, "\\%03o", byte);
        else
            pdf_add_byte(out, byte);
    }
    pdf_add_byte(out, ')');
}

static bool is_hexadecimal_string(const char *text, size_t length)
{
    return length >= 2 && text[0] == '<' && text[length - 1] == '>' &&
           strspn(text + 1, "0123456789ABCDEFabcdef") == length - 2;
}

/* Whether the parentheses that are not escaped pair up, and no escape is left open. */
static bool is_balanced(const char *text, size_t length)
{
    size_t open = 0, at = 0;
    for (; at < length; at++) {
        if (text[at] == '\\')
            at++;
        else if (text[at] == '(')
            open++;
        else if (text[at] == ')' && open-- == 0)
            return false;
    }
    return open == 0 && at == length;
}

void pdf_add_user_string(pdf_buffer *out, const char *text)
{
    const size_t length = strlen(text);
    if (is_hexadecimal_string(text, length) ||
        (length >= 2 && text[0] == '(' && text[length - 1] == ')' && is_balanced(text + 1, length - 2))) {
        pdf_add(out, text);
        return;
    }
    const bool balanced = is_balanced(text, length);
    pdf_add_byte(out, '(');
    for (size_t at = 0; at < length; at++) {
        if (text[at] == '\\' && at + 1 < length)
            pdf_add_byte(out, text[at++]);
        else if (!balanced && strchr("()\\", text[at]))
            pdf_add_byte(out, '\\');
        pdf_add_byte(out, text[at]);
    }
    pdf_add_byte(out, ')');
}

void pdf_add_reference(pdf_buffer *out, const char *key, int32_t object)
{
    if (key) {
        pdf_add(out, " /");
        pdf_add(out, key);
    }
    pdf_add_byte(out, ' ');
    pdf_add_integer(out, object);
    pdf_add(out, " 0 R");
}
