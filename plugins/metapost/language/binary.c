/* Operators of two operands. A helper here may change the operands or `take` them; the caller releases what
 * is left. It gives TYPE_UNDEFINED, and leaves them alone, if they are of the wrong types. */
#include "interpreter.h"

/* A number, as a vector of one part. */
static value *parts_of(value *v)
{
    return is_tuple(v) ? v->parts : v;
}

static int width_of(const value *v)
{
    return is_tuple(v) ? part_count(v->type) : 1;
}

static bool is_linear(const value *v)
{
    return is_numeric(v) || is_vector(v);
}

static void add_part(interpreter *mp, value *left, value *right, bool subtracts)
{
    if (subtracts)
        negate_numeric(right);
    add_numeric(mp, right, *left);
    *left = number_value(0);
}

static value add_values(interpreter *mp, value *left, value *right, bool subtracts)
{
    if (!is_linear(left) || declared_type(left) != declared_type(right))
        return NO_RESULT;
    for (int i = 0; i < width_of(left); i++)
        add_part(mp, &parts_of(left)[i], &parts_of(right)[i], subtracts);
    return take(right);
}

static value scale_value(interpreter *mp, value *scaled, number factor, bool is_fraction)
{
    for (int i = 0; i < width_of(scaled); i++)
        scale_numeric(mp, &parts_of(scaled)[i], factor, is_fraction);
    return take(scaled);
}

static value spread_unknown(interpreter *mp, value *vector, value *factor)
{
    for (int i = 0; i < width_of(vector); i++) {
        const number part = vector->parts[i].number;
        vector->parts[i] = copy_value(mp, factor);
        scale_numeric(mp, &vector->parts[i], part, false);
    }
    abandon_cell(mp, take(factor));
    return take(vector);
}

static value multiply_values(interpreter *mp, value *left, value *right)
{
    if (!is_linear(left) || !is_linear(right))
        return NO_RESULT;
    if (left->type == TYPE_NUMBER)
        return scale_value(mp, right, left->number, false);
    if (right->type == TYPE_NUMBER)
        return scale_value(mp, left, right->number, false);
    if (is_numeric(right) && is_known(left))
        return spread_unknown(mp, left, right);
    return is_numeric(left) && is_known(right) ? spread_unknown(mp, right, left) : NO_RESULT;
}

static value divide_values(interpreter *mp, value *left, const value *right)
{
    if (!is_linear(left) || right->type != TYPE_NUMBER)
        return NO_RESULT;
    if (right->number == 0) {
        exhibit(mp, left);
        complain_here(mp, "The division is left out.", "Division by zero");
    }
    for (int i = 0; right->number != 0 && i < width_of(left); i++)
        divide_numeric(mp, &parts_of(left)[i], right->number);
    return take(left);
}

static number checked_leg(interpreter *mp, number a, number b)
{
    if (a < b)
        complain(mp, "The second length is the greater.",
                 "Pythagorean subtraction %n+-+%n has been replaced by 0", a, b);
    return a > b && b >= 0 ? other_leg(a, b) : 0;
}

/* ---- Relations ---- */

static bool relation_holds(operation op, int order)
{
    switch (op) {
    case OP_LESS:
        return order < 0;
    case OP_LESS_OR_EQUAL:
        return order <= 0;
    case OP_GREATER:
        return order > 0;
    case OP_GREATER_OR_EQUAL:
        return order >= 0;
    case OP_EQUAL:
        return order == 0;
    default:
        return order != 0;
    }
}

static value unknown_relation(interpreter *mp, value *shown)
{
    exhibit(mp, shown);
    complain_here(mp, "The equations so far do not decide it.", "Unknown relation will be considered false");
    return boolean_value(false);
}

static value compare_numerics(interpreter *mp, operation op, value *left, value *right)
{
    for (int i = 0; i < width_of(left); i++) {
        value *difference = &parts_of(right)[i];
        add_part(mp, &parts_of(left)[i], difference, true);
        if (difference->type != TYPE_NUMBER)
            return unknown_relation(mp, difference);
        if (difference->number != 0)
            return boolean_value(relation_holds(op, sign_of(difference->number)));
    }
    return boolean_value(relation_holds(op, 0));
}

