#include "lua/front_door_system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/cli/checkpoint.h"
#include "core/format/sections.h"
#include "core/input/files.h"
#include "lua/state.h"

enum {
    JOURNAL_DESCRIPTOR = 4, /* in a child, after the standard three and the lifeline */
    MOST_POLLED = 8,
    PIPE_SIZE = 1 << 20,
    CANNOT_RUN = 127,
};

static struct {
    int signals, saves; /* descriptors, or 0 until they are needed */
    sigset_t usual_mask;
} events;

/* From here on, signals arrive through `wait`, and orphaned checkpoints become this process's children. */
static void start_events(lua_State *L)
{
    if (events.signals > 0)
        return;
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    (void)signal(SIGCHLD, SIG_DFL);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        if (endings[i] != SIGHUP || (sigaction(SIGHUP, NULL, &action) == 0 && action.sa_handler != SIG_IGN))
            sigaddset(&awaited, endings[i]);
    }
    (void)sigprocmask(SIG_BLOCK, &awaited, &events.usual_mask);
    events.signals = signalfd(-1, &awaited, SFD_CLOEXEC | SFD_NONBLOCK);
    if (events.signals < 0 || prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0)
        luaL_error(L, "cannot look after processes (%s)", strerror(errno));
}

typedef struct {
    const char *program;
    char **arguments, **settings; /* each ends with NULL */
    int output[2], lifeline[2], journal[2];
} launch;

/* The strings stay in the table, and the array on the stack. */
static char **check_words(lua_State *L, int index)
{
    luaL_checktype(L, index, LUA_TTABLE);
    const size_t count = lua_rawlen(L, index);
    char **words = lua_newuserdatauv(L, (count + 1) * sizeof *words, 0);
    for (size_t i = 0; i < count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, index, (lua_Integer)i + 1) == LUA_TSTRING, index, "words expected");
        words[i] = (char *)lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    words[count] = NULL;
    return words;
}

/* When the lifeline's other end closes, as it does however this command ends, the kernel kills the group. */
static _Noreturn void become_program(const launch *plan)
{
    const int wanted[] = {open("/dev/null", O_RDONLY), plan->output[1], plan->output[1], plan->lifeline[0],
                          plan->journal[1]};
    int moved[COUNT_OF(wanted)];
    bool is_ready = setpgid(0, 0) == 0 && fcntl(plan->lifeline[0], F_SETOWN, -getpid()) == 0 &&
                    fcntl(plan->lifeline[0], F_SETSIG, SIGKILL) == 0 &&
                    fcntl(plan->lifeline[0], F_SETFL, O_ASYNC) == 0;
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        moved[i] = fcntl(wanted[i], F_DUPFD, JOURNAL_DESCRIPTOR + 1);
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        is_ready = is_ready && dup2(moved[i], (int)i) >= 0;
    closefrom(JOURNAL_DESCRIPTOR + 1);
    for (char **setting = plan->settings; *setting; setting++)
        (void)putenv(*setting);
    (void)signal(SIGTERM, SIG_DFL);
    (void)sigprocmask(SIG_SETMASK, &events.usual_mask, NULL);
    if (is_ready)
        (void)execvp(plan->program, plan->arguments);
    (void)dprintf(STDERR_FILENO, "cannot run %s (%s)\n", plan->program, strerror(errno));
    _exit(CANNOT_RUN);
}

