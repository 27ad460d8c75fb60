/* Primaries: constants, variables, groups, delimited expressions, and operators that come first. */
#include "interpreter.h"

/* What a scanner here returns when a vardef's body, or an inserted zero, starts the primary anew. */
#define START_AGAIN ((value){.type = TYPE_UNDEFINED})

bool closes(const interpreter *mp, const symbol *left)
{
    return mp->command == COMMAND_RIGHT_DELIMITER && mp->token.symbol->meaning.partner == left;
}

void require_closing(interpreter *mp, const symbol *left, const symbol *right)
{
    if (closes(mp, left))
        return;
    if (mp->token.kind == TOKEN_SYMBOL && mp->token.symbol == right)
        complain(mp, "It has been given another meaning, but is accepted this once.",
                 "The token `%y' is no longer a right delimiter", right);
    else
        supply_missing(mp, right->name);
}

static value scan_part(interpreter *mp, value part, const char *which)
{
    if (is_numeric(&part))
        return part;
    reject(mp, part, "The parts of a pair or a color must be numbers.",
           "Nonnumeric %s has been replaced by 0", which);
    return number_value(0);
}

static value scan_tuple(interpreter *mp, value first)
{
    static const char *const names[] = {NULL, "ypart", "third part", "fourth part"};
    value parts[4] = {first};
    int count = 1;
    for (; count < 4 && mp->command == COMMAND_COMMA; count++)
        parts[count] = scan_part(mp, next_expression(mp), names[count]);
    const value tuple = new_tuple(mp, count == 2 ? TYPE_PAIR : count == 3 ? TYPE_COLOR : TYPE_CMYK);
    for (int i = 0; i < count; i++)
        tuple.parts[i] = parts[i];
    return tuple;
}

static value scan_delimited(interpreter *mp)
{
    const symbol *left = mp->token.symbol, *right = left->meaning.partner;
    value inside = next_expression(mp);
    if (mp->command == COMMAND_COMMA && is_numeric(&inside))
        inside = scan_tuple(mp, inside);
    require_closing(mp, left, right);
    return inside;
}

static value scan_group(interpreter *mp)
{
    const int line = mp->frame->kind == FRAME_SOURCE ? current_line(mp) : -1;
    if (is_on(mp, TRACING_COMMANDS))
        trace_command(mp);
    begin_group(mp);
    value result = run_statement(mp);
    while (mp->command == COMMAND_SEMICOLON)
        result = run_statement(mp);
    if (mp->command != COMMAND_ENDGROUP) {
        back_up(mp);
        complain(mp, "The program ends inside it, so an `endgroup' is assumed.",
                 "A group begun on line %d never ended", line < 0 ? current_line(mp) : line);
    }
    end_group(mp);
    if (is_on(mp, TRACING_COMMANDS))
        trace(mp, "{endgroup}");
    return result;
}

/* The `[` did not start what was being looked for: it becomes current again, with `inside` to follow. */
static void give_back_bracket(interpreter *mp, value inside)
{
    back_up(mp);
    push_token(mp, FRAME_BACKED_UP, capsule_token(mp, inside));
    make_current(mp, symbol_token(mp->symbols.frozen[FROZEN_LEFT_BRACKET]));
}

static token subscript_token(interpreter *mp, value subscript)
{
    if (subscript.type == TYPE_NUMBER && !isnan(to_double(subscript.number)))
        return number_token(subscript.number);
    exhibit(mp, &subscript);
    release_value(mp, subscript);
    complain(mp, "A subscript must be a known number.", "Improper subscript has been replaced by zero");
    return number_token(0);
}

static bool continues_name(const interpreter *mp)
{
    return mp->command >= COMMAND_INTERNAL && mp->command <= COMMAND_NUMBER;
}

token_list *scan_suffix(interpreter *mp)
{
    const size_t mark = mp->pending.count;
    for (;; advance(mp)) {
        if (mp->command == COMMAND_LEFT_BRACKET) {
            add_pending(mp, subscript_token(mp, next_expression(mp)));
            require(mp, COMMAND_RIGHT_BRACKET, "]");
        } else if (continues_name(mp)) {
            add_pending(mp, mp->token);
        } else {
            return seal_tokens(mp, mark);
        }
    }
}

