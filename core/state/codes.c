/* The tables of character codes. Each stores its values so that 0 is the usual one. */
#include "core/state/codes.h"

#include "core/state/parts.h"

enum {
    USUAL_SPACE_FACTOR = 1000,
    CAPITAL_SPACE_FACTOR = 999,
    CHARACTER_BITS = 21,
    FAMILY_BITS = 8,
    CLASS_BITS = 4
};

static const uint64_t is_set = (uint64_t)1 << 47;

static struct {
    image_ref catcode_tables; /* a grouped_table for each number */
    grouped_table lower_case, upper_case, space_factor, math, delimiter;
} codes;

static grouped_table *catcode_table_place(int32_t number)
{
    return (grouped_table *)image_at(codes.catcode_tables) + number;
}

bool catcode_table_exists(int32_t number)
{
    return number >= 0 && number <= MAX_CATCODE_TABLE && *catcode_table_place(number);
}

grouped_table catcode_table(int32_t number)
{
    return *catcode_table_place(number);
}

grouped_table current_catcode_table(void)
{
    return catcode_table(integer_parameter(INT_CATCODE_TABLE));
}

static grouped_table existing_or_new_table(int32_t number)
{
    if (!catcode_table(number))
        *catcode_table_place(number) = new_grouped_table();
    return catcode_table(number);
}

void init_catcode_table(int32_t number)
{
    clear_grouped_table(existing_or_new_table(number));
    assign_catcode(number, '\\', CAT_ESCAPE, true);
    assign_catcode(number, '\r', CAT_END_OF_LINE, true);
    assign_catcode(number, '\0', CAT_IGNORED, true);
    assign_catcode(number, 0xFEFF, CAT_IGNORED, true);
    assign_catcode(number, ' ', CAT_SPACE, true);
    assign_catcode(number, '%', CAT_COMMENT, true);
    assign_catcode(number, 0x7F, CAT_INVALID, true);
    for (int32_t letter = 0; letter < 26; letter++) {
        assign_catcode(number, 'A' + letter, CAT_LETTER, true);
        assign_catcode(number, 'a' + letter, CAT_LETTER, true);
    }
}

void save_catcode_table(int32_t number)
{
    if (number != integer_parameter(INT_CATCODE_TABLE))
        copy_grouped_table(existing_or_new_table(number), current_catcode_table());
}

category catcode(int32_t table, int32_t character)
{
    return category_in(catcode_table(table), character);
}

void assign_catcode(int32_t table, int32_t character, category value, bool global)
{
    grouped_set(existing_or_new_table(table), (uint32_t)character, value ^ CAT_OTHER, global, NULL);
}

int32_t lower_case_code(int32_t character)
{
    return (int32_t)grouped_get(codes.lower_case, (uint32_t)character);
}

grouped_table snapshot_lower_case_codes(void)
{
    const grouped_table copy = new_grouped_table();
    copy_grouped_table(copy, codes.lower_case);
    return copy;
}

void assign_lower_case_code(int32_t character, int32_t value, bool global)
{
    grouped_set(codes.lower_case, (uint32_t)character, (uint32_t)value, global, NULL);
}

int32_t upper_case_code(int32_t character)
{
    return (int32_t)grouped_get(codes.upper_case, (uint32_t)character);
}

void assign_upper_case_code(int32_t character, int32_t value, bool global)
{
    grouped_set(codes.upper_case, (uint32_t)character, (uint32_t)value, global, NULL);
}

int32_t space_factor_code(int32_t character)
{
    return (int32_t)grouped_get(codes.space_factor, (uint32_t)character) ^ USUAL_SPACE_FACTOR;
}

void assign_space_factor_code(int32_t character, int32_t value, bool global)
{
    grouped_set(codes.space_factor, (uint32_t)character, (uint32_t)(value ^ USUAL_SPACE_FACTOR), global,
                NULL);
}

static uint64_t put_field(uint64_t packed, int32_t value, unsigned bits)
{
    return packed << bits | ((uint32_t)value & ((1U << bits) - 1));
}

static int32_t take_field(uint64_t *packed, unsigned bits)
{
    const int32_t value = (int32_t)(*packed & ((1U << bits) - 1));
    *packed >>= bits;
    return value;
}

math_code math_code_of(int32_t character)
{
    uint64_t packed = grouped_get(codes.math, (uint32_t)character);
    math_code code = {.character = character};
    if (packed) {
        code.character = take_field(&packed, CHARACTER_BITS);
        code.family = take_field(&packed, FAMILY_BITS);
        code.math_class = take_field(&packed, CLASS_BITS);
    }
    return code;
}

void assign_math_code(int32_t character, math_code value, bool global)
{
    uint64_t packed = put_field(0, value.math_class, CLASS_BITS);
    packed = put_field(packed, value.family, FAMILY_BITS);
    packed = put_field(packed, value.character, CHARACTER_BITS);
    grouped_set(codes.math, (uint32_t)character, packed | is_set, global, NULL);
}

/* Only TeX's notation gives a large variant, so a family of 4 bits and a character of 8 hold it. */
enum {
    LARGE_FAMILY_BITS = 4,
    LARGE_CHARACTER_BITS = 8
};

delimiter_code delimiter_code_of(int32_t character)
{
    uint64_t packed = grouped_get(codes.delimiter, (uint32_t)character);
    delimiter_code code = {.small_family = -1};
    if (packed) {
        code.large_character = take_field(&packed, LARGE_CHARACTER_BITS);
        code.large_family = take_field(&packed, LARGE_FAMILY_BITS);
        code.small_character = take_field(&packed, CHARACTER_BITS);
        code.small_family = take_field(&packed, FAMILY_BITS);
    }
    return code;
}

void assign_delimiter_code(int32_t character, delimiter_code value, bool global)
{
    uint64_t packed = put_field(0, value.small_family, FAMILY_BITS);
    packed = put_field(packed, value.small_character, CHARACTER_BITS);
    packed = put_field(packed, value.large_family, LARGE_FAMILY_BITS);
    packed = put_field(packed, value.large_character, LARGE_CHARACTER_BITS);
    grouped_set(codes.delimiter, (uint32_t)character, value.small_family < 0 ? 0 : packed | is_set, global,
                NULL);
}

static void give_letter_codes(int32_t capital, int32_t small)
{
    const int32_t both[] = {capital, small};
    for (size_t at = 0; at < COUNT_OF(both); at++) {
        assign_lower_case_code(both[at], small, true);
        assign_upper_case_code(both[at], capital, true);
        assign_math_code(both[at], (math_code){MATH_CLASS_VARIABLE, 1, both[at]}, true);
    }
    assign_space_factor_code(capital, CAPITAL_SPACE_FACTOR, true);
}

void start_codes_fresh(void)
{
    codes.catcode_tables = image_allocate((MAX_CATCODE_TABLE + 1) * sizeof(grouped_table));
    codes.lower_case = new_grouped_table();
    codes.upper_case = new_grouped_table();
    codes.space_factor = new_grouped_table();
    codes.math = new_grouped_table();
    codes.delimiter = new_grouped_table();
    init_catcode_table(0);
    for (int32_t letter = 0; letter < 26; letter++)
        give_letter_codes('A' + letter, 'a' + letter);
    for (int32_t digit = '0'; digit <= '9'; digit++)
        assign_math_code(digit, (math_code){MATH_CLASS_VARIABLE, 0, digit}, true);
    assign_delimiter_code('.', (delimiter_code){0}, true);
}

void set_up_codes(void)
{
    format_keep_block("character codes", &codes, sizeof codes);
}
