#include "binding.h"

#include <string.h>

void add_class(lua_State *L, const class_description *class)
{
    lua_newtable(L);
    if (class->functions)
        luaL_setfuncs(L, class->functions, 0);

    luaL_newmetatable(L, class->type);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    if (class->methods)
        luaL_setfuncs(L, class->methods, 0);
    if (class->more_methods)
        luaL_setfuncs(L, class->more_methods, 0);
    for (const named_constant *constant = class->constants; constant && constant->name; constant++)
        set_integer(L, constant->name, constant->value);

    /* The class shows its objects' methods and constants, but does not act as one of them. */
    lua_newtable(L);
    lua_insert(L, -2);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_setfield(L, -2, class->name);
}

void **push_object(lua_State *L, const char *type)
{
    load_harfbuzz(L);
    void **object = lua_newuserdatauv(L, sizeof(void *), 0);
    *object = NULL;
    luaL_setmetatable(L, type);
    return object;
}

void *check_object(lua_State *L, int index, const char *type)
{
    void **object = luaL_checkudata(L, index, type);
    luaL_argcheck(L, *object, index, "it has been freed");
    return *object;
}

void *take_object(lua_State *L, const char *type)
{
    void **object = luaL_checkudata(L, 1, type);
    void *held = *object;
    *object = NULL;
    return held;
}

int push_value(lua_State *L, const char *type, const void *value, size_t size)
{
    memcpy(lua_newuserdatauv(L, size, 0), value, size);
    luaL_setmetatable(L, type);
    return 1;
}

int push_tag(lua_State *L, hb_tag_t tag)
{
    return push_value(L, TAG_TYPE, &tag, sizeof tag);
}

hb_tag_t check_tag(lua_State *L, int index)
{
    return *(const hb_tag_t *)luaL_checkudata(L, index, TAG_TYPE);
}

void *push_array(lua_State *L, size_t count, size_t size)
{
    if (count > INT32_MAX / size)
        luaL_error(L, "too many items for HarfBuzz");
    return memset(lua_newuserdatauv(L, count * size, 0), 0, count * size);
}

uint32_t check_unsigned(lua_State *L, int index)
{
    return (uint32_t)luaL_checkinteger(L, index);
}

uint32_t optional_unsigned(lua_State *L, int index, uint32_t otherwise)
{
    return (uint32_t)luaL_optinteger(L, index, otherwise);
}

int push_nil(lua_State *L)
{
    lua_pushnil(L);
    return 1;
}

int push_boolean(lua_State *L, bool value)
{
    lua_pushboolean(L, value);
    return 1;
}

int push_integer(lua_State *L, lua_Integer value)
{
    lua_pushinteger(L, value);
    return 1;
}

void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void set_float(lua_State *L, const char *key, lua_Number value)
{
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}
