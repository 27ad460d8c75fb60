/* Dimensions, glue and directions. */
#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/font/font.h"
#include "core/input/stack.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    MAX_FRACTION_DIGITS = 17,
    MAX_WHOLE_POINTS = 0x3FFF,
    TOO_LARGE = MAX_DIMENSION + 1
};

/* A number of units, without its sign. */
typedef struct {
    int64_t whole;
    int32_t fraction; /* in 2^-16 */
} amount;

typedef enum {
    UNIT_POINTS,
    UNIT_SCALED_POINT,
    UNIT_EM,
    UNIT_EX,
    UNIT_PIXEL
} unit_kind;

typedef struct {
    char name[3];
    unit_kind kind;
    int32_t numerator, denominator; /* points to the unit */
} unit;

static const unit units[] = {
    {"pt", UNIT_POINTS, 1, 1},       {"sp", UNIT_SCALED_POINT, 0, 0},  {"em", UNIT_EM, 0, 0},
    {"ex", UNIT_EX, 0, 0},           {"cm", UNIT_POINTS, 7227, 254},   {"mm", UNIT_POINTS, 7227, 2540},
    {"bp", UNIT_POINTS, 7227, 7200}, {"in", UNIT_POINTS, 7227, 100},   {"pc", UNIT_POINTS, 12, 1},
    {"dd", UNIT_POINTS, 1238, 1157}, {"cc", UNIT_POINTS, 14856, 1157}, {"nd", UNIT_POINTS, 685, 642},
    {"nc", UNIT_POINTS, 1370, 107},  {"px", UNIT_PIXEL, 0, 0},
};

void report_mixed_glue_units(void)
{
    report_error("Math units and ordinary units do not mix; 1mu is taken as 1pt.", "Incompatible glue units");
}

/* The lower-case letter that a command can stand for in a keyword, or 0. */
static int32_t keyword_letter(command read)
{
    const int32_t lower = read.modifier | 0x20;
    return !is_cs_token(read.token) && lower >= 'a' && lower <= 'z' ? lower : 0;
}

/* Reads a two-letter unit whose first letter has been read; if there is none, puts everything back. */
static const unit *match_unit(command first)
{
    const int32_t initial = keyword_letter(first);
    const unit *candidate = units;
    while (candidate < units + COUNT_OF(units) && candidate->name[0] != initial)
        candidate++;
    if (candidate == units + COUNT_OF(units)) {
        back_input(first.token);
        return NULL;
    }
    const command second = next_expanded();
    for (; candidate < units + COUNT_OF(units); candidate++)
        if (candidate->name[0] == initial && candidate->name[1] == keyword_letter(second))
            return candidate;
    back_input(second.token);
    back_input(first.token);
    return NULL;
}

static amount convert(amount size, int32_t numerator, int32_t denominator)
{
    const int64_t product = size.whole * numerator;
    const int64_t fraction =
        ((int64_t)size.fraction * numerator + product % denominator * UNITY) / denominator;
    return (amount){product / denominator + fraction / UNITY, (int32_t)(fraction % UNITY)};
}

static int64_t in_points(amount size)
{
    return size.whole > MAX_WHOLE_POINTS ? TOO_LARGE : size.whole * UNITY + size.fraction;
}

static int64_t times(amount size, scaled length)
{
    return size.whole * length + (int64_t)length * size.fraction / UNITY;
}

static scaled internal_length(command first, bool mu)
{
    const quantity found = scan_internal(first, mu ? QUANTITY_MU_GLUE : QUANTITY_DIMENSION);
    if (mu && found.kind != QUANTITY_MU_GLUE)
        report_mixed_glue_units();
    return found.kind >= QUANTITY_GLUE ? found.glue.width : found.number;
}

static bool scan_infinite_order(command first, glue_order *order)
{
    back_input(first.token);
    if (!scan_keyword("fi"))
        return false;
    *order = ORDER_FI;
    while (*order < ORDER_FILLL && scan_keyword("l"))
        ++*order;
    return true;
}

static amount undo_magnification(amount size)
{
    const int32_t magnification = integer_parameter(INT_MAG);
    if (magnification > 0 && magnification <= 32768)
        return convert(size, 1000, magnification);
    report_error("\\mag must lie between 1 and 32768.", "Illegal magnification has been changed to 1000 (%d)",
                 magnification);
    assign_word(INT_MAG, 1000, true);
    return size;
}

