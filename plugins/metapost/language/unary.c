/* Operators of no operand and of one. A helper here leaves its operand to the caller, and gives
 * TYPE_UNDEFINED for one of the wrong type. */
#include "interpreter.h"

value apply_nullary(interpreter *mp, operation op)
{
    if (internal_number(mp, TRACING_COMMANDS) > 2 * UNITY)
        trace_command(mp);
    switch (op) {
    case OP_NULLPICTURE:
        return picture_value(new_picture(&mp->memory));
    case OP_NULLPEN:
        return pen_value(circular_pen(&mp->memory, 0));
    case OP_PENCIRCLE:
        return pen_value(circular_pen(&mp->memory, UNITY));
    case OP_NORMALDEVIATE:
        return number_value(normal_deviate(&mp->random));
    case OP_MPVERSION:
        return text_value(mp, METAPOST_VERSION);
    case OP_READSTRING:
        stop_fatally(mp, "*** (cannot readstring in nonstop modes)", "Emergency stop");
    default:
        return boolean_value(op == OP_TRUE);
    }
}

static number checked_root(interpreter *mp, number a)
{
    if (a < 0)
        complain(mp, "A negative number has no square root.", "Square root of %n has been replaced by 0", a);
    return a > 0 ? square_root(a) : 0;
}

static number checked_logarithm(interpreter *mp, number a)
{
    if (a > 0)
        return logarithm(a);
    complain(mp, "Only a positive number has a logarithm.", "Logarithm of %n has been replaced by 0", a);
    return 0;
}

static value apply_to_number(interpreter *mp, operation op, number a)
{
    char digits[NUMBER_TEXT_SIZE];
    switch (op) {
    case OP_SQRT:
        return number_value(checked_root(mp, a));
    case OP_MEXP:
        return number_value(exponential(a));
    case OP_MLOG:
        return number_value(checked_logarithm(mp, a));
    case OP_SIND:
        return number_value(direction_of_degrees(a).y);
    case OP_COSD:
        return number_value(direction_of_degrees(a).x);
    case OP_FLOOR:
        return number_value(floor_of(a));
    case OP_UNIFORMDEVIATE:
        return number_value(uniform_deviate(&mp->random, a));
    case OP_ODD:
        return boolean_value(nearest_integer(a) & 1);
    case OP_CHAREXISTS:
        return boolean_value(mp->was_shipped[nearest_integer(a) & 255]);
    case OP_DECIMAL:
        format_number(digits, a, current_precision(mp));
        return text_value(mp, digits);
    default:
        digits[0] = (char)nearest_integer(a);
        return string_value(new_string(&mp->memory, digits, 1));
    }
}

static number number_in_base(interpreter *mp, value *digits, int base)
{
    int64_t whole = 0;
    bool is_valid = true;
    for (size_t i = 0; i < digits->string->length; i++) {
        const char c = digits->string->bytes[i], letter = (char)(c | 0x20);
        const int digit = c >= '0' && c <= '9'             ? c - '0'
                          : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10
                                                           : base;
        is_valid &= digit < base;
        whole = whole < 32768 / base ? whole * base + (digit < base ? digit : 0) : 32767;
    }
    if (!is_valid) {
        exhibit(mp, digits);
        complain_here(mp, "What is not a digit in this base counts as 0.", "String contains illegal digits");
    }
    if (whole >= 4096 && is_on(mp, INTERNAL_WARNINGCHECK))
        complain_here(mp, "The number is kept, but arithmetic on it may overflow.", "Number too large (%d)",
                      (int)whole);
    return from_integer(whole);
}

static value apply_to_string(interpreter *mp, operation op, value *operand)
{
    string *words = operand->string;
    switch (op) {
    case OP_OCT:
        return number_value(number_in_base(mp, operand, 8));
    case OP_HEX:
        return number_value(number_in_base(mp, operand, 16));
    case OP_ASCII:
        return number_value(from_integer(words->length ? (uint8_t)words->bytes[0] : -1));
    case OP_FONTSIZE: {
        const int32_t units = (find_font(mp, words)->design_size + 8) / 16;
        return number_value(UNITS(units));
    }
    case OP_READFROM:
        return string_value(read_line_from(mp, words));
    default:
        close_input(mp, words);
        return VACUOUS;
    }
}

static value apply_to_path(interpreter *mp, operation op, const path *curve)
{
    switch (op) {
    case OP_REVERSE:
        return path_value(reversed_path(&mp->memory, curve));
    case OP_MAKEPEN:
        return pen_value(pen_of_path(&mp->memory, curve));
    case OP_ARCLENGTH:
        return number_value(arc_length(curve));
    default:
        return number_value(from_integer(curve->is_cycle ? turning_number(curve) : 0));
    }
}