static void set_reading_end(lua_State *L, const char *key, const int ends[2])
{
    (void)close(ends[1]);
    (void)fcntl(ends[0], F_SETFL, O_NONBLOCK);
    (void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
    script_set_integer(L, key, ends[0]);
}

static int spawn(lua_State *L)
{
    launch plan = {.program = luaL_checkstring(L, 1)};
    plan.arguments = check_words(L, 2);
    plan.settings = check_words(L, 3);
    start_events(L);
    const bool has_pipes = pipe2(plan.output, O_CLOEXEC) == 0 && pipe2(plan.lifeline, O_CLOEXEC) == 0 &&
                           pipe2(plan.journal, O_CLOEXEC) == 0;
    const pid_t child = has_pipes ? fork() : -1;
    if (child == 0)
        become_program(&plan);
    if (child < 0)
        return luaL_error(L, "cannot start %s (%s)", plan.program, strerror(errno));
    (void)close(plan.lifeline[0]);
    lua_newtable(L);
    script_set_integer(L, "pid", child);
    script_set_integer(L, "lifeline", plan.lifeline[1]);
    set_reading_end(L, "output", plan.output);
    set_reading_end(L, "journal", plan.journal);
    return 1;
}

static int read_waiting(lua_State *L)
{
    const int descriptor = (int)luaL_checkinteger(L, 1);
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    ssize_t count = 0;
    while (luaL_bufflen(&text) <= PIPE_SIZE &&
           (count = read(descriptor, luaL_prepbuffsize(&text, BUFSIZ), BUFSIZ)) > 0)
        luaL_addsize(&text, (size_t)count);
    luaL_pushresult(&text);
    lua_pushboolean(L, count == 0);
    return 2;
}

static int close_descriptor(lua_State *L)
{
    (void)close((int)luaL_checkinteger(L, 1));
    return 0;
}

static int send_signal(lua_State *L)
{
    static const char *const names[] = {"resume", "hurry", "stand by", "stop", "kill", NULL};
    static const int numbers[] = {ORDER_RESUME, ORDER_HURRY, ORDER_STAND_BY, SIGTERM, SIGKILL};
    const pid_t process = (pid_t)luaL_checkinteger(L, 1), group = (pid_t)luaL_checkinteger(L, 2);
    const int number = numbers[luaL_checkoption(L, 3, NULL, names)];
    lua_pushboolean(L, process > 0 && (process == group || getpgid(process) == group) &&
                           kill(process, number) == 0);
    return 1;
}

static int reap(lua_State *L)
{
    int status = 0;
    const pid_t child = waitpid(-1, &status, WNOHANG);
    if (child <= 0) {
        lua_pushboolean(L, false);
        lua_pushboolean(L, child == 0);
        return 2;
    }
    lua_pushinteger(L, child);
    lua_pushinteger(L, WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status));
    return 2;
}

static int watch_folder(lua_State *L)
{
    const uint32_t changes = IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_DELETE | IN_ATTRIB;
    if (events.saves <= 0)
        events.saves = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
    lua_pushboolean(L, inotify_add_watch(events.saves, luaL_checkstring(L, 1), changes | IN_ONLYDIR) >= 0);
    return 1;
}

static int wait_for_event(lua_State *L)
{
    start_events(L);
    struct pollfd polled[MOST_POLLED] = {{events.signals, POLLIN, 0},
                                         {events.saves > 0 ? events.saves : -1, POLLIN, 0}};
    nfds_t count = 2;
    for (int index = 2; index <= lua_gettop(L) && count < MOST_POLLED; index++)
        polled[count++] = (struct pollfd){(int)luaL_checkinteger(L, index), POLLIN, 0};
    (void)poll(polled, count, (int)(1000 * luaL_checknumber(L, 1)));

    char news[4096];
    while (polled[1].revents && read(events.saves, news, sizeof news) > 0)
        continue;
    lua_pushboolean(L, polled[1].revents);
    struct signalfd_siginfo received;
    while (read(events.signals, &received, sizeof received) > 0) {
        if (received.ssi_signo != SIGCHLD) {
            lua_pushinteger(L, received.ssi_signo);
            return 2;
        }
    }
    return 1;
}

static int sync_file(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    const int results =
        luaL_fileresult(L, descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL), path);
    if (descriptor >= 0)
        (void)close(descriptor);
    return results;
}

static int push_hash(lua_State *L, uint64_t hash)
{
    lua_pushfstring(L, "%I", (lua_Integer)hash);
    return 1;
}

static int digest(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length);
    const lua_Unsigned from = (lua_Unsigned)luaL_optinteger(L, 2, 0);
    const lua_Unsigned to = (lua_Unsigned)luaL_optinteger(L, 3, (lua_Integer)length);
    return from <= to && to <= length ? push_hash(L, hash_bytes(0, text + from, to - from)) : 0;
}

static int stamp(lua_State *L)
{
    return push_hash(L, file_stamp(luaL_checkstring(L, 1)));
}

static int listing(lua_State *L)
{
    return push_hash(L, listing_digest(luaL_checkstring(L, 1)));
}

static int terminal_width(lua_State *L)
{
    struct winsize size = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0)
        return 0;
    lua_pushinteger(L, size.ws_col > 0 ? size.ws_col : 80);
    return 1;
}

void push_system_functions(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"spawn", spawn},
        {"read", read_waiting},
        {"close", close_descriptor},
        {"signal", send_signal},
        {"reap", reap},
        {"watch_folder", watch_folder},
        {"wait", wait_for_event},
        {"sync", sync_file},
        {"digest", digest},
        {"stamp", stamp},
        {"listing", listing},
        {"terminal_width", terminal_width},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    script_set_string(L, "executable", executable_path());
    script_set_integer(L, "journal_descriptor", JOURNAL_DESCRIPTOR);
}
