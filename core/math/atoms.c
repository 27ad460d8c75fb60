/* Math characters, the fields of atoms, and scripts. */
#include "core/math/builder.h"

#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

node_ref append_noad(noad_subtype subtype)
{
    return append_node(new_node(NODE_NOAD, subtype));
}

void append_box_to_math(node_ref box)
{
    as_noad(append_noad(NOAD_ORD))->nucleus = new_sublist(NODE_SUB_BOX, box);
}

node_ref new_math_character(math_code code)
{
    const int32_t family = integer_parameter(INT_FAM);
    const bool follows_fam =
        code.math_class == MATH_CLASS_VARIABLE && family >= 0 && family <= MAX_MATH_FAMILY;
    const node_ref field = new_node(NODE_MATH_CHAR, 0);
    *as_math_char(field) = (math_char_fields){follows_fam ? family : code.family, code.character};
    return field;
}

static bool gives_math_character(command read)
{
    switch (read.code) {
    case CMD_LETTER:
    case CMD_OTHER_CHAR:
    case CMD_CHAR_GIVEN:
    case CMD_CHAR_NUM:
    case CMD_MATH_CHAR_NUM:
    case CMD_MATH_GIVEN:
    case CMD_XMATH_GIVEN:
    case CMD_DELIM_NUM:
        return true;
    default:
        return false;
    }
}

/* An active code has the character that was read, whatever its \mathcode says. */
static math_code code_of_character(int32_t character)
{
    math_code code = math_code_of(character);
    if (code.math_class == MATH_CLASS_ACTIVE)
        code.character = character;
    return code;
}

static math_code scan_code(command read)
{
    switch (read.code) {
    case CMD_CHAR_NUM:
        return code_of_character(scan_character_number());
    case CMD_MATH_CHAR_NUM:
        return scan_math_code(read.modifier);
    case CMD_MATH_GIVEN:
        return math_code_from_number(read.modifier, NOTATION_TEX);
    case CMD_XMATH_GIVEN:
        return math_code_from_number(read.modifier, NOTATION_PACKED);
    case CMD_DELIM_NUM: {
        const delimiter_code code = scan_delimiter_code(read.modifier, true);
        return (math_code){code.math_class, code.small_family, code.small_character};
    }
    default:
        return code_of_character(read.modifier);
    }
}

static void act_as_active(int32_t character)
{
    const command active = command_of_token(cs_token(active_character_cs(character)));
    back_input((is_expandable(active) ? expand_fully(active) : active).token);
}

noad_subtype noad_of_class(int32_t math_class)
{
    static const noad_subtype kinds[] = {NOAD_ORD,  NOAD_OP,    NOAD_BIN,  NOAD_REL,
                                         NOAD_OPEN, NOAD_CLOSE, NOAD_PUNCT};
    return (uint32_t)math_class < COUNT_OF(kinds) ? kinds[math_class] : NOAD_ORD;
}

void append_math_character(command read)
{

    const math_code code = scan_code(read);
    if (code.math_class == MATH_CLASS_ACTIVE)
        act_as_active(code.character);
    else
        as_noad(append_noad(noad_of_class(code.math_class)))->nucleus = new_math_character(code);
}

void append_math_character_to_text(command read)
{
    const math_code code = scan_code(read);
    if (code.math_class == MATH_CLASS_ACTIVE)
        act_as_active(code.character);
    else
        append_node(new_character(family_font(code.family, SIZE_TEXT), code.character));
}

bool scan_math_field(node_ref *field, math_style style)
{
    for (;;) {
        const command read = next_non_blank_non_relax();
        if (!gives_math_character(read)) {
            back_input(read.token);
            scan_left_brace();
            begin_math_field(field, style);
            return true;
        }
        const math_code code = scan_code(read);
        if (code.math_class != MATH_CLASS_ACTIVE) {
            *field = new_math_character(code);
            return false;
        }
        act_as_active(code.character);
    }
}

static bool takes_scripts(node_ref node)
{
    return type_of(node) == NODE_NOAD || type_of(node) == NODE_RADICAL || type_of(node) == NODE_ACCENT;
}

static noad_fields *append_empty_atom(void)
{
    noad_fields *parts = as_noad(append_noad(NOAD_ORD));
    parts->nucleus = new_sublist(NODE_SUB_MLIST, NO_NODE);
    return parts;
}

void append_script(command read)
{
    const bool is_character = read.code == CMD_SUP_MARK || read.code == CMD_SUB_MARK;
    const bool is_raised = (is_character ? (int32_t)read.code : read.modifier) == CMD_SUP_MARK;
    noad_fields *parts =
        takes_scripts(current_list->tail) ? as_noad(current_list->tail) : append_empty_atom();
    if (is_raised ? parts->sup : parts->sub) {
        parts = append_empty_atom();
        report_error(is_raised ? "An atom has one superscript, so x^1^2 is read as x^1{}^2."
                               : "An atom has one subscript, so x_1_2 is read as x_1{}_2.",
                     is_raised ? "Double superscript" : "Double subscript");
    }
    if (read.code == CMD_NO_SUPER_SUB_SCRIPT && type_of(current_list->tail) == NODE_NOAD)
        parts->options |= is_raised ? NOAD_OPTION_NO_SUPERSCRIPT : NOAD_OPTION_NO_SUBSCRIPT;
    const math_style style = current_math_style();
    scan_math_field(is_raised ? &parts->sup : &parts->sub,
                    is_raised ? superscript_style(style) : subscript_style(style));
}
