/* What is said about a box whose glue could not be set well. */
#ifndef QUOIN_NODE_PACK_REPORT_H
#define QUOIN_NODE_PACK_REPORT_H

#include "core/state/types.h"

typedef enum {
    BOX_UNDERFULL,
    BOX_LOOSE,
    BOX_TIGHT,
    BOX_OVERFULL
} box_fault;

/* Calls the quality callback or else prints the warning. `detail` is the excess of an overfull box and the
 * badness of any other. An overfull hbox may get its rule. */
void report_box_fault(node_ref box, box_fault fault, int32_t detail);

#endif
