/* Token lists: contiguous, immutable and counted. Lists that came with the format are never counted or
 * freed, so using them leaves the mapped pages clean. */
#ifndef QUOIN_INPUT_TOKEN_LIST_H
#define QUOIN_INPUT_TOKEN_LIST_H

#include <string.h>

#include "core/input/token.h"
#include "core/state/size_class.h"

enum {
    EMPTY_TOKEN_LIST = 0
};

typedef struct {
    uint32_t references;
    uint32_t length;
    uint32_t size_class;
    token tokens[];
} token_block;

typedef struct {
    uint32_t *words;
    token_list first_counted;
    token_list free_blocks[SIZE_CLASS_COUNT]; /* linked through `length` */
} token_store_state;

extern token_store_state token_store;

static inline token_block *token_block_of(token_list list)
{
    return (token_block *)(token_store.words + list);
}

static inline const token *tokens_of(token_list list)
{
    return token_block_of(list)->tokens;
}

static inline uint32_t token_list_length(token_list list)
{
    return token_block_of(list)->length;
}

static inline token_list keep_token_list(token_list list)
{
    if (list >= token_store.first_counted)
        token_block_of(list)->references++;
    return list;
}

static inline void drop_token_list(token_list list)
{
    if (list < token_store.first_counted)
        return;
    token_block *block = token_block_of(list);
    if (--block->references == 0) {
        block->length = token_store.free_blocks[block->size_class];
        token_store.free_blocks[block->size_class] = list;
    }
}

/* Each new list comes with one reference. */
token_list new_token_list(const token *tokens, size_t count);
/* For the caller to fill; `count` is not 0. */
token_list new_blank_token_list(size_t count);
/* Spaces become space tokens and all else "other" characters, as \detokenize gives. */
token_list new_token_list_from_text(const char *text, size_t length);
bool token_lists_equal(token_list a, token_list b);
size_t token_memory_used(void);

/* A list being built. Start from {0}; end with token_buffer_finish or token_buffer_discard. */
typedef struct {
    token *next, *limit;
    token_list list;
} token_buffer;

/* Makes room for `count` more tokens. */
void token_buffer_grow(token_buffer *buffer, size_t count);

static inline void token_buffer_add(token_buffer *buffer, token added)
{
    if (UNLIKELY(buffer->next == buffer->limit))
        token_buffer_grow(buffer, 1);
    *buffer->next++ = added;
}

static inline token *token_buffer_start(const token_buffer *buffer)
{
    return token_block_of(buffer->list)->tokens;
}

static inline size_t token_buffer_length(const token_buffer *buffer)
{
    return buffer->list ? (size_t)(buffer->next - token_buffer_start(buffer)) : 0;
}

/* Returns the end of the copy. Most runs are so short that a call to memcpy would cost more than they do. */
static inline token *copy_tokens(token *out, const token *tokens, size_t count)
{
    if (count > 8) {
        memcpy(out, tokens, count * sizeof(token));
    } else if (count >= 4) {
        memcpy(out, tokens, 4 * sizeof(token));
        memcpy(out + count - 4, tokens + count - 4, 4 * sizeof(token));
    } else if (count > 0) {
        out[0] = tokens[0];
        out[count / 2] = tokens[count / 2];
        out[count - 1] = tokens[count - 1];
    }
    return out + count;
}

static inline void token_buffer_add_all(token_buffer *buffer, const token *tokens, size_t count)
{
    if (count == 0)
        return;
    if (UNLIKELY(count > (size_t)(buffer->limit - buffer->next)))
        token_buffer_grow(buffer, count);
    buffer->next = copy_tokens(buffer->next, tokens, count);
}

/* Adds characters as new_token_list_from_text makes them. */
void token_buffer_add_text(token_buffer *buffer, const char *text, size_t length);
/* Returns the list and leaves the buffer empty. */
token_list token_buffer_finish(token_buffer *buffer);
/* The same without giving back the spare room, for a list that will not live long. */
token_list token_buffer_finish_quickly(token_buffer *buffer);
void token_buffer_discard(token_buffer *buffer);

#endif
