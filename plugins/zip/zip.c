/* Lua's `zip` library, which reads ZIP archives through libzip. A member is unpacked when it is opened, and
 * is then an ordinary read-only Lua file. */
#include <quoin/files.h>
#include <quoin/host.h>

#include <lauxlib.h>
#include <lua.h>
#include <string.h>
#include <zip.h>

static const char archive_type[] = "lzip.File";

static const quoin_host *host;

static int push_open_failure(lua_State *L, const char *name)
{
    lua_pushnil(L);
    lua_pushfstring(L, "could not open file `%s'", name);
    return 2;
}

static zip_t **check_handle(lua_State *L, int index)
{
    return luaL_checkudata(L, index, archive_type);
}

static zip_t *check_archive(lua_State *L, int index)
{
    zip_t *archive = *check_handle(L, index);
    if (!archive)
        luaL_error(L, "attempt to use a closed zip file");
    return archive;
}

static zip_t *push_archive(lua_State *L, const char *path)
{
    zip_t **handle = lua_newuserdatauv(L, sizeof(zip_t *), 0);
    *handle = host->files->may_read(path) ? zip_open(path, ZIP_RDONLY, NULL) : NULL;
    luaL_setmetatable(L, archive_type);
    return *handle;
}

static int close_stream(lua_State *L)
{
    const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    return luaL_fileresult(L, fclose(stream->f) == 0, NULL);
}

/* Pushes a file that reads the string on top of the stack. */
static bool push_stream(lua_State *L)
{
    size_t size = 0;
    const char *bytes = lua_tolstring(L, -1, &size);
    luaL_Stream *stream = lua_newuserdatauv(L, sizeof *stream, 1);
    *stream = (luaL_Stream){0};
    luaL_setmetatable(L, LUA_FILEHANDLE);
    lua_pushvalue(L, -2);
    lua_setiuservalue(L, -2, 1);
    stream->f = fmemopen((char *)bytes, size, "r");
    stream->closef = stream->f ? close_stream : NULL;
    return stream->f != NULL;
}

static bool push_member(lua_State *L, zip_t *archive, const char *name)
{
    zip_file_t *member = zip_fopen(archive, name, 0);
    if (!member)
        return false;
    luaL_Buffer contents;
    luaL_buffinit(L, &contents);
    zip_int64_t count = 0;
    while ((count = zip_fread(member, luaL_prepbuffsize(&contents, BUFSIZ), BUFSIZ)) > 0)
        luaL_addsize(&contents, (size_t)count);
    zip_fclose(member);
    luaL_pushresult(&contents);
    return count == 0 && push_stream(L);
}

static int open_archive(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    return push_archive(L, path) ? 1 : push_open_failure(L, path);
}

static int open_member(lua_State *L)
{
    zip_t *archive = check_archive(L, 1);
    const char *name = luaL_checkstring(L, 2);
    return push_member(L, archive, name) ? 1 : push_open_failure(L, name);
}

static int close_archive(lua_State *L)
{
    zip_t **handle = check_handle(L, 1);
    if (*handle)
        zip_discard(*handle);
    *handle = NULL;
    lua_pushboolean(L, true);
    return 1;
}

/* Tries the part of `path` before `slash`, with `suffix`, as an archive that holds the rest. */
static bool push_member_by_path(lua_State *L, const char *path, const char *slash, const char *suffix)
{
    int top = lua_gettop(L);
    lua_pushlstring(L, path, (size_t)(slash - path));
    zip_t *archive = push_archive(L, lua_pushfstring(L, "%s%s", lua_tostring(L, -1), suffix));
    zip_t **handle = lua_touserdata(L, -1);
    bool found = archive && push_member(L, archive, slash + 1);
    if (archive)
        zip_discard(archive);
    *handle = NULL;
    if (!found)
        lua_settop(L, top);
    return found;
}

/* Pushes the suffixes that the second argument gives, or the usual ones, and returns how many. */
static int push_suffixes(lua_State *L)
{
    lua_settop(L, 2);
    if (lua_istable(L, 2)) {
        for (lua_Integer i = 1; lua_rawgeti(L, 2, i) == LUA_TSTRING; i++)
            luaL_checkstack(L, LUA_MINSTACK, "too many suffixes");
        lua_pop(L, 1);
    } else {
        lua_pushstring(L, luaL_optstring(L, 2, ".zip"));
        lua_pushstring(L, luaL_optstring(L, 2, ".ZIP"));
    }
    return lua_gettop(L) - 2;
}

/* zip.openfile("a/b/c") opens that file, or else c in a/b.zip, or else b/c in a.zip. */
static int open_by_path(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    int suffixes = push_suffixes(L);
    quoin_message message;
    const quoin_file *file =
        host->files->may_read(path) ? host->files->read(QUOIN_FILE_LUA, path, &message) : NULL;
    if (file) {
        lua_pushlstring(L, (const char *)file->bytes, file->size);
        host->files->drop(file);
        return push_stream(L) ? 1 : push_open_failure(L, path);
    }
    for (const char *slash = path + strlen(path); slash > path; slash--)
        for (int i = 0; *slash == '/' && i < suffixes; i++)
            if (push_member_by_path(L, path, slash, lua_tostring(L, 3 + i)))
                return 1;
    return push_open_failure(L, path);
}

static void set_integer(lua_State *L, const char *key, zip_uint64_t value)
{
    lua_pushinteger(L, (lua_Integer)value);
    lua_setfield(L, -2, key);
}

static int next_member(lua_State *L)
{
    lua_Integer number = lua_tointeger(L, lua_upvalueindex(2));
    zip_stat_t facts;
    if (zip_stat_index(check_archive(L, lua_upvalueindex(1)), (zip_uint64_t)number, 0, &facts) != 0)
        return 0;
    lua_pushinteger(L, number + 1);
    lua_replace(L, lua_upvalueindex(2));
    lua_newtable(L);
    lua_pushstring(L, facts.name);
    lua_setfield(L, -2, "filename");
    set_integer(L, "compressed_size", facts.comp_size);
    set_integer(L, "compression_method", facts.comp_method);
    set_integer(L, "uncompressed_size", facts.size);
    return 1;
}

static int list_members(lua_State *L)
{
    check_archive(L, 1);
    lua_settop(L, 1);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, next_member, 2);
    return 1;
}

static int archive_kind(lua_State *L)
{
    lua_pushstring(L, *check_handle(L, 1) ? "zip file" : "closed zip file");
    return 1;
}

static int describe_archive(lua_State *L)
{
    const zip_t *archive = *check_handle(L, 1);
    lua_pushfstring(L, archive ? "zip file (%p)" : "zip file (closed)", (const void *)archive);
    return 1;
}

static int open_library(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"__gc", close_archive},  {"__tostring", describe_archive},
        {"close", close_archive}, {"files", list_members},
        {"open", open_member},    {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"close", close_archive}, {"open", open_archive}, {"openfile", open_by_path},
        {"type", archive_kind},   {NULL, NULL},
    };
    luaL_newmetatable(L, archive_type);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_lua_library library = {sizeof library, open_library};
static const quoin_provision provides[] = {{QUOIN_LUA_LIBRARY, "zip", &library}, {NULL, NULL, NULL}};

QUOIN_PLUGIN(.name = "zip", .version = QUOIN_VERSION, .provides = provides, .init = init);
