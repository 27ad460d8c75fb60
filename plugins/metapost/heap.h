/* The memory of one instance or one figure. Small blocks come from free lists by size, and heap_clear gives
 * everything back at once, so an instance that stops in the middle of an expression loses nothing. */
#ifndef METAPOST_HEAP_H
#define METAPOST_HEAP_H

#include <stdbool.h>
#include <stddef.h>

enum {
    HEAP_GRAIN = 16,
    HEAP_LIMIT = 1 << 30, /* stops a program that grows without end before the system stops the job */
    HEAP_RESERVE = 1 << 26,
#ifdef __SANITIZE_ADDRESS__
    HEAP_LARGEST_SMALL = 0, /* lets the sanitizer see each block */
#else
    HEAP_LARGEST_SMALL = 1024,
#endif
};

typedef struct heap {
    void *spare[HEAP_LARGEST_SMALL / HEAP_GRAIN + 1];
    char *next, *end;
    struct heap_block *blocks;
    size_t size; /* bytes held from the system */
    bool may_use_reserve;
    void (*exhausted)(void *context); /* does not return */
    void *context;
} heap;

void *heap_take_fresh(heap *memory, size_t size) __attribute__((returns_nonnull));
void heap_give_large(heap *memory, void *block);

/* An uninitialised block of `size` bytes, which is not 0. */
static inline void *heap_take(heap *memory, size_t size)
{
    if (size > HEAP_LARGEST_SMALL)
        return heap_take_fresh(memory, size);
    void **list = &memory->spare[(size + HEAP_GRAIN - 1) / HEAP_GRAIN];
    void **block = *list;
    if (!block)
        return heap_take_fresh(memory, size);
    *list = *block;
    return block;
}

/* `size` is the one that the block was taken with. */
static inline void heap_give(heap *memory, void *block, size_t size)
{
    if (size > HEAP_LARGEST_SMALL) {
        heap_give_large(memory, block);
        return;
    }
    void **list = &memory->spare[(size + HEAP_GRAIN - 1) / HEAP_GRAIN];
    *(void **)block = *list;
    *list = block;
}

/* Moves an array to a block with room for at least `wanted` items, and updates `*capacity`. */
void *heap_grow(heap *memory, void *items, size_t *capacity, size_t wanted, size_t item_size)
    __attribute__((returns_nonnull));
/* A copy with a zero byte after it. */
char *heap_copy_text(heap *memory, const char *bytes, size_t length);
void heap_clear(heap *memory);

#define NEW(memory, type) ((type *)heap_take(memory, sizeof(type)))
#define DELETE(memory, object) heap_give(memory, object, sizeof *(object))

/* A growing array, empty when zeroed. */
#define ARRAY(type)                                                                                          \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }
#define ITEM_SIZE(array) sizeof(__typeof__(*(array).items))
#define RESERVE(memory, array, wanted)                                                                       \
    ((wanted) > (array).capacity                                                                             \
         ? (void)((array).items =                                                                            \
                      heap_grow(memory, (array).items, &(array).capacity, wanted, ITEM_SIZE(array)))         \
         : (void)0)
#define APPEND(memory, array, ...)                                                                           \
    do {                                                                                                     \
        __typeof__(*(array).items) appended = __VA_ARGS__;                                                   \
        RESERVE(memory, array, (array).count + 1);                                                           \
        (array).items[(array).count++] = appended;                                                           \
    } while (0)
#define LAST(array) ((array).items[(array).count - 1])
#define DISCARD(memory, array)                                                                               \
    ((array).capacity ? heap_give(memory, (array).items, (array).capacity * ITEM_SIZE(array)) : (void)0)

typedef ARRAY(char) text;

/* Keeps a zero byte after the text. */
void append_text(heap *memory, text *target, const char *bytes, size_t length);

#endif
