/* The values that whatsits hold: a number, tokens, a string, nodes or a Lua value. */
#ifndef QUOIN_NODE_VALUE_H
#define QUOIN_NODE_VALUE_H

#include "core/node/layout.h"
#include "core/report/text_buffer.h"

static inline node_value number_value(int32_t number)
{
    return (node_value){.kind = VALUE_NUMBER, .number = number};
}

/* Takes over the caller's reference. */
static inline node_value tokens_value(token_list tokens)
{
    return (node_value){.kind = VALUE_TOKENS, .tokens = tokens};
}

static inline node_value string_value(const char *text, size_t length)
{
    return (node_value){.kind = VALUE_STRING, .string = image_copy_text(text, length)};
}

/* These two lend what the value holds, or give the empty list or "" for another kind. */
static inline token_list value_tokens(node_value value)
{
    return value.kind == VALUE_TOKENS ? value.tokens : 0;
}

static inline const char *value_string(node_value value)
{
    return value.kind == VALUE_STRING ? image_at(value.string) : "";
}

/* Appends a string as it is, tokens as \detokenize gives them, a number in decimal, and else nothing. */
void value_to_text(node_value value, text_buffer *out);

/* Frees what the field held and stores `value`, taking it over. */
void replace_value(node_value *field, node_value value);

#endif
