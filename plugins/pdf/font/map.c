#include "map.h"

#include <quoin/files.h>
#include <stdlib.h>
#include <string.h>

#include "../fonts.h"
#include "../settings.h"
#include "text.h"

enum {
    SORTED_MAP_SIZE = 1 << 18 /* a map this long is probably updmap's, whose lines are in order */
};

typedef enum {
    ADD_IF_NEW = '+',
    REPLACE = '=',
    REMOVE = '-'
} map_mode;

typedef enum {
    ORDER_UNKNOWN,
    IN_ORDER,
    OUT_OF_ORDER
} line_order;

typedef struct {
    map_mode mode;
    text_span text;
    line_order order;
} map_source;

static struct {
    map_source *sources;
    size_t count, capacity;
    bool default_is_settled;
} maps;

static text_span line_at(text_span text, const char *start)
{
    const char *end = memchr(start, '\n', (size_t)(text.end - start));
    return (text_span){start, end ? end : text.end};
}

static text_span first_word(text_span line)
{
    skip_blanks(&line);
    return take_until(&line, "<\"");
}

static int compare_words(text_span a, text_span b)
{
    const size_t left = span_length(a), right = span_length(b);
    const int order = memcmp(a.start, b.start, left < right ? left : right);
    return order ? order : (left > right) - (left < right);
}

static int compare_name(text_span word, const char *name)
{
    return compare_words(word, span_of(name));
}

/* Comments may stand only at the top. */
static line_order check_order(text_span text)
{
    text_span previous = span_of("");
    while (text.start < text.end) {
        const text_span line = line_at(text, text.start);
        const text_span word = *line.start == '%' ? span_of("") : first_word(line);
        if (compare_words(previous, word) > 0)
            return OUT_OF_ORDER;
        previous = word;
        text.start = line.end + (line.end < text.end);
    }
    return IN_ORDER;
}

static bool bisect(text_span text, const char *name, text_span *line)
{
    const char *low = text.start, *high = text.end;
    while (low < high) {
        const char *start = low + (high - low) / 2;
        while (start > low && start[-1] != '\n')
            start--;
        *line = line_at(text, start);
        const int order = *start == '%' ? -1 : compare_name(first_word(*line), name);
        if (order == 0)
            return true;
        if (order > 0)
            high = start;
        else
            low = line->end + 1;
    }
    return false;
}

/* The first line for the name, or with `want_last` the last. Lines may end in CR as well as in LF. */
static bool search(text_span text, const char *name, bool want_last, text_span *line)
{
    bool found = false;
    const size_t length = strlen(name);
    for (const char *at = text.start; (at = memmem(at, (size_t)(text.end - at), name, length)); at++) {
        const char *start = at, *end = at;
        while (start > text.start && (start[-1] == ' ' || start[-1] == '\t'))
            start--;
        if (start > text.start && start[-1] != '\n' && start[-1] != '\r')
            continue;
        while (end < text.end && *end != '\n' && *end != '\r')
            end++;
        if (compare_name(first_word((text_span){at, end}), name) == 0) {
            *line = (text_span){at, end};
            found = true;
            if (!want_last)
                break;
        }
    }
    return found;
}

/* A long map is read through only if a name is not where the order of its lines would put it. */
static bool search_source(map_source *source, const char *name, text_span *line)
{
    if (span_length(source->text) >= SORTED_MAP_SIZE && source->order != OUT_OF_ORDER) {
        if (bisect(source->text, name, line))
            return true;
        if (source->order == ORDER_UNKNOWN)
            source->order = check_order(source->text);
    }
    return source->order != IN_ORDER && search(source->text, name, source->mode == REPLACE, line);
}

static bool find_line(const char *name, text_span *line)
{
    bool found = false;
    for (size_t i = 0; i < maps.count && *name; i++) {
        map_source *source = &maps.sources[i];
        text_span match;
        if (source->mode == (found ? ADD_IF_NEW : REMOVE))
            continue;
        if (search_source(source, name, &match)) {
            found = source->mode != REMOVE;
            *line = match;
        }
    }
    return found;
}

static int32_t thousandths(double value)
{
    enum {
        LIMIT = 5
    };
    return value < -LIMIT || value > LIMIT ? 0 : (int32_t)(value * 1000 + (value < 0 ? -0.5 : 0.5));
}

