/* The `luaharfbuzz` module, through which luaotfload shapes text with HarfBuzz. */
#include "binding.h"

const quoin_host *host;

static const named_constant opentype_constants[] = {
    {"LAYOUT_DEFAULT_LANGUAGE_INDEX", HB_OT_LAYOUT_DEFAULT_LANGUAGE_INDEX},
    {"LAYOUT_NO_FEATURE_INDEX", HB_OT_LAYOUT_NO_FEATURE_INDEX},
    {"LAYOUT_NO_SCRIPT_INDEX", HB_OT_LAYOUT_NO_SCRIPT_INDEX},
    {"LAYOUT_NO_VARIATIONS_INDEX", (int32_t)HB_OT_LAYOUT_NO_VARIATIONS_INDEX},
    {"NAME_ID_CID_FINDFONT_NAME", HB_OT_NAME_ID_CID_FINDFONT_NAME},
    {"NAME_ID_COPYRIGHT", HB_OT_NAME_ID_COPYRIGHT},
    {"NAME_ID_DARK_BACKGROUND", HB_OT_NAME_ID_DARK_BACKGROUND},
    {"NAME_ID_DESCRIPTION", HB_OT_NAME_ID_DESCRIPTION},
    {"NAME_ID_DESIGNER", HB_OT_NAME_ID_DESIGNER},
    {"NAME_ID_DESIGNER_URL", HB_OT_NAME_ID_DESIGNER_URL},
    {"NAME_ID_FONT_FAMILY", HB_OT_NAME_ID_FONT_FAMILY},
    {"NAME_ID_FONT_SUBFAMILY", HB_OT_NAME_ID_FONT_SUBFAMILY},
    {"NAME_ID_FULL_NAME", HB_OT_NAME_ID_FULL_NAME},
    {"NAME_ID_INVALID", HB_OT_NAME_ID_INVALID},
    {"NAME_ID_LICENSE", HB_OT_NAME_ID_LICENSE},
    {"NAME_ID_LICENSE_URL", HB_OT_NAME_ID_LICENSE_URL},
    {"NAME_ID_LIGHT_BACKGROUND", HB_OT_NAME_ID_LIGHT_BACKGROUND},
    {"NAME_ID_MAC_FULL_NAME", HB_OT_NAME_ID_MAC_FULL_NAME},
    {"NAME_ID_MANUFACTURER", HB_OT_NAME_ID_MANUFACTURER},
    {"NAME_ID_POSTSCRIPT_NAME", HB_OT_NAME_ID_POSTSCRIPT_NAME},
    {"NAME_ID_SAMPLE_TEXT", HB_OT_NAME_ID_SAMPLE_TEXT},
    {"NAME_ID_TRADEMARK", HB_OT_NAME_ID_TRADEMARK},
    {"NAME_ID_TYPOGRAPHIC_FAMILY", HB_OT_NAME_ID_TYPOGRAPHIC_FAMILY},
    {"NAME_ID_TYPOGRAPHIC_SUBFAMILY", HB_OT_NAME_ID_TYPOGRAPHIC_SUBFAMILY},
    {"NAME_ID_UNIQUE_ID", HB_OT_NAME_ID_UNIQUE_ID},
    {"NAME_ID_VARIATIONS_PS_PREFIX", HB_OT_NAME_ID_VARIATIONS_PS_PREFIX},
    {"NAME_ID_VENDOR_URL", HB_OT_NAME_ID_VENDOR_URL},
    {"NAME_ID_VERSION_STRING", HB_OT_NAME_ID_VERSION_STRING},
    {"NAME_ID_WWS_FAMILY", HB_OT_NAME_ID_WWS_FAMILY},
    {"NAME_ID_WWS_SUBFAMILY", HB_OT_NAME_ID_WWS_SUBFAMILY},
    {NULL, 0},
};

static const class_description opentype_class = {
    .name = "ot", .type = "harfbuzz.ot", .constants = opentype_constants};

static const class_description unicode_class = {
    .name = "unicode",
    .type = "harfbuzz.unicode",
    .functions = (const luaL_Reg[]){{"script", script_of_character}, {NULL, NULL}},
};

static int version(lua_State *L)
{
    load_harfbuzz(L);
    lua_pushstring(L, hb.version_string());
    return 1;
}

static int list_shapers(lua_State *L)
{
    load_harfbuzz(L);
    lua_settop(L, 0);
    for (const char **name = hb.shape_list_shapers(); *name; name++)
        lua_pushstring(L, *name);
    return lua_gettop(L);
}

static int open_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"shape_full", shape_full}, {"shapers", list_shapers}, {"version", version}, {NULL, NULL}};
    static const class_description *const classes[] = {
        &blob_class,    &buffer_class, &direction_class, &face_class,
        &feature_class, &font_class,   &language_class,  &opentype_class,
        &script_class,  &tag_class,    &unicode_class,   &variation_class,
        NULL,
    };
    luaL_newlib(L, functions);
    for (const class_description *const *class = classes; *class; class ++)
        add_class(L, *class);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_lua_library library = {sizeof library, open_library};
static const quoin_provision provides[] = {{QUOIN_LUA_LIBRARY, "luaharfbuzz", &library}, {NULL, NULL, NULL}};

QUOIN_PLUGIN(.name = "harfbuzz", .version = QUOIN_VERSION, .provides = provides, .init = init);
