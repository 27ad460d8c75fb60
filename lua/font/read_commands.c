/* From a character's `commands` table to virtual commands. */
#include "core/node/node.h"
#include "core/node/pack.h"
#include "lua/font/private.h"
#include "lua/node/handles.h"

typedef enum {
    WORD_CHAR,
    WORD_SLOT,
    WORD_FONT,
    WORD_RIGHT,
    WORD_DOWN,
    WORD_PUSH,
    WORD_POP,
    WORD_RULE,
    WORD_SPECIAL,
    WORD_PDF,
    WORD_NODE,
    WORD_IMAGE,
    WORD_LUA,
    WORD_NOP,
    WORD_COMMENT,
} command_word;

static const char *const words[] = {"char",    "slot", "font", "right", "down", "push", "pop",     "rule",
                                    "special", "pdf",  "node", "image", "lua",  "nop",  "comment", NULL};

typedef struct {
    lua_State *L;
    const font_reading *reading;
    int32_t character;
    font_id selected;
    virtual_command *commands;
    size_t count;
} command_reader;

static int complain(const command_reader *in, const char *fault)
{
    return luaL_error(in->L, "character %d of lua-loaded font '%s' has %s", (int)in->character,
                      font_name(in->reading->id), fault);
}

static void emit(command_reader *in, virtual_command made)
{
    in->commands[in->count++] = made;
}

/* 0 is the font itself, and a number beyond the list is its first font. */
static void select_font(command_reader *in, int32_t number)
{
    const font_reading *reading = in->reading;
    const size_t place = number > 0 && (size_t)number <= reading->local_font_count ? (size_t)number - 1 : 0;
    in->selected = number ? reading->local_fonts[place] : reading->id;
}

/* In what follows, the command's table is on top of the stack. */
static image_ref text_item(command_reader *in, lua_Integer position)
{
    size_t length;
    lua_rawgeti(in->L, -1, position);
    const char *text = lua_tolstring(in->L, -1, &length);
    if (!text)
        complain(in, "a command whose text is not a string");
    const image_ref copy = image_copy_text(text, length);
    lua_pop(in->L, 1);
    return copy;
}

/* A name, or the number that a literal node has for it. */
static virtual_mode mode_item(lua_State *L, lua_Integer position)
{
    static const virtual_mode numbered[] = {VIRTUAL_MODE_ORIGIN, VIRTUAL_MODE_PAGE,   VIRTUAL_MODE_TEXT,
                                            VIRTUAL_MODE_FONT,   VIRTUAL_MODE_DIRECT, VIRTUAL_MODE_RAW};
    const bool is_number = lua_rawgeti(L, -1, position) == LUA_TNUMBER;
    const int32_t place = is_number ? script_to_rounded(L, -1) : find_font_keyword(L, -1, virtual_mode_names);
    lua_pop(L, 1);
    if (place < 0 || (size_t)place >= COUNT_OF(numbered))
        return VIRTUAL_MODE_ORIGIN;
    return is_number ? numbered[place] : (virtual_mode)place;
}

static void read_literal(command_reader *in)
{
    static const char *const mode_word[] = {"mode", NULL};
    lua_State *L = in->L;
    if (lua_rawlen(L, -1) < 3) {
        emit(in, (virtual_command){.kind = VIRTUAL_LITERAL, .text = text_item(in, 2)});
        return;
    }
    lua_rawgeti(L, -1, 2);
    const bool only_mode = find_font_keyword(L, -1, mode_word) == 0;
    lua_pop(L, 1);
    if (only_mode)
        emit(in, (virtual_command){.kind = VIRTUAL_LITERAL_MODE, .mode = mode_item(L, 3)});
    else
        emit(in,
             (virtual_command){.kind = VIRTUAL_LITERAL, .text = text_item(in, 3), .mode = mode_item(L, 2)});
}

