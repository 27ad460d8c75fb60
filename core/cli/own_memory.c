#include "core/cli/own_memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/format/sanitizer.h"

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25 /* Linux 6.1 */
#endif

enum {
    SMALLEST_PAGE = 4096,
    HUGE_PAGE = 2 << 20,
};

/* No arena is larger; a sanitizer's shadow is, and would take minutes to look through. */
static const uint64_t largest_mapping = (uint64_t)16 << 30;

/* Asking first turns a page that cannot be had into an error, where touching it would raise a signal. But
 * only a touch fills the page tables of a hypervisor. */
NOT_SANITIZED static void take_pages(volatile char *start, size_t count, bool is_writable)
{
    const size_t page = (size_t)getpagesize();
    if (madvise((char *)start, count * page, is_writable ? MADV_POPULATE_WRITE : MADV_POPULATE_READ) != 0)
        return;
    for (volatile char *at = start; at < start + count * page; at += page) {
        const char byte = *at;
        if (is_writable)
            *at = byte;
    }
}

/* A write splits a shared huge page, and collapsing it again makes the copy in one piece. */
static void copy_as_huge_page(char *start)
{
    (void)madvise(start, (size_t)getpagesize(), MADV_POPULATE_WRITE);
    (void)madvise(start, HUGE_PAGE, MADV_COLLAPSE);
}

/* The stretch lies within one huge page. */
static void take_stretch(char *start, size_t size, bool is_writable)
{
    const size_t page = (size_t)getpagesize(), count = size / page;
    unsigned char is_resident[HUGE_PAGE / SMALLEST_PAGE];
    if (mincore(start, size, is_resident) != 0)
        return;
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && is_resident[end] & 1)
            end++;
        if (is_writable && (end - first) * page == HUGE_PAGE)
            copy_as_huge_page(start);
        if (end > first)
            take_pages(start + first * page, end - first, is_writable);
    }
}

static void take_mapping(char *start, const char *end, bool is_writable)
{
    while (start < end) {
        const size_t room = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
        const size_t size = room < (size_t)(end - start) ? room : (size_t)(end - start);
        take_stretch(start, size, is_writable);
        start += size;
    }
}

void take_own_memory(void)
{
    FILE *mappings = fopen("/proc/self/maps", "re");
    if (!mappings)
        return;
    void *start = NULL, *end = NULL;
    char rights[5];
    while (fscanf(mappings, "%p-%p %4s%*[^\n]", &start, &end, rights) == 3)
        if (rights[0] == 'r' && rights[3] == 'p' && (uintptr_t)end - (uintptr_t)start <= largest_mapping)
            take_mapping(start, end, rights[1] == 'w');
    (void)fclose(mappings);
}
