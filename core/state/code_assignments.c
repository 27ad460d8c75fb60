/* The syntax of character codes: \catcode, \mathcode, \Udelcode and their kin, and \lowercase. */
#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/codes.h"
#include "core/state/parts.h"

enum {
    CODE_CATEGORY,
    CODE_LOWER_CASE,
    CODE_UPPER_CASE,
    CODE_SPACE_FACTOR,
    CODE_MATH
};
enum {
    MAX_SPACE_FACTOR = 0x7FFF,
    TEX_ACTIVE_MATH_CODE = 0x8000,
    PACKED_SHIFT = 21,
    PACKED_CHARACTER_MASK = (1 << PACKED_SHIFT) - 1,
    MAX_TEX_DELIMITER_CODE = 0xFFFFFF,
    MAX_TEX_DELIMITER = 0x7FFFFFF,
};

int32_t math_code_number(math_code code, code_notation notation)
{
    if (notation == NOTATION_TEX)
        return (code.math_class * 16 + code.family) * 256 + code.character;
    return (int32_t)(((uint32_t)(code.math_class + 8 * code.family) << PACKED_SHIFT) +
                     (uint32_t)code.character);
}

math_code math_code_from_number(int32_t number, code_notation notation)
{
    if (notation == NOTATION_TEX)
        return (math_code){number >> 12, number >> 8 & 0xF, number & 0xFF};
    const int32_t high = (int32_t)((uint32_t)number >> PACKED_SHIFT);
    return (math_code){high % 8, high / 8, number & PACKED_CHARACTER_MASK};
}

void print_math_code(math_code code, code_notation notation)
{
    if (notation == NOTATION_TEX)
        print_format("\"%04X", (unsigned)math_code_number(code, notation));
    else
        print_format("\"%X\"%02X\"%06X", (unsigned)code.math_class, (unsigned)code.family,
                     (unsigned)code.character);
}

static bool fields_are_valid(int32_t math_class, int32_t family, int32_t character)
{
    return math_class >= 0 && math_class <= MATH_CLASS_VARIABLE && family >= 0 && family <= MAX_MATH_FAMILY &&
           character >= 0 && character <= MAX_CHARACTER;
}

static math_code checked_math_code(math_code code)
{
    if (fields_are_valid(code.math_class, code.family, code.character))
        return code;
    report_error("The class runs to 7, the family to 255 and the character to \"10FFFF; 0 is used instead.",
                 "Invalid math code");
    return (math_code){0};
}

math_code scan_math_code(code_notation notation)
{
    const int32_t number = scan_integer();
    if (notation == NOTATION_UNICODE) {
        const int32_t family = scan_integer();
        return checked_math_code((math_code){number, family, scan_character_number()});
    }
    if (notation == NOTATION_PACKED)
        return checked_math_code(math_code_from_number(number, notation));
    if (number < 0) {
        report_error("A math code cannot be negative; 0 is used instead.", "Bad mathchar (%d)", number);
        return (math_code){0};
    }
    /* \the\mathcode gives the packed notation, and it must be possible to assign that back. */
    return math_code_from_number(number, number > TEX_ACTIVE_MATH_CODE ? NOTATION_PACKED : NOTATION_TEX);
}

static delimiter_code report_invalid_delimiter(void)
{
    report_error("A field of this delimiter code is out of range; 0 is used instead.",
                 "Invalid delimiter code");
    return (delimiter_code){0};
}

static delimiter_code scan_tex_delimiter(bool with_class)
{
    const int32_t number = scan_integer();
    if (number > (with_class ? MAX_TEX_DELIMITER : MAX_TEX_DELIMITER_CODE))
        return report_invalid_delimiter();
    if (number < 0)
        return (delimiter_code){.small_family = -1};
    return (delimiter_code){number >> 24, number >> 20 & 0xF, number >> 12 & 0xFF, number >> 8 & 0xF,
                            number & 0xFF};
}

delimiter_code scan_delimiter_code(code_notation notation, bool with_class)
{
    if (notation == NOTATION_TEX)
        return scan_tex_delimiter(with_class);
    delimiter_code code = {0};
    if (notation == NOTATION_UNICODE) {
        code.math_class = with_class ? scan_integer() : 0;
        code.small_family = scan_integer();
        code.small_character = scan_character_number();
    } else {
        const int32_t number = scan_integer();
        code.small_family = number >> PACKED_SHIFT;
        code.small_character = number & PACKED_CHARACTER_MASK;
    }
    return fields_are_valid(code.math_class, code.small_family, code.small_character)
               ? code
               : report_invalid_delimiter();
}

static int32_t scan_code_up_to(int32_t limit)
{
    const int32_t value = scan_integer_from(next_after_optional_equals());
    if (value >= 0 && value <= limit)
        return value;
    report_error("The code 0 is used instead.", "Invalid code (%d), should be in the range 0..%d", value,
                 limit);
    return 0;
}

static void assign_character_code(command self, bool global)
{
    const int32_t character = scan_character_number();
    if (self.modifier == CODE_CATEGORY) {
        const category value = (category)scan_code_up_to(CAT_INVALID);
        assign_catcode(integer_parameter(INT_CATCODE_TABLE), character, value, global);
    } else if (self.modifier == CODE_LOWER_CASE) {
        assign_lower_case_code(character, scan_code_up_to(MAX_CHARACTER), global);
    } else if (self.modifier == CODE_UPPER_CASE) {
        assign_upper_case_code(character, scan_code_up_to(MAX_CHARACTER), global);
    } else {
        assign_space_factor_code(character, scan_code_up_to(MAX_SPACE_FACTOR), global);
    }
}

