/* Main control: the loop that reads commands and carries them out, and its recoveries from misplaced ones.
 * A command that it has no case for goes to its primitive's `run`, or to perform_assignment. */
#ifndef QUOIN_BUILD_CONTROL_H
#define QUOIN_BUILD_CONTROL_H

#include "core/format/subsystem.h"
#include "core/input/token_list.h"

extern const subsystem build_subsystem;

/* Starts \everyjob and typesets until \end or \dump. Then closes the input and reports open groups and
 * conditionals. Returns true if a format is to be dumped. */
bool run_main_control(void);

/* Carries out one command that does not expand, as the loop does. */
void run_command(command read);

/* Local control runs commands in the middle of something else, in restricted horizontal mode, until the
 * matching \endlocalcontrol. Put end_local_control_token() in the input, then what is to be run, and call
 * run_local_control. */
token end_local_control_token(void);
void run_local_control(void);
/* All three steps for a list, which stays the caller's. */
void run_tokens_locally(token_list list);
/* Local control in the present mode, for a command that expands: the scan that it interrupts waits. */
void run_control_within_scan(void);
/* Makes the innermost local loop end after its present command, as tex.quittoks does. */
void end_local_control(void);
int32_t local_control_level(void);
/* Says so, with the level, when \tracingnesting is above 2. */
void trace_local_control(const char *event);

/* "You can't use `\x' in vertical mode" */
void report_illegal_command(command read);
/* The command cannot end the current group: inserts what would, and has the command read again. */
void recover_from_open_group(command read);
/* "Missing $ inserted", and has the command read again. */
void insert_missing_dollar(command read);

#endif
