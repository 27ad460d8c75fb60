/* Ligatures and kerns between neighbouring math characters of one family. */
#include "core/math/layout.h"

#include "core/report/error.h"

enum {
    MAX_STEPS_IN_PLACE = 1000 /* ligatures in a row that use up no character: the font's program loops */
};

static bool continues_word(node_ref noad)
{
    const node_ref own = as_noad(noad)->nucleus, next = next_of(noad);
    if (has_scripts(noad) || type_of(own) != NODE_MATH_CHAR || type_of(next) != NODE_NOAD ||
        subtype_of(next) > NOAD_PUNCT)
        return false;
    const node_ref other = as_noad(next)->nucleus;
    return type_of(other) == NODE_MATH_CHAR && as_math_char(other)->family == as_math_char(own)->family;
}

static void insert_between(node_ref noad, font_ligature rule)
{
    const node_ref inserted = new_node_with(NODE_NOAD, NOAD_ORD, attributes_of(noad));
    const node_ref field = as_noad(inserted)->nucleus = copy_node(as_noad(noad)->nucleus);
    as_math_char(field)->character = rule.result;
    node_at(field)->type = rule.type >> LIGATURE_SKIP_SHIFT > 1 ? NODE_MATH_TEXT_CHAR : NODE_MATH_CHAR;
    insert_node_after(noad, inserted);
}

/* Returns whether a character was used up. */
static bool apply_ligature(node_ref noad, font_ligature rule)
{
    const node_ref next = next_of(noad);
    const bool keeps_left = rule.type & LIGATURE_KEEPS_LEFT, keeps_right = rule.type & LIGATURE_KEEPS_RIGHT;
    if (keeps_left && keeps_right)
        insert_between(noad, rule);
    else
        as_math_char(as_noad(keeps_left ? next : noad)->nucleus)->character = rule.result;
    if (keeps_left || keeps_right)
        return false;
    as_noad(noad)->sub = take_list(&as_noad(next)->sub);
    as_noad(noad)->sup = take_list(&as_noad(next)->sup);
    unlink_node(next);
    free_node(next);
    return true;
}

void join_characters(node_ref noad, math_style style)
{
    for (int idle_steps = 0; continues_word(noad);) {
        const node_ref field = as_noad(noad)->nucleus;
        node_at(field)->type = NODE_MATH_TEXT_CHAR;
        const math_glyph left = fetch_glyph(field, style);
        if (!left.glyph)
            return;
        if (left.glyph->italic != 0 && is_opentype_math(left.font)) {
            insert_node_after(noad, math_kern(left.glyph->italic, KERN_ITALIC, noad));
            return;
        }
        const int32_t right = as_math_char(as_noad(next_of(noad))->nucleus)->character;
        const font_ligature *rule =
            integer_parameter(INT_NO_LIGS) == 0 ? find_ligature(left.glyph, right) : NULL;
        if (!rule) {
            const scaled kern =
                integer_parameter(INT_NO_KERNS) == 0 ? kern_between(left.font, left.character, right) : 0;
            if (kern != 0)
                insert_node_after(noad, math_kern(kern, KERN_FONT, noad));
            return;
        }
        idle_steps = apply_ligature(noad, *rule) ? 0 : idle_steps + 1;
        if (idle_steps > MAX_STEPS_IN_PLACE)
            fatal_report("font", "the ligatures of font '%s' form an endless loop", font_name(left.font));
        if (rule->type >> LIGATURE_SKIP_SHIFT)
            return;
        node_at(field)->type = NODE_MATH_CHAR;
    }
}
