/* Shell escape: whether a document may run a command, and running it. */
#ifndef QUOIN_INPUT_SHELL_H
#define QUOIN_INPUT_SHELL_H

#include <stdio.h>

#include "core/state/types.h"

/* The numbers are those of status.shell_escape. */
typedef enum {
    SHELL_DISABLED,
    SHELL_ENABLED,
    SHELL_RESTRICTED
} shell_mode;

typedef enum {
    COMMAND_ALLOWED,
    COMMAND_DISABLED,   /* shell escape is off */
    COMMAND_NOT_LISTED, /* the program is not in shell_escape_commands */
    COMMAND_BAD_QUOTES,
} command_verdict;

/* From the command line, or else from texmf.cnf. */
shell_mode shell_escape_mode(void);
/* Whether the mode lets that program run, for callers that pass its arguments without a shell. */
bool may_run_program(const char *program);
/* The listed programs keep their writing to the current folder, so that must be one of the job's. */
bool programs_may_run_here(void);
/* When the command is allowed, `*safe` gets the line to give the shell, which the caller frees. In
 * restricted mode each of its arguments is quoted. */
command_verdict check_command(const char *line, char **safe);
/* The quoting of restricted mode alone. NULL if the line's quotes are wrong. */
char *quote_command(const char *line);

/* popen, if check_command allows it; otherwise it warns and returns NULL. End with pclose. */
FILE *open_command_pipe(const char *line, const char *mode);

#endif
