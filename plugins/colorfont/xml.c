/* XML as Lua tables, by way of Expat. Names lose their namespace prefixes, and no external entity is read. */
#include <expat.h>
#include <quoin/lua_options.h>
#include <string.h>
#include <zlib.h>

#include "colorfont.h"

enum {
    MAX_DEPTH = 128,
    MAX_SIZE = 64 << 20,
    MAX_ELEMENTS = 1 << 20,
    PIECE_SIZE = 1 << 16,
    GZIP_WINDOW = 15 + 16
};

/* The open elements are on Lua's stack, above a table that gets the root. */
typedef struct {
    lua_State *L;
    XML_Parser parser;
    int depth, elements;
    bool is_style;
    const char *fault;
} xml_reader;

static const char *local_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

static void append(lua_State *L, int table)
{
    lua_rawseti(L, table, (lua_Integer)lua_rawlen(L, table) + 1);
}

static void start_element(void *data, const XML_Char *name, const XML_Char **attributes)
{
    xml_reader *reader = data;
    lua_State *L = reader->L;
    if (++reader->depth > MAX_DEPTH || ++reader->elements > MAX_ELEMENTS) {
        reader->fault = "its elements are too many or nested too deeply";
        XML_StopParser(reader->parser, XML_FALSE);
        return;
    }
    lua_newtable(L);
    lua_pushstring(L, local_name(name));
    lua_setfield(L, -2, "tag");
    lua_newtable(L);
    for (; *attributes; attributes += 2) {
        lua_pushstring(L, attributes[1]);
        lua_setfield(L, -2, strcmp(local_name(*attributes), "href") == 0 ? "href" : *attributes);
    }
    lua_setfield(L, -2, "attributes");
    reader->is_style = strcmp(local_name(name), "style") == 0;
}

static void end_element(void *data, const XML_Char *name)
{
    xml_reader *reader = data;
    (void)name;
    if (reader->fault)
        return;
    reader->depth--;
    reader->is_style = false;
    append(reader->L, lua_gettop(reader->L) - 1);
}

/* Only a style sheet's text is wanted; its pieces become the element's children. */
static void add_text(void *data, const XML_Char *text, int length)
{
    const xml_reader *reader = data;
    if (reader->fault || !reader->is_style)
        return;
    lua_pushlstring(reader->L, text, (size_t)length);
    append(reader->L, lua_gettop(reader->L) - 1);
}

static bool parse_gzipped(xml_reader *reader, const char *bytes, size_t size)
{
    z_stream stream = {.next_in = (Bytef *)bytes, .avail_in = (uInt)size};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    bool is_sound = true;
    while (is_sound && status == Z_OK && stream.total_out <= MAX_SIZE) {
        char piece[PIECE_SIZE];
        stream.next_out = (Bytef *)piece;
        stream.avail_out = sizeof piece;
        status = inflate(&stream, Z_NO_FLUSH);
        is_sound = XML_Parse(reader->parser, piece, (int)(sizeof piece - stream.avail_out),
                             status == Z_STREAM_END) == XML_STATUS_OK;
    }
    inflateEnd(&stream);
    if (is_sound && status != Z_STREAM_END)
        reader->fault = status == Z_OK ? "it is too large" : "its compressed data is damaged";
    return is_sound && status == Z_STREAM_END;
}

int parse_xml(lua_State *L)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    if (size > MAX_SIZE)
        return quoin_return_failure(L, "it is too large");
    luaL_checkstack(L, MAX_DEPTH + LUA_MINSTACK, NULL);
    lua_newtable(L);
    xml_reader reader = {.L = L, .parser = XML_ParserCreate(NULL)};
    if (!reader.parser)
        return quoin_return_failure(L, "there is no memory to read it");
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, start_element, end_element);
    XML_SetCharacterDataHandler(reader.parser, add_text);
    const bool is_sound = strncmp(bytes, "\x1F\x8B", 2) == 0
                              ? parse_gzipped(&reader, bytes, size)
                              : XML_Parse(reader.parser, bytes, (int)size, true) == XML_STATUS_OK;
    quoin_message message;
    if (!is_sound && !reader.fault)
        quoin_fail(&message, "line %lu: %s", (unsigned long)XML_GetCurrentLineNumber(reader.parser),
                   XML_ErrorString(XML_GetErrorCode(reader.parser)));
    XML_ParserFree(reader.parser);
    if (!is_sound)
        return quoin_return_failure(L, reader.fault ? reader.fault : message.text);
    lua_rawgeti(L, -1, 1);
    return 1;
}
