/* Finds a font's name, measures, encoding, subroutines and glyphs. */
#include <math.h>
#include <stdlib.h>

#include "tokens.h"

enum {
    MAX_CHARSTRINGS = 0x10000,
    USUAL_PADDING = 4
};

static char *copy_name(span token)
{
    return memcpy(type1_host->allocate(span_length(token), 1), token.start + 1, span_length(token) - 1);
}

static bool is_name(span token)
{
    return span_length(token) && *token.start == '/';
}

static int32_t take_measure(span *text)
{
    return (int32_t)fmax(fmin(round(read_number(take_token(text))), INT16_MAX), INT16_MIN);
}

static void parse_encoding(type1_font *font, span *text)
{
    span token = take_token(text);
    if (token_is(token, "StandardEncoding")) {
        font->program.encoding = standard_encoding;
        return;
    }
    font->program.encoding = (const char *const *)font->encoding;
    if (token_is(token, "[")) {
        for (size_t code = 0; code < QUOIN_ENCODING_SIZE && is_name(token = take_token(text)); code++)
            font->encoding[code] = token_is(token, "/.notdef") ? NULL : copy_name(token);
        return;
    }
    for (; span_length(token) && !token_is(token, "def"); token = take_token(text)) {
        span ahead = *text;
        size_t code;
        if (!token_is(token, "dup") || !read_count(take_token(&ahead), &code) || code >= QUOIN_ENCODING_SIZE)
            continue;
        const span name = take_token(&ahead);
        if (!is_name(name) || !token_is(take_token(&ahead), "put"))
            continue;
        free(font->encoding[code]);
        font->encoding[code] = token_is(name, "/.notdef") ? NULL : copy_name(name);
        font->encoding_entries[code] = (span){token.start, ahead.start};
        *text = ahead;
    }
}

static void parse_clear_text(type1_font *font)
{
    span text = {font->clear.bytes, font->clear.bytes + font->clear.length};
    for (span token; span_length(token = take_token(&text));) {
        span ahead = text;
        const span next = take_token(&ahead);
        const bool opens_list = token_is(next, "[") || token_is(next, "{");
        if (token_is(token, "/FontName") && is_name(next) && !font->name) {
            font->name_token = next;
            font->program.postscript_name = font->name = copy_name(next);
        } else if (token_is(token, "/FontBBox") && opens_list) {
            for (size_t i = 0; i < 4; i++)
                font->program.box[i] = take_measure(&ahead);
        } else if (token_is(token, "/FontMatrix") && opens_list) {
            font->unit = read_number(take_token(&ahead));
        } else if (token_is(token, "/ItalicAngle")) {
            font->program.italic_angle = fmod(read_number(next), 360);
        } else if (token_is(token, "/Encoding") && !font->program.encoding) {
            parse_encoding(font, &text);
        }
    }
}

/* Takes "12 RD <12 bytes> ND", whatever the font calls those two procedures. */
static bool take_code(span *text, charstring *item)
{
    size_t length;
    if (!read_count(take_token(text), &length))
        return false;
    const span reader = take_token(text);
    if (!span_length(reader) || token_is(reader, "def") || token_is(reader, "dict") ||
        length >= span_length(*text))
        return false;
    item->code = (span){text->start + 1, text->start + 1 + length};
    text->start = item->code.end;
    if (token_is(take_token(text), "noaccess"))
        take_token(text);
    item->entry.end = text->start;
    return true;
}

static void note_entry(charstring_list *list, const charstring *item)
{
    if (!list->entries.start)
        list->entries.start = item->entry.start;
    list->entries.end = item->entry.end;
}

static const char *parse_subroutines(charstring_list *list, span *text)
{
    take_token(text);
    list->items = type1_host->allocate(list->count + 1, sizeof *list->items);
    for (;;) {
        span ahead = *text;
        charstring item = {.entry = take_token(&ahead)};
        size_t number;
        if (!token_is(item.entry, "dup") || !read_count(take_token(&ahead), &number))
            return NULL;
        if (number >= list->count || !take_code(&ahead, &item))
            return "a subroutine is cut short or numbered out of range";
        list->items[number] = item;
        note_entry(list, &item);
        *text = ahead;
    }
}

static const char *parse_glyphs(charstring_list *list, span *text)
{
    span token;
    do
        token = take_token(text);
    while (span_length(token) && !token_is(token, "begin"));
    for (size_t room = 0; list->count < MAX_CHARSTRINGS;) {
        span ahead = *text;
        charstring item = {.entry = token = take_token(&ahead)};
        if (!is_name(token))
            return NULL;
        if (!take_code(&ahead, &item))
            return "a glyph is cut short";
        if (list->count == room)
            list->items = type1_host->reallocate(list->items, (room = 2 * room + 256) * sizeof item);
        item.name = copy_name(token);
        list->items[list->count++] = item;
        note_entry(list, &item);
        *text = ahead;
    }
    return "it has too many glyphs";
}

/* A hybrid font has its subroutines and glyphs twice. The first of each count, and the rest are skipped. */
static const char *parse_private_text(type1_font *font)
{
    span text = {font->private.bytes + EEXEC_PADDING, font->private.bytes + font->private.length};
    const char *fault = NULL;
    for (span token; !fault && span_length(token = take_token(&text));) {
        span ahead = text;
        const span next = take_token(&ahead);
        size_t count;
        const bool has_count = read_count(next, &count) && count <= MAX_CHARSTRINGS;
        if (token_is(token, "closefile")) {
            font->private.length = (size_t)(token.end - font->private.bytes);
            return NULL;
        }
        if (token_is(token, "/lenIV")) {
            font->padding = has_count ? (int)count : -1;
        } else if (token_is(token, "/StdVW")) {
            font->program.stem_width = take_measure(&ahead);
        } else if (token_is(token, "/Subrs") && has_count && !font->subroutines.items) {
            font->subroutines = (charstring_list){.count = count, .size = next};
            text = ahead;
            fault = parse_subroutines(&font->subroutines, &text);
        } else if (token_is(token, "/CharStrings") && has_count && !font->glyphs.count) {
            font->glyphs.size = next;
            fault = parse_glyphs(&font->glyphs, &text);
        } else if ((token_is(next, "RD") || token_is(next, "-|")) && read_count(token, &count) &&
                   count < span_length(ahead)) {
            text.start = ahead.start + 1 + count;
        }
    }
    return fault ? fault : "its encrypted part is cut short";
}

static int compare_names(const void *a, const void *b)
{
    return strcmp((*(const charstring *const *)a)->name, (*(const charstring *const *)b)->name);
}

int32_t find_glyph(const type1_font *font, const char *name)
{
    const charstring wanted = {.name = (char *)name}, *key = &wanted;
    const charstring **found =
        bsearch(&key, font->by_name, font->glyphs.count, sizeof(charstring *), compare_names);
    return found ? (int32_t)(*found - font->glyphs.items) : -1;
}

const char *parse_font(type1_font *font)
{
    font->padding = USUAL_PADDING;
    parse_clear_text(font);
    const char *fault = parse_private_text(font);
    if (fault)
        return fault;
    if (!font->name)
        return "it has no FontName";
    if (!font->glyphs.count)
        return "it has no glyphs";
    font->by_name = type1_host->allocate(font->glyphs.count, sizeof(charstring *));
    for (size_t i = 0; i < font->glyphs.count; i++)
        font->by_name[i] = &font->glyphs.items[i];
    qsort(font->by_name, font->glyphs.count, sizeof(charstring *), compare_names);
    return NULL;
}
