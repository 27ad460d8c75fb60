#include "core/cli/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/locations.h"
#include "core/input/private_cache.h"
#include "core/input/sources.h"
#include "core/report/error.h"
#include "core/report/print.h"

enum {
    NANOSECONDS = 1000000000,
    MEMORY_TICK = NANOSECONDS / 200, /* of processor time */
    SECONDS_TO_STOP = 2,
    LONGEST_TIME = 1000000000,
    HANDLER_STACK_SIZE = 256 << 10,
    LARGEST_FRAME = 1 << 20,
};

static struct {
    size_t most_bytes;
    int memory_report; /* /proc/self/statm */
    char *time_message, *memory_message, *stack_message, *unfinished_file;
    uintptr_t stack_top, stack_reach; /* a fault that far below the top is an overflow */
    struct sigaction usual_segv, usual_bus;
} limits;

/* The number times the factor of its unit, which is one of the letters of `units`. */
static double parse_quantity(const char *text, const char *units, const double *factors, double usual)
{
    char *end = NULL;
    const double number = strtod(text, &end);
    const char *unit = *end ? strchr(units, *end | ' ') : NULL;
    const char *rest = end + (unit != NULL);
    const bool is_whole = !*rest || (unit && (strcmp(rest, "B") == 0 || strcmp(rest, "iB") == 0));
    if (!(number > 0) || !is_whole)
        return 0;
    return number * (unit ? factors[unit - units] : usual);
}

double parse_duration(const char *text)
{
    const double seconds = parse_quantity(text, "smh", (const double[]){1, 60, 3600}, 1);
    return seconds >= 1e-6 && seconds < LONGEST_TIME ? seconds : 0;
}

size_t parse_memory_size(const char *text)
{
    const double bytes = parse_quantity(text, "kmg", (const double[]){0x1p10, 0x1p20, 0x1p30}, 0x1p20);
    return bytes < (double)(SIZE_MAX / 2) ? (size_t)bytes : 0;
}

static void write_text(int descriptor, const char *text)
{
    (void)!write(descriptor, text, strlen(text));
}

/* The stream may be in the middle of a write. That can garble its last line, and nothing uses it again. */
static void write_last_words(FILE *stream, const char *message)
{
    (void)fflush_unlocked(stream);
    const int descriptor = fileno(stream);
    write_text(descriptor, message);
    const char *file = current_file_name();
    if (!file)
        return;
    char digits[16] = "", *first = digits + sizeof digits - 1;
    for (uint32_t line = (uint32_t)current_file_line(); line || !*first; line /= 10)
        *--first = (char)('0' + line % 10);
    const char *const parts[] = {"The job was at ", file, ":", first, ".\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        write_text(descriptor, parts[i]);
}

static void leave(int signal_number)
{
    (void)signal_number;
    _exit(EXIT_FAILURE);
}

/* The alarm is for a full pipe, and the other handler for an input stack that was being changed. */
void stop_job(const char *message)
{
    (void)signal(SIGALRM, leave);
    alarm(SECONDS_TO_STOP);
    if (limits.unfinished_file)
        (void)unlink(limits.unfinished_file);
    remove_private_cache();
    (void)signal(SIGSEGV, leave);
    if (printer.log)
        write_last_words(printer.log, message);
    write_last_words(stdout, message);
    _exit(EXIT_FAILURE);
}

/* The peak that getrusage gives starts at that of the program that started this one, so it comes second. */
static size_t resident_bytes(void)
{
    char text[64] = "";
    struct rusage usage;
    if (pread(limits.memory_report, text, sizeof text - 1, 0) <= 0)
        return getrusage(RUSAGE_SELF, &usage) == 0 ? (size_t)usage.ru_maxrss << 10 : 0;
    size_t pages = 0;
    for (const char *digit = text + strcspn(text, " ") + 1; *digit >= '0'; digit++)
        pages = 10 * pages + (size_t)(*digit - '0');
    return pages * (size_t)getpagesize();
}

static void on_tick(int signal_number, siginfo_t *tick, void *context)
{
    (void)signal_number, (void)context;
    const int saved = errno;
    if (tick->si_code == SI_TIMER &&
        (tick->si_value.sival_ptr == limits.time_message || resident_bytes() > limits.most_bytes))
        stop_job(tick->si_value.sival_ptr);
    errno = saved;
}

static void start_timer(clockid_t clock, struct timespec period, char *message)
{
    struct sigaction action = {.sa_sigaction = on_tick, .sa_flags = SA_SIGINFO | SA_RESTART};
    struct sigevent event = {
        .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN, .sigev_value.sival_ptr = message};
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGRTMIN);
    timer_t timer;
    if (sigaction(SIGRTMIN, &action, NULL) != 0 || sigprocmask(SIG_UNBLOCK, &signals, NULL) != 0 ||
        timer_create(clock, &event, &timer) != 0 ||
        timer_settime(timer, 0, &(struct itimerspec){period, period}, NULL) != 0) {
        (void)fprintf(stderr, "%s: cannot watch the job's limits (%s)\n", options.command_name,
                      strerror(errno));
        exit(EXIT_FAILURE);
    }
}

