/* Integers, keywords and the small fixed parts of TeX's syntax. */
#include <stdio.h>

#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/input/stack.h"
#include "core/input/utf8.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"
#include "core/state/codes.h"
#include "core/state/parameters.h"

enum {
    MAX_KEYWORD_LENGTH = 32
};

command next_non_blank(void)
{
    for (;;) {
        const command read = next_expanded();
        if (read.code != CMD_SPACER)
            return read;
    }
}

command next_non_blank_non_relax(void)
{
    for (;;) {
        const command read = next_expanded();
        if (read.code != CMD_SPACER && read.code != CMD_RELAX)
            return read;
    }
}

static bool match_keyword(const char *keyword, bool any_case)
{
    token matched[MAX_KEYWORD_LENGTH];
    size_t count = 0;
    while (keyword[count] && count < MAX_KEYWORD_LENGTH) {
        const command read = next_expanded();
        if (!is_cs_token(read.token) &&
            (read.modifier == keyword[count] || (any_case && read.modifier == keyword[count] - 'a' + 'A'))) {
            matched[count++] = read.token;
        } else if (read.code != CMD_SPACER || count > 0) {
            back_input(read.token);
            if (count > 0)
                push_tokens(matched, count, LEVEL_BACKED_UP);
            return false;
        }
    }
    return true;
}

bool scan_keyword(const char *keyword)
{
    return match_keyword(keyword, true);
}

bool scan_keyword_exactly(const char *keyword)
{
    return match_keyword(keyword, false);
}

command next_after_optional_equals(void)
{
    const command read = next_non_blank();
    return read.token == OTHER_TOKEN('=') ? next_expanded() : as_if_read_again(read);
}

void scan_optional_equals(void)
{
    const command read = next_non_blank();
    if (read.token != OTHER_TOKEN('='))
        back_input(read.token);
}

void scan_optional_space(void)
{
    const command read = next_expanded();
    if (read.code != CMD_SPACER)
        back_input(read.token);
}

void scan_left_brace(void)
{
    const command read = next_non_blank_non_relax();
    if (read.code == CMD_LEFT_BRACE)
        return;
    back_input(read.token);
    report_error("An opening brace is required here, so one has been put in.\n"
                 "You may need to insert a closing brace further on.",
                 "Missing { inserted");
    input.brace_balance++;
}

cs_id scan_defined_cs(void)
{
    for (;;) {
        const command read = next_command();
        const cs_id cs = command_cs(read);
        if (cs == FROZEN_INACCESSIBLE || (cs && !cs_is_hidden(cs)))
            return cs;
        if (read.token == SPACE_TOKEN)
            continue;
        if (!cs)
            back_input(read.token);
        insert_token(cs_token(FROZEN_INACCESSIBLE));
        report_error("Only a control sequence or an active character can be defined.\n"
                     "The definition goes to one that nothing can reach.",
                     "Missing control sequence inserted");
    }
}

command skip_signs(command read, bool *negative)
{
    for (;; read = next_expanded()) {
        if (read.token == OTHER_TOKEN('-'))
            *negative = !*negative;
        else if (read.code != CMD_SPACER && read.token != OTHER_TOKEN('+'))
            return read;
    }
}

static bool *trial_is_sound; /* NULL outside a trial */

bool scan_on_trial(int32_t (*scan)(void), int32_t *value)
{
    bool is_sound = true;
    bool *const outer = trial_is_sound;
    trial_is_sound = &is_sound;
    *value = scan();
    trial_is_sound = outer;
    return is_sound;
}

bool note_faulty_number(void)
{
    if (trial_is_sound)
        *trial_is_sound = false;
    return trial_is_sound != NULL;
}

void report_missing_number(token found)
{
    back_input(found);
    if (!note_faulty_number())
        report_error("A number is required here, and none was found; 0 is used instead.",
                     "Missing number, treated as zero");
}

