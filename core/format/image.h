/* The memory that a format keeps. State that outlives \dump holds no pointer and lives in one of three
 * places: a plain struct (format_keep_block), an arena of its own (format_keep_arena), or the shared
 * image heap. Loading a format copies the blocks and maps the arenas; nothing is parsed. */
#ifndef QUOIN_FORMAT_IMAGE_H
#define QUOIN_FORMAT_IMAGE_H

#include "core/state/types.h"

/* Reserved address space that is used from the bottom up and never moves. Fresh bytes are zero. */
typedef struct {
    void *base;
    size_t used, reserved;
    const char *name; /* names the limit in "TeX capacity exceeded" */
} arena;

/* Reserves `bytes`, or less when the process has an address-space limit. */
void arena_reserve(arena *space, const char *name, size_t bytes);
/* Takes `bytes` more and returns their offset. Ends the run when the arena is full. */
size_t arena_extend(arena *space, size_t bytes);

/* Call these from a subsystem's `setup`. Names are unique; `block` and `space` must be static. */
void format_keep_block(const char *name, void *block, size_t size);
void format_keep_arena(arena *space);

/* The image heap: malloc and free for variable-sized state. Blocks are zeroed and aligned to 8 bytes. */
extern arena image_heap;
image_ref image_allocate(size_t size);
/* Keeps the contents and zeroes what is added. `block` may be 0. */
image_ref image_resize(image_ref block, size_t size);
void image_free(image_ref block);
/* The size that was asked for. */
size_t image_size(image_ref block);
/* A copy of `length` bytes with a NUL after them. */
image_ref image_copy_text(const char *text, size_t length);

/* The pointer stays good until the block is freed or resized. */
static inline void *image_at(image_ref block)
{
    return (char *)image_heap.base + (size_t)block * 8;
}

/* malloc for state that no format keeps. These end the run with a message instead of returning NULL. */
void *allocate(size_t size);
void *allocate_zeroed(size_t count, size_t size);
void *reallocate(void *block, size_t size);
char *duplicate_text(const char *text);

#endif
