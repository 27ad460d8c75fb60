/* Boxes: scanning them, building them, and delivering each to where it is wanted. */
#ifndef QUOIN_BUILD_BOX_H
#define QUOIN_BUILD_BOX_H

#include "core/node/pack.h"
#include "core/state/groups.h"

/* What `\hbox attr 1=2 dir TRT to 5pt` asks for. */
typedef struct {
    scaled size;
    pack_mode mode;
    int direction;       /* or UNSET_DIRECTION */
    node_ref attributes; /* holds a reference */
} box_spec;

/* Scans `to` or `spread` and a size, if they are there, as for \vcenter. It does not read the brace. */
box_spec scan_box_size(void);
/* Prints " to10.0pt" or " spread1.0pt" or nothing, for \showgroups. */
void print_box_size(box_spec spec);

/* Scans a box and builds it at once, in local control, as token.scan_list does. NO_NODE if it is void. */
node_ref scan_and_build_box(void);

/* Scans `width`, `height`, `depth` and the other keywords that may follow \hrule into `rule`. */
void scan_rule_keywords(node_ref rule);
/* Appends a rule or a resource, and resets \prevdepth or \spacefactor as the mode requires. */
void append_rule(node_ref rule);

/* Packing with what comes before it: for an hbox the text passes and hpack_filter, for a vbox
 * vpack_filter. `context` is what the callbacks are told. Each takes over the list. */
node_ref filtered_hpack(node_ref list, const pack_request *request, group_code context, node_ref attributes);
node_ref filtered_vpack(node_ref list, const pack_request *request, group_code context, node_ref attributes);

/* Logs "The following box has been deleted:" and the box, and frees it. */
void discard_box_with_report(node_ref box);

#endif
