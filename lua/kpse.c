/* The `kpse` library. Its functions use the job's search; as methods of what kpse.new returns, the same
 * functions use that object's. */
#include "lua/kpse.h"

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/input/files.h"
#include "lua/libraries.h"
#include "lua/runtime/policy.h"
#include "lua/standard/commands.h"
#include "lua/state.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char search_type[] = "luatex.kpathsea";

enum {
    DEFAULT_DPI = 600
};

static bool program_was_named;

bool kpse_is_ready(void)
{
    return program_was_named || (script_is_in_document() && !options.without_finder);
}

/* A method, which the upvalue marks, has its object moved from the first argument to the closure, where it
 * stays alive. */
static bool is_method(lua_State *L)
{
    return lua_toboolean(L, lua_upvalueindex(1));
}

static quoin_search *take_search(lua_State *L)
{
    if (!is_method(L)) {
        if (!kpse_is_ready())
            luaL_error(L, "Please call kpse.set_program_name() before using the library");
        return job_search();
    }
    quoin_search *search = *(quoin_search **)luaL_checkudata(L, 1, search_type);
    luaL_argcheck(L, search, 1, "the search has ended");
    lua_rotate(L, 1, -1);
    lua_replace(L, lua_upvalueindex(1));
    return search;
}

static int push_and_free(lua_State *L, char *text)
{
    lua_pushstring(L, text);
    free(text);
    return 1;
}

static char *find_in_output_directory(const char *name)
{
    if (!options.output_directory || *name == '/')
        return NULL;
    char *path = output_path(name);
    if (is_readable_file(path))
        return path;
    free(path);
    return NULL;
}

const char *push_found_file(lua_State *L, const char *name, const char *format)
{
    push_and_free(L, search_for_file(name, format, false));
    return lua_tostring(L, -1);
}

static const char *check_format(lua_State *L, int index)
{
    const char *format = luaL_checkstring(L, index);
    if (!file_finder()->knows_format(format))
        luaL_argerror(L, index, lua_pushfstring(L, "invalid option '%s'", format));
    return format;
}

static int kpse_find_file(lua_State *L)
{
    quoin_search *search = take_search(L);
    if (!lua_isstring(L, 1))
        return luaL_error(L, "not a file name");
    quoin_search_request request = {sizeof request, lua_tostring(L, 1), "tex", NULL, DEFAULT_DPI, false};
    for (int i = lua_gettop(L); i > 1; i--) {
        if (lua_type(L, i) == LUA_TSTRING) {
            request.format = check_format(L, i);
        } else if (lua_isnumber(L, i)) {
            request.dpi = script_to_rounded(L, i);
            request.must_exist = request.dpi > 0;
        } else if (lua_isboolean(L, i)) {
            request.must_exist = lua_toboolean(L, i);
        }
    }
    char *path = find_in_output_directory(request.name);
    return push_and_free(L, path ? path : search_for_request(search, &request));
}

enum {
    LOOKUP_OPTIONS = 2
};

static bool lookup_flag(lua_State *L, const char *name)
{
    lua_getfield(L, LOOKUP_OPTIONS, name);
    return lua_toboolean(L, -1);
}

static void apply_lookup_settings(lua_State *L, quoin_search *search)
{
    static const char *const makers[] = {"mktexpk", "mktextex", "mktexmf", "mktextfm"};
    for (size_t i = 0; i < sizeof makers / sizeof *makers; i++)
        if (lua_getfield(L, LOOKUP_OPTIONS, makers[i]) == LUA_TBOOLEAN &&
            (script_is_trusted() || !lua_toboolean(L, -1)))
            file_finder()->set_making(search, makers[i] + strlen("mktex"), lua_toboolean(L, -1));
    if (lua_getfield(L, LOOKUP_OPTIONS, "debug") == LUA_TNUMBER && !is_in_sandbox()) /* it lists folders */
        file_finder()->set_debugging(search, (uint32_t)lua_tointeger(L, -1));
    lua_settop(L, LOOKUP_OPTIONS);
}

static quoin_search_request read_lookup_request(lua_State *L)
{
    quoin_search_request request = {
        .size = sizeof request,
        .name = luaL_checkstring(L, 1),
        .dpi = script_rounded_field(L, LOOKUP_OPTIONS, "dpi", DEFAULT_DPI),
        .must_exist = lookup_flag(L, "mustexist") || lookup_flag(L, "must_exist"),
    };
    if (lua_getfield(L, LOOKUP_OPTIONS, "format") == LUA_TSTRING)
        request.format = check_format(L, lua_gettop(L));
    if (lua_getfield(L, LOOKUP_OPTIONS, "path") == LUA_TSTRING)
        request.path = lua_tostring(L, -1);
    return request;
}

