/* Nodes: the store, access to fields, and making, copying and freeing. This header brings in the list
 * helpers, attributes and whatsit values too. Nodes never move, so a pointer to a node's fields is good
 * until the node is freed. */
#ifndef QUOIN_NODE_NODE_H
#define QUOIN_NODE_NODE_H

#include "core/node/attributes.h"
#include "core/node/list.h"
#include "core/node/store.h"
#include "core/node/value.h"

/* A node whose fields are zero, with the current attributes if its type has any. But a rule's sizes are
 * running, a box's or a rule's direction is unset, and a fraction's family and a fence's class are -1. */
node_ref new_node(node_type type, unsigned subtype);
/* The same with the given attribute list, which may be NO_NODE. */
node_ref new_node_with(node_type type, unsigned subtype, node_ref attributes);

/* A dummy to stand before a list. It has no attributes. */
node_ref new_list_head(void);
/* An empty hlist or vlist, in the current text direction. */
node_ref new_box(node_type type, list_subtype subtype);
node_ref new_rule(rule_subtype subtype);
/* Its subtype is 0, and it has no language. */
node_ref new_glyph(font_id font, int32_t character);
/* A character of the text: GLYPH_CHARACTER, with the current language, hyphenation minima and \uchyph. */
node_ref new_character(font_id font, int32_t character);
node_ref new_glue(glue_spec spec, glue_subtype subtype);
/* Glue with the value of the parameter that `subtype` names, from SKIP_LINE to SKIP_THICK_MU. */
node_ref new_parameter_glue(glue_subtype subtype);
node_ref new_glue_spec(glue_spec spec);
node_ref new_kern(scaled width, kern_subtype subtype);
node_ref new_penalty(int32_t amount, penalty_subtype subtype);
/* Empty, with \hyphenpenalty. */
node_ref new_disc(disc_subtype subtype);
node_ref new_math(scaled surround, math_subtype subtype);
/* At the current group level. */
node_ref new_dir(text_direction direction, dir_subtype subtype);
/* Holds a copy of `glyph`. */
node_ref new_margin_kern(scaled width, node_ref glyph, margin_kern_subtype side);
node_ref new_whatsit(whatsit_kind kind);

/* Deep copies, at any depth of nesting. The copy has no neighbours. NO_NODE gives NO_NODE. */
node_ref copy_node(node_ref original);
node_ref copy_list(node_ref first);
/* Up to but not including `stop`. */
node_ref copy_range(node_ref first, node_ref stop);

/* These free all that the nodes own, at any depth, and leave the neighbours' links alone. NO_NODE is
 * allowed. Meeting a node that is already free is an error, after which the run goes on. */
void free_node(node_ref node);
void free_list(node_ref first);

static inline bool is_box(node_ref node)
{
    return type_of(node) <= NODE_VLIST;
}

static inline bool is_glyph(node_ref node)
{
    return type_of(node) == NODE_GLYPH;
}

static inline bool is_whatsit(node_ref node, whatsit_kind kind)
{
    return type_of(node) == NODE_WHATSIT && subtype_of(node) == kind;
}

static inline bool is_leaders(node_ref glue)
{
    return subtype_of(glue) >= SKIP_LEADERS;
}

static inline bool has_noad_option(node_ref noad, int32_t option)
{
    return (as_noad(noad)->options & option) == option;
}

#endif
