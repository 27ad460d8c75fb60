/* What the engine knows of each character: category, case, space factor, math and delimiter codes. */
#ifndef QUOIN_STATE_CODES_H
#define QUOIN_STATE_CODES_H

#include "core/state/commands.h"
#include "core/state/grouped_table.h"

enum {
    MAX_CATCODE_TABLE = 0x7FFF,
    MATH_CLASS_VARIABLE = 7,
    MATH_CLASS_ACTIVE = 8,
    MAX_MATH_FAMILY = 255
};

typedef struct {
    int32_t math_class, family, character;
} math_code;

/* A character that is no delimiter has a small_family of -1. Only \delimiter gives a class. */
typedef struct {
    int32_t math_class, small_family, small_character, large_family, large_character;
} delimiter_code;

/* How a math or delimiter code is written. */
typedef enum {
    NOTATION_TEX,     /* one number, as for \mathcode */
    NOTATION_UNICODE, /* a number a field, as for \Umathcode */
    NOTATION_PACKED,  /* one number, as for \Umathcodenum */
} code_notation;

/* Catcode tables go by number; INT_CATCODE_TABLE is the current one. The numbers given must exist. */
bool catcode_table_exists(int32_t number);
grouped_table catcode_table(int32_t number);
void init_catcode_table(int32_t number);
/* Copies the current table to table `number`. */
void save_catcode_table(int32_t number);

grouped_table current_catcode_table(void);

static inline category category_in(grouped_table table, int32_t character)
{
    return (category)(grouped_get(table, (uint32_t)character) ^ CAT_OTHER);
}

/* Characters run from 0 to MAX_CHARACTER. */
category catcode(int32_t table, int32_t character);
int32_t lower_case_code(int32_t character);
/* A new table in which grouped_get gives each character's present \lccode. */
grouped_table snapshot_lower_case_codes(void);
int32_t upper_case_code(int32_t character);
int32_t space_factor_code(int32_t character);
math_code math_code_of(int32_t character);
delimiter_code delimiter_code_of(int32_t character);

void assign_catcode(int32_t table, int32_t character, category value, bool global);
void assign_lower_case_code(int32_t character, int32_t value, bool global);
void assign_upper_case_code(int32_t character, int32_t value, bool global);
void assign_space_factor_code(int32_t character, int32_t value, bool global);
void assign_math_code(int32_t character, math_code value, bool global);
void assign_delimiter_code(int32_t character, delimiter_code value, bool global);

/* The number of a math code in NOTATION_TEX or NOTATION_PACKED, and back. These are also the modifiers
 * of CMD_MATH_GIVEN and CMD_XMATH_GIVEN. */
int32_t math_code_number(math_code code, code_notation notation);
math_code math_code_from_number(int32_t number, code_notation notation);

math_code scan_math_code(code_notation notation);
/* `with_class` is for \delimiter and \Udelimiter; \delcode and \radical have none. */
delimiter_code scan_delimiter_code(code_notation notation, bool with_class);
/* Prints "0141 or "0"01"000041, as \meaning shows the code. */
void print_math_code(math_code code, code_notation notation);

#endif
