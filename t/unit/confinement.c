/* The kernel's part of the sandbox, against code that ignores the engine's checks. */
#include "core/input/confinement.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "t/support/tap.h"

static bool opens(const char *path, int flags)
{
    const int descriptor = open(path, flags | O_CLOEXEC, 0700);
    return descriptor >= 0 && close(descriptor) == 0;
}

static void *try_secret(void *result)
{
    *(bool *)result = opens("secret", O_RDONLY);
    return NULL;
}

static bool forks(void)
{
    const pid_t child = fork();
    if (child == 0)
        _exit(0);
    return child > 0;
}

int main(void)
{
    if (!kernel_has_landlock()) {
        puts("ok 1 # SKIP the kernel has no Landlock\n1..1");
        return 0;
    }
    check(mkdir("in", 0700) == 0 && mkdir("out", 0700) == 0 && opens("in/file", O_CREAT) &&
              opens("secret", O_CREAT),
          "the files are set up");
    check(confine_process((const char *const[]){"in", "absent", NULL}, "out"), "the kernel takes the rules");
    check(opens("in/file", O_RDONLY), "a readable file opens");
    check(opens("out/file", O_CREAT | O_WRONLY | O_TRUNC) && mkdir("out/part", 0700) == 0,
          "the output can be written");
    check(!opens("secret", O_RDONLY) && errno == EACCES, "another file does not open");
    check(!opens("in/file", O_WRONLY) && !opens("new", O_CREAT) && unlink("in/file") != 0,
          "nothing else changes");
    check(symlink("../secret", "out/link") != 0 && link("secret", "out/link") != 0, "no link is made");
    check(execl("in/file", "file", (char *)NULL) != 0 && (errno == EPERM || errno == EACCES),
          "no program runs");
    bool thread_reads = true;
    pthread_t thread;
    check(pthread_create(&thread, NULL, try_secret, &thread_reads) == 0 && pthread_join(thread, NULL) == 0 &&
              !thread_reads,
          "a thread starts, and is confined");
#if defined(__x86_64__) || defined(__AARCH64EL__)
    check(!forks(), "no process starts");
    check(socket(AF_INET, SOCK_DGRAM, 0) < 0 && socket(AF_UNIX, SOCK_STREAM, 0) < 0, "no socket is made");
    check(chmod("secret", 0777) != 0, "no mode changes");
#endif
    return done_testing();
}
