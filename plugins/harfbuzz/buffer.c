/* Buffers, and shaping. HarfBuzz aborts the program when a buffer is misused, so each of its conditions is
 * checked here first. */
#include "binding.h"

#include <string.h>

static hb_buffer_t *check_buffer(lua_State *L)
{
    return check_object(L, 1, BUFFER_TYPE);
}

static hb_buffer_t *check_unshaped(lua_State *L, int index)
{
    hb_buffer_t *buffer = check_object(L, index, BUFFER_TYPE);
    luaL_argcheck(L, hb.buffer_get_content_type(buffer) != HB_BUFFER_CONTENT_TYPE_GLYPHS, index,
                  "the buffer has been shaped already");
    return buffer;
}

static int new_buffer(lua_State *L)
{
    void **buffer = push_object(L, BUFFER_TYPE);
    *buffer = hb.buffer_create();
    return 1;
}

static int drop_buffer(lua_State *L)
{
    hb_buffer_t *buffer = take_object(L, BUFFER_TYPE);
    hb.buffer_destroy(buffer);
    return 0;
}

static int add_character(lua_State *L)
{
    hb_buffer_t *buffer = check_unshaped(L, 1);
    hb.buffer_add(buffer, check_unsigned(L, 2), check_unsigned(L, 3));
    hb.buffer_set_content_type(buffer, HB_BUFFER_CONTENT_TYPE_UNICODE);
    return 0;
}

/* The part of a text that is shaped; the rest is its context. */
typedef struct {
    unsigned offset;
    int length;
} text_item;

static text_item check_item(lua_State *L, size_t text_length)
{
    lua_Integer offset = luaL_optinteger(L, 3, 0), length = luaL_optinteger(L, 4, -1);
    luaL_argcheck(L, text_length <= INT32_MAX, 2, "too long");
    luaL_argcheck(L, offset >= 0 && offset <= (lua_Integer)text_length, 3, "outside the text");
    lua_Integer rest = (lua_Integer)text_length - offset;
    luaL_argcheck(L, length >= -1 && length <= rest, 4, "outside the text");
    return (text_item){(unsigned)offset, (int)(length < 0 ? rest : length)};
}

static int add_utf8(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 2, &length);
    text_item item = check_item(L, length);
    hb_buffer_t *buffer = check_unshaped(L, 1);
    hb.buffer_add_utf8(buffer, text, (int)length, item.offset, item.length);
    return 0;
}

static int add_codepoints(lua_State *L)
{
    luaL_checktype(L, 2, LUA_TTABLE);
    size_t length = lua_rawlen(L, 2);
    text_item item = check_item(L, length);
    hb_codepoint_t *text = push_array(L, length, sizeof *text);
    for (size_t i = 0; i < length; i++) {
        int is_integer = 0;
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        text[i] = (hb_codepoint_t)lua_tointegerx(L, -1, &is_integer);
        luaL_argcheck(L, is_integer, 2, "a list of integers expected");
        lua_pop(L, 1);
    }
    hb_buffer_t *buffer = check_unshaped(L, 1);
    hb.buffer_add_codepoints(buffer, text, (int)length, item.offset, item.length);
    return 0;
}

static void push_glyph(lua_State *L, const hb_glyph_info_t *glyph, const hb_glyph_position_t *position)
{
    /* With room for the fields that luaotfload adds. */
    lua_createtable(L, 0, 16);
    set_integer(L, "codepoint", glyph->codepoint);
    set_integer(L, "cluster", glyph->cluster);
    set_float(L, "x_advance", position->x_advance);
    set_float(L, "y_advance", position->y_advance);
    set_float(L, "x_offset", position->x_offset);
    set_float(L, "y_offset", position->y_offset);
    hb_glyph_flags_t flags = hb_glyph_info_get_glyph_flags(glyph);
    if (flags)
        set_float(L, "flags", flags);
}

