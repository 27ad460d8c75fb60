/* From a Lua table to a font: all but the characters. As in LuaTeX, metatables are not consulted. */
#include <string.h>

#include "core/font/load.h"
#include "core/report/error.h"
#include "core/state/parameters.h"
#include "lua/font/private.h"

enum {
    MAX_SLANT = 2000,
    MAX_STRETCHING = 5000,
    MAX_STROKE_WIDTH = 5000,
    MAX_RENDER_MODE = 3
};

/* The string lasts as long as the table holds it. */
static const char *string_field(lua_State *L, int table, const char *key, const char *fallback)
{
    const char *value = raw_field(L, table, key) == LUA_TSTRING ? lua_tostring(L, -1) : fallback;
    lua_pop(L, 1);
    return value;
}

static bool flag_field(lua_State *L, int table, const char *key)
{
    const bool value = raw_field(L, table, key) == LUA_TBOOLEAN && lua_toboolean(L, -1);
    lua_pop(L, 1);
    return value;
}

static int32_t bounded_field(lua_State *L, int table, const char *key, int32_t fallback, int32_t low,
                             int32_t high)
{
    const int32_t value = script_rounded_field(L, table, key, fallback);
    return value < low ? low : value > high ? high : value;
}

/* A name or its number; anything else is "unknown". */
static int32_t keyword_field(lua_State *L, int table, const char *key, const char *const names[])
{
    int32_t count = 0;
    while (names[count])
        count++;
    const bool is_number = raw_field(L, table, key) == LUA_TNUMBER;
    const int32_t value = is_number ? script_to_rounded(L, -1) : find_font_keyword(L, -1, names);
    lua_pop(L, 1);
    return value > 0 && value < count ? value : 0;
}

static void read_names(lua_State *L, int table, font *made, const char *name)
{
    set_font_string(made, FONT_NAME, name);
    set_font_string(made, FONT_AREA, string_field(L, table, "area", ""));
    set_font_string(made, FONT_FILE_NAME, string_field(L, table, "filename", NULL));
    set_font_string(made, FONT_FULL_NAME, string_field(L, table, "fullname", name));
    set_font_string(made, FONT_POSTSCRIPT_NAME, string_field(L, table, "psname", NULL));
    set_font_string(made, FONT_ENCODING_NAME, string_field(L, table, "encodingname", NULL));
    set_font_string(made, FONT_ATTRIBUTES, string_field(L, table, "attributes", NULL));
    if (raw_field(L, table, "cidinfo") == LUA_TTABLE) {
        made->cid_version = script_rounded_field(L, -1, "version", 0);
        made->cid_supplement = script_rounded_field(L, -1, "supplement", 0);
        set_font_string(made, FONT_CID_REGISTRY, string_field(L, -1, "registry", "Adobe"));
        set_font_string(made, FONT_CID_ORDERING, string_field(L, -1, "ordering", "Identity"));
    }
    lua_pop(L, 1);
}

static void read_typesetting_fields(lua_State *L, int table, font *made)
{
    made->design_size = script_rounded_field(L, table, "designsize", DEFAULT_FONT_SIZE);
    made->size = script_rounded_field(L, table, "size", made->design_size);
    made->direction = script_rounded_field(L, table, "direction", 0);
    made->hyphen_character =
        script_rounded_field(L, table, "hyphenchar", integer_parameter(INT_DEFAULT_HYPHEN_CHAR));
    made->skew_character =
        script_rounded_field(L, table, "skewchar", integer_parameter(INT_DEFAULT_SKEW_CHAR));
    made->old_math = flag_field(L, table, "oldmath");
    made->used = flag_field(L, table, "used");
    made->type = (font_type)keyword_field(L, table, "type", font_type_names);
    set_font_expansion(made, script_rounded_field(L, table, "stretch", 0),
                       script_rounded_field(L, table, "shrink", 0),
                       script_rounded_field(L, table, "step", 0));
}

static void read_output_fields(lua_State *L, int table, font *made)
{
    raw_field(L, table, "checksum");
    made->checksum = (uint32_t)lua_tointeger(L, -1);
    lua_pop(L, 1);
    made->format = keyword_field(L, table, "format", font_format_names);
    made->embedding = keyword_field(L, table, "embedding", font_embedding_names);
    made->writing_mode = keyword_field(L, table, "writingmode", font_axis_names);
    made->identity = keyword_field(L, table, "identity", font_axis_names);
    made->encoding_bytes = script_rounded_field(L, table, "encodingbytes", 0);
    if (!made->encoding_bytes &&
        (made->format == QUOIN_FORMAT_OPENTYPE || made->format == QUOIN_FORMAT_TRUETYPE))
        made->encoding_bytes = 2;
    made->subfont = script_rounded_field(L, table, "subfont", 0);
    made->stream_provider = script_rounded_field(L, table, "streamprovider", 0);
    made->units_per_em = script_rounded_field(L, table, "units_per_em", 0);
    made->has_to_unicode = script_rounded_field(L, table, "tounicode", 0) != 0;
    made->slant = bounded_field(L, table, "slant", 0, -MAX_SLANT, MAX_SLANT);
    made->extend = bounded_field(L, table, "extend", UNSCALED, -MAX_STRETCHING, MAX_STRETCHING);
    made->squeeze = bounded_field(L, table, "squeeze", UNSCALED, -MAX_STRETCHING, MAX_STRETCHING);
    made->stroke_width = bounded_field(L, table, "width", 0, 0, MAX_STROKE_WIDTH);
    made->render_mode = bounded_field(L, table, "mode", 0, 0, MAX_RENDER_MODE);
}

