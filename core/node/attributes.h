/* Attribute lists. A list is a counted node that holds a sorted array, and is shared by all the nodes made
 * while the attribute registers stay the same. NO_NODE is the empty list. */
#ifndef QUOIN_NODE_ATTRIBUTES_H
#define QUOIN_NODE_ATTRIBUTES_H

#include "core/node/store.h"

typedef struct {
    int32_t number, value;
} attribute_pair;

typedef struct {
    node_ref list; /* holds a reference */
    bool is_current;
} attribute_cache_state;

extern attribute_cache_state attribute_cache;

/* Call this whenever an attribute register is assigned or restored. */
static inline void attributes_changed(void)
{
    attribute_cache.is_current = false;
}

node_ref refresh_current_attributes(void);

/* The list that the registers give now. Keep it to hold it past the next assignment. */
static inline node_ref current_attributes(void)
{
    return LIKELY(attribute_cache.is_current) ? attribute_cache.list : refresh_current_attributes();
}

static inline node_ref keep_attributes(node_ref list)
{
    if (list)
        as_attribute_list(list)->references++;
    return list;
}

void free_attribute_list(node_ref list);

static inline void drop_attributes(node_ref list)
{
    if (list && --as_attribute_list(list)->references == 0)
        free_attribute_list(list);
}

static inline node_ref attributes_of(node_ref node)
{
    return node_at(node)->attributes;
}

/* The node takes a reference of its own. */
static inline void set_attributes(node_ref node, node_ref list)
{
    const node_ref old = attributes_of(node);
    node_at(node)->attributes = keep_attributes(list);
    drop_attributes(old);
}

static inline void copy_attributes(node_ref to, node_ref from)
{
    set_attributes(to, attributes_of(from));
}

/* UNSET_ATTRIBUTE when the list lacks it. */
static inline int32_t attribute_in_list(node_ref list, int32_t number)
{
    if (!list)
        return UNSET_ATTRIBUTE;
    const attribute_pair *pair = image_at(as_attribute_list(list)->pairs);
    for (const attribute_pair *end = pair + as_attribute_list(list)->count; pair < end; pair++)
        if (pair->number >= number)
            return pair->number == number ? pair->value : UNSET_ATTRIBUTE;
    return UNSET_ATTRIBUTE;
}

static inline int32_t node_attribute(node_ref node, int32_t number)
{
    return attribute_in_list(attributes_of(node), number);
}

/* Changes this node alone. UNSET_ATTRIBUTE removes the attribute. */
void set_node_attribute(node_ref node, int32_t number, int32_t value);

/* Lua sees a list as a chain of attribute nodes. This makes the chain, if it is not there yet. */
void expose_attribute_list(node_ref list);
/* Takes the array from the chain, after Lua has changed that. */
void reread_attribute_list(node_ref list);

#endif
