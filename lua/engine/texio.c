/* The `texio` library: writing to the terminal and the log. */
#include <string.h>

#include "core/build/streams.h"
#include "core/cli/job.h"
#include "core/input/sources.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "lua/engine/parts.h"
#include "lua/libraries.h"

/* What was meant for the log before there was one. */
static text_buffer early_log_text;

typedef struct {
    print_target target;
    int first; /* the argument that the texts start at */
} destination;

static print_target present_target(void)
{
    const print_channel channel = printer.target.channel;
    if (!engine_is_typesetting())
        return (print_target){.channel = TO_BOTH};
    return (print_target){.channel =
                              channel >= TO_TERMINAL && channel <= TO_BOTH ? channel : usual_channel()};
}

static destination read_destination(lua_State *L)
{
    static const char *const names[] = {[TO_TERMINAL] = "term", [TO_LOG] = "log", [TO_BOTH] = "term and log"};
    if (lua_gettop(L) < 2)
        return (destination){present_target(), 1};
    if (lua_type(L, 1) == LUA_TNUMBER) {
        FILE *file = engine_is_typesetting() ? write_stream_file(script_to_rounded(L, 1)) : NULL;
        return (destination){file ? (print_target){.channel = TO_FILE, .file = file} : present_target(), 2};
    }
    if (lua_type(L, 1) != LUA_TSTRING)
        luaL_error(L, "first argument is not 'term and log', 'term', 'log' or a number");
    for (print_channel channel = TO_TERMINAL; channel <= TO_BOTH; channel++)
        if (strcmp(lua_tostring(L, 1), names[channel]) == 0)
            return (destination){{.channel = channel}, 2};
    return (destination){present_target(), 1};
}

static void write_before_log(print_channel channel, const char *text, size_t length, bool on_new_line)
{
    if (channel & TO_TERMINAL) {
        if (on_new_line)
            fputc('\n', stdout);
        fwrite(text, 1, length, stdout);
    }
    if (channel & TO_LOG) {
        if (on_new_line && early_log_text.length)
            text_buffer_add_byte(&early_log_text, '\n');
        text_buffer_add(&early_log_text, text, length);
    }
}

void write_early_log_text(void)
{
    if (early_log_text.length)
        fprintf(printer.log, "\n%s\n", text_buffer_string(&early_log_text));
    text_buffer_free(&early_log_text);
}

static void write_text(print_target target, const char *text, size_t length, bool on_new_line)
{
    if (target.channel != TO_FILE && !(engine_is_typesetting() && printer.log)) {
        write_before_log(target.channel, text, length, on_new_line);
        return;
    }
    const print_target previous =
        target.channel == TO_FILE ? print_to_file(target.file) : print_to(target.channel);
    if (on_new_line)
        print_on_new_line("");
    print_bytes(text, length);
    restore_print_target(previous);
}

static int write_arguments(lua_State *L, bool on_new_line)
{
    const int last = lua_gettop(L);
    if (last == 0 || !lua_isstring(L, last))
        return luaL_error(L, "no string to print");
    const destination to = read_destination(L);
    for (int index = to.first; index <= last; index++) {
        if (!lua_isstring(L, index))
            return luaL_error(L, "argument is not a string");
        size_t length;
        const char *text = lua_tolstring(L, index, &length);
        if (to.target.channel != TO_FILE)
            journal_text(text, length);
        write_text(to.target, text, length, on_new_line);
    }
    return 0;
}

static int write_plainly(lua_State *L)
{
    return write_arguments(L, false);
}

static int write_on_new_line(lua_State *L)
{
    return write_arguments(L, true);
}

static int set_escape(lua_State *L)
{
    printer.escape_controls = lua_isboolean(L, 1) ? lua_toboolean(L, 1) : lua_tointeger(L, 1) != 0;
    return 0;
}

static int close_input(lua_State *L)
{
    (void)L;
    if (engine_is_typesetting())
        close_top_source();
    return 0;
}

int open_texio_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"write", write_plainly},
        {"write_nl", write_on_new_line},
        {"setescape", set_escape},
        {"closeinput", close_input},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}
