/* The functions of the `pdf` library that make, write and describe objects. */
#include <string.h>

#include "../canvas.h"
#include "../commands.h"
#include "../document.h"
#include "../resources.h"
#include "libraries.h"

/* An object as Lua's arguments give it; the strings stay on Lua's stack. */
typedef struct {
    pdf_user_object contents;
    pdf_object reserved;
    const char *text, *attributes;
    size_t length;
    bool is_immediate;
} request;

static int define_object(lua_State *state, request *asked)
{
    pdf_require_output(state);
    asked->contents.attributes = pdf_duplicate(asked->attributes);
    pdf_add_bytes(&asked->contents.data, asked->text, asked->length);
    const pdf_object object = pdf_define_user_object(asked->reserved, asked->contents);
    if (!object)
        return luaL_error(state, "object %d was not reserved, or is already in use", (int)asked->reserved);
    pdf_latest.object = object;
    if (asked->is_immediate)
        pdf_write_resource(object);
    lua_pushinteger(state, object);
    return 1;
}

/* [number,] ["file" | "stream" | "streamfile",] text [, attributes] */
static int define_from_arguments(lua_State *state, bool is_immediate)
{
    static const char *const kinds[] = {"file", "stream", "streamfile", NULL};
    request asked = {.contents.level = -1, .is_immediate = is_immediate};
    int at = 1;
    if (lua_type(state, at) == LUA_TNUMBER)
        asked.reserved = pdf_check_integer(state, at++);
    if (lua_gettop(state) > at) {
        const char *kind = kinds[luaL_checkoption(state, at++, NULL, kinds)];
        asked.contents.is_stream = strstr(kind, "stream") != NULL;
        asked.contents.is_file = strstr(kind, "file") != NULL;
    }
    asked.text = luaL_checklstring(state, at, &asked.length);
    asked.attributes = luaL_optstring(state, at + 1, NULL);
    return define_object(state, &asked);
}

/* Pushes the field, and returns whether it is there. */
static bool push_field(lua_State *state, const char *key, int type)
{
    const int found = lua_getfield(state, 1, key);
    if (found != LUA_TNIL && found != type && !(type == LUA_TSTRING && found == LUA_TNUMBER))
        luaL_error(state, "pdf.obj(): \"%s\" must be a %s", key, lua_typename(state, type));
    return found != LUA_TNIL;
}

static int define_from_table(lua_State *state)
{
    request asked = {.contents.level = -1};
    pdf_user_object *contents = &asked.contents;
    const char *type = push_field(state, "type", LUA_TSTRING) ? lua_tostring(state, -1) : "";
    contents->is_stream = strcmp(type, "stream") == 0;
    if (!contents->is_stream && strcmp(type, "raw") != 0)
        return luaL_error(state, "pdf.obj(): \"type\" must be \"raw\" or \"stream\"");
    asked.is_immediate = push_field(state, "immediate", LUA_TBOOLEAN) && lua_toboolean(state, -1);
    contents->has_own_length = push_field(state, "nolength", LUA_TBOOLEAN) && lua_toboolean(state, -1);
    contents->stays_outside = push_field(state, "objcompression", LUA_TBOOLEAN) && !lua_toboolean(state, -1);
    if (push_field(state, "objnum", LUA_TNUMBER))
        asked.reserved = pdf_check_integer(state, -1);
    if (push_field(state, "compresslevel", LUA_TNUMBER))
        contents->level = pdf_check_integer(state, -1);
    if (push_field(state, "attr", LUA_TSTRING))
        asked.attributes = lua_tostring(state, -1);
    if (push_field(state, "string", LUA_TSTRING))
        asked.text = lua_tolstring(state, -1, &asked.length);
    contents->is_file = push_field(state, "file", LUA_TSTRING);
    if (contents->is_file == (asked.text != NULL))
        return luaL_error(state, "pdf.obj(): give either \"string\" or \"file\"");
    if (contents->is_file)
        asked.text = lua_tolstring(state, -1, &asked.length);
    return define_object(state, &asked);
}

static int new_object(lua_State *state)
{
    return lua_istable(state, 1) ? define_from_table(state) : define_from_arguments(state, false);
}

static int write_object(lua_State *state)
{
    return define_from_arguments(state, true);
}

static int reserve_object(lua_State *state)
{
    static const char *const kinds[] = {"obj", "annot", NULL};
    if (luaL_checkoption(state, 1, "obj", kinds) == 0)
        pdf_latest.object = pdf_new_object_of(PDF_KIND_USER, NULL);
    else
        pdf_latest.annotation = pdf_new_object_of(PDF_KIND_ANNOTATION, NULL);
    lua_pushinteger(state, pdf_last_object());
    return 1;
}

static int refer_to_object(lua_State *state)
{
    const pdf_object object = pdf_check_integer(state, 1);
    luaL_argcheck(state, pdf_kind_of(object) == PDF_KIND_USER, 1, "cannot find referenced object");
    pdf_require_output(state);
    if (pdf_current_canvas || pdf_is_finishing())
        pdf_request_object(object);
    else
        pdf_append_reference(object);
    return 0;
}

static int get_last_number(lua_State *state)
{
    lua_pushinteger(state, pdf_last_object());
    return 1;
}

static int get_type(lua_State *state)
{
    static const char *const names[] = {
        [PDF_KIND_OTHER] = "others",     [PDF_KIND_USER] = "obj",
        [PDF_KIND_ANNOTATION] = "annot", [PDF_KIND_FORM] = "xform",
        [PDF_KIND_IMAGE] = "ximage",     [PDF_KIND_PAGE] = "page",
        [PDF_KIND_PAGES] = "pages",      [PDF_KIND_PAGE_STREAM] = "pagestream",
        [PDF_KIND_DESTINATION] = "dest", [PDF_KIND_OUTLINE] = "outline",
        [PDF_KIND_THREAD] = "thread",
    };
    lua_pushstring(state, names[pdf_kind_of(pdf_check_integer(state, 1))]);
    return 1;
}

/* Those that were written, and those that were not. */
static int count_objects(lua_State *state)
{
    int32_t written = 0;
    for (pdf_object object = 1; object <= pdf_last_object(); object++)
        written += pdf_is_written(object);
    lua_pushinteger(state, written);
    lua_pushinteger(state, pdf_last_object() - written);
    return 2;
}

const luaL_Reg pdf_object_functions[] = {
    {"obj", new_object},
    {"immediateobj", write_object},
    {"reserveobj", reserve_object},
    {"refobj", refer_to_object},
    {"getmaxobjnum", get_last_number},
    {"maxobjnum", get_last_number},
    {"getobjtype", get_type},
    {"objtype", get_type},
    {"getnofobjects", count_objects},
    {NULL, NULL},
};
