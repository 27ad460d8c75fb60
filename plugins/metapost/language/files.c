/* input, readfrom and write. The find_file hook turns a name into a path, and the engine's file policy has
 * the last word on it. */
#include "interpreter.h"

#include <quoin/files.h>
#include <sys/stat.h>

enum {
    MOST_INPUTS = 300,
    MOST_OPEN_FILES = 255
};

static string *ask_for_file(interpreter *mp, const char *name, const char *mode, const char *kind)
{
    const figure_text found = mp->settings.hooks.find_file(mp->settings.hooks.context, name, mode, kind);
    return found.bytes ? new_string(&mp->memory, found.bytes, found.length) : NULL;
}

static string *read_whole_file(interpreter *mp, const char *where)
{
    struct stat facts;
    if (!mp->settings.host->files->may_read(where) || stat(where, &facts) != 0 || !S_ISREG(facts.st_mode))
        return NULL;
    string *content = new_string(&mp->memory, NULL, (size_t)facts.st_size);
    FILE *stream = fopen(where, "rb");
    const bool is_whole = stream && fread(content->bytes, 1, content->length, stream) == content->length;
    if (stream)
        (void)fclose(stream);
    if (is_whole)
        return content;
    drop_string(&mp->memory, content);
    return NULL;
}

loaded_file load_file(interpreter *mp, const char *name, const char *suffix, const char *kind)
{
    text whole = {0};
    append_text(&mp->memory, &whole, name, strlen(name));
    append_text(&mp->memory, &whole, suffix, strlen(suffix));
    string *where = ask_for_file(mp, whole.items, "r", kind);
    string *content = where ? read_whole_file(mp, where->bytes) : NULL;
    DISCARD(&mp->memory, whole);
    if (content)
        return (loaded_file){where, content};
    drop_string(&mp->memory, where);
    return (loaded_file){NULL, NULL};
}

void start_input(interpreter *mp)
{
    string *name = lex_file_name(mp);
    if (!name) {
        complain(mp, "Use `scantokens' to make a file name in a macro. This `input' is ignored.",
                 "File names can't appear within macros");
        return;
    }
    if (mp->open_inputs == MOST_INPUTS)
        exceed_capacity(mp, "text input levels", MOST_INPUTS);
    const char *period = strrchr(name->bytes, '.');
    loaded_file file = {NULL, NULL};
    if (!period || strchr(period, '/'))
        file = load_file(mp, name->bytes, ".mp", "mp");
    if (!file.content)
        file = load_file(mp, name->bytes, "", "mp");
    if (!file.content) {
        complain(mp, "It was not found, or the job's file policy (openin_any) forbids it.",
                 "I can't open file `%t'", name);
        stop_fatally(mp, "*** (job aborted, file error in nonstop mode)", "Emergency stop");
    }
    make_room(mp, file.path->length);
    say(mp, "(%t", file.path);
    push_source(mp, SOURCE_FILE, file.content);
    drop_string(&mp->memory, file.path);
    drop_string(&mp->memory, name);
}

static open_file *find_open_file(const interpreter *mp, const string *name, bool is_output)
{
    for (size_t i = 0; i < mp->files.count; i++) {
        open_file *each = &mp->files.items[i];
        if ((each->output != NULL) == is_output && strcmp(each->name->bytes, name->bytes) == 0)
            return each;
    }
    return NULL;
}

/* False if something written was lost. */
static bool close_file(interpreter *mp, open_file *closed)
{
    const bool is_whole = !closed->output || fclose(closed->output) == 0;
    drop_string(&mp->memory, closed->name);
    drop_string(&mp->memory, closed->input.text);
    *closed = mp->files.items[--mp->files.count];
    return is_whole;
}

/* Room is made before a file is opened, so that running out of memory cannot leave it open. */
static void prepare_to_open(interpreter *mp)
{
    if (mp->files.count == MOST_OPEN_FILES)
        exceed_capacity(mp, "open files", MOST_OPEN_FILES);
    RESERVE(&mp->memory, mp->files, mp->files.count + 1);
}

typedef struct {
    char digits[12];
} stream_number;

/* The kind that find_file is told for a text file: how many are open in the same direction. */
static stream_number next_stream(const interpreter *mp, bool is_output)
{
    unsigned count = 0;
    for (size_t i = 0; i < mp->files.count; i++)
        count += (mp->files.items[i].output != NULL) == is_output;
    stream_number number;
    (void)snprintf(number.digits, sizeof number.digits, "%u", count);
    return number;
}

static open_file *open_input(interpreter *mp, string *name)
{
    prepare_to_open(mp);
    const loaded_file file = load_file(mp, name->bytes, "", next_stream(mp, false).digits);
    if (!file.content)
        return NULL;
    drop_string(&mp->memory, file.path);
    APPEND(&mp->memory, mp->files,
           (open_file){keep_string(name), NULL, {.text = file.content, .next_line = file.content->bytes}});
    return &LAST(mp->files);
}

string *read_line_from(interpreter *mp, string *name)
{
    open_file *file = find_open_file(mp, name, false);
    if (!file)
        file = open_input(mp, name);
    if (file && next_line(&file->input))
        return new_string(&mp->memory, file->input.line, (size_t)(file->input.line_end - file->input.line));
    if (file)
        close_file(mp, file);
    return new_string(&mp->memory, "", 1);
}

void close_input(interpreter *mp, const string *name)
{
    open_file *file = find_open_file(mp, name, false);
    if (file)
        close_file(mp, file);
}

static open_file *open_output(interpreter *mp, string *name)
{
    prepare_to_open(mp);
    string *where = ask_for_file(mp, name->bytes, "w", next_stream(mp, true).digits);
    FILE *stream =
        where && mp->settings.host->files->may_write(where->bytes) ? fopen(where->bytes, "wb") : NULL;
    drop_string(&mp->memory, where);
    if (!stream)
        return NULL;
    APPEND(&mp->memory, mp->files, (open_file){.name = keep_string(name), .output = stream});
    return &LAST(mp->files);
}

/* A line of one zero byte closes the file. */
void write_line_to(interpreter *mp, string *name, const string *line)
{
    open_file *file = find_open_file(mp, name, true);
    if (!file)
        file = open_output(mp, name);
    bool is_written = false;
    if (file && line->length == 1 && line->bytes[0] == '\0')
        is_written = close_file(mp, file);
    else if (file)
        is_written = fwrite(line->bytes, 1, line->length, file->output) == line->length &&
                     fputc('\n', file->output) != EOF && fflush(file->output) == 0;
    if (!is_written)
        complain_here(mp, "The system, or the job's file policy (openout_any), does not allow it.",
                      "I can't write on file `%t'", name);
}

void close_files(interpreter *mp)
{
    while (mp->files.count > 0)
        close_file(mp, &LAST(mp->files));
}