static int64_t apply_unit(amount size, const unit *found)
{
    switch (found->kind) {
    case UNIT_POINTS:
        return in_points(found == units ? size : convert(size, found->numerator, found->denominator));
    case UNIT_SCALED_POINT:
        return size.whole;
    case UNIT_EM:
        return times(size, font_parameter(current_font(), FONT_QUAD));
    case UNIT_EX:
        return times(size, font_parameter(current_font(), FONT_X_HEIGHT));
    default:
        return times(size, dimension_parameter(DIMEN_PX_DIMEN));
    }
}

int64_t length_in_unit(int64_t whole, int32_t fraction, const char *text, bool is_true)
{
    const amount size = {whole, fraction};
    for (const unit *found = units; found < units + COUNT_OF(units); found++)
        if (text[0] == found->name[0] && text[1] == found->name[1])
            return apply_unit(is_true ? undo_magnification(size) : size, found);
    return text[0] == 'm' && text[1] == 'u' ? in_points(size) : NO_SUCH_UNIT;
}

static int64_t scan_mu_unit(amount size, command first)
{
    back_input(first.token);
    if (!scan_keyword("mu"))
        report_error("In math glue the unit must be mu.", "Illegal unit of measure (mu inserted)");
    return in_points(size);
}

static int64_t scan_named_unit(amount size, command first, bool mu)
{
    if (mu)
        return scan_mu_unit(size, first);
    if (keyword_letter(first) == 't') {
        back_input(first.token);
        if (scan_keyword("true"))
            size = undo_magnification(size);
        first = next_non_blank();
    }
    const unit *found = match_unit(first);
    if (found)
        return apply_unit(size, found);
    if (!note_faulty_number())
        report_error("The units are pt, pc, in, bp, cm, mm, dd, cc, nd, nc, sp, px, em and ex.",
                     "Illegal unit of measure (pt inserted)");
    return in_points(size);
}

static int64_t scan_unit(amount size, command first, bool mu, glue_order *order)
{
    first = as_if_read_again(first);
    if (first.code == CMD_SPACER)
        first = next_non_blank();
    if (is_internal_quantity(first))
        return times(size, internal_length(first, mu));
    int64_t length = 0;
    if (order && keyword_letter(first) == 'f')
        length =
            scan_infinite_order(first, order) ? in_points(size) : scan_named_unit(size, next_non_blank(), mu);
    else
        length = scan_named_unit(size, first, mu);
    scan_optional_space();
    return length;
}

static scaled with_sign(int64_t length, bool negative)
{
    if (UNLIKELY(llabs(length) > MAX_DIMENSION)) {
        if (!note_faulty_number())
            report_error("A length must be less than 16384pt; the largest one is used instead.",
                         "Dimension too large");
        length = MAX_DIMENSION;
    }
    return (scaled)(negative ? -length : length);
}

static scaled scan_integer_of_units(int32_t count, bool negative, bool mu, glue_order *order)
{
    return with_sign(scan_unit((amount){llabs(count), 0}, next_expanded(), mu, order),
                     negative != (count < 0));
}

static bool is_decimal_point(token read)
{
    return read == OTHER_TOKEN('.') || read == OTHER_TOKEN(',');
}

/* Reads the digits after a decimal point and leaves the next command in `following`. */
static int32_t scan_fraction(command *following)
{
    uint8_t digits[MAX_FRACTION_DIGITS];
    size_t count = 0;
    command read;
    while ((read = next_expanded()).token - OTHER_TOKEN('0') < 10)
        if (count < MAX_FRACTION_DIGITS)
            digits[count++] = (uint8_t)(read.token - OTHER_TOKEN('0'));
    *following = read;
    return fraction_from_digits(digits, count);
}

static scaled scan_internal_dimension(command first, bool negative, bool mu, glue_order *order)
{
    const quantity found = scan_internal(first, mu ? QUANTITY_MU_GLUE : QUANTITY_DIMENSION);
    const int32_t number = found.kind >= QUANTITY_GLUE ? found.glue.width : found.number;
    if (found.kind == (mu ? QUANTITY_MU_GLUE : QUANTITY_DIMENSION))
        return with_sign(number, negative);
    if (found.kind != QUANTITY_INTEGER)
        report_mixed_glue_units();
    return scan_integer_of_units(number, negative, mu, order);
}

