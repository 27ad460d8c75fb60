/* The memory behind the Lua state. Lua makes millions of small objects and tells us each one's size when it
 * frees it, so a free list for each size, with no header on a block, beats malloc. */
#ifndef QUOIN_LUA_RUNTIME_ALLOCATOR_H
#define QUOIN_LUA_RUNTIME_ALLOCATOR_H

#include <stddef.h>

/* A lua_Alloc. Not for use from more than one thread. */
void *script_allocate(void *unused, void *block, size_t old_size, size_t new_size);

#endif
