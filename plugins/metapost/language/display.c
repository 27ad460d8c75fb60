/* How tokens, names and values are written. */
#include "interpreter.h"

/* Each of these takes the class of the last character written, and returns the new one. */

static character_class say_symbol(interpreter *mp, const symbol *shown, character_class last)
{
    const character_class class = class_of(shown->name[0]);
    if (class == last && class != CLASS_LONER)
        say(mp, class == CLASS_LETTER ? "." : " ");
    say_bytes(mp, shown->name, shown->length);
    return shown == mp->symbols.frozen[FROZEN_ANY_SUBSCRIPT] ? CLASS_RIGHT_BRACKET : class;
}

static character_class say_subscript(interpreter *mp, number shown, character_class last)
{
    if (last == CLASS_DIGIT || (shown < 0 && last == CLASS_LEFT_BRACKET))
        say(mp, " ");
    say(mp, shown < 0 ? "[%n]" : "%n", shown);
    return shown < 0 ? CLASS_RIGHT_BRACKET : CLASS_DIGIT;
}

static character_class say_token(interpreter *mp, const token *shown, character_class last)
{
    switch (shown->kind) {
    case TOKEN_SYMBOL:
        return say_symbol(mp, shown->symbol, last);
    case TOKEN_INTERNAL:
        return say_symbol(mp, mp->internals.items[shown->argument].name, last);
    case TOKEN_NUMBER:
        return say_subscript(mp, shown->number, last);
    case TOKEN_STRING:
        say(mp, "\"%t\"", shown->string);
        break;
    case TOKEN_EXPR:
        say(mp, "(EXPR%d)", (int)shown->argument);
        break;
    case TOKEN_SUFFIX:
        say(mp, "(SUFFIX%d)", (int)shown->argument);
        break;
    case TOKEN_TEXT:
        say(mp, "(TEXT%d)", (int)shown->argument);
        break;
    default:
        say(mp, "(%a)", shown);
    }
    return CLASS_LONER;
}

size_t say_tokens(interpreter *mp, const token *tokens, size_t count, size_t split, size_t limit)
{
    const text *capture = mp->report.capture;
    character_class last = CLASS_PERCENT;
    size_t before = capture ? capture->count : 0;
    for (size_t i = 0; i < count && i < limit; i++) {
        last = say_token(mp, &tokens[i], last);
        if (i < split && capture)
            before = capture->count;
    }
    if (count > limit)
        say(mp, " ETC.");
    return before;
}

void say_list(interpreter *mp, const token_list *list)
{
    say_tokens(mp, list->items, list->count, 0, list->count);
}

void say_macro(interpreter *mp, const macro *shown, size_t limit)
{
    say_list(mp, shown->delimited);
    if (shown->undelimited == PARAMETER_EXPR_OF)
        say(mp, "<expr>of<primary>");
    else if (shown->undelimited != PARAMETER_NONE)
        say(mp, "<%s>", primitive_name(COMMAND_PARAMETER_TYPE, (int)shown->undelimited));
    say(mp, "->");
    say_tokens(mp, shown->body->items, shown->body->count, 0, limit);
}

void say_macro_name(interpreter *mp, const symbol *name, const token *arguments)
{
    if (name) {
        say(mp, "%y", name);
        return;
    }
    const token_list *prefix = arguments[0].list;
    character_class last = CLASS_PERCENT;
    for (size_t i = 0; i < prefix->count; i++)
        last = say_token(mp, &prefix->items[i], last);
    say_token(mp, arguments[1].list->items, last);
}

static void say_operator_macro(interpreter *mp, int definer)
{
    const meaning *now = &mp->token.symbol->meaning;
    say(mp, "%s'd macro:\n", primitive_name(COMMAND_DEFINE, definer));
    if (is_macro(now->command))
        say_list(mp, now->macro->body);
}

