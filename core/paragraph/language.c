#include "core/paragraph/language.h"

#include "core/expand/scan.h"
#include "core/format/subsystem.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/parameters.h"

/* The modifiers of CMD_HYPH_DATA. */
enum {
    DATA_EXCEPTIONS,
    DATA_PATTERNS,
    DATA_FIRST_VALUE,
    DATA_CODE = DATA_FIRST_VALUE + LANGUAGE_VALUE_COUNT
};

static struct {
    image_ref table; /* for each number below `limit`, a language_data or 0 */
    int32_t limit;
} languages;

static language_data *existing_language(int32_t language)
{
    if (language < 0 || language >= languages.limit)
        return NULL;
    const image_ref data = ((const image_ref *)image_at(languages.table))[language];
    return data ? image_at(data) : NULL;
}

const language_data *find_language(int32_t language)
{
    return existing_language(language);
}

/* NULL for a number out of range. */
static language_data *ensure_language(int32_t language)
{
    language_data *data = existing_language(language);
    if (data || language < 0 || language > MAX_LANGUAGE)
        return data;
    if (language >= languages.limit) {
        languages.limit = language + 1;
        languages.table = image_resize(languages.table, (size_t)languages.limit * sizeof(image_ref));
    }
    const image_ref created = image_allocate(sizeof *data);
    ((image_ref *)image_at(languages.table))[language] = created;
    data = image_at(created);
    data->values[LANGUAGE_PRE_HYPHEN_CHAR] = '-';
    data->values[LANGUAGE_HYPHENATION_MIN] = -1;
    if (integer_parameter(INT_SAVING_HYPH_CODES) != 0)
        data->codes = snapshot_lower_case_codes();
    return data;
}

int32_t create_language(int32_t language)
{
    const int32_t number = language < 0 ? languages.limit : language;
    return ensure_language(number) ? number : -1;
}

int32_t get_language_value(int32_t language, language_value which)
{
    const language_data *data = ensure_language(language);
    return data ? data->values[which] : -1;
}

void set_language_value(int32_t language, language_value which, int32_t value)
{
    language_data *data = ensure_language(language);
    if (data)
        data->values[which] = value;
}

int32_t hyphenation_code(int32_t language, int32_t character)
{
    return hyphenation_code_in(find_language(language), character);
}

void set_hyphenation_code(int32_t language, int32_t character, int32_t code)
{
    language_data *data = ensure_language(language);
    if (!data || (uint32_t)character > MAX_CHARACTER)
        return;
    if (!data->codes)
        data->codes = new_grouped_table();
    grouped_set(data->codes, (uint32_t)character, (uint32_t)code, true, NULL);
}

static bool is_white_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Empty when `rest` holds no more words. */
static text_span take_word(text_span *rest)
{
    size_t start = 0;
    while (start < rest->length && is_white_space(rest->start[start]))
        start++;
    size_t end = start;
    while (end < rest->length && !is_white_space(rest->start[end]))
        end++;
    const text_span word = {rest->start + start, end - start};
    *rest = (text_span){rest->start + end, rest->length - end};
    return word;
}

void add_patterns(int32_t language, const char *text, size_t length)
{
    language_data *data = ensure_language(language);
    text_span rest = {text, length};
    for (text_span word = take_word(&rest); data && word.length; word = take_word(&rest)) {
        pattern_set_add(&data->patterns, word.start, word.length);
        data->had_patterns = true;
    }
}

/* A code up to 32 is a length, not a letter. */
static void add_letter(const language_data *data, int32_t letter, text_buffer *out)
{
    const int32_t code = hyphenation_code_in(data, letter);
    text_buffer_add_character(out, code > ' ' && code <= MAX_CHARACTER ? code : letter);
}

bool exception_word(int32_t language, const char *text, size_t length, text_buffer *out)
{
    const language_data *data = find_language(language);
    text_span all = {text, length};
    for (text_span rest = take_word(&all); rest.length;) {
        exception_piece piece = take_exception_piece(&rest);
        if (piece.kind == PIECE_MALFORMED) {
            report_error("A discretionary in an exception has three parts: {pre}{post}{replaced}.\n"
                         "This exception is left out.",
                         "exception syntax error");
            return false;
        }
        if (piece.kind == PIECE_LETTER)
            add_letter(data, piece.letter, out);
        else if (piece.kind == PIECE_HYPHEN)
            text_buffer_add_byte(out, '-');
        while (piece.replaced.length)
            add_letter(data, take_character(&piece.replaced), out);
    }
    return true;
}

