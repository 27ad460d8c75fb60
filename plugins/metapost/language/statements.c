/* Statements: equations, declarations, and the commands that need no file of their own. */
#include "interpreter.h"

static void skip_until(interpreter *mp, command least)
{
    mp->reading = (reading){.kind = READING_FLUSHED};
    while (mp->command < least)
        read_token(mp);
    mp->reading.kind = READING_NORMALLY;
}

/* Scans from `=` or `:=`. A chain is solved from its right end, whose value is returned. */
static value scan_equation(interpreter *mp, value left)
{
    check_stack(mp);
    if (mp->command == COMMAND_ASSIGN && left.type != TYPE_NAME) {
        exhibit(mp, &left);
        complain(mp, "Only a variable can be assigned to.", "Improper `:=' will be changed to `='");
    }
    advance(mp);
    value right = scan_expression(mp, COMMAND_ASSIGN);
    if (mp->command == COMMAND_EQUALS || mp->command == COMMAND_ASSIGN)
        right = scan_equation(mp, right);
    if (internal_number(mp, TRACING_COMMANDS) > 2 * UNITY)
        trace(mp, left.type == TYPE_NAME ? "{%v:=%v}" : "{(%v)=(%v)}", &left, &right);
    if (left.type == TYPE_NAME) {
        assign(mp, left.name, &right);
        release_value(mp, left);
    } else {
        equate(mp, left, &right);
    }
    return right;
}

static value run_expression(interpreter *mp)
{
    value result = scan_expression(mp, COMMAND_ASSIGN);
    if (mp->command >= COMMAND_ENDGROUP)
        return result;
    if (mp->command == COMMAND_EQUALS || mp->command == COMMAND_ASSIGN) {
        result = scan_equation(mp, result);
    } else if (result.type == TYPE_STRING) {
        if (is_on(mp, TRACING_TITLES))
            say_line(mp, "%t", result.string);
    } else if (result.type != TYPE_VACUOUS) {
        exhibit(mp, &result);
        complain_here(mp, "No `=' or `:=' follows this value, so it is ignored.", "Isolated expression");
    }
    release_value(mp, result);
    return VACUOUS;
}

/* Passes over `[]`, or leaves a `[` current if no `]` follows it. */
static bool scan_empty_brackets(interpreter *mp)
{
    const token bracket = mp->token;
    advance(mp);
    if (mp->command == COMMAND_RIGHT_BRACKET)
        return true;
    back_up(mp);
    make_current(mp, bracket);
    mp->command = COMMAND_LEFT_BRACKET;
    return false;
}

token_list *scan_pattern(interpreter *mp)
{
    const size_t mark = mp->pending.count;
    symbol *tag = read_symbol(mp);
    if (mp->command != COMMAND_TAG)
        clear_symbol(mp, tag);
    add_pending(mp, symbol_token(tag));
    for (advance(mp); mp->pending.count - mark <= LONGEST_NAME; advance(mp)) {
        if (mp->command == COMMAND_TAG || mp->command == COMMAND_INTERNAL)
            add_pending(mp, mp->token);
        else if (mp->command == COMMAND_LEFT_BRACKET && scan_empty_brackets(mp))
            add_pending(mp, symbol_token(mp->symbols.frozen[FROZEN_ANY_SUBSCRIPT]));
        else
            return seal_tokens(mp, mark);
    }
    exceed_capacity(mp, "suffixes in a name", LONGEST_NAME);
}

static void run_declaration(interpreter *mp)
{
    const value_type type = (value_type)mp->code;
    do {
        token_list *name = scan_pattern(mp);
        forget_matches(mp, name->items, name->count, false);
        variable *declared = find_variable(mp, name->items, name->count);
        if (declared)
            declared->declared = type;
        else
            complain_here(mp, "A variable's name cannot start with a vardef's. The declaration is ignored.",
                          "Declared variable conflicts with previous vardef");
        drop_tokens(mp, name);
        if (mp->command < COMMAND_COMMA) {
            complain_here(mp,
                          "A declared name has only tags and [], and no explicit subscript.\nThe rest of it "
                          "is ignored.",
                          "Illegal suffix of declared variable will be flushed");
            skip_until(mp, COMMAND_COMMA);
        }
    } while (mp->command == COMMAND_COMMA);
}

