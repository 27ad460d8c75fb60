#include "core/input/shell.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/file_policy.h"
#include "core/input/finder.h"
#include "core/input/locations.h"
#include "core/report/text_buffer.h"

static const char blanks[] = " \t\r\n";

static struct {
    bool is_settled;
    shell_mode mode;
    const char *programs; /* with commas between them */
} shell;

static shell_mode configured_mode(void)
{
    char *value = configuration_text("shell_escape");
    shell_mode mode = SHELL_DISABLED;
    if (value && value[0] == 'p')
        mode = SHELL_RESTRICTED;
    else if (value && value[0] && strchr("ty1", value[0]))
        mode = SHELL_ENABLED;
    free(value);
    return mode;
}

shell_mode shell_escape_mode(void)
{
    if (!shell.is_settled) {
        shell.is_settled = true;
        shell.mode =
            options.shell_escape == OPTION_UNSET ? configured_mode() : (shell_mode)options.shell_escape;
        shell.programs =
            options.shell_commands ? options.shell_commands : configuration_text("shell_escape_commands");
    }
    return shell.mode;
}

bool programs_may_run_here(void)
{
    return !job_has_changed_folder() || may_write_file(".");
}

bool may_run_program(const char *program)
{
    if (shell_escape_mode() != SHELL_RESTRICTED)
        return shell.mode == SHELL_ENABLED;
    if (!programs_may_run_here())
        return false;
    const size_t wanted = strlen(program);
    for (const char *listed = shell.programs; listed && *(listed += strspn(listed, ", "));) {
        const size_t length = strcspn(listed, ", ");
        if (length == wanted && memcmp(listed, program, length) == 0)
            return true;
        listed += length;
    }
    return false;
}

/* Copies one argument in single quotes. Returns where it ends, or NULL if a double quote is left open. */
static const char *quote_argument(text_buffer *out, const char *text)
{
    bool is_quoted = false;
    text_buffer_add_string(out, " '");
    for (; *text && (is_quoted || !strchr(blanks, *text)); text++) {
        if (*text == '"')
            is_quoted = !is_quoted;
        else
            text_buffer_add_byte(out, *text);
    }
    text_buffer_add_byte(out, '\'');
    return is_quoted ? NULL : text;
}

char *quote_command(const char *line)
{
    if (strchr(line, '\''))
        return NULL;
    text_buffer out = {0};
    line += strspn(line, blanks);
    const size_t length = strcspn(line, blanks);
    text_buffer_add(&out, line, length);
    for (line += length; line && *(line += strspn(line, blanks));)
        line = quote_argument(&out, line);
    char *quoted = line ? duplicate_text(text_buffer_string(&out)) : NULL;
    text_buffer_free(&out);
    return quoted;
}

command_verdict check_command(const char *line, char **safe)
{
    *safe = NULL;
    if (shell_escape_mode() == SHELL_DISABLED)
        return COMMAND_DISABLED;
    if (shell.mode == SHELL_ENABLED) {
        *safe = duplicate_text(line);
        return COMMAND_ALLOWED;
    }
    line += strspn(line, blanks);
    char *program = format_text("%.*s", (int)strcspn(line, blanks), line);
    const bool is_listed = may_run_program(program);
    free(program);
    if (!is_listed)
        return COMMAND_NOT_LISTED;
    *safe = quote_command(line);
    return *safe ? COMMAND_ALLOWED : COMMAND_BAD_QUOTES;
}

FILE *open_command_pipe(const char *line, const char *mode)
{
    static const char *const reasons[] = {
        [COMMAND_DISABLED] = "shell escape is disabled",
        [COMMAND_NOT_LISTED] = "the program is not in shell_escape_commands",
        [COMMAND_BAD_QUOTES] = "its quotes are unbalanced or single",
    };
    char *safe = NULL;
    const command_verdict verdict = check_command(line, &safe);
    if (verdict != COMMAND_ALLOWED) {
        /* Packages probe for shell escape in this way, so the refusal stays out of the log. */
        (void)fflush(stdout);
        (void)fprintf(stderr, "\nNot running `%s': %s.\n", line, reasons[verdict]);
        return NULL;
    }
    (void)fflush(NULL);
    FILE *pipe = popen(safe, mode);
    free(safe);
    return pipe;
}
