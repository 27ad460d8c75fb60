/* Languages: their patterns, exceptions, hyphen characters and \hjcode tables, all kept in the format.
 * A language comes into being when something is first set in it. */
#ifndef QUOIN_PARAGRAPH_LANGUAGE_H
#define QUOIN_PARAGRAPH_LANGUAGE_H

#include "core/report/text_buffer.h"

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

/* Numbers outside 0..MAX_LANGUAGE read as a language with nothing set, and setting them does nothing. */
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

/* Appends the word that the exception at the start of `text` is for, and returns the bytes read. Reports
 * an error and appends nothing if the exception is malformed. */
size_t exception_word(int32_t language, const char *text, size_t length, text_buffer *out);

#endif
