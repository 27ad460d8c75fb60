/* As much of PostScript's syntax as finding a font's parts takes. */
#ifndef QUOIN_TYPE1_TOKENS_H
#define QUOIN_TYPE1_TOKENS_H

#include <string.h>

#include "type1.h"

static inline bool token_is(span token, const char *text)
{
    return span_length(token) == strlen(text) && memcmp(token.start, text, strlen(text)) == 0;
}

/* Takes a word, a /name, a (string) or a bracket. At the end of the text the token is empty. */
span take_token(span *text);
/* Whether the token is a whole number that is not negative, perhaps with a radix. */
bool read_count(span token, size_t *count);
/* 0 for a token that is no number. */
double read_number(span token);

#endif
