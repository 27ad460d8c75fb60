/* Where paragraphs begin and end, and the nodes that record their local settings and directions. */
#ifndef QUOIN_BUILD_PARAGRAPHS_H
#define QUOIN_BUILD_PARAGRAPHS_H

#include "core/node/node.h"
#include "core/state/groups.h"

/* Leaves vertical mode for a new paragraph, as \indent or \noindent does. */
void begin_paragraph(bool indented);
/* In a paragraph, breaks it into lines; in any other mode, does nothing. `context` is for the callbacks. */
void end_paragraph(group_code context);
/* Resets \looseness, \hangindent, \hangafter, \parshape and \interlinepenalties. */
void reset_paragraph_shape(void);

/* A node with the present local penalties, local boxes and \pardir. */
node_ref new_local_par(local_par_subtype subtype);
/* Call after an assignment to \localinterlinepenalty or \localbrokenpenalty. */
void note_local_penalty_change(void);

/* Assigns \pagedir, \bodydir, \pardir, \textdir, \mathdir or \linedir; `which` is its slot. */
void assign_direction(uint32_t which, text_direction direction, bool global);
/* A formula or a box has text directions of its own: these set the outer ones aside and bring them back. */
void begin_direction_scope(text_direction direction);
void end_direction_scope(void);
/* The current group is ending: forgets the direction that it set. */
void drop_group_direction(void);

#endif