/* The PostScript between quotes, of which only "x SlantFont" and "x ExtendFont" matter. */
static void parse_instructions(text_span *line, map_entry *entry)
{
    double number = 0;
    line->start++;
    while (skip_blanks(line) && *line->start != '"') {
        text_span word = take_until(line, "\"");
        const double value = take_number(&word);
        if (span_is(word, "SlantFont"))
            entry->slant = thousandths(value ? value : number);
        else if (span_is(word, "ExtendFont"))
            entry->extend = thousandths(value ? value : number);
        number = value;
    }
    if (!entry->extend)
        entry->extend = 1000;
    line->start += line->start < line->end;
}

static void replace_text(char **text, text_span value)
{
    free(*text);
    *text = copy_span(value);
}

/* "<file" is embedded as a subset and "<<file" whole; "<[file" and any ".enc" file are encodings. */
static void parse_file(text_span *line, map_entry *entry)
{
    const bool embed = take_character(line, '<');
    const bool whole = embed && take_character(line, '<');
    const bool is_encoding = embed && !whole && take_character(line, '[');
    skip_blanks(line);
    const text_span name = take_until(line, "<\"");
    if (is_encoding || span_ends_with(name, ".enc")) {
        replace_text(&entry->encoding_file, name);
    } else if (span_length(name)) {
        replace_text(&entry->font_file, name);
        entry->embed = embed;
        entry->subset = embed && !whole;
    }
}

static bool is_number(text_span word)
{
    while (word.start < word.end && *word.start >= '0' && *word.start <= '9')
        word.start++;
    return word.start == word.end;
}

static void parse_line(text_span line, map_entry *entry)
{
    *entry = (map_entry){.flags = -1, .extend = 1000};
    line.start = first_word(line).end;
    for (bool is_first = true; skip_blanks(&line); is_first = false) {
        text_span word = first_word(line);
        if (*line.start == '"') {
            parse_instructions(&line, entry);
        } else if (span_length(word) && is_number(word)) {
            line.start = word.end;
            entry->flags = span_length(word) < 9 ? (int32_t)take_number(&word) : -1;
        } else if (span_length(word) && is_first) {
            line.start = word.end;
            entry->postscript_name = copy_span(word);
        } else {
            parse_file(&line, entry);
        }
    }
}

bool find_map_entry(const char *name, map_entry *entry)
{
    text_span line;
    if (!find_line(name, &line))
        return false;
    parse_line(line, entry);
    return true;
}

void free_map_entry(map_entry *entry)
{
    free(entry->postscript_name);
    free(entry->encoding_file);
    free(entry->font_file);
    *entry = (map_entry){0};
}

static void add_source(map_mode mode, text_span text)
{
    maps.sources = pdf_grow(maps.sources, &maps.capacity, maps.count + 1, sizeof *maps.sources);
    maps.sources[maps.count++] = (map_source){mode, text, ORDER_UNKNOWN};
}

static void add_file(map_mode mode, const char *name)
{
    quoin_message message;
    const quoin_file *file = pdf_host->files->load(QUOIN_FILE_MAP, name, &message);
    if (!file) {
        pdf_host->warning("map file", "cannot open font map file '%s'", name);
        return;
    }
    pdf_host->files->show_start(QUOIN_SHOW_MAP, file->path);
    add_source(mode, span_of_file(file));
    pdf_host->files->show_stop(QUOIN_SHOW_MAP);
}

void open_default_map(void)
{
    if (maps.default_is_settled)
        return;
    maps.default_is_settled = true;
    add_file(ADD_IF_NEW, "pdftex.map");
}

/* A request with no +, = or - that comes before any font is used takes the default map's place. */
static map_mode take_mode(text_span *request)
{
    skip_blanks(request);
    const char sign = request->start < request->end ? *request->start : '\0';
    const bool has_sign = sign == ADD_IF_NEW || sign == REPLACE || sign == REMOVE;
    if (has_sign) {
        request->start++;
        open_default_map();
    }
    maps.default_is_settled = true;
    skip_blanks(request);
    return has_sign ? (map_mode)sign : ADD_IF_NEW;
}

void pdf_add_map_file(const char *request)
{
    text_span rest = span_of(request);
    const map_mode mode = take_mode(&rest);
    char *name = copy_span(take_until(&rest, ""));
    if (*name)
        add_file(mode, name);
    free(name);
}

void pdf_add_map_line(const char *request)
{
    text_span rest = span_of(request);
    const map_mode mode = take_mode(&rest);
    char *name = copy_span(first_word(rest));
    text_span old;
    if (mode == ADD_IF_NEW && find_line(name, &old))
        pdf_host->warning("map file", "entry for '%s' already exists, duplicates ignored", name);
    else if (*name)
        add_source(mode, span_of(copy_span(rest)));
    free(name);
}
