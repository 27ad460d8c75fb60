/* What the parts of `luaharfbuzz` share: its classes, and the moving of values to and from Lua.
 *
 * Where LuaHBTeX gives a whole number as a float, so does this module, since documents print them. */
#ifndef HARFBUZZ_BINDING_H
#define HARFBUZZ_BINDING_H

#include "library.h"

#include <lauxlib.h>
#include <quoin/host.h>

#define BLOB_TYPE "harfbuzz.Blob"
#define BUFFER_TYPE "harfbuzz.Buffer"
#define DIRECTION_TYPE "harfbuzz.Direction"
#define FACE_TYPE "harfbuzz.Face"
#define FEATURE_TYPE "harfbuzz.Feature"
#define FONT_TYPE "harfbuzz.Font"
#define LANGUAGE_TYPE "harfbuzz.Language"
#define SCRIPT_TYPE "harfbuzz.Script"
#define TAG_TYPE "harfbuzz.Tag"
#define VARIATION_TYPE "harfbuzz.Variation"

typedef struct {
    const char *name;
    lua_Integer value;
} named_constant;

/* Each list ends with a NULL name, and may itself be NULL. */
typedef struct {
    const char *name, *type;
    const luaL_Reg *functions, *methods, *more_methods;
    const named_constant *constants;
} class_description;

extern const quoin_host *host;

extern const class_description blob_class, buffer_class, direction_class, face_class, feature_class,
    font_class, language_class, script_class, tag_class, variation_class;
extern const luaL_Reg face_variation_methods[], font_variation_methods[];

int shape_full(lua_State *L);
int script_of_character(lua_State *L);

/* Adds a class to the module on top of the stack. */
void add_class(lua_State *L, const class_description *class);

/* An object owns a reference to something of HarfBuzz's. It is pushed empty, and filled in afterwards, so
 * that no error can come between the making of that thing and its having an owner. */
void **push_object(lua_State *L, const char *type);
void *check_object(lua_State *L, int index, const char *type);
/* Empties the first argument, and returns what it held or NULL. */
void *take_object(lua_State *L, const char *type);

/* A value is a copy of something small. */
int push_value(lua_State *L, const char *type, const void *value, size_t size);
int push_tag(lua_State *L, hb_tag_t tag);
hb_tag_t check_tag(lua_State *L, int index);

/* Pushes scratch memory, which the collector frees. */
void *push_array(lua_State *L, size_t count, size_t size);

uint32_t check_unsigned(lua_State *L, int index);
uint32_t optional_unsigned(lua_State *L, int index, uint32_t otherwise);

/* These return 1, as a Lua function does that has pushed its result. */
int push_nil(lua_State *L);
int push_boolean(lua_State *L, bool value);
int push_integer(lua_State *L, lua_Integer value);

void set_integer(lua_State *L, const char *key, lua_Integer value);
void set_float(lua_State *L, const char *key, lua_Number value);

#endif
