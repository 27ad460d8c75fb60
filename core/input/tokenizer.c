/* From a line's characters to tokens. */
#include <stdlib.h>
#include <string.h>

#include "core/input/encodings.h"
#include "core/input/locations.h"
#include "core/input/sources.h"
#include "core/input/text_source.h"
#include "core/input/utf8.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/codes.h"
#include "core/state/parameters.h"

/* How characters get their categories: from a table, or with no table by a CATCODES_ rule. */
typedef struct {
    grouped_table table;
    int32_t rule;
} categories;

/* A character written as ^^M, ^^e9, ^^^^20ac or ^^^^^^01d400; `length` is 0 if there is none. */
typedef struct {
    int32_t character;
    size_t length;
} escape;

static categories categories_of(const text_source *source)
{
    if (source->catcodes == CATCODES_CURRENT)
        return (categories){current_catcode_table(), 0};
    return (categories){source->catcodes >= 0 ? catcode_table(source->catcodes) : 0, source->catcodes};
}

static category category_of(categories in_force, int32_t character)
{
    if (LIKELY(in_force.table))
        return category_in(in_force.table, character);
    if (in_force.rule == CATCODES_STRING)
        return character == ' ' ? CAT_SPACE : CAT_OTHER;
    return (category)((CATCODES_ALL_SAME - in_force.rule) & CAT_INVALID);
}

/* The value of `count` lower-case hexadecimal digits, or -1. */
static int32_t hexadecimal(const char *text, size_t count)
{
    int32_t value = 0;
    for (size_t at = 0; at < count; at++) {
        if (text[at] >= '0' && text[at] <= '9')
            value = value * 16 + text[at] - '0';
        else if (text[at] >= 'a' && text[at] <= 'f')
            value = value * 16 + text[at] - 'a' + 10;
        else
            return -1;
    }
    return value;
}

static void report_bad_escape(size_t marks, bool line_ended)
{
    report_error("The marks were not followed by as many of 0-9 and a-f.\n"
                 "They are read as the shorter ^^ notation instead.",
                 "%s hex digits%s", marks == 6 ? "^^^^^^ needs six" : "^^^^ needs four",
                 line_ended ? ", end of input" : "");
}

/* The byte at `start` is a superscript character. */
static escape read_escape(const text_source *source, size_t start)
{
    const char *text = source->line.bytes + start;
    const size_t available = source->line.length - start;
    size_t marks = 1;
    while (marks < 6 && marks < available && text[marks] == text[0])
        marks++;
    if (marks < 2 || available < 3)
        return (escape){0, 0};
    if (marks >= 4) {
        marks -= marks % 2;
        const int32_t value = available >= 2 * marks ? hexadecimal(text + marks, marks) : -1;
        if (value >= 0 && value <= MAX_CHARACTER)
            return (escape){value, 2 * marks};
        report_bad_escape(marks, available < 2 * marks);
    }
    const int32_t value = available >= 4 ? hexadecimal(text + 2, 2) : -1;
    if (value >= 0)
        return (escape){value, 4};
    return (uint8_t)text[2] < 0x80 ? (escape){text[2] ^ 0x40, 3} : (escape){0, 0};
}

/* The first line is LuaTeX's and explains nothing, so the terminal gets the cause too. */
static void report_invalid_text(const text_source *source)
{
    const char *encoding = likely_encoding(source->line.bytes, source->line.length);
    const char *path = current_file_name() ? current_file_name() : "The input";
    char *cause = format_text("%s, line %d: byte 0x%02X%s is not UTF-8; the text may be in %s.", path,
                              current_file_line(), (uint8_t)source->line.bytes[source->position - 1],
                              source->kind == SOURCE_PRINTED ? ", which Lua code printed," : "", encoding);
    char *help =
        format_text("%s\nSave it as UTF-8, or convert it with `iconv -f %s -t UTF-8'.", cause, encoding);
    const print_target previous = print_to(usual_channel() & TO_TERMINAL);
    print_on_new_line("");
    print_characters(cause, strlen(cause));
    restore_print_target(previous);
    report_error(help, "String contains an invalid utf-8 sequence");
    free(help);
    free(cause);
}

static decoded_character character_at(const text_source *source, size_t at)
{
    return utf8_decode(source->line.bytes + at, source->line.length - at);
}

