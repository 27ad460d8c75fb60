/* Building the ligatures of a font, also across discretionaries. */
#include "core/paragraph/text_passes.h"

#include "core/font/font.h"
#include "core/node/node.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

/* \discretionaryligaturemode: what becomes of a ligature that spans two breaks. */
enum {
    KEEP_BOTH_BREAKS,
    KEEP_FIRST_BREAK,
    KEEP_SECOND_BREAK
};

enum {
    MAX_STEPS_IN_PLACE = 1000 /* ligatures in a row that use up no character: the font's program loops */
};

static const font_ligature *ligature_between(node_ref left, node_ref right)
{
    if (!is_glyph(left) || !is_glyph(right))
        return NULL;
    const glyph_fields *first = as_glyph(left), *second = as_glyph(right);
    const glyph_info *glyph = glyph_metrics(first->font, first->character);
    if (LIKELY(glyph->ligatures.count == 0) || first->font != second->font ||
        ((subtype_of(left) | subtype_of(right)) & GLYPH_GHOST))
        return NULL;
    return find_ligature(glyph, second->character);
}

static node_ref take_or_copy(node_ref glyph, bool stays)
{
    if (stays)
        return copy_node(glyph);
    unlink_node(glyph);
    return glyph;
}

/* Joins `left` and its successor, and returns the glyph from which to go on. */
static node_ref apply_ligature(node_ref left, font_ligature rule)
{
    const node_ref right = next_of(left);
    const bool at_start = as_glyph(left)->character < 0, at_end = as_glyph(right)->character < 0;
    const bool keeps_left = rule.type & LIGATURE_KEEPS_LEFT, keeps_right = rule.type & LIGATURE_KEEPS_RIGHT;
    const unsigned subtype = GLYPH_LIGATURE | (at_start ? GLYPH_LEFT : 0) | (at_end ? GLYPH_RIGHT : 0);
    const node_ref made = new_node_with(NODE_GLYPH, subtype, attributes_of(at_start ? right : left));
    as_glyph(made)->font = as_glyph(left)->font;
    as_glyph(made)->character = rule.result;
    insert_node_after(left, made);
    as_glyph(made)->components = take_or_copy(left, keeps_left);
    link_nodes(as_glyph(made)->components, take_or_copy(right, keeps_right));

    node_ref resume = keeps_left ? left : made;
    const node_ref last = keeps_right ? right : made;
    for (int32_t skips = rule.type >> LIGATURE_SKIP_SHIFT; skips > 0 && resume != last; skips--)
        resume = next_of(resume);
    return resume;
}

/* Applies ligatures from `glyph` until it forms none with its successor, and returns where that is. */
static node_ref join_with_successors(node_ref glyph)
{
    uint32_t idle_steps = 0;
    for (const font_ligature *rule; (rule = ligature_between(glyph, next_of(glyph)));) {
        const node_ref beyond = next_of(next_of(glyph));
        const font_id id = as_glyph(glyph)->font;
        glyph = apply_ligature(glyph, *rule);
        idle_steps = next_of(glyph) == beyond ? 0 : idle_steps + 1;
        if (idle_steps > MAX_STEPS_IN_PLACE)
            fatal_report("font", "the ligatures of font '%s' form an endless loop", font_name(id));
    }
    return glyph;
}

/* Ligatures one part of a discretionary, from its node `start` on. */
static void ligature_part_from(node_ref *part, node_ref start)
{
    if (!start || !next_of(start))
        return;
    const node_ref head = new_list_head();
    link_nodes(head, *part);
    for (uint32_t steps = 0; start; start = next_guarded(start, &steps))
        start = join_with_successors(start);
    *part = split_list_after(head);
    free_node(head);
}

static void ligature_part(node_ref *part)
{
    ligature_part_from(part, *part);
}

static void prepend_to_part(node_ref *part, node_ref node)
{
    link_nodes(node, *part);
    *part = node;
}

static void append_to_part(node_ref *part, node_ref list)
{
    const node_ref last = last_node_of(*part);
    if (last)
        link_nodes(last, list);
    else
        *part = list;
}

static void append_and_join(node_ref *part, node_ref list)
{
    const node_ref last = last_node_of(*part);
    append_to_part(part, list);
    ligature_part_from(part, last);
}

static bool joins_end_of(const disc_fields *parts, node_ref glyph)
{
    return ligature_between(last_node_of(parts->replace), glyph) ||
           ligature_between(last_node_of(parts->post), glyph);
}

/* Moves `glyph` into the discretionary after it if a ligature needs that. Returns the discretionary. */
static node_ref enter_discretionary(node_ref glyph)
{
    const node_ref disc = next_of(glyph), after = next_of(disc);
    disc_fields *parts = as_disc(disc);
    const bool spans = !parts->replace && ligature_between(glyph, after);
    const bool enters = ligature_between(glyph, parts->pre) || ligature_between(glyph, parts->replace);
    if (enters || spans) {
        unlink_node(glyph);
        prepend_to_part(&parts->pre, copy_node(glyph));
        prepend_to_part(&parts->replace, glyph);
    }
    if (spans && !enters) {
        unlink_node(after);
        append_to_part(&parts->post, copy_node(after));
        append_to_part(&parts->replace, after);
    }
    ligature_part(&parts->pre);
    return disc;
}

/* In a pair of discretionaries, the first holds the text for no break and for the first break. */
static disc_fields *unbroken_parts(node_ref disc)
{
    const bool is_paired = subtype_of(disc) == DISC_SECOND && type_of(prev_of(disc)) == NODE_DISC;
    return as_disc(is_paired ? prev_of(disc) : disc);
}

