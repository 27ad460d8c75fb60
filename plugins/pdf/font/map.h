/* Font maps: which program and encoding stand behind a TFM name. Maps are kept as text and searched when a
 * font is first used, so a line that no font needs is never parsed. */
#ifndef QUOIN_PDF_FONT_MAP_H
#define QUOIN_PDF_FONT_MAP_H

#include <stdbool.h>
#include <stdint.h>

/* Any string may be NULL. */
typedef struct {
    char *postscript_name, *encoding_file, *font_file;
    int32_t flags;         /* for the font descriptor, or -1 */
    int32_t slant, extend; /* thousandths */
    bool embed, subset;
} map_entry;

/* Opens the default map, unless that has been done or the document has put its own in its place. */
void open_default_map(void);
/* The entry that the maps now give for a TFM name. False if there is none. */
bool find_map_entry(const char *name, map_entry *entry);
void free_map_entry(map_entry *entry);

#endif
