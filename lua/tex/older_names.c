/* The fields of `tex` that the manual of LuaTeX 0.95 has from pdfTeX, and that have since moved. */
#include <string.h>

#include "lua/tex/parts.h"

typedef struct {
    const char *name;
    const char *primitive;       /* the field of `tex` that it is now, or else: */
    const char *getter, *setter; /* in `pdf` */
    bool is_function;            /* the field is the getter itself, not its result */
} older_name;

static const older_name older_names[] = {
    {"pdflastxform", .primitive = "lastsavedboxresourceindex"},
    {"pdflastximage", .primitive = "lastsavedimageresourceindex"},
    {"pdflastximagepages", .primitive = "lastsavedimageresourcepages"},
    {"pdflastxpos", .primitive = "lastxpos"},
    {"pdflastypos", .primitive = "lastypos"},
    {"pdfnormaldeviate", .primitive = "normaldeviate"},
    {"pdfrandomseed", .primitive = "randomseed"},
    {"pdflastannot", .getter = "getlastannot"},
    {"pdflastlink", .getter = "getlastlink"},
    {"pdflastobj", .getter = "getlastobj"},
    {"pdfpageattr", .getter = "getpageattributes", .setter = "setpageattributes"},
    {"pdfpagesattr", .getter = "getpagesattributes", .setter = "setpagesattributes"},
    {"pdfpageresources", .getter = "getpageresources", .setter = "setpageresources"},
    {"pdffontname", .getter = "getfontname", .is_function = true},
    {"pdffontobjnum", .getter = "getfontobjnum", .is_function = true},
    {"pdffontsize", .getter = "getfontsize", .is_function = true},
    {"pdfpageref", .getter = "getpageref", .is_function = true},
    {"pdfxformname", .getter = "getxformname", .is_function = true},
};

static const older_name *find_older_name(lua_State *L, int key)
{
    const char *name = lua_type(L, key) == LUA_TSTRING ? lua_tostring(L, key) : "";
    for (size_t at = 0; name[0] == 'p' && at < COUNT_OF(older_names); at++)
        if (strcmp(older_names[at].name, name) == 0)
            return &older_names[at];
    return NULL;
}

static void push_library_field(lua_State *L, const char *library, const char *field)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, -1, library) != LUA_TTABLE)
        luaL_error(L, "the library '%s' is not there", library);
    lua_getfield(L, -1, field);
}

int push_by_older_name(lua_State *L, int key)
{
    const older_name *found = find_older_name(L, key);
    if (!found)
        return 0;
    push_library_field(L, found->primitive ? "tex" : "pdf",
                       found->primitive ? found->primitive : found->getter);
    if (found->getter && !found->is_function)
        lua_call(L, 0, 1);
    return 1;
}

bool assign_by_older_name(lua_State *L, int key)
{
    const older_name *found = find_older_name(L, key);
    if (!found || !found->setter)
        return false;
    push_library_field(L, "pdf", found->setter);
    lua_pushvalue(L, key + 1);
    lua_call(L, 1, 0);
    return true;
}
