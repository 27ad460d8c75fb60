/* The three levels of binary operators. The value of an operator macro is whatever its body and the tokens
 * after it make, so the level starts again there. */
#include "interpreter.h"

typedef value (*level_scanner)(interpreter *mp, command name_before);

static inline void expect_operand(interpreter *mp, const char *level)
{
    if (mp->command < COMMAND_TYPE || mp->command > COMMAND_PLUS_OR_MINUS)
        supply_operand(mp, level);
}

static void call_operator(interpreter *mp, value left, level_scanner scan_operand)
{
    const symbol *name = mp->token.symbol;
    if (!is_macro(name->meaning.command)) {
        reject(mp, left, "It is ignored, with its first operand.", "The token `%y' is no longer an operator",
               name);
        advance(mp);
        return;
    }
    macro *called = name->meaning.macro;
    called->references++;
    advance(mp);
    const value right = scan_operand(mp, COMMAND_NONE);
    back_up(mp);
    add_pending(mp, capsule_token(mp, left));
    add_pending(mp, capsule_token(mp, right));
    call_macro(mp, called, name, mp->pending.count - 2);
    drop_macro(mp, called);
    advance(mp);
}

static inline value scan_operation(interpreter *mp, value left, level_scanner scan_operand)
{
    const operation op = (operation)mp->code;
    advance(mp);
    return apply_binary(mp, op, left, scan_operand(mp, COMMAND_NONE));
}

value scan_secondary(interpreter *mp, command name_before)
{
    expect_operand(mp, "A secondary");
    value result = scan_primary(mp, name_before);
    while (mp->command >= COMMAND_SECONDARY_MACRO && mp->command <= COMMAND_SECONDARY_OPERATOR) {
        if (mp->command == COMMAND_SECONDARY_MACRO) {
            call_operator(mp, result, scan_primary);
            result = scan_primary(mp, COMMAND_NONE);
        } else {
            result = scan_operation(mp, result, scan_primary);
        }
    }
    return result;
}

value scan_tertiary(interpreter *mp, command name_before)
{
    expect_operand(mp, "A tertiary");
    value result = scan_secondary(mp, name_before);
    while (mp->command >= COMMAND_PLUS_OR_MINUS && mp->command <= COMMAND_TERTIARY_OPERATOR) {
        if (mp->command == COMMAND_TERTIARY_MACRO) {
            call_operator(mp, result, scan_secondary);
            result = scan_secondary(mp, COMMAND_NONE);
        } else {
            result = scan_operation(mp, result, scan_secondary);
        }
    }
    return result;
}

/* Where an assignment may follow, `=` makes an equation and ends the expression. */
value scan_expression(interpreter *mp, command name_before)
{
    const command last = name_before == COMMAND_ASSIGN ? COMMAND_EXPRESSION_OPERATOR : COMMAND_EQUALS;
    expect_operand(mp, "An");
    value result = scan_tertiary(mp, name_before);
    while (mp->command >= COMMAND_LEFT_BRACE && mp->command <= last) {
        if (mp->command == COMMAND_EXPRESSION_MACRO) {
            call_operator(mp, result, scan_tertiary);
            result = scan_tertiary(mp, COMMAND_NONE);
        } else if (mp->command <= COMMAND_AMPERSAND &&
                   (result.type == TYPE_PAIR || result.type == TYPE_PATH)) {
            result = scan_path(mp, result);
        } else if (mp->command < COMMAND_AMPERSAND) {
            break;
        } else {
            result = scan_operation(mp, result, scan_tertiary);
        }
    }
    return result;
}

value next_expression(interpreter *mp)
{
    advance(mp);
    return scan_expression(mp, COMMAND_NONE);
}