/* Works on copies, since a finalizer that runs meanwhile could change the buffer. */
static int get_glyphs(lua_State *L)
{
    hb_buffer_t *buffer = check_buffer(L);
    unsigned count = hb.buffer_get_length(buffer);
    hb_glyph_info_t *glyphs = push_array(L, count, sizeof *glyphs);
    hb_glyph_position_t *positions = push_array(L, count, sizeof *positions);
    luaL_argcheck(L, hb.buffer_get_length(check_buffer(L)) == count, 1, "the buffer has changed");
    if (count > 0) {
        memcpy(glyphs, hb.buffer_get_glyph_infos(buffer, NULL), count * sizeof *glyphs);
        memcpy(positions, hb.buffer_get_glyph_positions(buffer, NULL), count * sizeof *positions);
    }
    lua_createtable(L, (int)count, 0);
    for (unsigned i = 0; i < count; i++) {
        push_glyph(L, &glyphs[i], &positions[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int get_length(lua_State *L)
{
    const hb_buffer_t *buffer = check_buffer(L);
    return push_integer(L, hb.buffer_get_length(buffer));
}

static int pre_allocate(lua_State *L)
{
    hb_buffer_t *buffer = check_buffer(L);
    return push_boolean(L, hb.buffer_pre_allocate(buffer, check_unsigned(L, 2)));
}

static int clear_contents(lua_State *L)
{
    hb_buffer_t *buffer = check_buffer(L);
    hb.buffer_clear_contents(buffer);
    return 0;
}

static int reset(lua_State *L)
{
    hb_buffer_t *buffer = check_buffer(L);
    hb.buffer_reset(buffer);
    return 0;
}

static int reverse(lua_State *L)
{
    hb_buffer_t *buffer = check_buffer(L);
    hb.buffer_reverse(buffer);
    return 0;
}

static int guess_segment_properties(lua_State *L)
{
    hb_buffer_t *buffer = check_unshaped(L, 1);
    hb.buffer_guess_segment_properties(buffer);
    return 0;
}

/* The getter and the setter of a property that is a value of that class. */
#define VALUE_PROPERTY(name, type, class)                                                                    \
    static int get_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        const hb_buffer_t *buffer = check_buffer(L);                                                         \
        type value = hb.buffer_get_##name(buffer);                                                           \
        return push_value(L, class, &value, sizeof(type));                                                   \
    }                                                                                                        \
    static int set_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        hb_buffer_t *buffer = check_buffer(L);                                                               \
        hb.buffer_set_##name(buffer, *(const type *)luaL_checkudata(L, 2, class));                           \
        return 0;                                                                                            \
    }

/* The same for a number. */
#define NUMBER_PROPERTY(name, greatest)                                                                      \
    static int get_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        const hb_buffer_t *buffer = check_buffer(L);                                                         \
        return push_integer(L, hb.buffer_get_##name(buffer));                                                \
    }                                                                                                        \
    static int set_##name(lua_State *L)                                                                      \
    {                                                                                                        \
        hb_buffer_t *buffer = check_buffer(L);                                                               \
        lua_Integer value = luaL_checkinteger(L, 2);                                                         \
        luaL_argcheck(L, value >= 0 && value <= (greatest), 2, "out of range");                              \
        hb.buffer_set_##name(buffer, (uint32_t)value);                                                       \
        return 0;                                                                                            \
    }

VALUE_PROPERTY(direction, hb_direction_t, DIRECTION_TYPE)
VALUE_PROPERTY(language, hb_language_t, LANGUAGE_TYPE)
VALUE_PROPERTY(script, hb_script_t, SCRIPT_TYPE)
NUMBER_PROPERTY(cluster_level, HB_BUFFER_CLUSTER_LEVEL_CHARACTERS)
NUMBER_PROPERTY(flags, UINT32_MAX)
NUMBER_PROPERTY(invisible_glyph, UINT32_MAX)
NUMBER_PROPERTY(replacement_codepoint, UINT32_MAX)

static const hb_feature_t *check_features(lua_State *L, int index, size_t count)
{
    hb_feature_t *features = push_array(L, count, sizeof *features);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        const hb_feature_t *feature = luaL_testudata(L, -1, FEATURE_TYPE);
        if (feature)
            features[i] = *feature;
        else
            luaL_argerror(L, index, "a list of features expected");
        lua_pop(L, 1);
    }
    return features;
}

/* NULL for an empty list, which means every shaper. The names last as long as the list is unchanged. */
static const char *const *check_shapers(lua_State *L, int index)
{
    size_t count = lua_rawlen(L, index);
    if (count == 0)
        return NULL;
    const char **names = push_array(L, count + 1, sizeof(const char *));
    for (size_t i = 0; i < count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, index, (lua_Integer)i + 1) == LUA_TSTRING, index,
                      "a list of names expected");
        names[i] = lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    return names;
}

