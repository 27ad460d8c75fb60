/* The keywords of font tables. */
#include <string.h>

#include "lua/font/private.h"

const char *const font_type_names[] = {"unknown", "virtual", "real", NULL};
const char *const font_format_names[] = {"unknown", "type1", "type3", "truetype", "opentype", NULL};
const char *const font_embedding_names[] = {"unknown", "no", "subset", "full", NULL};
const char *const font_axis_names[] = {"unknown", "horizontal", "vertical", NULL};
const char *const virtual_mode_names[] = {"origin", "page", "direct", "raw", "text", "font", NULL};
const char *const corner_names[] = {"top_right", "bottom_right", "bottom_left", "top_left", NULL};
const char *const font_parameter_names[] = {"slant",    "space", "space_stretch", "space_shrink",
                                            "x_height", "quad",  "extra_space",   NULL};

#define CONSTANT_NAME(id, name) name,
const char *const math_constant_names[] = {FOR_EACH_MATH_CONSTANT(CONSTANT_NAME) NULL};

int find_font_keyword(lua_State *L, int index, const char *const names[])
{
    if (lua_type(L, index) != LUA_TSTRING)
        return -1;
    const char *word = lua_tostring(L, index);
    for (int place = 0; names[place]; place++)
        if (names[place][0] == word[0] && !strcmp(names[place], word))
            return place;
    return -1;
}
