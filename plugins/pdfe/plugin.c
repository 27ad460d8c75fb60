/* Lua's libraries for reading PDF files. They are written in Lua, in the files beside this one; this gives
 * them the "pdf-parser" service. That is looked up when a file is opened, since font loaders touch `pdfe` in
 * every run. */
#include <lauxlib.h>
#include <quoin/host.h>
#include <quoin/image.h>
#include <quoin/pdf_parser.h>
#include <stdlib.h>
#include <string.h>

static const char file_type[] = "quoin.pdf_file", modules_key[] = "quoin.pdfe_modules";

static const quoin_host *host;
static const quoin_pdf_parser *parser;

static quoin_pdf_file *check_file(lua_State *L)
{
    quoin_pdf_file *file = *(quoin_pdf_file **)luaL_checkudata(L, 1, file_type);
    luaL_argcheck(L, file, 1, "the file is closed");
    return file;
}

static quoin_pdf_reference check_reference(lua_State *L)
{
    return (quoin_pdf_reference){(int32_t)luaL_checkinteger(L, 2), (int32_t)luaL_checkinteger(L, 3)};
}

static int push_failure(lua_State *L, const quoin_message *message)
{
    lua_pushnil(L);
    lua_pushstring(L, message->text);
    return 2;
}

static int close_file(lua_State *L)
{
    quoin_pdf_file **file = luaL_checkudata(L, 1, file_type);
    if (*file)
        parser->drop(*file);
    *file = NULL;
    return 0;
}

static int file_version(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    lua_pushstring(L, parser->version(file));
    return 1;
}

static int file_trailer(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    lua_pushstring(L, parser->trailer(file));
    return 1;
}

static int file_object(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    bool is_stream = false;
    lua_pushstring(L, parser->object(file, check_reference(L), &is_stream));
    lua_pushboolean(L, is_stream);
    return 2;
}

static int file_stream(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    quoin_message message;
    size_t size = 0;
    uint8_t *data = parser->stream(file, check_reference(L), lua_toboolean(L, 4), &size, &message);
    if (!data)
        return push_failure(L, &message);
    lua_pushlstring(L, (const char *)data, size);
    free(data);
    return 1;
}

static int file_page_count(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    lua_pushinteger(L, parser->page_count(file));
    return 1;
}

static int file_page(lua_State *L)
{
    quoin_pdf_file *file = check_file(L);
    const quoin_pdf_reference page = parser->page(file, (int32_t)luaL_checkinteger(L, 2));
    lua_pushinteger(L, page.number);
    lua_pushinteger(L, page.generation);
    return 2;
}

/* Takes the bytes and a password. Gives a file, or nil, a message and whether the password is the cause. */
static int parse(lua_State *L)
{
    quoin_file source = {.path = "PDF data"};
    source.bytes = (const uint8_t *)luaL_checklstring(L, 1, &source.size);
    const char *password = luaL_checkstring(L, 2);
    quoin_message message;
    if (!parser && !(parser = host->find(QUOIN_SERVICE, "pdf-parser", &message)))
        return luaL_error(L, "%s", message.text);
    quoin_pdf_file **file = lua_newuserdatauv(L, sizeof(quoin_pdf_file *), 0);
    bool is_locked = false;
    *file = parser->open(&source, password, &is_locked, &message);
    luaL_setmetatable(L, file_type);
    if (*file)
        return 1;
    push_failure(L, &message);
    lua_pushboolean(L, is_locked);
    return 3;
}

static int read_bytes(lua_State *L)
{
    quoin_message message;
    const quoin_file *file = host->files->read(QUOIN_FILE_IMAGE, luaL_checkstring(L, 1), &message);
    if (!file)
        return push_failure(L, &message);
    lua_pushlstring(L, (const char *)file->bytes, file->size);
    host->files->drop(file);
    return 1;
}

static int name_image(lua_State *L)
{
    size_t size = 0;
    const char *name = luaL_checkstring(L, 1), *bytes = luaL_checklstring(L, 2, &size);
    host->images->name_bytes(name, bytes, size);
    return 0;
}

/* Scripts tell pdfe's objects from their own tables by type(), so each is an empty userdata. Its metatable is
 * the argument, which must not be one that C code takes as proof of a type; those all have a __name. */
static int new_handle(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_pushliteral(L, "__name");
    luaL_argcheck(L, lua_rawget(L, 1) == LUA_TNIL, 1, "the metatable belongs to another type");
    lua_newuserdatauv(L, 0, 0);
    lua_pushvalue(L, 1);
    lua_setmetatable(L, -2);
    return 1;
}

static int warn(lua_State *L)
{
    host->warning("pdfe lib", "%s", luaL_checkstring(L, 1));
    return 0;
}

static int load_part(lua_State *L);

static void push_helpers(lua_State *L)
{
    static const luaL_Reg helpers[] = {
        {"parse", parse},
        {"read", read_bytes},
        {"name_image", name_image},
        {"new_handle", new_handle},
        {"warn", warn},
        {"part", load_part},
        {NULL, NULL},
    };
    static const luaL_Reg methods[] = {
        {"close", close_file},           {"__gc", close_file},    {"version", file_version},
        {"trailer", file_trailer},       {"object", file_object}, {"stream", file_stream},
        {"page_count", file_page_count}, {"page", file_page},     {NULL, NULL},
    };
    if (luaL_newmetatable(L, file_type)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_pop(L, 1);
    luaL_newlib(L, helpers);
}

/* Runs the Lua file that the first argument names, once, with the helpers as its argument. */
static int load_part(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    luaL_argcheck(L, !strpbrk(name, "./"), 1, "not a part of the plugin");
    luaL_getsubtable(L, LUA_REGISTRYINDEX, modules_key);
    const int parts = lua_gettop(L);
    if (lua_getfield(L, parts, name) != LUA_TNIL)
        return 1;
    if (luaL_loadfilex(L, lua_pushfstring(L, "%s/plugins/pdfe/%s.lua", host->files->data_folder(), name),
                       "t") != LUA_OK)
        return lua_error(L);
    push_helpers(L);
    lua_call(L, 1, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, parts, name);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_lua_library library = {sizeof library, load_part};
static const quoin_provision provides[] = {
    {QUOIN_LUA_LIBRARY, "pdfe", &library},
    {QUOIN_LUA_LIBRARY, "pdfscanner", &library},
    {QUOIN_LUA_LIBRARY, "epdf", &library},
    {0},
};

QUOIN_PLUGIN(.name = "pdfe", .version = "0.1.0", .provides = provides, .init = init);
