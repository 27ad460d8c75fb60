#include "core/cli/job.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/build/control.h"
#include "core/build/streams.h"
#include "core/cli/checkpoint.h"
#include "core/cli/first_line.h"
#include "core/cli/limits.h"
#include "core/cli/options.h"
#include "core/format/format.h"
#include "core/format/sections.h"
#include "core/format/subsystems.h"
#include "core/input/confinement.h"
#include "core/input/files.h"
#include "core/input/sources.h"
#include "core/page/origins.h"
#include "core/page/ship.h"
#include "core/registry/callbacks.h"
#include "core/registry/plugin_faults.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/profile.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"
#include "core/state/random.h"

const char job_banner[] = "This is Quoin, Version " QUOIN_VERSION " (compatible with LuaTeX 1.15.0)";

static struct {
    bool is_typesetting, is_started, is_opening_log, is_ending;
    char *name, *first_line, *log_path;
    FILE *log;
    void (*finish)(void);
    int exit_status;
} job;

bool job_is_typesetting(void)
{
    return job.is_typesetting;
}

const char *job_name_if_known(void)
{
    return job.name;
}

const char *job_name(void)
{
    ensure_log_is_open();
    return job.name;
}

char *job_name_for_tex(void)
{
    const char *name = job_name();
    char *changed = callbacks.process_jobname ? callbacks.process_jobname(name, strlen(name)).bytes : NULL;
    return changed ? changed : duplicate_text(name);
}

static void name_job(const char *name, size_t length)
{
    if (options.job_name) {
        name = options.job_name;
        length = strlen(name);
    }
    char *end = job.name = allocate_zeroed(length + 1, 1);
    for (size_t i = 0; i < length; i++)
        if (name[i] != '"')
            *end++ = name[i];
}

void name_job_after_file(const char *name)
{
    if (job.name)
        return;
    const char *base = base_name(name), *dot = strrchr(base, '.');
    name_job(base, dot ? (size_t)(dot - base) : strlen(base));
    ensure_log_is_open();
}

static void write_shell_notice(FILE *out)
{
    if (options.sandbox)
        (void)fprintf(out, " sandbox enabled, %s Landlock.\n", kernel_has_landlock() ? "with" : "without");
    if (shell_escape_mode() != SHELL_DISABLED)
        (void)fprintf(out, " %ssystem commands enabled.\n",
                      shell_escape_mode() == SHELL_RESTRICTED ? "restricted " : "");
}

/* These lines are not broken, however long they are. */
static void write_log_heading(void)
{
    static const char months[] = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
    const struct tm now = job_calendar_time();
    (void)fprintf(job.log, "%s %s  %d %.3s %d %02d:%02d\n", job_banner, format_identifier(), now.tm_mday,
                  &months[3 * (size_t)now.tm_mon], now.tm_year + 1900, now.tm_hour, now.tm_min);
    write_shell_notice(job.log);
    if (errors.file_line_style)
        (void)fputs(" file:line:error style messages enabled.\n", job.log);
}

static void log_first_line(void)
{
    const print_target saved = print_to(TO_LOG);
    print_text("**");
    print_text(job.first_line ? job.first_line : "");
    print_newline();
    restore_print_target(saved);
}

void ensure_log_is_open(void)
{
    if (!job.name)
        name_job("texput", strlen("texput"));
    /* A failure to open the log is an error, and an error asks for the log. */
    if (job.log_path || job.is_opening_log || !job.is_started)
        return;
    job.is_opening_log = true;
    start_recorder_file(job.name);
    job.log = create_job_output(".log", &job.log_path);
    const bool has_heading = !callbacks.start_run && !CALLBACK_DISABLED(start_run);
    if (has_heading)
        write_log_heading();
    attach_log(job.log);
    if (has_heading)
        log_first_line();
    if (scripting.log_opened)
        scripting.log_opened();
}

const char *log_file_name(void)
{
    return job.log_path ? name_in_output_directory(job.log_path) : NULL;
}

const char *job_format_name(void)
{
    return loaded_format_name();
}

static void show_banner(void)
{
    if (callbacks.start_run) {
        callbacks.start_run();
    } else if (!CALLBACK_DISABLED(start_run)) {
        printf("%s%s\n", job_banner, options.ini ? "  (INITEX)" : "");
        write_shell_notice(stdout);
    }
}

static int32_t line_setting(int given, const char *variable, int32_t usual, int32_t least)
{
    const int32_t value = given != OPTION_UNSET ? given : configuration_number(variable, usual);
    return value < least ? least : value;
}

static void apply_report_options(void)
{
    printer.max_print_line = line_setting(options.max_print_line, "max_print_line", 79, 60);
    printer.error_line = line_setting(options.error_line, "error_line", 79, 45);
    printer.half_error_line = line_setting(options.half_error_line, "half_error_line", 50, 30);
    if (printer.half_error_line > printer.error_line - 15)
        printer.half_error_line = printer.error_line - 15;
    errors.halt_on_error = options.halt_on_error;
    errors.file_line_style = options.file_line_error == OPTION_UNSET
                                 ? configuration_flag("file_line_error_style", false)
                                 : options.file_line_error != 0;
    set_interaction(options.interaction == OPTION_UNSET ? errors.interaction
                                                        : (interaction_mode)options.interaction);
}

