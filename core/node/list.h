/* Doubly linked lists of nodes. Lua code can tie a list into a circle or leave its `prev` links wrong, so
 * a loop over a list that Lua may have touched counts its steps, and repair_list follows a callback. */
#ifndef QUOIN_NODE_LIST_H
#define QUOIN_NODE_LIST_H

#include "core/node/store.h"

/* A list being built. Start from {0}. */
typedef struct {
    node_ref first, last;
} node_list;

/* Ends the run with an error that says so. */
_Noreturn void report_circular_list(void);

/* Whether a walk has now taken more steps than there are nodes. Start `*steps` at 0. */
static inline bool walked_in_circle(uint32_t *steps)
{
    return UNLIKELY(++*steps > node_store.limit);
}

/* A walk that makes nodes as it goes never outruns their number, so a long walk looks ahead instead. */
enum {
    STEPS_BETWEEN_CHECKS = 1 << 14
};
void check_for_circle(node_ref node, uint32_t steps);

/* next_of, for a walk that ends the run if the list is circular. */
static inline node_ref next_guarded(node_ref node, uint32_t *steps)
{
    if (UNLIKELY(++*steps % STEPS_BETWEEN_CHECKS == 0))
        check_for_circle(node, *steps);
    return next_of(node);
}

/* The body may not free `node`. */
#define FOR_EACH_NODE(node, first)                                                                           \
    for (node_ref node = (first), node##_steps = 0; node; node = next_guarded(node, &node##_steps))

/* Makes `second` follow `first`. Either may be NO_NODE. */
static inline void link_nodes(node_ref first, node_ref second)
{
    if (first)
        set_next(first, second);
    if (second)
        set_prev(second, first);
}

static inline void insert_node_after(node_ref place, node_ref added)
{
    link_nodes(added, next_of(place));
    link_nodes(place, added);
}

/* `place` has a correct `prev`, or none. */
static inline void insert_node_before(node_ref place, node_ref added)
{
    link_nodes(prev_of(place), added);
    link_nodes(added, place);
}

/* Joins the node's neighbours and clears its links. Returns the node that followed it. */
static inline node_ref unlink_node(node_ref node)
{
    const node_ref next = next_of(node);
    link_nodes(prev_of(node), next);
    node_at(node)->next = node_at(node)->prev = NO_NODE;
    return next;
}

/* Ends the list at `node` and returns the rest. */
static inline node_ref split_list_after(node_ref node)
{
    const node_ref rest = next_of(node);
    set_next(node, NO_NODE);
    link_nodes(NO_NODE, rest);
    return rest;
}

/* Empties a field that holds a list, and returns the list. */
static inline node_ref take_list(node_ref *field)
{
    const node_ref list = *field;
    *field = NO_NODE;
    return list;
}

/* Adds one node, whatever its links were. */
static inline void node_list_add(node_list *list, node_ref node)
{
    link_nodes(list->last, node);
    set_next(node, NO_NODE);
    if (!list->first)
        list->first = node;
    list->last = node;
}

/* Adds a whole list, which may be empty. */
void node_list_add_all(node_list *list, node_ref first);

/* NO_NODE for an empty list. */
node_ref last_node_of(node_ref first);
uint32_t list_length(node_ref first);
/* Sets the `prev` of each node after the first, cuts the list with an error where it runs into a freed
 * node, and returns the last node. */
node_ref repair_list(node_ref first);

#endif