void add_exceptions(int32_t language, const char *text, size_t length)
{
    language_data *data = ensure_language(language);
    text_span rest = {text, length};
    text_buffer word = {0};
    for (text_span entry = take_word(&rest); data && entry.length; entry = take_word(&rest)) {
        word.length = 0;
        if (exception_word(language, entry.start, entry.length, &word) && word.length)
            exception_set_add(&data->exceptions, (text_span){word.bytes, word.length}, entry);
    }
    text_buffer_free(&word);
}

void clear_patterns(int32_t language)
{
    language_data *data = existing_language(language);
    if (data)
        pattern_set_clear(&data->patterns);
}

void clear_exceptions(int32_t language)
{
    language_data *data = existing_language(language);
    if (data)
        exception_set_clear(&data->exceptions);
}

bool list_patterns(int32_t language, text_buffer *out)
{
    const language_data *data = find_language(language);
    if (!data || !data->had_patterns)
        return false;
    pattern_set_list(&data->patterns, out);
    return true;
}

bool list_exceptions(int32_t language, text_buffer *out)
{
    const language_data *data = find_language(language);
    if (!data || data->exceptions.count == 0)
        return false;
    exception_set_list(&data->exceptions, out);
    return true;
}

static void assign_word_list(command self, bool global)
{
    (void)global;
    text_buffer text = {0};
    scan_expanded_text(command_cs(self), &text);
    const char *words = text_buffer_string(&text);
    if (self.modifier == DATA_PATTERNS)
        add_patterns(integer_parameter(INT_LANGUAGE), words, text.length);
    else
        add_exceptions(integer_parameter(INT_LANGUAGE), words, text.length);
    text_buffer_free(&text);
}

static quantity refuse_fetch(command self)
{
    begin_cannot_use_error(self);
    print_text(" after ");
    print_escaped("the");
    finish_error("This command has no value, so zero is used.");
    return integer_quantity(0);
}

static void assign_value(command self, bool global)
{
    (void)global;
    scan_optional_equals();
    const int32_t value = scan_integer();
    set_language_value(integer_parameter(INT_LANGUAGE), self.modifier - DATA_FIRST_VALUE, value);
}

static quantity fetch_value(command self)
{
    return integer_quantity(
        get_language_value(integer_parameter(INT_LANGUAGE), self.modifier - DATA_FIRST_VALUE));
}

static void assign_code(command self, bool global)
{
    (void)self;
    (void)global;
    const int32_t character = scan_character_number();
    scan_optional_equals();
    const int32_t code = scan_integer();
    set_hyphenation_code(integer_parameter(INT_LANGUAGE), character, code);
}

static quantity fetch_code(command self)
{
    (void)self;
    const int32_t character = scan_character_number();
    return integer_quantity(hyphenation_code(integer_parameter(INT_LANGUAGE), character));
}

#define VALUE_PRIMITIVE(name, which)                                                                         \
    {                                                                                                        \
        name, SET_LUATEX, CMD_HYPH_DATA, DATA_FIRST_VALUE + (which), NULL, assign_value, fetch_value         \
    }

static const primitive language_primitives[] = {
    {"hyphenation", SET_TEX, CMD_HYPH_DATA, DATA_EXCEPTIONS, NULL, assign_word_list, refuse_fetch},
    {"patterns", SET_TEX, CMD_HYPH_DATA, DATA_PATTERNS, NULL, assign_word_list, refuse_fetch},
    VALUE_PRIMITIVE("prehyphenchar", LANGUAGE_PRE_HYPHEN_CHAR),
    VALUE_PRIMITIVE("posthyphenchar", LANGUAGE_POST_HYPHEN_CHAR),
    VALUE_PRIMITIVE("preexhyphenchar", LANGUAGE_PRE_EX_HYPHEN_CHAR),
    VALUE_PRIMITIVE("postexhyphenchar", LANGUAGE_POST_EX_HYPHEN_CHAR),
    VALUE_PRIMITIVE("hyphenationmin", LANGUAGE_HYPHENATION_MIN),
    {"hjcode", SET_LUATEX, CMD_HYPH_DATA, DATA_CODE, NULL, assign_code, fetch_code},
};

static void set_up_languages(void)
{
    format_keep_block("languages", &languages, sizeof languages);
    REGISTER_PRIMITIVES(language_primitives);
}

const subsystem language_subsystem = {.setup = set_up_languages};