/* save, inner and outer. */
static void run_on_symbols(interpreter *mp)
{
    const bool saves = mp->command == COMMAND_SAVE, is_outer = mp->code;
    do {
        symbol *name = read_symbol(mp);
        if (saves)
            save_symbol(mp, name);
        else
            name->meaning.is_outer = is_outer;
        advance(mp);
    } while (mp->command == COMMAND_COMMA);
}

static value run_interim(interpreter *mp)
{
    check_stack(mp);
    advance(mp);
    back_up(mp);
    if (mp->command == COMMAND_INTERNAL)
        save_internal(mp, mp->code);
    else
        complain(mp, "`interim' applies to quantities such as `linecap'. It is ignored here.",
                 "The token `%y' isn't an internal quantity",
                 mp->token.kind == TOKEN_SYMBOL ? mp->token.symbol : mp->symbols.frozen[FROZEN_INACCESSIBLE]);
    return run_statement(mp);
}

static void run_let(interpreter *mp)
{
    symbol *name = read_symbol(mp);
    advance(mp);
    if (mp->command != COMMAND_ASSIGN)
        require(mp, COMMAND_EQUALS, "=");
    meaning given = read_symbol(mp)->meaning;
    given.is_outer = false;
    if (is_macro(given.command))
        given.macro->references++;
    else if (given.command == COMMAND_TAG)
        given.variable = NULL;
    clear_symbol(mp, name);
    name->meaning = given;
    advance(mp);
}

static void run_newinternal(interpreter *mp)
{
    read_token(mp);
    const bool has_type = mp->command == COMMAND_TYPE && (mp->code == TYPE_STRING || mp->code == TYPE_NUMBER);
    const bool is_string = has_type && mp->code == TYPE_STRING;
    if (!has_type)
        back_up(mp);
    do {
        symbol *name = read_symbol(mp);
        clear_symbol(mp, name);
        APPEND(&mp->memory, mp->internals,
               (internal){is_string ? text_value(mp, "") : number_value(0), name});
        name->meaning = (meaning){.command = COMMAND_INTERNAL, .code = (int32_t)mp->internals.count - 1};
        advance(mp);
    } while (mp->command == COMMAND_COMMA);
}

static void run_delimiters(interpreter *mp)
{
    symbol *left = read_symbol(mp), *right = read_symbol(mp);
    clear_symbol(mp, left);
    clear_symbol(mp, right);
    left->meaning = (meaning){.command = COMMAND_LEFT_DELIMITER, .partner = right};
    right->meaning = (meaning){.command = COMMAND_RIGHT_DELIMITER, .partner = left};
    advance(mp);
}

static void run_randomseed(interpreter *mp)
{
    advance(mp);
    require(mp, COMMAND_ASSIGN, ":=");
    const value seed = next_expression(mp);
    if (seed.type != TYPE_NUMBER) {
        reject(mp, seed, "A seed must be a known number.", "Unknown value will be ignored");
        return;
    }
    const int64_t units = to_units(seed.number);
    seed_random(&mp->random, llabs(units) <= INT32_MAX ? (int32_t)units : INT32_MIN);
    mp->report.terminal.is_on = false;
    say_line(mp, "{randomseed:=%n}\n", seed.number);
    mp->report.terminal.is_on = !mp->report.is_batch;
}

static void run_mode(interpreter *mp)
{
    say(mp, "\n");
    mp->report.is_batch = mp->code == MODE_BATCH;
    mp->report.terminal.is_on = !mp->report.is_batch;
    advance(mp);
}

/* NULL, after an error, if the next expression is not a known string. */
static string *next_string(interpreter *mp)
{
    const value words = next_expression(mp);
    if (words.type == TYPE_STRING)
        return words.string;
    reject(mp, words, "A known string is needed here, so the command is ignored.", "Not a string");
    return NULL;
}

static void run_message(interpreter *mp)
{
    const int code = mp->code;
    string *words = next_string(mp), *help = mp->report.user_help;
    if (!words)
        return;
    if (code == MESSAGE_PLAIN) {
        say_line(mp, "%t", words);
    } else if (code == MESSAGE_ERROR) {
        complain_here(mp, help ? help->bytes : "The program raised this error itself, with `errmessage'.",
                      "%t", words);
    } else if (code == MESSAGE_HELP) {
        mp->report.user_help = words->length ? keep_string(words) : NULL;
        drop_string(&mp->memory, help);
    } else {
        set_internal(mp, INTERNAL_OUTPUTTEMPLATE,
                     words->length ? string_value(keep_string(words)) : text_value(mp, "%j.%c"));
    }
    drop_string(&mp->memory, words);
}

