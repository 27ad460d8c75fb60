#include "core/input/utf8.h"

/* The 256 codes above Unicode stand for raw bytes: printing one writes that byte alone. */
enum {
    FIRST_RAW_BYTE = MAX_CHARACTER + 1,
    LAST_RAW_BYTE = FIRST_RAW_BYTE + 0xFF
};

decoded_character utf8_decode_multibyte(const char *text, size_t available)
{
    const decoded_character invalid = {REPLACEMENT_CHARACTER, 1, false};
    const uint8_t first = (uint8_t)text[0];
    const uint8_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC2 || first > 0xF4 || length > available)
        return invalid;
    int32_t character = first & (0x7F >> length);
    for (size_t at = 1; at < length; at++) {
        const uint8_t next = (uint8_t)text[at];
        if ((next & 0xC0) != 0x80)
            return invalid;
        character = character << 6 | (next & 0x3F);
    }
    return character > LAST_RAW_BYTE ? invalid : (decoded_character){character, length, true};
}

size_t utf8_encode(int32_t character, char *out)
{
    if (character < 0x80 || character >= FIRST_RAW_BYTE) {
        out[0] = (char)character;
        return 1;
    }
    const size_t length = character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t at = length - 1; at > 0; at--) {
        out[at] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    out[0] = (char)((0xF00 >> length) | character);
    return length;
}
