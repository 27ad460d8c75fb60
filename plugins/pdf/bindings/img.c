/* The `img` library. A Lua image is a size and a transform of its own, and an image that copies share. */
#include <quoin/node.h>
#include <stdlib.h>
#include <string.h>

#include "../images.h"
#include "../settings.h"
#include "libraries.h"

#define IMAGE_TYPE "image.meta"

typedef struct {
    pdf_image *image;
    quoin_extent extent;
    int32_t transform;
} lua_image;

/* clang-format off */
#define FOR_EACH_KEY(X) \
    X(attr) X(attribute_list) X(bbox) X(colordepth) X(colorspace) X(depth) X(filename) X(filepath) X(height) \
    X(imagetype) X(index) X(keepopen) X(nobbox) X(nolength) X(notype) X(objnum) X(orientation) \
    X(ownerpassword) X(page) X(pagebox) X(pages) X(ref_count) X(rotation) X(stream) X(transform) \
    X(userpassword) X(visiblefilename) X(width) X(xres) X(xsize) X(yres) X(ysize)

typedef enum {
#define CONSTANT(name) KEY_##name,
    FOR_EACH_KEY(CONSTANT)
#undef CONSTANT
    KEY_UNKNOWN
} image_key;

#define NAME(name) #name,
static const char *const keys[] = {FOR_EACH_KEY(NAME) NULL};
#undef NAME
/* clang-format on */

static const char *const page_boxes[] = {"none", "media", "crop", "bleed", "trim", "art", NULL};
static const char *const types[] = {"none", "pdf", "png", "jpg", "jp2", "jbig2", "stream", "memstream", NULL};

static int place_in(const char *const *list, const char *word)
{
    int place = 0;
    while (list[place] && (!word || strcmp(list[place], word) != 0))
        place++;
    return place;
}

int32_t pdf_image_type_number(const pdf_image *image)
{
    const int place = place_in(types, image->info.type);
    return types[place] ? place : 0;
}

static image_key key_at(lua_State *state, int index)
{
    return (image_key)place_in(keys,
                               lua_type(state, index) == LUA_TSTRING ? lua_tostring(state, index) : NULL);
}

static lua_image *check_image(lua_State *state, int index)
{
    lua_image *self = luaL_checkudata(state, index, IMAGE_TYPE);
    luaL_argcheck(state, self->image, index, "the image has been collected");
    return self;
}

static char **string_field(pdf_image *image, image_key key)
{
    switch (key) {
    case KEY_attr:
    case KEY_attribute_list:
        return &image->attributes;
    case KEY_filename:
        return &image->name;
    case KEY_visiblefilename:
        return &image->visible_name;
    case KEY_userpassword:
        return &image->user_password;
    case KEY_ownerpassword:
        return &image->owner_password;
    default:
        return NULL;
    }
}

static int32_t *size_field(lua_image *self, image_key key)
{
    return key == KEY_width    ? &self->extent.width
           : key == KEY_height ? &self->extent.height
           : key == KEY_depth  ? &self->extent.depth
                               : NULL;
}

static bool *flag_field(pdf_image *image, image_key key)
{
    return key == KEY_keepopen   ? &image->keeps_open
           : key == KEY_nobbox   ? &image->omits_box
           : key == KEY_nolength ? &image->omits_length
           : key == KEY_notype   ? &image->omits_type
                                 : NULL;
}

/* Reading fields */

static int32_t natural_size(const pdf_image *image, bool across)
{
    if (image->info.rotation / 90 & 1)
        across = !across;
    if (image->info.is_form)
        return across ? image->box[2] - image->box[0] : image->box[3] - image->box[1];
    return across ? image->info.width : image->info.height;
}

static void push_box(lua_State *state, const pdf_image *image)
{
    const int32_t pixels[] = {0, 0, image->info.width, image->info.height};
    lua_createtable(state, 4, 0);
    for (int i = 0; i < 4; i++) {
        lua_pushinteger(state, image->has_own_box || image->info.is_form ? image->box[i] : pixels[i]);
        lua_rawseti(state, -2, i + 1);
    }
}

