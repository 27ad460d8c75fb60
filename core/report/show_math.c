/* Noads and the other nodes of a math list, in a box display. */
#include "core/math/parameters.h"
#include "core/report/show_parts.h"

static void print_family_and_character(node_ref kernel)
{
    print_escaped("fam");
    print_format("%d ", as_math_char(kernel)->family);
    print_character_code(as_math_char(kernel)->character);
}

static void print_delimiter(node_ref node)
{
    const delimiter_fields d = type_of(node) == NODE_DELIMITER ? *as_delimiter(node) : (delimiter_fields){0};
    const uint32_t small = (uint32_t)d.small_character, large = (uint32_t)d.large_character;
    const uint32_t small_family = (uint32_t)d.small_family, large_family = (uint32_t)d.large_family;
    if (d.small_family < 0) {
        print_integer(-1);
    } else if (small_family < 16 && large_family < 16 && small < 256 && large < 256) {
        print_hex((int32_t)(small_family << 20 | small << 12 | large_family << 8 | large));
    } else {
        print_hex(d.small_family);
        print_hex(d.small_character);
    }
}

static bool delimiter_is_empty(node_ref node)
{
    const delimiter_fields *d = as_delimiter(node);
    return !node || !(d->small_family || d->small_character || d->large_family || d->large_character);
}

static void show_kernel(node_display *display, node_ref kernel, const char *sign)
{
    if (!kernel)
        return;
    if ((int64_t)display->prefix.length >= display->depth_limit) {
        print_text(" []");
        return;
    }
    const node_type type = type_of(kernel);
    if (type == NODE_SUB_BOX || (type == NODE_SUB_MLIST && as_sublist(kernel)->list)) {
        show_sublist(display, as_sublist(kernel)->list, sign);
    } else if (type == NODE_SUB_MLIST || type == NODE_MATH_CHAR) {
        begin_display_line(display);
        print_text(sign);
        if (type == NODE_MATH_CHAR)
            print_family_and_character(kernel);
        else
            print_text("{}");
    }
}

static void show_scripts(node_display *display, node_ref noad)
{
    show_kernel(display, as_noad(noad)->nucleus, ".");
    show_kernel(display, as_noad(noad)->sup, "^");
    show_kernel(display, as_noad(noad)->sub, "_");
}

static void print_noad_name(unsigned subtype)
{
    static const char *const names[] = {"mathord",   "mathop",   "mathop",    "mathop",    "mathbin",
                                        "mathrel",   "mathopen", "mathclose", "mathpunct", "mathinner",
                                        "underline", "overline", "vcenter"};
    if (subtype < COUNT_OF(names))
        print_escaped(names[subtype]);
    else
        print_text("<unknown noad type!>");
    if (subtype == NOAD_OP_LIMITS || subtype == NOAD_OP_NO_LIMITS)
        print_escaped(subtype == NOAD_OP_LIMITS ? "limits" : "nolimits");
}

static void print_radical_options(node_ref radical)
{
    static const struct {
        int32_t bits;
        const char *name;
    } options[] = {{NOAD_OPTION_EXACT, " exact"},
                   {NOAD_OPTION_LEFT, " left"},
                   {NOAD_OPTION_MIDDLE, " middle"},
                   {NOAD_OPTION_RIGHT, " right"}};
    if (as_noad(radical)->width != 0) {
        print_text("width=");
        print_scaled(as_noad(radical)->width);
        print_text(" ");
    }
    if (!has_noad_option(radical, NOAD_OPTION_SET))
        return;
    print_text(" [");
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (has_noad_option(radical, options[i].bits))
            print_text(options[i].name);
    print_text(" ]");
}

static void show_radical(node_display *display, node_ref radical)
{
    static const char *const names[] = {"radical",         "radical",        "Uroot",
                                        "Uunderdelimiter", "Uoverdelimiter", "Udelimiterunder",
                                        "Udelimiterover",  "Uhextensible"};
    print_escaped(names[subtype_of(radical) < COUNT_OF(names) ? subtype_of(radical) : 0]);
    print_delimiter(as_noad(radical)->delimiter);
    show_kernel(display, as_noad(radical)->degree, "/");
    print_radical_options(radical);
}

static void print_accent_character(node_ref kernel, bool is_fixed)
{
    if (!kernel)
        return;
    if (is_fixed)
        print_text(" fixed ");
    print_family_and_character(kernel);
}

static void print_accent(node_ref node)
{
    const noad_fields *accent = as_noad(node);
    const bool top_is_fixed = subtype_of(node) & ACCENT_FIXED_TOP;
    print_escaped("Umathaccent");
    if (accent->bottom_accent)
        print_text(accent->top_accent ? " both" : " bottom");
    if (accent->top_accent || accent->bottom_accent) {
        print_accent_character(accent->top_accent, top_is_fixed);
        print_accent_character(accent->bottom_accent, subtype_of(node) & ACCENT_FIXED_BOTTOM);
    } else {
        print_text(" overlay");
        print_accent_character(accent->overlay_accent, top_is_fixed);
    }
}

static void print_fraction_delimiter(const char *label, node_ref delimiter)
{
    if (delimiter_is_empty(delimiter))
        return;
    print_text(label);
    print_delimiter(delimiter);
}

static void show_fraction(node_display *display, node_ref node)
{
    const fraction_fields *fraction = as_fraction(node);
    print_escaped("fraction, thickness ");
    if (fraction->thickness == DEFAULT_THICKNESS)
        print_text("= default");
    else
        print_scaled(fraction->thickness);
    print_fraction_delimiter(", left-delimiter ", fraction->left);
    print_fraction_delimiter(", right-delimiter ", fraction->right);
    show_kernel(display, fraction->numerator, "\\");
    show_kernel(display, fraction->denominator, "/");
}

static void print_style(unsigned style)
{
    if (style < STYLE_COUNT) {
        print_escaped(math_style_name((math_style)style));
        print_text("style");
    } else {
        print_text("Unknown style!");
    }
}

static void show_choice(node_display *display, node_ref node)
{
    const choice_fields *choice = as_choice(node);
    print_escaped("mathchoice");
    show_sublist(display, choice->display, "D");
    show_sublist(display, choice->text, "T");
    show_sublist(display, choice->script, "S");
    show_sublist(display, choice->script_script, "s");
}

void show_math_node(node_display *display, node_ref node)
{
    const unsigned subtype = subtype_of(node);
    switch (type_of(node)) {
    case NODE_STYLE:
        print_style(subtype);
        break;
    case NODE_CHOICE:
        show_choice(display, node);
        break;
    case NODE_FRACTION:
        show_fraction(display, node);
        break;
    case NODE_FENCE:
        print_escaped(subtype == FENCE_LEFT ? "left" : subtype == FENCE_RIGHT ? "right" : "middle");
        print_delimiter(as_fence(node)->delimiter);
        break;
    case NODE_RADICAL:
        show_radical(display, node);
        show_scripts(display, node);
        break;
    case NODE_ACCENT:
        print_accent(node);
        show_scripts(display, node);
        break;
    default:
        print_noad_name(subtype);
        show_scripts(display, node);
    }
}
