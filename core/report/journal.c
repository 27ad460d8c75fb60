#include "core/report/journal.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/text_source.h"
#include "core/state/meanings.h"

enum {
    LONGEST_NAME_SENT = 40,
    LONGEST_TEXT_SENT = 4000
};

FILE *journal;

static struct {
    cs_id subject;
    bool *is_name_sent; /* by control sequence */
    size_t name_count;
} told;

bool open_journal(int descriptor)
{
    journal = fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0 ? fdopen(descriptor, "w") : NULL;
    return journal != NULL;
}

void begin_record(const char *kind)
{
    (void)fputs(kind, journal);
}

void add_bytes_field(const char *bytes, size_t length)
{
    putc_unlocked('\t', journal);
    for (size_t at = 0; at < length; at++) {
        if (bytes[at] == '\t' || bytes[at] == '\n' || bytes[at] == '%')
            (void)fprintf(journal, "%%%02X", (unsigned)bytes[at]);
        else
            putc_unlocked(bytes[at], journal);
    }
}

void add_text_field(const char *text)
{
    add_bytes_field(text, strlen(text));
}

void add_number_field(int64_t number)
{
    (void)fprintf(journal, "\t%" PRId64, number);
}

void end_record(bool is_urgent)
{
    putc_unlocked('\n', journal);
    if (is_urgent)
        (void)fflush(journal);
}

static size_t shortened(size_t length)
{
    return length < LONGEST_TEXT_SENT ? length : LONGEST_TEXT_SENT;
}

static void add_places(void)
{
    int32_t line = input.line;
    for (const text_source *source = current_source(); source; source = source->outer) {
        if (source->file) {
            add_text_field(text_file_path(source->file));
            add_number_field(line);
            add_number_field((int64_t)source->position);
            add_bytes_field(source->line.bytes, shortened(source->line.length));
        }
        line = source->outer_line;
    }
}

static void record_message(const char *kind, const char *text, size_t length, const char *help)
{
    begin_record(kind);
    add_bytes_field(text, shortened(length));
    add_text_field(help ? help : "");
    add_places();
    end_record(false);
}

static bool is_typed_by_authors(cs_name name)
{
    return name.length > 1 && name.length <= LONGEST_NAME_SENT &&
           strspn(name.text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ*") == name.length;
}

/* Hints need the names that are defined where an error occurs. Each is sent once. */
static void record_defined_names(void)
{
    const size_t count = cs_count();
    if (count <= FIRST_NAMED_CS)
        return;
    told.is_name_sent = reallocate(told.is_name_sent, count * sizeof(bool));
    memset(told.is_name_sent + told.name_count, 0, (count - told.name_count) * sizeof(bool));
    told.name_count = count;
    begin_record("names");
    for (cs_id cs = FIRST_NAMED_CS; cs < count; cs++) {
        const uint8_t code = meanings[cs].code;
        if (told.is_name_sent[cs] || code == CMD_UNDEFINED_CS || code == CMD_RELAX || cs_is_hidden(cs))
            continue;
        told.is_name_sent[cs] = true;
        if (is_typed_by_authors(name_of_cs(cs)))
            add_text_field(name_of_cs(cs).text);
    }
    end_record(false);
}

void journal_subject(cs_id subject)
{
    told.subject = subject;
}

void journal_error(const char *message, const char *help)
{
    if (!journal)
        return;
    record_defined_names();
    if (told.subject) {
        const cs_name name = name_of_cs(told.subject);
        begin_record("subject");
        add_bytes_field(name.text, shortened(name.length));
        end_record(false);
        told.subject = NO_CS;
    }
    record_message("error", message, strlen(message), help);
}

void journal_warning(const char *message)
{
    if (journal)
        record_message("warning", message, strlen(message), NULL);
}

void journal_text(const char *text, size_t length)
{
    static const char *const marks[] = {"Warning", "warning", "Error", "No file "};
    for (size_t i = 0; journal && length > 0 && i < COUNT_OF(marks); i++) {
        if (memmem(text, length, marks[i], strlen(marks[i]))) {
            record_message("printed", text, length, NULL);
            return;
        }
    }
}

void journal_box_fault(const char *message, int32_t first_line)
{
    if (!journal)
        return;
    begin_record("box");
    add_text_field(message);
    add_number_field(first_line);
    add_places();
    end_record(false);
}

void journal_command(const char *line)
{
    if (!journal)
        return;
    begin_record("command");
    add_bytes_field(line, shortened(strlen(line)));
    end_record(false);
}

void journal_page(int32_t pages_shipped)
{
    if (!journal)
        return;
    begin_record("page");
    add_number_field(pages_shipped);
    end_record(true);
}
