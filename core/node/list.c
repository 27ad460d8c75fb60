#include "core/node/list.h"

#include "core/report/error.h"

void report_circular_list(void)
{
    fatal_report("nodes", "a node list is circular: it leads back to one of its own nodes");
}

/* Looks ahead each time that `steps` has doubled. */
void check_for_circle(node_ref node, uint32_t steps)
{
    if (steps / 2 > node_store.limit)
        report_circular_list();
    if (steps & (steps - 1))
        return;
    for (uint32_t ahead = 0; node; node = next_of(node))
        if (walked_in_circle(&ahead))
            report_circular_list();
}

node_ref last_node_of(node_ref first)
{
    node_ref last = NO_NODE;
    FOR_EACH_NODE (node, first)
        last = node;
    return last;
}

uint32_t list_length(node_ref first)
{
    uint32_t length = 0;
    for (node_ref node = first; node;)
        node = next_guarded(node, &length);
    return length;
}

void node_list_add_all(node_list *list, node_ref first)
{
    if (!first)
        return;
    link_nodes(list->last, first);
    if (!list->first)
        list->first = first;
    list->last = last_node_of(first);
}

node_ref repair_list(node_ref first)
{
    node_ref last = first;
    uint32_t steps = 0;
    for (node_ref node = next_of(first); node; node = next_guarded(node, &steps)) {
        if (UNLIKELY(type_of(node) == NODE_FREE)) {
            set_next(last, NO_NODE);
            report_error("Lua code has freed a node without taking it out of its list. I am ending the\n"
                         "list there.",
                         "A list leads to node %u, which is already free", node);
            break;
        }
        set_prev(node, last);
        last = node;
    }
    return last;
}
