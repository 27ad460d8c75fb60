/* Fonts: a face at a scale, with its glyphs' metrics and names. What a font lacks is nil. */
#include "binding.h"

enum {
    GLYPH_NAME_SIZE = 256
};

static hb_font_t *check_font(lua_State *L)
{
    return check_object(L, 1, FONT_TYPE);
}

static int new_font(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    void **font = push_object(L, FONT_TYPE);
    *font = hb.font_create(face);
    return 1;
}

static int drop_font(lua_State *L)
{
    hb_font_t *font = take_object(L, FONT_TYPE);
    hb.font_destroy(font);
    return 0;
}

static int get_scale(lua_State *L)
{
    hb_font_t *font = check_font(L);
    int x = 0, y = 0;
    hb.font_get_scale(font, &x, &y);
    lua_pushinteger(L, x);
    lua_pushinteger(L, y);
    return 2;
}

static int set_scale(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb.font_set_scale(font, (int)luaL_checkinteger(L, 2), (int)luaL_checkinteger(L, 3));
    return 0;
}

static int push_font_extents(lua_State *L, const hb_font_extents_t *extents)
{
    lua_createtable(L, 0, 3);
    set_float(L, "ascender", extents->ascender);
    set_float(L, "descender", extents->descender);
    set_float(L, "line_gap", extents->line_gap);
    return 1;
}

static int horizontal_extents(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_font_extents_t extents;
    return hb.font_get_h_extents(font, &extents) ? push_font_extents(L, &extents) : push_nil(L);
}

static int vertical_extents(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_font_extents_t extents;
    return hb.font_get_v_extents(font, &extents) ? push_font_extents(L, &extents) : push_nil(L);
}

static int glyph_extents(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_glyph_extents_t extents;
    if (!hb.font_get_glyph_extents(font, check_unsigned(L, 2), &extents))
        return push_nil(L);
    lua_createtable(L, 0, 4);
    set_float(L, "x_bearing", extents.x_bearing);
    set_float(L, "y_bearing", extents.y_bearing);
    set_float(L, "width", extents.width);
    set_float(L, "height", extents.height);
    return 1;
}

static int horizontal_advance(lua_State *L)
{
    hb_font_t *font = check_font(L);
    return push_integer(L, hb.font_get_glyph_h_advance(font, check_unsigned(L, 2)));
}

static int vertical_advance(lua_State *L)
{
    hb_font_t *font = check_font(L);
    return push_integer(L, hb.font_get_glyph_v_advance(font, check_unsigned(L, 2)));
}

static int glyph_name(lua_State *L)
{
    hb_font_t *font = check_font(L);
    char name[GLYPH_NAME_SIZE];
    lua_pushstring(L, hb.font_get_glyph_name(font, check_unsigned(L, 2), name, sizeof name) ? name : NULL);
    return 1;
}

static int glyph_from_name(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_codepoint_t glyph = 0;
    return hb.font_get_glyph_from_name(font, luaL_checkstring(L, 2), -1, &glyph) ? push_integer(L, glyph)
                                                                                 : push_nil(L);
}

static int nominal_glyph(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_codepoint_t glyph = 0;
    return hb.font_get_nominal_glyph(font, check_unsigned(L, 2), &glyph) ? push_integer(L, glyph)
                                                                         : push_nil(L);
}

static int glyph_png(lua_State *L)
{
    hb_font_t *font = check_font(L);
    hb_codepoint_t glyph = check_unsigned(L, 2);
    void **blob = push_object(L, BLOB_TYPE);
    *blob = hb.ot_color_glyph_reference_png(font, glyph);
    return hb.blob_get_length(*blob) > 0 ? 1 : push_nil(L);
}

static const luaL_Reg font_methods[] = {
    {"__gc", drop_font},
    {"get_glyph_extents", glyph_extents},
    {"get_glyph_from_name", glyph_from_name},
    {"get_glyph_h_advance", horizontal_advance},
    {"get_glyph_name", glyph_name},
    {"get_glyph_v_advance", vertical_advance},
    {"get_h_extents", horizontal_extents},
    {"get_nominal_glyph", nominal_glyph},
    {"get_scale", get_scale},
    {"get_v_extents", vertical_extents},
    {"ot_color_glyph_get_png", glyph_png},
    {"set_scale", set_scale},
    {NULL, NULL},
};

const class_description font_class = {
    .name = "Font",
    .type = FONT_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_font}, {NULL, NULL}},
    .methods = font_methods,
    .more_methods = font_variation_methods,
};
