#include "lua/front_door.h"

#include <stdlib.h>

#include "core/format/cache.h"
#include "core/format/subsystems.h"
#include "core/input/encodings.h"
#include "core/input/files.h"
#include "core/registry/choices.h"
#include "core/registry/plugin_faults.h"
#include "core/registry/plugins.h"
#include "lua/engine/engine.h"
#include "lua/front_door_system.h"

/* A format's fingerprint and the names of primitives come from the engine's parts, which must have been set
 * up. */
static void set_up_engine(void)
{
    static bool is_set_up;
    if (is_set_up)
        return;
    is_set_up = true;
    add_subsystem(&lua_subsystem);
    set_up_subsystems();
}

static void push_offers(lua_State *L, const plugin_manifest *plugin)
{
    lua_newtable(L);
    for (size_t i = 0; i < plugin->offer_count; i++) {
        lua_newtable(L);
        script_set_string(L, "kind", plugin->offers[i].kind);
        script_set_string(L, "name", plugin->offers[i].name);
        char *clash = describe_primitive_clash(&plugin->offers[i]);
        script_set_string(L, "clash", clash);
        free(clash);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* Each module is loaded, since only that shows whether it works. */
static int list_plugins(lua_State *L)
{
    set_up_engine();
    lua_newtable(L);
    for (size_t i = 0; i < plugin_count(); i++) {
        const plugin_manifest *plugin = plugin_at(i);
        quoin_message ignored;
        load_plugin(plugin, &ignored);
        lua_newtable(L);
        script_set_string(L, "name", plugin->name);
        script_set_string(L, "version", plugin->version);
        script_set_string(L, "summary", plugin->summary);
        script_set_string(L, "manifest", plugin->path);
        script_set_string(L, "module", plugin->module_path);
        script_set_string(L, "fault", plugin->fault);
        script_set_boolean(L, "is_hidden", plugin->is_hidden);
        script_set_boolean(L, "is_turned_off", plugin->is_turned_off);
        script_set_boolean(L, "is_enabled", plugin_is_enabled(plugin, &ignored));
        script_set_string(L, "library_to_enable", library_to_enable(plugin));
        script_set_boolean(L, "reaches_outside", plugin->reaches_outside);
        push_offers(L, plugin);
        lua_setfield(L, -2, "provides");
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int format_path(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    set_up_engine();
    char *path = cached_format_path(name);
    lua_pushstring(L, path);
    free(path);
    return 1;
}

/* Returns why the file cannot be used as it is, or nothing. */
static int format_fault(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    set_up_engine();
    quoin_message cause;
    format_file *format = open_format(path, &cause);
    const char *changed = format ? changed_format_input(format) : NULL;
    if (changed)
        quoin_fail(&cause, "%s has changed", changed);
    if (format)
        close_format(format);
    lua_pushstring(L, !format || changed ? cause.text : NULL);
    return 1;
}

/* Returns the path, or nil and a message. */
static int make_format(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    set_up_engine();
    set_program_name(name);
    char *path = NULL;
    quoin_message message;
    quoin_fail(&message, "the TeX tree has no %s.ini to make that format from", name);
    format_file *format = format_can_be_made(name) ? open_cached_format(name, &path, &message) : NULL;
    if (format)
        close_format(format);
    lua_pushstring(L, format ? path : NULL);
    lua_pushstring(L, format ? NULL : message.text);
    free(path);
    return 2;
}

/* A file's bytes as the engine takes them: UTF-16 and UTF-32 converted, and no byte-order mark. */
static int decode_text(lua_State *L)
{
    size_t length = 0;
    const char *bytes = luaL_checklstring(L, 1, &length);
    const unicode_form form = detect_unicode_form(bytes, length);
    if (form.unit_size == 1) {
        lua_pushlstring(L, bytes + form.mark_size, length - form.mark_size);
        return 1;
    }
    text_buffer text = {0};
    text_buffer_add(&text, bytes, length);
    convert_to_utf8(&text, form);
    lua_pushlstring(L, text_buffer_string(&text), text.length);
    text_buffer_free(&text);
    return 1;
}

static int guess_encoding(lua_State *L)
{
    size_t length = 0;
    const char *line = luaL_checklstring(L, 1, &length);
    lua_pushstring(L, likely_encoding(line, length));
    return 1;
}

static void push_host(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"plugins", list_plugins},
        {"format_path", format_path},
        {"format_fault", format_fault},
        {"make_format", make_format},
        {"decode_text", decode_text},
        {"likely_encoding", guess_encoding},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    script_set_string(L, "version", QUOIN_VERSION);
    lua_pushfstring(L, "%d.%d", QUOIN_ABI_MAJOR, QUOIN_ABI_MINOR);
    lua_setfield(L, -2, "abi");
    script_set_string(L, "executable", executable_path());
    script_set_string(L, "plugin_folder", plugin_folder());
    script_set_string(L, "data_folder", data_folder());
    script_set_string(L, "cache_folder", cache_folder());
    push_system_functions(L);
    lua_setfield(L, -2, "system");
}

int run_front_door(int argc, char **argv)
{
    lua_State *L = script_state();
    script_set_arguments(L, argc, argv, 0);
    const char *path = lua_pushfstring(L, "%s/lua/quoin/main.lua", data_folder());
    int status = script_load_file(L, path, "t");
    if (status == LUA_OK) {
        push_host(L);
        status = script_call(L, 1, 1);
    }
    if (status == LUA_OK)
        return (int)lua_tointeger(L, -1);
    (void)fprintf(stderr, "quoin: %s\n", lua_tostring(L, -1));
    return EXIT_FAILURE;
}
