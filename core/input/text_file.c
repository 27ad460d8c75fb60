#include "core/input/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/encodings.h"
#include "core/input/files.h"
#include "core/input/followed_text.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"

enum {
    CHUNK_SIZE = 32 << 10,
    MAX_LINE_LENGTH = 256 << 20,
};

struct text_file {
    char *path;
    line_reader *reader;
    FILE *pipe;
    int descriptor;
    text_buffer held; /* read, and from `start` on not yet handed out */
    size_t start;
    followed_text *followed;
    bool is_started, is_exhausted, has_returns, follows_return;
};

/* Drops what has been handed out and reads more. False at the end of the file. */
static bool refill(text_file *file)
{
    text_buffer *held = &file->held;
    if (file->is_exhausted)
        return false;
    if (file->start) {
        held->length -= file->start;
        memmove(held->bytes, held->bytes + file->start, held->length);
        file->start = 0;
    }
    if (held->length > MAX_LINE_LENGTH)
        capacity_exceeded("buffer size", MAX_LINE_LENGTH);
    text_buffer_reserve(held, CHUNK_SIZE);
    ssize_t count = 0;
    do
        count = read(file->descriptor, held->bytes + held->length, CHUNK_SIZE);
    while (count < 0 && errno == EINTR);
    if (count < 0)
        report_warning("file", "reading `%s' failed (%s)", file->path, strerror(errno));
    file->is_exhausted = count <= 0;
    if (file->is_exhausted)
        return false;
    file->has_returns = file->has_returns || memchr(held->bytes + held->length, '\r', (size_t)count);
    held->length += (size_t)count;
    return true;
}

static void start_reading(text_file *file)
{
    file->is_started = true;
    refill(file);
    const unicode_form form = detect_unicode_form(file->held.bytes, file->held.length);
    if (form.unit_size == 1) {
        file->start = form.mark_size;
        return;
    }
    while (refill(file))
        continue;
    if (file->followed)
        note_contents(file->path);
    stop_following(file->followed);
    file->followed = NULL;
    convert_to_utf8(&file->held, form);
}

/* Where the line ends, searching from `from`; the buffer's length if it does not end there. */
static size_t find_line_end(const text_file *file, size_t from)
{
    const text_buffer *held = &file->held;
    if (file->has_returns) {
        while (from < held->length && held->bytes[from] != '\n' && held->bytes[from] != '\r')
            from++;
        return from;
    }
    const char *end = from < held->length ? memchr(held->bytes + from, '\n', held->length - from) : NULL;
    return end ? (size_t)(end - held->bytes) : held->length;
}

static bool take_line(text_file *file, const char **line, size_t *length)
{
    text_buffer *held = &file->held;
    if (file->followed)
        before_followed_line(file->followed);
    if (!file->is_started)
        start_reading(file);
    if (file->follows_return && (file->start < held->length || refill(file)) &&
        held->bytes[file->start] == '\n')
        file->start++;

    size_t taken = 0;
    do
        taken = find_line_end(file, file->start + taken) - file->start;
    while (file->start + taken == held->length && refill(file));

    const bool has_end = file->start + taken < held->length;
    if (!has_end && taken == 0)
        return false;
    *line = held->bytes + file->start;
    *length = taken;
    file->follows_return = has_end && (*line)[taken] == '\r';
    file->start += taken + has_end;
    return true;
}

bool read_text_line(text_file *file, const char **line, size_t *length)
{
    if (!(file->reader ? file->reader->read_line(file->reader, line, length) : take_line(file, line, length)))
        return false;
    while (*length > 0 && (*line)[*length - 1] == ' ')
        --*length;
    return true;
}

static bool open_pipe(text_file *file, const char *name)
{
    file->path = duplicate_text(name);
    file->pipe = open_command_pipe(name + 1, "r");
    if (file->pipe)
        file->descriptor = fileno(file->pipe);
    return file->pipe != NULL;
}

static bool open_named(text_file *file, const char *name, int32_t stream)
{
    file->path =
        callbacks.find_read_file ? callbacks.find_read_file(name, stream) : find_file(QUOIN_FILE_TEX, name);
    if (!file->path)
        return false;
    if (callbacks.open_read_file) {
        file->reader = callbacks.open_read_file(file->path);
        return file->reader != NULL;
    }
    /* The policy is about what the document asks for: a name found along the search path is no escape. One
     * with a variable or a home folder in it could stand for anything. */
    if (!may_read_name(strchr(name, '$') || name[0] == '~' ? file->path : name) ||
        !sandbox_lets_read(file->path)) {
        (void)fprintf(stderr, "\n%s: not reading from `%s' (%s)\n", options.command_name, name,
                      file_policy_setting(false));
        return false;
    }
    file->followed = follow_text(file->path, &file->held, &file->start);
    if (file->followed) {
        file->is_exhausted = file->has_returns = true;
        record_followed_input(file->path);
        return true;
    }
    file->descriptor = is_folder(file->path) ? -1 : open(file->path, O_RDONLY | O_CLOEXEC);
    if (file->descriptor >= 0)
        record_input(file->path);
    return file->descriptor >= 0;
}

text_file *open_text_file(const char *name, int32_t stream)
{
    text_file *file = allocate_zeroed(1, sizeof *file);
    file->descriptor = -1;
    const bool is_command = name[0] == '|' && shell_escape_mode() != SHELL_DISABLED;
    if (is_command ? open_pipe(file, name) : open_named(file, name, stream))
        return file;
    close_text_file(file);
    return NULL;
}

const char *text_file_path(const text_file *file)
{
    return file->path;
}

void close_text_file(text_file *file)
{
    if (file->reader)
        file->reader->close(file->reader);
    else if (file->pipe)
        (void)pclose(file->pipe);
    else if (file->descriptor >= 0)
        (void)close(file->descriptor);
    stop_following(file->followed);
    text_buffer_free(&file->held);
    free(file->path);
    free(file);
}
