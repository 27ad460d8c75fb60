/* Tags, scripts, directions, languages and features. luaotfload makes tags, directions, the invalid script
 * and the invalid language in every run, so making those does not load HarfBuzz. */
#include "binding.h"

#include <ctype.h>
#include <string.h>

enum {
    TAG_LENGTH = 4,
    FEATURE_TEXT_SIZE = 128
};

static int compare_values(lua_State *L)
{
    bool same_class = lua_type(L, 1) == LUA_TUSERDATA && lua_type(L, 2) == LUA_TUSERDATA &&
                      lua_getmetatable(L, 1) && lua_getmetatable(L, 2) && lua_rawequal(L, -1, -2) &&
                      lua_rawlen(L, 1) == lua_rawlen(L, 2);
    return push_boolean(L, same_class &&
                               memcmp(lua_touserdata(L, 1), lua_touserdata(L, 2), lua_rawlen(L, 1)) == 0);
}

static int new_tag(lua_State *L)
{
    const char *text = luaL_optstring(L, 1, "");
    size_t length = strlen(text);
    hb_tag_t tag = HB_TAG_NONE;
    for (size_t i = 0; length > 0 && i < TAG_LENGTH; i++)
        tag = tag << 8 | (i < length ? (uint8_t)text[i] : ' ');
    return push_tag(L, tag);
}

static int push_tag_text(lua_State *L, hb_tag_t tag)
{
    const uint8_t text[TAG_LENGTH + 1] = {HB_UNTAG(tag)};
    lua_pushstring(L, (const char *)text);
    return 1;
}

static int tag_text(lua_State *L)
{
    return push_tag_text(L, check_tag(L, 1));
}

const class_description tag_class = {
    .name = "Tag",
    .type = TAG_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_tag}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__eq", compare_values}, {"__tostring", tag_text}, {NULL, NULL}},
};

static int push_script(lua_State *L, hb_script_t script)
{
    return push_value(L, SCRIPT_TYPE, &script, sizeof script);
}

static int new_script(lua_State *L)
{
    if (lua_isnoneornil(L, 1))
        return push_script(L, HB_SCRIPT_INVALID);
    load_harfbuzz(L);
    return push_script(L, hb.script_from_string(luaL_checkstring(L, 1), -1));
}

static int script_from_tag(lua_State *L)
{
    load_harfbuzz(L);
    return push_script(L, hb.script_from_iso15924_tag(check_tag(L, 1)));
}

int script_of_character(lua_State *L)
{
    load_harfbuzz(L);
    return push_script(L, hb.unicode_script(hb.unicode_funcs_get_default(), check_unsigned(L, 1)));
}

static hb_tag_t check_script_tag(lua_State *L)
{
    load_harfbuzz(L);
    return hb.script_to_iso15924_tag(*(const hb_script_t *)luaL_checkudata(L, 1, SCRIPT_TYPE));
}

static int script_tag(lua_State *L)
{
    return push_tag(L, check_script_tag(L));
}

static int script_text(lua_State *L)
{
    return push_tag_text(L, check_script_tag(L));
}

const class_description script_class = {
    .name = "Script",
    .type = SCRIPT_TYPE,
    .functions =
        (const luaL_Reg[]){{"new", new_script}, {"from_iso15924_tag", script_from_tag}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__eq", compare_values},
                                  {"__tostring", script_text},
                                  {"to_iso15924_tag", script_tag},
                                  {NULL, NULL}},
};

/* HarfBuzz knows a direction by its first letter. */
static hb_direction_t direction_named(const char *name)
{
    switch (tolower((uint8_t)name[0])) {
    case 'l':
        return HB_DIRECTION_LTR;
    case 'r':
        return HB_DIRECTION_RTL;
    case 't':
        return HB_DIRECTION_TTB;
    case 'b':
        return HB_DIRECTION_BTT;
    default:
        return HB_DIRECTION_INVALID;
    }
}

static int new_direction(lua_State *L)
{
    hb_direction_t direction = direction_named(luaL_checkstring(L, 1));
    return push_value(L, DIRECTION_TYPE, &direction, sizeof direction);
}

static hb_direction_t check_direction(lua_State *L)
{
    return *(const hb_direction_t *)luaL_checkudata(L, 1, DIRECTION_TYPE);
}

static int direction_text(lua_State *L)
{
    load_harfbuzz(L);
    lua_pushstring(L, hb.direction_to_string(check_direction(L)));
    return 1;
}

