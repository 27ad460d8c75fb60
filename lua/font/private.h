/* What the files of the font library share. */
#ifndef QUOIN_LUA_FONT_PRIVATE_H
#define QUOIN_LUA_FONT_PRIVATE_H

#include "core/font/define.h"
#include "lua/font/table.h"

/* Each list ends with NULL; a name's place is its value. */
extern const char *const font_type_names[], *const font_format_names[], *const font_embedding_names[];
extern const char *const font_axis_names[], *const virtual_mode_names[], *const corner_names[];
/* A name's place is one less than its number. */
extern const char *const font_parameter_names[], *const math_constant_names[];

/* The place of the string at `index` in `names`, or -1. */
int find_font_keyword(lua_State *L, int index, const char *const names[]);

static inline int raw_field(lua_State *L, int table, const char *key)
{
    table = lua_absindex(L, table);
    lua_pushstring(L, key);
    return lua_rawget(L, table);
}

/* The number at `position` of a table, rounded; 0 for any other value. */
static inline int32_t rounded_item(lua_State *L, int table, lua_Integer position)
{
    lua_rawgeti(L, table, position);
    const int32_t value = script_to_rounded(L, -1);
    lua_pop(L, 1);
    return value;
}

/* A font whose characters are being read. */
typedef struct {
    font_id id;
    const font_id *local_fonts; /* from the table's `fonts`; there is at least one */
    size_t local_font_count;
    bool has_math;
} font_reading;

/* Raises an error if they may not. */
void check_fonts_may_change(lua_State *L);
/* Reads the table of characters at `index`, and returns how many it has. */
size_t read_characters(lua_State *L, int index, const font_reading *reading);
/* Gives the character the commands at `index`. */
void read_commands(lua_State *L, int index, const font_reading *reading, int32_t character);

/* Pops `operands` values and appends {word, ...} to the list below them. */
void append_command(lua_State *L, const char *word, int operands);

/* An hlist that shows an image, or a table that describes one, at that image's own size. */
node_ref new_image_box(lua_State *L, int index);
/* Pops a function and returns the number by which a VIRTUAL_LUA command runs it, with `selected` as the
 * font that vf.char starts in. */
int32_t keep_virtual_function(lua_State *L, font_id selected);

/* The cache holds for each font a table, `true` for one to be cached when first asked for, or nil. This
 * pops the value. */
void set_cached_font(lua_State *L, font_id id);
int push_cached_font(lua_State *L, font_id id);

#endif
