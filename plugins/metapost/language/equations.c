/* Equations and assignments between values of any type. */
#include "interpreter.h"

static const char equation_ignored[] = "The equation is ignored.";

void check_size(interpreter *mp, number a)
{
    if (magnitude(a) >= WARNING_LIMIT && is_on(mp, INTERNAL_WARNINGCHECK))
        complain(mp,
                 "The value is kept, but arithmetic on it may overflow.\nSet warningcheck:=0 to allow such "
                 "values.",
                 "Value is too large (%n)", a);
}

static void equate_numbers(interpreter *mp, value left, value *right, bool is_part)
{
    number difference = 0;
    if (solve_equation(mp, left, right, &difference))
        return;
    if (magnitude(difference) > UNITS_OR(64, 0.001))
        complain_here(mp, "This contradicts the equations so far, and is ignored.",
                      "Inconsistent equation (off by %n)", difference);
    else if (!is_part)
        complain_here(mp, "This follows from the equations so far.", "Redundant equation");
}

static void equate_knowns(interpreter *mp, const value *left, const value *right)
{
    if (left->type != TYPE_BOOLEAN && left->type != TYPE_STRING) {
        complain_here(mp, "Both sides are known already, so the equation is ignored.",
                      "Redundant or inconsistent equation");
        return;
    }
    const bool agree = left->type == TYPE_BOOLEAN
                           ? left->truth == right->truth
                           : left->string->length == right->string->length &&
                                 memcmp(left->string->bytes, right->string->bytes, left->string->length) == 0;
    complain_here(mp, equation_ignored, agree ? "Redundant equation" : "Inconsistent equation");
}

static void equate_whole(interpreter *mp, value *left, value *right)
{
    if (left->type == TYPE_UNKNOWN && right->type == TYPE_UNKNOWN && left->unknown == right->unknown)
        complain_here(mp, equation_ignored, "Redundant equation");
    else if (left->type == TYPE_UNKNOWN)
        left->unknown->becomes = copy_value(mp, right);
    else if (right->type == TYPE_UNKNOWN)
        right->unknown->becomes = copy_value(mp, left);
    else
        equate_knowns(mp, left, right);
}

static void refuse_equation(interpreter *mp, value *left, value *right)
{
    exhibit(mp, left);
    exhibit(mp, right);
    complain_here(mp, "The two sides, shown above, differ in type. The equation is ignored.",
                  "Equation cannot be performed (%s%s=%s%s)", left->type == TYPE_UNKNOWN ? "unknown " : "",
                  type_name(declared_type(left)), right->type == TYPE_UNKNOWN ? "unknown " : "",
                  type_name(declared_type(right)));
}

static bool is_unknown_path(const value *v)
{
    return v->type == TYPE_UNKNOWN && v->unknown->type == TYPE_PATH;
}

void equate(interpreter *mp, value left, value *right)
{
    settle(mp, &left);
    settle(mp, right);
    if (is_unknown_path(&left))
        coerce_to_path(mp, right);
    else if (is_unknown_path(right))
        coerce_to_path(mp, &left);
    if (declared_type(&left) != declared_type(right) || left.type == TYPE_VACUOUS) {
        refuse_equation(mp, &left, right);
    } else if (is_numeric(&left)) {
        equate_numbers(mp, left, right, false);
        left = VACUOUS;
    } else if (is_tuple(&left)) {
        for (int i = part_count(left.type); i-- > 0;) {
            equate_numbers(mp, left.parts[i], &right->parts[i], true);
            left.parts[i] = number_value(0);
        }
    } else {
        equate_whole(mp, &left, right);
    }
    release_value(mp, left);
    settle(mp, right);
    check_arithmetic(mp);
}

static void assign_internal(interpreter *mp, int code, value *right)
{
    const internal *target = &mp->internals.items[code];
    if (code == INTERNAL_NUMBERSYSTEM) {
        complain_here(mp, "The number system is chosen when an instance is made.",
                      "Internal quantity `%y' is read-only", target->name);
    } else if (code == INTERNAL_NUMBERPRECISION && right->type == TYPE_NUMBER &&
               !(right->number >= from_integer(LEAST_PRECISION) &&
                 right->number <= from_integer(PRECISION))) {
        complain_here(mp, "Scaled numbers have 10 digits, double ones 16, and decimal ones at most 34.",
                      "Bad 'numberprecision' has been ignored");
    } else if (right->type != target->value.type) {
        exhibit(mp, right);
        complain_here(mp, "The assignment is ignored.", "Internal quantity `%y' must receive a known %s",
                      target->name, target->value.type == TYPE_NUMBER ? "numeric value" : "string");
    } else {
        set_internal(mp, code, copy_value(mp, right));
    }
}

/* A known value needs no equation, unless that is to be traced. */
static bool store_known(interpreter *mp, variable *target, value *right)
{
    if (right->type != target->declared || !is_known(right) || is_on(mp, TRACING_EQUATIONS))
        return false;
    target->value = copy_value(mp, right);
    if (right->type == TYPE_NUMBER)
        check_size(mp, right->number);
    for (int i = is_tuple(right) ? part_count(right->type) : 0; i-- > 0;)
        check_size(mp, right->parts[i].number);
    return true;
}

void assign(interpreter *mp, const token_list *name, value *right)
{
    settle(mp, right);
    if (name->items->kind == TOKEN_INTERNAL) {
        assign_internal(mp, (int)name->items->argument, right);
        return;
    }
    variable *target = find_variable(mp, name->items, name->count);
    if (!target) {
        complain_obliterated(mp, name->items, name->count);
        return;
    }
    forget_value(mp, target);
    settle(mp, right);
    if (!store_known(mp, target, right))
        equate(mp, copy_value(mp, value_of(mp, target)), right);
}
