/* A table is a directory of pages. An entry holds its value above the group level of its assignment.
 * Copies of a table share the pages that hold no local assignment, until one side writes. */
#include "core/state/grouped_table.h"

#include <string.h>

#include "core/input/token.h"
#include "core/state/groups.h"
#include "core/state/save_stack.h"

enum {
    DIRECTORY_SIZE =
        (TOKEN_CHARACTER_MASK + 1) / GROUPED_PAGE_SIZE, /* any token's character is a valid key */
    LEVEL_MASK = (1 << GROUPED_LEVEL_BITS) - 1,
};

typedef struct {
    uint64_t entries[GROUPED_PAGE_SIZE];
    bool had_local_entries;
} table_page;

grouped_table new_grouped_table(void)
{
    return image_allocate(DIRECTORY_SIZE * sizeof(image_ref));
}

/* The copy's entries are all global. */
static image_ref copy_page(image_ref original)
{
    const image_ref copy = image_allocate(sizeof(table_page));
    const table_page *from = image_at(original);
    table_page *to = image_at(copy);
    for (size_t at = 0; original && at < GROUPED_PAGE_SIZE; at++)
        to->entries[at] = from->entries[at] & ~(uint64_t)LEVEL_MASK;
    return copy;
}

static table_page *writable_page(grouped_table table, uint32_t key)
{
    image_ref *page = (image_ref *)image_at(table) + (key >> GROUPED_PAGE_BITS);
    if (!*page || (*page & GROUPED_PAGE_SHARED))
        *page = copy_page(*page & ~GROUPED_PAGE_SHARED);
    return image_at(*page);
}

void clear_grouped_table(grouped_table table)
{
    image_ref *pages = image_at(table);
    for (size_t at = 0; at < DIRECTORY_SIZE; at++) {
        if (!pages[at])
            continue;
        if (!(pages[at] & GROUPED_PAGE_SHARED))
            image_free(pages[at]);
        pages[at] = 0;
    }
}

void copy_grouped_table(grouped_table target, grouped_table source)
{
    clear_grouped_table(target);
    image_ref *from = image_at(source);
    image_ref *to = image_at(target);
    for (size_t at = 0; at < DIRECTORY_SIZE; at++) {
        if (!from[at])
            continue;
        if (from[at] & GROUPED_PAGE_SHARED)
            to[at] = from[at];
        else if (((const table_page *)image_at(from[at]))->had_local_entries)
            to[at] = copy_page(from[at]);
        else
            to[at] = from[at] |= GROUPED_PAGE_SHARED;
    }
}

void grouped_set(grouped_table table, uint32_t key, uint64_t value, bool global, grouped_tracer *tracer)
{
    table_page *page = writable_page(table, key);
    uint64_t *entry = &page->entries[key % GROUPED_PAGE_SIZE];
    const uint32_t level = global ? 0 : groups.level;
    if (level != 0 && level != (*entry & LEVEL_MASK)) {
        save_table_entry(table, key, *entry, tracer);
        page->had_local_entries = true;
    }
    *entry = value << GROUPED_LEVEL_BITS | level;
    if (tracer && integer_parameter(INT_TRACING_ASSIGNS) > 1)
        tracer("assigning", key, value);
}

void restore_table_entry(grouped_table table, uint32_t key, uint64_t old, grouped_tracer *tracer)
{
    uint64_t *entry = &writable_page(table, key)->entries[key % GROUPED_PAGE_SIZE];
    if ((*entry & LEVEL_MASK) == 0)
        return;
    *entry = old;
    if (tracer && integer_parameter(INT_TRACING_RESTORES) > 1)
        tracer("restoring", key, old >> GROUPED_LEVEL_BITS);
}
