/* Creating files: the functions of core/input/files.h that write. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/cli/limits.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/journal.h"
#include "core/report/print.h"

typedef struct write_stream {
    struct write_stream *next;
    FILE *file;
    char *path;
    bool is_pipe;
} write_stream;

static write_stream *open_streams;
static char *main_output_path;

char *output_path(const char *name)
{
    if (!options.output_directory || name[0] == '/')
        return duplicate_text(name);
    return format_text("%s/%s", options.output_directory, name);
}

const char *name_in_output_directory(const char *path)
{
    const char *folder = options.output_directory;
    const size_t length = folder ? strlen(folder) : 0;
    return folder && strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

/* Takes over `wanted`. */
static FILE *create_at(char *wanted, char **path, quoin_message *message)
{
    const bool is_allowed = sandbox_lets_write(wanted);
    FILE *file = is_allowed ? fopen(wanted, "wbe") : NULL;
    if (file)
        record_output(wanted);
    else if (!is_allowed)
        quoin_fail(message, "not writing to `%s' (%s)", wanted, file_policy_setting(true));
    else
        quoin_fail(message, "cannot write `%s' (%s)", wanted, strerror(errno));
    if (file && path)
        *path = wanted;
    else
        free(wanted);
    return file;
}

/* `quoin build` chose the output directory, so the author cannot be asked to make chapters/ in it. */
static void make_folders_for(const char *name)
{
    if (!journal || !options.output_directory || name[0] == '/' || !strchr(name, '/') || strstr(name, "../"))
        return;
    char *folder = output_path(name);
    *strrchr(folder, '/') = '\0';
    if (sandbox_lets_write(folder))
        make_folders(folder);
    free(folder);
}

static FILE *create_in_place(const char *name, char **path, quoin_message *message)
{
    make_folders_for(name);
    FILE *file = create_at(output_path(name), path, message);
    if (!file && name[0] != '/' && fallback_output_folder())
        file = create_at(format_text("%s/%s", fallback_output_folder(), name), path, message);
    return file;
}

FILE *create_file(const char *name, char **path, quoin_message *message)
{
    if (may_write_name(name))
        return create_in_place(name, path, message);
    quoin_fail(message, "not writing to `%s' (%s)", name, file_policy_setting(true));
    return NULL;
}

/* A callback gives the whole path, so the output directory does not apply; the policy still does. */
static FILE *create_as_answered(char *answer, char **path, quoin_message *message)
{
    if (answer && may_write_file(answer))
        return create_at(answer, path, message);
    if (answer)
        quoin_fail(message, "not writing to `%s' (%s)", answer, file_policy_setting(true));
    else
        quoin_fail(message, "the callback that names output files gave no name");
    free(answer);
    return NULL;
}

static char *with_default_suffix(const char *name, const char *suffix)
{
    return format_text("%s%s", name, strchr(base_name(name), '.') ? "" : suffix);
}

/* A name typed at the terminal ends at a space outside quotes. */
static char *typed_file_name(const char *line)
{
    char *name = allocate_zeroed(strlen(line) + 1, 1), *end = name;
    bool is_quoted = false;
    for (line += strspn(line, " "); *line && (is_quoted || *line != ' '); line++) {
        if (*line == '"')
            is_quoted = !is_quoted;
        else
            *end++ = *line;
    }
    return name;
}

char *prompt_for_file_name(const char *name, const char *purpose, const char *suffix)
{
    const bool is_input = strcmp(purpose, "input file name") == 0;
    begin_error(is_input ? "I can't find file `%s'." : "I can't write on file `%s'.", name);
    printer.echo = NULL;
    journal_error(text_buffer_string(&errors.last_message), NULL);
    print_to(usual_channel());
    if (is_input || strcmp(suffix, ".tex") == 0 || !suffix[0])
        show_context();
    if (is_input)
        print_on_new_line("(Press Enter to retry, or Control-D to exit)");
    print_on_new_line("Please type another ");
    print_text(purpose);
    if (errors.interaction < SCROLL_MODE)
        fatal_error("*** (job aborted, file error in nonstop mode)");

    text_buffer line = {0};
    prompt_for_line(": ", &line);
    char *typed = typed_file_name(text_buffer_string(&line));
    char *answer = typed[0] ? with_default_suffix(typed, is_input ? "" : suffix) : duplicate_text(name);
    free(typed);
    text_buffer_free(&line);
    return answer;
}

