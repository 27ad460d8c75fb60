/* `fio` and `sio`: binary numbers from an open file, or from a position in a string. One set of readers
 * serves both; each closure's upvalue says where its bytes come from and how they make a number. */
#include "lua/libraries.h"
#include "lua/standard/io.h"
#include "lua/state.h"

enum {
    WIDTH = 7, /* in bytes */
    SIGNED = 8,
    LITTLE_ENDIAN_ORDER = 16,
    FROM_STRING = 32,
    FRACTION_SHIFT = 6 /* the bits from here up count the number's fraction bits */
};

typedef struct {
    FILE *file;
    const unsigned char *at, *end;
    int form, next_argument;
} byte_source;

static inline byte_source check_source(lua_State *L)
{
    int form = (int)lua_tointeger(L, lua_upvalueindex(1));
    if (!(form & FROM_STRING))
        return (byte_source){.file = check_open_file(L, 1), .form = form, .next_argument = 2};
    size_t length = 0;
    const unsigned char *text = (const unsigned char *)luaL_checklstring(L, 1, &length);
    lua_Unsigned offset = (lua_Unsigned)luaL_checkinteger(L, 2) - 1;
    return (byte_source){NULL, text + (offset < length ? offset : length), text + length, form, 3};
}

static inline int read_byte(byte_source *source)
{
    if (source->file)
        return getc_unlocked(source->file);
    return source->at < source->end ? *source->at++ : EOF;
}

/* Pushes nothing and returns false when the bytes run out. */
static inline bool push_next_number(lua_State *L, byte_source *source)
{
    int width = source->form & WIDTH, fraction_bits = source->form >> FRACTION_SHIFT;
    lua_Integer value = 0;
    for (int i = 0; i < width; i++) {
        lua_Integer byte = read_byte(source);
        if (byte == EOF)
            return false;
        value = source->form & LITTLE_ENDIAN_ORDER ? value | byte << 8 * i : value << 8 | byte;
    }
    if (source->form & SIGNED && value >> (8 * width - 1))
        value -= (lua_Integer)1 << 8 * width;
    if (fraction_bits)
        lua_pushnumber(L, (lua_Number)value / (1 << fraction_bits));
    else
        lua_pushinteger(L, value);
    return true;
}

static int read_number(lua_State *L)
{
    byte_source source = check_source(L);
    if (!push_next_number(L, &source))
        lua_pushnil(L);
    return 1;
}

static int push_number_table(lua_State *L, byte_source *source, lua_Integer count)
{
    enum {
        MOST_RESERVED = 1 << 16
    }; /* the count may come from a corrupt file */
    lua_createtable(L, count < 0 ? 0 : count < MOST_RESERVED ? (int)count : MOST_RESERVED, 0);
    for (lua_Integer i = 1; i <= count && push_next_number(L, source); i++)
        lua_rawseti(L, -2, i);
    return 1;
}

static int read_number_table(lua_State *L)
{
    byte_source source = check_source(L);
    lua_Integer count = lua_tointeger(L, source.next_argument),
                width = lua_tointeger(L, source.next_argument + 1);
    if (width < 1 || width > 4)
        return push_number_table(L, &source, 0);
    source.form |= (int)width;
    return push_number_table(L, &source, count);
}

static int read_byte_table(lua_State *L)
{
    byte_source source = check_source(L);
    if (!source.file && source.at == source.end) {
        lua_pushnil(L);
        return 1;
    }
    return push_number_table(L, &source, lua_tointeger(L, source.next_argument));
}

static int read_bytes(lua_State *L)
{
    byte_source source = check_source(L);
    lua_Integer wanted = lua_tointeger(L, source.next_argument);
    int count = 0;
    for (; count < wanted && push_next_number(L, &source); count++)
        luaL_checkstack(L, 1, "too many bytes");
    return count;
}

static void push_readers(lua_State *L, int origin)
{
    static const struct {
        const char *name;
        lua_CFunction read;
        int form;
    } readers[] = {
        {"read2dot14", read_number, 2 | SIGNED | 14 << FRACTION_SHIFT},
        {"readbytes", read_bytes, 1},
        {"readbytetable", read_byte_table, 1},
        {"readcardinal1", read_number, 1},
        {"readcardinal1le", read_number, 1},
        {"readcardinal2", read_number, 2},
        {"readcardinal2le", read_number, 2 | LITTLE_ENDIAN_ORDER},
        {"readcardinal3", read_number, 3},
        {"readcardinal3le", read_number, 3 | LITTLE_ENDIAN_ORDER},
        {"readcardinal4", read_number, 4},
        {"readcardinal4le", read_number, 4 | LITTLE_ENDIAN_ORDER},
        {"readcardinaltable", read_number_table, 0},
        {"readfixed2", read_number, 2 | 8 << FRACTION_SHIFT},
        {"readfixed4", read_number, 4 | SIGNED | 16 << FRACTION_SHIFT},
        {"readinteger1", read_number, 1 | SIGNED},
        {"readinteger1le", read_number, 1 | SIGNED},
        {"readinteger2", read_number, 2 | SIGNED},
        {"readinteger2le", read_number, 2 | SIGNED | LITTLE_ENDIAN_ORDER},
        {"readinteger3", read_number, 3 | SIGNED},
        {"readinteger3le", read_number, 3 | SIGNED | LITTLE_ENDIAN_ORDER},
        {"readinteger4", read_number, 4 | SIGNED},
        {"readinteger4le", read_number, 4 | SIGNED | LITTLE_ENDIAN_ORDER},
        {"readintegertable", read_number_table, SIGNED},
    };
    enum {
        COUNT = sizeof readers / sizeof *readers
    };
    lua_createtable(L, 0, COUNT);
    for (int i = 0; i < COUNT; i++) {
        lua_pushinteger(L, readers[i].form | origin);
        lua_pushcclosure(L, readers[i].read, 1);
        lua_setfield(L, -2, readers[i].name);
    }
}

static int get_position(lua_State *L)
{
    off_t position = ftello(check_open_file(L, 1));
    if (position < 0)
        lua_pushnil(L);
    else
        lua_pushinteger(L, position);
    return 1;
}

static int seek(lua_State *L, int whence)
{
    if (fseeko(check_open_file(L, 1), lua_tointeger(L, 2), whence) != 0)
        lua_pushnil(L);
    else
        lua_pushinteger(L, 0);
    return 1;
}

static int set_position(lua_State *L)
{
    return seek(L, SEEK_SET);
}

static int skip_position(lua_State *L)
{
    return seek(L, SEEK_CUR);
}

static int read_line(lua_State *L)
{
    push_any_line(L, check_open_file(L, 1));
    return 1;
}

int open_fio_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"getposition", get_position},
        {"readline", read_line},
        {"setposition", set_position},
        {"skipposition", skip_position},
        {NULL, NULL},
    };
    push_readers(L, 0);
    luaL_setfuncs(L, functions, 0);
    return 1;
}

int open_sio_library(lua_State *L)
{
    push_readers(L, FROM_STRING);
    return 1;
}
