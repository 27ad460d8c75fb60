/* Font maps and encoding files, for `glyph` and for PostScript: which files stand behind a TFM name, and
 * which glyph behind a code. A map stays text until a font is looked up. */
#include "interpreter.h"

typedef struct map_word {
    const char *start, *end;
} map_word;

static void append_map(interpreter *mp, string *lines)
{
    if (lines)
        APPEND(&mp->memory, mp->font_maps, lines);
}

static string *read_map_file(interpreter *mp, const char *name)
{
    const loaded_file file = load_file(mp, name, "", "map");
    drop_string(&mp->memory, file.path);
    return file.content;
}

static string *read_default_map(interpreter *mp)
{
    static const char *const names[] = {"mpost.map", "psfonts.map", "pdftex.map"};
    string *lines = NULL;
    for (size_t i = 0; !lines && i < sizeof names / sizeof *names; i++)
        lines = read_map_file(mp, names[i]);
    return lines;
}

/* With `+`, `=` or no prefix, the entries are added. With `-` they are ignored. */
void add_font_map(interpreter *mp, const string *argument, bool is_file)
{
    const char *rest = argument->bytes + strspn(argument->bytes, " +=");
    if (*rest && *rest != '-')
        append_map(mp, is_file ? read_map_file(mp, rest) : new_string(&mp->memory, rest, strlen(rest)));
}

/* Empty at the end of the line. What stands between quotes is one word. */
static map_word next_map_word(source *line)
{
    while (line->at < line->line_end && class_of(*line->at) == CLASS_SPACE)
        line->at++;
    const char *start = line->at;
    for (bool is_quoted = false;
         line->at < line->line_end && (is_quoted || class_of(*line->at) != CLASS_SPACE); line->at++)
        is_quoted ^= *line->at == '"';
    return (map_word){start, line->at};
}

static bool word_ends_with(map_word word, const char *ending)
{
    const size_t length = strlen(ending);
    return (size_t)(word.end - word.start) >= length && memcmp(word.end - length, ending, length) == 0;
}

static void set_word(interpreter *mp, string **field, map_word word)
{
    drop_string(&mp->memory, *field);
    *field = new_string(&mp->memory, word.start, (size_t)(word.end - word.start));
}

/* What stands between the quotes is PostScript, such as `.167 SlantFont`. */
static void read_effects(map_word quoted, mapped_font *entry)
{
    source rest = {.at = quoted.start + 1, .line_end = quoted.end - (quoted.end[-1] == '"')};
    double operand = 0;
    for (map_word word = next_map_word(&rest); word.start < word.end; word = next_map_word(&rest)) {
        if (word_ends_with(word, "SlantFont"))
            entry->slant = operand;
        else if (word_ends_with(word, "ExtendFont"))
            entry->extend = operand;
        operand = strtod(word.start, NULL);
    }
}

/* A file's name follows `<`, `<<` or `<[`, with or without a space. */
static mapped_font read_map_entry(interpreter *mp, source *line)
{
    mapped_font entry = {.extend = 1};
    for (map_word word = next_map_word(line); word.start < word.end; word = next_map_word(line)) {
        if (*word.start == '"') {
            read_effects(word, &entry);
        } else if (*word.start == '<') {
            word.start += strspn(word.start, "<[");
            if (word.start == word.end)
                word = next_map_word(line);
            set_word(mp, word_ends_with(word, ".enc") ? &entry.encoding : &entry.program, word);
        } else if (!entry.name && class_of(*word.start) != CLASS_DIGIT) {
            set_word(mp, &entry.name, word);
        }
    }
    return entry;
}

void release_mapped_font(interpreter *mp, const mapped_font *entry)
{
    drop_string(&mp->memory, entry->name);
    drop_string(&mp->memory, entry->program);
    drop_string(&mp->memory, entry->encoding);
}

static bool find_map_line(string *lines, const char *name, source *line)
{
    for (*line = (source){.text = lines, .next_line = lines->bytes}; next_line(line);) {
        const map_word first = next_map_word(line);
        if ((size_t)(first.end - first.start) == strlen(name) && word_ends_with(first, name))
            return true;
    }
    return false;
}

mapped_font look_up_font(interpreter *mp, const char *name)
{
    source line;
    for (size_t i = mp->font_maps.count; i-- > 0;)
        if (find_map_line(mp->font_maps.items[i], name, &line))
            return read_map_entry(mp, &line);
    if (!mp->default_map)
        mp->default_map = read_default_map(mp);
    if (mp->default_map && find_map_line(mp->default_map, name, &line))
        return read_map_entry(mp, &line);
    return (mapped_font){.extend = 1};
}

/* An encoding file is a PostScript array of 256 names. */
void read_encoding(interpreter *mp, const string *file_name, encoding *read)
{
    const loaded_file file =
        file_name ? load_file(mp, file_name->bytes, "", "enc") : (loaded_file){NULL, NULL};
    drop_string(&mp->memory, file.path);
    read->file = file.content;
    read->count = 0;
    bool is_in_array = false;
    for (const char *at = file.content ? file.content->bytes : ""; *at && read->count < 256; at++) {
        if (*at == '%')
            at += strcspn(at, "\r\n") - 1;
        else if (*at == '[')
            is_in_array = true;
        else if (*at == '/' && is_in_array)
            read->names[read->count++] = (figure_text){at + 1, strcspn(at + 1, " \t\r\n/]%")};
    }
}
