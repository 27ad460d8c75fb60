#include "library.h"

#include <dlfcn.h>
#include <lauxlib.h>
#include <stdbool.h>

/* HarfBuzz promises never to change this name. */
static const char library_name[] = "libharfbuzz.so.0";

harfbuzz_functions hb;

static void *find_function(lua_State *L, void *library, const char *name)
{
    void *function = dlsym(library, name);
    if (!function)
        luaL_error(L, "%s is too old: it lacks %s", library_name, name);
    return function;
}

void load_harfbuzz(lua_State *L)
{
    static bool loaded;
    if (loaded)
        return;
    void *library = dlopen(library_name, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        luaL_error(L, "HarfBuzz cannot be loaded: %s", dlerror());
#define FIND(name) hb.name = find_function(L, library, "hb_" #name);
    HARFBUZZ_FUNCTIONS(FIND)
#undef FIND
    loaded = true;
}
