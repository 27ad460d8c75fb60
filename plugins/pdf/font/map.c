#include "map.h"

#include <quoin/files.h>
#include <stdlib.h>
#include <string.h>

#include "../fonts.h"
#include "../settings.h"
#include "text.h"

enum {
    SHORTEST_USUAL_LINE = 32
};

typedef enum {
    ADD_IF_NEW = '+',
    REPLACE = '=',
    REMOVE = '-'
} map_mode;

typedef struct {
    map_mode mode;
    text_span text;
    /* A hash table of the lines by their first words, made for the first search. */
    uint32_t *places; /* one more than a word's offset in the text, or 0 */
    size_t size, count;
} map_source;

static struct {
    map_source *sources;
    size_t count, capacity;
    bool default_is_settled;
} maps;

static text_span first_word(text_span line)
{
    skip_blanks(&line);
    const char *end = line.start;
    while (end < line.end && !is_blank(*end) && *end != '<' && *end != '"')
        end++;
    return (text_span){line.start, end};
}

static text_span line_at(const char *start, const char *end, char line_end)
{
    const char *found = memchr(start, line_end, (size_t)(end - start));
    return (text_span){start, found ? found : end};
}

/* Old Macintosh files end their lines in CR alone. */
static char line_end_of(text_span text)
{
    return memchr(text.start, '\n', span_length(text)) ? '\n' : '\r';
}

static uint32_t *place_of(const map_source *source, text_span word)
{
    uint32_t hash = 0x811C9DC5U;
    for (const char *at = word.start; at < word.end; at++)
        hash = (hash ^ (unsigned char)*at) * 0x01000193U;
    for (size_t slot = hash;; slot++) {
        uint32_t *place = &source->places[slot & (source->size - 1)];
        if (!*place)
            return place;
        const text_span known = first_word((text_span){source->text.start + *place - 1, source->text.end});
        if (span_length(known) == span_length(word) &&
            memcmp(known.start, word.start, span_length(word)) == 0)
            return place;
    }
}

/* False if the table gets too full. */
static bool index_lines(map_source *source)
{
    const char line_end = line_end_of(source->text);
    for (text_span rest = source->text; skip_blanks(&rest);) {
        const text_span line = line_at(rest.start, rest.end, line_end), word = first_word(line);
        rest.start = line.end;
        if (strchr("%#;*", *line.start))
            continue;
        uint32_t *place = place_of(source, word);
        source->count += !*place;
        if (!*place || source->mode == REPLACE)
            *place = (uint32_t)(word.start - source->text.start) + 1;
        if (source->count > source->size / 4 * 3)
            return false;
    }
    return true;
}

static void index_source(map_source *source)
{
    source->size = 2;
    while (2 * source->size < span_length(source->text) / SHORTEST_USUAL_LINE)
        source->size *= 2;
    do {
        free(source->places);
        source->size *= 2;
        source->count = 0;
        source->places = pdf_allocate(source->size * sizeof *source->places);
    } while (!index_lines(source));
}

static bool search_source(map_source *source, const char *name, text_span *line)
{
    if (!source->places)
        index_source(source);
    const uint32_t place = *place_of(source, span_of(name));
    if (place)
        *line = line_at(source->text.start + place - 1, source->text.end, line_end_of(source->text));
    return place != 0;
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
    maps.sources[maps.count++] = (map_source){.mode = mode, .text = text};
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
