/* Character protrusion: which glyph stands at the edge of a line, and how far it may reach into the margin.
 */
#ifndef QUOIN_PARAGRAPH_PROTRUSION_H
#define QUOIN_PARAGRAPH_PROTRUSION_H

#include "core/node/node.h"

/* The first visible node from `first` on, looking into boxes. With `after_break`, what a line break
 * discards is passed over too. */
node_ref find_left_edge(node_ref first, bool after_break);
/* The last visible node from `last` back to `first`, likewise. */
node_ref find_right_edge(node_ref first, node_ref last);

/* 0 for anything but a glyph. */
scaled protrusion_of(node_ref node, margin_kern_subtype side);

#endif