/* Inside a name, an escape is replaced in the line itself, so that the name is one stretch of bytes. */
static bool reduce_escape(text_source *source, size_t at)
{
    const escape found = read_escape(source, at);
    if (found.length == 0)
        return false;
    char *bytes = source->line.bytes;
    const size_t length = utf8_encode(found.character, bytes + at);
    memmove(bytes + at + length, bytes + at + found.length, source->line.length - at - found.length);
    source->line.length -= found.length - length;
    return true;
}

static token read_control_sequence(text_source *source, categories in_force)
{
    const size_t start = source->position;
    size_t at = start;
    while (at < source->line.length) {
        const decoded_character read = character_at(source, at);
        const category kind = category_of(in_force, read.character);
        if (kind == CAT_LETTER) {
            at += read.length;
            source->state = STATE_SKIP_BLANKS;
            continue;
        }
        if (kind == CAT_SUPERSCRIPT && read.length == 1 && reduce_escape(source, at))
            continue;
        if (at == start) {
            at += read.length;
            source->state = kind == CAT_SPACE ? STATE_SKIP_BLANKS : STATE_MID_LINE;
        }
        break;
    }
    source->position = at;
    return cs_token(intern_cs(source->line.bytes + start, at - start));
}

/* Reads one character, which may be written as an escape. */
static category read_character(text_source *source, categories in_force, int32_t *character)
{
    const decoded_character read = character_at(source, source->position);
    source->position += read.length;
    if (UNLIKELY(!read.valid))
        report_invalid_text(source);
    *character = read.character;
    category kind = category_of(in_force, read.character);
    while (UNLIKELY(kind == CAT_SUPERSCRIPT) && *character < 0x80) {
        /* An escape may give the first mark of another one: lend it the place of the last byte read. */
        char *last = &source->line.bytes[source->position - 1];
        const char original = *last;
        *last = (char)*character;
        const escape found = read_escape(source, source->position - 1);
        *last = original;
        if (found.length == 0)
            break;
        source->position += found.length - 1;
        *character = found.character;
        kind = category_of(in_force, found.character);
    }
    return kind;
}

bool next_token_in_line(text_source *source, token *found)
{
    const categories in_force = categories_of(source);
    while (source->position < source->line.length) {
        int32_t character = 0;
        const category kind = read_character(source, in_force, &character);
        switch (kind) {
        case CAT_ESCAPE:
            *found = read_control_sequence(source, in_force);
            return true;
        case CAT_ACTIVE:
            source->state = STATE_MID_LINE;
            *found = cs_token(active_character_cs(character));
            return true;
        case CAT_SPACE:
            if (source->state != STATE_MID_LINE)
                break;
            source->state = STATE_SKIP_BLANKS;
            *found = SPACE_TOKEN;
            return true;
        case CAT_END_OF_LINE:
            source->position = source->line.length;
            *found = source->state == STATE_NEW_LINE ? par_token() : SPACE_TOKEN;
            return source->state != STATE_SKIP_BLANKS;
        case CAT_COMMENT:
            source->position = source->line.length;
            return false;
        case CAT_IGNORED:
            break;
        case CAT_INVALID:
            report_error("A character of category 15 may not appear in the input. It is left out.",
                         "Text line contains an invalid character");
            break;
        default:
            source->state = STATE_MID_LINE;
            *found = CHARACTER_TOKEN(kind, character);
            return true;
        }
    }
    return false;
}

void tokenize_text(token_buffer *out, const char *text, size_t length, int32_t catcodes)
{
    const categories in_force = categories_of(&(text_source){.catcodes = catcodes});
    for (size_t at = 0; at < length;) {
        decoded_character read = utf8_decode(text + at, length - at);
        at += read.length;
        const category kind = category_of(in_force, read.character);
        if (kind == CAT_ESCAPE && at < length) {
            const size_t start = at;
            while (at < length && (read = utf8_decode(text + at, length - at),
                                   category_of(in_force, read.character) == CAT_LETTER))
                at += read.length;
            const bool is_word = at > start;
            at += is_word ? 0 : read.length;
            token_buffer_add(out, cs_token(intern_cs(text + start, at - start)));
            if (is_word && at < length && category_of(in_force, read.character) == CAT_SPACE)
                at += read.length;
        } else if (kind == CAT_ACTIVE) {
            token_buffer_add(out, cs_token(active_character_cs(read.character)));
        } else {
            const bool is_token =
                kind != CAT_ESCAPE && kind != CAT_END_OF_LINE && kind != CAT_IGNORED && kind < CAT_ACTIVE;
            token_buffer_add(out, CHARACTER_TOKEN(is_token ? kind : CAT_OTHER, read.character));
        }
    }
}