static bool folder_ends_with(const char *path, const char *ending)
{
    const char *slash = strrchr(path, '/');
    size_t length = ending ? strlen(ending) : 0;
    while (length > 0 && ending[length - 1] == '/')
        length--;
    return ending && slash && (size_t)(slash - path) >= length && memcmp(slash - length, ending, length) == 0;
}

/* The value at `endings` is nil, a string or a table of strings. */
static bool is_in_wanted_folder(lua_State *L, int endings, const char *path)
{
    if (!lua_istable(L, endings))
        return lua_isnil(L, endings) || folder_ends_with(path, lua_tostring(L, endings));
    bool wanted = false;
    for (lua_Integer i = (lua_Integer)lua_rawlen(L, endings); i > 0 && !wanted; i--) {
        lua_rawgeti(L, endings, i);
        wanted = folder_ends_with(path, lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    return wanted;
}

static int push_matches(lua_State *L, char **paths, int endings)
{
    int count = 0;
    for (char **path = paths; path && *path; path++) {
        if (lua_checkstack(L, LUA_MINSTACK) && is_in_wanted_folder(L, endings, *path) &&
            sandbox_lets_read(*path)) {
            lua_pushstring(L, *path);
            count++;
        }
        free(*path);
    }
    free(paths);
    if (count == 0)
        lua_pushnil(L);
    return count == 0 ? 1 : count;
}

static int kpse_lookup(lua_State *L)
{
    quoin_search *search = take_search(L);
    if (!lua_istable(L, LOOKUP_OPTIONS)) {
        lua_settop(L, 1);
        lua_newtable(L);
    }
    lua_settop(L, LOOKUP_OPTIONS);
    apply_lookup_settings(L, search);
    quoin_search_request request = read_lookup_request(L);
    bool all = lookup_flag(L, "all");
    if (lua_getfield(L, LOOKUP_OPTIONS, "subdir") != LUA_TNIL || all)
        return push_matches(L, search_for_all(search, &request), lua_gettop(L));
    char *path = find_in_output_directory(request.name);
    push_and_free(L, path ? path : search_for_request(search, &request));
    /* A path with "//" in it would give away the names of folders. */
    if (request.path && lua_isstring(L, -1) && !sandbox_lets_read(lua_tostring(L, -1)))
        lua_pushnil(L);
    return 1;
}

/* Stand-alone scripts install files in TEXMFVAR, so they see the real one. */
static bool names_package_cache(const char *name, size_t length)
{
    return (length == strlen("TEXMFCACHE") && memcmp(name, "TEXMFCACHE", length) == 0) ||
           (length == strlen("TEXMFVAR") && memcmp(name, "TEXMFVAR", length) == 0 && script_is_typesetting());
}

static const char *push_with_own_cache(lua_State *L, const char *text)
{
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    while (*text) {
        bool braced = text[1] == '{';
        const char *name = text + 1 + braced, *end = name;
        while (*text == '$' && (isalnum((unsigned char)*end) || *end == '_'))
            end++;
        if (names_package_cache(name, (size_t)(end - name)) && (!braced || *end == '}')) {
            luaL_addstring(&result, package_cache_folder());
            text = end + braced;
        } else {
            luaL_addchar(&result, *text++);
        }
    }
    luaL_pushresult(&result);
    return lua_tostring(L, -1);
}

static int push_expansion(lua_State *L, quoin_expansion how)
{
    quoin_search *search = take_search(L);
    return push_and_free(L,
                         file_finder()->expand(search, how, push_with_own_cache(L, luaL_checkstring(L, 1))));
}

static int kpse_expand_var(lua_State *L)
{
    return push_expansion(L, QUOIN_EXPAND_VARIABLES);
}

static int kpse_expand_braces(lua_State *L)
{
    return push_expansion(L, QUOIN_EXPAND_BRACES);
}

static void push_readable_folders(lua_State *L, const char *list)
{
    char *folders = duplicate_text(list);
    luaL_Buffer kept;
    luaL_buffinit(L, &kept);
    for (char *rest = folders, *folder; (folder = strsep(&rest, ":"));) {
        if (sandbox_lets_read(folder)) {
            luaL_addstring(&kept, luaL_bufflen(&kept) > 0 ? ":" : "");
            luaL_addstring(&kept, folder);
        }
    }
    free(folders);
    luaL_pushresult(&kept);
}

static int kpse_expand_path(lua_State *L)
{
    push_expansion(L, QUOIN_EXPAND_PATH);
    if (is_in_sandbox() && lua_isstring(L, -1))
        push_readable_folders(L, lua_tostring(L, -1));
    return 1;
}

static int kpse_var_value(lua_State *L)
{
    quoin_search *search = take_search(L);
    const char *name = luaL_checkstring(L, 1);
    if (!names_package_cache(name, strlen(name)))
        return push_and_free(L, file_finder()->variable(search, name));
    lua_pushstring(L, package_cache_folder());
    return 1;
}

static int kpse_show_path(lua_State *L)
{
    quoin_search *search = take_search(L);
    return push_and_free(
        L, file_finder()->search_path(search, lua_isnoneornil(L, 1) ? "tex" : check_format(L, 1)));
}

/* As a list in braces, the one form that both kpathsea and ConTeXt read. */
static int kpse_default_texmfcnf(lua_State *L)
{
    push_and_free(L, file_finder()->search_path(job_search(), "cnf"));
    if (lua_isstring(L, -1))
        lua_pushfstring(L, "{%s}", luaL_gsub(L, lua_tostring(L, -1), ":", ","));
    return 1;
}

static int kpse_readable_file(lua_State *L)
{
    take_search(L);
    const char *path = luaL_checkstring(L, 1);
    lua_pushstring(L, is_readable_file(path) ? path : NULL);
    return 1;
}

static int kpse_init_prog(lua_State *L)
{
    quoin_search *search = take_search(L);
    const char *prefix = luaL_checkstring(L, 1);
    int32_t dpi = script_check_rounded(L, 2);
    const char *mode = luaL_checkstring(L, 3), *fallback = luaL_optstring(L, 4, NULL);
    file_finder()->set_bitmap_mode(search, prefix, dpi, mode, fallback);
    return 0;
}

static int record_file(lua_State *L, void (*record)(const char *))
{
    const char *path = lua_tostring(L, is_method(L) ? 2 : 1);
    if (path)
        record(path);
    return 0;
}

static int kpse_record_input_file(lua_State *L)
{
    return record_file(L, record_input);
}

static int kpse_record_output_file(lua_State *L)
{
    return record_file(L, record_output);
}

static int kpse_version(lua_State *L)
{
    lua_pushstring(L, file_finder()->version());
    return 1;
}

/* The arguments are an executable's name and, if it differs, the name that selects search paths. */
static const char *check_program_name(lua_State *L)
{
    return luaL_optstring(L, 2, base_name(luaL_checkstring(L, 1)));
}

static int kpse_set_program_name(lua_State *L)
{
    set_program_name(check_program_name(L));
    program_was_named = true;
    return 0;
}

static int kpse_new(lua_State *L)
{
    const char *program = check_program_name(L);
    quoin_search **search = lua_newuserdatauv(L, sizeof(quoin_search *), 0);
    *search = file_finder()->new_search(executable_path(), program);
    forbid_making_in_sandbox(*search);
    luaL_setmetatable(L, search_type);
    return 1;
}

static int end_search(lua_State *L)
{
    quoin_search **search = luaL_checkudata(L, 1, search_type);
    if (*search)
        file_finder()->drop_search(*search);
    *search = NULL;
    return 0;
}

int open_kpse_library(lua_State *L)
{
    static const luaL_Reg shared[] = {
        {"default_texmfcnf", kpse_default_texmfcnf},
        {"expand_braces", kpse_expand_braces},
        {"expand_path", kpse_expand_path},
        {"expand_var", kpse_expand_var},
        {"find_file", kpse_find_file},
        {"init_prog", kpse_init_prog},
        {"lookup", kpse_lookup},
        {"readable_file", kpse_readable_file},
        {"record_input_file", kpse_record_input_file},
        {"record_output_file", kpse_record_output_file},
        {"show_path", kpse_show_path},
        {"var_value", kpse_var_value},
        {"version", kpse_version},
        {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"check_permission", check_command_permission},
        {"new", kpse_new},
        {"set_program_name", kpse_set_program_name},
        {NULL, NULL},
    };
    luaL_newmetatable(L, search_type);
    lua_pushboolean(L, true);
    luaL_setfuncs(L, shared, 1);
    lua_pushcfunction(L, end_search);
    lua_setfield(L, -2, "__gc");
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    lua_pushboolean(L, false);
    luaL_setfuncs(L, shared, 1);
    return 1;
}
