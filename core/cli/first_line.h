/* The job's first line, from the command line or the terminal, and the format and program name that follow
 * from it. */
#ifndef QUOIN_CLI_FIRST_LINE_H
#define QUOIN_CLI_FIRST_LINE_H

/* Fills in options.format_name and options.program_name where no flag has. The format stays NULL in a
 * run with --ini that names none. */
void choose_format_and_program(void);

/* The operands joined, or else a line typed at the ** prompt; NULL if the terminal has none. An "&format"
 * at its start sets options.format_name and is left out. The caller frees the line. */
char *read_first_line(void);

#endif
