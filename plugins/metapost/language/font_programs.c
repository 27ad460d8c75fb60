/* The fonts of PostScript output that stands alone. `prologues` 1 gives them their PostScript names, 2 also
 * their encodings and slants, and 3 their programs. */
#include "interpreter.h"

#include <stdio.h>

enum {
    SEGMENT_MARK = 0x80,
    SEGMENT_HEADER = 6,
    BINARY_SEGMENT = 2,
    BYTES_A_LINE = 32,
    NAMES_A_LINE = 8
};

static void say_name(interpreter *mp, const char *name, size_t length, const char *ending)
{
    say(mp, " /");
    for (size_t i = 0; i < length; i++)
        say_bytes(mp, &(char){name_character(name[i])}, 1);
    say(mp, "%s", ending);
}

static void say_segment(interpreter *mp, const uint8_t *bytes, size_t length, bool is_binary)
{
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < length; i++) {
        if (!is_binary) {
            say_bytes(mp, &(char){bytes[i] == '\r' ? '\n' : (char)bytes[i]}, 1);
            continue;
        }
        const bool ends_line = (i + 1) % BYTES_A_LINE == 0 || i + 1 == length;
        say_bytes(mp, (char[]){digits[bytes[i] >> 4], digits[bytes[i] & 15], '\n'}, 2 + ends_line);
    }
}

/* A PFB file is made text; a PFA file is that already. */
static void say_program(interpreter *mp, const string *file)
{
    const uint8_t *at = (const uint8_t *)file->bytes, *end = at + file->length;
    if (*at != SEGMENT_MARK)
        say_bytes(mp, file->bytes, file->length);
    while (end - at >= SEGMENT_HEADER && *at == SEGMENT_MARK && at[1] <= BINARY_SEGMENT) {
        const size_t stated = at[2] | at[3] << 8 | at[4] << 16 | (size_t)at[5] << 24;
        const size_t left = (size_t)(end - at) - SEGMENT_HEADER, length = stated < left ? stated : left;
        say_segment(mp, at + SEGMENT_HEADER, length, at[1] == BINARY_SEGMENT);
        at += SEGMENT_HEADER + length;
    }
    say(mp, "\n");
}

static void embed_program(interpreter *mp, const string *file_name)
{
    const loaded_file file = load_file(mp, file_name->bytes, "", "pfb");
    if (file.content)
        say_program(mp, file.content);
    drop_string(&mp->memory, file.path);
    drop_string(&mp->memory, file.content);
}

static void say_encoding(interpreter *mp, const string *file_name)
{
    encoding table;
    read_encoding(mp, file_name, &table);
    for (int i = 0; i < table.count; i++) {
        say(mp, i == 0 ? "dup /Encoding [\n" : i % NAMES_A_LINE == 0 ? "\n" : "");
        say_name(mp, table.names[i].bytes, table.names[i].length, i + 1 == table.count ? " ] put\n" : "");
    }
    drop_string(&mp->memory, table.file);
}

/* Takes the name of a font from the PostScript stack, and leaves a changed copy of the font. */
static void say_changes(interpreter *mp, const mapped_font *entry)
{
    char matrix[NUMBER_TEXT_SIZE];
    (void)snprintf(matrix, sizeof matrix, "[%g 0 %g 1 0 0]", entry->extend, entry->slant);
    say(mp, " findfont dup length dict copy dup /FID undef\n");
    say_encoding(mp, entry->encoding);
    say(mp, "dup /FontMatrix 2 copy get %s matrix concatmatrix put\n", matrix);
}

void say_font_definition(interpreter *mp, const char *name, int prologues)
{
    const mapped_font entry = look_up_font(mp, name);
    const char *original = entry.name ? entry.name->bytes : name;
    const bool is_changed = prologues >= 2 && (entry.encoding || entry.slant != 0 || entry.extend != 1);
    if (prologues >= 3 && entry.program)
        embed_program(mp, entry.program);
    say_name(mp, name, strlen(name), "");
    if (is_changed)
        say_name(mp, name, strlen(name), "-mapped dup");
    say_name(mp, original, strlen(original), "");
    if (is_changed) {
        say_changes(mp, &entry);
        say(mp, "definefont pop");
    }
    say(mp, " def\n");
    release_mapped_font(mp, &entry);
}