static int is_valid(lua_State *L)
{
    return push_boolean(L, HB_DIRECTION_IS_VALID(check_direction(L)));
}

static int is_horizontal(lua_State *L)
{
    return push_boolean(L, HB_DIRECTION_IS_HORIZONTAL(check_direction(L)));
}

static int is_vertical(lua_State *L)
{
    return push_boolean(L, HB_DIRECTION_IS_VERTICAL(check_direction(L)));
}

static int is_forward(lua_State *L)
{
    return push_boolean(L, HB_DIRECTION_IS_FORWARD(check_direction(L)));
}

static int is_backward(lua_State *L)
{
    return push_boolean(L, HB_DIRECTION_IS_BACKWARD(check_direction(L)));
}

const class_description direction_class = {
    .name = "Direction",
    .type = DIRECTION_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_direction}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__eq", compare_values},
                                  {"__tostring", direction_text},
                                  {"is_valid", is_valid},
                                  {"is_horizontal", is_horizontal},
                                  {"is_vertical", is_vertical},
                                  {"is_forward", is_forward},
                                  {"is_backward", is_backward},
                                  {NULL, NULL}},
};

static int new_language(lua_State *L)
{
    hb_language_t language = HB_LANGUAGE_INVALID;
    if (!lua_isnoneornil(L, 1)) {
        load_harfbuzz(L);
        language = hb.language_from_string(luaL_checkstring(L, 1), -1);
    }
    return push_value(L, LANGUAGE_TYPE, &language, sizeof(hb_language_t));
}

static int language_text(lua_State *L)
{
    hb_language_t language = *(const hb_language_t *)luaL_checkudata(L, 1, LANGUAGE_TYPE);
    lua_pushstring(L, language == HB_LANGUAGE_INVALID ? "" : hb.language_to_string(language));
    return 1;
}

const class_description language_class = {
    .name = "Language",
    .type = LANGUAGE_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_language}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__eq", compare_values}, {"__tostring", language_text}, {NULL, NULL}},
};

static int new_feature(lua_State *L)
{
    load_harfbuzz(L);
    hb_feature_t feature;
    if (!hb.feature_from_string(luaL_checkstring(L, 1), -1, &feature))
        return push_nil(L);
    return push_value(L, FEATURE_TYPE, &feature, sizeof feature);
}

static int feature_text(lua_State *L)
{
    hb_feature_t *feature = luaL_checkudata(L, 1, FEATURE_TYPE);
    char text[FEATURE_TEXT_SIZE];
    hb.feature_to_string(feature, text, sizeof text);
    lua_pushstring(L, text);
    return 1;
}

/* A feature that starts or ends where the buffer does has nil for that bound. */
static int get_feature_field(lua_State *L)
{
    const hb_feature_t *feature = luaL_checkudata(L, 1, FEATURE_TYPE);
    const char *key = luaL_checkstring(L, 2);
    if (strcmp(key, "tag") == 0)
        return push_tag(L, feature->tag);
    if (strcmp(key, "value") == 0)
        return push_integer(L, feature->value);
    if (strcmp(key, "start") == 0 && feature->start != HB_FEATURE_GLOBAL_START)
        return push_integer(L, feature->start);
    if (strcmp(key, "_end") == 0 && feature->end != HB_FEATURE_GLOBAL_END)
        return push_integer(L, feature->end);
    return push_nil(L);
}

static int set_feature_field(lua_State *L)
{
    hb_feature_t *feature = luaL_checkudata(L, 1, FEATURE_TYPE);
    const char *key = luaL_checkstring(L, 2);
    if (strcmp(key, "tag") == 0)
        feature->tag = check_tag(L, 3);
    else if (strcmp(key, "value") == 0)
        feature->value = check_unsigned(L, 3);
    else if (strcmp(key, "start") == 0)
        feature->start = lua_toboolean(L, 3) ? check_unsigned(L, 3) : HB_FEATURE_GLOBAL_START;
    else if (strcmp(key, "_end") == 0)
        feature->end = lua_toboolean(L, 3) ? check_unsigned(L, 3) : HB_FEATURE_GLOBAL_END;
    return 0;
}

const class_description feature_class = {
    .name = "Feature",
    .type = FEATURE_TYPE,
    .functions = (const luaL_Reg[]){{"new", new_feature}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"__index", get_feature_field},
                                  {"__newindex", set_feature_field},
                                  {"__tostring", feature_text},
                                  {NULL, NULL}},
};
