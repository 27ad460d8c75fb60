#include "lua/state.h"

#include "core/cli/options.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "lua/libraries.h"
#include "lua/runtime/allocator.h"
#include "lua/runtime/cache_files.h"
#include "lua/runtime/deferred.h"
#include "lua/runtime/finalizers.h"
#include "lua/runtime/optional.h"
#include "lua/runtime/policy.h"
#include "lua/runtime/sockets.h"

#include <lualib.h>

int luaopen_lpeg(lua_State *L);

/* Most of what a run allocates at first, modules and font tables, lives to its end, so collecting early
 * finds little. */
enum {
    KILOBYTES_BEFORE_FIRST_COLLECTION = 64 << 10,
    COLLECTOR_PAUSE = 300, /* per cent of the live data at which a cycle starts */
    COLLECTOR_SPEED = 400
};

static struct {
    lua_State *L;
    bool has_engine_libraries;
} script;

static int panic(lua_State *L)
{
    const char *message = lua_tostring(L, -1);
    fatal_report("lua", "%s", message ? message : "an error outside any protected call");
}

static void open_libraries(lua_State *L, const luaL_Reg *libraries)
{
    for (; libraries->name; libraries++) {
        /* A start-up script may have put something else under the name. */
        luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
        script_set_string(L, libraries->name, NULL);
        luaL_requiref(L, libraries->name, libraries->func, true);
        lua_pop(L, 2);
    }
    guard_finalizers(L);
}

static int open_plugin_library(lua_State *L)
{
    quoin_message message;
    const quoin_lua_library *library = find_provided(QUOIN_LUA_LIBRARY, luaL_checkstring(L, 1), &message);
    const int results = library ? library->open(L) : luaL_error(L, "%s", message.text);
    guard_finalizers(L);
    return results;
}

static void defer_plugin_libraries(lua_State *L)
{
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_LUA_LIBRARY, offer)) != NULL;) {
        const int top = lua_gettop(L);
        if (offer_has_trait(offer, "require-only")) {
            luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
            lua_pushcfunction(L, open_plugin_library);
            lua_setfield(L, -2, offer->name);
        } else if (lua_getglobal(L, offer->name) == LUA_TNIL) {
            defer_library(L, offer->name, open_plugin_library);
        }
        lua_settop(L, top);
    }
}

static int call_absent_function(lua_State *L)
{
    quoin_message message;
    describe_missing_plugin(QUOIN_LUA_LIBRARY, lua_tostring(L, lua_upvalueindex(1)), &message);
    return luaL_error(L, "%s", message.text);
}

static int get_absent_function(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushcclosure(L, call_absent_function, 1);
    return 1;
}

/* Packages take functions from LuaTeX's libraries as they load, and may never call them. So a library that no
 * plugin provides is a table of functions that say so. */
static void mark_absent_libraries(lua_State *L)
{
    static const char *const names[] = {"fontloader", "mplib", "pdfe", "pdfscanner"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (lua_getglobal(L, names[i]) == LUA_TNIL) {
            lua_newtable(L);
            lua_createtable(L, 0, 1);
            lua_pushstring(L, names[i]);
            lua_pushcclosure(L, get_absent_function, 1);
            lua_setfield(L, -2, "__index");
            lua_setmetatable(L, -2);
            lua_setglobal(L, names[i]);
        }
        lua_pop(L, 1);
    }
}

void script_set_arguments(lua_State *L, int argc, char **argv, int zero)
{
    lua_newtable(L);
    for (int i = 0; i < argc; i++) {
        lua_pushstring(L, argv[i]);
        lua_rawseti(L, -2, i - zero);
    }
    lua_setglobal(L, "arg");
}

static void fill_state(lua_State *L)
{
    static const luaL_Reg libraries[] = {
        {"bit32", open_bit32_library}, {"callback", open_callback_library},
        {"fio", open_fio_library},     {"gzip", open_gzip_library},
        {"kpse", open_kpse_library},   {"lfs", open_lfs_library},
        {"lpeg", luaopen_lpeg},        {"lua", open_lua_library},
        {"md5", open_md5_library},     {"sha2", open_sha2_library},
        {"sio", open_sio_library},     {"status", open_status_library},
        {"texio", open_texio_library}, {"unicode", open_unicode_library},
        {"zlib", open_zlib_library},   {NULL, NULL},
    };
    luaL_openlibs(L);
    extend_base_library(L);
    extend_io_library(L);
    extend_math_library(L);
    extend_os_library(L);
    extend_package_library(L);
    extend_string_library(L);
    open_libraries(L, libraries);
    add_socket_libraries(L);
    defer_plugin_libraries(L);
    mark_absent_libraries(L);
    add_optional_libraries(L);
    script_set_arguments(L, options.argc, options.argv, 0);
    lua_newtable(L);
    lua_setglobal(L, "texconfig");
    disable_unsafe_functions(L);
}

lua_State *script_state(void)
{
    if (script.L)
        return script.L;
    lua_State *L = script.L = lua_newstate(script_allocate, NULL);
    if (!L)
        fatal_report("lua", "there is no memory for the Lua state");
    lua_atpanic(L, panic);
    lua_gc(L, LUA_GCINC, COLLECTOR_PAUSE, COLLECTOR_SPEED, 0);
    lua_gc(L, LUA_GCSTEP, -KILOBYTES_BEFORE_FIRST_COLLECTION); /* a negative step is credit */
    fill_state(L);
    if (script_is_in_document())
        enter_document(L);
    return L;
}

bool script_state_exists(void)
{
    return script.L != NULL;
}

void script_make_engine_libraries(void)
{
    static const luaL_Reg libraries[] = {
        {"node", open_node_library},
        {"token", open_token_library},
        {"tex", open_tex_library},
        {"font", open_font_library},
        {"vf", open_vf_library},
        {"lang", open_lang_library},
        {NULL, NULL},
    };
    if (script.has_engine_libraries)
        return;
    script.has_engine_libraries = true;
    open_libraries(script_state(), libraries);
}

void script_open_engine_libraries(void)
{
    enter_document(script_state());
    script_make_engine_libraries();
}

void script_finish(void)
{
    fflush(NULL);
    publish_cache_files();
}
