#include "heap.h"

#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_CHUNK = 4096,
    LARGEST_CHUNK = 64 * 1024
};

typedef struct heap_block {
    _Alignas(HEAP_GRAIN) struct heap_block *next;
    struct heap_block **link;
    size_t size;
} heap_block;

static void *take_large(heap *memory, size_t size)
{
    const size_t limit = HEAP_LIMIT + (memory->may_use_reserve ? HEAP_RESERVE : 0);
    heap_block *block = size <= limit - memory->size ? malloc(sizeof *block + size) : NULL;
    if (!block) {
        memory->exhausted(memory->context);
        __builtin_unreachable();
    }
    *block = (heap_block){memory->blocks, &memory->blocks, size};
    if (block->next)
        block->next->link = &block->next;
    memory->blocks = block;
    memory->size += size;
    return block + 1;
}

void heap_give_large(heap *memory, void *block)
{
    heap_block *header = (heap_block *)block - 1;
    *header->link = header->next;
    if (header->next)
        header->next->link = header->link;
    memory->size -= header->size;
    free(header);
}

void *heap_take_fresh(heap *memory, size_t size)
{
    if (size > HEAP_LARGEST_SMALL)
        return take_large(memory, size);
    size = (size + HEAP_GRAIN - 1) / HEAP_GRAIN * HEAP_GRAIN;
    if (!memory->next || (size_t)(memory->end - memory->next) < size) {
        size_t chunk = memory->size < LARGEST_CHUNK ? SMALLEST_CHUNK : LARGEST_CHUNK;
        memory->next = take_large(memory, chunk);
        memory->end = memory->next + chunk;
    }
    memory->next += size;
    return memory->next - size;
}

void *heap_grow(heap *memory, void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    size_t room = *capacity ? 2 * *capacity : 4;
    if (room < wanted)
        room = wanted;
    void *moved = heap_take(memory, room * item_size);
    if (*capacity) {
        memcpy(moved, items, *capacity * item_size);
        heap_give(memory, items, *capacity * item_size);
    }
    *capacity = room;
    return moved;
}

char *heap_copy_text(heap *memory, const char *bytes, size_t length)
{
    char *copy = heap_take(memory, length + 1);
    memcpy(copy, bytes, length);
    copy[length] = '\0';
    return copy;
}

void heap_clear(heap *memory)
{
    for (heap_block *block = memory->blocks, *next = NULL; block; block = next) {
        next = block->next;
        free(block);
    }
    *memory = (heap){.exhausted = memory->exhausted, .context = memory->context};
}

void append_text(heap *memory, text *target, const char *bytes, size_t length)
{
    RESERVE(memory, *target, target->count + length + 1);
    if (length)
        memcpy(target->items + target->count, bytes, length);
    target->count += length;
    target->items[target->count] = '\0';
}
