#include "core/report/show_node.h"

#include <math.h>
#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/registry/callbacks.h"
#include "core/report/print_tokens.h"
#include "core/report/show_parts.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    DEFAULT_BREADTH = 5,
    MAX_SHOWN_DEPTH = 2000, /* each level takes C stack */
    MAX_SHOWN_RATIO = 20000,
};

void begin_display_line(node_display *display)
{
    print_newline();
    print_bytes(text_buffer_string(&display->prefix), display->prefix.length);
}

void print_character_code(int32_t character)
{
    if (character >= 0)
        print_character(character);
    else
        print_integer(character);
}

static void print_glyph_character(node_ref glyph)
{
    char *text = callbacks.glyph_info ? callbacks.glyph_info(glyph) : NULL;
    if (text)
        print_text(text);
    else if (callbacks.glyph_info)
        print_hex(as_glyph(glyph)->character);
    else
        print_character_code(as_glyph(glyph)->character);
    free(text);
}

static void print_glyph_font(font_id font)
{
    if (font_exists(font))
        print_font_identifier(font);
    else
        print_text("*");
    print_character(' ');
}

void print_font_and_character(node_ref glyph)
{
    print_glyph_font(as_glyph(glyph)->font);
    print_glyph_character(glyph);
}

void print_braced_tokens(token_list tokens)
{
    print_text("{");
    print_token_list(tokens, (size_t)printer.max_print_line - 10);
    print_text("}");
}

/* The short form */

typedef struct {
    font_id font;
    unsigned nesting;
} short_display;

static void show_short(short_display *display, node_ref first, node_ref last);

static void show_short_glyph(short_display *display, node_ref node)
{
    const glyph_fields *glyph = as_glyph(node);
    if (glyph->components) {
        show_short(display, glyph->components, NO_NODE);
        return;
    }
    if (glyph->font != display->font)
        print_glyph_font(glyph->font);
    display->font = glyph->font;
    if (glyph->character >= 0) /* a ligature can be made of a word's edge */
        print_glyph_character(node);
}

static void show_short_node(short_display *display, node_ref node)
{
    switch (type_of(node)) {
    case NODE_GLYPH:
        show_short_glyph(display, node);
        break;
    case NODE_HLIST:
    case NODE_VLIST:
    case NODE_INSERT:
    case NODE_WHATSIT:
    case NODE_MARK:
    case NODE_ADJUST:
    case NODE_UNSET:
        print_characters("[]", 2);
        break;
    case NODE_RULE:
        print_character('|');
        break;
    case NODE_GLUE:
        if (!glue_is_zero(as_glue(node)->spec))
            print_character(' ');
        break;
    case NODE_MATH:
        print_character('$');
        break;
    case NODE_DISC:
        show_short(display, as_disc(node)->pre, NO_NODE);
        show_short(display, as_disc(node)->post, NO_NODE);
        break;
    default:
        break;
    }
}

static void show_short(short_display *display, node_ref first, node_ref last)
{
    if (++display->nesting > MAX_SHOWN_DEPTH)
        report_circular_list();
    FOR_EACH_NODE (node, first) {
        show_short_node(display, node);
        if (node == last)
            break;
    }
    display->nesting--;
}

font_id show_short_range(node_ref first, node_ref last, font_id font)
{
    short_display display = {.font = font};
    show_short(&display, first, last);
    return display.font;
}

font_id show_short_list(node_ref first, font_id font)
{
    return show_short_range(first, NO_NODE, font);
}

/* The full form */

static void print_labelled(const char *label, scaled amount)
{
    print_text(label);
    print_scaled(amount);
}

static void print_rule_size(const char *before, scaled size)
{
    print_text(before);
    if (size == RUNNING_DIMENSION)
        print_text("*");
    else
        print_scaled(size);
}

void print_rule_sizes(scaled width, scaled height, scaled depth)
{
    print_rule_size("(", height);
    print_rule_size("+", depth);
    print_rule_size(")x", width);
}

/* LuaTeX shows a box that Lua made and gave no direction in this way. */
static const char *shown_direction(int direction)
{
    return direction == UNSET_DIRECTION ? "+RTT" : direction_name((text_direction)direction);
}

static void show_glyph(node_ref glyph)
{
    const unsigned subtype = subtype_of(glyph);
    print_font_and_character(glyph);
    if (!(subtype & GLYPH_LIGATURE))
        return;
    print_text(" (ligature ");
    if (subtype & GLYPH_LEFT)
        print_text("|");
    show_short_list(as_glyph(glyph)->components, as_glyph(glyph)->font);
    if (subtype & GLYPH_RIGHT)
        print_text("|");
    print_text(")");
}

static void print_glue_set(const box_fields *box)
{
    if (box->glue_set == 0.0 || box->glue_sign == SIGN_NORMAL)
        return;
    print_text(box->glue_sign == SIGN_SHRINKING ? ", glue set - " : ", glue set ");
    if (fabs(box->glue_set) > MAX_SHOWN_RATIO) {
        print_text(box->glue_set > 0 ? ">" : "< -");
        print_glue_amount(MAX_SHOWN_RATIO * UNITY, box->glue_order, "");
    } else {
        print_glue_amount(round_to_integer(UNITY * box->glue_set), box->glue_order, "");
    }
}

