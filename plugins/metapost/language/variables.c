#include "interpreter.h"

static size_t bucket_of(const variable_table *table, const variable *parent, token key)
{
    const uint64_t bits = key.kind == TOKEN_SYMBOL ? (uintptr_t)key.symbol : (uint64_t)to_units(key.number);
    const uint64_t mixed = (bits * 0x9e3779b97f4a7c15U + (uintptr_t)parent) * 0xff51afd7ed558ccdU;
    return (size_t)(mixed >> 32) & (table->bucket_count - 1);
}

static bool same_key(token a, token b)
{
    return a.kind == b.kind && (a.kind == TOKEN_SYMBOL ? a.symbol == b.symbol : a.number == b.number);
}

static variable *find_child(const interpreter *mp, const variable *parent, token key)
{
    if (!parent->first_child)
        return NULL;
    variable *found = mp->variables.buckets[bucket_of(&mp->variables, parent, key)];
    while (found && (found->parent != parent || !same_key(found->key, key)))
        found = found->next;
    return found;
}

static void link_variable(variable_table *table, variable *linked)
{
    variable **bucket = &table->buckets[bucket_of(table, linked->parent, linked->key)];
    linked->next = *bucket;
    *bucket = linked;
}

static void grow_variable_table(interpreter *mp)
{
    variable_table *table = &mp->variables;
    variable **old = table->buckets;
    const size_t old_count = table->bucket_count, count = old ? 4 * old_count : 256;
    table->buckets =
        memset(heap_take(&mp->memory, count * sizeof(variable *)), 0, count * sizeof(variable *));
    table->bucket_count = count;
    for (size_t i = 0; i < old_count; i++) {
        for (variable *each = old[i], *next = NULL; each; each = next) {
            next = each->next;
            link_variable(table, each);
        }
    }
    if (old)
        heap_give(&mp->memory, old, old_count * sizeof(variable *));
}

static variable *new_variable(interpreter *mp, variable *parent, token key)
{
    variable *made = NEW(&mp->memory, variable);
    *made = (variable){.pattern = made, .parent = parent, .key = key};
    if (!parent)
        return made;
    if (mp->variables.count == mp->variables.bucket_count)
        grow_variable_table(mp);
    mp->variables.count++;
    link_variable(&mp->variables, made);
    made->next_sibling = parent->first_child;
    parent->first_child = made;
    return made;
}

static token pattern_key(const interpreter *mp, token key)
{
    return key.kind == TOKEN_SYMBOL ? key : symbol_token(mp->symbols.frozen[FROZEN_ANY_SUBSCRIPT]);
}

static variable *child_of(interpreter *mp, variable *parent, token key)
{
    variable *child = find_child(mp, parent, key);
    if (child)
        return child;
    const bool is_pattern = parent->pattern == parent && key.kind == TOKEN_SYMBOL;
    variable *pattern = is_pattern ? NULL : child_of(mp, parent->pattern, pattern_key(mp, key));
    child = new_variable(mp, parent, key);
    if (pattern)
        child->pattern = pattern;
    return child;
}

static variable *root_of(const token *name)
{
    return name->symbol->meaning.command == COMMAND_TAG ? name->symbol->meaning.variable : NULL;
}

variable *find_variable(interpreter *mp, const token *name, size_t length)
{
    meaning *tag = &name->symbol->meaning;
    if (tag->command != COMMAND_TAG)
        return NULL;
    if (!tag->variable)
        tag->variable = new_variable(mp, NULL, *name);
    variable *found = tag->variable;
    for (size_t i = 1; i < length && !found->pattern->macro; i++)
        found = child_of(mp, found, name[i]);
    if (found->pattern->macro)
        return NULL;
    if (found->declared == TYPE_UNDEFINED) {
        if (found->pattern->declared == TYPE_UNDEFINED)
            found->pattern->declared = TYPE_NUMBER;
        found->declared = found->pattern->declared;
    }
    return found;
}

variable *find_pattern(const interpreter *mp, const token *name, size_t length)
{
    variable *found = root_of(name);
    for (size_t i = 1; found && i < length; i++)
        found = find_child(mp, found, pattern_key(mp, name[i]));
    return found;
}

