/* Groups, and the save stack that undoes local assignments when one ends. */
#ifndef QUOIN_STATE_GROUPS_H
#define QUOIN_STATE_GROUPS_H

#include "core/state/types.h"

/* The numbers are those of \currentgrouptype. The last few are never begun: they only tell callbacks
 * where a list comes from. */
typedef enum {
    GROUP_BOTTOM,
    GROUP_SIMPLE,
    GROUP_HBOX,
    GROUP_ADJUSTED_HBOX,
    GROUP_VBOX,
    GROUP_VTOP,
    GROUP_ALIGN,
    GROUP_NO_ALIGN,
    GROUP_OUTPUT,
    GROUP_MATH,
    GROUP_DISC,
    GROUP_INSERT,
    GROUP_VCENTER,
    GROUP_MATH_CHOICE,
    GROUP_SEMI_SIMPLE,
    GROUP_MATH_SHIFT,
    GROUP_MATH_LEFT,
    GROUP_LOCAL_BOX,
    GROUP_SPLIT_OFF,
    GROUP_SPLIT_KEEP,
    GROUP_PREAMBLE,
    GROUP_ALIGN_SET,
    GROUP_FIN_ROW,
    GROUP_CODE_COUNT
} group_code;

enum {
    MAX_GROUP_LEVEL = 65534
};

typedef struct {
    group_code code;
    int32_t line;         /* where it began */
    uint32_t first_saved; /* its part of the save stack */
    token_list at_end;    /* what is to be read just before it ends */
} group;

typedef struct {
    uint32_t level; /* \currentgrouplevel: 0 outside all groups */
    group *stack;   /* indexed by level */
} group_state;

extern group_state groups;

static inline group_code current_group(void)
{
    return groups.stack[groups.level].code;
}

void begin_group(group_code code);
/* Undoes the group's local assignments and puts its \aftergroup tokens in the input. */
void end_group(void);
void save_for_after_group(token saved);
/* Has tokens read just before the brace or \endgroup that ends the group; after any other end. */
void save_for_end_of_group(const token *tokens, size_t count);
/* Puts those tokens in the input, before `ending`. */
void insert_end_of_group_tokens(token ending);

static inline bool group_has_end_tokens(void)
{
    return groups.stack[groups.level].at_end != 0;
}

/* Prints "simple group (level 1) entered at line 3", or with " at line 3" when not `entered`. */
void print_group(uint32_t level, bool entered);
/* The name that callbacks get: "", "simple", "hbox", "adjusted_hbox", ... */
const char *group_callback_name(group_code code);
size_t save_stack_depth(void);
size_t save_stack_limit(void);
/* The greatest depth so far. */
size_t deepest_save_stack(void);

#endif
