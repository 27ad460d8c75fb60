/* Languages: their patterns, exceptions, hyphen characters and \hjcode tables, all kept in the format.
 * A language comes into being when it is first set or asked about. */
#ifndef QUOIN_PARAGRAPH_LANGUAGE_H
#define QUOIN_PARAGRAPH_LANGUAGE_H

#include "core/paragraph/exceptions.h"
#include "core/paragraph/patterns.h"
#include "core/state/codes.h"

enum {
    MAX_LANGUAGE = 16383
};

typedef enum {
    LANGUAGE_PRE_HYPHEN_CHAR,
    LANGUAGE_POST_HYPHEN_CHAR,
    LANGUAGE_PRE_EX_HYPHEN_CHAR,
    LANGUAGE_POST_EX_HYPHEN_CHAR,
    LANGUAGE_HYPHENATION_MIN,
    LANGUAGE_VALUE_COUNT
} language_value;

typedef struct {
    int32_t values[LANGUAGE_VALUE_COUNT];
    bool had_patterns;
    pattern_set patterns;
    exception_set exceptions;
    grouped_table codes; /* 0 while the \lccode table stands in */
} language_data;

/* NULL if the language has not come into being. The pointer stays good. */
const language_data *find_language(int32_t language);

/* `data` may be NULL. */
static inline int32_t hyphenation_code_in(const language_data *data, int32_t character)
{
    if ((uint32_t)character > MAX_CHARACTER)
        return 0;
    return data && data->codes ? (int32_t)grouped_get(data->codes, (uint32_t)character)
                               : lower_case_code(character);
}

/* For a number outside 0..MAX_LANGUAGE every value is -1, and setting anything does nothing. */
int32_t get_language_value(int32_t language, language_value which);
void set_language_value(int32_t language, language_value which, int32_t value);

/* Makes sure that `language` exists, or with a negative number makes the next one. Returns its number, or
 * -1 when there is no room. */
int32_t create_language(int32_t language);

/* The \hjcode, which is the \lccode until the language has codes of its own. */
int32_t hyphenation_code(int32_t language, int32_t character);
void set_hyphenation_code(int32_t language, int32_t character, int32_t code);

/* `text` is UTF-8, with white space between the patterns or words. */
void add_patterns(int32_t language, const char *text, size_t length);
void add_exceptions(int32_t language, const char *text, size_t length);
void clear_patterns(int32_t language);
void clear_exceptions(int32_t language);
/* These append the entries as text, and return false if the language has none. */
bool list_patterns(int32_t language, text_buffer *out);
bool list_exceptions(int32_t language, text_buffer *out);

/* Appends the word that the first exception in `text` is for. If it is malformed, reports an error and
 * returns false. */
bool exception_word(int32_t language, const char *text, size_t length, text_buffer *out);

#endif
