/* Adapters for the callbacks that tell of an event or ask for a number, and for those on fonts. */
#include <string.h>

#include "core/font/font.h"
#include "lua/callback/call.h"
#include "lua/engine/engine.h"
#include "lua/font/table.h"

static void announce(callback_id id)
{
    const callback_call call = begin_callback(id);
    run_for_nothing(&call);
}

static void announce_context(callback_id id, const char *context)
{
    const callback_call call = begin_callback(id);
    lua_pushstring(call.L, context);
    run_callback(&call, 0, "node filter");
}

static void buildpage_filter(const char *context)
{
    announce_context(CALLBACK_buildpage_filter, context);
}

static void contribute_filter(const char *context)
{
    announce_context(CALLBACK_contribute_filter, context);
}

static void start_file(int32_t category, const char *path)
{
    const callback_call call = begin_callback(CALLBACK_start_file);
    lua_pushinteger(call.L, category);
    lua_pushstring(call.L, path);
    run_for_nothing(&call);
}

static void stop_file(int32_t category)
{
    const callback_call call = begin_callback(CALLBACK_stop_file);
    lua_pushinteger(call.L, category);
    run_for_nothing(&call);
}

static void call_edit(const char *path, int32_t line)
{
    const callback_call call = begin_callback(CALLBACK_call_edit);
    lua_pushstring(call.L, path);
    lua_pushinteger(call.L, line);
    run_for_nothing(&call);
}

static void finish_pdfpage(bool is_page)
{
    const callback_call call = begin_callback(CALLBACK_finish_pdfpage);
    lua_pushboolean(call.L, is_page);
    run_for_nothing(&call);
}

static bool new_graf(int32_t mode, bool indented)
{
    const callback_call call = begin_callback(CALLBACK_new_graf);
    lua_pushinteger(call.L, mode);
    lua_pushboolean(call.L, indented);
    if (run_callback(&call, 1, NULL))
        indented = lua_toboolean(call.L, -1);
    end_callback(&call);
    return indented;
}

static int32_t build_page_insert(int32_t insert_class, int32_t order)
{
    const callback_call call = begin_callback(CALLBACK_build_page_insert);
    lua_pushinteger(call.L, insert_class);
    lua_pushinteger(call.L, order);
    const int32_t skip = run_for_integer(&call, insert_class);
    return skip >= 0 && skip <= MAX_REGISTER ? skip : insert_class;
}

static int32_t page_order_index(int32_t page)
{
    const callback_call call = begin_callback(CALLBACK_page_order_index);
    lua_pushinteger(call.L, page);
    return run_for_integer(&call, page);
}

static char *input_level_string(int32_t level)
{
    const callback_call call = begin_callback(CALLBACK_input_level_string);
    lua_pushinteger(call.L, level);
    return run_for_text(&call).bytes;
}

static int read_font_protected(lua_State *L)
{
    fill_font_from_table(L, 1, (font_id)lua_tointeger(L, 2));
    return 0;
}

static font_id returned_font(const callback_call *call, font_id reserved)
{
    lua_State *L = call->L;
    if (lua_type(L, -1) == LUA_TNUMBER) {
        const font_id existing = script_to_rounded(L, -1);
        return font_exists(existing) ? existing : NULL_FONT;
    }
    if (!lua_istable(L, -1) || !font_exists(reserved))
        return NULL_FONT;
    lua_pushcfunction(L, read_font_protected);
    lua_pushvalue(L, call->first);
    lua_pushinteger(L, reserved);
    if (lua_pcall(L, 2, 0, 0) == LUA_OK)
        return reserved;
    report_lua_error(L);
    return NULL_FONT;
}

static font_id define_font(const char *name, scaled size, font_id id)
{
    const callback_call call = begin_callback(CALLBACK_define_font);
    lua_pushstring(call.L, name);
    lua_pushinteger(call.L, size);
    lua_pushinteger(call.L, id);
    run_callback(&call, 1, NULL);
    const font_id defined = returned_font(&call, id);
    end_callback(&call);
    return defined;
}

static void glyph_not_found(font_id id, int32_t character)
{
    const callback_call call = begin_callback(CALLBACK_glyph_not_found);
    lua_pushinteger(call.L, id);
    lua_pushinteger(call.L, character);
    run_for_nothing(&call);
}

enum {
    ASKS_FOR_METRICS = 3,
    ASKS_FOR_SCALE = 3
};

static callback_text glyph_stream_provider(font_id id, int32_t index, int32_t mode, int32_t metrics[2])
{
    const callback_call call = begin_callback(CALLBACK_glyph_stream_provider);
    lua_pushinteger(call.L, id);
    lua_pushinteger(call.L, index);
    lua_pushinteger(call.L, mode);
    if (mode != ASKS_FOR_METRICS)
        return run_for_text(&call);
    lua_pushinteger(call.L, index); /* the index in the original, which a subset keeps */
    run_callback(&call, 2, NULL);
    metrics[0] = script_to_rounded(call.L, -2);
    metrics[1] = script_to_rounded(call.L, -1);
    end_callback(&call);
    return (callback_text){0};
}

static callback_text provide_charproc_data(int32_t mode, font_id id, int32_t character, double numbers[2])
{
    const callback_call call = begin_callback(CALLBACK_provide_charproc_data);
    lua_pushinteger(call.L, mode);
    lua_pushinteger(call.L, id);
    if (mode != ASKS_FOR_SCALE)
        lua_pushinteger(call.L, character);
    run_callback(&call, 2, NULL);
    numbers[0] = lua_tonumber(call.L, -2);
    numbers[1] = lua_tonumber(call.L, -1);
    callback_text resources = {0};
    if (lua_type(call.L, -1) == LUA_TSTRING) {
        resources.bytes = duplicate_text(lua_tostring(call.L, -1));
        resources.length = strlen(resources.bytes);
    }
    end_callback(&call);
    return resources;
}

static int32_t font_descriptor_objnum_provider(const char *name)
{
    const callback_call call = begin_callback(CALLBACK_font_descriptor_objnum_provider);
    lua_pushstring(call.L, name);
    return run_for_integer(&call, 0);
}

/* clang-format off */
#define FOR_EACH_EVENT(X) \
    X(start_run) X(stop_run) X(wrapup_run) X(pre_dump) X(start_page_number) X(stop_page_number) \
    X(show_error_hook) X(show_error_message) X(show_lua_error_hook) X(show_warning_message) \
    X(finish_pdffile) X(finish_synctex)

#define DEFINE_EVENT(id) static void id(void) { announce(CALLBACK_##id); }
#define OFFER(id) table->id = id;

FOR_EACH_EVENT(DEFINE_EVENT)

void offer_event_callbacks(callback_table *table)
{
    FOR_EACH_EVENT(OFFER)
    OFFER(buildpage_filter) OFFER(contribute_filter) OFFER(start_file) OFFER(stop_file) OFFER(call_edit)
    OFFER(finish_pdfpage) OFFER(new_graf) OFFER(build_page_insert) OFFER(page_order_index)
    OFFER(input_level_string) OFFER(define_font) OFFER(glyph_not_found) OFFER(glyph_stream_provider)
    OFFER(provide_charproc_data) OFFER(font_descriptor_objnum_provider)
}
/* clang-format on */