void say_meaning(interpreter *mp)
{
    switch (mp->command) {
    case COMMAND_MACRO:
        say(mp, "macro:");
        break;
    case COMMAND_TAG:
        say(mp, "tag");
        break;
    case COMMAND_REPEAT:
        say(mp, "[repeat the loop]");
        break;
    case COMMAND_LEFT_DELIMITER:
        say(mp, "left delimiter");
        break;
    case COMMAND_RIGHT_DELIMITER:
        say(mp, "right delimiter");
        break;
    case COMMAND_INTERNAL:
        say(mp, "%y", mp->internals.items[mp->code].name);
        break;
    case COMMAND_SECONDARY_MACRO:
        say_operator_macro(mp, DEFINE_PRIMARY);
        break;
    case COMMAND_TERTIARY_MACRO:
        say_operator_macro(mp, DEFINE_SECONDARY);
        break;
    case COMMAND_EXPRESSION_MACRO:
        say_operator_macro(mp, DEFINE_TERTIARY);
        break;
    default:
        say(mp, "%s", primitive_name(mp->command, mp->code));
    }
}

void trace_command(interpreter *mp)
{
    trace(mp, "{%m}");
}

/* ---- Values ---- */

static character_class say_keys(interpreter *mp, const variable *named)
{
    if (named->parent)
        return say_token(mp, &named->key, say_keys(mp, named->parent));
    const meaning *tag = &named->key.symbol->meaning;
    if (tag->command != COMMAND_TAG || tag->variable != named)
        say(mp, "(SAVED)");
    return say_token(mp, &named->key, CLASS_PERCENT);
}

void say_variable_name(interpreter *mp, const variable *named)
{
    say_keys(mp, named);
}

void say_cell_name(interpreter *mp, const cell *named)
{
    if (!named->owner) {
        say(mp, "%%CAPSULE%d", (int)(named->serial % INT32_MAX));
        return;
    }
    const value_type type = named->owner->declared;
    if (type >= TYPE_TRANSFORM)
        say(mp, "%s ",
            operation_name((type == TYPE_COLOR  ? OP_REDPART
                            : type == TYPE_CMYK ? OP_CYANPART
                                                : OP_XPART) +
                           named->part));
    say_variable_name(mp, named->owner);
}

void say_form(interpreter *mp, const form *shown)
{
    for (uint32_t i = 0; i < shown->count; i++) {
        const term *each = &shown->terms[i];
        const number size =
            shown->is_coarse ? magnitude(each->coefficient) : from_fraction(magnitude(each->coefficient));
        say(mp, each->coefficient < 0 ? "-" : i > 0 ? "+" : "");
        if (size != UNITY)
            say(mp, "%n", size);
        say_cell_name(mp, each->cell);
        for (int j = 0; j < each->cell->quarterings; j++)
            say(mp, "*4");
    }
    if (shown->constant != 0 || shown->count == 0)
        say(mp, shown->constant > 0 && shown->count > 0 ? "+%n" : "%n", shown->constant);
}

const char *type_name(value_type type)
{
    return type == TYPE_VACUOUS     ? "vacuous"
           : type == TYPE_UNDEFINED ? "undefined"
                                    : primitive_name(COMMAND_TYPE, (int)type);
}

void say_type(interpreter *mp, const value *shown)
{
    const bool is_unknown = !is_known(shown) && (!is_tuple(shown) || shown->type == TYPE_PAIR);
    say(mp, "%s%s",
        is_unknown                   ? "unknown "
        : shown->type == TYPE_NUMBER ? "known "
                                     : "",
        type_name(declared_type(shown)));
}

void say_value(interpreter *mp, value *shown)
{
    if (shown->type == TYPE_UNKNOWN)
        settle(mp, shown);
    if (is_tuple(shown)) {
        for (int i = 0; i < part_count(shown->type); i++)
            say(mp, i ? ",%v" : "(%v", &shown->parts[i]);
        say(mp, ")");
        return;
    }
    switch (shown->type) {
    case TYPE_BOOLEAN:
        say(mp, shown->truth ? "true" : "false");
        break;
    case TYPE_NUMBER:
        say(mp, "%n", shown->number);
        break;
    case TYPE_STRING:
        say(mp, "\"%t\"", shown->string);
        break;
    case TYPE_NAME:
        say_list(mp, shown->name);
        break;
    case TYPE_LINEAR:
        shown->cell->state == CELL_INDEPENDENT ? say_cell_name(mp, shown->cell)
                                               : say_form(mp, &shown->cell->form);
        break;
    default:
        say_type(mp, shown);
    }
    if (shown->type == TYPE_UNKNOWN && shown->unknown->owner) {
        say(mp, " ");
        say_variable_name(mp, shown->unknown->owner);
    }
}
