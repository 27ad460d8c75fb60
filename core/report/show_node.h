/* How nodes are shown in the log: in full, as \showbox does, or in short, as in an overfull box's report. */
#ifndef QUOIN_REPORT_SHOW_NODE_H
#define QUOIN_REPORT_SHOW_NODE_H

#include "core/state/types.h"

/* Shows a list within \showboxdepth and \showboxbreadth, each node on a new line, and ends the last line. */
void show_box(node_ref first);
/* The same with the limits given, and without ending the last line. */
void show_node_list(node_ref first, int32_t depth_limit, int32_t breadth_limit);

/* Prints a list's text, with signs for the rest. `font` is the font that was named last, or NULL_FONT to
 * start with; the font that is named last here is returned. */
font_id show_short_list(node_ref first, font_id font);
/* The same up to and including `last`. */
font_id show_short_range(node_ref first, node_ref last, font_id font);

/* "\tenrm a" */
void print_font_and_character(node_ref glyph);
/* "{text}", cut short to fit a line. */
void print_braced_tokens(token_list tokens);

#endif
