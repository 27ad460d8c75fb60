#include "core/cli/checkpoint.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/cli/own_memory.h"
#include "core/input/files.h"
#include "core/input/followed_text.h"
#include "core/input/kept_outputs.h"
#include "core/input/shell.h"
#include "core/page/ship.h"
#include "core/registry/choices.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/report/journal.h"

/* Times are microseconds of the engine's own work. */
enum {
    SMALLEST_GAP = 10000, /* less work than this is done sooner than a fork */
    WIDENING_DIVISOR = 40 /* the gaps grow to this part of the distance from where the run began */
};

static struct {
    bool is_wanted, follows_lines, is_hurried;
    int64_t interval;
    int64_t earlier_work; /* by the processes that this one was forked from */
    int64_t run_start, latest;
    long commands_trace; /* see has_run_command; -1 before the first offer */
    bool is_forking, is_sound;
    void (*prepare_resumed)(void);
} checkpoints = {.commands_trace = -1};

static int64_t work_done(void)
{
    struct timespec used;
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return checkpoints.earlier_work + (int64_t)used.tv_sec * 1000000 + used.tv_nsec / 1000;
}

/* A thread that has just been joined may be listed a little longer. */
static bool is_only_thread(void)
{
    const nlink_t links_with_one_thread = 3;
    struct stat threads;
    for (int tries = 0; tries < 50 && stat("/proc/self/task", &threads) == 0; tries++) {
        if (threads.st_nlink <= links_with_one_thread)
            return true;
        (void)usleep(100);
    }
    return false;
}

/* fork runs its handlers latest first, so this one comes after those by which plugins stop their threads. */
static void prepare_to_fork(void)
{
    if (checkpoints.is_forking)
        checkpoints.is_sound = is_only_thread() && fflush(NULL) == 0 && remember_outputs(fileno(journal));
}

void start_journal(void)
{
    if (!options.journal)
        return;
    if (!open_journal((int)strtol(options.journal, NULL, 10))) {
        (void)fprintf(stderr, "%s: --with-journal=%s names no open descriptor\n", options.command_name,
                      options.journal);
        exit(EXIT_FAILURE);
    }
    if (!options.checkpoints)
        return;
    checkpoints.is_wanted = pthread_atfork(prepare_to_fork, NULL, NULL) == 0;
    checkpoints.follows_lines = strcmp(options.checkpoints, "preamble") != 0;
    checkpoints.interval = 1000 * (int64_t)(int32_t)strtol(options.checkpoints, NULL, 10);
}

void at_resumption(void (*prepare)(void))
{
    checkpoints.prepare_resumed = prepare;
}

void end_checkpoints(void)
{
    checkpoints.is_wanted = false;
}

static long faults_of_children(void)
{
    struct rusage children;
    (void)getrusage(RUSAGE_CHILDREN, &children);
    return children.ru_minflt;
}

/* Nobody knows what a command has read. However it was started, its page faults count as a child's. */
static bool has_run_command(void)
{
    return faults_of_children() != checkpoints.commands_trace;
}

/* Whether a job that ran no command can have done nothing but write the files that the journal names. */
static bool is_repeatable(void)
{
    for (size_t i = 0; i < plugin_count(); i++)
        if (plugin_at(i)->is_loaded && acts_outside_job(plugin_at(i)))
            return false;
    return checkpoints.is_wanted && shell_escape_mode() != SHELL_ENABLED && options.sockets != 1;
}

void finish_journal(void)
{
    if (!journal)
        return;
    note_followed_texts();
    begin_record("end");
    add_text_field(errors.history == JOB_FAILED ? "fatal" : "complete");
    add_text_field(has_run_command() ? "commands" : is_repeatable() ? "repeatable" : "");
    end_record(true);
}

static bool is_due(checkpoint_occasion occasion, int64_t work)
{
    const int64_t gap = work - checkpoints.latest;
    if (occasion == AFTER_PREAMBLE)
        return shipping.pages == 0 && gap >= SMALLEST_GAP;
    if (!checkpoints.follows_lines)
        return false;
    if (checkpoints.latest == 0 || checkpoints.interval == 0 ||
        (occasion == BEFORE_EDITED_LINE && gap >= SMALLEST_GAP))
        return true;
    return gap >= checkpoints.interval && gap >= (work - checkpoints.run_start) / WIDENING_DIVISOR;
}

/* With every signal that is an order, and the one that must wait until a new sleeper has been announced. */
static sigset_t held_signals(bool has_stop)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, ORDER_RESUME);
    sigaddset(&signals, ORDER_HURRY);
    sigaddset(&signals, ORDER_STAND_BY);
    if (has_stop)
        sigaddset(&signals, SIGTERM);
    return signals;
}

static int await_order(void)
{
    const sigset_t orders = held_signals(false);
    int order = 0;
    /* Merging pages into huge ones would copy those that checkpoints share. */
    (void)prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    (void)sigwait(&orders, &order);
    (void)prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0);
    return order;
}

static void announce(const char *kind, pid_t sleeper, int64_t work)
{
    begin_record(kind);
    add_number_field(sleeper);
    add_number_field(work);
    add_number_field(shipping.pages);
    end_record(true);
}

static void become_job(int64_t work)
{
    quoin_message message;
    reload_followed_texts(); /* first, while the disk is as a new job would find it */
    if (!restore_outputs(&message)) {
        (void)fprintf(stderr, "%s: %s\n", options.command_name, message.text);
        _exit(EXIT_FAILURE);
    }
    checkpoints.earlier_work += work - work_done();
    checkpoints.run_start = work;
    checkpoints.commands_trace = 0;
    if (checkpoints.prepare_resumed)
        checkpoints.prepare_resumed();
}

/* At any order the sleeper leaves an heir to sleep in its place. Returns the heir, once this is the job. */
static pid_t sleep_until_resumed(int64_t work)
{
    int order = 0;
    pid_t heir = 0;
    while (heir == 0) {
        order = await_order();
        heir = fork();
    }
    if (order == ORDER_STAND_BY) {
        announce("heir", heir, work);
        take_own_memory();
    }
    while (order == ORDER_STAND_BY)
        order = await_order();
    checkpoints.is_hurried = order == ORDER_HURRY;
    become_job(work);
    return heir;
}

static void take_checkpoint(int64_t work)
{
    const sigset_t held = held_signals(true);
    sigset_t before;
    (void)sigprocmask(SIG_BLOCK, &held, &before);
    note_followed_texts();
    checkpoints.is_forking = true;
    pid_t sleeper = fork();
    checkpoints.is_forking = false;
    if (sleeper == 0 && !checkpoints.is_sound)
        _exit(EXIT_SUCCESS);
    if (sleeper == 0)
        sleeper = sleep_until_resumed(work);
    if (sleeper > 0 && checkpoints.is_sound)
        announce("checkpoint", sleeper, work);
    (void)sigprocmask(SIG_SETMASK, &before, NULL);
    checkpoints.latest = work_done();
}

void offer_checkpoint(checkpoint_occasion occasion)
{
    if (checkpoints.commands_trace < 0)
        checkpoints.commands_trace = faults_of_children(); /* making the format is no command */
    if (!checkpoints.is_wanted || checkpoints.is_hurried)
        return;
    const int64_t work = work_done();
    if (!is_due(occasion, work))
        return;
    if (has_run_command())
        end_checkpoints();
    else if (!job_has_changed_folder())
        take_checkpoint(work);
}