static void run_special(interpreter *mp)
{
    const int code = mp->code;
    const value words = next_expression(mp);
    if (words.type != TYPE_STRING) {
        reject(mp, words, "A known string is needed here, so the command is ignored.",
               "Unsuitable expression");
        return;
    }
    if (code == OUTPUT_SPECIAL)
        APPEND(&mp->memory, mp->specials->objects,
               (object){.kind = OBJECT_SPECIAL, .prescript = keep_string(words.string)});
    else
        add_font_map(mp, words.string, code == OUTPUT_MAP_FILE);
    release_value(mp, words);
}

static void run_write(interpreter *mp)
{
    string *line = next_string(mp), *name = NULL;
    if (line && mp->command != COMMAND_TO)
        complain_here(mp, "`write' ends with `to' and a file name. Nothing is written.",
                      "Missing `to' clause");
    else if (line)
        name = next_string(mp);
    if (name)
        write_line_to(mp, name, line);
    drop_string(&mp->memory, line);
    drop_string(&mp->memory, name);
}

/* ligtable and its kin have no effect unless a TFM file is to be written. */
static void run_metrics(interpreter *mp)
{
    if (is_on(mp, INTERNAL_FONTMAKING))
        complain(mp, "This MetaPost does not write TFM files.", "Not implemented: fontmaking");
    for (advance(mp); mp->command < COMMAND_SEMICOLON;) {
        if (mp->command >= COMMAND_TYPE && mp->command <= COMMAND_PLUS_OR_MINUS)
            release_value(mp, scan_expression(mp, COMMAND_NONE));
        else
            advance(mp);
    }
}

static value run_command(interpreter *mp)
{
    if (is_on(mp, TRACING_COMMANDS))
        trace_command(mp);
    switch (mp->command) {
    case COMMAND_INTERIM:
        return run_interim(mp);
    case COMMAND_TYPE:
        run_declaration(mp);
        break;
    case COMMAND_SAVE:
    case COMMAND_PROTECT:
        run_on_symbols(mp);
        break;
    case COMMAND_LET:
        run_let(mp);
        break;
    case COMMAND_NEWINTERNAL:
        run_newinternal(mp);
        break;
    case COMMAND_DEFINE:
        define_macro(mp);
        break;
    case COMMAND_SHIPOUT:
        run_shipout(mp);
        break;
    case COMMAND_ADDTO:
        run_addto(mp);
        break;
    case COMMAND_ENCLOSE:
        run_enclose(mp);
        break;
    case COMMAND_METRICS:
        run_metrics(mp);
        break;
    case COMMAND_SHOW:
        run_show(mp);
        break;
    case COMMAND_MODE:
        run_mode(mp);
        break;
    case COMMAND_RANDOMSEED:
        run_randomseed(mp);
        break;
    case COMMAND_MESSAGE:
        run_message(mp);
        break;
    case COMMAND_DELIMITERS:
        run_delimiters(mp);
        break;
    case COMMAND_SPECIAL:
        run_special(mp);
        break;
    case COMMAND_WRITE:
        run_write(mp);
        break;
    default: /* everyjob, which only a dumped format would use */
        read_symbol(mp);
        advance(mp);
    }
    return VACUOUS;
}

value run_statement(interpreter *mp)
{
    static const char help[] = "Everything up to the next semicolon is ignored.";
    value result = VACUOUS;
    advance(mp);
    if (mp->command <= COMMAND_TYPE)
        result = run_command(mp);
    else if (mp->command <= COMMAND_PLUS_OR_MINUS)
        result = run_expression(mp);
    else if (mp->command < COMMAND_SEMICOLON)
        complain_here(mp, help, "A statement can't begin with `%m'");
    if (mp->command < COMMAND_SEMICOLON) {
        complain_here(mp, help, "Extra tokens will be flushed");
        skip_until(mp, COMMAND_SEMICOLON);
    }
    mp->report.errors = 0;
    return result;
}
