/* Reading the text of map and encoding files, which has no NUL at its end. */
#ifndef QUOIN_PDF_FONT_TEXT_H
#define QUOIN_PDF_FONT_TEXT_H

#include <quoin/files.h>
#include <string.h>
#include <strings.h>

#include "../buffer.h"

typedef struct {
    const char *start, *end;
} text_span;

static inline text_span span_of(const char *text)
{
    return (text_span){text, text + strlen(text)};
}

static inline text_span span_of_file(const quoin_file *file)
{
    return file->size ? (text_span){(const char *)file->bytes, (const char *)file->bytes + file->size}
                      : span_of("");
}

static inline size_t span_length(text_span span)
{
    return (size_t)(span.end - span.start);
}

static inline bool span_is(text_span span, const char *text)
{
    return span_length(span) == strlen(text) && !memcmp(span.start, text, strlen(text));
}

/* In either case. */
static inline bool span_ends_with(text_span span, const char *suffix)
{
    const size_t length = strlen(suffix);
    return span_length(span) >= length && !strncasecmp(span.end - length, suffix, length);
}

/* The caller frees it. */
static inline char *copy_span(text_span span)
{
    return memcpy(pdf_allocate(span_length(span) + 1), span.start, span_length(span));
}

static inline bool is_blank(char character)
{
    return (unsigned char)character <= ' ';
}

/* Returns whether anything is left. */
static inline bool skip_blanks(text_span *span)
{
    while (span->start < span->end && is_blank(*span->start))
        span->start++;
    return span->start < span->end;
}

static inline bool take_character(text_span *span, char wanted)
{
    const bool found = span->start < span->end && *span->start == wanted;
    span->start += found;
    return found;
}

/* Takes all up to a blank or one of `stops`. */
static inline text_span take_until(text_span *span, const char *stops)
{
    const char *start = span->start;
    while (span->start < span->end && !is_blank(*span->start) && !strchr(stops, *span->start))
        span->start++;
    return (text_span){start, span->start};
}

/* A decimal number, whatever the locale; 0 if there is none. */
static inline double take_number(text_span *span)
{
    const double sign = take_character(span, '-') ? -1 : 1;
    double value = 0, unit = 0;
    for (; span->start < span->end; span->start++) {
        const char digit = *span->start;
        if (digit == '.' && unit == 0)
            unit = 1;
        else if (digit < '0' || digit > '9')
            break;
        else if (unit == 0)
            value = value * 10 + (digit - '0');
        else
            value += (digit - '0') * (unit /= 10);
    }
    return sign * value;
}

#endif
