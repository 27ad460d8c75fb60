/* The `pdf` library: settings, dictionaries, fonts, and what \latelua code may ask of the page. */
#include <math.h>
#include <string.h>

#include "../annotations.h"
#include "../commands.h"
#include "../document.h"
#include "../forms.h"
#include "../graphics.h"
#include "../images.h"
#include "../pages.h"
#include "../settings.h"
#include "libraries.h"

int32_t pdf_check_integer(lua_State *state, int index)
{
    const double number = floor(luaL_checknumber(state, index) + 0.5);
    luaL_argcheck(state, fabs(number) <= INT32_MAX, index, "number out of range");
    return (int32_t)number;
}

void pdf_require_output(lua_State *state)
{
    if (!pdf_host->is_typesetting() || !pdf_host->backends->is_selected(&pdf_backend))
        luaL_error(state, "this function needs PDF output: \\outputmode must be positive");
}

static int push_integer(lua_State *state, lua_Integer value)
{
    lua_pushinteger(state, value);
    return 1;
}

/* Settings and entries: one closure for each, whose upvalue says which. */

static int subject_of(lua_State *state)
{
    return (int)lua_tointeger(state, lua_upvalueindex(1));
}

static void require_job(lua_State *state)
{
    if (!pdf_host->is_typesetting())
        luaL_error(state, "PDF settings exist only while a document is typeset");
}

static int get_setting(lua_State *state)
{
    require_job(state);
    return push_integer(state, pdf_number((pdf_setting)subject_of(state)));
}

static int set_setting(lua_State *state)
{
    require_job(state);
    if (lua_type(state, 1) == LUA_TNUMBER)
        pdf_set_number((pdf_setting)subject_of(state), pdf_check_integer(state, 1));
    return 0;
}

static int get_entries(lua_State *state)
{
    lua_pushstring(state, pdf_script_text((pdf_entries)subject_of(state)));
    return 1;
}

static int set_entries(lua_State *state)
{
    if (lua_type(state, -1) == LUA_TSTRING)
        pdf_set_script_text((pdf_entries)subject_of(state), lua_tostring(state, -1));
    return 0;
}

typedef struct {
    const char *name;
    int subject;
} accessor;

static const accessor settings[] = {
    {"compresslevel", PDF_COMPRESS_LEVEL},
    {"objcompresslevel", PDF_OBJECT_COMPRESS_LEVEL},
    {"recompress", PDF_RECOMPRESS},
    {"decimaldigits", PDF_DECIMAL_DIGITS},
    {"majorversion", PDF_MAJOR_VERSION},
    {"minorversion", PDF_MINOR_VERSION},
    {"gentounicode", PDF_GENERATE_TO_UNICODE},
    {"ignoreunknownimages", PDF_IGNORE_UNKNOWN_IMAGES},
    {"imageresolution", PDF_IMAGE_RESOLUTION},
    {"inclusionerrorlevel", PDF_INCLUSION_ERROR_LEVEL},
    {"suppressoptionalinfo", PDF_SUPPRESS_OPTIONAL_INFO},
    {"omitcidset", PDF_OMIT_CID_SET},
    {"omitcharset", PDF_OMIT_CHAR_SET},
    {"omitinfodict", PDF_OMIT_INFO},
    {"omitmediabox", PDF_OMIT_MEDIA_BOX},
    {"destmargin", PDF_DESTINATION_MARGIN},
    {"linkmargin", PDF_LINK_MARGIN},
    {"threadmargin", PDF_THREAD_MARGIN},
    {"xformmargin", PDF_FORM_MARGIN},
    {0},
};

static const accessor entries[] = {
    {"catalog", PDF_SCRIPT_CATALOG},
    {"info", PDF_SCRIPT_INFO},
    {"names", PDF_SCRIPT_NAMES},
    {"trailer", PDF_SCRIPT_TRAILER},
    {"trailerid", PDF_SCRIPT_TRAILER_ID},
    {"pageattributes", PDF_SCRIPT_PAGE_ATTRIBUTES},
    {"pageresources", PDF_SCRIPT_PAGE_RESOURCES},
    {"pagesattributes", PDF_SCRIPT_PAGES_ATTRIBUTES},
    {"xformattributes", PDF_SCRIPT_FORM_ATTRIBUTES},
    {"xformresources", PDF_SCRIPT_FORM_RESOURCES},
    {0},
};

