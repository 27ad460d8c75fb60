#include "core/cli/first_line.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/report/text_buffer.h"

static const char *first_operand(void)
{
    return options.first_operand < options.argc ? options.argv[options.first_operand] : "";
}

static char *format_named_in(const char *line)
{
    return line[0] == '&' ? format_text("%.*s", (int)strcspn(line + 1, " "), line + 1) : NULL;
}

static char *stem_of(const char *path)
{
    const char *name = base_name(path), *dot = strrchr(name, '.');
    return format_text("%.*s", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

/* Under another name, such as a link called lualatex-dev, the name is the format's. */
static const char *format_of_command(void)
{
    if (strcmp(options.command_name, "quoinlatex") == 0)
        return "lualatex";
    return strncmp(options.command_name, "quoin", strlen("quoin")) == 0 ? "luatex" : options.command_name;
}

void choose_format_and_program(void)
{
    const char *operand = first_operand();
    if (operand[0] == '&')
        options.format_name = format_named_in(operand);
    if (!options.format_name && !options.ini)
        options.format_name = options.program_name ? options.program_name : format_of_command();
    if (options.program_name)
        return;
    if (options.format_name)
        set_program_name(stem_of(options.format_name));
    else
        set_program_name(operand[0] && operand[0] != '\\' ? stem_of(operand) : format_of_command());
}

static char *join_operands(void)
{
    text_buffer line = {0};
    const int file_operand = options.first_operand + (first_operand()[0] == '&');
    for (int i = options.first_operand; i < options.argc; i++) {
        const char *word = options.argv[i];
        const bool needs_quotes =
            i == file_operand && strchr(word, ' ') && !strpbrk(word, "\"\\") && word[0] != '{';
        if (i > options.first_operand)
            text_buffer_add_byte(&line, ' ');
        text_buffer_add_string(&line, needs_quotes ? "\"" : "");
        text_buffer_add_string(&line, word);
        text_buffer_add_string(&line, needs_quotes ? "\"" : "");
    }
    char *joined = duplicate_text(text_buffer_string(&line));
    text_buffer_free(&line);
    return joined;
}

static bool is_blank(const char *line)
{
    return line[strspn(line, " ")] == '\0';
}

static char *ask_for_line(void)
{
    char *line = NULL;
    size_t capacity = 0;
    for (;;) {
        (void)fputs("**", stdout);
        (void)fflush(stdout);
        if (getline(&line, &capacity, stdin) < 0) {
            free(line);
            return NULL;
        }
        line[strcspn(line, "\r\n")] = '\0';
        if (!is_blank(line))
            return line;
        puts("Please type the name of your input file.");
    }
}

char *read_first_line(void)
{
    char *line = join_operands();
    if (is_blank(line)) {
        free(line);
        line = options.default_input ? duplicate_text(options.default_input) : ask_for_line();
    }
    if (!line)
        return NULL;
    const char *rest = line + strspn(line, " ");
    if (rest[0] == '&') {
        options.format_name = format_named_in(rest);
        rest += strcspn(rest, " ");
        rest += strspn(rest, " ");
    }
    size_t length = strlen(rest);
    while (length > 0 && rest[length - 1] == ' ')
        length--;
    memmove(line, rest, length);
    line[length] = '\0';
    return line;
}