int shape_full(lua_State *L)
{
    luaL_checktype(L, 3, LUA_TTABLE);
    luaL_checktype(L, 4, LUA_TTABLE);
    size_t count = lua_rawlen(L, 3);
    const hb_feature_t *features = check_features(L, 3, count);
    const char *const *shapers = check_shapers(L, 4);
    hb_font_t *font = check_object(L, 1, FONT_TYPE);
    hb_buffer_t *buffer = check_unshaped(L, 2);
    luaL_argcheck(L, HB_DIRECTION_IS_VALID(hb.buffer_get_direction(buffer)), 2,
                  "the buffer has no direction");
    return push_boolean(L, hb.shape_full(font, buffer, features, (unsigned)count, shapers));
}

static const luaL_Reg buffer_methods[] = {
    {"__gc", drop_buffer},
    {"add", add_character},
    {"add_codepoints", add_codepoints},
    {"add_utf8", add_utf8},
    {"clear_contents", clear_contents},
    {"get_cluster_level", get_cluster_level},
    {"get_direction", get_direction},
    {"get_flags", get_flags},
    {"get_glyphs", get_glyphs},
    {"get_invisible_glyph", get_invisible_glyph},
    {"get_language", get_language},
    {"get_length", get_length},
    {"get_replacement_codepoint", get_replacement_codepoint},
    {"get_script", get_script},
    {"guess_segment_properties", guess_segment_properties},
    {"pre_allocate", pre_allocate},
    {"reset", reset},
    {"reverse", reverse},
    {"set_cluster_level", set_cluster_level},
    {"set_direction", set_direction},
    {"set_flags", set_flags},
    {"set_invisible_glyph", set_invisible_glyph},
    {"set_language", set_language},
    {"set_replacement_codepoint", set_replacement_codepoint},
    {"set_script", set_script},
    {NULL, NULL},
};

static const named_constant buffer_constants[] = {
    {"CLUSTER_LEVEL_CHARACTERS", HB_BUFFER_CLUSTER_LEVEL_CHARACTERS},
    {"CLUSTER_LEVEL_DEFAULT", HB_BUFFER_CLUSTER_LEVEL_DEFAULT},
    {"CLUSTER_LEVEL_MONOTONE_CHARACTERS", HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS},
    {"CLUSTER_LEVEL_MONOTONE_GRAPHEMES", HB_BUFFER_CLUSTER_LEVEL_MONOTONE_GRAPHEMES},
    {"FLAG_BOT", HB_BUFFER_FLAG_BOT},
    {"FLAG_DEFAULT", HB_BUFFER_FLAG_DEFAULT},
    {"FLAG_DO_NOT_INSERT_DOTTED_CIRCLE", HB_BUFFER_FLAG_DO_NOT_INSERT_DOTTED_CIRCLE},
    {"FLAG_EOT", HB_BUFFER_FLAG_EOT},
    {"FLAG_PRESERVE_DEFAULT_IGNORABLES", HB_BUFFER_FLAG_PRESERVE_DEFAULT_IGNORABLES},
    {"FLAG_REMOVE_DEFAULT_IGNORABLES", HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES},
    {"GLYPH_FLAG_DEFINED", HB_GLYPH_FLAG_DEFINED},
    {"GLYPH_FLAG_UNSAFE_TO_BREAK", HB_GLYPH_FLAG_UNSAFE_TO_BREAK},
    {NULL, 0},
};

const class_description buffer_class = {
    .name = "Buffer",
    .type = BUFFER_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_buffer}, {NULL, NULL}},
    .methods = buffer_methods,
    .constants = buffer_constants,
};