static void add_accessors(lua_State *state, const accessor *list, const char *verb, lua_CFunction function)
{
    for (; list->name; list++) {
        lua_pushfstring(state, "%s%s", verb, list->name);
        lua_pushinteger(state, list->subject);
        lua_pushcclosure(state, function, 1);
        lua_rawset(state, -3);
    }
}

static int push_settings(lua_State *state, pdf_setting first, pdf_setting second)
{
    require_job(state);
    lua_pushinteger(state, pdf_number(first));
    lua_pushinteger(state, pdf_number(second));
    return 2;
}

static int get_origin(lua_State *state)
{
    return push_settings(state, PDF_H_ORIGIN, PDF_V_ORIGIN);
}

static int set_origin(lua_State *state)
{
    require_job(state);
    const int32_t h = lua_isnumber(state, 1) ? pdf_check_integer(state, 1) : 0;
    pdf_set_number(PDF_H_ORIGIN, h);
    pdf_set_number(PDF_V_ORIGIN, lua_isnumber(state, 2) ? pdf_check_integer(state, 2) : h);
    return 0;
}

static int get_bitmap_resolution(lua_State *state)
{
    return push_settings(state, PDF_PK_RESOLUTION, PDF_PK_FIXED_DPI);
}

static int set_bitmap_resolution(lua_State *state)
{
    require_job(state);
    if (lua_isnumber(state, 1))
        pdf_set_number(PDF_PK_RESOLUTION, pdf_check_integer(state, 1));
    if (lua_isnumber(state, 2))
        pdf_set_number(PDF_PK_FIXED_DPI, pdf_check_integer(state, 2));
    return 0;
}

static int get_creation_date(lua_State *state)
{
    lua_pushstring(state, pdf_creation_date());
    return 1;
}

static int get_last_object(lua_State *state)
{
    return push_integer(state, pdf_latest.object);
}

static int get_last_link(lua_State *state)
{
    return push_integer(state, pdf_latest.link);
}

static int get_last_annotation(lua_State *state)
{
    return push_integer(state, pdf_latest.annotation);
}

static int get_return_value(lua_State *state)
{
    return push_integer(state, pdf_latest.return_value);
}

static int set_force_file(lua_State *state)
{
    pdf_keep_file_without_pages(lua_toboolean(state, 1));
    return 0;
}

/* In LuaTeX's other mode a composite font holds a Type 1 program as it is, which PDF does not allow. */
static int set_wide_type1_mode(lua_State *state)
{
    if (pdf_check_integer(state, 1) != 0)
        pdf_warning("settypeonewidemode has only mode 0: a wide Type 1 font is converted to CFF");
    return 0;
}

/* The page being shipped */

static quoin_point current_point(void)
{
    const quoin_place *place = pdf_host->backends->place();
    return place ? place->at : (quoin_point){0, 0};
}

static int get_position(lua_State *state)
{
    lua_pushinteger(state, current_point().h);
    lua_pushinteger(state, current_point().v);
    return 2;
}

static int get_h_position(lua_State *state)
{
    return push_integer(state, current_point().h);
}

static int get_v_position(lua_State *state)
{
    return push_integer(state, current_point().v);
}

static int has_matrix(lua_State *state)
{
    pdf_matrix matrix;
    lua_pushboolean(state, pdf_current_matrix(&matrix));
    return 1;
}

static int get_matrix(lua_State *state)
{
    pdf_matrix matrix;
    const bool is_set = pdf_current_matrix(&matrix);
    const double parts[] = {matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f};
    for (size_t i = 0; i < 6; i++)
        if (is_set)
            lua_pushnumber(state, parts[i]);
        else
            lua_pushinteger(state, (lua_Integer)parts[i]);
    return 6;
}

static quoin_literal_mode check_mode(lua_State *state, int index)
{
    static const char *const modes[] = {"origin", "page", "direct", "raw", "text", "font", NULL};
    return (quoin_literal_mode)luaL_checkoption(state, index, NULL, modes);
}

