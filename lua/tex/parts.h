/* What the files of the `tex` library share. */
#ifndef QUOIN_LUA_TEX_PARTS_H
#define QUOIN_LUA_TEX_PARTS_H

#include "core/state/parameters.h"
#include "lua/state.h"

/* Each adds its functions and tables to the table on top of the stack. */
void add_tex_registers(lua_State *L);
void add_tex_parameters(lua_State *L);
void add_tex_codes(lua_State *L);
void add_tex_printing(lua_State *L);
void add_tex_numbers(lua_State *L);
void add_tex_lists(lua_State *L);
void add_tex_typesetting(lua_State *L);
void add_tex_control(lua_State *L);

/* A getter is also its virtual table's __index, which has the table in front. */
static inline int key_argument(lua_State *L)
{
    return lua_istable(L, 1) && lua_gettop(L) > 1 ? 2 : 1;
}

/* A setter is also __newindex, and may have "global" in front. */
typedef struct {
    bool global;
    int key; /* the first argument after those */
} setter_arguments;

/* For a setter that takes at least `count` arguments, its key among them. */
setter_arguments read_setter_arguments(lua_State *L, int count);

/* A number of scaled points, or a text such as "1.5cm". Anything else is an error that names `what`. */
scaled check_dimension(lua_State *L, int index, const char *what);
/* A node with glue in it, or up to five numbers. */
glue_spec check_glue(lua_State *L, int index);
/* Pushes the five numbers, or the width alone, and returns how many. */
int push_glue_values(lua_State *L, glue_spec glue, bool all);
/* Pushes the text that \the would give. */
void push_tokens_parameter(lua_State *L, slot_id id);
/* A \toks register's number, or the name of a control sequence for one. */
slot_id check_tokens_register(lua_State *L, int index);
/* A box register's number, or the name of a \chardef or \mathchardef for it. */
int32_t check_box_number(lua_State *L, int index, const char *function);

/* For a key that has gone since LuaTeX 0.95: how many values were pushed, and whether the value after the key
 * was assigned. */
int push_by_older_name(lua_State *L, int key);
bool assign_by_older_name(lua_State *L, int key);

#endif
