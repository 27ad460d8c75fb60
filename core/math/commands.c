/* The math primitives, and the dispatch of commands in math mode. */
#include "core/math/builder.h"

#include "core/expand/scan.h"
#include "core/format/subsystem.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

enum {
    CONVERT_MATH_STYLE = 7,
    MODIFIER_MATH_OPTION = 124
};

static void append_subformula(command read)
{
    (void)read;
    begin_math_field(&as_noad(append_noad(NOAD_ORD))->nucleus, current_math_style());
}

static void append_classified_atom(command read)
{
    const math_style style = current_math_style();
    scan_math_field(&as_noad(append_noad(read.modifier))->nucleus,
                    read.modifier == NOAD_OVER ? cramped_style(style) : style);
}

static void switch_limits(command read)
{
    const node_ref last = current_list->tail;
    if (type_of(last) == NODE_NOAD && subtype_of(last) >= NOAD_OP && subtype_of(last) <= NOAD_OP_NO_LIMITS)
        set_subtype(last, (unsigned)read.modifier);
    else
        report_error(
            "\\limits, \\nolimits and \\displaylimits belong right after an operator such as \\sum.\n"
            "This one is ignored.",
            "Limit controls must follow a math operator");
}

static void switch_style(command read)
{
    current_list->math_style = read.modifier;
    append_node(new_node(NODE_STYLE, (unsigned)read.modifier));
}

static void append_non_script(command read)
{
    (void)read;
    append_node(new_glue((glue_spec){0}, SKIP_CONDITIONAL_MATH));
}

static void append_italic_correction(command read)
{
    (void)read;
    append_node(new_kern(0, KERN_FONT));
}

static const struct {
    void (*run)(command read);
    bool is_math_only;
} handlers[COMMAND_COUNT] = {
    [CMD_LETTER] = {append_math_character, false},
    [CMD_OTHER_CHAR] = {append_math_character, false},
    [CMD_CHAR_GIVEN] = {append_math_character, false},
    [CMD_CHAR_NUM] = {append_math_character, false},
    [CMD_MATH_CHAR_NUM] = {append_math_character, false},
    [CMD_MATH_GIVEN] = {append_math_character, false},
    [CMD_XMATH_GIVEN] = {append_math_character, false},
    [CMD_LEFT_BRACE] = {append_subformula, false},
    [CMD_MATH_SHIFT] = {leave_math, false},
    [CMD_MATH_SHIFT_CS] = {leave_math, false},
    [CMD_ACCENT] = {append_math_accent, false},
    [CMD_ITAL_CORR] = {append_italic_correction, false},
    [CMD_EQ_NO] = {begin_equation_number, false},
    [CMD_DELIM_NUM] = {append_math_character, true},
    [CMD_SUP_MARK] = {append_script, true},
    [CMD_SUB_MARK] = {append_script, true},
    [CMD_SUPER_SUB_SCRIPT] = {append_script, true},
    [CMD_NO_SUPER_SUB_SCRIPT] = {append_script, true},
    [CMD_MATH_COMP] = {append_classified_atom, true},
    [CMD_LIMIT_SWITCH] = {switch_limits, true},
    [CMD_MATH_STYLE] = {switch_style, true},
    [CMD_NON_SCRIPT] = {append_non_script, true},
    [CMD_MATH_ACCENT] = {append_math_accent, true},
    [CMD_RADICAL] = {append_radical, true},
    [CMD_ABOVE] = {begin_fraction, true},
    [CMD_LEFT_RIGHT] = {append_fence, true},
    [CMD_MATH_CHOICE] = {begin_choices, true},
    [CMD_VCENTER] = {begin_vcenter, true},
};

bool run_math_command(command read)
{
    if (!handlers[read.code].run)
        return false;
    handlers[read.code].run(read);
    return true;
}

bool is_math_only_command(command read)
{
    return handlers[read.code].is_math_only;
}

