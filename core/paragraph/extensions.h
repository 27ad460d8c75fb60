/* What a plugin can switch on in the making of lines: a filter for each line, and font expansion with
 * limits that belong to the paragraph. <quoin/language.h> describes both. */
#ifndef QUOIN_PARAGRAPH_EXTENSIONS_H
#define QUOIN_PARAGRAPH_EXTENSIONS_H

#include "core/node/pack.h"
#include "core/paragraph/paragraph.h"

void set_up_paragraph_extensions(void);
void allow_mixed_expansion(slot_id step, slot_id stretch, slot_id shrink);
void choose_line_filter(const char *name, slot_id when);

/* What is to overrule the fonts while the paragraph that starts at `first` is broken and packed. */
expansion_rule choose_expansion_rule(node_ref first, const break_settings *settings);
/* `box` is the box that was packed last. */
void filter_line(node_ref box, line_shape form, const break_settings *settings);

#endif
