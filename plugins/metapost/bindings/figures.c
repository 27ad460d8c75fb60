/* Figures and their objects. An object keeps its figure alive, and makes a table only when a field is read.
 */
#include "../output/output.h"
#include "library.h"

#include <string.h>

static const char figure_type[] = "MPlib.fig", object_type[] = "MPlib.gr";

typedef enum {
    FIELD_TYPE,
    FIELD_PATH,
    FIELD_HTAP,
    FIELD_PEN,
    FIELD_TEXT,
    FIELD_DSIZE,
    FIELD_FONT,
    FIELD_COLOR,
    FIELD_WIDTH,
    FIELD_HEIGHT,
    FIELD_DEPTH,
    FIELD_TRANSFORM,
    FIELD_LINEJOIN,
    FIELD_MITERLIMIT,
    FIELD_LINECAP,
    FIELD_DASH,
    FIELD_PRESCRIPT,
    FIELD_POSTSCRIPT,
    FIELD_COUNT
} field;

/* Sets of object kinds. */
enum {
    FILLS = 1 << OBJECT_FILL,
    STROKES = 1 << OBJECT_STROKE,
    TEXTS = 1 << OBJECT_TEXT,
    DRAWN = FILLS | STROKES,
    PAINTED = DRAWN | TEXTS,
    OPENERS = 1 << OBJECT_START_CLIP | 1 << OBJECT_START_BOUNDS
};

static const struct {
    const char *name;
    int kinds;
} fields[FIELD_COUNT] = {
    {"type", ~0},
    {"path", DRAWN | OPENERS},
    {"htap", FILLS},
    {"pen", DRAWN},
    {"text", TEXTS},
    {"dsize", TEXTS},
    {"font", TEXTS},
    {"color", PAINTED},
    {"width", TEXTS},
    {"height", TEXTS},
    {"depth", TEXTS},
    {"transform", TEXTS},
    {"linejoin", DRAWN},
    {"miterlimit", DRAWN},
    {"linecap", STROKES},
    {"dash", STROKES},
    {"prescript", PAINTED | 1 << OBJECT_SPECIAL},
    {"postscript", PAINTED},
};

typedef struct object_handle {
    figure *const *owner; /* holds NULL once the figure has been collected */
    size_t index;
} object_handle;

static const figure *live_figure(lua_State *L, figure *const *handle)
{
    if (!*handle)
        luaL_error(L, "mplib: the figure has been freed");
    return *handle;
}

static const figure *check_figure(lua_State *L)
{
    return live_figure(L, luaL_checkudata(L, 1, figure_type));
}

static const figure_object *check_object(lua_State *L)
{
    const object_handle *handle = luaL_checkudata(L, 1, object_type);
    return &live_figure(L, handle->owner)->objects.items[handle->index];
}

