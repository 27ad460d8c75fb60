/* Loading fonts: through Lua's define_font callback, or from files by way of the font readers. */
#ifndef QUOIN_FONT_LOAD_H
#define QUOIN_FONT_LOAD_H

#include <quoin/font.h>

#include "core/font/font.h"

/* Here `size` is a size, or minus the thousandths of the font's design size. */

/* What \font does. When there is no such font it reports that, naming `cs` unless it is NO_CS, and returns
 * NULL_FONT. */
font_id load_font(const char *name, int32_t size, cs_id cs);
/* A font for a virtual font to draw from: one of that name and size if there is one, and else as above. */
font_id find_or_load_font(const char *name, int32_t size);

/* Fills an empty font from the metric file `name`. Not mine: there is no such file. */
quoin_status read_font_metrics(font_id id, const char *name, int32_t size, quoin_message *message);

typedef struct {
    quoin_virtual_font *font;
    const quoin_font_reader *reader;
    const quoin_file *file;
} virtual_file;

/* Not mine: there is no such file. When it is done, end with close_virtual_file. */
quoin_status open_virtual_file(const char *name, int32_t size, virtual_file *opened, quoin_message *message);
void close_virtual_file(virtual_file *opened);

/* Settles whether a font of unknown type is real or virtual, by looking for its VF file. */
void resolve_font_type(font_id id);

#endif
