#include "lua/interpreter.h"

#include "core/format/image.h"
#include "core/format/subsystems.h"
#include "core/input/files.h"
#include "lua/libraries.h"
#include "lua/runtime/deferred.h"
#include "lua/state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int report_failure(lua_State *L)
{
    fflush(stdout);
    fprintf(stderr, "%s\n", luaL_tolstring(L, -1, NULL));
    return EXIT_FAILURE;
}

/* The name as it is, or else in the folder that LUATEXDIR names. The caller frees the path. */
static char *locate_script(const char *name)
{
    const char *folder = getenv("LUATEXDIR");
    char *path =
        access(name, R_OK) != 0 && folder ? format_text("%s/%s", folder, name) : duplicate_text(name);
    if (access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static int refuse_engine_control(lua_State *L)
{
    return luaL_error(L, "a stand-alone script cannot run the typesetting engine; use quointex --lua=SCRIPT");
}

/* Scripts test for `tex`, which texlua has with just these functions. */
static void add_idle_tex_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"finish", refuse_engine_control},
        {"initialize", refuse_engine_control},
        {"run", refuse_engine_control},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_setglobal(L, "tex");
}

/* Fonts and languages live in the engine's tables, which a script gets in their initial state. */
static int open_with_idle_engine(lua_State *L)
{
    static bool engine_is_set_up;
    if (!engine_is_set_up) {
        engine_is_set_up = true;
        set_up_subsystems();
        start_subsystems_fresh();
    }
    const char *name = luaL_checkstring(L, 1);
    if (strcmp(name, "font") == 0)
        return open_font_library(L);
    return strcmp(name, "lang") == 0 ? open_lang_library(L) : open_vf_library(L);
}

int run_lua_script(int argc, char **argv, int script)
{
    if (script >= argc) {
        fputs("No script file given\n", stderr);
        return EXIT_FAILURE;
    }
    char *path = locate_script(argv[script]);
    if (!path) {
        fprintf(stderr, "Script file %s not found\n", argv[script]);
        return EXIT_FAILURE;
    }
    lua_State *L = script_state();
    script_set_arguments(L, argc, argv, script);
    add_idle_tex_library(L);
    defer_library(L, "font", open_with_idle_engine);
    defer_library(L, "lang", open_with_idle_engine);
    defer_library(L, "vf", open_with_idle_engine);
    lua_getglobal(L, "lua");
    script_set_string(L, "startupfile", path);
    bool succeeded = script_load_file(L, path, NULL) == LUA_OK && lua_pcall(L, 0, 0, 0) == LUA_OK;
    free(path);
    return succeeded ? EXIT_SUCCESS : report_failure(L);
}

typedef struct {
    const char *output;
    bool strip, parse_only, show_version;
    int first_file;
} compiler_options;

static bool read_compiler_options(int argc, char **argv, compiler_options *chosen)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "-o") == 0 && i + 1 < argc)
            chosen->output = argv[++i];
        else if (strcmp(argv[i], "-s") == 0)
            chosen->strip = true;
        else if (strcmp(argv[i], "-p") == 0)
            chosen->parse_only = true;
        else if (strcmp(argv[i], "-v") == 0)
            chosen->show_version = true;
        else if (strcmp(argv[i] + strspn(argv[i], "-"), "luaconly") != 0)
            return false;
    }
    chosen->first_file = i + (i < argc && strcmp(argv[i], "--") == 0);
    return chosen->first_file < argc || chosen->show_version;
}

/* Replaces the `count` functions on top of the stack by a chunk that runs each in turn. */
static int combine_chunks(lua_State *L, int count, bool strip)
{
    static const char combiner[] =
        "local strip, calls = ..., {}\n"
        "for i = 2, select('#', ...) do\n"
        "  calls[i - 1] = ('load(%q, nil, \"b\", _ENV)();'):format(string.dump(select(i, ...), strip))\n"
        "end\n"
        "return load(table.concat(calls), '=(luac)')";
    luaL_loadstring(L, combiner);
    lua_pushboolean(L, strip);
    lua_rotate(L, -count - 2, 2);
    return lua_pcall(L, count + 1, 1, 0);
}

static int write_bytecode(lua_State *L, const compiler_options *chosen)
{
    script_dump(L, -1, chosen->strip);
    size_t size = 0;
    const char *code = lua_tolstring(L, -1, &size);
    FILE *file = strcmp(chosen->output, "-") == 0 ? stdout : fopen(chosen->output, "wb");
    bool written = file && fwrite(code, 1, size, file) == size;
    if (file && (file == stdout ? fflush(file) : fclose(file)) == 0 && written)
        return EXIT_SUCCESS;
    lua_pushfstring(L, "cannot write %s: %s", chosen->output, strerror(errno));
    return report_failure(L);
}

static int compile_files(lua_State *L, int count, char **files, const compiler_options *chosen)
{
    luaL_checkstack(L, count + LUA_MINSTACK, "too many files");
    for (int i = 0; i < count; i++)
        if (luaL_loadfile(L, strcmp(files[i], "-") == 0 ? NULL : files[i]) != LUA_OK)
            return report_failure(L);
    if (count > 1 && combine_chunks(L, count, chosen->strip) != LUA_OK)
        return report_failure(L);
    return chosen->parse_only || count == 0 ? EXIT_SUCCESS : write_bytecode(L, chosen);
}

int run_lua_compiler(int argc, char **argv)
{
    compiler_options chosen = {.output = "luac.out"};
    if (!read_compiler_options(argc, argv, &chosen)) {
        fprintf(stderr,
                "usage: %s --luaconly [-o OUTPUT] [-p] [-s] [-v] FILE...\n"
                "  -o  write to OUTPUT instead of luac.out\n"
                "  -p  only check the syntax\n"
                "  -s  leave out debug information\n"
                "  -v  show Lua's version\n",
                argv[0]);
        return EXIT_FAILURE;
    }
    if (chosen.show_version)
        puts(LUA_COPYRIGHT);
    return compile_files(script_state(), argc - chosen.first_file, argv + chosen.first_file, &chosen);
}
