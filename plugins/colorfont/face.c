/* A font file's colour tables and outlines, as HarfBuzz reads them. Lengths are in the font's units. */
#include <hb-ot.h>
#include <quoin/files.h>
#include <quoin/lua_options.h>
#include <stdlib.h>

#include "colorfont.h"

typedef struct {
    const quoin_file *file;
    hb_face_t *face;
    hb_font_t *font;
} color_face;

static const char face_type[] = "colorfont.face";

static const color_face *check_face(lua_State *L)
{
    const color_face *self = luaL_checkudata(L, 1, face_type);
    luaL_argcheck(L, self->file, 1, "the face is closed");
    return self;
}

static hb_codepoint_t check_glyph(lua_State *L)
{
    return (hb_codepoint_t)luaL_checkinteger(L, 2);
}

static int close_face(lua_State *L)
{
    color_face *self = luaL_checkudata(L, 1, face_type);
    if (self->file) {
        hb_font_destroy(self->font);
        hb_face_destroy(self->face);
        host->files->drop(self->file);
    }
    self->file = NULL;
    return 0;
}

/* Units an em, glyphs, palettes, ascender and descender. */
static int describe(lua_State *L)
{
    const color_face *self = check_face(L);
    hb_font_extents_t extents = {0};
    hb_font_get_h_extents(self->font, &extents);
    lua_pushinteger(L, hb_face_get_upem(self->face));
    lua_pushinteger(L, hb_face_get_glyph_count(self->face));
    lua_pushinteger(L, hb_ot_color_palette_get_count(self->face));
    lua_pushinteger(L, extents.ascender);
    lua_pushinteger(L, -extents.descender);
    return 5;
}

/* Pushes at most `limit` bytes of the blob, or nil if it is empty, and releases it. */
static int push_blob(lua_State *L, hb_blob_t *blob, lua_Integer limit)
{
    unsigned size = 0;
    const char *bytes = hb_blob_get_data(blob, &size);
    if (size == 0)
        lua_pushnil(L);
    else
        lua_pushlstring(L, bytes, limit >= 0 && limit < size ? (size_t)limit : size);
    hb_blob_destroy(blob);
    return 1;
}

/* The first bytes of a table, whether or not it is sound. */
static int table_start(lua_State *L)
{
    const hb_face_t *face = check_face(L)->face;
    const lua_Integer limit = luaL_checkinteger(L, 3);
    return push_blob(L, hb_face_reference_table(face, hb_tag_from_string(luaL_checkstring(L, 2), -1)), limit);
}

/* Whether it has sound layers, SVG documents and PNG images. */
static int usable_kinds(lua_State *L)
{
    hb_face_t *face = check_face(L)->face;
    lua_pushboolean(L, hb_ot_color_has_layers(face));
    lua_pushboolean(L, hb_ot_color_has_svg(face));
    lua_pushboolean(L, hb_ot_color_has_png(face));
    return 3;
}

/* Each layer's glyph and palette entry in turn, or nil. */
static int layers(lua_State *L)
{
    hb_face_t *face = check_face(L)->face;
    const hb_codepoint_t glyph = check_glyph(L);
    const unsigned total = hb_ot_color_glyph_get_layers(face, glyph, 0, NULL, NULL);
    if (total == 0)
        return 0;
    lua_createtable(L, 2 * (int)total, 0);
    hb_ot_color_layer_t layer;
    for (unsigned at = 0, count = 1; at < total; at++) {
        hb_ot_color_glyph_get_layers(face, glyph, at, &count, &layer);
        if (count == 0)
            break;
        lua_pushinteger(L, layer.glyph);
        lua_rawseti(L, -2, 2 * (lua_Integer)at + 1);
        lua_pushinteger(L, layer.color_index);
        lua_rawseti(L, -2, 2 * (lua_Integer)at + 2);
    }
    return 1;
}

/* Its colours as 0xBBGGRRAA. */
static int palette(lua_State *L)
{
    hb_face_t *face = check_face(L)->face;
    const unsigned index = (unsigned)luaL_checkinteger(L, 2);
    unsigned count = hb_ot_color_palette_get_colors(face, index, 0, NULL, NULL);
    hb_color_t *colors = lua_newuserdatauv(L, count * sizeof *colors, 0);
    hb_ot_color_palette_get_colors(face, index, 0, &count, colors);
    lua_createtable(L, (int)count, 0);
    for (unsigned at = 0; at < count; at++) {
        lua_pushinteger(L, colors[at]);
        lua_rawseti(L, -2, at + 1);
    }
    return 1;
}

/* These two take a glyph and, to ask only whether there is one, a limit of 0. */
static int svg(lua_State *L)
{
    const lua_Integer limit = luaL_optinteger(L, 3, -1);
    return push_blob(L, hb_ot_color_glyph_reference_svg(check_face(L)->face, check_glyph(L)), limit);
}

static int png(lua_State *L)
{
    const lua_Integer limit = luaL_optinteger(L, 3, -1);
    return push_blob(L, hb_ot_color_glyph_reference_png(check_face(L)->font, check_glyph(L)), limit);
}

