/* Scanning radicals, accents, fractions and fences. */
#include "core/math/builder.h"

#include "core/build/control.h"
#include "core/expand/scan.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/parameters.h"

static node_ref new_delimiter(delimiter_code code)
{
    const node_ref node = new_node(NODE_DELIMITER, 0);
    *as_delimiter(node) =
        (delimiter_fields){code.small_family, code.small_character, code.large_family, code.large_character};
    return node;
}

static node_ref scan_delimiter(void)
{
    const command read = next_non_blank_non_relax();
    delimiter_code code = {.small_family = -1};
    if (read.code == CMD_LETTER || read.code == CMD_OTHER_CHAR)
        code = delimiter_code_of(read.modifier);
    else if (read.code == CMD_DELIM_NUM)
        code = scan_delimiter_code(read.modifier, true);
    if (code.small_family >= 0)
        return new_delimiter(code);
    begin_error("Missing delimiter (. inserted)");
    back_input(read.token);
    finish_error("A delimiter must come here: a character whose \\delcode is not negative, such as\n"
                 "a parenthesis, or \\delimiter and a number. An empty one has been put in.");
    return new_delimiter((delimiter_code){0});
}

void scan_radicand(node_ref radical)
{
    const math_style style = current_math_style();
    math_style inner = cramped_style(style);
    if (integer_parameter(INT_MATH_DEFAULTS_MODE) > 0) {
        const unsigned kind = subtype_of(radical);
        inner = kind == RADICAL_UNDER_DELIMITER   ? subscript_style(style)
                : kind == RADICAL_OVER_DELIMITER  ? superscript_style(style)
                : kind == RADICAL_DELIMITER_UNDER ? style
                                                  : inner;
    }
    scan_math_field(&as_noad(radical)->nucleus, inner);
}

static void scan_radical_keywords(noad_fields *parts)
{
    for (;;) {
        if (scan_keyword("width"))
            parts->width = scan_dimension();
        else if (scan_keyword("left"))
            parts->options |= NOAD_OPTION_LEFT;
        else if (scan_keyword("middle"))
            parts->options |= NOAD_OPTION_MIDDLE;
        else if (scan_keyword("right"))
            parts->options |= NOAD_OPTION_RIGHT;
        else
            return;
    }
}

void append_radical(command read)
{
    const node_ref radical = new_node(NODE_RADICAL, (unsigned)read.modifier);
    noad_fields *parts = as_noad(radical);
    scan_radical_keywords(parts);
    parts->delimiter = new_delimiter(
        scan_delimiter_code(read.modifier == RADICAL_PLAIN ? NOTATION_TEX : NOTATION_UNICODE, false));
    append_node(radical);
    if (read.modifier == RADICAL_H_EXTENSIBLE)
        parts->nucleus = new_sublist(NODE_SUB_BOX, NO_NODE);
    else if (read.modifier == RADICAL_ROOT &&
             scan_math_field(&parts->degree, superscript_style(superscript_style(current_math_style()))))
        current_math_group()->root = radical;
    else
        scan_radicand(radical);
}

static node_ref scan_accent_character(code_notation notation)
{
    const math_code code = scan_math_code(notation);
    return code.family == 0 && code.character == 0 ? NO_NODE : new_math_character(code);
}

static node_ref scan_unicode_accent(node_ref accent, accent_subtype if_fixed)
{
    if (scan_keyword("fixed"))
        set_subtype(accent, subtype_of(accent) | if_fixed);
    return scan_accent_character(NOTATION_UNICODE);
}

static void scan_accent_keywords(node_ref accent)
{
    noad_fields *parts = as_noad(accent);
    if (scan_keyword("both")) {
        parts->top_accent = scan_unicode_accent(accent, ACCENT_FIXED_TOP);
        parts->bottom_accent = scan_unicode_accent(accent, ACCENT_FIXED_BOTTOM);
    } else if (scan_keyword("bottom")) {
        parts->bottom_accent = scan_unicode_accent(accent, ACCENT_FIXED_BOTTOM);
    } else if (scan_keyword("overlay")) {
        parts->overlay_accent = scan_unicode_accent(accent, ACCENT_FIXED_TOP);
    } else {
        scan_keyword("top");
        parts->top_accent = scan_unicode_accent(accent, ACCENT_FIXED_TOP);
    }
    if (scan_keyword("fraction"))
        parts->fraction = scan_integer();
}

