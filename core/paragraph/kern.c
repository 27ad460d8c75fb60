/* Putting a font's kerns between glyphs, also across discretionaries. The pass marks characters as glyphs
 * and removes ghosts and the boundary characters that ligaturing has left. */
#include "core/paragraph/text_passes.h"

#include "core/expand/expand.h"
#include "core/font/font.h"
#include "core/node/node.h"

static bool is_ghost(node_ref glyph)
{
    return subtype_of(glyph) & GLYPH_GHOST;
}

static bool is_invisible(node_ref glyph)
{
    return as_glyph(glyph)->character < 0 || is_ghost(glyph);
}

/* NO_NODE if the pair has no kern. */
static node_ref kern_for(node_ref left, node_ref right, node_ref attribute_source)
{
    if (!left || !right)
        return NO_NODE;
    const glyph_fields *first = as_glyph(left), *second = as_glyph(right);
    if (first->font != second->font || !font_at(first->font)->has_kerns)
        return NO_NODE;
    const scaled amount = kern_between(first->font, first->character, second->character);
    if (amount == 0 || (is_ghost(right) && (subtype_of(right) & GLYPH_RIGHT)))
        return NO_NODE;
    const node_ref kern = new_node_with(NODE_KERN, KERN_FONT, attributes_of(attribute_source));
    as_kern(kern)->width = amount;
    return kern;
}

static void insert_kern_after(node_ref place, node_ref kern)
{
    if (kern)
        insert_node_after(place, kern);
}

static void drop_if_invisible(node_ref glyph)
{
    if (glyph && UNLIKELY(is_invisible(glyph))) {
        unlink_node(glyph);
        free_node(glyph);
    }
}

static void kern_after(node_ref head, node_ref before, node_ref after);

static void kern_part(node_ref *part, node_ref before, node_ref after)
{
    if (!*part) {
        *part = kern_for(before, after, NO_NODE);
        return;
    }
    const node_ref head = new_list_head();
    link_nodes(head, *part);
    kern_after(head, before, after);
    *part = split_list_after(head);
    free_node(head);
}

static void kern_discretionary(node_ref disc, node_ref before)
{
    const node_ref after = is_glyph(next_of(disc)) ? next_of(disc) : NO_NODE;
    check_stack_depth();
    disc_fields *parts = as_disc(disc);
    kern_part(&parts->pre, parts->pre == parts->unkerned_pre ? NO_NODE : before, NO_NODE);
    kern_part(&parts->post, NO_NODE, after);
    kern_part(&parts->replace, parts->replace && parts->replace == parts->unkerned_replace ? NO_NODE : before,
              after);
}

void leave_starts_unkerned(node_ref disc)
{
    disc_fields *parts = as_disc(disc);
    parts->unkerned_pre = parts->pre;
    parts->unkerned_replace = parts->replace;
}

/* Kerns the list after `head`, which stands between the glyphs `before` and `after`, if they are given. */
static void kern_after(node_ref head, node_ref before, node_ref after)
{
    const node_ref first = next_of(head);
    if (is_glyph(first))
        insert_kern_after(head, kern_for(before, first, before));
    node_ref left = NO_NODE;
    FOR_EACH_NODE (node, first) {
        if (is_glyph(node)) {
            set_subtype(node, subtype_of(node) & ~(unsigned)GLYPH_CHARACTER);
            if (left && !is_invisible(left)) /* as in LuaTeX, which drops the kern with it */
                insert_kern_after(left, kern_for(left, node, left));
        } else if (type_of(node) == NODE_DISC && node != first) {
            kern_discretionary(node, left);
        }
        drop_if_invisible(left);
        left = is_glyph(node) ? node : NO_NODE;
    }
    insert_kern_after(left, kern_for(left, after, left));
    drop_if_invisible(left);
}

node_ref kern_list(node_ref head, node_ref tail)
{
    const node_ref rest = tail ? split_list_after(tail) : NO_NODE;
    link_nodes(head, next_of(head));
    kern_after(head, NO_NODE, NO_NODE);
    tail = last_node_of(head);
    link_nodes(tail, rest);
    return tail;
}
