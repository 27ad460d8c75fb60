/* `io` during a typesetting run: files are checked against the policy and recorded, and `lines` takes any
 * system's line ends. */
#include "lua/standard/io.h"

#include "core/input/files.h"
#include "lua/libraries.h"
#include "lua/runtime/cache_files.h"
#include "lua/runtime/policy.h"
#include "lua/standard/compatibility.h"
#include "lua/state.h"

#include <string.h>
#include <sys/stat.h>

static struct {
    lua_CFunction open, input, output, lines, file_lines, file_read;
} stock;

FILE *check_open_file(lua_State *L, int index)
{
    const luaL_Stream *handle = luaL_checkudata(L, index, LUA_FILEHANDLE);
    if (!handle->closef)
        luaL_error(L, "attempt to use a closed file");
    return handle->f;
}

bool push_any_line(lua_State *L, FILE *file)
{
    int byte = getc_unlocked(file);
    if (byte == EOF) {
        lua_pushnil(L);
        return false;
    }
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    for (; byte != EOF && byte != '\n' && byte != '\r'; byte = getc_unlocked(file))
        luaL_addchar(&line, (char)byte);
    if (byte == '\r' && (byte = getc_unlocked(file)) != '\n')
        ungetc(byte, file);
    luaL_pushresult(&line);
    return true;
}

static int next_line(lua_State *L)
{
    const luaL_Stream *handle = lua_touserdata(L, lua_upvalueindex(1));
    if (!handle->closef)
        return luaL_error(L, "file is already closed");
    if (!push_any_line(L, handle->f) && lua_toboolean(L, lua_upvalueindex(2)))
        luaL_callmeta(L, lua_upvalueindex(1), "__close");
    return 1;
}

void push_line_iterator(lua_State *L, int index, bool close_at_end)
{
    lua_pushvalue(L, index);
    lua_pushboolean(L, close_at_end);
    lua_pushcclosure(L, next_line, 2);
}

static bool mode_writes(const char *mode)
{
    return strpbrk(mode, "wa+") != NULL;
}

bool may_open(const char *path, const char *mode)
{
    return mode_writes(mode) ? script_may_write(path) : script_may_read(path);
}

void record_opening(const char *path, const char *mode)
{
    if (mode_writes(mode))
        record_output(path);
    else
        record_input(path);
}

static int io_open(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1), *mode = luaL_optstring(L, 2, "r");
    if (!may_open(path, mode)) {
        return mode_writes(mode) ? push_write_refusal(L, path) : push_read_refusal(L, path);
    }
    if (mode[0] == 'r')
        note_contents(path);
    int results = replaces_cache_file(path, mode) ? open_cache_file(L, path, mode) : stock.open(L);
    if (results == 1)
        record_opening(path, mode);
    return results;
}

/* Replaces a file name in the first argument by the open file, or raises an error. */
static void open_first_argument(lua_State *L, const char *mode)
{
    if (!lua_isstring(L, 1))
        return;
    int top = lua_gettop(L);
    lua_pushcfunction(L, io_open);
    lua_pushvalue(L, 1);
    lua_pushstring(L, mode);
    lua_call(L, 2, 2);
    if (lua_isnil(L, -2))
        luaL_error(L, "%s", lua_tostring(L, -1));
    lua_copy(L, -2, 1);
    lua_settop(L, top);
}

static int io_input(lua_State *L)
{
    open_first_argument(L, "r");
    return stock.input(L);
}

static int io_output(lua_State *L)
{
    open_first_argument(L, "w");
    return stock.output(L);
}

static int io_lines(lua_State *L)
{
    if (!lua_isstring(L, 1))
        return stock.lines(L);
    open_first_argument(L, "r");
    push_line_iterator(L, 1, true);
    return 1;
}

static int file_lines(lua_State *L)
{
    check_open_file(L, 1);
    push_line_iterator(L, 1, false);
    return 1;
}

/* Reads all the rest of a regular file in one step; the stock function grows its buffer as it goes. */
static int file_read(lua_State *L)
{
    FILE *file = check_open_file(L, 1);
    const char *format = lua_gettop(L) == 2 && lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    struct stat facts;
    if (format[format[0] == '*'] != 'a' || fstat(fileno(file), &facts) != 0 || !S_ISREG(facts.st_mode))
        return stock.file_read(L);
    const off_t left = facts.st_size - ftello(file);
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    clearerr(file);
    for (size_t wanted = (left > 0 ? (size_t)left : 0) + 1, got = wanted; got == wanted;) {
        wanted = wanted < LUAL_BUFFERSIZE ? LUAL_BUFFERSIZE : wanted;
        got = fread(luaL_prepbuffsize(&text, wanted), 1, wanted, file);
        luaL_addsize(&text, got);
    }
    if (ferror(file))
        return luaL_fileresult(L, false, NULL);
    luaL_pushresult(&text);
    return 1;
}

static int io_saved_lines(lua_State *L)
{
    open_first_argument(L, "r");
    return lua_isnoneornil(L, 1) ? stock.lines(L) : stock.file_lines(L);
}

/* Lua 5.3 keeps a file's methods in its metatable, and packages look for them there. */
static void push_merged_file_metatable(lua_State *L)
{
    luaL_getmetatable(L, LUA_FILEHANDLE);
    lua_getfield(L, -1, "__index");
    for (lua_pushnil(L); lua_next(L, -2);)
        lua_setfield(L, -4, lua_tostring(L, -2));
    lua_pop(L, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
}

void extend_io_library(lua_State *L)
{
    push_merged_file_metatable(L);
    stock.file_read = replace_function(L, "read", file_read);
    if (script_is_typesetting()) {
        stock.file_lines = replace_function(L, "lines", file_lines);
        lua_getglobal(L, "io");
        stock.open = replace_function(L, "open", io_open);
        stock.input = replace_function(L, "input", io_input);
        stock.output = replace_function(L, "output", io_output);
        stock.lines = replace_function(L, "lines", io_lines);
        replace_function(L, "saved_lines", io_saved_lines);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}
