#include "core/input/confinement.h"

#if __has_include(<linux/landlock.h>)

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/landlock.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "core/state/types.h"

/* The running kernel may be newer than the headers, so what later versions of Landlock added is spelt out. */
typedef struct {
    uint64_t files, network, scopes;
} handled_rights;

enum {
    RIGHT_TO_MOVE = 1 << 13,     /* version 2 */
    RIGHT_TO_TRUNCATE = 1 << 14, /* version 3 */
    TCP_RIGHTS = 3,              /* version 4: bind and connect */
    ALL_SCOPES = 3,              /* version 6: abstract sockets and signals */
    READING_RIGHTS = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR,
    WRITING_RIGHTS = LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_MAKE_REG |
                     LANDLOCK_ACCESS_FS_MAKE_DIR | LANDLOCK_ACCESS_FS_REMOVE_FILE |
                     LANDLOCK_ACCESS_FS_REMOVE_DIR | RIGHT_TO_MOVE | RIGHT_TO_TRUNCATE,
};

/* Remembered, since a confined process cannot ask. */
static long landlock_version(void)
{
    static long version;
    if (!version)
        version = syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION);
    return version;
}

bool kernel_has_landlock(void)
{
    return landlock_version() > 0;
}

/* A path that is not there needs no rule. */
static bool add_rule(int rules, const char *path, uint64_t rights)
{
    struct landlock_path_beneath_attr rule = {rights, open(path, O_PATH | O_CLOEXEC)};
    struct stat status;
    if (rule.parent_fd < 0)
        return true;
    if (fstat(rule.parent_fd, &status) == 0 && !S_ISDIR(status.st_mode))
        rule.allowed_access &= LANDLOCK_ACCESS_FS_READ_FILE;
    const bool is_added = syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0) == 0;
    (void)close(rule.parent_fd);
    return is_added;
}

static bool restrict_files(const char *const *readable, const char *writable)
{
    const long version = landlock_version();
    if (version <= 0)
        return true;
    const handled_rights handled = {
        .files =
            (RIGHT_TO_MOVE - 1) | (version >= 2 ? RIGHT_TO_MOVE : 0) | (version >= 3 ? RIGHT_TO_TRUNCATE : 0),
        .network = version >= 4 ? TCP_RIGHTS : 0,
        .scopes = version >= 6 ? ALL_SCOPES : 0,
    };
    const int rules = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0)
        return false;
    bool is_done = add_rule(rules, writable, (READING_RIGHTS | WRITING_RIGHTS) & handled.files);
    for (; *readable && is_done; readable++)
        is_done = add_rule(rules, *readable, READING_RIGHTS);
    is_done = is_done && syscall(SYS_landlock_restrict_self, rules, 0) == 0;
    const int cause = errno;
    (void)close(rules);
    errno = cause;
    return is_done;
}

#if defined(__x86_64__) || defined(__AARCH64EL__)

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define RETURN(action) BPF_STMT(BPF_RET | BPF_K, action)
#define REFUSE(call) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_##call, 0, 1), RETURN(SECCOMP_RET_ERRNO | EPERM)

enum {
#ifdef __x86_64__
    ARCHITECTURE = (int)AUDIT_ARCH_X86_64,
#else
    ARCHITECTURE = (int)AUDIT_ARCH_AARCH64,
#endif
};

/* The calls from clone3 on look absent, so the C library falls back on older ones, whose arguments a filter
 * can see. That also covers calls that are newer than this list. */
static void restrict_system_calls(void)
{
    // clang-format off
    struct sock_filter steps[] = {
        LOAD(arch), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)ARCHITECTURE, 1, 0), RETURN(SECCOMP_RET_KILL_PROCESS),
        LOAD(nr), BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, SYS_clone3, 0, 1), RETURN(SECCOMP_RET_ERRNO | ENOSYS),
        REFUSE(execve), REFUSE(execveat), REFUSE(socket), REFUSE(socketpair), REFUSE(io_uring_setup),
        REFUSE(ptrace), REFUSE(process_vm_readv), REFUSE(process_vm_writev), REFUSE(kill),
        REFUSE(fchmod), REFUSE(fchmodat), REFUSE(fchown), REFUSE(fchownat), REFUSE(utimensat),
        REFUSE(setxattr), REFUSE(lsetxattr), REFUSE(fsetxattr), REFUSE(truncate),
#ifdef __x86_64__
        REFUSE(fork), REFUSE(vfork), REFUSE(chmod), REFUSE(chown), REFUSE(lchown),
        REFUSE(utime), REFUSE(utimes), REFUSE(futimesat),
#endif
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clone, 0, 3),
        LOAD(args[0]), BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, CLONE_THREAD, 1, 0), RETURN(SECCOMP_RET_ERRNO | EPERM),
        RETURN(SECCOMP_RET_ALLOW),
    };
    // clang-format on
    (void)prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT_OF(steps), steps});
}

#else

static void restrict_system_calls(void)
{
}

#endif

bool confine_process(const char *const *readable, const char *writable)
{
    (void)prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    if (!restrict_files(readable, writable))
        return false;
    restrict_system_calls();
    return true;
}

#else

bool kernel_has_landlock(void)
{
    return false;
}

bool confine_process(const char *const *readable, const char *writable)
{
    (void)readable, (void)writable;
    return true;
}

#endif