static int compare_strings(const string *a, const string *b)
{
    const int order = memcmp(a->bytes, b->bytes, a->length < b->length ? a->length : b->length);
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

static value compare_values(interpreter *mp, operation op, value *left, value *right)
{
    const value_type type = declared_type(left);
    if (type != declared_type(right))
        return NO_RESULT;
    if (is_numeric(left) || is_tuple(left))
        return compare_numerics(mp, op, left, right);
    if (left->type != right->type || (type != TYPE_STRING && type != TYPE_BOOLEAN))
        return NO_RESULT;
    if (left->type != TYPE_UNKNOWN)
        return boolean_value(relation_holds(op, type == TYPE_STRING
                                                    ? compare_strings(left->string, right->string)
                                                    : left->truth - right->truth));
    if (left->unknown == right->unknown)
        return boolean_value(relation_holds(op, 0));
    exhibit(mp, left);
    return unknown_relation(mp, right);
}

/* ---- Strings and paths ---- */

static value concatenate(interpreter *mp, const string *a, const string *b)
{
    string *joined = new_string(&mp->memory, NULL, a->length + b->length);
    memcpy(joined->bytes, a->bytes, a->length);
    memcpy(joined->bytes + a->length, b->bytes, b->length);
    return string_value(joined);
}

static size_t position_in(const string *whole, number at)
{
    const int32_t position = nearest_integer(at);
    return position < 0 ? 0 : (size_t)position > whole->length ? whole->length : (size_t)position;
}

static value substring(interpreter *mp, point range, const string *whole)
{
    const size_t from = position_in(whole, range.x), to = position_in(whole, range.y);
    if (from <= to)
        return string_value(new_string(&mp->memory, whole->bytes + from, to - from));
    string *reversed = new_string(&mp->memory, NULL, from - to);
    for (size_t i = 0; i < reversed->length; i++)
        reversed->bytes[i] = whole->bytes[from - 1 - i];
    return string_value(reversed);
}

static value envelope_of(interpreter *mp, value *pen, value *curve)
{
    if (!is_elliptical(pen->path))
        return path_value(envelope(&mp->memory, curve->path, pen->path, current_style(mp)));
    exhibit(mp, pen);
    exhibit(mp, curve);
    complain_here(mp, "Only a polygonal pen has an envelope. The path is taken as the result.",
                  "Not implemented: envelope(elliptical pen)of(path)");
    return take(curve);
}

static value apply_along_path(interpreter *mp, operation op, value *left, value *right)
{
    const bool fits = op >= OP_ENVELOPE        ? left->type == TYPE_PEN
                      : op <= OP_DIRECTIONTIME ? is_point(left)
                                               : left->type == TYPE_NUMBER;
    if (!coerce_to_path(mp, right) || !fits)
        return NO_RESULT;
    const path *curve = right->path;
    switch (op) {
    case OP_SUBPATH:
        return path_value(subpath(&mp->memory, curve, point_of(left).x, point_of(left).y));
    case OP_DIRECTIONTIME:
        return number_value(direction_time(curve, point_of(left)));
    case OP_POINT:
        return pair_value(mp, knot_at_time(curve, left->number).at);
    case OP_PRECONTROL:
        return pair_value(mp, knot_at_time(curve, left->number).left);
    case OP_POSTCONTROL:
        return pair_value(mp, knot_at_time(curve, left->number).right);
    case OP_ARCTIME:
        return number_value(arc_time(&mp->memory, curve, left->number));
    case OP_BOUNDINGPATH:
        return path_value(bounding_path(&mp->memory, curve, left->path));
    default:
        return envelope_of(mp, left, right);
    }
}

static bool both_are(value_type type, const value *left, const value *right)
{
    return left->type == type && right->type == type;
}

static value apply_other_binary(interpreter *mp, operation op, value *left, value *right)
{
    if (op == OP_HYPOTENUSE && both_are(TYPE_NUMBER, left, right))
        return number_value(hypotenuse(left->number, right->number));
    if (op == OP_OTHER_LEG && both_are(TYPE_NUMBER, left, right))
        return number_value(checked_leg(mp, magnitude(left->number), magnitude(right->number)));
    if ((op == OP_OR || op == OP_AND) && both_are(TYPE_BOOLEAN, left, right))
        return boolean_value(op == OP_OR ? left->truth || right->truth : left->truth && right->truth);
    if (op == OP_CONCATENATE && both_are(TYPE_STRING, left, right))
        return concatenate(mp, left->string, right->string);
    if (op == OP_INFONT && both_are(TYPE_STRING, left, right))
        return picture_value(set_text(mp, left->string, right->string));
    if (op == OP_INTERSECTIONTIMES && coerce_to_path(mp, left) && coerce_to_path(mp, right))
        return pair_value(mp, intersection_times(left->path, right->path));
    if (op == OP_SUBSTRING && is_point(left) && right->type == TYPE_STRING)
        return substring(mp, point_of(left), right->string);
    if (op == OP_PENOFFSET && is_point(left) && right->type == TYPE_PEN)
        return pair_value(mp, pen_offset(right->path, point_of(left)));
    if (op == OP_GLYPH && (left->type == TYPE_NUMBER || left->type == TYPE_STRING) &&
        right->type == TYPE_STRING)
        return picture_value(glyph_picture(mp, left, right->string));
    return NO_RESULT;
}

static value binary_result(interpreter *mp, operation op, value *left, value *right)
{
    if (op <= OP_MINUS)
        return add_values(mp, left, right, op == OP_MINUS);
    if (op == OP_TIMES)
        return multiply_values(mp, left, right);
    if (op == OP_OVER)
        return divide_values(mp, left, right);
    if (op >= OP_LESS && op <= OP_UNEQUAL)
        return compare_values(mp, op, left, right);
    if (op >= OP_ROTATED && op <= OP_ZSCALED)
        return apply_transform(mp, op, left, right);
    return op >= OP_SUBPATH ? apply_along_path(mp, op, left, right) : apply_other_binary(mp, op, left, right);
}

static value refuse_operands(interpreter *mp, operation op, value *left, value *right)
{
    static const char help[] = "The operator does not apply to these. The second is taken as the result.";
    exhibit(mp, left);
    exhibit(mp, right);
    if (op >= OP_SUBSTRING)
        complain_here(mp, help, "Not implemented: %s(%w)of(%w)", operation_name(op), left, right);
    else
        complain_here(mp, help, "Not implemented: (%w)%s(%w)", left, operation_name(op), right);
    return take(right);
}

static value apply_to_any(interpreter *mp, operation op, value left, value right)
{
    settle(mp, &left);
    settle(mp, &right);
    if (internal_number(mp, TRACING_COMMANDS) > 2 * UNITY)
        trace(mp, "{(%v)%s(%v)}", &left, operation_name(op), &right);
    const value left_original = set_aside(mp, &left), right_original = set_aside(mp, &right);
    value result = binary_result(mp, op, &left, &right);
    if (result.type == TYPE_UNDEFINED)
        result = refuse_operands(mp, op, &left, &right);
    release_value(mp, left);
    release_value(mp, right);
    check_arithmetic(mp);
    release_value(mp, left_original);
    release_value(mp, right_original);
    settle(mp, &result);
    return result;
}

value apply_binary(interpreter *mp, operation op, value left, value right)
{
    if (!both_are(TYPE_NUMBER, &left, &right) || is_on(mp, TRACING_COMMANDS))
        return apply_to_any(mp, op, left, right);
    const number a = left.number, b = right.number;
    if (op >= OP_LESS && op <= OP_UNEQUAL)
        return boolean_value(relation_holds(op, (a > b) - (a < b)));
    if (op > OP_OVER || (op == OP_OVER && b == 0))
        return apply_to_any(mp, op, left, right);
    const number result = op == OP_TIMES  ? times(a, b)
                          : op == OP_OVER ? over(a, b)
                                          : checked_sum(a, op == OP_PLUS ? b : -b);
    check_arithmetic(mp);
    return number_value(result);
}

value apply_ratio(interpreter *mp, number above, number below, value operand)
{
    if (internal_number(mp, TRACING_COMMANDS) > 2 * UNITY)
        trace(mp, "{(%n/%n)*(%v)}", above, below, &operand);
    const value original = set_aside(mp, &operand);
    const value result = scale_value(mp, &operand, fraction_of(above, below), true);
    release_value(mp, original);
    return result;
}
