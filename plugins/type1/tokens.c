#include "tokens.h"

#include <math.h>

static bool is_delimiter(uint8_t byte)
{
    switch (byte) {
    case '(':
    case ')':
    case '[':
    case ']':
    case '{':
    case '}':
    case '/':
    case '%':
        return true;
    default:
        return byte <= ' ';
    }
}

static void skip_space(span *text)
{
    for (bool in_comment = false; text->start < text->end; text->start++) {
        const uint8_t byte = *text->start;
        in_comment = byte == '%' || (in_comment && byte != '\n' && byte != '\r');
        if (byte > ' ' && !in_comment)
            return;
    }
}

static void skip_string(span *text)
{
    for (size_t depth = 1; depth && text->start < text->end;) {
        const uint8_t byte = *text->start++;
        if (byte == '\\' && text->start < text->end)
            text->start++;
        else if (byte == '(')
            depth++;
        else if (byte == ')')
            depth--;
    }
}

span take_token(span *text)
{
    skip_space(text);
    const uint8_t *start = text->start;
    if (start == text->end)
        return *text;
    text->start++;
    if (*start == '(')
        skip_string(text);
    else if (*start == '/' || !is_delimiter(*start))
        while (text->start < text->end && !is_delimiter(*text->start))
            text->start++;
    return (span){start, text->start};
}

bool read_count(span token, size_t *count)
{
    enum {
        MAX_DIGITS = 9
    };
    size_t radix = 10;
    *count = 0;
    for (const uint8_t *at = token.start; at < token.end; at++) {
        const size_t digit = *at <= '9' ? (size_t)*at - '0' : (size_t)(*at | ' ') - 'a' + 10;
        if (*at == '#' && *count >= 2 && *count <= 16) {
            radix = *count;
            *count = 0;
        } else if (digit < radix) {
            *count = *count * radix + digit;
        } else {
            return false;
        }
    }
    return span_length(token) > 0 && span_length(token) <= MAX_DIGITS;
}

/* strtod would follow the locale. */
double read_number(span token)
{
    const double sign = span_length(token) && *token.start == '-' ? -1 : 1;
    double value = 0, unit = 0;
    for (const uint8_t *at = token.start + (sign < 0); at < token.end; at++) {
        size_t exponent;
        if (*at == '.' && unit == 0)
            unit = 1;
        else if (*at >= '0' && *at <= '9')
            value = unit == 0 ? value * 10 + (*at - '0') : value + (*at - '0') * (unit /= 10);
        else if ((*at | ' ') == 'e' && token.end - at > 2 && at[1] == '-' &&
                 read_count((span){at + 2, token.end}, &exponent))
            return sign * value / pow(10, (double)exponent);
        else
            return 0;
    }
    return sign * value;
}
