/* Variable fonts: a face's axes and named instances, which count from 1, and a font's place on the axes.
 * Coordinates come and go as separate arguments and results. */
#include "binding.h"

#include <string.h>

enum {
    VARIATION_TEXT_SIZE = 128
};

static int new_variation(lua_State *L)
{
    load_harfbuzz(L);
    hb_variation_t variation;
    if (!hb.variation_from_string(luaL_checkstring(L, 1), -1, &variation))
        return push_nil(L);
    return push_value(L, VARIATION_TYPE, &variation, sizeof variation);
}

static int variation_text(lua_State *L)
{
    hb_variation_t *variation = luaL_checkudata(L, 1, VARIATION_TYPE);
    char text[VARIATION_TEXT_SIZE];
    hb.variation_to_string(variation, text, sizeof text);
    lua_pushstring(L, text);
    return 1;
}

static int get_variation_field(lua_State *L)
{
    const hb_variation_t *variation = luaL_checkudata(L, 1, VARIATION_TYPE);
    const char *key = luaL_checkstring(L, 2);
    if (strcmp(key, "tag") == 0)
        return push_tag(L, variation->tag);
    if (strcmp(key, "value") != 0)
        return push_nil(L);
    lua_pushnumber(L, variation->value);
    return 1;
}

static int set_variation_field(lua_State *L)
{
    hb_variation_t *variation = luaL_checkudata(L, 1, VARIATION_TYPE);
    const char *key = luaL_checkstring(L, 2);
    if (strcmp(key, "tag") == 0)
        variation->tag = check_tag(L, 3);
    else if (strcmp(key, "value") == 0)
        variation->value = (float)luaL_checknumber(L, 3);
    return 0;
}

const class_description variation_class = {
    .name = "Variation",
    .type = VARIATION_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_variation}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__index", get_variation_field},
                                  {"__newindex", set_variation_field},
                                  {"__tostring", variation_text},
                                  {NULL, NULL}},
};

/* How many arguments follow the face or the font. */
static unsigned count_arguments(lua_State *L)
{
    return (unsigned)lua_gettop(L) - 1;
}

static const hb_variation_t *check_variations(lua_State *L, unsigned count)
{
    hb_variation_t *variations = push_array(L, count, sizeof *variations);
    for (unsigned i = 0; i < count; i++)
        variations[i] = *(const hb_variation_t *)luaL_checkudata(L, (int)i + 2, VARIATION_TYPE);
    return variations;
}

static const float *check_design_coordinates(lua_State *L, unsigned count)
{
    float *coordinates = push_array(L, count, sizeof *coordinates);
    for (unsigned i = 0; i < count; i++)
        coordinates[i] = (float)luaL_checknumber(L, (int)i + 2);
    return coordinates;
}

static int push_normalized(lua_State *L, const int *coordinates, unsigned count)
{
    luaL_checkstack(L, (int)count, "too many axes");
    for (unsigned i = 0; i < count; i++)
        lua_pushinteger(L, coordinates[i]);
    return (int)count;
}

typedef struct {
    unsigned start, stop; /* from 0; `stop` is past the end */
} item_range;

/* The second and third arguments choose among `count` items, as string.sub's do among bytes. */
static item_range check_range(lua_State *L, unsigned count)
{
    lua_Integer first = luaL_optinteger(L, 2, 1), last = luaL_optinteger(L, 3, -1);
    first += first < 0 ? (lua_Integer)count + 1 : 0;
    last += last < 0 ? (lua_Integer)count + 1 : 0;
    first = first < 1 ? 1 : first;
    last = last > count ? count : last;
    return first > last ? (item_range){0, 0} : (item_range){(unsigned)first - 1, (unsigned)last};
}

static int has_variations(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    return push_boolean(L, hb.ot_var_has_data(face));
}

static int push_axis(lua_State *L, const hb_ot_var_axis_info_t *axis)
{
    lua_newtable(L);
    set_integer(L, "axis_index", axis->axis_index + 1);
    push_tag(L, axis->tag);
    lua_setfield(L, -2, "tag");
    set_integer(L, "name_id", axis->name_id);
    set_integer(L, "flags", axis->flags);
    set_float(L, "min_value", axis->min_value);
    set_float(L, "default_value", axis->default_value);
    set_float(L, "max_value", axis->max_value);
    return 1;
}

