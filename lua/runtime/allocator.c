#include "lua/runtime/allocator.h"

#include "lua/state.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    GRAIN = 8,
#ifdef __SANITIZE_ADDRESS__
    LARGEST_SMALL = 0, /* the sanitizer sees only what malloc hands out */
#else
    LARGEST_SMALL = 1024,
#endif
    SLAB_SIZE = 2 << 20 /* one huge page */
};

typedef struct free_block {
    struct free_block *next;
} free_block;

static struct {
    free_block *free[LARGEST_SMALL / GRAIN + 1];
    char *fresh;
    size_t fresh_bytes, slabs, bytes_in_use;
} heap;

static size_t size_class(size_t size)
{
    return (size + GRAIN - 1) / GRAIN;
}

static bool add_slab(void)
{
    char *slab = aligned_alloc(SLAB_SIZE, SLAB_SIZE);
    if (!slab)
        return false;
#ifdef MADV_HUGEPAGE
    /* One fault in place of 512; a run that needs a single slab would not repay clearing all of it. */
    if (heap.slabs > 0)
        madvise(slab, SLAB_SIZE, MADV_HUGEPAGE);
#endif
    heap.slabs++;
    heap.fresh = slab;
    heap.fresh_bytes = SLAB_SIZE;
    return true;
}

static inline void *take(size_t size)
{
    if (size > LARGEST_SMALL)
        return malloc(size);
    size_t class = size_class(size);
    free_block *block = heap.free[class];
    if (block) {
        heap.free[class] = block->next;
        return block;
    }
    size_t bytes = class * GRAIN;
    if (heap.fresh_bytes < bytes && !add_slab())
        return NULL;
    void *fresh = heap.fresh;
    heap.fresh += bytes;
    heap.fresh_bytes -= bytes;
    return fresh;
}

static inline void give_back(void *block, size_t size)
{
    if (size > LARGEST_SMALL) {
        free(block);
        return;
    }
    free_block *freed = block;
    freed->next = heap.free[size_class(size)];
    heap.free[size_class(size)] = freed;
}

static void *resize(void *block, size_t old_size, size_t new_size)
{
    if (old_size > LARGEST_SMALL && new_size > LARGEST_SMALL)
        return realloc(block, new_size);
    if (size_class(old_size) == size_class(new_size))
        return block;
    void *moved = take(new_size);
    if (moved) {
        memcpy(moved, block, old_size < new_size ? old_size : new_size);
        give_back(block, old_size);
    }
    return moved;
}

void *script_allocate(void *unused, void *block, size_t old_size, size_t new_size)
{
    (void)unused;
    if (!block)
        old_size = 0; /* Lua passes the kind of object there */
    if (new_size == 0) {
        if (block)
            give_back(block, old_size);
        heap.bytes_in_use -= old_size;
        return NULL;
    }
    void *result = block ? resize(block, old_size, new_size) : take(new_size);
    if (result)
        heap.bytes_in_use += new_size - old_size;
    return result;
}

size_t script_bytes_in_use(void)
{
    return heap.bytes_in_use;
}
