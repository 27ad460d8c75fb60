#include "lua/runtime/policy.h"

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "core/input/private_cache.h"
#include "lua/runtime/debug_library.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_GUARDS = 16
};

typedef struct {
    lua_CFunction function;
    int paths; /* that are written; 0 for a function that reads its first argument */
} guard;

static struct {
    bool in_document, may_have_moved;
    char job_folder[PATH_MAX];
    char *package_cache;
    char **temporary_files;
    size_t temporary_count;
    guard guards[MOST_GUARDS]; /* not in upvalues, where the debug library would hand them out */
    int guard_count;
} policy;

bool script_is_typesetting(void)
{
    return options.action == ACTION_TYPESET;
}

bool script_is_in_document(void)
{
    return script_is_typesetting() && (policy.in_document || !options.startup_script);
}

bool script_is_trusted(void)
{
    return !options.safer && (!script_is_in_document() || shell_escape_mode() == SHELL_ENABLED);
}

bool script_may_use_sockets(void)
{
    if (options.sockets != OPTION_UNSET)
        return options.sockets && !options.safer;
    if (script_is_typesetting() && !script_is_in_document())
        return options.shell_escape == SHELL_ENABLED && !options.safer;
    return script_is_trusted();
}

void remember_job_folder(void)
{
    if (!policy.may_have_moved && !getcwd(policy.job_folder, sizeof policy.job_folder))
        policy.job_folder[0] = '\0';
    policy.may_have_moved = true;
}

void grant_temporary_file(const char *path)
{
    policy.temporary_files =
        reallocate(policy.temporary_files, (policy.temporary_count + 1) * sizeof(char *));
    policy.temporary_files[policy.temporary_count++] = duplicate_text(path);
}

/* Packages add suffixes to the names that they are given. */
static bool is_temporary_file(const char *path)
{
    for (size_t i = policy.temporary_count; i-- > 0;) {
        size_t length = strlen(policy.temporary_files[i]);
        if (strncmp(path, policy.temporary_files[i], length) == 0 && !strchr(path + length, '/'))
            return true;
    }
    return false;
}

static bool is_in_own_folder(const char *path)
{
    remember_job_folder();
    const char *const folders[] = {package_cache_folder(), *policy.job_folder ? policy.job_folder : NULL,
                                   NULL};
    return access_is_allowed(ACCESS_PARANOID, path, folders) || is_temporary_file(path);
}

/* The rules are about paths as seen from the job's folder, which lfs.chdir may have left. */
static bool passes(bool (*rule)(const char *), const char *path)
{
    char folder[PATH_MAX] = "";
    bool moved = *path != '/' && policy.may_have_moved &&
                 (!getcwd(folder, sizeof folder) || strcmp(folder, policy.job_folder) != 0);
    char *full = moved ? format_text("%s/%s", folder, path) : duplicate_text(path);
    bool allowed = rule(full) || is_in_own_folder(full);
    free(full);
    return allowed;
}

bool script_may_read(const char *path)
{
    return script_is_trusted() || !script_is_in_document() ||
           (passes(may_read_name, path) && sandbox_lets_read(path));
}

bool script_may_write(const char *path)
{
    if (script_is_trusted())
        return true;
    if (options.safer || !passes(may_write_name, path))
        return false;
    unshare_cache_file(path);
    return sandbox_lets_write(path);
}

const char *script_chunk_mode(const char *mode, const char *path)
{
    if (!is_in_sandbox() || (path && sandbox_trusts(path)))
        return mode;
    return !mode || strchr(mode, 't') ? "t" : "";
}

/* luaotfload gives up without a cache, so a user who has none gets a private temporary folder. */
static char *make_fallback_cache(void)
{
    const char *base = getenv("TMPDIR");
    char *path = format_text("%s/quoin-%ld", base && *base == '/' ? base : "/tmp", (long)geteuid());
    struct stat facts;
    mkdir(path, 0700);
    if (lstat(path, &facts) == 0 && S_ISDIR(facts.st_mode) && facts.st_uid == geteuid() &&
        !(facts.st_mode & 077))
        return path;
    free(path);
    return duplicate_text("quoin-cache");
}

const char *package_cache_folder(void)
{
    if (private_cache_folder())
        return private_cache_folder();
    if (!policy.package_cache) {
        policy.package_cache =
            cache_folder() ? format_text("%s/texmf-var", cache_folder()) : make_fallback_cache();
        make_folders(policy.package_cache);
    }
    return policy.package_cache;
}

