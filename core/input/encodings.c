#include "core/input/encodings.h"

#include <string.h>

#include "core/input/utf8.h"

enum {
    UNITS_LOOKED_AT = 4
};

static bool is_unmarked_utf16(const char *bytes, size_t length, bool is_big_endian)
{
    for (size_t at = 0; at < 2 * UNITS_LOOKED_AT; at += 2) {
        if (at + 2 > length)
            return false;
        const uint8_t low = (uint8_t)bytes[at + is_big_endian];
        if (bytes[at + !is_big_endian] || (low < ' ' && low != '\t' && low != '\n' && low != '\r'))
            return false;
    }
    return true;
}

unicode_form detect_unicode_form(const char *bytes, size_t length)
{
    static const struct {
        const char *mark;
        unicode_form form;
    } marks[] = {
        {"\xEF\xBB\xBF", {1, 3, false}}, {"\xFF\xFE\0\0", {4, 4, false}}, {"\0\0\xFE\xFF", {4, 4, true}},
        {"\xFF\xFE", {2, 2, false}},     {"\xFE\xFF", {2, 2, true}},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (length >= marks[i].form.mark_size && memcmp(bytes, marks[i].mark, marks[i].form.mark_size) == 0)
            return marks[i].form;
    const bool is_big_endian = is_unmarked_utf16(bytes, length, true);
    return (unicode_form){is_big_endian || is_unmarked_utf16(bytes, length, false) ? 2 : 1, 0, is_big_endian};
}

static uint32_t unit_at(const text_buffer *text, size_t at, unicode_form form)
{
    if (at + form.unit_size > text->length)
        return REPLACEMENT_CHARACTER;
    uint32_t unit = 0;
    for (size_t i = 0; i < form.unit_size; i++)
        unit = unit << 8 | (uint8_t)text->bytes[at + (form.is_big_endian ? i : form.unit_size - 1 - i)];
    return unit;
}

void convert_to_utf8(text_buffer *text, unicode_form form)
{
    text_buffer converted = {0};
    for (size_t at = form.mark_size; at < text->length; at += form.unit_size) {
        uint32_t character = unit_at(text, at, form);
        const uint32_t next = unit_at(text, at + form.unit_size, form);
        if (character >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            character = 0x10000 + ((character & 0x3FF) << 10) + (next & 0x3FF);
            at += form.unit_size;
        } else if ((character >= 0xD800 && character <= 0xDFFF) || character > MAX_CHARACTER) {
            character = REPLACEMENT_CHARACTER;
        }
        text_buffer_add_character(&converted, (int32_t)character);
    }
    text_buffer_free(text);
    *text = converted;
}

/* How the bytes above ASCII are spread over a line. */
typedef struct {
    size_t count, longest_run;
    size_t from[8];  /* by the upper half of the byte: 0x8_, 0x9_, ... */
    size_t in_words; /* of 0x80 to 0x9F, those that touch a letter and are no Western letter or punctuation */
    bool has_odd_run;
} high_bytes;

static bool is_small_letter(const char *line, size_t length, size_t at)
{
    return at < length && line[at] >= 'a' && line[at] <= 'z';
}

static high_bytes survey_bytes(const char *line, size_t length)
{
    static const char usual_in_windows[] = "\x80\x84\x85\x8C\x91\x92\x93\x94\x96\x97\x99\x9C";
    high_bytes found = {0};
    for (size_t at = 0, run = 0; at <= length; at++) {
        const uint8_t byte = at < length ? (uint8_t)line[at] : 0;
        found.has_odd_run |= byte < 0x80 && run % 2;
        run = byte < 0x80 ? 0 : run + 1;
        if (run == 0)
            continue;
        found.count++;
        found.from[byte >> 4 & 7]++;
        found.longest_run = run > found.longest_run ? run : found.longest_run;
        found.in_words += byte < 0xA0 && !strchr(usual_in_windows, byte) &&
                          (is_small_letter(line, length, at - 1) || is_small_letter(line, length, at + 1));
    }
    return found;
}

/* How many characters of two bytes start with a byte in that range. */
static size_t count_leads(const char *line, size_t length, uint8_t first, uint8_t last)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at += (uint8_t)line[at] < 0x80 ? 1 : 2)
        count += (uint8_t)line[at] >= first && (uint8_t)line[at] <= last;
    return count;
}

/* Western text has a high byte here and there. Other scripts have runs of them, in ranges that differ. */
const char *likely_encoding(const char *line, size_t length)
{
    const high_bytes found = survey_bytes(line, length);
    const size_t characters = count_leads(line, length, 0x80, 0xFF);
    if (found.longest_run < 4)
        return found.in_words > 0 && found.from[6] + found.from[7] == 0 ? "Macintosh" : "Windows-1252";
    if (4 * count_leads(line, length, 0x81, 0x83) >= characters)
        return "Shift_JIS";
    const size_t upper = found.from[4] + found.from[5], lower = found.from[6] + found.from[7];
    if (10 * (upper + lower) >= 9 * found.count)
        return lower >= upper ? "Windows-1251" : "KOI8-R";
    if (found.has_odd_run)
        return "Windows-1252";
    if (4 * count_leads(line, length, 0xA4, 0xA5) >= characters)
        return "EUC-JP";
    return count_leads(line, length, 0xC9, 0xFF) == 0 ? "EUC-KR" : "GBK";
}
