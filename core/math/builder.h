/* What the files that build math lists share. groups.c keeps the open subformulas, atoms.c and
 * constructs.c carry out the commands, formula.c enters and leaves math, and display.c places displays. */
#ifndef QUOIN_MATH_BUILDER_H
#define QUOIN_MATH_BUILDER_H

#include "core/build/box.h"
#include "core/build/nest.h"
#include "core/math/build.h"
#include "core/math/modifiers.h"
#include "core/math/styles.h"
#include "core/state/codes.h"

typedef enum {
    NO_NUMBER,
    NUMBER_RIGHT,
    NUMBER_LEFT
} equation_number_side;

/* What an open math group is for. */
typedef struct {
    node_ref field;              /* GROUP_MATH: the node that receives the list */
    node_ref root;               /* GROUP_MATH: the \Uroot whose radicand follows this degree */
    int32_t choice;              /* GROUP_MATH_CHOICE: how many lists came before */
    bool is_middle;              /* GROUP_MATH_LEFT */
    bool is_display;             /* GROUP_MATH_SHIFT */
    equation_number_side number; /* GROUP_MATH_SHIFT */
    box_spec size;               /* GROUP_VCENTER */
} math_group;

static inline math_style current_math_style(void)
{
    return (math_style)current_list->math_style % STYLE_COUNT;
}

/* Begins a math list in a group of its own. The record is good until the next group begins. */
math_group *begin_math_group(group_code code, math_style style);
math_group *current_math_group(void);
/* Ends the group but not its list. */
void end_math_group(void);
/* Leaves the current math list and returns it, with its fraction completed and `fence`, if any, last. */
node_ref finish_math_list(node_ref fence);

/* Scans a character into `*field`, or else begins the group that will fill it and returns true. */
bool scan_math_field(node_ref *field, math_style style);
/* Begins the group for a field whose left brace has been read. */
void begin_math_field(node_ref *field, math_style style);
/* Appends a noad that has no nucleus yet. */
node_ref append_noad(noad_subtype subtype);
noad_subtype noad_of_class(int32_t math_class);
node_ref new_sublist(node_type type, node_ref list);
/* The family is \fam's if the class is the variable one and \fam is in range. */
node_ref new_math_character(math_code code);

/* The commands. */
void append_math_character(command read);
void append_script(command read);
void append_radical(command read);
void scan_radicand(node_ref radical);
void append_math_accent(command read);
void begin_fraction(command read);
void append_fence(command read);
void begin_choices(command read);
void begin_vcenter(command read);
void begin_equation_number(command read);
void leave_math(command shift);

/* Converts a finished formula, through the mlist_to_hlist callback if there is one. */
node_ref convert_formula(node_ref list, math_style style, bool penalties);
/* Reads the end of a display, of which `read` is the first token. */
void expect_display_end(command read);
/* Breaks the paragraph so far, and begins a display with \predisplaysize and its kin set. */
void begin_display(void);
/* `number` is a box or NO_NODE. */
void finish_display(node_ref list, node_ref number, equation_number_side side);

#endif
