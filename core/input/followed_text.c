#include "core/input/followed_text.h"

#include <stdlib.h>

#include "core/cli/checkpoint.h"
#include "core/format/image.h"
#include "core/format/sections.h"
#include "core/input/files.h"
#include "core/report/journal.h"

struct followed_text {
    followed_text *next;
    char *name;
    text_buffer *text;
    const size_t *position;
    size_t noted;       /* the journal has the bytes before this */
    size_t edited_line; /* where the latest edit's line starts; 0 for none */
};

static followed_text *open_texts;

static void replace_text(text_buffer *text, const quoin_file *contents)
{
    text->length = 0;
    text_buffer_reserve(text, contents->size);
    text_buffer_add(text, (const char *)contents->bytes, contents->size);
}

followed_text *follow_text(const char *path, text_buffer *text, const size_t *position)
{
    char *name = note_text_opened(path);
    const quoin_file *contents = name ? copy_file(path) : NULL;
    if (!contents) {
        free(name);
        return NULL;
    }
    replace_text(text, contents);
    drop_file(contents);
    followed_text *file = allocate(sizeof *file);
    *file = (followed_text){.next = open_texts, .name = name, .text = text, .position = position};
    return open_texts = file;
}

void before_followed_line(const followed_text *file)
{
    note_waiting_sizes();
    const bool is_edited = file->edited_line && *file->position + 1 >= file->edited_line &&
                           *file->position <= file->edited_line; /* the LF of a CR LF is still to come */
    offer_checkpoint(is_edited ? BEFORE_EDITED_LINE : BEFORE_LINE);
}

static void note_text(followed_text *file)
{
    const size_t end = *file->position;
    if (end > file->noted) {
        begin_record("text");
        add_text_field(file->name);
        add_number_field((int64_t)file->noted);
        add_number_field((int64_t)end);
        add_number_field((int64_t)hash_bytes(0, file->text->bytes + file->noted, end - file->noted));
        end_record(false);
        file->noted = end;
    }
    if (end == file->text->length) {
        begin_record("size");
        add_text_field(file->name);
        add_number_field((int64_t)end);
        end_record(false);
    }
}

void stop_following(followed_text *file)
{
    if (!file)
        return;
    note_text(file);
    followed_text **link = &open_texts;
    while (*link != file)
        link = &(*link)->next;
    *link = file->next;
    free(file->name);
    free(file);
}

void note_followed_texts(void)
{
    note_waiting_sizes();
    for (followed_text *file = open_texts; file; file = file->next)
        note_text(file);
}

static size_t first_changed_line(const text_buffer *old, const quoin_file *new, size_t from)
{
    size_t line = 0, at = from;
    for (; at < old->length && at < new->size && old->bytes[at] == (char)new->bytes[at]; at++)
        if (old->bytes[at] == '\n' || old->bytes[at] == '\r')
            line = at + 1;
    return at == old->length && at == new->size ? 0 : line;
}

/* A file that has lost what was read from it keeps its old text. Its facts fail, so the run is not used. */
void reload_followed_texts(void)
{
    for (followed_text *file = open_texts; file; file = file->next) {
        const quoin_file *contents = copy_file(file->name);
        if (contents && contents->size >= *file->position) {
            file->edited_line = first_changed_line(file->text, contents, *file->position);
            replace_text(file->text, contents);
        }
        drop_file(contents);
    }
}
