/* The targets that change the engine's state, or may never end, run in a child for each input. The child
 * hands its coverage counters back, so that the fuzzer is guided as if the input had run in its own process.
 */
#include <errno.h>
#include <link.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/build/control.h"
#include "core/cli/job.h"
#include "core/input/files.h"
#include "t/fuzz/targets.h"

enum {
    MAX_MODULES = 64,
    SURVIVED = 42, /* a sanitizer's exit status is 1, like a failed job's */
    LOOP_MICROSECONDS = 150000,
    HANG_SECONDS = 10,
};

typedef struct {
    void *own, *shared;
    size_t size;
} counters;

static counters modules[MAX_MODULES];
static size_t module_count;

static void share_counters(uintptr_t address, size_t size)
{
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED || module_count == MAX_MODULES)
        abort();
    modules[module_count++] = (counters){(void *)address, shared, size}; // NOLINT(performance-no-int-to-ptr)
}

static int find_counters(struct dl_phdr_info *module, size_t size, void *unused)
{
    (void)size, (void)unused;
    const quoin_file *file = map_file(module->dlpi_name[0] ? module->dlpi_name : executable_path());
    if (!file)
        return 0;
    const ElfW(Ehdr) *header = (const void *)file->bytes;
    const ElfW(Shdr) *sections = (const void *)(file->bytes + header->e_shoff);
    const char *names = (const char *)file->bytes + sections[header->e_shstrndx].sh_offset;
    for (size_t i = 0; i < header->e_shnum; i++)
        if (strcmp(names + sections[i].sh_name, "__sancov_cntrs") == 0)
            share_counters(module->dlpi_addr + sections[i].sh_addr, sections[i].sh_size);
    drop_file(file);
    return 0;
}

void share_coverage_with_children(void)
{
    dl_iterate_phdr(find_counters, NULL);
}

static void leave_child(void)
{
    for (size_t i = 0; i < module_count; i++)
        memcpy(modules[i].shared, modules[i].own, modules[i].size);
    _exit(SURVIVED);
}

/* An input that loops earns no coverage, which keeps it out of the corpus. */
static void leave_loop(int signal_number)
{
    (void)signal_number;
    _exit(SURVIVED);
}

static void leave_hang(int signal_number)
{
    (void)signal_number;
    abort();
}

static _Noreturn void run_child(bool may_loop)
{
    const struct itimerval limit = {.it_value = may_loop ? (struct timeval){.tv_usec = LOOP_MICROSECONDS}
                                                         : (struct timeval){.tv_sec = HANG_SECONDS}};
    (void)signal(SIGPROF, may_loop ? leave_loop : leave_hang);
    (void)setitimer(ITIMER_PROF, &limit, NULL);
    (void)atexit(leave_child);
    run_main_control();
    end_job();
}

void run_job_in_child(const quoin_file *file, bool may_loop)
{
    (void)remove("input.bin");
    FILE *input = fopen("input.bin", "wb");
    if (!input || fwrite(file->bytes, 1, file->size, input) != file->size || fclose(input) != 0)
        abort();
    (void)fflush(NULL);
    /* The sanitizer's `fork` locks its table of stacks, which copies megabytes. There is no other thread. */
    const pid_t child = _Fork();
    if (child == 0)
        run_child(may_loop);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!WIFEXITED(status) || WEXITSTATUS(status) != SURVIVED)
        abort();
    for (size_t i = 0; i < module_count; i++) {
        memcpy(modules[i].own, modules[i].shared, modules[i].size);
        memset(modules[i].shared, 0, modules[i].size);
    }
}