static void print_unset_details(node_ref node)
{
    const box_fields *box = as_box(node);
    if (subtype_of(node) != 0)
        print_format(" (%u columns)", subtype_of(node) + 1);
    if (box->stretch != 0) {
        print_text(", stretch ");
        print_glue_amount(box->stretch, box->glue_order, "");
    }
    if (box->shrink != 0) {
        print_text(", shrink ");
        print_glue_amount(box->shrink, box->glue_sign, "");
    }
}

static void show_box_node(node_display *display, node_ref node)
{
    const box_fields *box = as_box(node);
    print_escaped(type_of(node) == NODE_HLIST ? "hbox" : type_of(node) == NODE_VLIST ? "vbox" : "unsetbox");
    print_labelled("(", box->height);
    print_labelled("+", box->depth);
    print_labelled(")x", box->width);
    if (type_of(node) == NODE_UNSET) {
        print_unset_details(node);
    } else {
        print_glue_set(box);
        if (box->shift != 0)
            print_labelled(", shifted ", box->shift);
        print_format(", direction %s", shown_direction(box->direction));
    }
    show_sublist(display, box->list, ".");
}

static void show_rule(node_ref node)
{
    static const char *const names[] = {"rule", "box", "image", "norule", "userrule"};
    const rule_fields *rule = as_rule(node);
    if (subtype_of(node) < COUNT_OF(names)) {
        print_escaped(names[subtype_of(node)]);
        print_text("(");
    }
    print_rule_size("", rule->height);
    print_rule_size("+", rule->depth);
    print_rule_size(")x", rule->width);
}

static void show_insert(node_display *display, node_ref node)
{
    const insert_fields *insert = as_insert(node);
    print_escaped("insert");
    print_integer(subtype_of(node));
    print_labelled(", natural size ", insert->height);
    print_text("; split(");
    print_glue(insert->split_top_skip, "");
    print_labelled(",", insert->depth);
    print_format("); float cost %d", insert->cost);
    show_sublist(display, insert->list, ".");
}

static void print_glue_origin(unsigned subtype)
{
    static const char *const of_lines[] = {"indentskip", "lefthangskip", "righthangskip", "correctionskip"};
    print_text("(");
    if (subtype == SKIP_CONDITIONAL_MATH)
        print_escaped("nonscript");
    else if (subtype == SKIP_MU)
        print_escaped("mskip");
    else if (subtype >= SKIP_INDENT && subtype <= SKIP_CORRECTION)
        print_escaped(of_lines[subtype - SKIP_INDENT]);
    else if (subtype < SKIP_THIN_MU)
        print_slot_name(GLUE_LINE_SKIP + (subtype - SKIP_LINE));
    else if (subtype <= SKIP_THICK_MU)
        print_slot_name(GLUE_THIN_MU_SKIP + (subtype - SKIP_THIN_MU));
    else
        print_slot_name(SLOT_SKIPS + (subtype - SKIP_THICK_MU - 1));
    print_text(")");
}

static void show_glue(node_display *display, node_ref node)
{
    static const char *const leaders[] = {"leaders ", "cleaders ", "xleaders ", "gleaders "};
    const unsigned subtype = subtype_of(node);
    if (is_leaders(node)) {
        print_escaped(leaders[subtype <= SKIP_GLEADERS ? subtype - SKIP_LEADERS : 0]);
        print_glue(as_glue(node)->spec, "");
        show_sublist(display, as_glue(node)->leader, ".");
        return;
    }
    print_escaped("glue");
    if (subtype != SKIP_USER)
        print_glue_origin(subtype);
    if (subtype != SKIP_CONDITIONAL_MATH) {
        print_text(" ");
        print_glue(as_glue(node)->spec, subtype == SKIP_MU ? "mu" : "");
    }
}

static void show_kern(node_ref node)
{
    static const char *const origins[] = {" (font)", "", " (accent)", " (italic)"};
    print_escaped(subtype_of(node) == KERN_MU ? "mkern" : "kern");
    print_scaled(as_kern(node)->width);
    if (subtype_of(node) == KERN_MU)
        print_text("mu");
    else if (subtype_of(node) < COUNT_OF(origins))
        print_text(origins[subtype_of(node)]);
}

static void show_math_edge(node_ref node)
{
    const math_fields *math = as_math(node);
    print_escaped(subtype_of(node) == MATH_BEGIN ? "mathon" : "mathoff");
    if (!glue_is_zero(math->spec)) {
        print_text(", glued ");
        print_glue(math->spec, "");
    } else if (math->surround != 0) {
        print_labelled(", surrounded ", math->surround);
    }
}

