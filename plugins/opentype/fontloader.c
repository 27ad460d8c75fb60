/* Lua's `fontloader` library, of which `info` is built. */
#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>

#include "opentype.h"

enum {
    OS2_WEIGHT = 4,
    OS2_WIDTH = 6
};

/* Leaves out `prefix` if the name starts with it. */
static void set_name(lua_State *L, const char *key, hb_face_t *face, hb_ot_name_id_t id, const char *prefix)
{
    char *name = face_name(face, id);
    lua_pushstring(L, name && strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name);
    lua_setfield(L, -2, key);
    free(name);
}

static void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

/* The English entries of the name table, under FontForge's keys. */
static void set_names(lua_State *L, hb_face_t *face)
{
    static const char *const keys[] = {"copyright",      "family",        "subfamily",      "uniqueid",
                                       "fullname",       "version",       "postscriptname", "trademark",
                                       "manufacturer",   "designer",      "descriptor",     "venderurl",
                                       "designerurl",    "license",       "licenseurl",     "idontknow",
                                       "preffamilyname", "prefmodifiers", "compatfull",     "sampletext"};
    lua_createtable(L, 1, 0);
    lua_createtable(L, 0, 2);
    lua_pushliteral(L, "English (US)");
    lua_setfield(L, -2, "lang");
    lua_newtable(L);
    for (hb_ot_name_id_t id = 0; id < sizeof keys / sizeof *keys; id++)
        set_name(L, keys[id], face, id, "");
    lua_setfield(L, -2, "names");
    lua_rawseti(L, -2, 1);
    lua_setfield(L, -2, "names");
}

static const char *weight_name(int32_t weight)
{
    static const char *const names[] = {"Thin",   "Thin", "Extra-Light", "Light", "Book",
                                        "Medium", "Demi", "Bold",        "Heavy", "Black"};
    return names[weight < 0 ? 0 : weight > 900 ? 9 : weight / 100];
}

static void push_info(lua_State *L, hb_face_t *face)
{
    lua_newtable(L);
    set_name(L, "familyname", face, HB_OT_NAME_ID_FONT_FAMILY, "");
    set_name(L, "fontname", face, HB_OT_NAME_ID_POSTSCRIPT_NAME, "");
    set_name(L, "fullname", face, HB_OT_NAME_ID_FULL_NAME, "");
    set_name(L, "version", face, HB_OT_NAME_ID_VERSION_STRING, "Version ");
    set_integer(L, "units_per_em", hb_face_get_upem(face));
    lua_pushnumber(L, italic_angle(face));
    lua_setfield(L, -2, "italicangle");
    lua_pushstring(L, weight_name(table_number(face, "OS/2", OS2_WEIGHT)));
    lua_setfield(L, -2, "weight");
    set_names(L, face);
    lua_newtable(L);
    set_integer(L, "weight", table_number(face, "OS/2", OS2_WEIGHT));
    set_integer(L, "width", table_number(face, "OS/2", OS2_WIDTH));
    lua_setfield(L, -2, "pfminfo");
}

/* One table for a font, and a list of them for a collection; else nil and why. */
static int info(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    quoin_message message;
    const quoin_file *file = opentype_host->files->read(QUOIN_FILE_OPENTYPE, path, &message);
    const unsigned count = file ? count_faces(file) : 0;
    lua_newtable(L);
    for (unsigned index = 0; index < count; index++) {
        hb_face_t *face = open_face(file, index);
        push_info(L, face);
        hb_face_destroy(face);
        if (count > 1)
            lua_rawseti(L, -2, index + 1);
    }
    if (file)
        opentype_host->files->drop(file);
    if (count)
        return 1;
    lua_pushnil(L);
    lua_pushfstring(L, "font loading failed for %s (%s)\n", path,
                    file ? "not OpenType or TrueType" : "read error");
    return 2;
}

static int not_built(lua_State *L)
{
    return luaL_error(L, "fontloader.%s is not available in Quoin", lua_tostring(L, lua_upvalueindex(1)));
}

int open_fontloader(lua_State *L)
{
    static const char *const missing[] = {"open",   "close",         "to_table",
                                          "fields", "apply_afmfile", "apply_featurefile"};
    lua_newtable(L);
    lua_pushcfunction(L, info);
    lua_setfield(L, -2, "info");
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++) {
        lua_pushstring(L, missing[i]);
        lua_pushcclosure(L, not_built, 1);
        lua_setfield(L, -2, missing[i]);
    }
    return 1;
}