static int print_literal(lua_State *state)
{
    const bool has_mode = lua_gettop(state) > 1;
    const quoin_literal_mode mode = has_mode ? check_mode(state, 1) : QUOIN_LITERAL_ORIGIN;
    size_t length = 0;
    const char *text = luaL_checklstring(state, has_mode ? 2 : 1, &length);
    if (!pdf_current_canvas)
        return luaL_error(state, "pdf.print() works only while a page is shipped out, as in \\latelua");
    pdf_add_bytes(mode == QUOIN_LITERAL_TEXT ? pdf_begin_text_literal()
                                             : pdf_begin_literal(mode, current_point()),
                  text, length);
    return 0;
}

static int register_annotation(lua_State *state)
{
    const pdf_object object = pdf_check_integer(state, 1);
    if (!pdf_current_canvas)
        return luaL_error(state, "pdf.registerannot() can only be used in late lua");
    luaL_argcheck(state, object > 0, 1, "an object's number is positive");
    pdf_register_annotation(object);
    return 0;
}

static int new_color_stack(lua_State *state)
{
    const char *first_color = luaL_checkstring(state, 1);
    const quoin_literal_mode mode =
        lua_type(state, 2) == LUA_TSTRING ? check_mode(state, 2) : QUOIN_LITERAL_ORIGIN;
    return push_integer(state, pdf_new_color_stack(first_color, mode, lua_toboolean(state, 3)));
}

static int get_page_reference(lua_State *state)
{
    const int32_t page = pdf_check_integer(state, 1);
    luaL_argcheck(state, page > 0, 1, "pages count from 1");
    return push_integer(state, pdf_page_object(page));
}

static int get_form_name(lua_State *state)
{
    const int32_t name = pdf_form_name(pdf_check_integer(state, 1));
    luaL_argcheck(state, name, 1, "no box resource has this number");
    return push_integer(state, name);
}

static int include_image(lua_State *state)
{
    pdf_image *image = pdf_image_at(pdf_check_integer(state, 1));
    luaL_argcheck(state, image, 1, "no image has this index");
    pdf_require_output(state);
    pdf_write_image(image);
    const quoin_image_info *info = &image->info;
    const int32_t values[] = {
        pdf_image_type_number(image),
        image->box[0],
        image->box[1],
        info->is_form ? image->box[2] - image->box[0] : info->width,
        info->is_form ? image->box[3] - image->box[1] : info->height,
        info->rotation / 90,
        image->object,
    };
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        lua_pushinteger(state, values[i]);
    return sizeof values / sizeof *values;
}

/* Fonts */

static int32_t check_font(lua_State *state)
{
    const int32_t font = pdf_check_integer(state, 1);
    pdf_require_output(state);
    luaL_argcheck(state, font > 0 && pdf_font_size(font) != 0, 1, "no font has this number");
    return font;
}

static int get_font_name(lua_State *state)
{
    return push_integer(state, pdf_use_font(check_font(state))->resource);
}

static int get_font_object(lua_State *state)
{
    return push_integer(state, pdf_use_font(check_font(state))->object);
}

static int get_font_size(lua_State *state)
{
    return push_integer(state, pdf_font_size(check_font(state)));
}

static int include_font(lua_State *state)
{
    (void)pdf_use_font(check_font(state));
    return 0;
}

static int include_characters(lua_State *state)
{
    const int32_t font = check_font(state);
    if (!lua_istable(state, 2)) {
        pdf_include_character(font, pdf_check_integer(state, 2));
        return 0;
    }
    for (lua_Integer i = 1; lua_rawgeti(state, 2, i) != LUA_TNIL; i++) {
        pdf_include_character(font, pdf_check_integer(state, -1));
        lua_pop(state, 1);
    }
    return 0;
}

static int set_font_attributes(lua_State *state)
{
    const int32_t font = check_font(state);
    pdf_set_font_attributes(font, luaL_checkstring(state, 2));
    return 0;
}

static int set_font_dictionary(lua_State *state)
{
    const int32_t font = check_font(state);
    const pdf_object object = pdf_check_integer(state, 2);
    luaL_argcheck(state, pdf_kind_of(object) == PDF_KIND_USER, 2,
                  "not an object of pdf.obj or pdf.reserveobj");
    luaL_argcheck(state, pdf_give_font_dictionary(font, object), 1, "the font has been used already");
    return 0;
}

