/* `require` and its searchers, which look in the TeX tree once the file finder has started, and Lua 5.1's
 * `module`. As in Lua 5.3, `require` has one result and a searcher's complaint brings its own "\n\t". */
#include "core/input/sandbox.h"
#include "core/registry/plugin_files.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "lua/kpse.h"
#include "lua/libraries.h"
#include "lua/state.h"

#include <stdlib.h>
#include <string.h>

/* The upvalues of the functions here. A searcher also has the one that it stands in for. */
#define PACKAGE_TABLE lua_upvalueindex(1)
#define STOCK_SEARCHER lua_upvalueindex(2)

/* Pushes the module's loader and the value that goes with it. */
static void push_loader(lua_State *L, const char *name)
{
    if (lua_getfield(L, PACKAGE_TABLE, "searchers") != LUA_TTABLE)
        luaL_error(L, "'package.searchers' must be a table");
    int searchers = lua_gettop(L);
    lua_pushliteral(L, "");
    for (int i = 1; lua_rawgeti(L, searchers, i) != LUA_TNIL; i++) {
        lua_pushstring(L, name);
        lua_call(L, 1, 2);
        if (lua_isfunction(L, -2))
            return;
        lua_pop(L, 1);
        if (lua_isstring(L, -1))
            lua_concat(L, 2);
        else
            lua_pop(L, 1);
    }
    luaL_error(L, "module '%s' not found:%s", name, lua_tostring(L, -2));
}

/* A hook only adds to a module, so one that fails costs a warning and no more. */
static void run_module_hook(lua_State *L, const char *name)
{
    const plugin_offer *offer = find_offer(QUOIN_LUA_MODULE_HOOK, name);
    if (!offer)
        return;
    quoin_message message;
    const quoin_lua_library *hook = load_offer(offer, &message);
    if (!hook) {
        report_warning("plugins", "%s", message.text);
        return;
    }
    lua_pushcfunction(L, hook->open);
    if (lua_pcall(L, 0, 0, 0) != LUA_OK) {
        report_warning("plugins", "the hook on %s failed: %s", name,
                       lua_isstring(L, -1) ? lua_tostring(L, -1) : "?");
        lua_pop(L, 1);
    }
}

static int package_require(lua_State *L)
{
    enum {
        LOADED = 2
    };
    const char *name = luaL_checkstring(L, 1);
    lua_settop(L, 1);
    lua_getfield(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    lua_getfield(L, LOADED, name);
    if (lua_toboolean(L, -1))
        return 1;
    push_loader(L, name);
    lua_pushvalue(L, 1);
    lua_insert(L, -2);
    lua_call(L, 2, 1);
    if (!lua_isnil(L, -1))
        lua_setfield(L, LOADED, name);
    if (lua_getfield(L, LOADED, name) == LUA_TNIL) {
        lua_pushboolean(L, true);
        lua_pushvalue(L, -1);
        lua_setfield(L, LOADED, name);
    }
    run_module_hook(L, name);
    return 1;
}

static int ask_stock_searcher(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushliteral(L, "\n\t");
    lua_pushvalue(L, STOCK_SEARCHER);
    lua_pushvalue(L, 1);
    lua_call(L, 1, 2);
    if (!lua_isstring(L, -2))
        return 2;
    lua_pop(L, 1);
    lua_concat(L, 2);
    return 1;
}

/* Pushes the file's path, or nil. A dot in the name may stand for a slash or for itself. */
static const char *push_module_path(lua_State *L, const char *name, const char *format)
{
    const char *path = push_found_file(L, luaL_gsub(L, name, ".", "/"), format);
    return path || !strchr(name, '.') ? path : push_found_file(L, name, format);
}

static int raise_load_error(lua_State *L, const char *name, const char *path, const char *cause)
{
    return luaL_error(L, "error loading module %s from file %s:\n\t%s", name, path, cause);
}

static const char *push_plugin_module_path(lua_State *L, const char *name)
{
    char *found = find_plugin_file(luaL_gsub(L, name, ".", "/"), "lua");
    const char *path = lua_pushstring(L, found);
    free(found);
    return path;
}

static int search_for_source(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    const char *path = kpse_is_ready() ? push_module_path(L, name, "lua") : push_plugin_module_path(L, name);
    if (!path && !kpse_is_ready() && !is_in_sandbox())
        return ask_stock_searcher(L);
    if (!path)
        lua_pushfstring(L, "\n\t[kpse lua searcher] file not found: '%s'", name);
    else if (script_load_file(L, path, NULL) != LUA_OK)
        return raise_load_error(L, name, path, lua_tostring(L, -1));
    return 1;
}

static int search_for_compiled(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    if (!kpse_is_ready())
        return ask_stock_searcher(L);
    const char *path = push_module_path(L, name, "clua");
    if (!path) {
        lua_pushfstring(L, "\n\t[kpse C searcher] file not found: '%s'", name);
        return 1;
    }
    const char *entry = lua_pushfstring(L, "luaopen_%s", luaL_gsub(L, name, ".", "_"));
    lua_getfield(L, PACKAGE_TABLE, "loadlib");
    lua_pushstring(L, path);
    lua_pushstring(L, entry);
    lua_call(L, 2, 2);
    if (!lua_isfunction(L, -2))
        return raise_load_error(L, name, path, lua_tostring(L, -1));
    lua_pushstring(L, path);
    lua_replace(L, -2);
    return 2;
}

/* Pushes the global table that a dotted name leads to, making the tables that are missing. */
static void push_module_table(lua_State *L, const char *name)
{
    lua_pushglobaltable(L);
    for (const char *part = name;; part++) {
        size_t length = strcspn(part, ".");
        lua_pushlstring(L, part, length);
        lua_pushvalue(L, -1);
        if (lua_rawget(L, -3) == LUA_TNIL) {
            lua_pop(L, 1);
            lua_newtable(L);
            lua_pushvalue(L, -2);
            lua_pushvalue(L, -2);
            lua_settable(L, -5);
        } else if (!lua_istable(L, -1)) {
            luaL_error(L, "name conflict for module '%s'", name);
        }
        lua_replace(L, -3);
        lua_pop(L, 1);
        part += length;
        if (!*part)
            return;
    }
}

static void name_module(lua_State *L, const char *name)
{
    const char *dot = strrchr(name, '.');
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "_M");
    script_set_string(L, "_NAME", name);
    lua_pushlstring(L, name, dot ? (size_t)(dot + 1 - name) : 0);
    lua_setfield(L, -2, "_PACKAGE");
}

