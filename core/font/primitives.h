/* The font primitives. Private to core/font. */
#ifndef QUOIN_FONT_PRIMITIVES_H
#define QUOIN_FONT_PRIMITIVES_H

#include "core/state/commands.h"

void register_font_primitives(void);

/* \font, \letterspacefont and \copyfont. */
void assign_font(command self, bool global);
void assign_letterspaced_font(command self, bool global);
void assign_copied_font(command self, bool global);

#endif