/* Reads on, and adds the next suffix to the pending name if there is one. */
static inline bool extend_name(interpreter *mp)
{
    advance(mp);
    if (continues_name(mp)) {
        add_pending(mp, mp->token);
        return true;
    }
    if (mp->command != COMMAND_LEFT_BRACKET)
        return false;
    const value inside = next_expression(mp);
    if (mp->command != COMMAND_RIGHT_BRACKET) {
        give_back_bracket(mp, inside);
        return false;
    }
    add_pending(mp, subscript_token(mp, inside));
    return true;
}

/* The pending tokens from `mark` on are the vardef's name. */
static void call_vardef(interpreter *mp, macro *called, size_t mark)
{
    token_list *last = seal_tokens(mp, mp->pending.count - 1), *prefix = seal_tokens(mp, mark),
               *suffix = NULL;
    called->references++;
    if (called->takes_suffix) {
        while (extend_name(mp))
            ;
        suffix = seal_tokens(mp, mark);
        back_up(mp);
    }
    add_pending(mp, list_token(prefix));
    add_pending(mp, list_token(last));
    if (suffix)
        add_pending(mp, list_token(suffix));
    call_macro(mp, called, NULL, mark);
    drop_macro(mp, called);
    advance(mp);
}

static value scan_variable(interpreter *mp, command name_before)
{
    const size_t mark = mp->pending.count;
    add_pending(mp, mp->token);
    do {
        if (mp->pending.count - mark > LONGEST_NAME)
            exceed_capacity(mp, "suffixes in a name", LONGEST_NAME);
        const variable *pattern = find_pattern(mp, &mp->pending.items[mark], mp->pending.count - mark);
        if (pattern && pattern->macro) {
            call_vardef(mp, pattern->macro, mark);
            return START_AGAIN;
        }
    } while (extend_name(mp));
    if (mp->command == name_before)
        return (value){.type = TYPE_NAME, .name = seal_tokens(mp, mark)};
    variable *found = find_variable(mp, &mp->pending.items[mark], mp->pending.count - mark);
    if (!found)
        complain_obliterated(mp, &mp->pending.items[mark], mp->pending.count - mark);
    mp->pending.count = mark;
    return found ? copy_value(mp, value_of(mp, found)) : number_value(0);
}

static value scan_internal(interpreter *mp, command name_before)
{
    const int code = mp->code;
    const value now = copy_value(mp, &mp->internals.items[code].value);
    advance(mp);
    if (name_before != COMMAND_ASSIGN || mp->command != COMMAND_ASSIGN)
        return now;
    release_value(mp, now);
    add_pending(mp, (token){.kind = TOKEN_INTERNAL, .argument = (size_t)code});
    return (value){.type = TYPE_NAME, .name = seal_tokens(mp, mp->pending.count - 1)};
}

static bool is_multiplied(const interpreter *mp)
{
    return mp->command >= COMMAND_TYPE && mp->command < COMMAND_NUMBER;
}

/* After `above/`. */
static value scan_ratio(interpreter *mp, number above)
{
    const number below = mp->token.number;
    if (below == 0)
        complain(mp, "The division is left out.", "Division by zero");
    const value ratio = number_value(below == 0 ? above : over(above, below));
    check_arithmetic(mp);
    advance(mp);
    if (!is_multiplied(mp))
        return ratio;
    const value factor = scan_primary(mp, COMMAND_NONE);
    if (magnitude(above) < magnitude(below) && (is_numeric(&factor) || is_vector(&factor)))
        return apply_ratio(mp, above, below, factor);
    return apply_binary(mp, OP_TIMES, ratio, factor);
}

/* A number or a ratio of two, and the primary that it may multiply. */
static value scan_coefficient(interpreter *mp)
{
    const value first = number_value(mp->token.number);
    advance(mp);
    if (accept(mp, COMMAND_SLASH)) {
        if (mp->command == COMMAND_NUMBER)
            return scan_ratio(mp, first.number);
        back_up(mp);
        make_current(mp, symbol_token(mp->symbols.frozen[FROZEN_SLASH]));
    }
    return is_multiplied(mp) ? apply_binary(mp, OP_TIMES, first, scan_primary(mp, COMMAND_NONE)) : first;
}