static int list_axes(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    item_range range = check_range(L, hb.ot_var_get_axis_count(face));
    unsigned count = range.stop - range.start;
    hb_ot_var_axis_info_t *axes = push_array(L, count, sizeof *axes);
    hb.ot_var_get_axis_infos(face, range.start, &count, axes);
    lua_createtable(L, (int)count, 0);
    for (unsigned i = 0; i < count; i++) {
        push_axis(L, &axes[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int find_axis(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    hb_ot_var_axis_info_t axis;
    return hb.ot_var_find_axis_info(face, check_tag(L, 2), &axis) ? push_axis(L, &axis) : push_nil(L);
}

static int list_instances(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    item_range range = check_range(L, hb.ot_var_get_named_instance_count(face));
    lua_newtable(L);
    for (unsigned i = range.start; i < range.stop; i++) {
        lua_createtable(L, 0, 3);
        set_integer(L, "index", i + 1);
        set_integer(L, "subfamily_name_id", hb.ot_var_named_instance_get_subfamily_name_id(face, i));
        set_integer(L, "postscript_name_id", hb.ot_var_named_instance_get_postscript_name_id(face, i));
        lua_rawseti(L, -2, i - range.start + 1);
    }
    return 1;
}

static int instance_coordinates(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    uint32_t instance = check_unsigned(L, 2) - 1;
    unsigned count = hb.ot_var_named_instance_get_design_coords(face, instance, NULL, NULL);
    float *coordinates = push_array(L, count, sizeof *coordinates);
    hb.ot_var_named_instance_get_design_coords(face, instance, &count, coordinates);
    luaL_checkstack(L, (int)count, "too many axes");
    for (unsigned i = 0; i < count; i++)
        lua_pushnumber(L, coordinates[i]);
    return (int)count;
}

static int normalize_coordinates(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    unsigned count = count_arguments(L);
    const float *design = check_design_coordinates(L, count);
    int *normalized = push_array(L, count, sizeof *normalized);
    hb.ot_var_normalize_coords(face, count, design, normalized);
    return push_normalized(L, normalized, count);
}

static int normalize_variations(lua_State *L)
{
    hb_face_t *face = check_object(L, 1, FACE_TYPE);
    unsigned count = count_arguments(L), axes = hb.ot_var_get_axis_count(face);
    const hb_variation_t *variations = check_variations(L, count);
    int *normalized = push_array(L, axes, sizeof *normalized);
    hb.ot_var_normalize_variations(face, variations, count, normalized, axes);
    return push_normalized(L, normalized, axes);
}

const luaL_Reg face_variation_methods[] = {
    {"ot_var_find_axis_info", find_axis},
    {"ot_var_get_axis_infos", list_axes},
    {"ot_var_has_data", has_variations},
    {"ot_var_named_instance_get_design_coords", instance_coordinates},
    {"ot_var_named_instance_get_infos", list_instances},
    {"ot_var_normalize_coords", normalize_coordinates},
    {"ot_var_normalize_variations", normalize_variations},
    {NULL, NULL},
};

static int get_normalized(lua_State *L)
{
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    unsigned count = 0;
    const int *coordinates = hb.font_get_var_coords_normalized(font, &count);
    return push_normalized(L, coordinates, count);
}

static int set_normalized(lua_State *L)
{
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    unsigned count = count_arguments(L);
    int *coordinates = push_array(L, count, sizeof *coordinates);
    for (unsigned i = 0; i < count; i++)
        coordinates[i] = (int)luaL_checkinteger(L, (int)i + 2);
    hb.font_set_var_coords_normalized(font, coordinates, count);
    return 0;
}

static int set_design_coordinates(lua_State *L)
{
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    unsigned count = count_arguments(L);
    hb.font_set_var_coords_design(font, check_design_coordinates(L, count), count);
    return 0;
}

static int set_instance(lua_State *L)
{
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    hb.font_set_var_named_instance(font, check_unsigned(L, 2) - 1);
    return 0;
}

static int set_variations(lua_State *L)
{
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    unsigned count = count_arguments(L);
    hb.font_set_variations(font, check_variations(L, count), count);
    return 0;
}

const luaL_Reg font_variation_methods[] = {
    {"get_var_coords_normalized", get_normalized},
    {"set_var_coords_design", set_design_coordinates},
    {"set_var_coords_normalized", set_normalized},
    {"set_var_named_instance", set_instance},
    {"set_variations", set_variations},
    {NULL, NULL},
};
