/* Where nodes come from, for SyncTeX: once asked to, every new node gets the number of the file and the line
 * that are being read, or those that a script has set. */
#ifndef QUOIN_PAGE_ORIGINS_H
#define QUOIN_PAGE_ORIGINS_H

#include "core/state/types.h"

/* In the order of Lua's tex.set_synctex_mode and its kin. */
typedef enum {
    ORIGIN_MODE, /* above 0: nodes get the next two */
    ORIGIN_FILE,
    ORIGIN_LINE,
    ORIGIN_FORCED_FILE, /* unless 0, these two count in any mode */
    ORIGIN_FORCED_LINE,
    ORIGIN_NO_FILES, /* a script writes the SyncTeX file itself */
    ORIGIN_SETTING_COUNT
} origin_setting;

void start_noting_origins(void);
/* Obeys --synctex, once the format is loaded. With 0, no \synctex in the document has any effect. */
void apply_synctex_option(const char *option);
/* Whether the synctex plugin is to observe the next page. */
bool origins_are_wanted(void);

void set_origin_setting(origin_setting which, int32_t value);
/* Until a file is set, it is the one being read. */
int32_t origin_setting_value(origin_setting which);

#endif