static void expand_math_style(command self)
{
    (void)self;
    if (base_mode() == MODE_MATH)
        push_text_as_tokens(&"01234567"[current_math_style()], 1);
    else
        push_text_as_tokens("-1", 2);
}

static void set_math_option(command self)
{
    (void)self;
    if (scan_keyword("old"))
        assign_word(INT_MATH_OLD, scan_integer(), false);
    else
        report_warning("mathoption", "unknown key");
}

/* clang-format off */
#define TEX(name, code, modifier) {name, SET_TEX, code, modifier, NULL, NULL, NULL}
#define LUATEX(name, code, modifier) {name, SET_LUATEX, code, modifier, NULL, NULL, NULL}
/* clang-format on */

static const primitive math_primitives[] = {
    TEX("mathchar", CMD_MATH_CHAR_NUM, NOTATION_TEX),
    LUATEX("Umathchar", CMD_MATH_CHAR_NUM, NOTATION_UNICODE),
    LUATEX("Umathcharnum", CMD_MATH_CHAR_NUM, NOTATION_PACKED),
    TEX("delimiter", CMD_DELIM_NUM, NOTATION_TEX),
    LUATEX("Udelimiter", CMD_DELIM_NUM, NOTATION_UNICODE),
    TEX("mathaccent", CMD_MATH_ACCENT, NOTATION_TEX),
    LUATEX("Umathaccent", CMD_MATH_ACCENT, NOTATION_UNICODE),
    TEX("mathord", CMD_MATH_COMP, NOAD_ORD),
    TEX("mathop", CMD_MATH_COMP, NOAD_OP),
    TEX("mathbin", CMD_MATH_COMP, NOAD_BIN),
    TEX("mathrel", CMD_MATH_COMP, NOAD_REL),
    TEX("mathopen", CMD_MATH_COMP, NOAD_OPEN),
    TEX("mathclose", CMD_MATH_COMP, NOAD_CLOSE),
    TEX("mathpunct", CMD_MATH_COMP, NOAD_PUNCT),
    TEX("mathinner", CMD_MATH_COMP, NOAD_INNER),
    TEX("underline", CMD_MATH_COMP, NOAD_UNDER),
    TEX("overline", CMD_MATH_COMP, NOAD_OVER),
    TEX("displaylimits", CMD_LIMIT_SWITCH, NOAD_OP),
    TEX("limits", CMD_LIMIT_SWITCH, NOAD_OP_LIMITS),
    TEX("nolimits", CMD_LIMIT_SWITCH, NOAD_OP_NO_LIMITS),
    TEX("displaystyle", CMD_MATH_STYLE, STYLE_DISPLAY),
    TEX("textstyle", CMD_MATH_STYLE, STYLE_TEXT),
    TEX("scriptstyle", CMD_MATH_STYLE, STYLE_SCRIPT),
    TEX("scriptscriptstyle", CMD_MATH_STYLE, STYLE_SCRIPT_SCRIPT),
    LUATEX("crampeddisplaystyle", CMD_MATH_STYLE, STYLE_CRAMPED_DISPLAY),
    LUATEX("crampedtextstyle", CMD_MATH_STYLE, STYLE_CRAMPED_TEXT),
    LUATEX("crampedscriptstyle", CMD_MATH_STYLE, STYLE_CRAMPED_SCRIPT),
    LUATEX("crampedscriptscriptstyle", CMD_MATH_STYLE, STYLE_CRAMPED_SCRIPT_SCRIPT),
    TEX("above", CMD_ABOVE, FRACTION_ABOVE),
    TEX("over", CMD_ABOVE, FRACTION_OVER),
    TEX("atop", CMD_ABOVE, FRACTION_ATOP),
    LUATEX("Uskewed", CMD_ABOVE, FRACTION_SKEWED),
    TEX("abovewithdelims", CMD_ABOVE, FRACTION_WITH_DELIMITERS + FRACTION_ABOVE),
    TEX("overwithdelims", CMD_ABOVE, FRACTION_WITH_DELIMITERS + FRACTION_OVER),
    TEX("atopwithdelims", CMD_ABOVE, FRACTION_WITH_DELIMITERS + FRACTION_ATOP),
    LUATEX("Uskewedwithdelims", CMD_ABOVE, FRACTION_WITH_DELIMITERS + FRACTION_SKEWED),
    TEX("left", CMD_LEFT_RIGHT, FENCE_LEFT),
    TEX("middle", CMD_LEFT_RIGHT, FENCE_MIDDLE),
    TEX("right", CMD_LEFT_RIGHT, FENCE_RIGHT),
    TEX("Uleft", CMD_LEFT_RIGHT, FENCE_WITH_KEYWORDS + FENCE_LEFT),
    TEX("Umiddle", CMD_LEFT_RIGHT, FENCE_WITH_KEYWORDS + FENCE_MIDDLE),
    TEX("Uright", CMD_LEFT_RIGHT, FENCE_WITH_KEYWORDS + FENCE_RIGHT),
    LUATEX("Uvextensible", CMD_LEFT_RIGHT, FENCE_WITH_KEYWORDS + FENCE_NONE),
    TEX("radical", CMD_RADICAL, RADICAL_PLAIN),
    LUATEX("Uradical", CMD_RADICAL, RADICAL_UNICODE),
    LUATEX("Uroot", CMD_RADICAL, RADICAL_ROOT),
    LUATEX("Uunderdelimiter", CMD_RADICAL, RADICAL_UNDER_DELIMITER),
    LUATEX("Uoverdelimiter", CMD_RADICAL, RADICAL_OVER_DELIMITER),
    LUATEX("Udelimiterunder", CMD_RADICAL, RADICAL_DELIMITER_UNDER),
    LUATEX("Udelimiterover", CMD_RADICAL, RADICAL_DELIMITER_OVER),
    LUATEX("Uhextensible", CMD_RADICAL, RADICAL_H_EXTENSIBLE),
    LUATEX("Usuperscript", CMD_SUPER_SUB_SCRIPT, CMD_SUP_MARK),
    LUATEX("Usubscript", CMD_SUPER_SUB_SCRIPT, CMD_SUB_MARK),
    LUATEX("Unosuperscript", CMD_NO_SUPER_SUB_SCRIPT, CMD_SUP_MARK),
    LUATEX("Unosubscript", CMD_NO_SUPER_SUB_SCRIPT, CMD_SUB_MARK),
    LUATEX("Ustartdisplaymath", CMD_MATH_SHIFT_CS, SHIFT_START_DISPLAY),
    LUATEX("Ustopdisplaymath", CMD_MATH_SHIFT_CS, SHIFT_STOP_DISPLAY),
    LUATEX("Ustartmath", CMD_MATH_SHIFT_CS, SHIFT_START_TEXT),
    LUATEX("Ustopmath", CMD_MATH_SHIFT_CS, SHIFT_STOP_TEXT),
    TEX("mathchoice", CMD_MATH_CHOICE, MODIFIER_CHOICE),
    LUATEX("Ustack", CMD_MATH_CHOICE, MODIFIER_STACK),
    TEX("eqno", CMD_EQ_NO, MODIFIER_RIGHT_NUMBER),
    TEX("leqno", CMD_EQ_NO, MODIFIER_LEFT_NUMBER),
    TEX("nonscript", CMD_NON_SCRIPT, 0),
    TEX("vcenter", CMD_VCENTER, 0),
    {"mathstyle", SET_LUATEX, CMD_CONVERT, CONVERT_MATH_STYLE, .run = expand_math_style},
    {"mathoption", SET_LUATEX, CMD_OPTION, MODIFIER_MATH_OPTION, .run = set_math_option},
};

static void set_up_math(void)
{
    REGISTER_PRIMITIVES(math_primitives);
}

const subsystem math_subsystem = {.setup = set_up_math};
