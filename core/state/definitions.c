/* The assignments that give a control sequence a meaning: \def, \let, \chardef and their kin. */
#include "core/expand/scan.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/assign.h"
#include "core/state/codes.h"
#include "core/state/parts.h"

enum {
    DEF_GLOBAL = 1,
    DEF_EXPANDED = 2
};
enum {
    LET_GLOBAL,
    LET_PLAIN,
    LET_FUTURE,
    LET_CHARACTER_CODE
};
enum {
    SHORTHAND_CHAR,
    SHORTHAND_MATH_CHAR,
    SHORTHAND_UNICODE_MATH_CHAR,
    SHORTHAND_COUNT,
    SHORTHAND_ATTRIBUTE,
    SHORTHAND_DIMEN,
    SHORTHAND_SKIP,
    SHORTHAND_MU_SKIP,
    SHORTHAND_TOKS,
    SHORTHAND_PACKED_MATH_CHAR,
};

void define_macro(command self, unsigned prefixes)
{
    const bool global = assignment_is_global((prefixes & PREFIX_GLOBAL) || (self.modifier & DEF_GLOBAL));
    const cs_id defined = scan_defined_cs();
    const token_list definition = scan_definition(defined, self.modifier & DEF_EXPANDED);
    const meaning macro = {
        .code = (uint8_t)(CMD_CALL + (prefixes & (PREFIX_LONG | PREFIX_OUTER))),
        .is_protected = prefixes & PREFIX_PROTECTED,
        .is_frozen = prefixes & PREFIX_FROZEN,
        .modifier = (int32_t)definition,
    };
    assign_meaning(defined, macro, global);
}

static void copy_meaning(cs_id defined, command source, bool global)
{
    if (is_macro_code(source.code))
        keep_token_list((token_list)source.modifier);
    const meaning copy = {
        .code = (uint8_t)source.code,
        .is_protected = is_protected_macro(source),
        .modifier = source.modifier,
    };
    assign_meaning(defined, copy, global);
}

static command scan_let_source(void)
{
    command read;
    while ((read = next_command()).code == CMD_SPACER)
        continue;
    if (read.token != OTHER_TOKEN('='))
        return read;
    read = next_command();
    return read.code == CMD_SPACER ? next_command() : read;
}

static void let(command self, bool global)
{
    const cs_id defined = scan_defined_cs();
    copy_meaning(defined, scan_let_source(),
                 self.modifier == LET_GLOBAL ? assignment_is_global(true) : global);
}

static void future_let(command self, bool global)
{
    (void)self;
    const cs_id defined = scan_defined_cs();
    const token first = next_command().token;
    const command second = next_command();
    back_input(second.token);
    back_input(first);
    copy_meaning(defined, second, global);
}

static void let_character_code(command self, bool global)
{
    (void)self;
    const int32_t character = scan_integer();
    if (character > 0 && character <= MAX_CHARACTER)
        copy_meaning(active_character_cs(character), scan_let_source(), global);
    else
        report_error("A positive character code is required.", "invalid number for \\letcharcode");
}

static int32_t scan_math_character(code_notation notation)
{
    return math_code_number(scan_math_code(notation),
                            notation == NOTATION_TEX ? NOTATION_TEX : NOTATION_PACKED);
}

static void define_shorthand(command self, bool global)
{
    static const slot_id registers[] = {SLOT_COUNTS, SLOT_ATTRIBUTES, SLOT_DIMENS,
                                        SLOT_SKIPS,  SLOT_MU_SKIPS,   SLOT_TOKS};
    const cs_id defined = unless_frozen(scan_defined_cs());
    /* It must not expand while its own value is scanned. */
    define_cs(defined, CMD_RELAX, MODIFIER_NOT_A_CHARACTER, global);
    scan_optional_equals();
    if (self.modifier == SHORTHAND_CHAR) {
        define_cs(defined, CMD_CHAR_GIVEN, scan_character_number(), global);
    } else if (self.modifier == SHORTHAND_MATH_CHAR) {
        define_cs(defined, CMD_MATH_GIVEN, scan_math_character(NOTATION_TEX), global);
    } else if (self.modifier == SHORTHAND_UNICODE_MATH_CHAR) {
        define_cs(defined, CMD_XMATH_GIVEN, scan_math_character(NOTATION_UNICODE), global);
    } else if (self.modifier == SHORTHAND_PACKED_MATH_CHAR) {
        define_cs(defined, CMD_XMATH_GIVEN, scan_math_character(NOTATION_PACKED), global);
    } else {
        const slot_id id = registers[self.modifier - SHORTHAND_COUNT] + (slot_id)scan_register_number();
        define_cs(defined, command_for_slot(id), (int32_t)id, global);
    }
}

#define SHORTHAND(name, set, kind)                                                                           \
    {                                                                                                        \
        name, set, CMD_SHORTHAND_DEF, kind, .assign = define_shorthand                                       \
    }

void set_up_definitions(void)
{
    static const primitive primitives[] = {
        {"def", SET_TEX, CMD_DEF, 0, NULL, NULL, NULL},
        {"gdef", SET_TEX, CMD_DEF, DEF_GLOBAL, NULL, NULL, NULL},
        {"edef", SET_TEX, CMD_DEF, DEF_EXPANDED, NULL, NULL, NULL},
        {"xdef", SET_TEX, CMD_DEF, DEF_GLOBAL | DEF_EXPANDED, NULL, NULL, NULL},
        {"glet", SET_TEX, CMD_LET, LET_GLOBAL, .assign = let},
        {"let", SET_TEX, CMD_LET, LET_PLAIN, .assign = let},
        {"futurelet", SET_TEX, CMD_LET, LET_FUTURE, .assign = future_let},
        {"letcharcode", SET_LUATEX, CMD_LET, LET_CHARACTER_CODE, .assign = let_character_code},
        SHORTHAND("chardef", SET_TEX, SHORTHAND_CHAR),
        SHORTHAND("mathchardef", SET_TEX, SHORTHAND_MATH_CHAR),
        SHORTHAND("Umathchardef", SET_LUATEX, SHORTHAND_UNICODE_MATH_CHAR),
        SHORTHAND("countdef", SET_TEX, SHORTHAND_COUNT),
        SHORTHAND("attributedef", SET_LUATEX, SHORTHAND_ATTRIBUTE),
        SHORTHAND("dimendef", SET_TEX, SHORTHAND_DIMEN),
        SHORTHAND("skipdef", SET_TEX, SHORTHAND_SKIP),
        SHORTHAND("muskipdef", SET_TEX, SHORTHAND_MU_SKIP),
        SHORTHAND("toksdef", SET_TEX, SHORTHAND_TOKS),
        SHORTHAND("Umathcharnumdef", SET_LUATEX, SHORTHAND_PACKED_MATH_CHAR),
    };
    REGISTER_PRIMITIVES(primitives);
}