static quantity fetch_character_code(command self)
{
    const int32_t character = scan_character_number();
    switch (self.modifier) {
    case CODE_CATEGORY:
        return integer_quantity(category_in(current_catcode_table(), character));
    case CODE_LOWER_CASE:
        return integer_quantity(lower_case_code(character));
    case CODE_UPPER_CASE:
        return integer_quantity(upper_case_code(character));
    default:
        return integer_quantity(space_factor_code(character));
    }
}

static code_notation notation_of(command self)
{
    return self.code == CMD_DEF_CHAR_CODE || self.code == CMD_DEF_DEL_CODE ? NOTATION_TEX
                                                                           : (code_notation)self.modifier;
}

static void assign_math(command self, bool global)
{
    const int32_t character = scan_character_number();
    scan_optional_equals();
    assign_math_code(character, scan_math_code(notation_of(self)), global);
}

static quantity fetch_math(command self)
{
    (void)self;
    return integer_quantity(math_code_number(math_code_of(scan_character_number()), NOTATION_PACKED));
}

static void assign_delimiter(command self, bool global)
{
    const int32_t character = scan_character_number();
    scan_optional_equals();
    assign_delimiter_code(character, scan_delimiter_code(notation_of(self), false), global);
}

static quantity fetch_delimiter(command self)
{
    (void)self;
    const delimiter_code code = delimiter_code_of(scan_character_number());
    const uint32_t small = (uint32_t)(code.small_family * 256 + code.small_character);
    const uint32_t large = (uint32_t)(code.large_family * 256 + code.large_character);
    return integer_quantity(code.small_family < 0 ? -1 : (int32_t)(small * 4096 + large));
}

/* Returns -1 after an error. */
static int32_t scan_other_catcode_table(void)
{
    const int32_t number = scan_integer();
    if (number >= 0 && number <= MAX_CATCODE_TABLE && number != integer_parameter(INT_CATCODE_TABLE))
        return number;
    report_error("The number must lie between 0 and 32767, and not be that of the current table.",
                 "Invalid \\catcode table");
    return -1;
}

static void run_init_catcode_table(command self)
{
    (void)self;
    const int32_t number = scan_other_catcode_table();
    if (number >= 0)
        init_catcode_table(number);
}

static void run_save_catcode_table(command self)
{
    (void)self;
    const int32_t number = scan_other_catcode_table();
    if (number >= 0)
        save_catcode_table(number);
}

static token with_case_changed(token original, int32_t (*code_of)(int32_t))
{
    const int32_t character =
        is_cs_token(original) ? active_character_of(token_cs(original)) : token_character(original);
    const int32_t changed = character >= 0 ? code_of(character) : 0;
    if (changed == 0 || (!is_cs_token(original) && token_code(original) > CMD_OTHER_CHAR))
        return original;
    return is_cs_token(original) ? cs_token(active_character_cs(changed))
                                 : CHARACTER_TOKEN(token_code(original), changed);
}

static void change_case(command self)
{
    /* Nothing else holds the new list yet, so it may still be changed. */
    const token_list list = scan_tokens(command_cs(self));
    token_block *block = token_block_of(list);
    for (uint32_t at = 0; at < block->length; at++)
        block->tokens[at] = with_case_changed(
            block->tokens[at], self.modifier == CODE_LOWER_CASE ? lower_case_code : upper_case_code);
    push_token_list(list, LEVEL_BACKED_UP);
}

#define CODE(name, kind)                                                                                     \
    {                                                                                                        \
        name, SET_TEX, CMD_DEF_CHAR_CODE, kind, NULL, assign_character_code, fetch_character_code            \
    }

void set_up_code_assignments(void)
{
    static const primitive primitives[] = {
        CODE("catcode", CODE_CATEGORY),
        CODE("lccode", CODE_LOWER_CASE),
        CODE("uccode", CODE_UPPER_CASE),
        CODE("sfcode", CODE_SPACE_FACTOR),
        {"mathcode", SET_TEX, CMD_DEF_CHAR_CODE, CODE_MATH, NULL, assign_math, fetch_math},
        {"Umathcode", SET_LUATEX, CMD_EXTDEF_MATH_CODE, NOTATION_UNICODE, NULL, assign_math, fetch_math},
        {"Umathcodenum", SET_LUATEX, CMD_EXTDEF_MATH_CODE, NOTATION_PACKED, NULL, assign_math, fetch_math},
        {"delcode", SET_TEX, CMD_DEF_DEL_CODE, 0, NULL, assign_delimiter, fetch_delimiter},
        {"Udelcode", SET_LUATEX, CMD_EXTDEF_DEL_CODE, NOTATION_UNICODE, NULL, assign_delimiter,
         fetch_delimiter},
        {"Udelcodenum", SET_LUATEX, CMD_EXTDEF_DEL_CODE, NOTATION_PACKED, NULL, assign_delimiter,
         fetch_delimiter},
        {"initcatcodetable", SET_LUATEX, CMD_NORMAL, ANY_MODIFIER, .run = run_init_catcode_table},
        {"savecatcodetable", SET_LUATEX, CMD_NORMAL, ANY_MODIFIER, .run = run_save_catcode_table},
        {"lowercase", SET_TEX, CMD_CASE_SHIFT, CODE_LOWER_CASE, .run = change_case},
        {"uppercase", SET_TEX, CMD_CASE_SHIFT, CODE_UPPER_CASE, .run = change_case},
    };
    REGISTER_PRIMITIVES(primitives);
}
