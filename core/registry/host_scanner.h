/* The core's side of <quoin/scanner.h>. */
#ifndef QUOIN_REGISTRY_HOST_SCANNER_H
#define QUOIN_REGISTRY_HOST_SCANNER_H

#include <quoin/backend.h>

#include "core/state/types.h"

/* Names the control sequence that a runaway error blames while a plugin scans; returns the one before. */
cs_id set_scanning_primitive(cs_id owner);
cs_id scanning_primitive(void);
/* The control sequence that a plugin's token names, or one that nothing reaches if it may not be defined. */
cs_id definable_cs(token given);
quoin_extent scan_rule_extent(void);
/* Has formats keep the plugins' bytes. Call it from a subsystem's `setup`. */
void set_up_kept_bytes(void);

#endif
