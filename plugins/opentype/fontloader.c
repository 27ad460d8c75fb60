/* Lua's `fontloader` library. The modules in fontloader/ read a font's tables; this file starts them, and
 * gives them what takes FreeType: names, character maps and the boxes of outlines. */
#include <ft2build.h>
#include <lauxlib.h>
#include FT_FREETYPE_H
#include FT_CID_H
#include FT_FONT_FORMATS_H
#include FT_OUTLINE_H
#include FT_TYPE1_TABLES_H

#include "opentype.h"

static void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

static void set_string(lua_State *L, const char *key, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

/* read(path): the file's bytes, or nil. */
static int read_file(lua_State *L)
{
    quoin_message message;
    const quoin_file *file = opentype_host->files->read(QUOIN_FILE_DATA, luaL_checkstring(L, 1), &message);
    if (!file)
        return 0;
    lua_pushlstring(L, (const char *)file->bytes, file->size);
    opentype_host->files->drop(file);
    return 1;
}

static void set_postscript_info(lua_State *L, FT_Face face)
{
    PS_FontInfoRec info;
    if (FT_Get_PS_Font_Info(face, &info))
        return;
    lua_newtable(L);
    set_string(L, "version", info.version);
    set_string(L, "copyright", info.notice);
    set_string(L, "fullname", info.full_name);
    set_string(L, "familyname", info.family_name);
    set_string(L, "weight", info.weight);
    set_integer(L, "italicangle", info.italic_angle);
    set_integer(L, "upos", info.underline_position);
    set_integer(L, "uwidth", info.underline_thickness);
    lua_setfield(L, -2, "postscript");
}

static void push_glyph(lua_State *L, FT_Face face, FT_UInt index)
{
    char name[256];
    FT_UInt cid;
    FT_BBox box = {0};
    lua_createtable(L, 0, 4);
    if (FT_HAS_GLYPH_NAMES(face) && !FT_Get_Glyph_Name(face, index, name, sizeof name) && *name)
        set_string(L, "name", name);
    if (!FT_Get_CID_From_Glyph_Index(face, index, &cid))
        set_integer(L, "cid", cid);
    const bool is_sound = !FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE);
    if (is_sound)
        FT_Outline_Get_CBox(&face->glyph->outline, &box);
    set_integer(L, "width", is_sound ? face->glyph->metrics.horiAdvance : 0);
    const FT_Pos sides[] = {box.xMin, box.yMin, box.xMax, box.yMax};
    lua_createtable(L, 4, 0);
    for (int i = 0; i < 4; i++) {
        lua_pushinteger(L, sides[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "boundingbox");
}

/* A table from codes to glyphs, if the face has that encoding. */
static void set_character_map(lua_State *L, FT_Face face, const char *key, FT_Encoding encoding)
{
    if (FT_Select_Charmap(face, encoding))
        return;
    lua_newtable(L);
    FT_UInt glyph;
    for (FT_ULong code = FT_Get_First_Char(face, &glyph); glyph;
         code = FT_Get_Next_Char(face, code, &glyph)) {
        lua_pushinteger(L, glyph);
        lua_rawseti(L, -2, (lua_Integer)code);
    }
    lua_setfield(L, -2, key);
}

static void set_glyphs(lua_State *L, FT_Face face)
{
    lua_createtable(L, (int)face->num_glyphs, 1);
    for (FT_Long index = 0; index < face->num_glyphs; index++) {
        push_glyph(L, face, (FT_UInt)index);
        lua_rawseti(L, -2, index);
    }
    lua_setfield(L, -2, "glyphs");
    set_character_map(L, face, "unicodes", FT_ENCODING_UNICODE);
    set_character_map(L, face, "symbols", FT_ENCODING_MS_SYMBOL);
    set_character_map(L, face, "standard", FT_ENCODING_ADOBE_STANDARD);
    set_character_map(L, face, "custom", FT_ENCODING_ADOBE_CUSTOM);
}

/* face(bytes, index, with_glyphs): what FreeType says of a face, counted from 0; or nil. */
static int read_face(lua_State *L)
{
    static FT_Library library;
    size_t size;
    const FT_Byte *bytes = (const FT_Byte *)luaL_checklstring(L, 1, &size);
    const FT_Long index = (FT_Long)luaL_checkinteger(L, 2);
    const bool with_glyphs = lua_toboolean(L, 3);
    FT_Face face;
    if ((!library && FT_Init_FreeType(&library)) ||
        FT_New_Memory_Face(library, bytes, (FT_Long)size, index, &face))
        return 0;
    lua_newtable(L);
    set_integer(L, "count", face->num_faces);
    set_integer(L, "units", face->units_per_EM);
    set_string(L, "format", FT_Get_Font_Format(face));
    set_string(L, "fontname", FT_Get_Postscript_Name(face));
    set_postscript_info(L, face);
    if (with_glyphs)
        set_glyphs(L, face);
    FT_Done_Face(face);
    return 1;
}

/* type1_places(bytes, names): replaces each glyph name in the table by its place in the Type 1 font, which
 * FreeType does not keep. */
static int find_type1_places(lua_State *L)
{
    quoin_file file = {.path = ""};
    file.bytes = (const uint8_t *)luaL_checklstring(L, 1, &file.size);
    luaL_checktype(L, 2, LUA_TTABLE);
    quoin_message message = {"not a Type 1 font"};
    quoin_font_program *program;
    const quoin_font_reader *reader = opentype_host->find(QUOIN_FONT_READER, "type1", &message);
    if (!reader || reader->open_program(&file, 0, NULL, &program, &message) != QUOIN_DONE)
        return luaL_error(L, "%s", message.text);
    for (lua_Integer i = 0; lua_rawgeti(L, 2, i) == LUA_TSTRING; i++, lua_pop(L, 1)) {
        lua_pushinteger(L, reader->find_glyph(program, lua_tostring(L, -1)));
        lua_rawseti(L, 2, i);
    }
    reader->close_program(program);
    return 0;
}

/* handle(metatable): a userdata with that metatable. */
static int new_handle(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_newuserdatauv(L, 0, 0);
    lua_pushvalue(L, 1);
    lua_setmetatable(L, -2);
    return 1;
}

/* import(name): runs a module once, with the table of these functions as its argument. */
static int import(lua_State *L)
{
    const int native = lua_upvalueindex(1), loaded = lua_upvalueindex(2);
    const char *name = luaL_checkstring(L, 1);
    if (lua_getfield(L, loaded, name) != LUA_TNIL)
        return 1;
    const char *path = lua_pushfstring(L, "%s/plugins/opentype/fontloader/%s.lua",
                                       opentype_host->files->data_folder(), name);
    if (luaL_loadfilex(L, path, "t") != LUA_OK)
        return lua_error(L);
    lua_pushvalue(L, native);
    lua_call(L, 1, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, loaded, name);
    return 1;
}

int open_fontloader(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"read", read_file},    {"face", read_face}, {"type1_places", find_type1_places},
        {"handle", new_handle}, {"import", import},  {NULL, NULL}};
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_newtable(L);
    luaL_setfuncs(L, functions, 2);
    lua_getfield(L, -1, "import");
    lua_pushliteral(L, "library");
    lua_call(L, 1, 1);
    return 1;
}
