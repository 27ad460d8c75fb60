/* Copying and freeing. Nested lists wait on a stack of their own, so depth costs no C stack. */
#include <stdio.h>

#include "core/input/token_list.h"
#include "core/node/descriptor.h"
#include "core/node/node.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print_tokens.h"

typedef union {
    node_ref *to_copy; /* a field of a copy that still names the original's list */
    node_ref to_free;
} waiting_list;

/* Hooks may copy and free too, so each call works above the height at which it found the stack. */
static struct {
    waiting_list *items;
    size_t count, capacity;
} waiting;

static inline void put_off(waiting_list item)
{
    if (UNLIKELY(waiting.count == waiting.capacity)) {
        waiting.capacity = waiting.capacity * 2 + 64;
        waiting.items = reallocate(waiting.items, waiting.capacity * sizeof item);
    }
    waiting.items[waiting.count++] = item;
}

static void copy_value_in_place(node_value *value)
{
    switch (value->kind) {
    case VALUE_TOKENS:
        keep_token_list(value->tokens);
        break;
    case VALUE_STRING:
        *value = string_value(value_string(*value), image_size(value->string) - 1);
        break;
    case VALUE_NODES:
        put_off((waiting_list){.to_copy = &value->nodes});
        break;
    case VALUE_ATTRIBUTES:
        keep_attributes(value->nodes);
        break;
    case VALUE_SCRIPT:
        value->script = scripting.keep_value(value->script);
        break;
    default:
        break;
    }
}

/* A copy of an attribute list or of a link in its chain belongs to no node yet. */
static void detach_attribute_copy(node_record *copy)
{
    if (copy->type == NODE_ATTRIBUTE)
        copy->attribute.owner = NO_NODE;
    else
        copy->attribute_list = (attribute_list_fields){0};
}

static inline node_ref copy_record(node_ref original)
{
    const node_descriptor *descriptor = descriptor_of(original);
    const node_ref copy = take_node_record();
    node_record *record = node_at(copy);
    *record = *node_at(original);
    record->next = record->prev = NO_NODE;
    keep_attributes(record->attributes);
    for (unsigned i = 0; i < descriptor->list_count; i++) {
        node_ref *list = field_address(copy, descriptor->lists[i]);
        if (*list)
            put_off((waiting_list){.to_copy = list});
    }
    for (unsigned i = 0; i < descriptor->value_count; i++)
        copy_value_in_place(field_address(copy, descriptor->values[i]));
    if (UNLIKELY(descriptor->has_mark))
        keep_token_list(record->mark.tokens);
    if (UNLIKELY(record->type == NODE_ATTRIBUTE || record->type == NODE_ATTRIBUTE_LIST))
        detach_attribute_copy(record);
    if (scripting.copy_properties)
        scripting.copy_properties(copy, original);
    return copy;
}

static void report_freed_node(const char *action, node_ref node)
{
    report_error("A list leads to a node that is no longer in use: Lua code has freed it, put it in\n"
                 "two lists, or made a list circular. I am leaving out the rest of that list.",
                 "Attempt to %s node %u, which is already free", action, node);
}

/* `allowance` is how many more nodes may be copied before it is plain that a list holds itself. */
static node_ref copy_level(node_ref first, node_ref stop, size_t *allowance)
{
    node_list copies = {0};
    for (node_ref node = first; node && node != stop; node = next_of(node)) {
        if (UNLIKELY(type_of(node) == NODE_FREE)) {
            report_freed_node("copy", node);
            break;
        }
        if (UNLIKELY(--*allowance == 0))
            report_circular_list();
        node_list_add(&copies, copy_record(node));
    }
    return copies.first;
}

static size_t copy_allowance(void)
{
    return 2 * (size_t)node_store.limit;
}

static void copy_waiting_lists(size_t floor, size_t allowance)
{
    while (waiting.count > floor) {
        node_ref *field = waiting.items[--waiting.count].to_copy;
        *field = copy_level(*field, NO_NODE, &allowance);
    }
}

node_ref copy_range(node_ref first, node_ref stop)
{
    const size_t floor = waiting.count;
    size_t allowance = copy_allowance();
    const node_ref copy = copy_level(first, stop, &allowance);
    copy_waiting_lists(floor, allowance);
    return copy;
}

node_ref copy_list(node_ref first)
{
    return copy_range(first, NO_NODE);
}

node_ref copy_node(node_ref original)
{
    if (next_of(original) == original && original)
        report_circular_list();
    return copy_range(original, next_of(original));
}

static void release_value(node_value value)
{
    switch (value.kind) {
    case VALUE_TOKENS:
        drop_token_list(value.tokens);
        break;
    case VALUE_STRING:
        image_free(value.string);
        break;
    case VALUE_NODES:
        put_off((waiting_list){.to_free = value.nodes});
        break;
    case VALUE_ATTRIBUTES:
        drop_attributes(value.nodes);
        break;
    case VALUE_SCRIPT:
        scripting.drop_value(value.script);
        break;
    default:
        break;
    }
}

/* Returns false for a record that cannot be freed, which ends its list. */
static inline bool free_record(node_ref node)
{
    node_record *record = node_at(node);
    if (UNLIKELY(record->type == NODE_FREE)) {
        report_freed_node("free", node);
        return false;
    }
    if (UNLIKELY(record->type == NODE_ATTRIBUTE_LIST)) {
        if (record->attribute_list.references == 0)
            free_attribute_list(node);
        return false;
    }
    const node_descriptor *descriptor = descriptor_of(node);
    for (unsigned i = 0; i < descriptor->list_count; i++) {
        const node_ref list = *(const node_ref *)field_address(node, descriptor->lists[i]);
        if (list)
            put_off((waiting_list){.to_free = list});
    }
    for (unsigned i = 0; i < descriptor->value_count; i++)
        release_value(*(const node_value *)field_address(node, descriptor->values[i]));
    if (UNLIKELY(descriptor->has_mark))
        drop_token_list(record->mark.tokens);
    drop_attributes(record->attributes);
    if (scripting.drop_properties)
        scripting.drop_properties(node);
    return_node_record(node);
    return true;
}

static void free_waiting_lists(size_t floor)
{
    while (waiting.count > floor) {
        node_ref node = waiting.items[--waiting.count].to_free;
        while (node) {
            const node_ref next = next_of(node);
            node = free_record(node) ? next : NO_NODE;
        }
    }
}

void free_node(node_ref node)
{
    const size_t floor = waiting.count;
    if (node && free_record(node))
        free_waiting_lists(floor);
}

void free_list(node_ref first)
{
    const size_t floor = waiting.count;
    put_off((waiting_list){.to_free = first});
    free_waiting_lists(floor);
}

void replace_value(node_value *field, node_value value)
{
    const size_t floor = waiting.count;
    const node_value old = *field;
    *field = value;
    release_value(old);
    free_waiting_lists(floor);
}

void value_to_text(node_value value, text_buffer *out)
{
    char digits[16];
    if (value.kind == VALUE_STRING)
        text_buffer_add(out, value_string(value), image_size(value.string) - 1);
    else if (value.kind == VALUE_TOKENS)
        token_list_to_text(value.tokens, out);
    else if (value.kind == VALUE_NUMBER)
        text_buffer_add(out, digits, (size_t)snprintf(digits, sizeof digits, "%d", value.number));
}