/* `first` is no sign. */
static scaled scan_unsigned_dimension(command first, bool negative, bool mu, glue_order *order)
{
    if (first.code == CMD_ASSIGN_DIMEN && !mu)
        return with_sign(dimension_parameter((slot_id)first.modifier), negative);
    if (is_internal_quantity(first))
        return scan_internal_dimension(first, negative, mu, order);
    if (first.token - OTHER_TOKEN('0') >= 10 && !is_decimal_point(first.token))
        return scan_integer_of_units(scan_constant(first), negative, mu, order);
    digit_string whole = scan_digits(first, 10);
    const int32_t fraction = is_decimal_point(whole.following.token) ? scan_fraction(&whole.following) : 0;
    return with_sign(scan_unit((amount){whole.value, fraction}, whole.following, mu, order), negative);
}

static scaled scan_signed_dimension(command first, bool mu, glue_order *order)
{
    bool negative = false;
    first = skip_signs(first, &negative);
    if (order)
        *order = ORDER_NORMAL;
    return scan_unsigned_dimension(first, negative, mu, order);
}

scaled scan_dimension_from(command first)
{
    return scan_signed_dimension(first, false, NULL);
}

scaled scan_any_dimension(bool mu, glue_order *order)
{
    return scan_signed_dimension(next_expanded(), mu, order);
}

scaled scan_dimension(void)
{
    return scan_any_dimension(false, NULL);
}

scaled scan_mu_dimension(void)
{
    return scan_any_dimension(true, NULL);
}

static glue_spec scan_stretch_and_shrink(scaled width, bool mu)
{
    glue_spec glue = {.width = width};
    glue_order order = ORDER_NORMAL;
    if (scan_keyword("plus")) {
        glue.stretch = scan_any_dimension(mu, &order);
        glue.stretch_order = order;
    }
    if (scan_keyword("minus")) {
        glue.shrink = scan_any_dimension(mu, &order);
        glue.shrink_order = order;
    }
    return glue;
}

glue_spec scan_glue_from(command first, bool mu)
{
    bool negative = false;
    first = skip_signs(first, &negative);
    if (!is_internal_quantity(first))
        return scan_stretch_and_shrink(scan_unsigned_dimension(first, negative, mu, NULL), mu);
    const quantity_kind wanted = mu ? QUANTITY_MU_GLUE : QUANTITY_GLUE;
    quantity found = scan_internal(first, wanted);
    if (found.kind == QUANTITY_INTEGER)
        return scan_stretch_and_shrink(scan_integer_of_units(found.number, negative, mu, NULL), mu);
    if (mu && found.kind != wanted)
        report_mixed_glue_units();
    if (found.kind == QUANTITY_DIMENSION)
        return scan_stretch_and_shrink(negative ? wrapping_negate(found.number) : found.number, mu);
    if (negative) {
        found.glue.width = wrapping_negate(found.glue.width);
        found.glue.stretch = wrapping_negate(found.glue.stretch);
        found.glue.shrink = wrapping_negate(found.glue.shrink);
    }
    return found.glue;
}

glue_spec scan_glue(void)
{
    return scan_glue_from(next_expanded(), false);
}

glue_spec scan_mu_glue(void)
{
    return scan_glue_from(next_expanded(), true);
}

const char *direction_name(text_direction direction)
{
    static const char *const names[] = {"TLT", "TRT", "LTL", "RTT"};
    return (size_t)direction < COUNT_OF(names) ? names[direction] : "???";
}

text_direction scan_direction(void)
{
    static const char *const keywords[] = {"tlt", "trt", "ltl", "rtt"};
    const command first = next_non_blank();
    if (first.code == CMD_ASSIGN_DIR || first.code == CMD_ASSIGN_DIRECTION)
        return (text_direction)scan_internal(first, QUANTITY_TOKENS).number;
    back_input(first.token);
    for (size_t at = 0; at < COUNT_OF(keywords); at++) {
        if (scan_keyword(keywords[at])) {
            scan_optional_space();
            return (text_direction)at;
        }
    }
    report_error("The directions are TLT, TRT, LTL and RTT; TLT is used instead.", "Bad direction");
    return DIRECTION_TLT;
}
