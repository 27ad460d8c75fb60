/* \numexpr, \dimexpr, \glueexpr and \muexpr. A number or a dimension is carried as the width of a glue. */
#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"

typedef struct {
    bool overflowed;
    command following; /* the token after the last factor */
} expression;

static glue_spec scan_sum(expression *state, quantity_kind kind);

static int32_t bounded(expression *state, int64_t value, quantity_kind kind)
{
    if (LIKELY(llabs(value) <= (kind == QUANTITY_INTEGER ? MAX_INTEGER : MAX_DIMENSION)))
        return (int32_t)value;
    state->overflowed = true;
    return 0;
}

static glue_spec scan_parenthesized(expression *state, quantity_kind kind)
{
    check_stack_depth();
    const glue_spec value = scan_sum(state, kind);
    if (state->following.token != OTHER_TOKEN(')')) {
        back_input(state->following.token);
        report_error("An operator or a closing parenthesis is required here.",
                     "Missing ) inserted for expression");
    }
    return value;
}

/* Also reads the token after the factor. */
static glue_spec scan_factor(expression *state, quantity_kind kind)
{
    const command first = as_if_read_again(next_non_blank());
    glue_spec value = {0};
    if (kind == QUANTITY_INTEGER && first.token - OTHER_TOKEN('0') < 10) {
        const digit_string digits = scan_digits(first, 10);
        /* Whatever ends the expression goes through the input stack, where an error's context shows it. */
        if (digits.following.code == CMD_OTHER_CHAR) {
            state->following = digits.following;
        } else {
            if (digits.following.code != CMD_SPACER)
                back_input(digits.following.token);
            state->following = next_non_blank();
        }
        return (glue_spec){.width = digits.value};
    }
    if (first.token == OTHER_TOKEN('('))
        value = scan_parenthesized(state, kind);
    else if (kind == QUANTITY_INTEGER)
        value.width = scan_integer_from(first);
    else if (kind == QUANTITY_DIMENSION)
        value.width = scan_dimension_from(first);
    else
        value = scan_glue_from(first, kind == QUANTITY_MU_GLUE);
    state->following = next_non_blank();
    value.width = bounded(state, value.width, kind);
    value.stretch = bounded(state, value.stretch, kind);
    value.shrink = bounded(state, value.shrink, kind);
    return value;
}

static int32_t scale_part(expression *state, int32_t part, int32_t numerator, int32_t denominator,
                          quantity_kind kind)
{
    return bounded(state,
                   denominator == 1 ? (int64_t)part * numerator : scale_rounded(part, numerator, denominator),
                   kind);
}

static glue_spec scale(expression *state, glue_spec value, int32_t numerator, int32_t denominator,
                       quantity_kind kind)
{
    if (denominator == 0) {
        state->overflowed = true;
        return (glue_spec){0};
    }
    value.width = scale_part(state, value.width, numerator, denominator, kind);
    if (kind >= QUANTITY_GLUE) {
        value.stretch = scale_part(state, value.stretch, numerator, denominator, kind);
        value.shrink = scale_part(state, value.shrink, numerator, denominator, kind);
    }
    return value;
}

static glue_spec normalized(glue_spec value)
{
    if (value.stretch == 0)
        value.stretch_order = ORDER_NORMAL;
    if (value.shrink == 0)
        value.shrink_order = ORDER_NORMAL;
    return value;
}

/* A multiplication and the division right after it are one step, with no rounding or overflow between. */
static glue_spec scan_product(expression *state, quantity_kind kind)
{
    glue_spec value = scan_factor(state, kind);
    while (state->following.token == OTHER_TOKEN('*') || state->following.token == OTHER_TOKEN('/')) {
        int32_t numerator = 1;
        int32_t denominator = 1;
        if (state->following.token == OTHER_TOKEN('*'))
            numerator = scan_factor(state, QUANTITY_INTEGER).width;
        if (state->following.token == OTHER_TOKEN('/'))
            denominator = scan_factor(state, QUANTITY_INTEGER).width;
        value = scale(state, normalized(value), numerator, denominator, kind);
    }
    return value;
}

/* A higher order replaces a lower one, and keeps its sign even in a subtraction, as in e-TeX. */
static void add_elastic(expression *state, scaled *sum, uint16_t *order, scaled term, uint16_t term_order,
                        int sign)
{
    if (*order == term_order) {
        *sum = bounded(state, *sum + (int64_t)sign * term, QUANTITY_DIMENSION);
    } else if (*order < term_order && term != 0) {
        *sum = term;
        *order = term_order;
    }
}

static glue_spec scan_sum(expression *state, quantity_kind kind)
{
    glue_spec sum = scan_product(state, kind);
    while (state->following.token == OTHER_TOKEN('+') || state->following.token == OTHER_TOKEN('-')) {
        const int sign = state->following.token == OTHER_TOKEN('-') ? -1 : 1;
        const glue_spec term = scan_product(state, kind);
        sum.width = bounded(state, sum.width + (int64_t)sign * term.width, kind);
        if (kind >= QUANTITY_GLUE) {
            sum = normalized(sum);
            add_elastic(state, &sum.stretch, &sum.stretch_order, term.stretch, term.stretch_order, sign);
            add_elastic(state, &sum.shrink, &sum.shrink_order, term.shrink, term.shrink_order, sign);
            sum = normalized(sum);
        }
    }
    return sum;
}

quantity scan_expression(quantity_kind kind)
{
    check_stack_depth();
    expression state = {0};
    glue_spec value = scan_sum(&state, kind);
    if (state.following.code != CMD_RELAX)
        back_input(state.following.token);
    if (state.overflowed) {
        report_error("The expression divides by zero or leaves the range of its kind; its value is 0.",
                     "Arithmetic overflow");
        value = (glue_spec){0};
    }
    if (kind >= QUANTITY_GLUE)
        return (quantity){.kind = kind, .glue = value};
    return (quantity){.kind = kind, .number = value.width};
}
