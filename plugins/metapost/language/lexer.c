/* Text to tokens. A symbol is a run of characters of one class. */
#include "interpreter.h"

static const uint8_t character_classes[256] = {
    ['0' ... '9'] = CLASS_DIGIT, ['.'] = CLASS_PERIOD,         [' '] = CLASS_SPACE,
    ['\t'] = CLASS_SPACE,        ['\f'] = CLASS_SPACE,         ['\n'] = CLASS_SPACE,
    ['\r'] = CLASS_SPACE,        ['%'] = CLASS_PERCENT,        ['"'] = CLASS_QUOTE,
    [','] = CLASS_LONER,         [';'] = CLASS_LONER,          ['('] = CLASS_LONER,
    [')'] = CLASS_LONER,         ['A' ... 'Z'] = CLASS_LETTER, ['a' ... 'z'] = CLASS_LETTER,
    ['_'] = CLASS_LETTER,        [128 ... 255] = CLASS_LETTER, ['<'] = CLASS_RELATION,
    ['='] = CLASS_RELATION,      ['>'] = CLASS_RELATION,       [':'] = CLASS_RELATION,
    ['|'] = CLASS_RELATION,      ['`'] = CLASS_TICK,           ['\''] = CLASS_TICK,
    ['+'] = CLASS_SIGN,          ['-'] = CLASS_SIGN,           ['/'] = CLASS_PRODUCT,
    ['*'] = CLASS_PRODUCT,       ['\\'] = CLASS_PRODUCT,       ['!'] = CLASS_EXCLAMATION,
    ['?'] = CLASS_EXCLAMATION,   ['#'] = CLASS_HASH,           ['&'] = CLASS_HASH,
    ['@'] = CLASS_HASH,          ['$'] = CLASS_HASH,           ['^'] = CLASS_ACCENT,
    ['~'] = CLASS_ACCENT,        ['['] = CLASS_LEFT_BRACKET,   [']'] = CLASS_RIGHT_BRACKET,
    ['{'] = CLASS_BRACE,         ['}'] = CLASS_BRACE,
};

character_class class_of(char c)
{
    return character_classes[(uint8_t)c];
}

bool next_line(source *text_source)
{
    const char *start = text_source->next_line, *end = text_source->text->bytes + text_source->text->length;
    if (start == end)
        return false;
    const char *stop = start;
    while (stop < end && *stop != '\n' && *stop != '\r')
        stop++;
    text_source->line = text_source->at = start;
    text_source->line_end = stop;
    text_source->next_line = stop == end ? end : stop + 1 + (stop[0] == '\r' && stop[1] == '\n');
    text_source->line_number++;
    return true;
}

/* A line ends with a space or a zero byte, so a run stops there by itself. */
static const char *skip_class(const char *at, character_class class)
{
    while (class_of(*at) == class)
        at++;
    return at;
}

static const char *number_end(const char *at)
{
    at = skip_class(at, CLASS_DIGIT);
    if (at[0] == '.' && class_of(at[1]) == CLASS_DIGIT)
        at = skip_class(at + 1, CLASS_DIGIT);
    if (NUMBERS_FLOAT && (at[0] == 'e' || at[0] == 'E')) {
        const char *digits = at + 1 + (class_of(at[1]) == CLASS_SIGN);
        if (class_of(*digits) == CLASS_DIGIT)
            at = skip_class(digits, CLASS_DIGIT);
    }
    return at;
}

static token lex_number(interpreter *mp, source *from)
{
    const char *start = from->at;
    from->at = number_end(start);
    string *digits = new_string(&mp->memory, start, (size_t)(from->at - start));
    number read = 0;
    const bool fits = parse_number(digits->bytes, &read);
    drop_string(&mp->memory, digits);
    if (!fits)
        complain(mp, "The largest number of this number system is used instead.",
                 "Enormous number has been reduced");
    else if (read >= WARNING_LIMIT && is_on(mp, INTERNAL_WARNINGCHECK))
        complain(mp,
                 "The number is kept, but arithmetic on it may overflow.\nSet warningcheck:=0 to allow such "
                 "numbers.",
                 "Number is too large (%n)", read);
    return number_token(read);
}

static bool lex_string(interpreter *mp, source *from, token *found)
{
    const char *start = from->at + 1, *end = memchr(start, '"', (size_t)(from->line_end - start));
    from->at = end ? end + 1 : from->line_end;
    if (end)
        *found =
            (token){.kind = TOKEN_STRING, .string = new_string(&mp->memory, start, (size_t)(end - start))};
    else
        complain(mp, "A string must end on the line where it starts. The rest of the line is ignored.",
                 "Incomplete string token has been flushed");
    return end;
}

/* ---- btex ... etex ---- */

