#include "lua/runtime/sockets.h"

#include "lua/runtime/deferred.h"
#include "lua/runtime/policy.h"
#include "lua/state.h"

#include <string.h>

typedef struct {
    const char *name, *file;
    const char *entry; /* of a compiled module */
    bool networked;
} socket_module;

static const socket_module modules[] = {
    {"ltn12", "ltn12.lua", NULL, false},
    {"mbox", "socket/mbox.lua", NULL, false},
    {"mime", "mime.lua", NULL, false},
    {"mime.core", "mime/core.so", "luaopen_mime_core", false},
    {"socket", "socket.lua", NULL, true},
    {"socket.core", "socket/core.so", "luaopen_socket_core", true},
    {"socket.ftp", "socket/ftp.lua", NULL, true},
    {"socket.headers", "socket/headers.lua", NULL, true},
    {"socket.http", "socket/http.lua", NULL, true},
    {"socket.smtp", "socket/smtp.lua", NULL, true},
    {"socket.tp", "socket/tp.lua", NULL, true},
    {"socket.url", "socket/url.lua", NULL, true},
    {NULL, NULL, NULL, false},
};

static lua_CFunction stock_loadlib;

static bool is_allowed(const socket_module *module)
{
    return !module->networked || script_may_use_sockets();
}

static const socket_module *find_module(const char *name)
{
    for (const socket_module *module = modules; module->name; module++)
        if (strcmp(module->name, name) == 0 && is_allowed(module))
            return module;
    return NULL;
}

/* LuaTeX has socket.http and its kin loaded from the start. */
static int require_submodule(lua_State *L)
{
    if (lua_type(L, 2) != LUA_TSTRING || !find_module(lua_pushfstring(L, "socket.%s", lua_tostring(L, 2))))
        return 0;
    lua_getglobal(L, "require");
    lua_insert(L, -2);
    lua_call(L, 1, 1);
    return 1;
}

/* Pushes the loader or nil, then nil or a message. */
static void push_loader(lua_State *L, const socket_module *module)
{
    if (module->entry) {
        lua_pushcfunction(L, stock_loadlib);
        lua_pushfstring(L, "%s/%s", LUA_COMPILED_MODULE_FOLDER, module->file);
        lua_pushstring(L, module->entry);
        lua_call(L, 2, 2);
        return;
    }
    int status = luaL_loadfile(L, lua_pushfstring(L, "%s/%s", LUA_MODULE_FOLDER, module->file));
    lua_pushnil(L);
    if (status != LUA_OK)
        lua_insert(L, -2);
}

static int open_module(lua_State *L)
{
    const socket_module *module = find_module(luaL_checkstring(L, 1));
    if (!module)
        return luaL_argerror(L, 1, "not a module of LuaSocket");
    push_loader(L, module);
    if (lua_isnil(L, -2))
        return luaL_error(L, "'%s' needs LuaSocket for Lua 5.4: %s", module->name, lua_tostring(L, -1));
    lua_copy(L, 1, -1);
    lua_call(L, 1, 1);
    if (strcmp(module->name, "socket") == 0 && lua_istable(L, -1)) {
        lua_newtable(L);
        lua_pushcfunction(L, require_submodule);
        lua_setfield(L, -2, "__index");
        lua_setmetatable(L, -2);
    }
    return 1;
}

void add_socket_libraries(lua_State *L)
{
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "loadlib");
    stock_loadlib = lua_tocfunction(L, -1);
    lua_getfield(L, -2, "preload");
    for (const socket_module *module = modules; module->name; module++) {
        if (!is_allowed(module))
            continue;
        if (strchr(module->name, '.')) {
            lua_pushcfunction(L, open_module);
            lua_setfield(L, -2, module->name);
        } else {
            defer_library(L, module->name, open_module);
        }
    }
    lua_pop(L, 3);
}
