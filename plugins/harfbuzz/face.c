/* Blobs, and faces: their tables, names, layout features and colours. An empty list is nil. */
#include "binding.h"

#include <quoin/files.h>

static int new_blob(lua_State *L)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    luaL_argcheck(L, size <= INT32_MAX, 1, "too long");
    void **blob = push_object(L, BLOB_TYPE);
    *blob = hb.blob_create(bytes, (unsigned)size, HB_MEMORY_MODE_DUPLICATE, NULL, NULL);
    return 1;
}

static int new_blob_from_file(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    void **blob = push_object(L, BLOB_TYPE);
    *blob = host->files->may_read(path) ? hb.blob_create_from_file(path) : hb.blob_get_empty();
    return 1;
}

static int drop_blob(lua_State *L)
{
    hb_blob_t *blob = take_object(L, BLOB_TYPE);
    hb.blob_destroy(blob);
    return 0;
}

static int blob_length(lua_State *L)
{
    hb_blob_t *blob = check_object(L, 1, BLOB_TYPE);
    return push_integer(L, hb.blob_get_length(blob));
}

static int blob_data(lua_State *L)
{
    hb_blob_t *blob = check_object(L, 1, BLOB_TYPE);
    unsigned size = 0;
    const char *bytes = hb.blob_get_data(blob, &size);
    lua_pushlstring(L, bytes, size);
    return 1;
}

const class_description blob_class = {
    .name = "Blob",
    .type = BLOB_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_blob}, {"new_from_file", new_blob_from_file}, {NULL, NULL}},
    .methods =
        (const luaL_Reg[]){
            {"__gc", drop_blob}, {"get_length", blob_length}, {"get_data", blob_data}, {NULL, NULL}},
};

static hb_face_t *check_face(lua_State *L)
{
    return check_object(L, 1, FACE_TYPE);
}

static int new_face_from_blob(lua_State *L)
{
    hb_blob_t *blob = check_object(L, 1, BLOB_TYPE);
    uint32_t index = optional_unsigned(L, 2, 0);
    if (hb.blob_get_length(blob) == 0)
        return push_nil(L);
    void **face = push_object(L, FACE_TYPE);
    *face = hb.face_create(blob, index);
    return 1;
}

static int new_face(lua_State *L)
{
    new_blob_from_file(L);
    lua_replace(L, 1);
    return new_face_from_blob(L);
}

static int drop_face(lua_State *L)
{
    hb_face_t *face = take_object(L, FACE_TYPE);
    hb.face_destroy(face);
    return 0;
}

static int glyph_count(lua_State *L)
{
    const hb_face_t *face = check_face(L);
    return push_integer(L, hb.face_get_glyph_count(face));
}

static int units_per_em(lua_State *L)
{
    const hb_face_t *face = check_face(L);
    return push_integer(L, hb.face_get_upem(face));
}

static int get_table(lua_State *L)
{
    const hb_face_t *face = check_face(L);
    hb_tag_t tag = check_tag(L, 2);
    void **blob = push_object(L, BLOB_TYPE);
    *blob = hb.face_reference_table(face, tag);
    return 1;
}

static int get_name(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_ot_name_id_t id = check_unsigned(L, 2);
    hb_language_t language = lua_isnoneornil(L, 3)
                                 ? HB_LANGUAGE_INVALID
                                 : *(const hb_language_t *)luaL_checkudata(L, 3, LANGUAGE_TYPE);
    unsigned size = hb.ot_name_get_utf8(face, id, language, NULL, NULL) + 1;
    char *text = push_array(L, size, 1);
    if (hb.ot_name_get_utf8(face, id, language, &size, text) == 0)
        return push_nil(L);
    lua_pushlstring(L, text, size);
    return 1;
}

static int collect_unicodes(lua_State *L)
{
    hb_face_t *face = check_face(L);
    lua_newtable(L);
    hb_set_t *characters = hb.set_create();
    hb.face_collect_unicodes(face, characters);
    hb_codepoint_t character = HB_SET_VALUE_INVALID;
    for (lua_Integer i = 1; hb.set_next(characters, &character); i++) {
        lua_pushnumber(L, character);
        lua_rawseti(L, -2, i);
    }
    hb.set_destroy(characters);
    return 1;
}