static void push_unless(lua_State *state, int32_t value, int32_t absent)
{
    if (value == absent)
        lua_pushnil(state);
    else
        lua_pushinteger(state, value);
}

static void push_property(lua_State *state, const lua_image *self, image_key key)
{
    const pdf_image *image = self->image;
    const quoin_image_info *info = &image->info;
    switch (key) {
    case KEY_bbox:
        push_box(state, image);
        break;
    case KEY_colordepth:
        push_unless(state, info->bits, 0);
        break;
    case KEY_colorspace:
        push_unless(state, image->color_space, 0);
        break;
    case KEY_objnum:
        push_unless(state, image->object, 0);
        break;
    case KEY_filepath:
        lua_pushstring(state, image->path);
        break;
    case KEY_imagetype:
        lua_pushstring(state, info->type);
        break;
    case KEY_pagebox:
        lua_pushstring(state, page_boxes[image->page_box]);
        break;
    case KEY_index:
        lua_pushinteger(state, image->object ? image->index : -1);
        break;
    case KEY_orientation:
        lua_pushinteger(state, info->orientation);
        break;
    case KEY_page:
        if (image->page_name)
            lua_pushstring(state, image->page_name);
        else
            lua_pushinteger(state, image->page);
        break;
    case KEY_pages:
        lua_pushinteger(state, info->page_count);
        break;
    case KEY_ref_count:
        lua_pushinteger(state, image->references);
        break;
    case KEY_rotation:
        lua_pushinteger(state, info->rotation / 90);
        break;
    case KEY_transform:
        lua_pushinteger(state, self->transform);
        break;
    case KEY_xres:
    case KEY_yres:
        lua_pushinteger(state, key == KEY_xres ? info->x_resolution : info->y_resolution);
        break;
    case KEY_xsize:
    case KEY_ysize:
        lua_pushinteger(state, natural_size(image, key == KEY_xsize));
        break;
    default:
        lua_pushnil(state);
    }
}

static int get_field(lua_State *state)
{
    lua_image *self = check_image(state, 1);
    pdf_image *image = self->image;
    const image_key key = key_at(state, 2);
    if (string_field(image, key))
        lua_pushstring(state, *string_field(image, key));
    else if (size_field(self, key))
        push_unless(state, *size_field(self, key), QUOIN_RUNNING);
    else if (flag_field(image, key))
        lua_pushboolean(state, *flag_field(image, key));
    else if (key == KEY_stream && image->is_stream)
        lua_pushlstring(state, pdf_buffer_text(&image->stream), image->stream.length);
    else
        push_property(state, self, key);
    return 1;
}

/* Setting fields: the value is on top of the stack. */

static void push_engine_function(lua_State *state, const char *library, const char *name)
{
    if (lua_getglobal(state, library) != LUA_TTABLE)
        luaL_error(state, "this needs the %s library", library);
    lua_getfield(state, -1, name);
    lua_remove(state, -2);
}

/* A number of scaled points, or a string such as "2cm". */
static int32_t check_dimension(lua_State *state)
{
    if (lua_type(state, -1) != LUA_TSTRING)
        return pdf_check_integer(state, -1);
    push_engine_function(state, "tex", "sp");
    lua_pushvalue(state, -2);
    lua_call(state, 1, 1);
    const int32_t size = pdf_check_integer(state, -1);
    lua_pop(state, 1);
    return size;
}

static void replace_string(lua_State *state, char **field)
{
    char *text = pdf_duplicate(luaL_optstring(state, -1, NULL));
    free(*field);
    *field = text;
}

static void set_box(lua_State *state, pdf_image *image)
{
    if (!lua_istable(state, -1) || lua_rawlen(state, -1) != 4)
        luaL_error(state, "image.bbox needs a table of four dimensions");
    for (int i = 0; i < 4; i++) {
        lua_rawgeti(state, -1, i + 1);
        const int32_t edge = check_dimension(state);
        if (abs(edge) > PDF_MAX_SIZE)
            luaL_error(state, "image.bbox has a dimension that is too large");
        image->box[i] = edge;
        lua_pop(state, 1);
    }
    image->has_own_box = true;
}

