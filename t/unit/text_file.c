/* Reading lines: random lines with any mix of line ends come back as they were written. */
#include "core/input/text_file.h"
#include "core/cli/options.h"
#include "core/report/text_buffer.h"
#include "t/support/tap.h"

/* The lines of a file with those contents, each followed by '|'. Good until the next call. */
static const char *lines_of(const char *bytes, size_t size)
{
    static text_buffer lines;
    FILE *out = fopen("lines.tex", "wb");
    if (!out || fwrite(bytes, 1, size, out) != size || fclose(out) != 0)
        return NULL;
    text_file *file = open_text_file("lines.tex", 0);
    const char *line = NULL;
    lines.length = 0;
    for (size_t length = 0; read_text_line(file, &line, &length);) {
        text_buffer_add(&lines, line, length);
        text_buffer_add_byte(&lines, '|');
    }
    close_text_file(file);
    return text_buffer_string(&lines);
}

#define LINES_OF(literal) lines_of(literal, sizeof(literal) - 1)

static bool random_lines_come_back(int32_t longest)
{
    static const char *const ends[] = {"\n", "\r\n", "\r", "  \n"};
    text_buffer contents = {0}, wanted = {0};
    while (contents.length < 300000) {
        for (int32_t left = random_between(1, longest); left > 0; left--) {
            const char letter = (char)random_between('a', 'z');
            text_buffer_add_byte(&contents, letter);
            text_buffer_add_byte(&wanted, letter);
        }
        text_buffer_add_string(&contents, ends[random_between(0, 3)]);
        text_buffer_add_byte(&wanted, '|');
    }
    const char *found = lines_of(contents.bytes, contents.length);
    const bool is_same = found && strcmp(found, text_buffer_string(&wanted)) == 0;
    text_buffer_free(&contents);
    text_buffer_free(&wanted);
    return is_same;
}

int main(void)
{
    options.without_finder = true;
    check_text(LINES_OF(""), "", "an empty file has no line");
    check_text(LINES_OF("a\n\nb"), "a||b|", "the last line needs no end");
    check_text(LINES_OF("a\r\n\r\rb\r\n"), "a|||b|", "CR, LF and CR LF each end one line");
    check_text(LINES_OF(" a \t \n"), " a \t|", "trailing spaces go, and tabs stay");
    check_text(LINES_OF("\xFF\xFE\xE9\0\n\0\x35\xD8\x00\xDC"), "é|𝐀|", "little-endian UTF-16");
    check_text(LINES_OF("\xFE\xFF\0a\xD8\x35\0b\0"), "a\uFFFDb\uFFFD|", "damaged big-endian UTF-16");
    for (int32_t longest = 2; longest < 200000; longest *= 10)
        check(random_lines_come_back(longest), "random lines of up to %d bytes", longest);
    return done_testing();
}
