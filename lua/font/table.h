/* Fonts as Lua tables, in both directions. These functions may raise Lua errors. */
#ifndef QUOIN_LUA_FONT_TABLE_H
#define QUOIN_LUA_FONT_TABLE_H

#include "core/font/font.h"
#include "lua/state.h"

/* Makes font `id` what the table at `index` describes, and caches the table as its `cache` field asks. */
void fill_font_from_table(lua_State *L, int index, font_id id);
/* Adds the `characters` of the table at `index`, whose commands refer to its `fonts`. */
void add_characters_from_table(lua_State *L, int index, font_id id);

/* Pushes the font's cached table, or else a new one. */
void push_font_table(lua_State *L, font_id id);
/* Pushes a new table that says what the engine holds. */
void push_font_copy(lua_State *L, font_id id);
void push_font_parameters(lua_State *L, font_id id);

#endif
