/* The nest: the stack of lists under construction, each with its mode. Level 0 is the main vertical list,
 * whose nodes wait there for the page builder. Levels never move. */
#ifndef QUOIN_BUILD_NEST_H
#define QUOIN_BUILD_NEST_H

#include "core/node/node.h"

/* The numbers are those that Lua sees. A list's mode is negative inside a box or a text formula. */
typedef enum {
    MODE_NONE = 0, /* while a \write expands */
    MODE_VERTICAL = 1,
    MODE_HORIZONTAL = 134,
    MODE_MATH = 267,
} list_mode;

enum {
    IGNORE_DEPTH = -1000 * UNITY, /* a \prevdepth that asks for no interline glue */
    NORMAL_SPACE_FACTOR = 1000,
    MAX_NEST_DEPTH = 10000,
};

typedef struct {
    int32_t mode;
    node_ref head, tail; /* `head` is a dummy; the list is empty when they are the same */
    int32_t line;        /* where the list began; negative in the output routine */
    int32_t prev_graf;
    scaled prev_depth;
    int32_t space_factor;
    node_ref incomplete_fraction; /* math: what \over has begun */
    node_ref last_fence;          /* math: the latest \left or \middle */
    node_ref directions;          /* for Lua alone */
    node_ref open_directions;     /* vertical: dir nodes for the text that follows a display */
    int32_t math_style;           /* \mathstyle; -1 outside math */
    bool math_direction_differs;  /* math: from the text's */
} list_state;

extern list_state nest[MAX_NEST_DEPTH + 1];
extern list_state *current_list;

static inline size_t nest_depth(void)
{
    return (size_t)(current_list - nest);
}

/* Begins an empty list. It inherits \prevdepth, \spacefactor and the incomplete fraction. */
void push_nest(int32_t mode);
/* Leaves the current list and returns its first node, which the caller now owns. */
node_ref pop_nest(void);

/* The mode without its sign. */
static inline list_mode base_mode(void)
{
    return (list_mode)(current_list->mode < 0 ? -current_list->mode : current_list->mode);
}

static inline bool mode_is_inner(void)
{
    return current_list->mode < 0;
}

static inline bool current_list_is_empty(void)
{
    return current_list->head == current_list->tail;
}

/* Appends one node, which has no `next`, and returns it. */
static inline node_ref append_node(node_ref node)
{
    set_next(current_list->tail, node);
    set_prev(node, current_list->tail);
    current_list->tail = node;
    return node;
}

/* Appends a whole list, which may be empty. */
void append_list(node_ref first);
/* Empties the current list and returns its first node. */
node_ref take_current_list(void);
/* Takes the last node off the current list, which is not empty. */
node_ref remove_last_node(void);
/* Finds the current list's end again, after Lua code has had the chance to change the list. */
void find_current_tail(void);

/* Appends a box to the current vertical list behind its interline glue, or lets append_to_vlist_filter do
 * so. `origin` is what that callback is told: "box", "post_linebreak", "alignment", "equation", ... */
void append_to_vlist(node_ref box, const char *origin);
/* The glue that goes above a box of that height when the one before it has that depth. */
node_ref new_interline_glue(scaled previous_depth, scaled height);

/* The innermost vertical list, which holds \prevgraf. */
list_state *enclosing_vertical_list(void);

/* "vertical mode", "restricted horizontal mode", ..., "no mode". */
const char *mode_name(int32_t mode);

/* The text of \showlists and of \showgroups, inside a diagnostic that the caller has begun. */
void show_lists(void);
void show_groups(void);

#endif