static value corner_of(interpreter *mp, operation op, const value *operand)
{
    box bounds;
    if (operand->type == TYPE_PICTURE)
        bounds = picture_bounds(&mp->memory, operand->picture, is_on(mp, INTERNAL_TRUECORNERS));
    else if (operand->type == TYPE_PATH)
        bounds = path_bounds(operand->path);
    else if (operand->type == TYPE_PEN)
        bounds = pen_bounds(operand->path);
    else
        return NO_RESULT;
    if (bounds.low.x > bounds.high.x)
        bounds = (box){{0, 0}, {0, 0}};
    return pair_value(mp, (point){op == OP_LLCORNER || op == OP_ULCORNER ? bounds.low.x : bounds.high.x,
                                  op == OP_LLCORNER || op == OP_LRCORNER ? bounds.low.y : bounds.high.y});
}

static int64_t count_components(const picture *whole)
{
    const size_t first = first_component(whole);
    int64_t count = 0;
    for (size_t i = first; i < whole->objects.count - first; i = component_end(whole, i))
        count++;
    return count;
}

static value length_of(const value *operand)
{
    switch (operand->type) {
    case TYPE_STRING:
        return number_value(from_integer((int64_t)operand->string->length));
    case TYPE_PATH:
        return number_value(from_integer((int64_t)segment_count(operand->path)));
    case TYPE_PICTURE:
        return number_value(from_integer(count_components(operand->picture)));
    case TYPE_NUMBER:
        return number_value(magnitude(operand->number));
    default:
        return is_point(operand) ? number_value(hypotenuse(point_of(operand).x, point_of(operand).y))
                                 : NO_RESULT;
    }
}

static value angle_of_pair(interpreter *mp, const value *operand)
{
    if (!is_point(operand))
        return NO_RESULT;
    if (is_origin(point_of(operand)))
        complain(mp, "A vector of no length has no direction.", "angle(0,0) is taken as zero");
    return number_value(from_angle(angle_of(point_of(operand))));
}

static value signed_value(interpreter *mp, operation op, value *operand)
{
    if (!is_numeric(operand) && !is_vector(operand))
        return NO_RESULT;
    value result = copy_value(mp, operand);
    if (op == OP_MINUS && is_numeric(&result))
        negate_numeric(&result);
    for (int i = 0; op == OP_MINUS && is_vector(&result) && i < part_count(result.type); i++)
        negate_numeric(&result.parts[i]);
    return result;
}

static bool starts_with(const value *operand, object_kind kind)
{
    return operand->type == TYPE_PICTURE && operand->picture->objects.count > 0 &&
           operand->picture->objects.items->kind == kind;
}

static value unary_result(interpreter *mp, operation op, value *operand)
{
    if (op <= OP_CHAR)
        return operand->type == TYPE_NUMBER ? apply_to_number(mp, op, operand->number) : NO_RESULT;
    if (op <= OP_CLOSEFROM)
        return operand->type == TYPE_STRING ? apply_to_string(mp, op, operand) : NO_RESULT;
    if (op <= OP_ARCLENGTH)
        return coerce_to_path(mp, operand) ? apply_to_path(mp, op, operand->path) : NO_RESULT;
    if (op <= OP_DASHPART)
        return take_part(mp, op, operand);
    if (op <= OP_BOUNDED)
        return boolean_value(starts_with(operand, (object_kind)(op - OP_FILLED)));
    if (op <= OP_URCORNER)
        return corner_of(mp, op, operand);
    switch (op) {
    case OP_KNOWN:
        return boolean_value(is_known(operand));
    case OP_UNKNOWN:
        return boolean_value(!is_known(operand));
    case OP_NOT:
        return operand->type == TYPE_BOOLEAN ? boolean_value(!operand->truth) : NO_RESULT;
    case OP_MAKEPATH:
        return operand->type == TYPE_PEN ? path_value(path_of_pen(&mp->memory, operand->path)) : NO_RESULT;
    case OP_LENGTH:
        return length_of(operand);
    case OP_ANGLE:
        return angle_of_pair(mp, operand);
    case OP_CYCLE:
        return boolean_value(operand->type == TYPE_PATH && operand->path->is_cycle);
    default:
        return signed_value(mp, op, operand);
    }
}

value apply_unary(interpreter *mp, operation op, value operand)
{
    if (internal_number(mp, TRACING_COMMANDS) > 2 * UNITY)
        trace(mp, "{%s(%v)}", operation_name(op), &operand);
    value result = unary_result(mp, op, &operand);
    if (result.type == TYPE_UNDEFINED) {
        exhibit(mp, &operand);
        complain_here(mp, "The operator does not apply to this, which is taken as the result.",
                      "Not implemented: %s(%w)", operation_name(op), &operand);
        return operand;
    }
    release_value(mp, operand);
    settle(mp, &result);
    check_arithmetic(mp);
    return result;
}