/* Left, bottom, right and top; of a glyph with an image, the image's. */
static int bounds(lua_State *L)
{
    hb_glyph_extents_t extents = {0};
    hb_font_get_glyph_extents(check_face(L)->font, check_glyph(L), &extents);
    lua_pushinteger(L, extents.x_bearing);
    lua_pushinteger(L, (lua_Integer)extents.y_bearing + extents.height);
    lua_pushinteger(L, (lua_Integer)extents.x_bearing + extents.width);
    lua_pushinteger(L, extents.y_bearing);
    return 4;
}

static int advance(lua_State *L)
{
    lua_pushinteger(L, hb_font_get_glyph_h_advance(check_face(L)->font, check_glyph(L)));
    return 1;
}

static int glyph_of(lua_State *L)
{
    hb_codepoint_t glyph = 0;
    if (!hb_font_get_nominal_glyph(check_face(L)->font, check_glyph(L), &glyph))
        return 0;
    lua_pushinteger(L, glyph);
    return 1;
}

/* Outlines. HarfBuzz's calls must not be left by a Lua error, so they only fill an array. */

typedef struct {
    int count; /* of numbers: 2 for a move or a line, 6 for a curve */
    bool is_move;
    float numbers[6];
} outline_step;

typedef struct {
    outline_step *steps;
    size_t count;
} outline_steps;

static void add_step(outline_steps *all, outline_step step)
{
    if ((all->count & (all->count + 1)) == 0)
        all->steps = host->reallocate(all->steps, 2 * (all->count + 1) * sizeof step);
    all->steps[all->count++] = step;
}

static void move_to(hb_draw_funcs_t *functions, void *all, hb_draw_state_t *state, float x, float y,
                    void *data)
{
    (void)functions, (void)state, (void)data;
    add_step(all, (outline_step){2, true, {x, y}});
}

static void line_to(hb_draw_funcs_t *functions, void *all, hb_draw_state_t *state, float x, float y,
                    void *data)
{
    (void)functions, (void)state, (void)data;
    add_step(all, (outline_step){2, false, {x, y}});
}

static void curve_to(hb_draw_funcs_t *functions, void *all, hb_draw_state_t *state, float x1, float y1,
                     float x2, float y2, float x, float y, void *data)
{
    (void)functions, (void)state, (void)data;
    add_step(all, (outline_step){6, false, {x1, y1, x2, y2, x, y}});
}

static hb_draw_funcs_t *drawing_functions(void)
{
    static hb_draw_funcs_t *functions;
    if (!functions) {
        functions = hb_draw_funcs_create();
        hb_draw_funcs_set_move_to_func(functions, move_to, NULL, NULL);
        hb_draw_funcs_set_line_to_func(functions, line_to, NULL, NULL);
        hb_draw_funcs_set_cubic_to_func(functions, curve_to, NULL, NULL);
    }
    return functions;
}

/* A path as geometry.lua describes it. */
static int outline(lua_State *L)
{
    outline_steps all = {0};
    hb_font_get_glyph_shape(check_face(L)->font, check_glyph(L), drawing_functions(), &all);
    lua_newtable(L);
    const int path = lua_gettop(L);
    for (size_t at = 0; at < all.count; at++) {
        const outline_step *step = &all.steps[at];
        if (step->is_move || at == 0) {
            lua_settop(L, path);
            lua_newtable(L);
            lua_pushboolean(L, true);
            lua_setfield(L, -2, "closed");
            lua_pushvalue(L, -1);
            lua_rawseti(L, path, (lua_Integer)lua_rawlen(L, path) + 1);
        }
        lua_createtable(L, step->count, 0);
        for (int index = 0; index < step->count; index++) {
            lua_pushnumber(L, step->numbers[index]);
            lua_rawseti(L, -2, index + 1);
        }
        lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    }
    free(all.steps);
    lua_settop(L, path);
    return 1;
}

int open_face(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"__gc", close_face},
        {"describe", describe},
        {"table_start", table_start},
        {"usable_kinds", usable_kinds},
        {"layers", layers},
        {"palette", palette},
        {"svg", svg},
        {"png", png},
        {"bounds", bounds},
        {"advance", advance},
        {"glyph_of", glyph_of},
        {"outline", outline},
        {NULL, NULL},
    };
    const char *path = quoin_check_text(L, 1);
    const unsigned index = (unsigned)luaL_checkinteger(L, 2);
    color_face *self = lua_newuserdatauv(L, sizeof *self, 0);
    *self = (color_face){0};
    if (luaL_newmetatable(L, face_type)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    quoin_message message;
    if (!(self->file = host->files->read(QUOIN_FILE_OPENTYPE, path, &message)))
        return quoin_return_failure(L, message.text);
    hb_blob_t *blob = hb_blob_create((const char *)self->file->bytes, (unsigned)self->file->size,
                                     HB_MEMORY_MODE_READONLY, NULL, NULL);
    self->face = hb_face_create(blob, index);
    hb_blob_destroy(blob);
    self->font = hb_font_create(self->face);
    return hb_face_get_glyph_count(self->face) ? 1 : quoin_return_failure(L, "it is not an OpenType font");
}