static void show_disc(node_display *display, node_ref node)
{
    const disc_fields *disc = as_disc(node);
    print_escaped("discretionary");
    print_format(" (penalty %d)", disc->penalty);
    show_sublist(display, disc->pre, ".< ");
    show_sublist(display, disc->post, ".> ");
    show_sublist(display, disc->replace, ".= ");
}

static void show_boundary(node_ref node)
{
    static const char *const names[] = {"noboundary", "boundary", "protrusionboundary", "wordboundary"};
    print_escaped(names[subtype_of(node) < COUNT_OF(names) ? subtype_of(node) : BOUNDARY_USER]);
    if (subtype_of(node) != BOUNDARY_CANCEL)
        print_format("=%d", as_boundary(node)->value);
}

static void show_local_setting(node_display *display, const char *name, int32_t value)
{
    begin_display_line(display);
    print_escaped(name);
    print_format("=%d", value);
}

static void show_local_box(node_display *display, const char *name, node_ref box)
{
    begin_display_line(display);
    print_escaped(name);
    if (box)
        show_sublist(display, box, ".");
    else
        print_text("=null");
}

static void show_local_par(node_display *display, node_ref node)
{
    const local_par_fields *par = as_local_par(node);
    print_escaped("localpar");
    text_buffer_add_byte(&display->prefix, '.');
    show_local_setting(display, "localinterlinepenalty", par->inter_line_penalty);
    show_local_setting(display, "localbrokenpenalty", par->broken_penalty);
    show_local_box(display, "localleftbox", par->left_box);
    show_local_box(display, "localrightbox", par->right_box);
    display->prefix.length--;
}

static void show_mark(node_ref node)
{
    print_escaped("mark");
    if (as_mark(node)->class != 0)
        print_format("s%d", as_mark(node)->class);
    print_braced_tokens(as_mark(node)->tokens);
}

static void show_node(node_display *display, node_ref node)
{
    switch (type_of(node)) {
    case NODE_GLYPH:
        show_glyph(node);
        break;
    case NODE_HLIST:
    case NODE_VLIST:
    case NODE_UNSET:
        show_box_node(display, node);
        break;
    case NODE_RULE:
        show_rule(node);
        break;
    case NODE_INSERT:
        show_insert(display, node);
        break;
    case NODE_MARK:
        show_mark(node);
        break;
    case NODE_ADJUST:
        print_escaped(subtype_of(node) == ADJUST_NORMAL ? "vadjust" : "vadjust pre ");
        show_sublist(display, as_sublist(node)->list, ".");
        break;
    case NODE_BOUNDARY:
        show_boundary(node);
        break;
    case NODE_DISC:
        show_disc(display, node);
        break;
    case NODE_WHATSIT:
        show_whatsit(display, node);
        break;
    case NODE_LOCAL_PAR:
        show_local_par(display, node);
        break;
    case NODE_DIR:
        print_escaped(subtype_of(node) == DIR_CANCEL ? "enddir " : "begindir ");
        print_text(shown_direction(as_dir(node)->direction));
        break;
    case NODE_MATH:
        show_math_edge(node);
        break;
    case NODE_GLUE:
        show_glue(display, node);
        break;
    case NODE_KERN:
        show_kern(node);
        break;
    case NODE_MARGIN_KERN:
        print_escaped("kern");
        print_scaled(as_margin_kern(node)->width);
        print_text(subtype_of(node) == MARGIN_LEFT ? " (left margin)" : " (right margin)");
        break;
    case NODE_PENALTY:
        print_escaped("penalty ");
        print_integer(as_penalty(node)->amount);
        break;
    default:
        if (type_of(node) >= NODE_STYLE && type_of(node) <= NODE_FENCE)
            show_math_node(display, node);
        else
            print_text("Unknown node type!");
    }
}

static void show_level(node_display *display, node_ref first)
{
    if ((int64_t)display->prefix.length > display->depth_limit || display->nesting > MAX_SHOWN_DEPTH) {
        if (first)
            print_text(" []");
        return;
    }
    int32_t shown = 0;
    FOR_EACH_NODE (node, first) {
        begin_display_line(display);
        if (shown++ >= display->breadth_limit) {
            print_text("etc.");
            return;
        }
        show_node(display, node);
    }
}

void show_sublist(node_display *display, node_ref first, const char *signs)
{
    const size_t length = display->prefix.length;
    text_buffer_add_string(&display->prefix, signs);
    display->nesting++;
    show_level(display, first);
    display->nesting--;
    display->prefix.length = length;
}

void show_node_list(node_ref first, int32_t depth_limit, int32_t breadth_limit)
{
    node_display display = {.depth_limit = depth_limit,
                            .breadth_limit = breadth_limit > 0 ? breadth_limit : DEFAULT_BREADTH};
    show_level(&display, first);
    text_buffer_free(&display.prefix);
}

void show_box(node_ref first)
{
    show_node_list(first, integer_parameter(INT_SHOW_BOX_DEPTH), integer_parameter(INT_SHOW_BOX_BREADTH));
    print_newline();
}
