/* The `mplib` library: instances (library.c), their figures (figures.c), and solve_path (solve.c). */
#ifndef METAPOST_LUA_LIBRARY_H
#define METAPOST_LUA_LIBRARY_H

#include "../system.h"

#include <lauxlib.h>
#include <lua.h>

extern const quoin_host *host;

typedef struct instance {
    const mp_system *system;
    interpreter *mp;     /* NULL once finished */
    lua_State *caller;   /* while it runs; the instance is at index 1 of that stack */
    figure *undelivered; /* figures on their way to Lua */
    size_t charged;      /* bytes that the collector has been told of */
} instance;

int open_mplib(lua_State *L);
/* The instance that is the first argument. */
instance *check_instance(lua_State *L);
/* Takes an instance, a font's name and `prologues`. Returns PostScript that defines the name, or false if the
 * instance is finished or running. */
int define_instance_font(lua_State *L);
/* Tells the collector of memory that only a finalizer gives back. */
void charge_collector(lua_State *L, size_t bytes);
void set_number_field(lua_State *L, const char *name, double number);
void set_string_field(lua_State *L, const char *name, const char *words);
void push_numbers(lua_State *L, const double *numbers, size_t count);
/* Pushes a copy of knots that an instance has lent, before any finalizer can use that instance. */
const figure_knot *hold_knots(lua_State *L, figure_path lent);

/* Makes the metatables, and adds `fields` and `pen_info` to the table on top. */
void open_figures(lua_State *L);
/* Pushes an array of the figures in a list, which is emptied as Lua takes them over. Each remembers the
 * instance, which is the first argument. */
void push_figures(lua_State *L, figure **list);
/* Sets the control points in the table on top. */
void set_knot_fields(lua_State *L, const figure_knot *knot);

int solve_lua_path(lua_State *L);

#endif
