/* Breaking a vertical list: \vsplit, and the steps that it shares with the page builder. */
#ifndef QUOIN_PAGE_SPLIT_H
#define QUOIN_PAGE_SPLIT_H

#include "core/node/pack.h"

enum {
    INFINITE_PENALTY = 10000,
    EJECT_PENALTY = -INFINITE_PENALTY,
    DEPLORABLE_COST = 100000,
    AWFUL_COST = 0x3FFFFFFF,
};

/* Takes the first `height` of a box register, which keeps the rest. With PACK_ADDITIONAL, as for `upto`,
 * the result has its natural height. NO_NODE if the register is void. */
node_ref split_box_register(int32_t number, scaled height, pack_mode mode);

typedef struct {
    node_ref place; /* the first node after the break; NO_NODE at the list's end */
    scaled size;    /* the natural height plus depth before it */
} vertical_break;

vertical_break find_vertical_break(node_ref first, scaled height, scaled max_depth);

/* Drops the glue, kerns and penalties before a list's first box, puts `top_skip` there as \splittopskip,
 * and returns the new first node. With `discards` not NULL, what is dropped goes there. */
node_ref prune_top(node_ref first, glue_spec top_skip, node_list *discards);

/* Whether glue that follows this node is a place to break. */
static inline bool precedes_break(node_ref node)
{
    return type_of(node) < NODE_MATH;
}

#endif
