/* The array that holds every node, and typed access to it. Node 0 is always free and has no links. */
#ifndef QUOIN_NODE_STORE_H
#define QUOIN_NODE_STORE_H

#include "core/node/layout.h"

/* What a format keeps. */
typedef struct {
    node_ref limit; /* every node is below this */
    node_ref first_free;
    uint32_t in_use;
} node_store_state;

extern node_record *node_records;
extern node_store_state node_store;
/* When set, it fills in each new node's source file and line. */
extern void (*stamp_node_source)(node_record *node);

static inline node_record *node_at(node_ref node)
{
    return node_records + node;
}

/* Whether any number at all is a node in use. */
static inline bool node_is_live(uint64_t number)
{
    return number < node_store.limit && node_records[number].type != NODE_FREE;
}

static inline node_type type_of(node_ref node)
{
    return (node_type)node_at(node)->type;
}

static inline unsigned subtype_of(node_ref node)
{
    return node_at(node)->subtype;
}

static inline void set_subtype(node_ref node, unsigned subtype)
{
    node_at(node)->subtype = (uint16_t)subtype;
}

static inline node_ref next_of(node_ref node)
{
    return node_at(node)->next;
}

static inline node_ref prev_of(node_ref node)
{
    return node_at(node)->prev;
}

/* These two change one link; link_nodes changes both. */
static inline void set_next(node_ref node, node_ref next)
{
    node_at(node)->next = next;
}

static inline void set_prev(node_ref node, node_ref prev)
{
    node_at(node)->prev = prev;
}

/* as_glyph(node)->font, as_box(node)->width, as_glue(node)->spec.width, ... */
#define NODE_ACCESSOR(name)                                                                                  \
    static inline name##_fields *as_##name(node_ref node)                                                    \
    {                                                                                                        \
        return &node_at(node)->name;                                                                         \
    }
NODE_ACCESSOR(box)
NODE_ACCESSOR(rule)
NODE_ACCESSOR(insert)
NODE_ACCESSOR(mark)
NODE_ACCESSOR(sublist)
NODE_ACCESSOR(boundary)
NODE_ACCESSOR(disc)
NODE_ACCESSOR(local_par)
NODE_ACCESSOR(dir)
NODE_ACCESSOR(glue)
NODE_ACCESSOR(math)
NODE_ACCESSOR(kern)
NODE_ACCESSOR(margin_kern)
NODE_ACCESSOR(penalty)
NODE_ACCESSOR(glyph)
NODE_ACCESSOR(choice)
NODE_ACCESSOR(noad)
NODE_ACCESSOR(fraction)
NODE_ACCESSOR(fence)
NODE_ACCESSOR(math_char)
NODE_ACCESSOR(delimiter)
NODE_ACCESSOR(page_insert)
NODE_ACCESSOR(attribute_list)
NODE_ACCESSOR(attribute)
NODE_ACCESSOR(file)
NODE_ACCESSOR(literal)
NODE_ACCESSOR(late_lua)
NODE_ACCESSOR(user)
NODE_ACCESSOR(annotation)
NODE_ACCESSOR(action)
NODE_ACCESSOR(color_stack)
NODE_ACCESSOR(link_state)
#undef NODE_ACCESSOR

/* A stand-in with the numbers that a freed node held, and none of its lists or texts. It is for reading
 * only, is never live, and lasts until the next node is made. Packages read freed nodes, as LuaTeX lets them.
 */
node_ref ghost_of(node_ref freed);

/* A record with undefined contents, and its return. Only core/node calls these. */
node_ref grow_node_store(void);

static inline node_ref take_node_record(void)
{
    const node_ref node = node_store.first_free;
    node_store.in_use++;
    if (UNLIKELY(!node))
        return grow_node_store();
    node_store.first_free = node_at(node)->next_free;
    __builtin_prefetch(node_at(node_store.first_free), 1);
    return node;
}

/* A stale link to the record then leads to a list's end. Its `prev` stays, since packages follow it. */
static inline void return_node_record(node_ref node)
{
    node_record *record = node_at(node);
    record->former_type = record->type;
    record->former_attributes = record->attributes;
    record->type = NODE_FREE;
    record->next = record->attributes = NO_NODE;
    record->next_free = node_store.first_free;
    node_store.first_free = node;
    node_store.in_use--;
}

#endif