/* Any other fault takes its usual course. */
static void on_fault(int signal_number, siginfo_t *fault, void *context)
{
    (void)context;
    const uintptr_t address = (uintptr_t)fault->si_addr;
    if (signal_number == SIGBUS && fault->si_code == BUS_ADRERR)
        stop_job("\n! A font, an image or another file was cut short while it was in use.\n");
    if (signal_number == SIGSEGV && fault->si_code > 0 && limits.stack_top - address < limits.stack_reach)
        stop_job(limits.stack_message);
    (void)sigaction(signal_number, signal_number == SIGBUS ? &limits.usual_bus : &limits.usual_segv, NULL);
    if (fault->si_code <= 0)
        (void)raise(signal_number);
}

/* Libraries such as LPeg and kpathsea recurse as deep as their input, and HarfBuzz maps its files. */
static void watch_for_faults(void)
{
    static char room[HANDLER_STACK_SIZE];
    const struct sigaction action = {.sa_sigaction = on_fault,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY) {
        limits.stack_top = (uintptr_t)__builtin_frame_address(0);
        limits.stack_reach = stack.rlim_cur + LARGEST_FRAME;
        limits.stack_message =
            format_text("\n! TeX capacity exceeded, sorry [C stack size=%zu].\n", (size_t)stack.rlim_cur);
    }
    (void)sigaltstack(&(stack_t){.ss_sp = room, .ss_size = sizeof room}, NULL);
    (void)sigaction(SIGSEGV, &action, &limits.usual_segv);
    (void)sigaction(SIGBUS, &action, &limits.usual_bus);
}

void start_limits(void)
{
    watch_for_faults();
    if (options.max_time) {
        const double seconds = parse_duration(options.max_time);
        const time_t whole = (time_t)seconds;
        limits.time_message = format_text("\n! Time limit exceeded (--max-time=%s).\n", options.max_time);
        start_timer(CLOCK_MONOTONIC,
                    (struct timespec){whole, (long)((seconds - (double)whole) * NANOSECONDS)},
                    limits.time_message);
    }
    if (options.max_memory) {
        limits.most_bytes = parse_memory_size(options.max_memory);
        limits.memory_report = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
        limits.memory_message =
            format_text("\n! Memory limit exceeded (--max-memory=%s).\n", options.max_memory);
        start_timer(CLOCK_PROCESS_CPUTIME_ID, (struct timespec){.tv_nsec = MEMORY_TICK},
                    limits.memory_message);
    }
}

void check_memory_request(size_t bytes)
{
    if (limits.most_bytes && bytes > limits.most_bytes)
        stop_job(limits.memory_message);
}

void remove_at_limit(const char *path)
{
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    limits.unfinished_file = folder ? format_text("%s/%s", folder, path) : duplicate_text(path);
    free(folder);
}
