#include "lua/runtime/allocator.h"

#include "core/cli/limits.h"
#include "core/cli/options.h"
#include "core/state/size_class.h"
#include "lua/state.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define MOST_BYTES ((uint64_t)8 << 30)

enum {
    GRAIN = 8,
    LARGEST_SMALL = 1024,
    HUGE_PAGE = 2 << 20,
    REGION_SIZE = 16 * HUGE_PAGE,
#ifdef __SANITIZE_ADDRESS__
    LARGEST_POOLED = 0, /* the sanitizer sees only what malloc hands out */
#else
    LARGEST_POOLED = 2 * HUGE_PAGE,
#endif
    SMALL_CLASSES = LARGEST_SMALL / GRAIN + 1,
    SMALL_BATCH = 64 << 10,
};

typedef struct free_block {
    struct free_block *next;
} free_block;

typedef struct {
    char *next;
    size_t left;
} fresh_space;

/* Page faults are the larger part of what allocation costs, so blocks of up to some megabytes all come
 * from regions of huge pages. Small blocks are cut from large ones that were freed, while there are any. */
static struct {
    free_block *small[SMALL_CLASSES], *large[SIZE_CLASS_COUNT];
    fresh_space region, batch;
    size_t regions, bytes_in_use;
} heap;

static void *cut(fresh_space *space, size_t bytes)
{
    void *block = space->next;
    space->next += bytes;
    space->left -= bytes;
    return block;
}

/* Lua's own error could be caught, and would name no limit. --max-memory takes this one's place. */
static void check_growth(size_t bytes)
{
    check_memory_request(bytes);
    if (heap.bytes_in_use + bytes > MOST_BYTES && bytes <= MOST_BYTES && options.action == ACTION_TYPESET &&
        !options.max_memory)
        stop_job("\n! TeX capacity exceeded, sorry [Lua memory size=8589934592].\n");
}

static bool add_region(void)
{
    check_growth(0);
    char *region = aligned_alloc(HUGE_PAGE, REGION_SIZE);
    if (!region)
        return false;
#ifdef MADV_HUGEPAGE
    /* A run that needs little would not repay clearing a whole huge page. */
    const size_t plain = heap.regions == 0 ? HUGE_PAGE : 0;
    madvise(region + plain, REGION_SIZE - plain, MADV_HUGEPAGE);
#endif
    heap.regions++;
    heap.region = (fresh_space){region, REGION_SIZE};
    return true;
}

static void *take_fresh(size_t bytes)
{
    return heap.region.left >= bytes || add_region() ? cut(&heap.region, bytes) : NULL;
}

static void *pop(free_block **list)
{
    free_block *block = *list;
    *list = block->next;
    return block;
}

static size_t grains(size_t size)
{
    return (size + GRAIN - 1) / GRAIN;
}

static bool add_batch(void)
{
    for (uint32_t class = size_class_for(grains(SMALL_BATCH));
         class <= size_class_for(grains(LARGEST_POOLED)); class ++) {
        if (heap.large[class] && heap.large[class]->next) {
            heap.batch = (fresh_space){pop(&heap.large[class]), size_of_class(class) * GRAIN};
            return true;
        }
    }
    heap.batch.next = take_fresh(SMALL_BATCH);
    heap.batch.left = heap.batch.next ? SMALL_BATCH : 0;
    return heap.batch.next != NULL;
}

static free_block **free_list_for(size_t size)
{
    return size <= LARGEST_SMALL ? &heap.small[grains(size)] : &heap.large[size_class_for(grains(size))];
}

static void *resize_unpooled(void *block, size_t size)
{
    check_growth(size);
    return size > MOST_BYTES ? NULL : realloc(block, size);
}

static inline void *take(size_t size)
{
    if (size > LARGEST_POOLED)
        return resize_unpooled(NULL, size);
    free_block **list = free_list_for(size);
    if (*list)
        return pop(list);
    if (size > LARGEST_SMALL)
        return take_fresh(size_of_class(size_class_for(grains(size))) * GRAIN);
    return heap.batch.left >= grains(size) * GRAIN || add_batch() ? cut(&heap.batch, grains(size) * GRAIN)
                                                                  : NULL;
}

static inline void give_back(void *block, size_t size)
{
    if (size > LARGEST_POOLED) {
        free(block);
        return;
    }
    free_block **list = free_list_for(size);
    ((free_block *)block)->next = *list;
    *list = block;
}

static void *resize(void *block, size_t old_size, size_t new_size)
{
    if (old_size > LARGEST_POOLED && new_size > LARGEST_POOLED)
        return resize_unpooled(block, new_size);
    if (old_size <= LARGEST_POOLED && new_size <= LARGEST_POOLED &&
        free_list_for(old_size) == free_list_for(new_size))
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
