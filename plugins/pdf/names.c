#include "names.h"

#include <stdlib.h>
#include <string.h>

static uint32_t hash_of(pdf_id id)
{
    uint32_t hash = id.name ? 2166136261U : (uint32_t)id.number * 2654435761U;
    for (const char *at = id.name; at && *at; at++)
        hash = (hash ^ (unsigned char)*at) * 16777619U;
    return hash ^ hash >> 15;
}

static bool are_equal(pdf_id a, pdf_id b)
{
    return a.name && b.name ? strcmp(a.name, b.name) == 0 : a.name == b.name && a.number == b.number;
}

static uint32_t *slot_for(const pdf_name_table *table, pdf_id id)
{
    for (size_t at = hash_of(id);; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (!*slot || are_equal(table->entries.items[*slot - 1].id, id))
            return slot;
    }
}

static void grow(pdf_name_table *table)
{
    free(table->slots);
    table->slot_count = table->slot_count ? 4 * table->slot_count : 64;
    table->slots = pdf_allocate(table->slot_count * sizeof *table->slots);
    for (size_t i = 0; i < table->entries.count; i++)
        *slot_for(table, table->entries.items[i].id) = (uint32_t)i + 1;
}

pdf_named *pdf_find_named(pdf_name_table *table, pdf_id id, pdf_object_kind kind)
{
    if (2 * table->entries.count >= table->slot_count)
        grow(table);
    uint32_t *slot = slot_for(table, id);
    if (!*slot) {
        *PDF_PUSH(table->entries) =
            (pdf_named){{pdf_duplicate(id.name), id.number}, pdf_new_object_of(kind, NULL), false};
        *slot = (uint32_t)table->entries.count;
    }
    return &table->entries.items[*slot - 1];
}
