#include "core/expand/scan.h"
#include "core/input/sources.h"

static void remove_quotes(text_buffer *name)
{
    size_t kept = 0;
    for (size_t at = 0; at < name->length; at++)
        if (name->bytes[at] != '"')
            name->bytes[kept++] = name->bytes[at];
    name->length = kept;
}

/* Between quotes a space belongs to the name, unless it is the one that ends a line. */
static void scan_bare_name(command read, text_buffer *name)
{
    for (bool quoted = false;; read = next_expanded()) {
        if (read.code > CMD_OTHER_CHAR || read.modifier > MAX_CHARACTER) {
            back_input(read.token);
            return;
        }
        if (read.modifier == ' ' && (!quoted || at_end_of_line()))
            return;
        quoted ^= read.modifier == '"';
        text_buffer_add_character(name, read.modifier);
    }
}

char *scan_file_name(void)
{
    text_buffer name = {0};
    const command first = next_non_blank_non_relax();
    set_file_name_in_progress(true);
    if (first.code == CMD_LEFT_BRACE) {
        back_input(first.token);
        scan_expanded_text(FROZEN_INACCESSIBLE, &name);
    } else {
        scan_bare_name(first, &name);
    }
    set_file_name_in_progress(false);
    remove_quotes(&name);
    return text_buffer_string(&name);
}
