#include "core/input/equivalent_names.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/format/image.h"
#include "core/input/files.h"
#include "core/input/utf8.h"
#include "core/report/text_buffer.h"

enum {
    FIELDS_BEFORE_DECOMPOSITION = 5,
    DEEPEST_DECOMPOSITION = 4,
    /* Hangul syllables decompose by arithmetic: The Unicode Standard, section 3.12. */
    FIRST_SYLLABLE = 0xAC00,
    LAST_SYLLABLE = 0xD7A3,
    FIRST_LEADING = 0x1100,
    FIRST_VOWEL = 0x1161,
    BEFORE_TRAILING = 0x11A7,
    VOWELS = 21,
    TRAILINGS = 28,
};

static bool is_ascii(const char *text)
{
    while (*text && (uint8_t)*text < 0x80)
        text++;
    return !*text;
}

/* Combining accents, the sound marks of kana, or the letters of Hangul. */
static bool has_separate_mark(const char *name)
{
    for (size_t left = strlen(name); left > 0;) {
        const decoded_character next = utf8_decode(name, left);
        const int32_t code = next.character;
        if ((code >= 0x300 && code <= 0x36F) || code == 0x3099 || code == 0x309A ||
            code >> 8 == FIRST_LEADING >> 8)
            return true;
        name += next.length;
        left -= next.length;
    }
    return false;
}

/* Copies the character's field in the TeX tree's UnicodeData.txt, which is empty for most. */
static void look_up_decomposition(int32_t character, char *field, size_t size)
{
    static const quoin_file *data;
    if (!data) {
        char *path = search_for_file("UnicodeData.txt", "tex", false);
        data = path ? copy_file(path) : NULL;
        free(path);
    }
    char start[16];
    const int length = snprintf(start, sizeof start, "\n%04X;", (unsigned)character);
    const char *at = data ? memmem(data->bytes, data->size, start, (size_t)length) : NULL;
    const char *end = at ? (const char *)data->bytes + data->size : NULL;
    for (int passed = 0; at != end && passed < FIELDS_BEFORE_DECOMPOSITION; at++)
        passed += *at == ';';
    for (; at != end && *at != ';' && size > 1; size--)
        *field++ = *at++;
    *field = '\0';
}

static void add_decomposed(text_buffer *out, int32_t character, int depth)
{
    if (character >= FIRST_SYLLABLE && character <= LAST_SYLLABLE) {
        const int32_t index = character - FIRST_SYLLABLE;
        text_buffer_add_character(out, FIRST_LEADING + index / (VOWELS * TRAILINGS));
        text_buffer_add_character(out, FIRST_VOWEL + index / TRAILINGS % VOWELS);
        if (index % TRAILINGS)
            text_buffer_add_character(out, BEFORE_TRAILING + index % TRAILINGS);
        return;
    }
    char field[sizeof "10FFFF 10FFFF"] = "", *rest = field;
    if (character >= 0x80 && depth < DEEPEST_DECOMPOSITION)
        look_up_decomposition(character, field, sizeof field);
    /* A field that starts with a tag such as <compat> is not canonical, and reads as no number. */
    for (long part; (part = strtol(rest, &rest, 16)) > 0 && part <= MAX_CHARACTER;)
        add_decomposed(out, (int32_t)part, depth + 1);
    if (rest == field)
        text_buffer_add_character(out, character);
}

static text_buffer decomposed(const char *name)
{
    text_buffer out = {0};
    for (size_t left = strlen(name); left > 0;) {
        const decoded_character next = utf8_decode(name, left);
        if (next.valid)
            add_decomposed(&out, next.character, 0);
        else
            text_buffer_add(&out, name, next.length);
        name += next.length;
        left -= next.length;
    }
    return out;
}

static bool are_equivalent(const char *one, const char *other)
{
    if (is_ascii(other) || has_separate_mark(one) == has_separate_mark(other))
        return false;
    text_buffer left = decomposed(one), right = decomposed(other);
    const bool is_same = strcmp(text_buffer_string(&left), text_buffer_string(&right)) == 0;
    text_buffer_free(&left);
    text_buffer_free(&right);
    return is_same;
}

/* Adds `name` to a folder's path as the folder spells it. */
static void add_part(text_buffer *path, const char *name)
{
    const size_t folder_length = path->length;
    text_buffer_add_string(path, name);
    if (is_ascii(name) || access(text_buffer_string(path), F_OK) == 0)
        return;
    path->length = folder_length;
    DIR *folder = opendir(text_buffer_string(path));
    const struct dirent *entry = NULL;
    while (folder && (entry = readdir(folder)) && !are_equivalent(name, entry->d_name))
        continue;
    text_buffer_add_string(path, entry ? entry->d_name : name);
    if (folder)
        (void)closedir(folder);
}

char *find_equivalent_file(const char *path)
{
    if (is_ascii(path))
        return NULL;
    text_buffer found = {0};
    text_buffer_add_string(&found, path[0] == '/' || strncmp(path, "./", 2) == 0 ? "" : "./");
    const size_t start = found.length;
    char *parts = duplicate_text(path);
    for (char *rest = parts; rest;) {
        add_part(&found, strsep(&rest, "/"));
        text_buffer_add_string(&found, rest ? "/" : "");
    }
    free(parts);
    if (strcmp(text_buffer_string(&found) + start, path) != 0 && is_readable_file(found.bytes))
        return found.bytes;
    text_buffer_free(&found);
    return NULL;
}
