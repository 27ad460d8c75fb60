/* Building formulas: what main control calls to enter math, inside it, and at the end of its groups. */
#ifndef QUOIN_MATH_BUILD_H
#define QUOIN_MATH_BUILD_H

#include "core/state/commands.h"
#include "core/state/groups.h"

/* CMD_MATH_SHIFT or CMD_MATH_SHIFT_CS in horizontal mode. */
void enter_math(command shift);

/* In math mode, main control offers every command here first. It is carried out, and the result true, if
 * its code is one of LETTER, OTHER_CHAR, CHAR_GIVEN, CHAR_NUM, LEFT_BRACE, MATH_SHIFT, MATH_SHIFT_CS,
 * ACCENT, ITAL_CORR or those of is_math_only_command. */
bool run_math_command(command read);

/* Whether the command needs "Missing $ inserted" outside math mode. (\mskip and \mkern do too, but are
 * main control's own.) */
bool is_math_only_command(command read);
/* CMD_MATH_CHAR_NUM, CMD_MATH_GIVEN and CMD_XMATH_GIVEN in horizontal mode. */
void append_math_character_to_text(command read);

/* A right brace has come in GROUP_MATH, GROUP_MATH_CHOICE or GROUP_VCENTER, which has not yet ended. */
void finish_math_group(group_code code);

/* \indent in math mode: appends `box` as an ordinary atom. Also for a box that ends in math mode. */
void append_box_to_math(node_ref box);

/* An alignment in a display has been packed and its nest level left; its rows run from `first` to `last`.
 * Reads the closing $$, appends the rows between the display's glue and penalties, and resumes the text. */
void finish_display_alignment(node_ref first, node_ref last, scaled previous_depth);
/* Throws away the current math list, for "Improper \halign inside $$'s". */
void discard_current_math(void);

/* For \showgroups: prints what began the math group at `level`, such as "$$", "\left" or "\mathchoice{}{". */
void print_math_group_opening(uint32_t level);

#endif
