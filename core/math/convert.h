/* Turning a math list into a horizontal list. */
#ifndef QUOIN_MATH_CONVERT_H
#define QUOIN_MATH_CONVERT_H

#include "core/math/parameters.h"

/* The built-in conversion, for node.mlist_to_hlist too. Takes over `list` and returns the first node of
 * the result. With `penalties`, breaks are allowed after binary operators and relations. */
node_ref mlist_to_hlist(node_ref list, math_style style, bool penalties);

/* A box of at least `size` made from a character's parts, which overlap by at least `overlap`. It is empty
 * if the character has no parts in that direction. */
node_ref make_extensible(font_id id, int32_t character, scaled size, scaled overlap, bool is_horizontal,
                         node_ref attributes);

#endif
