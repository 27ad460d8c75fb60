/* Scanning TeX's syntax from expanded input: keywords, numbers, lengths, glue, token lists and names.
 * Each function reports its own errors and then returns a harmless value. */
#ifndef QUOIN_EXPAND_SCAN_H
#define QUOIN_EXPAND_SCAN_H

#include "core/expand/expand.h"
#include "core/expand/quantity.h"
#include "core/report/text_buffer.h"

/* `keyword` is lower-case ASCII; upper case in the input matches too. Leading spaces are skipped. */
bool scan_keyword(const char *keyword);
bool scan_keyword_exactly(const char *keyword);
void scan_optional_equals(void);
void scan_optional_space(void);
void scan_left_brace(void);
/* The control sequence that a definition is for. */
cs_id scan_defined_cs(void);

int32_t scan_integer(void);
/* Outside 0..limit this reports "Bad <what> (n)" and returns 0. */
int32_t scan_integer_up_to(int32_t limit, const char *what);
int32_t scan_register_number(void);
int32_t scan_character_number(void);
int32_t scan_math_family_number(void);

scaled scan_dimension(void);
scaled scan_mu_dimension(void);
/* With `order` not NULL, fil units are allowed too. */
scaled scan_any_dimension(bool mu, glue_order *order);
enum {
    NO_SUCH_UNIT = -1
};
/* The length of `whole` and `fraction` (in 2^-16) of the unit whose name `text` starts with, unchecked for
 * size; or NO_SUCH_UNIT. A mu counts as a point. */
int64_t length_in_unit(int64_t whole, int32_t fraction, const char *text, bool is_true);
/* Appends what \romannumeral gives. */
void append_roman_numeral(int32_t value, text_buffer *out);
glue_spec scan_glue(void);
glue_spec scan_mu_glue(void);
/* TLT and its kin, or a direction parameter. */
text_direction scan_direction(void);
const char *direction_name(text_direction direction);

/* The value of the internal quantity that starts with `first`, cut down to at most the kind `wanted`. */
quantity scan_internal(command first, quantity_kind wanted);

/* Scans {balanced text} and returns a new list without the braces. `owner` is the control sequence that
 * a runaway error names: command_cs of the primitive. */
token_list scan_tokens(cs_id owner);
token_list scan_expanded_tokens(cs_id owner);
/* The same once the left brace has been read. */
token_list scan_tokens_after_brace(cs_id owner, bool expanded);
/* Scans a parameter text and a body, and returns the list that a macro holds. */
token_list scan_definition(cs_id defined, bool expanded);
/* Scans {balanced text}, expands it, and appends it to `out` as \write would print it. */
void scan_expanded_text(cs_id owner, text_buffer *out);
/* Expands a stored list as \write does at ship-out. Returns a new list; `list` stays the caller's. */
token_list expand_stored_tokens(token_list list, cs_id owner);

/* A file name: in braces, in quotes, or up to a space. The caller frees it. */
char *scan_file_name(void);
/* While this is set, \input waits instead of expanding; \font sets it while it scans the size. Returns
 * the setting before. */
bool set_file_name_in_progress(bool in_progress);

#endif