static void set_stream(lua_State *state, pdf_image *image)
{
    size_t length = 0;
    const char *content = luaL_checklstring(state, -1, &length);
    image->stream.length = 0;
    pdf_add_bytes(&image->stream, content, length);
    image->is_stream = true;
}

/* False for a key that cannot be set. */
static bool set_request(lua_State *state, pdf_image *image, image_key key)
{
    if (string_field(image, key))
        replace_string(state, string_field(image, key));
    else if (flag_field(image, key))
        *flag_field(image, key) = lua_toboolean(state, -1);
    else if (key == KEY_page && lua_type(state, -1) == LUA_TSTRING)
        replace_string(state, &image->page_name);
    else if (key == KEY_page)
        image->page = pdf_check_integer(state, -1);
    else if (key == KEY_pagebox && lua_type(state, -1) == LUA_TNUMBER)
        image->page_box = (quoin_page_box)((uint32_t)pdf_check_integer(state, -1) % (QUOIN_BOX_ART + 1));
    else if (key == KEY_pagebox)
        image->page_box = (quoin_page_box)luaL_checkoption(state, -1, "media", page_boxes);
    else if (key == KEY_colorspace)
        image->color_space = lua_isnil(state, -1) ? 0 : pdf_check_integer(state, -1);
    else if (key == KEY_bbox)
        set_box(state, image);
    else if (key == KEY_stream)
        set_stream(state, image);
    else
        return false;
    return true;
}

/* What decides which part of which file is read. */
static bool is_fixed_by_reading(image_key key)
{
    return key == KEY_filename || key == KEY_page || key == KEY_pagebox || key == KEY_bbox ||
           key == KEY_stream;
}

static bool set_key(lua_State *state, lua_image *self, image_key key)
{
    if (size_field(self, key))
        *size_field(self, key) = lua_isnil(state, -1) ? QUOIN_RUNNING : check_dimension(state);
    else if (key == KEY_transform)
        self->transform = pdf_check_integer(state, -1) & 7;
    else
        return !(self->image->is_read && is_fixed_by_reading(key)) && set_request(state, self->image, key);
    return true;
}

static int set_field(lua_State *state)
{
    const image_key key = key_at(state, 2);
    lua_settop(state, 3);
    if (!set_key(state, check_image(state, 1), key) && key != KEY_UNKNOWN)
        return luaL_error(state, "image.%s is read-only", keys[key]);
    return 0;
}

/* Making images */

static lua_image *push_image(lua_State *state, const lua_image *model)
{
    lua_image *self = lua_newuserdatauv(state, sizeof *self, 0);
    if (model) {
        *self = *model;
        self->image->references++;
    } else {
        *self = (lua_image){pdf_new_image(), {QUOIN_RUNNING, QUOIN_RUNNING, QUOIN_RUNNING}, 0};
        self->image->page_box = QUOIN_BOX_MEDIA;
    }
    luaL_setmetatable(state, IMAGE_TYPE);
    return self;
}

static int new_image(lua_State *state)
{
    const bool has_fields = !lua_isnoneornil(state, 1);
    if (has_fields)
        luaL_checktype(state, 1, LUA_TTABLE);
    lua_image *self = push_image(state, NULL);
    if (has_fields)
        for (lua_pushnil(state); lua_next(state, 1); lua_pop(state, 1))
            set_key(state, self, key_at(state, -2));
    return 1;
}

static int copy_image(lua_State *state)
{
    if (lua_istable(state, 1))
        return new_image(state);
    push_image(state, check_image(state, 1));
    return 1;
}

/* Leaves the image, which the argument is or describes, alone on the stack. */
static lua_image *scan_argument(lua_State *state)
{
    if (lua_istable(state, 1)) {
        new_image(state);
        lua_replace(state, 1);
    }
    lua_settop(state, 1);
    lua_image *self = check_image(state, 1);
    const pdf_image *image = self->image;
    if (image->is_stream ? !image->has_own_box && !image->omits_box : !image->name)
        luaL_error(state, "an image needs a filename, or a stream and a bbox");
    if (!pdf_host->is_typesetting())
        luaL_error(state, "images can be read only while a document is typeset");
    pdf_read_image(self->image);
    self->extent = pdf_image_extent(image, self->extent, self->transform);
    return self;
}