void push_numbers(lua_State *L, const double *numbers, size_t count)
{
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushnumber(L, numbers[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

void set_knot_fields(lua_State *L, const figure_knot *knot)
{
    set_number_field(L, "left_x", knot->left_x);
    set_number_field(L, "left_y", knot->left_y);
    set_number_field(L, "right_x", knot->right_x);
    set_number_field(L, "right_y", knot->right_y);
}

void set_string_field(lua_State *L, const char *name, const char *words)
{
    lua_pushstring(L, words);
    lua_setfield(L, -2, name);
}

/* ---- Objects ---- */

static void push_path(lua_State *L, const figure_path *curve)
{
    if (curve->count == 0) {
        lua_pushnil(L);
        return;
    }
    lua_createtable(L, (int)curve->count, 0);
    for (size_t i = 0; i < curve->count; i++) {
        lua_createtable(L, 0, 8);
        set_number_field(L, "x_coord", curve->knots[i].x);
        set_number_field(L, "y_coord", curve->knots[i].y);
        set_knot_fields(L, &curve->knots[i]);
        if (!curve->is_cycle && i == 0)
            set_string_field(L, "left_type", "endpoint");
        if (!curve->is_cycle && i + 1 == curve->count)
            set_string_field(L, "right_type", "endpoint");
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

static void push_pen(lua_State *L, const figure_path *pen)
{
    push_path(L, pen);
    if (pen->count == 1)
        set_string_field(L, "type", "elliptical");
}

static void push_text(lua_State *L, figure_text words)
{
    if (words.bytes)
        lua_pushlstring(L, words.bytes, words.length);
    else
        lua_pushnil(L);
}

static void push_dashes(lua_State *L, const figure_object *object)
{
    if (!object->dashes) {
        lua_pushnil(L);
        return;
    }
    lua_createtable(L, 0, 2);
    set_number_field(L, "offset", object->dash_offset);
    push_numbers(L, object->dashes, object->dash_count);
    lua_setfield(L, -2, "dashes");
}

static void push_field(lua_State *L, const figure_object *object, field which)
{
    static const char *const types[] = {"fill",         "outline",   "text",        "start_clip",
                                        "start_bounds", "stop_clip", "stop_bounds", "special"};
    const double *t = object->transform;
    switch (which) {
    case FIELD_TYPE:
        lua_pushstring(L, types[object->kind]);
        break;
    case FIELD_PATH:
        push_path(L, &object->path);
        break;
    case FIELD_HTAP:
        push_path(L, &object->reverse_path);
        break;
    case FIELD_PEN:
        push_pen(L, &object->pen);
        break;
    case FIELD_TEXT:
        push_text(L, object->text);
        break;
    case FIELD_DSIZE:
        lua_pushnumber(L, object->design_size);
        break;
    case FIELD_FONT:
        lua_pushstring(L, object->font);
        break;
    case FIELD_COLOR:
        push_numbers(L, object->color, (size_t)component_count(object->model));
        break;
    case FIELD_WIDTH:
        lua_pushnumber(L, object->width);
        break;
    case FIELD_HEIGHT:
        lua_pushnumber(L, object->height);
        break;
    case FIELD_DEPTH:
        lua_pushnumber(L, object->depth);
        break;
    case FIELD_TRANSFORM:
        push_numbers(L, (double[]){t[PART_X], t[PART_Y], t[PART_XX], t[PART_YX], t[PART_XY], t[PART_YY]},
                     TRANSFORM_PARTS);
        break;
    case FIELD_LINEJOIN:
        lua_pushnumber(L, object->line_join);
        break;
    case FIELD_MITERLIMIT:
        lua_pushnumber(L, object->miter_limit);
        break;
    case FIELD_LINECAP:
        lua_pushnumber(L, object->line_cap);
        break;
    case FIELD_DASH:
        push_dashes(L, object);
        break;
    case FIELD_PRESCRIPT:
        push_text(L, object->prescript);
        break;
    default:
        push_text(L, object->postscript);
    }
}

static bool has_field(const figure_object *object, int which)
{
    return fields[which].kinds & 1 << object->kind;
}

static int index_object(lua_State *L)
{
    const char *name = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    const figure_object *object = check_object(L);
    for (int which = 0; which < FIELD_COUNT; which++) {
        if (has_field(object, which) && strcmp(name, fields[which].name) == 0) {
            push_field(L, object, (field)which);
            return 1;
        }
    }
    return 0;
}

static int list_fields(lua_State *L)
{
    const figure_object *object = check_object(L);
    lua_newtable(L);
    for (int which = 0, count = 0; which < FIELD_COUNT; which++) {
        if (has_field(object, which)) {
            lua_pushstring(L, fields[which].name);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 1;
}

static int pen_info(lua_State *L)
{
    const figure_object *object = check_object(L);
    if (object->pen.count == 0) {
        lua_pushnil(L);
        return 1;
    }
    const pen_shape shape = reported_pen(object);
    lua_createtable(L, 0, 7);
    set_number_field(L, "width", shape.width);
    set_number_field(L, "sx", shape.sx);
    set_number_field(L, "rx", shape.rx);
    set_number_field(L, "ry", shape.ry);
    set_number_field(L, "sy", shape.sy);
    set_number_field(L, "tx", shape.tx);
    set_number_field(L, "ty", shape.ty);
    return 1;
}

static int describe_object(lua_State *L)
{
    lua_pushfstring(L, "<object %p>", luaL_checkudata(L, 1, object_type));
    return 1;
}

/* ---- Figures ---- */

static int list_objects(lua_State *L)
{
    const size_t count = check_figure(L)->objects.count;
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        object_handle *handle = lua_newuserdatauv(L, sizeof *handle, 1);
        *handle = (object_handle){lua_touserdata(L, 1), i};
        luaL_setmetatable(L, object_type);
        lua_pushvalue(L, 1);
        lua_setiuservalue(L, -2, 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int bounding_box(lua_State *L)
{
    const figure *shown = check_figure(L);
    push_numbers(L, (double[]){shown->left, shown->bottom, shown->right, shown->top}, 4);
    return 1;
}

static int push_number(lua_State *L, double number)
{
    lua_pushnumber(L, number);
    return 1;
}

static int figure_code(lua_State *L)
{
    return push_number(L, check_figure(L)->code);
}

static int figure_width(lua_State *L)
{
    return push_number(L, check_figure(L)->width);
}

static int figure_height(lua_State *L)
{
    return push_number(L, check_figure(L)->height);
}

static int figure_depth(lua_State *L)
{
    return push_number(L, check_figure(L)->depth);
}

static int figure_italic_correction(lua_State *L)
{
    return push_number(L, check_figure(L)->italic_correction);
}

static int figure_file_name(lua_State *L)
{
    lua_pushstring(L, check_figure(L)->file_name);
    return 1;
}

static void add_to_buffer(void *buffer, const char *bytes, size_t length)
{
    luaL_addlstring(buffer, bytes, length);
}

/* Pushes a table from the name of each font of the figure to its definition, or to false. */
static void push_font_definitions(lua_State *L, const figure *shown, int prologues)
{
    lua_newtable(L);
    for (size_t i = 0; i < shown->objects.count; i++) {
        const char *font = shown->objects.items[i].font;
        if (!font)
            continue;
        if (lua_getfield(L, -1, font) == LUA_TNIL) {
            lua_pushcfunction(L, define_instance_font);
            lua_getiuservalue(L, 1, 1);
            lua_pushstring(L, font);
            lua_pushinteger(L, prologues);
            lua_call(L, 3, 1);
            check_figure(L); /* a hook may have finalized it */
            lua_setfield(L, -3, font);
        }
        lua_pop(L, 1);
    }
}

/* The table at index 3 keeps the text alive. */
static figure_text pushed_definition(void *context, const char *font)
{
    lua_State *L = context;
    figure_text definition = {0};
    lua_getfield(L, 3, font);
    definition.bytes = lua_tolstring(L, -1, &definition.length);
    lua_pop(L, 1);
    return definition;
}

static int postscript(lua_State *L)
{
    const figure *shown = check_figure(L);
    const lua_Number given = luaL_optnumber(L, 2, -1);
    const int prologues = given >= 3 ? 3 : given >= 0 ? (int)given : shown->prologues;
    lua_settop(L, 2);
    if (prologues > 0)
        push_font_definitions(L, shown, prologues);
    luaL_Buffer buffer;
    luaL_buffinit(L, &buffer);
    write_postscript(shown, prologues > 0 ? &(font_definer){pushed_definition, L} : NULL,
                     (sink){add_to_buffer, &buffer});
    luaL_pushresult(&buffer);
    return 1;
}

static int svg(lua_State *L)
{
    const figure *shown = check_figure(L);
    luaL_Buffer buffer;
    luaL_buffinit(L, &buffer);
    write_svg(shown, (sink){add_to_buffer, &buffer});
    luaL_pushresult(&buffer);
    return 1;
}

static int png(lua_State *L)
{
    return luaL_error(L, "mplib: there is no PNG output");
}

static int describe_figure(lua_State *L)
{
    lua_pushfstring(L, "<figure %p>", luaL_checkudata(L, 1, figure_type));
    return 1;
}

static int collect_figure(lua_State *L)
{
    figure **handle = luaL_checkudata(L, 1, figure_type);
    if (*handle)
        drop_figure(*handle);
    *handle = NULL;
    return 0;
}

void push_figures(lua_State *L, figure **list)
{
    size_t bytes = 0;
    lua_newtable(L);
    for (lua_Integer count = 1; *list; count++) {
        figure **handle = lua_newuserdatauv(L, sizeof(figure *), 1);
        *handle = *list;
        *list = (*list)->next;
        bytes += sizeof(figure) + (*handle)->memory.size;
        luaL_setmetatable(L, figure_type);
        lua_pushvalue(L, 1);
        lua_setiuservalue(L, -2, 1);
        lua_rawseti(L, -2, count);
    }
    charge_collector(L, bytes);
}

void open_figures(lua_State *L)
{
    static const luaL_Reg figure_events[] = {
        {"__gc", collect_figure}, {"__tostring", describe_figure}, {NULL, NULL}};
    static const luaL_Reg figure_methods[] = {
        {"boundingbox", bounding_box},
        {"charcode", figure_code},
        {"copy_objects", list_objects},
        {"depth", figure_depth},
        {"filename", figure_file_name},
        {"height", figure_height},
        {"italcorr", figure_italic_correction},
        {"objects", list_objects},
        {"png", png},
        {"postscript", postscript},
        {"svg", svg},
        {"width", figure_width},
        {NULL, NULL},
    };
    static const luaL_Reg object_events[] = {
        {"__index", index_object}, {"__tostring", describe_object}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"fields", list_fields}, {"pen_info", pen_info}, {NULL, NULL}};
    luaL_newmetatable(L, figure_type);
    luaL_setfuncs(L, figure_events, 0);
    luaL_newlib(L, figure_methods);
    lua_setfield(L, -2, "__index");
    luaL_newmetatable(L, object_type);
    luaL_setfuncs(L, object_events, 0);
    lua_pop(L, 2);
    luaL_setfuncs(L, functions, 0);
}
