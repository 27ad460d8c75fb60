/* The Lua libraries `pdf` and `img`. */
#ifndef QUOIN_PDF_LUA_LIBRARIES_H
#define QUOIN_PDF_LUA_LIBRARIES_H

#include <lauxlib.h>

#include "../images.h"

extern const quoin_backend pdf_backend;

int pdf_open_pdf_library(lua_State *state);
int pdf_open_img_library(lua_State *state);

/* The functions of `pdf` that make and write objects. */
extern const luaL_Reg pdf_object_functions[];

/* The place of the image's type in img.types(), from 0. */
int32_t pdf_image_type_number(const pdf_image *image);
/* An argument as a whole number; one with a fraction is rounded. */
int32_t pdf_check_integer(lua_State *state, int index);
/* Raises an error unless the job's output is PDF. */
void pdf_require_output(lua_State *state);

#endif