void append_math_accent(command read)
{
    if (read.code == CMD_ACCENT)
        report_error("\\accent is for text. It is treated as \\mathaccent here.",
                     "Please use \\mathaccent for accents in math mode");
    const node_ref accent = new_node(NODE_ACCENT, ACCENT_FLEXIBLE);
    if (read.code == CMD_MATH_ACCENT && read.modifier == NOTATION_UNICODE)
        scan_accent_keywords(accent);
    else
        as_noad(accent)->top_accent = scan_accent_character(NOTATION_TEX);
    append_node(accent);
    scan_math_field(&as_noad(accent)->nucleus, cramped_style(current_math_style()));
}

static int32_t scan_fraction_options(const char *keyword, int32_t option)
{
    for (int32_t options = 0;;) {
        if (scan_keyword("exact"))
            options |= NOAD_OPTION_EXACT;
        else if (scan_keyword(keyword))
            options |= option;
        else
            return options;
    }
}

static node_ref scan_fraction(int32_t modifier)
{
    const node_ref fraction = new_node(NODE_FRACTION, 0);
    fraction_fields *parts = as_fraction(fraction);
    const int32_t kind = modifier % FRACTION_WITH_DELIMITERS;
    if (kind == FRACTION_SKEWED)
        parts->middle = scan_delimiter();
    if (modifier >= FRACTION_WITH_DELIMITERS) {
        parts->left = scan_delimiter();
        parts->right = scan_delimiter();
    }
    if (kind == FRACTION_ABOVE) {
        parts->options = scan_fraction_options("norule", NOAD_OPTION_NO_RULE);
        parts->thickness = scan_dimension();
    } else if (kind == FRACTION_SKEWED) {
        parts->options = scan_fraction_options("noaxis", NOAD_OPTION_NO_AXIS);
    } else if (kind == FRACTION_OVER) {
        parts->thickness = DEFAULT_THICKNESS;
    }
    return fraction;
}

void begin_fraction(command read)
{
    if (current_list->incomplete_fraction) {
        free_node(scan_fraction(read.modifier));
        report_error("This group is a fraction already, so the new one is ignored.\n"
                     "Braces tell {x \\over y} \\over z from x \\over {y \\over z}.",
                     "Ambiguous; you need another { and }");
        return;
    }
    current_list->math_style = cramped_style(current_math_style());
    const node_ref fraction = scan_fraction(read.modifier);
    as_fraction(fraction)->numerator = new_sublist(NODE_SUB_MLIST, take_current_list());
    current_list->incomplete_fraction = fraction;
}

static void scan_fence_keywords(fence_fields *parts)
{
    for (;;) {
        if (scan_keyword("height"))
            parts->height = scan_dimension();
        else if (scan_keyword("depth"))
            parts->depth = scan_dimension();
        else if (scan_keyword("axis"))
            parts->options |= NOAD_OPTION_AXIS;
        else if (scan_keyword("noaxis"))
            parts->options |= NOAD_OPTION_NO_AXIS;
        else if (scan_keyword("exact"))
            parts->options |= NOAD_OPTION_EXACT;
        else if (scan_keyword("class"))
            parts->class = noad_of_class(scan_integer());
        else
            return;
    }
}

static void report_unmatched_fence(command read, fence_subtype side)
{
    if (current_group() != GROUP_MATH_SHIFT) {
        recover_from_open_group(read);
        return;
    }
    free_node(scan_delimiter());
    begin_error("Extra ");
    print_escaped(side == FENCE_MIDDLE ? "middle" : "right");
    finish_error("No \\left is open, so this delimiter is ignored.");
}

static void append_fenced(node_ref list)
{
    as_noad(append_noad(NOAD_INNER))->nucleus = new_sublist(NODE_SUB_MLIST, list);
}

void append_fence(command read)
{
    const fence_subtype side = read.modifier % FENCE_WITH_KEYWORDS;
    const bool closes = side == FENCE_MIDDLE || side == FENCE_RIGHT;
    const node_ref fence = new_node(NODE_FENCE, side);
    if (read.modifier > FENCE_WITH_KEYWORDS)
        scan_fence_keywords(as_fence(fence));
    if (closes && current_group() != GROUP_MATH_LEFT) {
        free_node(fence);
        report_unmatched_fence(read, side);
        return;
    }
    as_fence(fence)->delimiter = scan_delimiter();
    const node_ref list = closes ? finish_math_list(fence) : fence;
    if (closes)
        end_math_group();
    if (side == FENCE_RIGHT || side == FENCE_NONE) {
        append_fenced(list);
        return;
    }
    begin_math_group(GROUP_MATH_LEFT, current_math_style())->is_middle = closes;
    link_nodes(current_list->head, list);
    current_list->tail = current_list->last_fence = fence;
}
