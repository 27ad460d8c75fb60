#include "lua/unicode/text.h"

#include <unicase.h>
#include <unictype.h>

/* LuaTeX writes the 256 codes after Unicode's last as raw bytes, so they count as characters. */
enum {
    LAST_CODE = 0x1100ff
};

static bool is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

text_character decode_utf8_sequence(const char *text, const char *end)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)*text;
    text_character stray = {first, text + 1};
    int length = first >= 0xf8 ? 0 : first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 0;
    if (length == 0 || end - text < length)
        return stray;
    uint32_t code = first & 0x7fU >> length;
    for (int i = 1; i < length; i++) {
        if (!is_continuation(text[i]))
            return stray;
        code = code << 6 | (text[i] & 0x3f);
    }
    return code < smallest[length] || code > LAST_CODE ? stray : (text_character){code, text + length};
}

size_t encode_utf8_sequence(uint32_t code, char bytes[LONGEST_UTF8])
{
    static const unsigned char marks[] = {0, 0, 0xc0, 0xe0, 0xf0};
    code &= 0x1fffff;
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(marks[length] | code);
    return length;
}

/* LuaTeX's tables stop at the end of the basic plane. */
static bool has_properties(text_encoding encoding, uint32_t code)
{
    return code < (encoding == TEXT_ASCII ? 0x80 : 0x10000);
}

static bool is_mark(uint32_t code)
{
    return code >= 0x300 && has_properties(TEXT_GRAPHEME, code) &&
           uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Mn | UC_CATEGORY_MASK_Me);
}

const char *skip_marks(const char *text, const char *end)
{
    while (text < end) {
        text_character read = decode_character(TEXT_UTF8, text, end);
        if (!is_mark(read.code))
            break;
        text = read.next;
    }
    return text;
}

const char *next_character(text_encoding encoding, const char *text, const char *end)
{
    text = decode_character(encoding, text, end).next;
    return encoding == TEXT_GRAPHEME ? skip_marks(text, end) : text;
}

static const char *previous_code(const char *start, const char *text)
{
    const char *first = text - 1;
    while (first > start && text - first < LONGEST_UTF8 && is_continuation(*first))
        first--;
    return decode_character(TEXT_UTF8, first, text).next == text ? first : text - 1;
}

const char *previous_character(text_encoding encoding, const char *start, const char *text)
{
    if (encoding < TEXT_UTF8)
        return text - 1;
    const char *first = previous_code(start, text);
    while (encoding == TEXT_GRAPHEME && first > start &&
           is_mark(decode_character(encoding, first, text).code))
        first = previous_code(start, first);
    return first;
}

static const uint32_t class_categories['z' + 1] = {
    ['a'] = UC_CATEGORY_MASK_L,  ['c'] = UC_CATEGORY_MASK_Cc, ['d'] = UC_CATEGORY_MASK_Nd,
    ['l'] = UC_CATEGORY_MASK_Ll, ['n'] = UC_CATEGORY_MASK_N,  ['p'] = UC_CATEGORY_MASK_P,
    ['s'] = UC_CATEGORY_MASK_Z,  ['u'] = UC_CATEGORY_MASK_Lu, ['w'] = UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_N,
    ['x'] = UC_CATEGORY_MASK_Nd,
};

bool is_class_name(uint32_t name)
{
    return name == 'z' || (name < 'z' && class_categories[name] != 0);
}

/* Unicode has moved these codes to other categories since LuaTeX's tables were made. */
static uint32_t former_category(uint32_t code)
{
    switch (code) {
    case 0xa7:
    case 0xb6:
        return UC_CATEGORY_MASK_So;
    case 0xaa:
    case 0xba:
        return UC_CATEGORY_MASK_Ll;
    case 0xad:
        return UC_CATEGORY_MASK_Pd;
    case 0x200b:
        return UC_CATEGORY_MASK_Zs;
    default:
        return 0;
    }
}

bool is_in_class(text_encoding encoding, uint32_t code, uint32_t name)
{
    if (name == 'z')
        return code == 0;
    if (name == 's' && code >= '\t' && code <= '\r')
        return true;
    if (name == 'x' && (code | 0x20) >= 'a' && (code | 0x20) <= 'f')
        return true;
    if (!has_properties(encoding, code))
        return false;
    uint32_t former = former_category(code), wanted = class_categories[name];
    return former ? (former & wanted) != 0 : uc_is_general_category_withtable(code, wanted);
}

uint32_t change_case(text_encoding encoding, uint32_t code, bool upper)
{
    if (!has_properties(encoding, code))
        return code;
    uint32_t changed = upper ? uc_toupper(code) : uc_tolower(code);
    return encoding == TEXT_LATIN1 && changed > 0xff ? code : changed;
}
