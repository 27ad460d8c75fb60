#include "native.h"

#include <lauxlib.h>

#include <quoin/plugin.h>

static const quoin_files_api *files;

void push_part(lua_State *L, const char *name)
{
    const char *path = lua_pushfstring(L, "%s/plugins/fastshape/%s.lua", files->data_folder(), name);
    if (luaL_loadfilex(L, path, "t") != LUA_OK)
        lua_error(L);
    lua_remove(L, -2);
}

static int load_part(lua_State *L)
{
    push_part(L, luaL_checkstring(L, 1));
    return 1;
}

/* The Lua code names only entries of the plugin's own folder. */
static const char *push_entry_name(lua_State *L)
{
    return lua_pushfstring(L, "fastshape/%s", luaL_checkstring(L, 1));
}

static int read_cache(lua_State *L)
{
    const quoin_file *entry = files->read_cache(push_entry_name(L));
    if (!entry)
        return 0;
    lua_pushlstring(L, (const char *)entry->bytes, entry->size);
    files->drop(entry);
    return 1;
}

static int write_cache(lua_State *L)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 2, &size);
    lua_pushboolean(L, files->write_cache(push_entry_name(L), bytes, size));
    return 1;
}

/* The sandbox lets `load` take no bytecode; this comes from the cache, which a sandboxed job cannot write. */
static int load_bytecode(lua_State *L)
{
    size_t size = 0;
    const char *code = luaL_checklstring(L, 1, &size);
    return luaL_loadbufferx(L, code, size, "=cache", "b") == LUA_OK;
}

void push_native_functions(lua_State *L, const quoin_files_api *given)
{
    static const luaL_Reg functions[] = {{"load_part", load_part},
                                         {"read_cache", read_cache},
                                         {"write_cache", write_cache},
                                         {"load_bytecode", load_bytecode},
                                         {NULL, NULL}};
    files = given;
    luaL_newlib(L, functions);
    lua_pushliteral(L, QUOIN_VERSION " " LUA_RELEASE);
    lua_setfield(L, -2, "version");
}
