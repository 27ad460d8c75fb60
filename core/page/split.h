/* Breaking a vertical list: \vsplit, and the steps that it shares with the page builder. */
#ifndef QUOIN_PAGE_SPLIT_H
#define QUOIN_PAGE_SPLIT_H

#include "core/node/pack.h"

enum {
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

/* Ends the list `*first` before `place` and returns the rest: NO_NODE if `place` is not in the list. */
node_ref cut_list_before(node_ref *first, node_ref place);
/* The glue that puts the baseline of a first box of that height `skip` below the top. */
node_ref new_top_glue(glue_spec skip, glue_subtype subtype, scaled height);
/* Reports and repairs glue that can shrink without limit, and says whether it could. `where` ends the
 * message. */
bool make_shrink_finite(node_ref glue, const char *where);

/* AWFUL_COST if the material cannot shrink enough. A negative `shortfall` is an excess. */
int32_t vertical_badness(int64_t shortfall, bool stretches_infinitely, scaled stretch, scaled shrink);
/* `surcharge` counts only for a break that is neither forced nor as bad as can be. */
int32_t vertical_break_cost(int32_t list_badness, int32_t penalty, int32_t surcharge);

/* Whether glue that follows this node is a place to break. */
static inline bool precedes_break(node_ref node)
{
    return type_of(node) < NODE_MATH;
}

#endif
