/* Tells AddressSanitizer which parts of an arena are in use. In other builds these do nothing. */
#ifndef QUOIN_FORMAT_SANITIZER_H
#define QUOIN_FORMAT_SANITIZER_H

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define MARK_FREED(start, size) __asan_poison_memory_region(start, size)
#define MARK_USABLE(start, size) __asan_unpoison_memory_region(start, size)
#define NOT_SANITIZED __attribute__((no_sanitize("address")))
#else
#define MARK_FREED(start, size) ((void)0)
#define MARK_USABLE(start, size) ((void)0)
#define NOT_SANITIZED
#endif

#endif
