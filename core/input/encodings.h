/* Text that was not saved as plain UTF-8. */
#ifndef QUOIN_INPUT_ENCODINGS_H
#define QUOIN_INPUT_ENCODINGS_H

#include "core/report/text_buffer.h"

typedef struct {
    uint8_t unit_size; /* 1 for UTF-8, 2 for UTF-16, 4 for UTF-32 */
    uint8_t mark_size; /* of the byte-order mark; 0 if there is none */
    bool is_big_endian;
} unicode_form;

/* From the start of a file. Without a mark, UTF-16 shows by the zero halves of its first characters. */
unicode_form detect_unicode_form(const char *bytes, size_t length);
/* Replaces a whole file in UTF-16 or UTF-32 by the same in UTF-8, without its mark. */
void convert_to_utf8(text_buffer *text, unicode_form form);

/* A guess at the encoding of a line that is not UTF-8, by a name that iconv knows. */
const char *likely_encoding(const char *line, size_t length);

#endif