/* The character that a one-character control sequence or an active character names, or -1. */
static int32_t character_named_by(cs_id cs)
{
    const int32_t active = active_character_of(cs);
    const cs_name name = name_of_cs(cs);
    if (active >= 0 || name.length == 0)
        return active;
    const decoded_character first = utf8_decode(name.text, name.length);
    return first.length == name.length ? first.character : -1;
}

static int32_t scan_alphabetic_constant(void)
{
    const command read = next_command();
    int32_t character = read.modifier;
    if (is_cs_token(read.token))
        character = character_named_by(token_cs(read.token));
    else
        input.brace_balance += (read.code == CMD_RIGHT_BRACE) - (read.code == CMD_LEFT_BRACE);
    if (character < 0 || character > MAX_CHARACTER) {
        back_input(read.token);
        if (!note_faulty_number())
            report_error("A backquote must be followed by one character, or by a control\n"
                         "sequence of one character. The character 0 is used instead.",
                         "Improper alphabetic constant");
        return '0';
    }
    scan_optional_space();
    return character;
}

static uint32_t digit_value(token read, uint32_t radix)
{
    const uint32_t decimal = read - OTHER_TOKEN('0');
    if (decimal < 10)
        return decimal;
    if (radix == 16 && read - LETTER_TOKEN('A') < 6)
        return 10 + read - LETTER_TOKEN('A');
    if (radix == 16 && read - OTHER_TOKEN('A') < 6)
        return 10 + read - OTHER_TOKEN('A');
    return radix;
}

digit_string scan_digits(command read, uint32_t radix)
{
    uint64_t value = 0;
    bool too_big = false;
    for (uint32_t digit; (digit = digit_value(read.token, radix)) < radix; read = next_expanded()) {
        value = value * radix + digit;
        if (UNLIKELY(value > MAX_INTEGER)) {
            if (!too_big && !note_faulty_number())
                report_error("The largest number is 2147483647, so that is used instead.", "Number too big");
            too_big = true;
            value = MAX_INTEGER;
        }
    }
    return (digit_string){(int32_t)value, read};
}

int32_t scan_constant(command first)
{
    uint32_t radix = 10;
    if (first.token == OTHER_TOKEN('`'))
        return scan_alphabetic_constant();
    if (first.token == OTHER_TOKEN('\'') || first.token == OTHER_TOKEN('"')) {
        radix = first.token == OTHER_TOKEN('"') ? 16 : 8;
        first = next_expanded();
    }
    if (digit_value(first.token, radix) >= radix) {
        report_missing_number(first.token);
        return 0;
    }
    const digit_string digits = scan_digits(first, radix);
    if (digits.following.code != CMD_SPACER)
        back_input(digits.following.token);
    return digits.value;
}

int32_t scan_integer_from(command first)
{
    bool negative = false;
    first = skip_signs(first, &negative);
    int32_t value;
    if (first.code == CMD_CHAR_GIVEN)
        value = first.modifier;
    else if (first.code == CMD_ASSIGN_INT || first.code == CMD_ASSIGN_DIMEN)
        value = integer_parameter((slot_id)first.modifier);
    else if (is_internal_quantity(first))
        value = scan_internal(first, QUANTITY_INTEGER).number;
    else
        value = scan_constant(first);
    return negative ? wrapping_negate(value) : value;
}

int32_t scan_integer(void)
{
    return scan_integer_from(next_expanded());
}

int32_t scan_integer_up_to(int32_t limit, const char *what)
{
    const int32_t value = scan_integer();
    if (LIKELY(value >= 0 && value <= limit))
        return value;
    char help[80];
    (void)snprintf(help, sizeof help, "This number must lie between 0 and %d; 0 is used instead.", limit);
    report_error(help, "Bad %s (%d)", what, value);
    return 0;
}

int32_t scan_register_number(void)
{
    return scan_integer_up_to(MAX_REGISTER, "register code");
}

int32_t scan_character_number(void)
{
    return scan_integer_up_to(MAX_CHARACTER, "character code");
}

int32_t scan_math_family_number(void)
{
    return scan_integer_up_to(MAX_MATH_FAMILY, "math family");
}
