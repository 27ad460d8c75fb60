/* The table of symbols. */
#include "interpreter.h"

static uint32_t hash_name(const char *name, size_t length)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)name[i]) * 16777619U;
    return hash;
}

static symbol *new_symbol(interpreter *mp, const char *name, size_t length)
{
    symbol *made = heap_take(&mp->memory, sizeof(symbol) + length + 1);
    *made = (symbol){.meaning.command = COMMAND_TAG, .hash = hash_name(name, length), .length = length};
    memcpy(made->name, name, length);
    made->name[length] = '\0';
    return made;
}

static void link_symbol(symbol_table *table, symbol *linked)
{
    symbol **bucket = &table->buckets[linked->hash & (table->bucket_count - 1)];
    linked->next = *bucket;
    *bucket = linked;
}

static void grow_symbol_table(interpreter *mp)
{
    symbol_table *table = &mp->symbols;
    symbol **old = table->buckets;
    const size_t old_count = table->bucket_count, count = old ? 4 * old_count : 1024;
    table->buckets = memset(heap_take(&mp->memory, count * sizeof(symbol *)), 0, count * sizeof(symbol *));
    table->bucket_count = count;
    for (size_t i = 0; i < old_count; i++) {
        for (symbol *each = old[i], *next = NULL; each; each = next) {
            next = each->next;
            link_symbol(table, each);
        }
    }
    if (old)
        heap_give(&mp->memory, old, old_count * sizeof(symbol *));
}

symbol *find_symbol(const interpreter *mp, const char *name, size_t length)
{
    if (!mp->symbols.buckets)
        return NULL;
    const uint32_t hash = hash_name(name, length);
    symbol *found = mp->symbols.buckets[hash & (mp->symbols.bucket_count - 1)];
    while (found &&
           (found->hash != hash || found->length != length || memcmp(found->name, name, length) != 0))
        found = found->next;
    return found;
}

symbol *intern(interpreter *mp, const char *name, size_t length)
{
    symbol *found = find_symbol(mp, name, length);
    if (found)
        return found;
    if (mp->symbols.count++ == mp->symbols.bucket_count)
        grow_symbol_table(mp);
    found = new_symbol(mp, name, length);
    link_symbol(&mp->symbols, found);
    return found;
}

symbol *new_frozen(interpreter *mp, const char *name, meaning frozen)
{
    symbol *made = new_symbol(mp, name, strlen(name));
    made->meaning = frozen;
    made->is_frozen = true;
    return made;
}

void clear_symbol(interpreter *mp, symbol *cleared)
{
    const meaning old = cleared->meaning;
    if (is_macro(old.command))
        drop_macro(mp, old.macro);
    else if (old.command == COMMAND_TAG && old.variable)
        drop_variable(mp, old.variable);
    cleared->meaning = (meaning){.command = COMMAND_TAG};
}
