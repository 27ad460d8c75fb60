/* Breaking paragraphs into lines: the step that ends a paragraph, and the breaker itself, which Lua's
 * tex.linebreak calls with settings of its own. */
#ifndef QUOIN_PARAGRAPH_PARAGRAPH_H
#define QUOIN_PARAGRAPH_PARAGRAPH_H

#include "core/state/groups.h"
#include "core/state/parameters.h"

/* Ends the current horizontal list, which is not empty: hyphenates, ligatures and kerns it, adds
 * \parfillskip, leaves its nest level, and appends its lines to the enclosing vertical list, with all the
 * callbacks on the way. `context` is what the callbacks are told. Returns the last line's box, or NO_NODE.
 * The caller resets \looseness and its kin, and runs the page builder. */
node_ref break_current_paragraph(bool before_display, group_code context);

/* The shapes are borrowed and may be NULL. */
typedef struct {
    text_direction direction;
    int32_t pretolerance, tolerance, looseness, tracing;
    int32_t adjust_spacing, protrude_chars, last_line_fit;
    int32_t line_penalty, adjacent_demerits, double_hyphen_demerits, final_hyphen_demerits;
    int32_t inter_line_penalty, club_penalty, widow_penalty, broken_penalty;
    int32_t hang_after;
    scaled hsize, hang_indent, emergency_stretch;
    glue_spec left_skip, right_skip;
    const shape *par_shape, *inter_line_penalties, *club_penalties, *widow_penalties;
} break_settings;

typedef struct {
    node_ref last_line;
    int32_t demerits, looseness;
} break_outcome;

typedef struct {
    scaled indent, width;
} line_shape;

/* Lines count from 1. */
line_shape shape_of_line(const break_settings *settings, int32_t line);
/* All the lines after this many have one shape. */
int32_t count_special_lines(const break_settings *settings);

/* The settings that the parameters give now. */
break_settings current_break_settings(text_direction direction, bool before_display);

/* Breaks the list that starts at `first` and ends with \parfillskip, taking it over. Appends the lines to
 * the current list, which is vertical, and advances its \prevgraf and \prevdepth. */
break_outcome break_into_lines(node_ref first, const break_settings *given);

#endif
