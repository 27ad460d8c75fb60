/* The functions of `tex` on control sequences, primitives, fonts' names, errors and the engine's loop. */
#include <string.h>

#include "core/build/control.h"
#include "core/cli/job.h"
#include "core/font/define.h"
#include "core/input/input.h"
#include "core/input/sources.h"
#include "core/page/origins.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "lua/engine/engine.h"
#include "lua/tex/parts.h"

static int list_control_sequences(lua_State *L)
{
    lua_Integer count = 0;
    lua_createtable(L, (int)cs_count(), 0);
    for (cs_id cs = FIRST_NAMED_CS; cs < cs_count(); cs++) {
        if (!cs_is_hidden(cs)) {
            const cs_name name = name_of_cs(cs);
            lua_pushlstring(L, name.text, name.length);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 1;
}

static int push_primitive_names(lua_State *L, unsigned sets)
{
    lua_Integer count = 0;
    lua_newtable(L);
    for (size_t at = 0; at < primitive_count(); at++) {
        if (primitive_at(at)->set & sets) {
            lua_pushstring(L, primitive_at(at)->name);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 1;
}

static int list_primitives(lua_State *L)
{
    return push_primitive_names(L, ~0U);
}

static int list_extra_primitives(lua_State *L)
{
    static const struct {
        const char *name;
        primitive_set set;
    } known[] = {{"tex", SET_TEX}, {"core", SET_CORE}, {"etex", SET_ETEX}, {"luatex", SET_LUATEX}};
    unsigned sets = lua_gettop(L) == 0 ? SET_ETEX | SET_LUATEX : 0;
    for (int index = 1; index <= lua_gettop(L); index++)
        for (size_t at = 0; at < COUNT_OF(known) && lua_type(L, index) == LUA_TSTRING; at++)
            if (strcmp(lua_tostring(L, index), known[at].name) == 0)
                sets |= known[at].set;
    return push_primitive_names(L, sets);
}

static void enable_under_prefix(lua_State *L, const primitive *enabled, const char *prefix)
{
    const bool has_prefix = strncmp(enabled->name, prefix, strlen(prefix)) == 0;
    const char *name = lua_pushfstring(L, "%s%s", has_prefix ? "" : prefix, enabled->name);
    const cs_id cs = find_cs(name, strlen(name));
    if (!cs || meanings[cs].code == CMD_UNDEFINED_CS)
        enable_primitive(enabled, name, strlen(name));
    lua_pop(L, 1);
}

static int enable_primitives(lua_State *L)
{
    if (lua_gettop(L) != 2)
        return luaL_error(L, "wrong number of arguments");
    const char *prefix = luaL_checkstring(L, 1);
    if (!lua_istable(L, 2))
        return luaL_error(L, "Expected an array of names as second argument");
    for (lua_Integer at = 1; lua_rawgeti(L, 2, at) == LUA_TSTRING; at++) {
        const primitive *named = find_primitive_named(lua_tostring(L, -1), lua_rawlen(L, -1));
        if (named)
            enable_under_prefix(L, named, prefix);
        lua_pop(L, 1);
    }
    return 0;
}

static font_id check_font(lua_State *L, int index)
{
    const font_id id = script_check_rounded(L, index);
    luaL_argcheck(L, font_exists(id), index, "no such font");
    return id;
}

static int define_font_selector(lua_State *L)
{
    const int name = lua_isboolean(L, 1) ? 2 : 1;
    size_t length;
    const char *text = luaL_checklstring(L, name, &length);
    const font_id id = check_font(L, name + 1);
    const cs_id cs = intern_cs(text, length);
    define_cs(cs, CMD_SET_FONT, id, name == 2 && lua_toboolean(L, 1));
    name_font_after(id, cs);
    return 0;
}

static int push_printed_font(lua_State *L, void (*print)(font_id))
{
    const font_id id = check_font(L, 1);
    text_buffer text = {0};
    const print_target previous = print_to_text(&text);
    print(id);
    restore_print_target(previous);
    lua_pushlstring(L, text.bytes, text.length);
    text_buffer_free(&text);
    return 1;
}

static int get_font_name(lua_State *L)
{
    return push_printed_font(L, print_font_name);
}

static int get_font_identifier(lua_State *L)
{
    return push_printed_font(L, print_font_identifier);
}

static int raise_tex_error(lua_State *L)
{
    const char *message = luaL_checkstring(L, 1);
    text_buffer help = {0};
    for (lua_Integer at = 1; lua_istable(L, 2) && lua_rawgeti(L, 2, at) == LUA_TSTRING; at++) {
        if (at > 1)
            text_buffer_add_byte(&help, '\n');
        text_buffer_add_string(&help, lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    const print_target previous = print_to(usual_channel());
    report_error(help.length ? text_buffer_string(&help) : NULL, "%s", message);
    restore_print_target(previous);
    text_buffer_free(&help);
    return 0;
}

static int show_input_context(lua_State *L)
{
    (void)L;
    show_context();
    return 0;
}

static int get_line_number(lua_State *L)
{
    lua_pushinteger(L, current_line());
    return 1;
}

static int set_line_number(lua_State *L)
{
    const lua_Integer number = script_check_rounded(L, 1);
    const lua_Integer line = number + (lua_toboolean(L, 2) ? current_line() : 0);
    luaL_argcheck(L, line >= 0 && line <= MAX_DIMENSION, 1, "out of range");
    input.line = (int32_t)line;
    return 0;
}

static void run_function_locally(lua_State *L)
{
    const token call = new_local_call(L, 1);
    const token end = end_local_control_token();
    push_tokens(&end, 1, LEVEL_INSERTED);
    push_tokens(&call, 1, LEVEL_INSERTED);
    start_waiting_printed_input();
    trace_local_control("entering token scanner via function");
    run_local_control();
}

/* While a definition is being expanded, the tokens join it unless they are forced to run. */
static void run_register_locally(lua_State *L)
{
    const bool forced = lua_toboolean(L, 2), grouped = lua_toboolean(L, 3);
    const token_list list = tokens_parameter(check_tokens_register(L, 1));
    if (input.scanning.kind == SCANNING_DEFINITION && !forced) {
        push_tokens_if_any(list, LEVEL_LOCAL);
        return;
    }
    if (grouped)
        push_tokens(&(token){RIGHT_BRACE_TOKEN}, 1, LEVEL_INSERTED);
    push_tokens(&(token){end_local_control_token()}, 1, LEVEL_INSERTED);
    push_tokens_if_any(list, LEVEL_LOCAL);
    if (grouped)
        push_tokens(&(token){LEFT_BRACE_TOKEN}, 1, LEVEL_INSERTED);
    start_waiting_printed_input();
    trace_local_control("entering token scanner via register");
    run_local_control();
}

static int run_tokens(lua_State *L)
{
    if (lua_isfunction(L, 1))
        run_function_locally(L);
    else
        run_register_locally(L);
    if (input.top->kind == LEVEL_INSERTED && input_level_is_finished(input.top))
        pop_token_list();
    return 0;
}

static int quit_tokens(lua_State *L)
{
    (void)L;
    trace_local_control("quitting token scanner");
    end_local_control();
    return 0;
}

static int get_local_level(lua_State *L)
{
    lua_pushinteger(L, local_control_level());
    return 1;
}

static int run_to_the_end(lua_State *L)
{
    (void)L;
    run_main_control();
    end_job();
}

static int finish_job(lua_State *L)
{
    (void)L;
    close_all_input();
    end_job();
}

static int set_synctex(lua_State *L)
{
    set_origin_setting((origin_setting)lua_tointeger(L, lua_upvalueindex(1)), (int32_t)lua_tointeger(L, 1));
    return 0;
}

static int get_synctex(lua_State *L)
{
    lua_pushinteger(L, origin_setting_value((origin_setting)lua_tointeger(L, lua_upvalueindex(1))));
    return 1;
}

static void add_synctex_functions(lua_State *L)
{
    static const char *const names[ORIGIN_SETTING_COUNT][2] = {
        {"set_synctex_mode", "get_synctex_mode"},
        {"set_synctex_tag", "get_synctex_tag"},
        {"set_synctex_line", "get_synctex_line"},
        {"force_synctex_tag", NULL},
        {"force_synctex_line", NULL},
        {"set_synctex_no_files", NULL},
    };
    for (origin_setting which = 0; which < ORIGIN_SETTING_COUNT; which++) {
        for (int side = 0; side < 2 && names[which][side]; side++) {
            lua_pushinteger(L, which);
            lua_pushcclosure(L, side ? get_synctex : set_synctex, 1);
            lua_setfield(L, -2, names[which][side]);
        }
    }
}

void add_tex_control(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"hashtokens", list_control_sequences},
        {"primitives", list_primitives},
        {"extraprimitives", list_extra_primitives},
        {"enableprimitives", enable_primitives},
        {"definefont", define_font_selector},
        {"fontname", get_font_name},
        {"fontidentifier", get_font_identifier},
        {"error", raise_tex_error},
        {"show_context", show_input_context},
        {"getlinenumber", get_line_number},
        {"setlinenumber", set_line_number},
        {"runtoks", run_tokens},
        {"quittoks", quit_tokens},
        {"getlocallevel", get_local_level},
        {"run", run_to_the_end},
        {"finish", finish_job},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
    add_synctex_functions(L);
}