static void become_callers_environment(lua_State *L, int module)
{
    lua_Debug caller;
    if (!lua_getstack(L, 1, &caller) || !lua_getinfo(L, "f", &caller) || lua_iscfunction(L, -1))
        luaL_error(L, "'module' not called from a Lua function");
    lua_pushvalue(L, module);
    lua_setupvalue(L, -2, 1);
    lua_settop(L, module);
}

static int package_module(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    int last_option = lua_gettop(L), loaded = last_option + 1;
    lua_getfield(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, loaded, name) != LUA_TTABLE) {
        push_module_table(L, name);
        lua_pushvalue(L, -1);
        lua_setfield(L, loaded, name);
    }
    int module = lua_gettop(L);
    bool named = lua_getfield(L, module, "_NAME") != LUA_TNIL;
    lua_pop(L, 1);
    if (!named)
        name_module(L, name);
    become_callers_environment(L, module);
    for (int option = 2; option <= last_option; option++) {
        if (!lua_isfunction(L, option))
            continue;
        lua_pushvalue(L, option);
        lua_pushvalue(L, module);
        lua_call(L, 1, 0);
    }
    return 1;
}

static int package_seeall(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    if (!lua_getmetatable(L, 1)) {
        lua_newtable(L);
        lua_pushvalue(L, -1);
        lua_setmetatable(L, 1);
    }
    lua_pushglobaltable(L);
    lua_setfield(L, -2, "__index");
    return 0;
}

void extend_package_library(lua_State *L)
{
    static const lua_CFunction searchers[] = {ask_stock_searcher, search_for_source, search_for_compiled,
                                              ask_stock_searcher};
    lua_getglobal(L, "package");
    int package = lua_gettop(L);
    lua_getfield(L, package, "searchers");
    for (int i = 1; i <= (int)(sizeof searchers / sizeof *searchers); i++) {
        lua_pushvalue(L, package);
        lua_rawgeti(L, -2, i);
        lua_pushcclosure(L, searchers[i - 1], 2);
        lua_rawseti(L, -2, i);
    }
    lua_setfield(L, package, "loaders");
    lua_pushcfunction(L, package_seeall);
    lua_setfield(L, package, "seeall");
    lua_pushcclosure(L, package_require, 1);
    lua_setglobal(L, "require");
    lua_register(L, "module", package_module);
}
