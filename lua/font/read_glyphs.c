/* From Lua tables to glyphs. A font may have tens of thousands, each with a few of many possible fields, so
 * a character's table is walked once instead of being asked for every field. */
#include <string.h>

#include "lua/font/private.h"

/* The commonest come first, and those that `nomath` leaves out last. */
#define FOR_EACH_GLYPH_FIELD(X)                                                                              \
    X(WIDTH, "width")                                                                                        \
    X(HEIGHT, "height")                                                                                      \
    X(INDEX, "index")                                                                                        \
    X(DEPTH, "depth")                                                                                        \
    X(TO_UNICODE, "tounicode")                                                                               \
    X(ITALIC, "italic")                                                                                      \
    X(KERNS, "kerns")                                                                                        \
    X(NAME, "name")                                                                                          \
    X(LIGATURES, "ligatures")                                                                                \
    X(COMMANDS, "commands")                                                                                  \
    X(EXPANSION, "expansion_factor")                                                                         \
    X(LEFT_PROTRUSION, "left_protruding")                                                                    \
    X(RIGHT_PROTRUSION, "right_protruding")                                                                  \
    X(USED, "used")                                                                                          \
    X(VERTICAL_ITALIC, "vert_italic")                                                                        \
    X(TOP_ACCENT, "top_accent")                                                                              \
    X(BOTTOM_ACCENT, "bot_accent")                                                                           \
    X(NEXT, "next")                                                                                          \
    X(EXTENSIBLE, "extensible")                                                                              \
    X(VERTICAL_PARTS, "vert_variants")                                                                       \
    X(HORIZONTAL_PARTS, "horiz_variants")                                                                    \
    X(MATH_KERNS, "mathkern")

#define FIELD_ID(id, name) FIELD_##id,
typedef enum {
    FOR_EACH_GLYPH_FIELD(FIELD_ID) FIELD_OTHER
} glyph_field;

static glyph_field field_named(const char *key, size_t length)
{
#define MATCH_FIELD(id, name)                                                                                \
    if (length == sizeof(name) - 1 && !memcmp(key, name, sizeof(name) - 1))                                  \
        return FIELD_##id;
    FOR_EACH_GLYPH_FIELD(MATCH_FIELD)
    return FIELD_OTHER;
}

/* Set while a glyph is half read, when only a finalizer could run Lua code. */
static bool is_mid_glyph;

void check_fonts_may_change(lua_State *L)
{
    if (is_mid_glyph)
        luaL_error(L, "a finalizer cannot define a font while another is being read");
}

/* Room for one glyph's list while it is gathered. */
static void *scratch(size_t bytes)
{
    static void *block;
    static size_t room;
    if (bytes > room)
        block = reallocate(block, room = 2 * bytes + 1024);
    return block;
}

static inline int32_t number_on_top(lua_State *L)
{
    return script_to_rounded(L, -1);
}

/* The key below the top of the stack as a character, or NO_CHARACTER. */
static int32_t character_key(lua_State *L)
{
    static const char *const boundaries[] = {"left_boundary", "right_boundary", NULL};
    if (lua_isinteger(L, -2)) {
        const lua_Integer key = lua_tointeger(L, -2);
        return key >= 0 && key <= MAX_FONT_CHARACTER ? (int32_t)key : NO_CHARACTER;
    }
    const int which = find_font_keyword(L, -2, boundaries);
    return which < 0 ? NO_CHARACTER : which == 0 ? LEFT_BOUNDARY : RIGHT_BOUNDARY;
}

static void read_kerns(lua_State *L, font *owner, glyph_info *glyph)
{
    font_kern *kerns = NULL;
    size_t count = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        const int32_t next = character_key(L);
        if (next == NO_CHARACTER || next == LEFT_BOUNDARY)
            continue;
        kerns = scratch((count + 1) * sizeof *kerns);
        kerns[count++] = (font_kern){next, number_on_top(L)};
    }
    set_glyph_kerns(owner, glyph, kerns, count);
}

static int32_t ligature_type(lua_State *L)
{
    static const char *const names[] = {"=:",    "=:|", "|=:", "|=:|", "",       "=:|>", "|=:>",
                                        "|=:|>", "",    "",    "",     "|=:|>>", NULL};
    const int32_t type =
        raw_field(L, -1, "type") == LUA_TNUMBER ? number_on_top(L) : find_font_keyword(L, -1, names);
    lua_pop(L, 1);
    return type > 0 && type < (int32_t)COUNT_OF(names) - 1 && *names[type] ? type : 0;
}

