#include "core/registry/isolation.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/input/files.h"

enum {
    WORK_FAILED = 3, /* an exit status: the result holds a message */
    OPEN_FOLDERS = 8
};

static const char result_name[] = "quoin-result";

static bool enter_folder(const char *folder)
{
    const int nothing = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (dup2(nothing, stream) < 0)
            return false;
    return chdir(folder) == 0 && setenv("TMPDIR", folder, 1) == 0;
}

/* The job's handlers would write to the job's files. */
static void restore_signals(void)
{
    sigset_t none;
    sigemptyset(&none);
    (void)sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < NSIG; number++)
        (void)signal(number, SIG_DFL);
}

static _Noreturn void become_worker(quoin_isolated_work *work, void *context, int32_t seconds,
                                    const char *folder)
{
    restore_signals();
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)alarm((unsigned)seconds);
    FILE *result = enter_folder(folder) ? fopen(result_name, "wb") : NULL;
    if (!result)
        _exit(EXIT_FAILURE);
    quoin_message message = {"it failed"};
    quoin_status status = work(context, result, &message);
    if (status == QUOIN_DONE && (fflush(result) != 0 || ferror(result)))
        status = quoin_fail(&message, "cannot write in %s (%s)", folder, strerror(errno));
    if (status == QUOIN_DONE)
        _exit(EXIT_SUCCESS);
    result = freopen(result_name, "wb", result);
    _exit(result && fputs(message.text, result) >= 0 && fclose(result) == 0 ? WORK_FAILED : EXIT_FAILURE);
}

static const quoin_file *collect_result(int status, const char *folder, int32_t seconds,
                                        quoin_message *message)
{
    if (WIFSIGNALED(status)) {
        if (WTERMSIG(status) == SIGALRM)
            quoin_fail(message, "the conversion took longer than %d s", seconds);
        else
            quoin_fail(message, "the conversion ended with a signal (%s)", strsignal(WTERMSIG(status)));
        return NULL;
    }
    char *path = format_text("%s/%s", folder, result_name);
    const quoin_file *result = map_file(path);
    free(path);
    if (result && WEXITSTATUS(status) == EXIT_SUCCESS)
        return result;
    if (result && WEXITSTATUS(status) == WORK_FAILED)
        quoin_fail(message, "%.*s", (int)result->size, (const char *)result->bytes);
    else
        quoin_fail(message, "the conversion ended with status %d", WEXITSTATUS(status));
    drop_file(result);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

const quoin_file *run_isolated(quoin_isolated_work *work, void *context, int32_t seconds,
                               quoin_message *message)
{
    const char *top = getenv("TMPDIR");
    char *folder = format_text("%s/quoin-work-XXXXXX", top && top[0] == '/' ? top : "/tmp");
    if (!mkdtemp(folder)) {
        quoin_fail(message, "cannot make the folder %s (%s)", folder, strerror(errno));
        free(folder);
        return NULL;
    }
    (void)fflush(NULL); /* or a library that calls exit() would write the job's buffers again */
    const pid_t child = fork();
    if (child == 0)
        become_worker(work, context, seconds, folder);
    int status = 0;
    pid_t ended = child;
    while (child > 0 && (ended = waitpid(child, &status, 0)) < 0 && errno == EINTR)
        continue;
    if (ended < 0)
        quoin_fail(message, "cannot run a process for the conversion (%s)", strerror(errno));
    const quoin_file *result = ended > 0 ? collect_result(status, folder, seconds, message) : NULL;
    (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(folder);
    return result;
}