static int add_map_file(lua_State *state)
{
    require_job(state);
    pdf_add_map_file(luaL_checkstring(state, 1));
    return 0;
}

static int add_map_line(lua_State *state)
{
    require_job(state);
    pdf_add_map_line(luaL_checkstring(state, 1));
    return 0;
}

static const luaL_Reg functions[] = {
    {"getorigin", get_origin},
    {"setorigin", set_origin},
    {"getpkresolution", get_bitmap_resolution},
    {"setpkresolution", set_bitmap_resolution},
    {"getcreationdate", get_creation_date},
    {"getlastobj", get_last_object},
    {"getlastlink", get_last_link},
    {"getlastannot", get_last_annotation},
    {"getretval", get_return_value},
    {"setforcefile", set_force_file},
    {"settypeonewidemode", set_wide_type1_mode},
    {"getpos", get_position},
    {"gethpos", get_h_position},
    {"getvpos", get_v_position},
    {"hasmatrix", has_matrix},
    {"getmatrix", get_matrix},
    {"print", print_literal},
    {"registerannot", register_annotation},
    {"newcolorstack", new_color_stack},
    {"getpageref", get_page_reference},
    {"pageref", get_page_reference},
    {"getxformname", get_form_name},
    {"xformname", get_form_name},
    {"includeimage", include_image},
    {"getfontname", get_font_name},
    {"fontname", get_font_name},
    {"getfontobjnum", get_font_object},
    {"fontobjnum", get_font_object},
    {"getfontsize", get_font_size},
    {"fontsize", get_font_size},
    {"includefont", include_font},
    {"includechar", include_characters},
    {"setfontattributes", set_font_attributes},
    {"setfontdictionary", set_font_dictionary},
    {"mapfile", add_map_file},
    {"mapline", add_map_line},
    {NULL, NULL},
};

/* The variables of LuaTeX 0.95, which lead to the functions that replaced them. */

static const struct {
    const char *name, *getter, *setter;
} older_variables[] = {
    {"catalog", "getcatalog", "setcatalog"},
    {"info", "getinfo", "setinfo"},
    {"names", "getnames", "setnames"},
    {"trailer", "gettrailer", "settrailer"},
    {"h", "gethpos", NULL},
    {"v", "getvpos", NULL},
    {"lastobj", "getlastobj", NULL},
    {"lastlink", "getlastlink", NULL},
    {"lastannot", "getlastannot", NULL},
    {"retval", "getretval", NULL},
};

/* For the key at 2 of the library at 1. */
static bool push_older_accessor(lua_State *state, bool sets)
{
    const char *key = lua_type(state, 2) == LUA_TSTRING ? lua_tostring(state, 2) : "";
    for (size_t i = 0; i < sizeof older_variables / sizeof *older_variables; i++) {
        const char *function = sets ? older_variables[i].setter : older_variables[i].getter;
        if (function && strcmp(older_variables[i].name, key) == 0)
            return lua_getfield(state, 1, function) == LUA_TFUNCTION;
    }
    return false;
}

static int get_older_variable(lua_State *state)
{
    if (!push_older_accessor(state, false))
        return 0;
    lua_call(state, 0, 1);
    return 1;
}

static int set_older_variable(lua_State *state)
{
    if (lua_type(state, 3) == LUA_TSTRING && push_older_accessor(state, true)) {
        lua_pushvalue(state, 3);
        lua_call(state, 1, 0);
    } else {
        lua_settop(state, 3);
        lua_rawset(state, 1);
    }
    return 0;
}

int pdf_open_pdf_library(lua_State *state)
{
    lua_newtable(state);
    luaL_setfuncs(state, functions, 0);
    luaL_setfuncs(state, pdf_object_functions, 0);
    add_accessors(state, settings, "get", get_setting);
    add_accessors(state, settings, "set", set_setting);
    add_accessors(state, entries, "get", get_entries);
    add_accessors(state, entries, "set", set_entries);
    static const luaL_Reg events[] = {
        {"__index", get_older_variable}, {"__newindex", set_older_variable}, {NULL, NULL}};
    luaL_newlib(state, events);
    lua_setmetatable(state, -2);
    return 1;
}