static lua_image *register_argument(lua_State *state)
{
    pdf_require_output(state);
    lua_image *self = scan_argument(state);
    pdf_register_image(self->image, self->extent, self->transform);
    return self;
}

static quoin_node new_rule(const lua_image *self)
{
    const quoin_resource resource = {
        .index = self->image->index, .extent = self->extent, .transform = self->transform};
    return pdf_host->backends->new_resource_rule(QUOIN_DRAW_IMAGE, &resource);
}

static int scan_image(lua_State *state)
{
    scan_argument(state);
    return 1;
}

static int write_image(lua_State *state)
{
    pdf_host->nodes->append(new_rule(register_argument(state)));
    return 1;
}

static int write_image_now(lua_State *state)
{
    pdf_write_image(register_argument(state)->image);
    return 1;
}

static int write_object_now(lua_State *state)
{
    const int32_t original = pdf_check_integer(state, 2);
    pdf_require_output(state);
    quoin_message message;
    const pdf_object copy = pdf_copy_image_object(scan_argument(state)->image, original, &message);
    if (!copy)
        return luaL_error(state, "%s", message.text);
    lua_pushinteger(state, copy);
    return 1;
}

static int make_node(lua_State *state)
{
    const lua_image *self = register_argument(state);
    push_engine_function(state, "node", "direct");
    lua_getfield(state, -1, "tonode");
    lua_pushinteger(state, new_rule(self));
    lua_call(state, 1, 1);
    return 1;
}

static int push_list(lua_State *state, const char *const *words)
{
    lua_newtable(state);
    for (int i = 0; words[i]; i++) {
        lua_pushstring(state, words[i]);
        lua_rawseti(state, -2, i + 1);
    }
    return 1;
}

static int list_keys(lua_State *state)
{
    return push_list(state, keys);
}

static int list_types(lua_State *state)
{
    push_list(state, types + 1);
    lua_pushstring(state, types[0]);
    lua_rawseti(state, -2, 0);
    return 1;
}

static int list_boxes(lua_State *state)
{
    return push_list(state, page_boxes);
}

/* Metamethods */

static int scale_image(lua_State *state)
{
    const int image_index = lua_isnumber(state, 1) ? 2 : 1;
    const double factor = luaL_checknumber(state, 3 - image_index);
    lua_image *scaled = push_image(state, check_image(state, image_index));
    int32_t *const sizes[] = {&scaled->extent.width, &scaled->extent.height, &scaled->extent.depth};
    for (size_t i = 0; i < 3; i++) {
        if (*sizes[i] == QUOIN_RUNNING)
            continue;
        lua_pushnumber(state, *sizes[i] * factor);
        *sizes[i] = pdf_check_integer(state, -1);
        lua_pop(state, 1);
    }
    return 1;
}

static int describe_image(lua_State *state)
{
    const pdf_image *image = check_image(state, 1)->image;
    if (image->name)
        lua_pushfstring(state, "<img %s : %d : %p >", image->name, (int)image->page, (const void *)image);
    else
        lua_pushfstring(state, "<img unset : %p >", (const void *)image);
    return 1;
}

static int collect_image(lua_State *state)
{
    lua_image *self = luaL_checkudata(state, 1, IMAGE_TYPE);
    if (self->image)
        pdf_drop_image(self->image);
    self->image = NULL;
    return 0;
}

int pdf_open_img_library(lua_State *state)
{
    static const luaL_Reg methods[] = {
        {"__index", get_field},         {"__newindex", set_field}, {"__mul", scale_image},
        {"__tostring", describe_image}, {"__gc", collect_image},   {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"new", new_image},
        {"copy", copy_image},
        {"scan", scan_image},
        {"write", write_image},
        {"immediatewrite", write_image_now},
        {"immediatewriteobject", write_object_now},
        {"node", make_node},
        {"keys", list_keys},
        {"fields", list_keys},
        {"types", list_types},
        {"boxes", list_boxes},
        {NULL, NULL},
    };
    luaL_newmetatable(state, IMAGE_TYPE);
    luaL_setfuncs(state, methods, 0);
    luaL_newlib(state, functions);
    return 1;
}