static value scan_of_operation(interpreter *mp)
{
    const operation op = (operation)mp->code;
    const value left = next_expression(mp);
    if (mp->command != COMMAND_OF) {
        back_up(mp);
        complain(mp, "The second operand is taken to start here.", "Missing `of' has been inserted for %s",
                 operation_name(op));
    }
    return apply_binary(mp, op, left, next_primary(mp));
}

/* `str` and `void`. */
static value scan_suffix_operation(interpreter *mp)
{
    const bool is_test = mp->command == COMMAND_VOID;
    advance(mp);
    token_list *suffix = scan_suffix(mp);
    text spelling = {0};
    mp->report.capture = &spelling;
    say_list(mp, suffix);
    mp->report.capture = NULL;
    const value result = is_test ? boolean_value(suffix->count == 0)
                                 : string_value(new_string(&mp->memory, spelling.items, spelling.count));
    DISCARD(&mp->memory, spelling);
    drop_tokens(mp, suffix);
    return result;
}

static value scan_type_test(interpreter *mp)
{
    const value_type wanted = (value_type)mp->code;
    const value operand = next_primary(mp);
    const bool matches = declared_type(&operand) == wanted;
    release_value(mp, operand);
    return boolean_value(matches);
}

static value scan_unary_operation(interpreter *mp)
{
    const operation op = (operation)mp->code;
    return apply_unary(mp, op, next_primary(mp));
}

void supply_operand(interpreter *mp, const char *level)
{
    back_up(mp);
    push_token(mp, FRAME_INSERTED, number_token(0));
    complain(mp, "A zero has been inserted in place of the value that should be here.",
             "%s expression can't begin with `%m'", level);
    advance(mp);
}

static inline value then_advance(interpreter *mp, value scanned)
{
    advance(mp);
    return scanned;
}

static inline value scan_plain_primary(interpreter *mp, command name_before)
{
    switch (mp->command) {
    case COMMAND_TAG:
        return scan_variable(mp, name_before);
    case COMMAND_NUMBER:
        return scan_coefficient(mp);
    case COMMAND_CAPSULE:
        return then_advance(mp, mp->token.kind == TOKEN_KNOWN ? number_value(mp->token.number)
                                                              : copy_value(mp, &mp->token.capsule->value));
    case COMMAND_STRING:
        return then_advance(mp, string_value(keep_string(mp->token.string)));
    case COMMAND_LEFT_DELIMITER:
        return then_advance(mp, scan_delimited(mp));
    case COMMAND_BEGINGROUP:
        return then_advance(mp, scan_group(mp));
    case COMMAND_NULLARY:
        return then_advance(mp, apply_nullary(mp, (operation)mp->code));
    case COMMAND_INTERNAL:
        return scan_internal(mp, name_before);
    case COMMAND_UNARY:
    case COMMAND_CYCLE:
    case COMMAND_PLUS_OR_MINUS:
        return scan_unary_operation(mp);
    case COMMAND_TYPE:
        return scan_type_test(mp);
    case COMMAND_OF_OPERATOR:
        return scan_of_operation(mp);
    case COMMAND_STR:
    case COMMAND_VOID:
        return scan_suffix_operation(mp);
    default:
        supply_operand(mp, "A primary");
        return START_AGAIN;
    }
}

/* t[a,b] is a + t(b - a). */
static value scan_mediation(interpreter *mp, value share)
{
    value from = next_expression(mp);
    if (mp->command != COMMAND_COMMA) {
        give_back_bracket(mp, from);
        return share;
    }
    const value to = next_expression(mp);
    require(mp, COMMAND_RIGHT_BRACKET, "]");
    const value span = apply_binary(mp, OP_MINUS, to, copy_value(mp, &from));
    return then_advance(mp, apply_binary(mp, OP_PLUS, from, apply_binary(mp, OP_TIMES, share, span)));
}

value scan_primary(interpreter *mp, command name_before)
{
    check_stack(mp);
    value scanned;
    do
        scanned = scan_plain_primary(mp, name_before);
    while (scanned.type == TYPE_UNDEFINED);
    if (mp->command == COMMAND_LEFT_BRACKET && is_numeric(&scanned))
        scanned = scan_mediation(mp, scanned);
    settle(mp, &scanned);
    return scanned;
}

value next_primary(interpreter *mp)
{
    advance(mp);
    return scan_primary(mp, COMMAND_NONE);
}