/* Takes over `name`. TeX's message has no place for the cause, so that goes to the standard error. */
static char *ask_again(char *name, const quoin_message *cause, const char *purpose, const char *suffix)
{
    flush_terminal();
    (void)fprintf(stderr, "\n%s: %s\n", options.command_name, cause->text);
    char *next = prompt_for_file_name(name, purpose, suffix);
    free(name);
    return next;
}

const char *output_file_name(void)
{
    return main_output_path ? name_in_output_directory(main_output_path) : NULL;
}

/* The job's name comes from the user, not from the document, so the policy applies only if the document
 * has changed the folder. */
FILE *create_job_output(const char *suffix, char **path)
{
    const bool is_log = strcmp(suffix, ".log") == 0;
    char *name = format_text("%s%s", is_log ? job_name_if_known() : job_name(), suffix);
    for (;;) {
        quoin_message cause;
        FILE *file = NULL;
        if (is_log && callbacks.find_write_file)
            file = create_as_answered(callbacks.find_write_file(name, 0), path, &cause);
        else if (!is_log && callbacks.find_output_file)
            file = create_as_answered(callbacks.find_output_file(name), path, &cause);
        else if (job_has_changed_folder())
            file = create_file(name, path, &cause);
        else
            file = create_in_place(name, path, &cause);
        if (file) {
            if (!is_log && !main_output_path) {
                main_output_path = duplicate_text(path ? *path : name);
                remove_at_limit(main_output_path);
            }
            free(name);
            return file;
        }
        name = ask_again(name, &cause, is_log ? "transcript file name" : "file name for output", suffix);
    }
}

static bool try_write_stream(write_stream *opened, int32_t stream, const char *name, quoin_message *cause)
{
    opened->is_pipe = name[0] == '|' && shell_escape_mode() != SHELL_DISABLED;
    if (opened->is_pipe) {
        /* The command does not include the suffix that a name without one was given. */
        const size_t length = strlen(name) - (has_suffix(name, ".tex") && !strpbrk(name, " >") ? 4 : 0);
        char *command_line = format_text("%.*s", (int)length - 1, name + 1);
        opened->file = open_command_pipe(command_line, "w");
        opened->path = opened->file ? duplicate_text(name) : NULL;
        quoin_fail(cause, "cannot run `%s'", command_line);
        free(command_line);
    } else if (callbacks.find_write_file) {
        opened->file = create_as_answered(callbacks.find_write_file(name, stream + 1), &opened->path, cause);
    } else {
        opened->file = create_file(name, &opened->path, cause);
    }
    return opened->file != NULL;
}

static void log_write_stream(int32_t stream, const char *name)
{
    if (!log_file_name() || callbacks.find_write_file || !configuration_flag("log_openout", false))
        return;
    const print_target saved = print_to(TO_LOG);
    const int32_t column = printer.log_column; /* LuaTeX leaves it as it was */
    print_newline();
    print_format("\\openout%d = %s", stream, name);
    print_newline();
    printer.log_column = column;
    restore_print_target(saved);
}

FILE *open_write_stream(int32_t stream, const char *name)
{
    write_stream *opened = allocate_zeroed(1, sizeof *opened);
    char *full_name = with_default_suffix(name, ".tex");
    quoin_message cause;
    while (!try_write_stream(opened, stream, full_name, &cause))
        full_name = ask_again(full_name, &cause, "output file name", ".tex");
    log_write_stream(stream, full_name);
    free(full_name);
    opened->next = open_streams;
    open_streams = opened;
    return opened->file;
}

void close_write_stream(FILE *file)
{
    write_stream **link = &open_streams;
    while (*link && (*link)->file != file)
        link = &(*link)->next;
    write_stream *closed = *link;
    if (!closed)
        return;
    *link = closed->next;
    const bool had_failed = ferror(file) != 0;
    if (closed->is_pipe) {
        (void)pclose(file);
    } else if (fclose(file) != 0 || had_failed) {
        report_warning("file", "writing `%s' failed (%s)", closed->path, strerror(errno));
        if (errors.history < JOB_HAD_ERRORS)
            errors.history = JOB_HAD_ERRORS;
    }
    free(closed->path);
    free(closed);
}
