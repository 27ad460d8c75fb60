/* The lines below an error's message: each level of the input, broken where reading has got to. */
#include <string.h>

#include "core/input/input.h"
#include "core/input/read_streams.h"
#include "core/input/text_source.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

typedef struct {
    text_buffer before, after;
    size_t label_width; /* the part of the label that LuaTeX counts when it indents and shortens */
} context_line;

static size_t print_counted(const char *text)
{
    print_characters(text, strlen(text));
    return strlen(text);
}

static size_t print_counted_number(int32_t number)
{
    char text[INTEGER_TEXT_SIZE];
    format_integer(number, text);
    return print_counted(text);
}

static size_t print_source_label(const text_source *source, int32_t line)
{
    if (source->kind == SOURCE_STREAM) {
        print_on_new_line("<read ");
        return (source->number == READ_STREAM_COUNT ? print_counted("*")
                                                    : print_counted_number(source->number)) +
               print_counted("> ");
    }
    if (source->kind <= SOURCE_INSERTION) {
        print_on_new_line(source->kind == SOURCE_TERMINAL ? "<*>" : "<insert> ");
        return print_counted(" ");
    }
    print_on_new_line("l.");
    const size_t digits = print_counted_number(line);
    return digits + print_counted(" ");
}

static void describe_source(const text_source *source, int32_t line, context_line *shown)
{
    shown->label_width = print_source_label(source, line);
    size_t length = source->line.length;
    if (length > 0 && source->line.bytes[length - 1] == integer_parameter(INT_END_LINE_CHAR))
        length--;
    const size_t split = source->position < length ? source->position : length;
    if (length > 0) {
        text_buffer_add(&shown->before, source->line.bytes, split);
        text_buffer_add(&shown->after, source->line.bytes + split, length - split);
    }
}

static void describe_tokens(const input_level *level, context_line *shown)
{
    static const char *const labels[] = {
        [LEVEL_ARGUMENT] = "<argument> ",
        [LEVEL_U_TEMPLATE] = "<template> ",
        [LEVEL_V_TEMPLATE] = "<template> ",
        [LEVEL_BACKED_UP] = "<to be read again> ",
        [LEVEL_INSERTED] = "<inserted text> ",
        [LEVEL_OUTPUT] = "<output> ",
        [LEVEL_EVERY_PAR] = "<everypar> ",
        [LEVEL_EVERY_MATH] = "<everymath> ",
        [LEVEL_EVERY_DISPLAY] = "<everydisplay> ",
        [LEVEL_EVERY_HBOX] = "<everyhbox> ",
        [LEVEL_EVERY_VBOX] = "<everyvbox> ",
        [LEVEL_EVERY_JOB] = "<everyjob> ",
        [LEVEL_EVERY_CR] = "<everycr> ",
        [LEVEL_MARK] = "<mark> ",
        [LEVEL_EVERY_EOF] = "<everyeof> ",
        [LEVEL_WRITE] = "<write> ",
        [LEVEL_LOCAL] = "<local> ",
    };
    if (level->kind == LEVEL_MACRO) {
        text_buffer name = {0};
        tokens_to_text(&(token){cs_token(level->macro)}, 1, &name);
        print_newline();
        print_characters(name.bytes, name.length);
        shown->label_width = name.length;
        text_buffer_free(&name);
    } else {
        const bool was_read = level->kind == LEVEL_BACKED_UP && level->next == level->end;
        print_on_new_line(was_read ? "<recently read> " : labels[level->kind]);
    }
    split_tokens_to_text(level->start, (size_t)(level->end - level->start),
                         (size_t)(level->next - level->start), &shown->before, &shown->after);
}

/* The first place from `at` on where a character starts. */
static size_t character_boundary(const text_buffer *text, size_t at)
{
    while (at < text->length && (text->bytes[at] & 0xC0) == 0x80)
        at++;
    return at < text->length ? at : text->length;
}

static void print_broken_line(context_line *shown)
{
    const size_t half_width = (size_t)printer.half_error_line;
    const size_t width = (size_t)printer.error_line;
    size_t indent = shown->label_width + shown->before.length;
    size_t first = 0;
    if (indent > half_width) {
        print_text("...");
        first = character_boundary(&shown->before, indent - half_width + 3);
        indent = half_width;
    }
    print_characters(text_buffer_string(&shown->before) + first, shown->before.length - first);
    print_newline();
    for (size_t column = 0; column < indent; column++)
        print_character(' ');
    /* LuaTeX looks only this far ahead, so a line with no counted label may be cut without dots. */
    const size_t horizon =
        shown->before.length < half_width ? width - shown->before.length : width - half_width + 1;
    const size_t seen = shown->after.length < horizon ? shown->after.length : horizon;
    const bool fits = indent + seen <= width;
    const size_t room = width > indent + 3 ? width - indent - 3 : 0;
    print_characters(shown->after.bytes, character_boundary(&shown->after, fits ? seen : room));
    if (!fits)
        print_text("...");
}

static void show_level(const input_level *level, int32_t line)
{
    context_line shown = {0};
    if (level->kind == LEVEL_TEXT)
        describe_source(level->text, line, &shown);
    else
        describe_tokens(level, &shown);
    print_broken_line(&shown);
    text_buffer_free(&shown.before);
    text_buffer_free(&shown.after);
}

void show_context(void)
{
    if (!input.top)
        return;
    const int32_t limit = integer_parameter(INT_ERROR_CONTEXT_LINES);
    int32_t middle_levels = -1;
    int32_t line = input.line;
    for (const input_level *level = input.top;; level--) {
        const bool is_text = level->kind == LEVEL_TEXT;
        const bool is_last = level == input.bottom || (is_text && level->text->kind == SOURCE_FILE);
        if (level == input.top || is_last || middle_levels < limit) {
            if (level == input.top || level->kind != LEVEL_BACKED_UP || level->next != level->end) {
                show_level(level, line);
                middle_levels++;
            }
        } else if (middle_levels == limit) {
            print_on_new_line("...");
            middle_levels++;
        }
        if (is_last)
            return;
        if (is_text)
            line = level->text->outer_line;
    }
}
