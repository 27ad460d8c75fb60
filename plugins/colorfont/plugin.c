/* The colorfont plugin. doc/colorfont.md is the reference; colorfont.lua is where the library starts. */
#include <quoin/image.h>
#include <quoin/lua_options.h>
#include <string.h>

#include "colorfont.h"

const quoin_host *host;

static void set_bytes(lua_State *L, const char *key, const uint8_t *bytes, size_t size)
{
    if (!bytes)
        return;
    lua_pushlstring(L, (const char *)bytes, size);
    lua_setfield(L, -2, key);
}

static void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

static void push_pixels(lua_State *L, const quoin_image_info *info, const quoin_pixels *pixels)
{
    lua_newtable(L);
    set_integer(L, "width", info->width);
    set_integer(L, "height", info->height);
    set_integer(L, "bits", pixels->bits);
    set_integer(L, "components", pixels->components);
    set_integer(L, "alpha_bits", pixels->alpha_bits);
    set_bytes(L, pixels->coding == QUOIN_SAMPLES_RAW ? "samples" : "deflated", pixels->data,
              pixels->data_size);
    set_bytes(L, "alpha", pixels->alpha, pixels->alpha_size);
    if (pixels->color_space == QUOIN_COLOR_INDEXED)
        set_bytes(L, "palette", pixels->palette, 3 * (size_t)pixels->palette_count);
}

static int decode_png(lua_State *L)
{
    static const char signature[] = "\x89PNG";
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    if (strncmp(bytes, signature, sizeof signature - 1) != 0)
        return quoin_return_failure(L, "its image is not a PNG");
    quoin_message message;
    quoin_image *image = host->images->open_bytes("PNG", bytes, size, NULL, &message);
    if (!image)
        return quoin_return_failure(L, message.text);
    const quoin_pixel_request request = {.size = sizeof request, .allow_alpha = true};
    const quoin_pixels *pixels = host->images->read_pixels(image, &request, &message);
    if (pixels)
        push_pixels(L, host->images->info(image), pixels);
    host->images->drop(image);
    return pixels ? 1 : quoin_return_failure(L, message.text);
}

static int read_file(lua_State *L)
{
    quoin_message message;
    const quoin_file *file = host->files->load(QUOIN_FILE_IMAGE, quoin_check_text(L, 1), &message);
    if (!file)
        return quoin_return_failure(L, message.text);
    lua_pushlstring(L, (const char *)file->bytes, file->size);
    host->files->drop(file);
    return 1;
}

static int report(lua_State *L)
{
    host->error(luaL_checkstring(L, 2), "%s", luaL_checkstring(L, 1));
    return 0;
}

/* Runs the Lua file that the first argument names, once, with the helpers as its argument. */
static int load_part(lua_State *L)
{
    static const luaL_Reg helpers[] = {
        {"open_face", open_face},
        {"parse_xml", parse_xml},
        {"decode_png", decode_png},
        {"read_file", read_file},
        {"report", report},
        {"part", load_part},
        {NULL, NULL},
    };
    const char *name = luaL_checkstring(L, 1);
    luaL_argcheck(L, !strpbrk(name, "./"), 1, "not a part of the plugin");
    if (!host->is_typesetting())
        return luaL_error(L, "colorfont works only while a document is being typeset");
    luaL_getsubtable(L, LUA_REGISTRYINDEX, "quoin.colorfont.parts");
    const int parts = lua_gettop(L);
    if (lua_getfield(L, parts, name) != LUA_TNIL)
        return 1;
    const char *path = lua_pushfstring(L, "%s/plugins/colorfont/%s.lua", host->files->data_folder(), name);
    if (luaL_loadfilex(L, path, "t") != LUA_OK)
        return lua_error(L);
    luaL_newlib(L, helpers);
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
static const quoin_provision provides[] = {{QUOIN_LUA_LIBRARY, "colorfont", &library}, {0}};

QUOIN_PLUGIN(.name = "colorfont", .version = "0.1.0", .provides = provides, .init = init);