value *value_of(interpreter *mp, variable *used)
{
    if (used->value.type == TYPE_UNDEFINED)
        used->value = new_unknown(mp, used->declared, used);
    return &used->value;
}

void forget_value(interpreter *mp, variable *forgotten)
{
    const value old = forgotten->value;
    if (old.type == TYPE_UNKNOWN && old.unknown->owner == forgotten)
        old.unknown->owner = NULL;
    release_value(mp, old);
    forgotten->value.type = TYPE_UNDEFINED;
}

static void undefine(interpreter *mp, variable *target)
{
    forget_value(mp, target);
    target->declared = TYPE_UNDEFINED;
    if (target->macro)
        drop_macro(mp, target->macro);
    target->macro = NULL;
}

static void drop_children(interpreter *mp, variable *parent)
{
    while (parent->first_child) {
        variable *child = parent->first_child;
        variable **link = &mp->variables.buckets[bucket_of(&mp->variables, parent, child->key)];
        while (*link != child)
            link = &(*link)->next;
        *link = child->next;
        mp->variables.count--;
        parent->first_child = child->next_sibling;
        drop_variable(mp, child);
    }
}

void drop_variable(interpreter *mp, variable *root)
{
    drop_children(mp, root);
    undefine(mp, root);
    DELETE(&mp->memory, root);
}

static void forget_below(interpreter *mp, variable *start, const token *rest, size_t length,
                         bool with_suffixes)
{
    if (length == 0) {
        if (with_suffixes)
            drop_children(mp, start);
        undefine(mp, start);
        return;
    }
    if (rest->symbol == mp->symbols.frozen[FROZEN_ANY_SUBSCRIPT])
        for (variable *child = start->first_child; child; child = child->next_sibling)
            if (child->key.kind == TOKEN_NUMBER)
                forget_below(mp, child, rest + 1, length - 1, with_suffixes);
    variable *named = find_child(mp, start, *rest);
    if (named)
        forget_below(mp, named, rest + 1, length - 1, with_suffixes);
}

void forget_matches(interpreter *mp, const token *pattern, size_t length, bool with_suffixes)
{
    variable *root = root_of(pattern);
    if (root)
        forget_below(mp, root, pattern + 1, length - 1, with_suffixes);
}

/* ---- Groups ---- */

void begin_group(interpreter *mp)
{
    APPEND(&mp->memory, mp->saves, (saved){.kind = SAVED_GROUP});
}

void save_symbol(interpreter *mp, symbol *hidden)
{
    if (mp->saves.count == 0) {
        clear_symbol(mp, hidden);
        return;
    }
    APPEND(&mp->memory, mp->saves,
           (saved){.kind = SAVED_SYMBOL, .symbol = hidden, .meaning = hidden->meaning});
    hidden->meaning = (meaning){.command = COMMAND_TAG};
}

void save_internal(interpreter *mp, int code)
{
    if (mp->saves.count > 0)
        APPEND(&mp->memory, mp->saves,
               (saved){.kind = SAVED_INTERNAL,
                       .internal = code,
                       .value = copy_value(mp, &mp->internals.items[code].value)});
}

void set_internal(interpreter *mp, int code, value given)
{
    release_value(mp, mp->internals.items[code].value);
    mp->internals.items[code].value = given;
}

static void trace_restore(interpreter *mp, const saved *entry)
{
    if (entry->kind == SAVED_SYMBOL)
        trace(mp, "{restoring %y}", entry->symbol);
    else if (entry->value.type == TYPE_NUMBER)
        trace(mp, "{restoring %y=%n}", mp->internals.items[entry->internal].name, entry->value.number);
    else
        trace(mp, "{restoring %y=%t}", mp->internals.items[entry->internal].name, entry->value.string);
}

void end_group(interpreter *mp)
{
    for (;;) {
        const saved *entry = &mp->saves.items[--mp->saves.count];
        if (entry->kind == SAVED_GROUP)
            return;
        if (is_on(mp, TRACING_RESTORES))
            trace_restore(mp, entry);
        if (entry->kind == SAVED_INTERNAL) {
            set_internal(mp, entry->internal, entry->value);
        } else {
            clear_symbol(mp, entry->symbol);
            entry->symbol->meaning = entry->meaning;
        }
    }
}