int push_write_refusal(lua_State *L, const char *path)
{
    lua_pushnil(L);
    lua_pushfstring(L, "%s: not allowed to write there (%s)", path,
                    options.safer     ? "--safer is set"
                    : is_in_sandbox() ? "--sandbox is set"
                                      : "see openout_any and --shell-escape");
    lua_pushinteger(L, EACCES);
    return 3;
}

int push_read_refusal(lua_State *L, const char *path)
{
    lua_pushnil(L);
    lua_pushfstring(L, "%s: not allowed to read there (%s)", path, file_policy_setting(false));
    lua_pushinteger(L, EACCES);
    return 3;
}

static int call_guarded(lua_State *L)
{
    lua_Unsigned number = (lua_Unsigned)lua_tointeger(L, lua_upvalueindex(1));
    const guard *guarded = &policy.guards[number % (lua_Unsigned)policy.guard_count];
    if (guarded->paths == 0 && !sandbox_lets_read(luaL_checkstring(L, 1)))
        return push_read_refusal(L, lua_tostring(L, 1));
    for (int i = 1; i <= guarded->paths; i++)
        if (!script_may_write(luaL_checkstring(L, i)))
            return push_write_refusal(L, lua_tostring(L, i));
    return guarded->function(L);
}

void guard_writes(lua_State *L, const char *name, int paths)
{
    if (policy.guard_count == MOST_GUARDS)
        luaL_error(L, "too many guarded functions");
    lua_getfield(L, -1, name);
    policy.guards[policy.guard_count] = (guard){lua_tocfunction(L, -1), paths};
    lua_pushinteger(L, policy.guard_count++);
    lua_pushcclosure(L, call_guarded, 1);
    lua_setfield(L, -3, name);
    lua_pop(L, 1);
}

void guard_in_sandbox(lua_State *L, const char *name)
{
    if (options.sandbox)
        guard_writes(L, name, 0);
}

static int load_nothing(lua_State *L)
{
    (void)L;
    return 0;
}

/* The third and fourth searchers are those for compiled modules. */
static void remove_compiled_modules(lua_State *L)
{
    int top = lua_gettop(L);
    if (lua_getglobal(L, "package") == LUA_TTABLE) {
        replace_function(L, "loadlib", load_nothing);
        bool listed = lua_getfield(L, -1, "searchers") == LUA_TTABLE;
        for (int i = 4; listed && i >= 3; i--) {
            lua_pushnil(L);
            lua_rawseti(L, -2, i);
        }
    }
    lua_settop(L, top);
}

void enter_document(lua_State *L)
{
    policy.in_document = true;
    if (script_is_trusted())
        return;
    remove_compiled_modules(L);
    if (!options.lua_debug)
        restrict_debug_library(L);
}

static int report_disabled(lua_State *L)
{
    lua_pushnil(L);
    lua_pushfstring(L, "%s option set, function \"%s\" is disabled", options.safer ? "safer" : "sandbox",
                    lua_tostring(L, lua_upvalueindex(1)));
    return 2;
}

static void disable_function(lua_State *L, const char *library, const char *name)
{
    lua_getglobal(L, library);
    lua_pushfstring(L, "%s.%s", library, name);
    lua_pushcclosure(L, report_disabled, 1);
    lua_setfield(L, -2, name);
    lua_pop(L, 1);
}

void disable_unsafe_functions(lua_State *L)
{
    static const char *const disabled[][2] = {
        {"io", "output"}, {"io", "popen"},   {"io", "tmpfile"},   {"lfs", "chdir"}, {"lfs", "lock"},
        {"os", "exec"},   {"os", "execute"}, {"os", "kpsepopen"}, {"os", "spawn"},  {"os", "tmpname"},
    };
    static const char *const disabled_in_sandbox[][2] = {
        {"io", "tmpfile"}, {"lfs", "link"}, {"lfs", "lock_dir"}, {"lfs", "touch"}};
    for (size_t i = 0; i < COUNT_OF(disabled_in_sandbox) && options.sandbox; i++)
        disable_function(L, disabled_in_sandbox[i][0], disabled_in_sandbox[i][1]);
    for (size_t i = 0; i < COUNT_OF(disabled) && options.safer; i++)
        disable_function(L, disabled[i][0], disabled[i][1]);
    if (options.safer)
        remove_compiled_modules(L);
}