static int push_tags(lua_State *L, const hb_tag_t *tags, unsigned count)
{
    if (count == 0)
        return push_nil(L);
    lua_createtable(L, (int)count, 0);
    for (unsigned i = 0; i < count; i++) {
        push_tag(L, tags[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int table_tags(lua_State *L)
{
    const hb_face_t *face = check_face(L);
    unsigned count = hb.face_get_table_tags(face, 0, NULL, NULL);
    hb_tag_t *tags = push_array(L, count, sizeof *tags);
    hb.face_get_table_tags(face, 0, &count, tags);
    return push_tags(L, tags, count);
}

/* The layout functions count scripts, languages and features from 0, as HarfBuzz does. */

static int script_tags(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_tag_t table = check_tag(L, 2);
    unsigned count = hb.ot_layout_table_get_script_tags(face, table, 0, NULL, NULL);
    hb_tag_t *tags = push_array(L, count, sizeof *tags);
    hb.ot_layout_table_get_script_tags(face, table, 0, &count, tags);
    return push_tags(L, tags, count);
}

static int language_tags(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_tag_t table = check_tag(L, 2);
    uint32_t script = check_unsigned(L, 3);
    unsigned count = hb.ot_layout_script_get_language_tags(face, table, script, 0, NULL, NULL);
    hb_tag_t *tags = push_array(L, count, sizeof *tags);
    hb.ot_layout_script_get_language_tags(face, table, script, 0, &count, tags);
    return push_tags(L, tags, count);
}

static int feature_tags(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_tag_t table = check_tag(L, 2);
    uint32_t script = check_unsigned(L, 3), language = check_unsigned(L, 4);
    unsigned count = hb.ot_layout_language_get_feature_tags(face, table, script, language, 0, NULL, NULL);
    hb_tag_t *tags = push_array(L, count, sizeof *tags);
    hb.ot_layout_language_get_feature_tags(face, table, script, language, 0, &count, tags);
    return push_tags(L, tags, count);
}

static int find_script(lua_State *L)
{
    hb_face_t *face = check_face(L);
    unsigned index = 0;
    push_boolean(L, hb.ot_layout_table_find_script(face, check_tag(L, 2), check_tag(L, 3), &index));
    return 1 + push_integer(L, index);
}

static int find_language(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_tag_t language = check_tag(L, 4);
    unsigned index = 0;
    push_boolean(L, hb.ot_layout_script_select_language(face, check_tag(L, 2), check_unsigned(L, 3), 1,
                                                        &language, &index));
    return 1 + push_integer(L, index);
}

static int find_feature(lua_State *L)
{
    hb_face_t *face = check_face(L);
    unsigned index = 0;
    push_boolean(L, hb.ot_layout_language_find_feature(face, check_tag(L, 2), check_unsigned(L, 3),
                                                       check_unsigned(L, 4), check_tag(L, 5), &index));
    return 1 + push_integer(L, index);
}

/* The colour functions count palettes and their entries from 1. */

static int has_palettes(lua_State *L)
{
    hb_face_t *face = check_face(L);
    return push_boolean(L, hb.ot_color_has_palettes(face));
}

static int has_layers(lua_State *L)
{
    hb_face_t *face = check_face(L);
    return push_boolean(L, hb.ot_color_has_layers(face));
}

static int has_png(lua_State *L)
{
    hb_face_t *face = check_face(L);
    return push_boolean(L, hb.ot_color_has_png(face));
}

static int has_svg(lua_State *L)
{
    hb_face_t *face = check_face(L);
    return push_boolean(L, hb.ot_color_has_svg(face));
}

static int palette_count(lua_State *L)
{
    hb_face_t *face = check_face(L);
    return push_integer(L, hb.ot_color_palette_get_count(face));
}

static int palette_colors(lua_State *L)
{
    hb_face_t *face = check_face(L);
    uint32_t palette = optional_unsigned(L, 2, 1) - 1;
    unsigned count = hb.ot_color_palette_get_colors(face, palette, 0, NULL, NULL);
    if (count == 0)
        return push_nil(L);
    hb_color_t *colors = push_array(L, count, sizeof *colors);
    hb.ot_color_palette_get_colors(face, palette, 0, &count, colors);
    lua_createtable(L, (int)count, 0);
    for (unsigned i = 0; i < count; i++) {
        lua_createtable(L, 0, 4);
        set_integer(L, "red", hb_color_get_red(colors[i]));
        set_integer(L, "green", hb_color_get_green(colors[i]));
        set_integer(L, "blue", hb_color_get_blue(colors[i]));
        set_integer(L, "alpha", hb_color_get_alpha(colors[i]));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int glyph_layers(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_codepoint_t glyph = check_unsigned(L, 2);
    unsigned count = hb.ot_color_glyph_get_layers(face, glyph, 0, NULL, NULL);
    if (count == 0)
        return push_nil(L);
    hb_ot_color_layer_t *layers = push_array(L, count, sizeof *layers);
    hb.ot_color_glyph_get_layers(face, glyph, 0, &count, layers);
    lua_createtable(L, (int)count, 0);
    for (unsigned i = 0; i < count; i++) {
        lua_createtable(L, 0, 2);
        set_integer(L, "glyph", layers[i].glyph);
        set_integer(L, "color_index", layers[i].color_index + 1);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int glyph_svg(lua_State *L)
{
    hb_face_t *face = check_face(L);
    hb_codepoint_t glyph = check_unsigned(L, 2);
    void **blob = push_object(L, BLOB_TYPE);
    *blob = hb.ot_color_glyph_reference_svg(face, glyph);
    return hb.blob_get_length(*blob) > 0 ? 1 : push_nil(L);
}

static const luaL_Reg face_methods[] = {
    {"__gc", drop_face},
    {"collect_unicodes", collect_unicodes},
    {"get_glyph_count", glyph_count},
    {"get_name", get_name},
    {"get_table", get_table},
    {"get_table_tags", table_tags},
    {"get_upem", units_per_em},
    {"ot_color_glyph_get_layers", glyph_layers},
    {"ot_color_glyph_get_svg", glyph_svg},
    {"ot_color_has_layers", has_layers},
    {"ot_color_has_palettes", has_palettes},
    {"ot_color_has_png", has_png},
    {"ot_color_has_svg", has_svg},
    {"ot_color_palette_get_colors", palette_colors},
    {"ot_color_palette_get_count", palette_count},
    {"ot_layout_find_feature", find_feature},
    {"ot_layout_find_language", find_language},
    {"ot_layout_find_script", find_script},
    {"ot_layout_get_feature_tags", feature_tags},
    {"ot_layout_get_language_tags", language_tags},
    {"ot_layout_get_script_tags", script_tags},
    {NULL, NULL},
};

const class_description face_class = {
    .name = "Face",
    .type = FACE_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_face}, {"new_from_blob", new_face_from_blob}, {NULL, NULL}},
    .methods = face_methods,
    .more_methods = face_variation_methods,
};
