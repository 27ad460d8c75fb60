#include "core/paragraph/protrusion.h"

#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/format/subsystem.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    MAX_BOX_DEPTH = 512, /* a box nested deeper counts as visible */
    SKIPS_NEXT = 1,      /* bits of a \protrusionboundary */
    SKIPS_PREVIOUS = 2
};

static bool is_empty_hbox(node_ref node)
{
    const box_fields *box = as_box(node);
    return type_of(node) == NODE_HLIST && !box->list && !box->width && !box->height && !box->depth;
}

static bool is_invisible(node_ref node)
{
    const node_record *fields = node_at(node);
    switch (type_of(node)) {
    case NODE_HLIST:
        return is_empty_hbox(node);
    case NODE_RULE:
        return !fields->rule.width && !fields->rule.height && !fields->rule.depth;
    case NODE_DISC:
        return !fields->disc.pre && !fields->disc.post && !fields->disc.replace;
    case NODE_MATH:
        return fields->math.surround == 0 || glue_is_zero(fields->math.spec);
    case NODE_GLUE:
        return glue_is_zero(fields->glue.spec);
    case NODE_KERN:
        return fields->kern.width == 0 || subtype_of(node) == KERN_FONT;
    case NODE_INSERT:
    case NODE_MARK:
    case NODE_ADJUST:
    case NODE_BOUNDARY:
    case NODE_WHATSIT:
    case NODE_LOCAL_PAR:
    case NODE_DIR:
    case NODE_PENALTY:
        return true;
    default:
        return false;
    }
}

static bool is_protrusion_boundary(node_ref node, int32_t kind)
{
    if (type_of(node) != NODE_BOUNDARY || subtype_of(node) != BOUNDARY_PROTRUSION)
        return false;
    return as_boundary(node)->value == kind || as_boundary(node)->value == (SKIPS_NEXT | SKIPS_PREVIOUS);
}

static bool has_contents(node_ref node)
{
    return type_of(node) == NODE_HLIST && as_box(node)->list;
}

/* NO_NODE if nothing in the list is visible. */
static node_ref first_visible(node_ref first, int depth)
{
    bool is_skipped = false;
    FOR_EACH_NODE (node, first) {
        if (is_skipped) {
            is_skipped = false;
        } else if (has_contents(node) && depth < MAX_BOX_DEPTH) {
            const node_ref inner = first_visible(as_box(node)->list, depth + 1);
            if (inner)
                return inner;
        } else if (!is_invisible(node)) {
            return node;
        } else {
            is_skipped = is_protrusion_boundary(node, SKIPS_NEXT);
        }
    }
    return NO_NODE;
}

node_ref find_left_edge(node_ref first, bool after_break)
{
    if (after_break)
        while (next_of(first) && type_of(first) >= NODE_MATH && !is_glyph(first))
            first = next_of(first);
    return first_visible(first, 0);
}

static node_ref last_visible(node_ref first, node_ref last, int depth)
{
    bool is_skipped = false;
    for (node_ref node = last; node; node = node == first ? NO_NODE : prev_of(node)) {
        if (is_skipped) {
            is_skipped = false;
        } else if (has_contents(node) && depth < MAX_BOX_DEPTH) {
            const node_ref list = as_box(node)->list,
                           inner = last_visible(list, repair_list(list), depth + 1);
            if (inner)
                return inner;
        } else if (!is_invisible(node)) {
            return node;
        } else {
            is_skipped = is_protrusion_boundary(node, SKIPS_PREVIOUS);
        }
    }
    return NO_NODE;
}

node_ref find_right_edge(node_ref first, node_ref last)
{
    return last_visible(first, last, 0);
}

scaled protrusion_of(node_ref node, margin_kern_subtype side)
{
    if (!is_glyph(node))
        return 0;
    const font_id id = as_glyph(node)->font;
    const glyph_info *glyph = glyph_metrics(id, as_glyph(node)->character);
    const int32_t code = side == MARGIN_LEFT ? glyph->left_protrusion : glyph->right_protrusion;
    return code ? (scaled)scale_rounded(font_parameter(id, FONT_QUAD), code, 1000) : 0;
}

static node_ref margin_node(node_ref list, margin_kern_subtype side)
{
    if (side == MARGIN_LEFT) {
        FOR_EACH_NODE (node, list)
            if (type_of(node) != NODE_GLUE)
                return node;
        return NO_NODE;
    }
    node_ref node = repair_list(list);
    while (node != list && type_of(node) == NODE_GLUE)
        node = prev_of(node);
    return node != list && type_of(node) == NODE_DISC ? prev_of(node) : node;
}

enum {
    CONVERT_LEFT_MARGIN_KERN = 16,
    CONVERT_RIGHT_MARGIN_KERN
};

static void expand_margin_kern(command self)
{
    const margin_kern_subtype side = self.modifier == CONVERT_LEFT_MARGIN_KERN ? MARGIN_LEFT : MARGIN_RIGHT;
    const node_ref box = box_register(scan_register_number());
    if (type_of(box) != NODE_HLIST)
        fatal_report("marginkern", "a non-empty hbox expected");
    const node_ref node = margin_node(as_box(box)->list, side);
    text_buffer text = {0};
    const print_target saved = print_to_text(&text);
    if (type_of(node) == NODE_MARGIN_KERN && subtype_of(node) == side)
        print_scaled(as_margin_kern(node)->width);
    else
        print_text("0");
    print_text("pt");
    restore_print_target(saved);
    push_text_as_tokens(text.bytes, text.length);
    text_buffer_free(&text);
}

static const primitive protrusion_primitives[] = {
    {"leftmarginkern", SET_LUATEX, CMD_CONVERT, CONVERT_LEFT_MARGIN_KERN, .run = expand_margin_kern},
    {"rightmarginkern", SET_LUATEX, CMD_CONVERT, CONVERT_RIGHT_MARGIN_KERN, .run = expand_margin_kern},
};

static void set_up_protrusion(void)
{
    REGISTER_PRIMITIVES(protrusion_primitives);
}

const subsystem protrusion_subsystem = {.setup = set_up_protrusion};
