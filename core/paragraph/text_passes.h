/* The three passes that turn a list of characters into typeset text: hyphenation, ligaturing, kerning.
 * `head` is a node that stands before the text, such as a list's dummy head; it stays where it is. */
#ifndef QUOIN_PARAGRAPH_TEXT_PASSES_H
#define QUOIN_PARAGRAPH_TEXT_PASSES_H

#include "core/state/types.h"

/* Hyphenation by the callback if there is one, else built in. `tail` may no longer be last afterwards. */
void run_hyphenation(node_ref head, node_ref tail);
/* Ligaturing and then kerning, likewise. Returns the new tail. */
node_ref run_ligaturing_and_kerning(node_ref head, node_ref tail);

/* The built-in passes. `tail` may be NO_NODE for the end of the list. Hyphenation looks at `head` too. */
void hyphenate_list(node_ref head, node_ref tail);
/* These return the node that now stands where `tail` stood. */
node_ref ligature_list(node_ref head, node_ref tail);
node_ref kern_list(node_ref head, node_ref tail);

/* Call when hyphenation or a script has filled a discretionary. As in LuaTeX, its parts then get no kern at
 * their start, unless a ligature brings other glyphs in: the hyphen of "for-mat" is not kerned with the r. */
void leave_starts_unkerned(node_ref disc);

/* The penalty for a break at a typed hyphen, as \hyphenpenaltymode chooses it. */
int32_t automatic_hyphen_penalty(void);

#endif
