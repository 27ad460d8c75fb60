#include "encoding.h"

#include <quoin/font.h>

#include "../settings.h"
#include "text.h"

typedef struct encoding {
    struct encoding *next;
    char *file_name;
    bool is_sound;
    const char *names[QUOIN_ENCODING_SIZE];
} encoding;

static encoding *loaded;

/* Returns whether anything is left. */
static bool skip_comments(text_span *text)
{
    while (skip_blanks(text) && *text->start == '%')
        while (text->start < text->end && *text->start != '\n' && *text->start != '\r')
            text->start++;
    return text->start < text->end;
}

/* Returns the fault, or NULL. */
static const char *parse_vector(text_span text, const char *names[QUOIN_ENCODING_SIZE])
{
    skip_comments(&text);
    const bool has_name = take_character(&text, '/');
    take_until(&text, "[%");
    skip_comments(&text);
    if (!has_name || !take_character(&text, '['))
        return "it does not start with a name and a [";
    for (size_t code = 0; skip_comments(&text) && take_character(&text, '/'); code++) {
        if (code == QUOIN_ENCODING_SIZE)
            return "it has more than 256 names";
        const text_span name = take_until(&text, "/]%");
        names[code] = span_is(name, ".notdef") ? NULL : copy_span(name);
    }
    return take_character(&text, ']') ? NULL : "its list of names does not end with a ]";
}

static bool read_encoding(encoding *made)
{
    static const char help[] = "The fonts that need it keep their own encodings.";
    quoin_message message;
    const quoin_file *file = pdf_host->files->load(QUOIN_FILE_ENCODING, made->file_name, &message);
    if (!file) {
        pdf_host->error(help, "Encoding %s not loadable: %s", made->file_name, message.text);
        return false;
    }
    pdf_host->files->show_start(QUOIN_SHOW_MAP, file->path);
    const char *fault = parse_vector(span_of_file(file), made->names);
    pdf_host->files->show_stop(QUOIN_SHOW_MAP);
    if (fault)
        pdf_host->error(help, "Encoding %s not loadable: %s", file->path, fault);
    pdf_host->files->drop(file);
    return !fault;
}

const char *const *load_encoding(const char *file_name)
{
    encoding *found = loaded;
    while (found && strcmp(found->file_name, file_name) != 0)
        found = found->next;
    if (!found) {
        found = pdf_allocate(sizeof *found);
        found->file_name = pdf_duplicate(file_name);
        found->next = loaded;
        loaded = found;
        found->is_sound = read_encoding(found);
    }
    return found->is_sound ? found->names : NULL;
}