static void read_ligatures(lua_State *L, font *owner, glyph_info *glyph)
{
    font_ligature *ligatures = NULL;
    size_t count = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        const int32_t next = character_key(L);
        const int32_t result = lua_istable(L, -1) ? script_rounded_field(L, -1, "char", -1) : -1;
        if (next == NO_CHARACTER || next == LEFT_BOUNDARY || result < 0)
            continue;
        const int32_t type = ligature_type(L);
        ligatures = scratch((count + 1) * sizeof *ligatures);
        ligatures[count++] = (font_ligature){next, result, type};
    }
    set_glyph_ligatures(owner, glyph, ligatures, count);
}

static char *add_code_unit(char *out, uint32_t unit)
{
    for (int shift = 12; shift >= 0; shift -= 4)
        *out++ = "0123456789ABCDEF"[unit >> shift & 15];
    return out;
}

/* A number, or a list of them, as UTF-16 in hexadecimal; 0 if one is no character. */
static image_ref encode_unicode(lua_State *L)
{
    const bool is_list = lua_istable(L, -1);
    const size_t count = is_list ? lua_rawlen(L, -1) : 1;
    char *start = scratch(8 * count + 1), *end = start;
    for (size_t i = 1; i <= count; i++) {
        const int32_t code = is_list ? rounded_item(L, -1, (lua_Integer)i) : number_on_top(L);
        if (code < 0 || code > MAX_CHARACTER)
            return 0;
        if (code > 0xFFFF)
            end = add_code_unit(end, 0xD800 + ((uint32_t)(code - 0x10000) >> 10));
        end = add_code_unit(end, code > 0xFFFF ? 0xDC00 + ((uint32_t)code & 0x3FF) : (uint32_t)code);
    }
    return count ? image_copy_text(start, (size_t)(end - start)) : 0;
}

static image_ref text_on_top(lua_State *L)
{
    size_t length;
    const char *text = lua_tolstring(L, -1, &length);
    return image_copy_text(text, length);
}

/* The length of the run of tables that starts the list on top of the stack. */
static size_t leading_tables(lua_State *L)
{
    size_t count = 0;
    for (; lua_rawgeti(L, -1, (lua_Integer)count + 1) == LUA_TTABLE; lua_pop(L, 1))
        count++;
    lua_pop(L, 1);
    return count;
}

static void read_parts(lua_State *L, font_array *stored)
{
    const size_t count = leading_tables(L);
    glyph_part *parts = scratch(count * sizeof *parts + 1);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, -1, (lua_Integer)i + 1);
        parts[i] =
            (glyph_part){script_rounded_field(L, -1, "glyph", 0), script_rounded_field(L, -1, "extender", 0),
                         script_rounded_field(L, -1, "start", 0), script_rounded_field(L, -1, "end", 0),
                         script_rounded_field(L, -1, "advance", 0)};
        lua_pop(L, 1);
    }
    set_font_array(stored, parts, count, sizeof *parts);
}

/* A recipe as in a TFM file. It gives way to `vert_variants`. */
static void read_recipe(lua_State *L, glyph_info *glyph)
{
    const int32_t top = script_rounded_field(L, -1, "top", 0), middle = script_rounded_field(L, -1, "mid", 0);
    const int32_t bottom = script_rounded_field(L, -1, "bot", 0),
                  repeated = script_rounded_field(L, -1, "rep", 0);
    if (!(top || middle || bottom || repeated) || math_of_glyph(glyph)->vertical_parts.count)
        return;
    const glyph_part filler = {.character = repeated, .extender = true};
    glyph_part parts[5];
    size_t count = 0;
    if (bottom || (!top && !middle))
        parts[count++] = (glyph_part){.character = bottom ? bottom : repeated};
    parts[count++] = filler;
    if (middle) {
        parts[count++] = (glyph_part){.character = middle};
        parts[count++] = filler;
    }
    if (top)
        parts[count++] = (glyph_part){.character = top};
    set_font_array(&writable_glyph_math(glyph)->vertical_parts, parts, count, sizeof *parts);
    glyph->tag = TAG_EXTENSIBLE;
}

static void read_math_kerns(lua_State *L, glyph_info *glyph)
{
    for (size_t corner = 0; corner < CORNER_COUNT; corner++) {
        const size_t count = raw_field(L, -1, corner_names[corner]) == LUA_TTABLE ? leading_tables(L) : 0;
        math_kern_step *steps = scratch(count * sizeof *steps + 1);
        for (size_t i = 0; i < count; i++) {
            lua_rawgeti(L, -1, (lua_Integer)i + 1);
            steps[i].height = script_rounded_field(L, -1, "height", rounded_item(L, -1, 1));
            steps[i].kern = script_rounded_field(L, -1, "kern", rounded_item(L, -1, 2));
            lua_pop(L, 1);
        }
        set_font_array(&writable_glyph_math(glyph)->kerns[corner], steps, count, sizeof *steps);
        lua_pop(L, 1);
    }
}