static void apply_parameter_options(void)
{
    const struct tm now = job_calendar_time();
    overwrite_word(INT_TIME, now.tm_hour * 60 + now.tm_min);
    overwrite_word(INT_DAY, now.tm_mday);
    overwrite_word(INT_MONTH, now.tm_mon + 1);
    overwrite_word(INT_YEAR, now.tm_year + 1900);
    set_random_seed(job_random_seed());
    if (options.output_format)
        overwrite_word(INT_OUTPUT_MODE, strcmp(options.output_format, "pdf") == 0);
    if (options.draft_mode)
        overwrite_word(INT_DRAFT_MODE, 1);
    apply_synctex_option(options.synctex);
}

static void print_section_sizes(void)
{
    for (size_t i = 0; i < format_section_count(); i++) {
        const format_section *section = format_section_at(i);
        if (section->space) {
            print_on_new_line("");
            print_format(" %zu bytes out of %zu for %s", section->space->used, section->space->reserved,
                         section->name);
        }
    }
    print_newline();
}

static _Noreturn void refuse_to_start(const char *reason)
{
    puts(reason);
    exit(EXIT_FAILURE);
}

/* Everything that guards the job is read now, before a document can change the environment. */
static void settle_guards(void)
{
    settle_file_policy();
    (void)shell_escape_mode();
    (void)plugin_count();
}

static void start_engine(void)
{
    quoin_message message;
    (void)engine_fingerprint();
    if (!options.format_name)
        start_subsystems_fresh();
    else if (!load_format(options.format_name, &message))
        refuse_to_start(message.text);
    apply_report_options();
    apply_parameter_options();
    set_first_line(job.first_line);
    start_limits();
    if (!enter_sandbox(&message))
        refuse_to_start(message.text);
    job.is_started = true;
    if (options.debug_format)
        print_section_sizes();
}

_Noreturn void run_job(void (*engine_is_ready)(void))
{
    job.is_typesetting = true;
    start_journal();
    choose_format_and_program();
    settle_guards();
    set_up_subsystems();
    warn_of_plugin_faults();
    show_banner();
    job.first_line = read_first_line();
    if (!job.first_line)
        refuse_to_start("\n! End of file on the terminal... why?");
    start_engine();
    if (engine_is_ready)
        engine_is_ready();
    run_plugin_callbacks("start_run", NULL);
    if (options.journal && options.first_operand < options.argc)
        start_only_file(options.argv[options.first_operand]);
    else if (first_line_names_a_file())
        start_input();
    if (run_main_control())
        dump_format();
    end_job();
}

static void log_statistics(void)
{
    if (!job.log || integer_parameter(INT_TRACING_STATS) <= 0 || callbacks.stop_run ||
        CALLBACK_DISABLED(stop_run))
        return;
    const print_target saved = print_to(TO_LOG);
    print_on_new_line("");
    print_newline();
    print_text("Here is how much of Quoin's memory you used:");
    print_on_new_line("");
    print_format(" %u control sequences", cs_count());
    print_section_sizes();
    restore_print_target(saved);
}

static void close_log(void)
{
    if (!job.log)
        return;
    const bool is_announced =
        (usual_channel() & TO_TERMINAL) && !callbacks.stop_run && !CALLBACK_DISABLED(stop_run);
    (void)fputc('\n', job.log);
    const bool had_failed = ferror(job.log) != 0;
    const bool is_written = fclose(job.log) == 0 && !had_failed;
    const int cause = errno;
    printer.log = job.log = NULL;
    print_to(usual_channel());
    if (!is_written) {
        (void)fprintf(stderr, "\n%s: writing `%s' failed (%s)\n", options.command_name, job.log_path,
                      strerror(cause));
        errors.history = JOB_FAILED;
    } else if (is_announced) {
        const char *quote = strchr(log_file_name(), ' ') ? "\"" : "";
        print_on_new_line("Transcript written on ");
        print_format("%s%s%s.", quote, log_file_name(), quote);
    }
}

static void close_job(void)
{
    close_write_streams();
    log_statistics();
    finish_output(errors.history != JOB_FAILED);
    if (callbacks.stop_run && errors.history != JOB_FAILED)
        callbacks.stop_run();
    run_plugin_callbacks("stop_run", NULL);
    finish_profile(job.log);
    close_log();
    if (callbacks.wrapup_run)
        callbacks.wrapup_run();
}

_Noreturn void end_job(void)
{
    const bool is_first_call = !job.is_ending;
    job.is_ending = true;
    if (is_first_call && job.is_started)
        close_job();
    if (is_first_call && job.finish)
        job.finish();
    close_recorder_file();
    finish_journal();
    flush_terminal();
    if (printer.terminal_column > 0)
        (void)putchar('\n');
    exit(!is_first_call || errors.history >= JOB_HAD_ERRORS ? EXIT_FAILURE : job.exit_status);
}

void at_end_of_job(void (*finish)(void))
{
    job.finish = finish;
}

void set_job_exit_status(int status)
{
    job.exit_status = status;
}
