/* Arenas, the image heap, and allocation that cannot fail quietly. */
#include "core/format/image.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "core/format/sanitizer.h"
#include "core/format/subsystem.h"
#include "core/report/error.h"
#include "core/state/size_class.h"

enum {
    UNIT = 8,
    PAGE_MULTIPLE = 1 << 16,
    GROWING_ARENA_SIZE = INT32_MAX,
    LIMIT_SHARE = 16, /* under an address-space limit, no arena takes more than this part of it */
};

typedef struct {
    uint32_t size;       /* as asked for; links the free list while the block is free */
    uint32_t size_class; /* of the block with its header, in units */
} block_header;

arena image_heap;
static image_ref free_blocks[SIZE_CLASS_COUNT];

void arena_reserve(arena *space, const char *name, size_t bytes)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
        bytes > limit.rlim_cur / LIMIT_SHARE)
        bytes = limit.rlim_cur / LIMIT_SHARE;
    for (;; bytes /= 2) {
        bytes = (bytes + PAGE_MULTIPLE - 1) / PAGE_MULTIPLE * PAGE_MULTIPLE;
        void *base =
            mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (base != MAP_FAILED) {
#ifdef MADV_HUGEPAGE
            /* The arenas that are sized for growth do grow, and a page fault costs more than clearing. */
            if (bytes >= GROWING_ARENA_SIZE)
                madvise(base, bytes, MADV_HUGEPAGE);
#endif
            *space = (arena){.base = base, .reserved = bytes, .name = name};
            return;
        }
        if (bytes == PAGE_MULTIPLE)
            capacity_exceeded(name, 0);
    }
}

size_t arena_extend(arena *space, size_t bytes)
{
    if (bytes > space->reserved - space->used)
        capacity_exceeded(space->name, space->reserved);
    space->used += bytes;
    return space->used - bytes;
}

static block_header *header_of(image_ref block)
{
    return (block_header *)image_at(block) - 1;
}

static size_t units_for(size_t size)
{
    if (size > INT32_MAX)
        capacity_exceeded(image_heap.name, image_heap.reserved);
    return 1 + (size + UNIT - 1) / UNIT;
}

image_ref image_allocate(size_t size)
{
    const uint32_t size_class = size_class_for(units_for(size));
    image_ref block = free_blocks[size_class];
    if (block) {
        free_blocks[size_class] = header_of(block)->size;
        MARK_USABLE(image_at(block), (size_of_class(size_class) - 1) * UNIT);
        memset(image_at(block), 0, size);
    } else {
        block = (image_ref)(arena_extend(&image_heap, size_of_class(size_class) * UNIT) / UNIT + 1);
    }
    *header_of(block) = (block_header){(uint32_t)size, size_class};
    return block;
}

image_ref image_resize(image_ref block, size_t size)
{
    const size_t old_size = image_size(block);
    if (block && size_class_for(units_for(size)) == header_of(block)->size_class) {
        if (size > old_size)
            memset((char *)image_at(block) + old_size, 0, size - old_size);
        header_of(block)->size = (uint32_t)size;
        return block;
    }
    const image_ref moved = image_allocate(size);
    memcpy(image_at(moved), image_at(block), size < old_size ? size : old_size);
    image_free(block);
    return moved;
}

void image_free(image_ref block)
{
    if (!block)
        return;
    block_header *header = header_of(block);
    header->size = free_blocks[header->size_class];
    free_blocks[header->size_class] = block;
    MARK_FREED(image_at(block), (size_of_class(header->size_class) - 1) * UNIT);
}

size_t image_size(image_ref block)
{
    return block ? header_of(block)->size : 0;
}

image_ref image_copy_text(const char *text, size_t length)
{
    const image_ref copy = image_allocate(length + 1);
    if (length)
        memcpy(image_at(copy), text, length);
    return copy;
}

static void *checked(void *block, size_t size)
{
    if (!block)
        capacity_exceeded("memory for one block", size);
    return block;
}

void *allocate(size_t size)
{
    return checked(malloc(size ? size : 1), size);
}

void *allocate_zeroed(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1), count * size);
}

void *reallocate(void *block, size_t size)
{
    return checked(realloc(block, size ? size : 1), size);
}

char *duplicate_text(const char *text)
{
    return checked(strdup(text), strlen(text));
}

/* The free lists are not kept: reusing the format's holes would copy its pages one by one. */
static void set_up_image(void)
{
    arena_reserve(&image_heap, "main memory size", (size_t)4 << 30);
    arena_extend(&image_heap, UNIT);
    format_keep_arena(&image_heap);
}

static void forget_free_blocks(void)
{
    memset(free_blocks, 0, sizeof free_blocks);
}

const subsystem image_subsystem = {.setup = set_up_image, .after_load = forget_free_blocks};
