/* \csname and its kin: a control sequence from expanded text. */
#ifndef QUOIN_EXPAND_CS_NAME_H
#define QUOIN_EXPAND_CS_NAME_H

#include "core/state/types.h"

/* Scans up to \endcsname, as \ifcsname does, and says whether that name has a meaning. */
bool scan_name_is_defined(void);
bool inside_cs_name(void);

#endif