static void read_object(command_reader *in, command_word word)
{
    lua_State *L = in->L;
    const int type = lua_rawgeti(L, -1, 2);
    if (word == WORD_NODE) {
        const node_ref box = check_node(L, -1);
        if (type_of(box) != NODE_HLIST)
            complain(in, "a node command whose node is not an hlist");
        emit(in, (virtual_command){.kind = VIRTUAL_NODE, .box = copy_node(box)});
    } else if (word == WORD_IMAGE) {
        emit(in, (virtual_command){.kind = VIRTUAL_NODE, .box = new_image_box(L, -1)});
    } else {
        size_t length;
        const char *code = type == LUA_TSTRING ? lua_tolstring(L, -1, &length) : NULL;
        if (type == LUA_TFUNCTION)
            lua_pushvalue(L, -1);
        else if (!code)
            complain(in, "a lua command with neither a function nor a string");
        else if (script_load(L, code, length, "=[virtual character]", "t") != LUA_OK)
            lua_error(L);
        emit(in, (virtual_command){.kind = VIRTUAL_LUA, .function = keep_virtual_function(L, in->selected)});
    }
    lua_pop(L, 1);
}

static void read_command(command_reader *in)
{
    lua_State *L = in->L;
    lua_rawgeti(L, -1, 1);
    const int word = find_font_keyword(L, -1, words);
    lua_pop(L, 1);
    const int32_t first = rounded_item(L, -1, 2);
    if (word == WORD_FONT || word == WORD_SLOT)
        select_font(in, first);
    if (word == WORD_CHAR || word == WORD_SLOT)
        emit(in, (virtual_command){.kind = VIRTUAL_CHARACTER,
                                   .character = word == WORD_CHAR ? first : rounded_item(L, -1, 3),
                                   .font = in->selected});
    else if (word == WORD_RIGHT || word == WORD_DOWN)
        emit(in,
             (virtual_command){.kind = word == WORD_RIGHT ? VIRTUAL_RIGHT : VIRTUAL_DOWN, .amount = first});
    else if (word == WORD_PUSH || word == WORD_POP)
        emit(in, (virtual_command){.kind = word == WORD_PUSH ? VIRTUAL_PUSH : VIRTUAL_POP});
    else if (word == WORD_RULE)
        emit(in, (virtual_command){.kind = VIRTUAL_RULE, .height = first, .width = rounded_item(L, -1, 3)});
    else if (word == WORD_SPECIAL)
        emit(in, (virtual_command){.kind = VIRTUAL_SPECIAL, .text = text_item(in, 2)});
    else if (word == WORD_PDF)
        read_literal(in);
    else if (word == WORD_NODE || word == WORD_IMAGE || word == WORD_LUA)
        read_object(in, (command_word)word);
    else if (word < 0)
        complain(in, "an unknown packet command");
}

void read_commands(lua_State *L, int index, const font_reading *reading, int32_t character)
{
    const size_t length = lua_rawlen(L, index);
    command_reader in = {L, reading, character, reading->local_fonts[0], NULL, 0};
    in.commands = lua_newuserdatauv(L, length * sizeof *in.commands, 0);
    for (size_t i = 1; i <= length; i++) {
        if (lua_rawgeti(L, index, (lua_Integer)i) != LUA_TTABLE)
            complain(&in, "a command that is not a table");
        read_command(&in);
        lua_pop(L, 1);
    }
    glyph_info *glyph = find_glyph(reading->id, character);
    if (glyph)
        set_glyph_commands(font_at(reading->id), glyph, in.commands, in.count);
    lua_pop(L, 1);
}

node_ref new_image_box(lua_State *L, int index)
{
    index = lua_absindex(L, index);
    if (lua_getglobal(L, "img") != LUA_TTABLE)
        luaL_error(L, "an image in a virtual character needs the img library");
    lua_getfield(L, -1, "node");
    lua_pushvalue(L, index);
    lua_call(L, 1, 1);
    const node_ref rule = check_node(L, -1);
    lua_pop(L, 2);
    return hpack(rule, 0, PACK_ADDITIONAL, DIRECTION_TLT);
}
