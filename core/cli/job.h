/* The job: its name, its log, its clock, and its course from the banner to the exit status. */
#ifndef QUOIN_CLI_JOB_H
#define QUOIN_CLI_JOB_H

#include <time.h>

#include "core/state/types.h"

/* "This is Quoin, Version ..." */
extern const char job_banner[];

/* Whether a document is being typeset, as opposed to a script being run. */
bool job_is_typesetting(void);

/* The job's name without quotes, or NULL while it has none. */
const char *job_name_if_known(void);
/* The same, but a job with no name becomes "texput" and opens its log. */
const char *job_name(void);
/* What \jobname gives: the name, passed through process_jobname. The caller frees it. */
char *job_name_for_tex(void);
/* \input calls this with the path of its file, once that is open and before it prints "(". The
 * first call names the job and opens the log. */
void name_job_after_file(const char *name);
/* Opens the log unless it is open. */
void ensure_log_is_open(void);
/* The log's name in the output directory, or NULL while it is not open. */
const char *log_file_name(void);

/* \formatname: the loaded format's, or "" in a run without one. */
const char *job_format_name(void);

/* When the job started: SOURCE_DATE_EPOCH if that is set. `*is_utc` is true then, and under --utc. */
time_t job_start_time(bool *is_utc);
/* Takes the place of SOURCE_DATE_EPOCH, as texconfig.start_time does. */
void set_job_start_time(time_t moment);
/* The moment that \time, \day, \month and \year give; in local time, unless under --utc. */
struct tm job_calendar_time(void);
/* The first \randomseed: from the clock, or from SOURCE_DATE_EPOCH. */
int32_t job_random_seed(void);

/* Starts the engine, loads the format, typesets, and exits. `engine_is_ready`, which may be NULL, is
 * called once the format is loaded and before any input is read. */
_Noreturn void run_job(void (*engine_is_ready)(void));

/* Closes the \write files, the back end's output and the log, and exits with the status that
 * errors.history calls for. Fatal errors end here; a second call, from within the first, only exits. */
_Noreturn void end_job(void);
/* Has end_job call `finish` after the log is closed. */
void at_end_of_job(void (*finish)(void));
/* Makes a job that has no errors exit with `status`, as status.setexitcode does. */
void set_job_exit_status(int status);

#endif
