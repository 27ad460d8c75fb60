/* The token store: blocks in one arena, with a free list for each size class. */
#include "core/input/token_list.h"

#include <string.h>

#include "core/format/image.h"
#include "core/format/subsystem.h"
#include "core/input/utf8.h"
#include "core/report/error.h"

enum {
    HEADER_WORDS = sizeof(token_block) / sizeof(token),
    FIRST_BUFFER_CAPACITY = 32 - HEADER_WORDS,
    MAX_LIST_LENGTH = 1 << 28,
};

token_store_state token_store;
static arena token_arena;

static token_list new_block(size_t capacity)
{
    if (capacity > MAX_LIST_LENGTH)
        capacity_exceeded("token list length", MAX_LIST_LENGTH);
    const uint32_t size_class = size_class_for(HEADER_WORDS + capacity);
    token_list list = token_store.free_blocks[size_class];
    if (list)
        token_store.free_blocks[size_class] = token_block_of(list)->length;
    else
        list = (token_list)(arena_extend(&token_arena, size_of_class(size_class) * sizeof(token)) /
                            sizeof(token));
    token_block *block = token_block_of(list);
    block->references = 1;
    block->size_class = size_class;
    return list;
}

token_list new_blank_token_list(size_t count)
{
    const token_list list = new_block(count);
    token_block_of(list)->length = (uint32_t)count;
    return list;
}

token_list new_token_list(const token *tokens, size_t count)
{
    if (count == 0)
        return EMPTY_TOKEN_LIST;
    const token_list list = new_blank_token_list(count);
    copy_tokens(token_block_of(list)->tokens, tokens, count);
    return list;
}

token_list new_token_list_from_text(const char *text, size_t length)
{
    token_buffer buffer = {0};
    token_buffer_add_text(&buffer, text, length);
    return token_buffer_finish_quickly(&buffer);
}

bool token_lists_equal(token_list a, token_list b)
{
    const uint32_t length = token_list_length(a);
    return a == b || (length == token_list_length(b) &&
                      memcmp(tokens_of(a), tokens_of(b), length * sizeof(token)) == 0);
}

size_t token_memory_used(void)
{
    return token_arena.used / sizeof(token);
}

void token_buffer_grow(token_buffer *buffer, size_t count)
{
    const size_t length = token_buffer_length(buffer);
    const size_t wanted = length + (count > length ? count : length);
    const token_list grown = new_block(wanted > FIRST_BUFFER_CAPACITY ? wanted : FIRST_BUFFER_CAPACITY);
    token_block *block = token_block_of(grown);
    if (buffer->list) {
        copy_tokens(block->tokens, token_buffer_start(buffer), length);
        drop_token_list(buffer->list);
    }
    buffer->list = grown;
    buffer->next = block->tokens + length;
    buffer->limit = block->tokens + (size_of_class(block->size_class) - HEADER_WORDS);
}

void token_buffer_add_text(token_buffer *buffer, const char *text, size_t length)
{
    if (length > (size_t)(buffer->limit - buffer->next))
        token_buffer_grow(buffer, length);
    token *out = buffer->next;
    for (size_t at = 0; at < length;) {
        const decoded_character read = utf8_decode(text + at, length - at);
        *out++ = read.character == ' ' ? SPACE_TOKEN : OTHER_TOKEN(read.character);
        at += read.length;
    }
    buffer->next = out;
}

token_list token_buffer_finish_quickly(token_buffer *buffer)
{
    const size_t length = token_buffer_length(buffer);
    if (length == 0) {
        token_buffer_discard(buffer);
        return EMPTY_TOKEN_LIST;
    }
    const token_list list = buffer->list;
    token_block_of(list)->length = (uint32_t)length;
    *buffer = (token_buffer){0};
    return list;
}

token_list token_buffer_finish(token_buffer *buffer)
{
    const size_t length = token_buffer_length(buffer);
    if (length == 0 || size_class_for(HEADER_WORDS + length) == token_block_of(buffer->list)->size_class)
        return token_buffer_finish_quickly(buffer);
    const token_list snug = new_token_list(token_buffer_start(buffer), length);
    token_buffer_discard(buffer);
    return snug;
}

void token_buffer_discard(token_buffer *buffer)
{
    drop_token_list(buffer->list);
    *buffer = (token_buffer){0};
}

/* Whatever the arena holds now is never counted or freed. */
static void freeze_store(void)
{
    token_store =
        (token_store_state){.words = token_arena.base, .first_counted = (token_list)token_memory_used()};
}

static void set_up_tokens(void)
{
    arena_reserve(&token_arena, "token memory size", (size_t)4 << 30);
    token_arena.reserved -= 4 * sizeof(token);       /* find_token looks past the end of a list */
    arena_extend(&token_arena, sizeof(token_block)); /* the empty list */
    format_keep_arena(&token_arena);
    freeze_store();
}

const subsystem token_subsystem = {.setup = set_up_tokens, .after_load = freeze_store};
