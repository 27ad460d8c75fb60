/* Adapters for the callbacks that find and read files or change text. */
#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "lua/callback/call.h"
#include "lua/engine/engine.h"

static char *find_by_name(callback_id id, const char *name)
{
    const callback_call call = begin_callback(id);
    lua_pushstring(call.L, name);
    return run_for_text(&call).bytes;
}

static char *find_for_stream(callback_id id, const char *name, int32_t stream)
{
    const callback_call call = begin_callback(id);
    lua_pushinteger(call.L, stream);
    lua_pushstring(call.L, name);
    return run_for_text(&call).bytes;
}

static char *find_read_file(const char *name, int32_t stream)
{
    return find_for_stream(CALLBACK_find_read_file, name, stream);
}

static char *find_write_file(const char *name, int32_t stream)
{
    return find_for_stream(CALLBACK_find_write_file, name, stream);
}

static char *find_pk_file(const char *name, int32_t dpi)
{
    const callback_call call = begin_callback(CALLBACK_find_pk_file);
    lua_pushstring(call.L, name);
    lua_pushinteger(call.L, dpi);
    return run_for_text(&call).bytes;
}

/* The function returns success, the data, and a size that may be less than the data's. */
static callback_text read_whole_file(callback_id id, const char *path)
{
    const callback_call call = begin_callback(id);
    lua_State *L = call.L;
    callback_text data = {0};
    lua_pushstring(L, path);
    run_callback(&call, 3, NULL);
    if (lua_toboolean(L, call.first) && lua_type(L, call.first + 1) == LUA_TSTRING) {
        const char *bytes = lua_tolstring(L, call.first + 1, &data.length);
        int has_size;
        const lua_Integer size = lua_tointegerx(L, call.first + 2, &has_size);
        if (has_size && size >= 0 && (size_t)size < data.length)
            data.length = (size_t)size;
        data.bytes = memcpy(allocate(data.length + 1), bytes, data.length);
        data.bytes[data.length] = '\0';
    }
    end_callback(&call);
    return data;
}

static callback_text process_text(callback_id id, const char *text, size_t length)
{
    const callback_call call = begin_callback(id);
    lua_pushlstring(call.L, text, length);
    return run_for_text(&call);
}

typedef struct {
    line_reader base;
    int table; /* in the registry */
    callback_text line;
} lua_reader;

/* Begins a call of one of the reader's functions, with its table as the argument. */
static callback_call begin_reader_call(const lua_reader *reader, const char *name)
{
    lua_State *L = engine_lua_state();
    lua_activity.readers++;
    lua_rawgeti(L, LUA_REGISTRYINDEX, reader->table);
    lua_pushstring(L, name);
    lua_rawget(L, -2);
    lua_rotate(L, -2, 1);
    return (callback_call){L, CALLBACK_open_read_file, lua_gettop(L) - 1};
}

static bool read_line(line_reader *self, const char **line, size_t *length)
{
    lua_reader *reader = (lua_reader *)self;
    const callback_call call = begin_reader_call(reader, "reader");
    const callback_text next = run_for_text(&call);
    free(reader->line.bytes);
    reader->line = next;
    *line = next.bytes;
    *length = next.length;
    return next.bytes != NULL;
}

static void close_reader(line_reader *self)
{
    lua_reader *reader = (lua_reader *)self;
    const callback_call call = begin_reader_call(reader, "close");
    if (lua_isfunction(call.L, call.first))
        run_for_nothing(&call);
    end_callback(&call);
    luaL_unref(call.L, LUA_REGISTRYINDEX, reader->table);
    free(reader->line.bytes);
    free(reader);
}

static line_reader *open_read_file(const char *path)
{
    const callback_call call = begin_callback(CALLBACK_open_read_file);
    lua_pushstring(call.L, path);
    run_callback(&call, 1, NULL);
    if (!lua_istable(call.L, -1)) {
        end_callback(&call);
        return NULL;
    }
    lua_reader *reader = allocate(sizeof *reader);
    *reader = (lua_reader){.base = {read_line, close_reader}, .table = luaL_ref(call.L, LUA_REGISTRYINDEX)};
    return &reader->base;
}

/* clang-format off */
#define FOR_EACH_FINDER(X) \
    X(find_output_file) X(find_image_file) X(find_format_file) X(find_vf_file) X(find_data_file) \
    X(find_font_file) X(find_map_file) X(find_enc_file) X(find_type1_file) X(find_truetype_file) \
    X(find_opentype_file) X(find_cidmap_file)
#define FOR_EACH_READER(X) \
    X(read_vf_file) X(read_data_file) X(read_font_file) X(read_map_file) X(read_enc_file) X(read_type1_file) \
    X(read_truetype_file) X(read_opentype_file) X(read_cidmap_file) X(read_pk_file)
#define FOR_EACH_TEXT_FILTER(X) \
    X(process_input_buffer) X(process_output_buffer) X(process_jobname) X(process_pdf_image_content)

#define DEFINE_FINDER(id) static char *id(const char *name) { return find_by_name(CALLBACK_##id, name); }
#define DEFINE_READER(id) \
    static callback_text id(const char *path) { return read_whole_file(CALLBACK_##id, path); }
#define DEFINE_TEXT_FILTER(id) \
    static callback_text id(const char *text, size_t length) { return process_text(CALLBACK_##id, text, length); }
#define OFFER(id) table->id = id;

FOR_EACH_FINDER(DEFINE_FINDER)
FOR_EACH_READER(DEFINE_READER)
FOR_EACH_TEXT_FILTER(DEFINE_TEXT_FILTER)

void offer_file_callbacks(callback_table *table)
{
    FOR_EACH_FINDER(OFFER)
    FOR_EACH_READER(OFFER)
    FOR_EACH_TEXT_FILTER(OFFER)
    OFFER(find_read_file) OFFER(find_write_file) OFFER(find_pk_file) OFFER(open_read_file)
}
/* clang-format on */