static void read_number_field(lua_State *L, glyph_info *glyph, glyph_field field)
{
    const int32_t value = number_on_top(L);
    switch (field) {
    case FIELD_WIDTH:
        glyph->width = value;
        break;
    case FIELD_HEIGHT:
        glyph->height = value;
        break;
    case FIELD_DEPTH:
        glyph->depth = value;
        break;
    case FIELD_ITALIC:
        glyph->italic = value;
        break;
    case FIELD_INDEX:
        glyph->index = (uint16_t)value;
        break;
    case FIELD_TO_UNICODE:
        glyph->to_unicode = encode_unicode(L);
        break;
    case FIELD_EXPANSION:
        glyph->expansion_factor = value;
        break;
    case FIELD_LEFT_PROTRUSION:
        glyph->left_protrusion = value;
        break;
    case FIELD_RIGHT_PROTRUSION:
        glyph->right_protrusion = value;
        break;
    case FIELD_VERTICAL_ITALIC:
        writable_glyph_math(glyph)->vertical_italic = value;
        break;
    case FIELD_TOP_ACCENT:
        writable_glyph_math(glyph)->top_accent = value;
        break;
    case FIELD_BOTTOM_ACCENT:
        writable_glyph_math(glyph)->bottom_accent = value;
        break;
    case FIELD_NEXT:
        if (value >= 0 && glyph->tag != TAG_EXTENSIBLE) {
            writable_glyph_math(glyph)->next_larger = value;
            glyph->tag = TAG_LIST;
        }
        break;
    default:
        break;
    }
}

static void read_table_field(lua_State *L, font *owner, glyph_info *glyph, glyph_field field)
{
    switch (field) {
    case FIELD_KERNS:
        read_kerns(L, owner, glyph);
        break;
    case FIELD_LIGATURES:
        read_ligatures(L, owner, glyph);
        break;
    case FIELD_TO_UNICODE:
        glyph->to_unicode = encode_unicode(L);
        break;
    case FIELD_EXTENSIBLE:
        read_recipe(L, glyph);
        break;
    case FIELD_VERTICAL_PARTS:
    case FIELD_HORIZONTAL_PARTS: {
        glyph_math *math = writable_glyph_math(glyph);
        read_parts(L, field == FIELD_VERTICAL_PARTS ? &math->vertical_parts : &math->horizontal_parts);
        glyph->tag = TAG_EXTENSIBLE;
        break;
    }
    case FIELD_MATH_KERNS:
        read_math_kerns(L, glyph);
        break;
    default:
        break;
    }
}

/* The character's table is on top of the stack. */
static void read_character(lua_State *L, const font_reading *reading, int32_t character)
{
    font *owner = font_at(reading->id);
    glyph_info *glyph = add_glyph(owner, character);
    const glyph_field limit = reading->has_math ? FIELD_OTHER : FIELD_TOP_ACCENT;
    bool has_commands = false;
    is_mid_glyph = true;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        if (lua_type(L, -2) != LUA_TSTRING)
            continue;
        size_t length;
        const char *key = lua_tolstring(L, -2, &length);
        const glyph_field field = field_named(key, length);
        if (field >= limit)
            continue;
        const int type = lua_type(L, -1);
        if (type == LUA_TNUMBER)
            read_number_field(L, glyph, field);
        else if (type == LUA_TTABLE && field == FIELD_COMMANDS)
            has_commands = lua_rawlen(L, -1) > 0;
        else if (type == LUA_TTABLE)
            read_table_field(L, owner, glyph, field);
        else if (type == LUA_TSTRING && field == FIELD_TO_UNICODE)
            glyph->to_unicode = text_on_top(L);
        else if (type == LUA_TSTRING && field == FIELD_NAME)
            glyph->name = text_on_top(L);
        else if (field == FIELD_USED)
            glyph->used |= lua_toboolean(L, -1);
    }
    is_mid_glyph = false;
    /* Last, since reading them can run Lua code, which may move the glyph. */
    if (has_commands) {
        raw_field(L, -1, "commands");
        read_commands(L, lua_gettop(L), reading, character);
        lua_pop(L, 1);
    }
}

static size_t count_entries(lua_State *L, int table)
{
    size_t count = 0;
    for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1))
        count++;
    return count;
}

size_t read_characters(lua_State *L, int index, const font_reading *reading)
{
    size_t count = 0;
    reserve_glyphs(font_at(reading->id), count_entries(L, index));
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        const int32_t character = character_key(L);
        if (character != NO_CHARACTER && lua_istable(L, -1)) {
            read_character(L, reading, character);
            count += character >= 0;
        }
    }
    return count;
}
