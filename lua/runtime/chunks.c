/* Loading, dumping and calling chunks: the part of lua/state.h that works on any state. */
#include "core/format/image.h"
#include "core/input/encodings.h"
#include "core/input/files.h"
#include "lua/runtime/bytecode_cache.h"
#include "lua/runtime/debug_library.h"
#include "lua/runtime/policy.h"
#include "lua/state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

int script_traceback(lua_State *L)
{
    const char *message = lua_tostring(L, 1);
    if (!message && luaL_callmeta(L, 1, "__tostring"))
        message = lua_tostring(L, -1);
    if (!message)
        message = lua_pushfstring(L, "(error object is a %s value)", luaL_typename(L, 1));
    luaL_traceback(L, L, message, 1);
    return 1;
}

int script_call(lua_State *L, int arguments, int results)
{
    int handler = lua_gettop(L) - arguments;
    lua_pushcfunction(L, script_traceback);
    lua_insert(L, handler);
    int status = lua_pcall(L, arguments, results, handler);
    lua_remove(L, handler);
    return status;
}

int script_load(lua_State *L, const char *text, size_t length, const char *chunk_name, const char *mode)
{
    if (length == 0 || *text == LUA_SIGNATURE[0] || (mode && !strchr(mode, 't')))
        return luaL_loadbufferx(L, text, length, chunk_name, mode);
    return load_through_cache(L, text, length, chunk_name ? chunk_name : "?");
}

/* The caller frees the text. Returns NULL and leaves errno set when the file cannot be read. */
static char *read_to_end(FILE *file, size_t *length)
{
    struct stat facts;
    bool sized = fstat(fileno(file), &facts) == 0 && S_ISREG(facts.st_mode);
    size_t capacity = sized ? (size_t)facts.st_size + 1 : BUFSIZ;
    char *text = NULL;
    for (*length = 0;; capacity *= 2) {
        char *grown = realloc(text, capacity);
        if (!grown)
            break;
        text = grown;
        *length += fread(text + *length, 1, capacity - *length, file);
        if (ferror(file))
            break;
        if (*length < capacity)
            return text;
    }
    free(text);
    return NULL;
}

/* The length of a byte-order mark and a first line that starts with `#`. Source text keeps the line's end,
 * so that its lines keep their numbers. */
static size_t measure_preamble(const char *text, size_t length)
{
    size_t skipped = length >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    if (skipped == length || text[skipped] != '#')
        return skipped;
    while (skipped < length && text[skipped] != '\n')
        skipped++;
    return skipped + (skipped + 1 < length && text[skipped + 1] == LUA_SIGNATURE[0]);
}

static int push_file_error(lua_State *L, const char *action, const char *path, int cause)
{
    lua_pushfstring(L, "cannot %s %s: %s", action, path, strerror(cause));
    return LUA_ERRFILE;
}

int script_load_file(lua_State *L, const char *path, const char *mode)
{
    mode = script_chunk_mode(mode, path);
    if (!path)
        return luaL_loadfilex(L, NULL, mode);
    if (!script_may_read(path))
        return push_file_error(L, "open", path, EACCES);
    note_contents(path);
    FILE *file = fopen(path, "rb");
    if (!file)
        return push_file_error(L, "open", path, errno);
    size_t length = 0;
    char *text = read_to_end(file, &length);
    int cause = errno;
    fclose(file);
    if (!text)
        return push_file_error(L, "read", path, cause);
    record_input(path);
    text_buffer source = {text, length, length};
    const unicode_form form = detect_unicode_form(text, length);
    if (form.unit_size > 1)
        convert_to_utf8(&source, form);
    text = source.bytes ? source.bytes : text_buffer_string(&source);
    const size_t skipped = measure_preamble(text, source.length);
    int status =
        script_load(L, text + skipped, source.length - skipped, lua_pushfstring(L, "@%s", path), mode);
    text_buffer_free(&source);
    lua_remove(L, -2);
    if (status == LUA_OK)
        note_loaded_chunk(L, path);
    return status;
}

typedef struct {
    char *bytes;
    size_t length, capacity;
} dump_buffer;

static int append_dumped(lua_State *L, const void *bytes, size_t length, void *target)
{
    (void)L;
    dump_buffer *buffer = target;
    if (buffer->length + length > buffer->capacity) {
        buffer->capacity = 2 * (buffer->length + length);
        buffer->bytes = reallocate(buffer->bytes, buffer->capacity);
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return 0;
}

void script_dump(lua_State *L, int index, bool strip)
{
    dump_buffer buffer = {0};
    lua_pushvalue(L, index);
    lua_dump(L, append_dumped, &buffer, strip);
    lua_pop(L, 1);
    lua_pushlstring(L, buffer.bytes, buffer.length);
    free(buffer.bytes);
}