/* A name wins over the number that it stands for. */
static void read_parameters(lua_State *L, int table, font *made)
{
    if (raw_field(L, table, "parameters") == LUA_TTABLE) {
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
            const lua_Integer number = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
            if (number > MAX_FONT_PARAMETER)
                luaL_error(L, "font '%s' has too many parameters", font_text(made->strings[FONT_NAME]));
            if (number > 0)
                set_font_parameter(made, (int32_t)number,
                                   lua_type(L, -1) == LUA_TNUMBER ? script_to_rounded(L, -1) : 0);
        }
        for (int32_t i = 0; font_parameter_names[i]; i++) {
            if (raw_field(L, -1, font_parameter_names[i]) == LUA_TNUMBER)
                set_font_parameter(made, i + 1, script_to_rounded(L, -1));
            lua_pop(L, 1);
        }
    }
    lua_pop(L, 1);
}

static void read_math_constants(lua_State *L, int table, font *made)
{
    if (raw_field(L, table, "MathConstants") != LUA_TTABLE) {
        made->old_math = true;
    } else {
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
            const lua_Integer which = lua_isinteger(L, -2)
                                          ? lua_tointeger(L, -2)
                                          : find_font_keyword(L, -2, math_constant_names) + 1;
            if (which > 0 && which < CONSTANT_LIMIT)
                set_font_math_constant(made, (math_constant)which, script_to_rounded(L, -1));
        }
    }
    lua_pop(L, 1);
}

/* The entry of `fonts` on top of the stack. */
static font_id read_local_font(lua_State *L, font_id id, size_t position)
{
    if (lua_istable(L, -1)) {
        const font_id given = script_rounded_field(L, -1, "id", -1);
        if (given >= 0)
            return given ? given : id;
        const char *name = string_field(L, -1, "name", NULL);
        if (name && !strcmp(name, font_name(id)))
            return id;
        if (name)
            return find_or_load_font(name, script_rounded_field(L, -1, "size", -UNSCALED));
    }
    return luaL_error(L, "invalid local font at index %d in lua-loaded font '%s'", (int)position,
                      font_name(id));
}

/* Pushes the userdata that holds the list. */
static void read_local_fonts(lua_State *L, int table, font_reading *reading)
{
    const size_t count = raw_field(L, table, "fonts") == LUA_TTABLE ? lua_rawlen(L, -1) : 0;
    font_id *fonts = lua_newuserdatauv(L, (count + 1) * sizeof *fonts, 0);
    fonts[0] = reading->id;
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        fonts[i] = read_local_font(L, reading->id, i + 1);
        lua_pop(L, 1);
    }
    lua_remove(L, -2);
    reading->local_fonts = fonts;
    reading->local_font_count = count ? count : 1;
}

/* Returns what the table lacks, or NULL. */
static const char *read_character_table(lua_State *L, int table, font_id id)
{
    luaL_checkstack(L, LUA_MINSTACK, "reading a font");
    font_reading reading = {.id = id, .has_math = !flag_field(L, table, "nomath")};
    read_local_fonts(L, table, &reading);
    const char *lack = "character table";
    if (raw_field(L, table, "characters") == LUA_TTABLE)
        lack = read_characters(L, lua_gettop(L), &reading) ? NULL : "characters";
    lua_pop(L, 2);
    return lack;
}

static void cache_table(lua_State *L, int table, font_id id)
{
    const char *wish = string_field(L, table, "cache", "yes");
    if (!strcmp(wish, "no"))
        lua_pushnil(L);
    else if (!strcmp(wish, "renew"))
        lua_pushboolean(L, true);
    else
        lua_pushvalue(L, table);
    set_cached_font(L, id);
}

void fill_font_from_table(lua_State *L, int index, font_id id)
{
    const int table = lua_absindex(L, index);
    const char *name = string_field(L, table, "name", NULL);
    if (!name)
        luaL_error(L, "lua-loaded font '%d' has no name", id);
    check_fonts_may_change(L);
    clear_font(id);
    font *made = font_at(id);
    read_names(L, table, made, name);
    read_typesetting_fields(L, table, made);
    read_output_fields(L, table, made);
    read_parameters(L, table, made);
    if (flag_field(L, table, "nomath"))
        made->old_math = true;
    else
        read_math_constants(L, table, made);
    const char *lack = read_character_table(L, table, id);
    if (lack)
        report_warning("font", "lua-loaded font '%d' with name '%s' has no %s", id, font_name(id), lack);
    cache_table(L, table, id);
}

void add_characters_from_table(lua_State *L, int index, font_id id)
{
    check_fonts_may_change(L);
    read_character_table(L, lua_absindex(L, index), id);
}
