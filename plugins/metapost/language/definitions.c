/* def, vardef, and the definitions of binary operators. */
#include "interpreter.h"

typedef struct heading_scan {
    ARRAY(parameter) parameters;
    size_t first_argument; /* a vardef's name takes the ones before */
} heading_scan;

void absorb_body(interpreter *mp, command opener, const parameter *parameters, size_t count, int specials)
{
    for (size_t depth = 1;;) {
        read_token(mp);
        size_t match = mp->token.kind == TOKEN_SYMBOL ? count : 0;
        while (match > 0 && parameters[match - 1].name != mp->token.symbol)
            match--;
        if (match > 0) {
            add_pending(mp, parameters[match - 1].stand_in);
            continue;
        }
        if (mp->command == opener) {
            depth = mp->code != 0 ? depth + 1 : depth - 1;
            if (depth == 0)
                break;
        } else if (mp->command == COMMAND_MACRO_SPECIAL && mp->code == SPECIAL_QUOTE) {
            read_token(mp);
        } else if (mp->command == COMMAND_MACRO_SPECIAL && mp->code <= specials) {
            add_pending(mp, (token){.kind = TOKEN_SUFFIX, .argument = (size_t)mp->code - 1});
            continue;
        }
        add_pending(mp, keep_token(mp->token));
    }
    mp->reading.kind = READING_NORMALLY;
}

static token read_parameter(interpreter *mp, heading_scan *scan, int type)
{
    const token_kind kind = type == PARAMETER_SUFFIX ? TOKEN_SUFFIX
                            : type == PARAMETER_TEXT ? TOKEN_TEXT
                                                     : TOKEN_EXPR;
    const token stand_in = {.kind = kind, .argument = scan->first_argument + scan->parameters.count};
    APPEND(&mp->memory, scan->parameters, (parameter){read_symbol(mp), stand_in});
    if (stand_in.argument >= mp->most_parameters)
        mp->most_parameters = stand_in.argument + 1;
    return stand_in;
}

static token_list *scan_delimited_parameters(interpreter *mp, heading_scan *scan)
{
    const size_t mark = mp->pending.count;
    for (; mp->command == COMMAND_LEFT_DELIMITER; read_token(mp)) {
        const symbol *left = mp->token.symbol, *right = left->meaning.partner;
        read_token(mp);
        int type = mp->code;
        if (mp->command != COMMAND_PARAMETER_TYPE || type > PARAMETER_TEXT) {
            type = PARAMETER_EXPR;
            back_up(mp);
            complain(mp, "Parameters start with `expr', `suffix' or `text'.",
                     "Missing parameter type; `expr' will be assumed");
        }
        do {
            add_pending(mp, read_parameter(mp, scan, type));
            read_token(mp);
        } while (mp->command == COMMAND_COMMA);
        require_closing(mp, left, right);
    }
    return seal_tokens(mp, mark);
}

static parameter_type scan_undelimited_parameters(interpreter *mp, heading_scan *scan)
{
    if (mp->command != COMMAND_PARAMETER_TYPE)
        return PARAMETER_NONE;
    const parameter_type type = (parameter_type)mp->code;
    read_parameter(mp, scan, type);
    read_token(mp);
    if (type != PARAMETER_EXPR || mp->command != COMMAND_OF)
        return type;
    read_parameter(mp, scan, type);
    read_token(mp);
    return PARAMETER_EXPR_OF;
}

/* Scans from the parameters, if any are still to come, to `enddef`. */
static macro *scan_macro(interpreter *mp, symbol *name, heading_scan *scan)
{
    const bool is_vardef = scan->first_argument > 0, is_operator = scan->parameters.count > 0;
    macro made = {.references = 1, .takes_suffix = scan->first_argument == 3};
    mp->reading = (reading){READING_DEFINITION, name, mp->pending.count, 0};
    made.delimited = is_operator ? seal_tokens(mp, mp->pending.count) : scan_delimited_parameters(mp, scan);
    made.undelimited = is_operator ? PARAMETER_NONE : scan_undelimited_parameters(mp, scan);
    if (mp->command != COMMAND_ASSIGN)
        require(mp, COMMAND_EQUALS, "=");
    const size_t mark = mp->pending.count;
    if (is_vardef)
        add_pending(mp, symbol_token(mp->symbols.frozen[FROZEN_BEGINGROUP]));
    absorb_body(mp, COMMAND_DEFINE, scan->parameters.items, scan->parameters.count,
                (int)scan->first_argument);
    if (is_vardef)
        add_pending(mp, symbol_token(mp->symbols.frozen[FROZEN_ENDGROUP]));
    made.body = seal_tokens(mp, mark);
    DISCARD(&mp->memory, scan->parameters);
    macro *stored = NEW(&mp->memory, macro);
    *stored = made;
    return stored;
}

static void define_variable_macro(interpreter *mp)
{
    token_list *name = scan_pattern(mp);
    forget_matches(mp, name->items, name->count, true);
    variable *target = find_variable(mp, name->items, name->count);
    if (!target)
        complain(mp, "After `vardef a' there can be no `vardef a.b'. This definition is ignored.",
                 "This variable already starts with a macro");
    heading_scan scan = {.first_argument = 2};
    if (mp->command == COMMAND_MACRO_SPECIAL && mp->code == SPECIAL_SUFFIX) {
        scan.first_argument++;
        read_token(mp);
    }
    macro *defined = scan_macro(mp, name->items->symbol, &scan);
    if (target)
        target->macro = defined;
    else
        drop_macro(mp, defined);
    drop_tokens(mp, name);
}

static void define_symbol_macro(interpreter *mp, command kind)
{
    heading_scan scan = {0};
    if (kind != COMMAND_MACRO)
        read_parameter(mp, &scan, PARAMETER_EXPR);
    symbol *name = read_symbol(mp);
    clear_symbol(mp, name);
    if (kind != COMMAND_MACRO)
        read_parameter(mp, &scan, PARAMETER_EXPR);
    read_token(mp);
    name->meaning = (meaning){.command = kind, .macro = scan_macro(mp, name, &scan)};
}

void define_macro(interpreter *mp)
{
    switch (mp->code) {
    case DEFINE_END:
        return;
    case DEFINE_VARIABLE:
        define_variable_macro(mp);
        break;
    case DEFINE_PLAIN:
        define_symbol_macro(mp, COMMAND_MACRO);
        break;
    case DEFINE_PRIMARY:
        define_symbol_macro(mp, COMMAND_SECONDARY_MACRO);
        break;
    case DEFINE_SECONDARY:
        define_symbol_macro(mp, COMMAND_TERTIARY_MACRO);
        break;
    default:
        define_symbol_macro(mp, COMMAND_EXPRESSION_MACRO);
    }
    advance(mp);
}