static const char *find_etex(const source *from)
{
    for (const char *at = from->at; from->line_end - at >= 4; at++)
        if (memcmp(at, "etex", 4) == 0 && class_of(at[4]) != CLASS_LETTER &&
            (at == from->line || class_of(at[-1]) != CLASS_LETTER))
            return at;
    return NULL;
}

static bool collect_tex(interpreter *mp, source *from, char line_break, text *collected)
{
    for (;;) {
        const char *end = find_etex(from);
        append_text(&mp->memory, collected, from->at, (size_t)((end ? end : from->line_end) - from->at));
        from->at = end ? end + 4 : from->line_end;
        if (end || !next_line(from))
            return end;
        append_text(&mp->memory, collected, &line_break, 1);
    }
}

static figure_text trimmed(const text *whole)
{
    const char *start = skip_class(whole->items, CLASS_SPACE), *end = whole->items + whole->count;
    while (end > start && class_of(end[-1]) == CLASS_SPACE)
        end--;
    return (figure_text){start, (size_t)(end - start)};
}

/* Hands the text up to `etex` to the make_text hook, and reads its answer instead. */
static void lex_tex(interpreter *mp, source *from, bool is_verbatim)
{
    const int32_t mode = nearest_integer(internal_number(mp, INTERNAL_TEXSCRIPTMODE));
    text collected = {0};
    figure_text answer = {0};
    if (!collect_tex(mp, from, mode > 1 || (mode == 1 && is_verbatim) ? '\n' : ' ', &collected)) {
        complain(mp, "The text is ignored.", "No matching 'etex'");
    } else if (mp->settings.has_extensions) {
        const bool keeps_spaces = mode >= (is_verbatim ? 3 : 4);
        const figure_text words =
            keeps_spaces ? (figure_text){collected.items, collected.count} : trimmed(&collected);
        answer = mp->settings.hooks.make_text(mp->settings.hooks.context, words, is_verbatim);
    } else if (!is_verbatim) {
        complain(mp,
                 "TeX labels need an instance with extensions=1 and a make_text function.\nAn empty picture "
                 "is used instead.",
                 "Unable to typeset btex ... etex");
        answer = (figure_text){"nullpicture", strlen("nullpicture")};
    }
    DISCARD(&mp->memory, collected);
    if (answer.bytes)
        push_source(mp, SOURCE_STRING, new_string(&mp->memory, answer.bytes, answer.length));
}

static lexed lex_symbol(interpreter *mp, source *from, character_class class, token *found)
{
    const char *start = from->at;
    from->at = class == CLASS_LONER ? start + 1 : skip_class(start, class);
    symbol *name = intern(mp, start, (size_t)(from->at - start));
    if (name->meaning.command == COMMAND_TEX && name->meaning.code <= TEX_VERBATIM) {
        lex_tex(mp, from, name->meaning.code == TEX_VERBATIM);
        return LEXED_INSERTION;
    }
    *found = symbol_token(name);
    return LEXED_TOKEN;
}

lexed lex(interpreter *mp, token *found)
{
    source *from = &mp->frame->source;
    while (from->at < from->line_end || next_line(from)) {
        if (from->at == from->line_end)
            continue;
        const character_class class = class_of(from->at[0]);
        if (class == CLASS_DIGIT || (class == CLASS_PERIOD && class_of(from->at[1]) == CLASS_DIGIT)) {
            *found = lex_number(mp, from);
            return LEXED_TOKEN;
        }
        if (class == CLASS_SPACE || (class == CLASS_PERIOD && from->at[1] != '.')) {
            from->at++;
        } else if (class == CLASS_PERCENT) {
            from->at = from->line_end;
        } else if (class == CLASS_INVALID) {
            from->at++;
            complain(mp, "A control character is ignored.", "Text line contains an invalid character");
        } else if (class != CLASS_QUOTE) {
            return lex_symbol(mp, from, class, found);
        } else if (lex_string(mp, from, found)) {
            return LEXED_TOKEN;
        }
    }
    return LEXED_END;
}

string *lex_file_name(interpreter *mp)
{
    pop_finished_lists(mp);
    if (mp->frame->kind != FRAME_SOURCE)
        return NULL;
    source *from = &mp->frame->source;
    while (from->at < from->line_end && class_of(*from->at) == CLASS_SPACE)
        from->at++;
    text name = {0};
    append_text(&mp->memory, &name, "", 0);
    for (bool is_quoted = false; from->at < from->line_end; from->at++) {
        const char c = *from->at;
        if (!is_quoted && (c == ';' || c == '%' || class_of(c) == CLASS_SPACE))
            break;
        if (c == '"')
            is_quoted = !is_quoted;
        else
            append_text(&mp->memory, &name, &c, 1);
    }
    string *made = new_string(&mp->memory, name.items, name.count);
    DISCARD(&mp->memory, name);
    return made;
}