/* Takes in the glyphs after a discretionary for as long as they continue one of its ligatures. */
static void absorb_successors(node_ref disc)
{
    disc_fields *own = as_disc(disc), *unbroken = unbroken_parts(disc);
    for (node_ref glyph; is_glyph(glyph = next_of(disc));) {
        if (!joins_end_of(unbroken, glyph) && !ligature_between(last_node_of(own->post), glyph))
            return;
        unlink_node(glyph);
        append_and_join(&unbroken->replace, copy_node(glyph));
        if (unbroken != own)
            append_and_join(&unbroken->post, copy_node(glyph));
        append_and_join(&own->post, glyph);
    }
}

static void replace_part(node_ref *part, node_ref list)
{
    free_list(*part);
    *part = list;
}

/* A ligature runs from {a-}{b}{AB} through a plain break {-}{}{} to the glyph c. To keep both breaks the
 * two become {a-}{BC}{ABC} and {b-}{c}{AB-}. Returns the last discretionary that is left. */
static node_ref span_second_break(node_ref first)
{
    const node_ref second = next_of(first), glyph = next_of(second);
    disc_fields *one = as_disc(first), *two = as_disc(second);
    const int32_t mode = integer_parameter(INT_DISCRETIONARY_LIGATURE_MODE);
    unlink_node(glyph);
    two->replace = copy_list(one->replace);
    append_and_join(&two->replace, copy_list(two->pre));
    const node_ref hyphen = take_list(&two->pre);
    two->pre = copy_list(one->post);
    append_and_join(&two->pre, hyphen);
    append_and_join(&one->replace, copy_node(glyph));
    append_and_join(&one->post, copy_node(glyph));
    two->post = glyph;
    if (mode != KEEP_FIRST_BREAK && mode != KEEP_SECOND_BREAK) {
        set_subtype(first, DISC_FIRST);
        set_subtype(second, DISC_SECOND);
        return second;
    }
    if (mode == KEEP_SECOND_BREAK) {
        replace_part(&one->pre, take_list(&two->replace));
        replace_part(&one->post, take_list(&two->post));
    }
    unlink_node(second);
    free_node(second);
    return first;
}

static bool ligature_spans_next_break(node_ref disc)
{
    const node_ref next = next_of(disc);
    return type_of(next) == NODE_DISC && subtype_of(disc) != DISC_SECOND && !as_disc(next)->replace &&
           !as_disc(next)->post && joins_end_of(as_disc(disc), next_of(next));
}

/* Returns the last node that has been dealt with. */
static node_ref leave_discretionary(node_ref disc)
{
    if (!as_disc(disc)->post && !as_disc(disc)->replace)
        return disc;
    ligature_part(&as_disc(disc)->post);
    ligature_part(&as_disc(disc)->replace);
    absorb_successors(disc);
    while (ligature_spans_next_break(disc)) {
        disc = span_second_break(disc);
        absorb_successors(disc);
    }
    return disc;
}

static node_ref remove_boundary(node_ref boundary)
{
    const node_ref next = unlink_node(boundary);
    free_node(boundary);
    return next;
}

static node_ref new_edge(node_ref neighbour, int32_t character)
{
    const node_ref edge = new_node_with(NODE_GLYPH, 0, attributes_of(neighbour));
    as_glyph(edge)->font = as_glyph(neighbour)->font;
    as_glyph(edge)->character = character;
    return edge;
}

/* A word is a run of discretionaries and of glyphs in one font. Where the font has boundary characters,
 * they are put at its ends for the kerning pass to remove. Returns the node after the word. */
static node_ref ligature_word(node_ref node, bool has_left_edge, uint32_t *steps)
{
    const font_id id = as_glyph(node)->font;
    const bool has_ligatures = font_at(id)->has_ligatures;
    bool wants_right_edge = font_at(id)->right_boundary != 0;
    if (has_left_edge && font_at(id)->left_boundary) {
        insert_node_before(node, new_edge(node, LEFT_BOUNDARY));
        node = prev_of(node);
    }
    for (;; node = next_guarded(node, steps)) {
        if (has_ligatures && is_glyph(node))
            node = join_with_successors(node);
        if (is_glyph(node) && type_of(next_of(node)) == NODE_DISC)
            node = enter_discretionary(node);
        if (!is_glyph(node))
            node = leave_discretionary(node);
        const node_ref next = next_of(node);
        if (is_glyph(next) ? as_glyph(next)->font == id : type_of(next) == NODE_DISC)
            continue;
        if (type_of(next) == NODE_BOUNDARY) /* as in LuaTeX, one after a discretionary stays */
            return is_glyph(node) ? remove_boundary(next) : next_of(next);
        if (!wants_right_edge || !is_glyph(node) || is_glyph(next))
            return next;
        wants_right_edge = false;
        insert_node_after(node, new_edge(node, RIGHT_BOUNDARY));
        node = prev_of(node);
    }
}

node_ref ligature_list(node_ref head, node_ref tail)
{
    const node_ref rest = tail ? split_list_after(tail) : NO_NODE;
    link_nodes(head, next_of(head));
    uint32_t steps = 0;
    bool has_left_edge = true;
    for (node_ref node = next_of(head); node;) {
        const node_type type = type_of(node);
        if (type == NODE_GLYPH)
            node = ligature_word(node, has_left_edge, &steps);
        else
            node = type == NODE_BOUNDARY ? remove_boundary(node) : next_guarded(node, &steps);
        has_left_edge = type != NODE_BOUNDARY;
    }
    tail = last_node_of(head);
    link_nodes(tail, rest);
    return tail;
}
