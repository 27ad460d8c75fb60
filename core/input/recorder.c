#include "core/input/recorder.h"

#include <stdlib.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/report/error.h"

static struct {
    FILE *file;
    text_buffer waiting; /* the lines from before the job had a name */
    char **inputs;
    size_t input_count, input_capacity;
} recorder;

static void record(const char *direction, const char *path)
{
    if (!options.recorder)
        return;
    char *line = format_text("%s %s\n", direction, path);
    if (recorder.file) {
        (void)fputs(line, recorder.file);
        (void)fflush(recorder.file);
    } else {
        text_buffer_add_string(&recorder.waiting, line);
    }
    free(line);
}

void record_input(const char *path)
{
    note_contents(path);
    record_followed_input(path);
}

void record_followed_input(const char *path)
{
    record("INPUT", path);
    if (!options.ini)
        return;
    if (recorder.input_count == recorder.input_capacity) {
        recorder.input_capacity = 2 * recorder.input_capacity + 64;
        recorder.inputs = reallocate(recorder.inputs, recorder.input_capacity * sizeof(char *));
    }
    recorder.inputs[recorder.input_count++] = duplicate_text(path);
}

void record_output(const char *path)
{
    note_output(path);
    record("OUTPUT", path);
}

void start_recorder_file(const char *job)
{
    if (!options.recorder || recorder.file)
        return;
    char *name = format_text("%s.fls", job);
    char *path = output_path(name);
    char *folder = getcwd(NULL, 0);
    recorder.file = may_write_job_file(path) ? fopen(path, "we") : NULL;
    note_output(path);
    if (recorder.file)
        (void)fprintf(recorder.file, "PWD %s\n%s", folder ? folder : ".",
                      text_buffer_string(&recorder.waiting));
    else
        report_warning("recorder", "cannot write %s", path);
    text_buffer_free(&recorder.waiting);
    free(folder);
    free(path);
    free(name);
}

void close_recorder_file(void)
{
    if (recorder.file)
        (void)fclose(recorder.file);
    recorder.file = NULL;
}

size_t recorded_input_count(void)
{
    return recorder.input_count;
}

const char *recorded_input(size_t index)
{
    return recorder.inputs[index];
}
