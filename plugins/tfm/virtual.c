/* VF files, and Omega's OVF files, which differ only in having longer character codes. */
#include <stdlib.h>
#include <string.h>

#include "tfm.h"

/* DVI's operations. Most come in runs of four, for operands of one to four bytes. */
enum {
    SET1 = 128,
    SET_RULE = 132,
    PUT1,
    PUT_RULE = 137,
    NOP,
    PUSH = 141,
    POP,
    RIGHT1,
    W0 = 147,
    X0 = 152,
    DOWN1 = 157,
    Y0 = 161,
    Z0 = 166,
    FONT_NUMBER0 = 171,
    FONT1 = 235,
    SPECIAL1 = 239,
    LONG_PACKET = 242,
    DEFINE_FONT1,
    PREAMBLE = 247,
    POSTAMBLE,
    VF_ID = 202,
};

enum {
    MAX_NESTING = 256
};

typedef struct {
    int32_t value[4]; /* w, x, y and z */
} registers;

typedef struct {
    quoin_virtual_font font; /* first, so that drop_virtual finds the rest */
    char *comment;
    quoin_local_font *fonts;
    quoin_virtual_character *characters;
    quoin_virtual_command *commands;
    size_t command_count, font_room, character_room, command_room;
} result;

typedef struct {
    const uint8_t *at, *end;
    const char *fault;
    int32_t size;
    uint32_t *font_numbers; /* the file's number for each local font */
    registers stack[MAX_NESTING];
    size_t depth;
    result *made;
} reader;

static void fail(reader *in, const char *fault)
{
    if (!in->fault)
        in->fault = fault;
    in->at = in->end;
}

/* NULL when there are not so many. */
static const uint8_t *take_bytes(reader *in, size_t count)
{
    if (count > (size_t)(in->end - in->at)) {
        fail(in, "it ends in the middle of a command");
        return NULL;
    }
    in->at += count;
    return in->at - count;
}

static uint32_t take_unsigned(reader *in, size_t width)
{
    const uint8_t *bytes = take_bytes(in, width);
    return bytes ? unsigned_at(bytes, width) : 0;
}

static int32_t take_length(reader *in, size_t width)
{
    const uint8_t *bytes = take_bytes(in, width);
    return bytes ? scale_fix_word(signed_at(bytes, width), in->size) : 0;
}

static char *take_text(reader *in, size_t length)
{
    const uint8_t *bytes = take_bytes(in, length);
    char *text = tfm_host->allocate(length + 1, 1);
    return bytes ? memcpy(text, bytes, length) : text;
}

static void *with_room(void *items, size_t count, size_t *room, size_t size)
{
    if (count < *room)
        return items;
    *room = *room * 2 + 64;
    return tfm_host->reallocate(items, *room * size);
}

static void emit(reader *in, quoin_virtual_command command)
{
    result *made = in->made;
    made->commands = with_room(made->commands, made->command_count, &made->command_room, sizeof command);
    made->commands[made->command_count++] = command;
}

static void emit_simple(reader *in, quoin_virtual_kind kind, int32_t operand)
{
    emit(in, (quoin_virtual_command){.kind = kind, .first = operand});
}

/* A "put" is a "set" that leaves the position alone. */
static void emit_mark(reader *in, quoin_virtual_command mark, bool moves)
{
    if (!moves)
        emit_simple(in, QUOIN_VIRTUAL_PUSH, 0);
    emit(in, mark);
    if (!moves)
        emit_simple(in, QUOIN_VIRTUAL_POP, 0);
}

static void read_character(reader *in, uint32_t character, bool moves)
{
    if (!in->made->font.font_count)
        fail(in, "it sets a character but defines no font");
    emit_mark(in, (quoin_virtual_command){.kind = QUOIN_VIRTUAL_CHARACTER, .first = (int32_t)character},
              moves);
}

static void read_rule(reader *in, bool moves)
{
    quoin_virtual_command rule = {.kind = QUOIN_VIRTUAL_RULE};
    rule.first = take_length(in, 4);
    rule.second = take_length(in, 4);
    emit_mark(in, rule, moves);
}

static void read_register_move(reader *in, uint32_t operation)
{
    static const uint32_t bases[] = {W0, X0, Y0, Z0};
    size_t which = 3;
    while (operation < bases[which])
        which--;
    int32_t *value = &in->stack[in->depth].value[which];
    if (operation > bases[which])
        *value = take_length(in, operation - bases[which]);
    emit_simple(in, which < 2 ? QUOIN_VIRTUAL_RIGHT : QUOIN_VIRTUAL_DOWN, *value);
}

static void read_nesting(reader *in, bool is_push)
{
    if (is_push ? in->depth + 1 == MAX_NESTING : in->depth == 0) {
        fail(in, is_push ? "a character pushes too deep" : "a character pops more than it pushes");
    } else if (is_push) {
        in->stack[in->depth + 1] = in->stack[in->depth];
        in->depth++;
    } else {
        in->depth--;
    }
    emit_simple(in, is_push ? QUOIN_VIRTUAL_PUSH : QUOIN_VIRTUAL_POP, 0);
}

static void select_font(reader *in, uint32_t number)
{
    size_t place = 0;
    while (place < in->made->font.font_count && in->font_numbers[place] != number)
        place++;
    if (place == in->made->font.font_count)
        fail(in, "a character selects a font that is not defined");
    emit_simple(in, QUOIN_VIRTUAL_FONT, (int32_t)place);
}

static void read_special(reader *in, size_t width)
{
    const uint32_t length = take_unsigned(in, width);
    const char *text = (const char *)take_bytes(in, length);
    emit(in, (quoin_virtual_command){.kind = QUOIN_VIRTUAL_SPECIAL, .first = (int32_t)length, .text = text});
}

static bool in_run(uint32_t operation, uint32_t first)
{
    return operation >= first && operation < first + 4;
}

static void read_command(reader *in)
{
    const uint32_t operation = take_unsigned(in, 1);
    if (operation < SET1)
        read_character(in, operation, true);
    else if (in_run(operation, SET1))
        read_character(in, take_unsigned(in, operation - SET1 + 1), true);
    else if (in_run(operation, PUT1))
        read_character(in, take_unsigned(in, operation - PUT1 + 1), false);
    else if (operation == SET_RULE || operation == PUT_RULE)
        read_rule(in, operation == SET_RULE);
    else if (operation == PUSH || operation == POP)
        read_nesting(in, operation == PUSH);
    else if (in_run(operation, RIGHT1))
        emit_simple(in, QUOIN_VIRTUAL_RIGHT, take_length(in, operation - RIGHT1 + 1));
    else if (in_run(operation, DOWN1))
        emit_simple(in, QUOIN_VIRTUAL_DOWN, take_length(in, operation - DOWN1 + 1));
    else if (operation >= W0 && operation < FONT_NUMBER0)
        read_register_move(in, operation);
    else if (operation >= FONT_NUMBER0 && operation < FONT1)
        select_font(in, operation - FONT_NUMBER0);
    else if (in_run(operation, FONT1))
        select_font(in, take_unsigned(in, operation - FONT1 + 1));
    else if (in_run(operation, SPECIAL1))
        read_special(in, operation - SPECIAL1 + 1);
    else if (operation != NOP)
        fail(in, "a character has a command that virtual fonts do not allow");
}

static void read_packet(reader *in, uint32_t operation)
{
    result *made = in->made;
    const bool is_long = operation == LONG_PACKET;
    const uint32_t length = is_long ? take_unsigned(in, 4) : operation;
    quoin_virtual_character character = {.character = (int32_t)take_unsigned(in, is_long ? 4 : 1)};
    character.width = scale_fix_word((int32_t)take_unsigned(in, is_long ? 4 : 3), in->size);
    const uint8_t *start = take_bytes(in, length);
    if (in->fault)
        return;
    const uint8_t *file_end = in->end;
    const size_t first_command = made->command_count;
    in->end = in->at;
    in->at = start;
    in->stack[0] = (registers){0};
    while (in->at < in->end)
        read_command(in);
    in->end = file_end;
    if (in->depth)
        fail(in, "a character pushes more than it pops");
    character.command_count = made->command_count - first_command;
    made->characters =
        with_room(made->characters, made->font.character_count, &made->character_room, sizeof character);
    made->characters[made->font.character_count++] = character;
}

static void read_font_definition(reader *in, size_t width)
{
    result *made = in->made;
    const uint32_t number = take_unsigned(in, width);
    quoin_local_font local = {.checksum = take_unsigned(in, 4)};
    local.at_size = take_length(in, 4);
    local.design_size = (int32_t)take_unsigned(in, 4) >> FIX_TO_SCALED;
    const uint32_t folder_length = take_unsigned(in, 1);
    const uint32_t name_length = take_unsigned(in, 1);
    take_bytes(in, folder_length);
    local.name = take_text(in, name_length);
    if (local.at_size <= 0)
        fail(in, "a font that it uses has no size");
    made->fonts = with_room(made->fonts, made->font.font_count, &made->font_room, sizeof local);
    in->font_numbers = tfm_host->reallocate(in->font_numbers, made->font_room * sizeof number);
    in->font_numbers[made->font.font_count] = number;
    made->fonts[made->font.font_count++] = local;
}

static void read_preamble(reader *in, int32_t at_size)
{
    quoin_virtual_font *font = &in->made->font;
    if (take_unsigned(in, 2) != (PREAMBLE << 8 | VF_ID))
        fail(in, "it does not start as a virtual font does");
    font->comment = in->made->comment = take_text(in, take_unsigned(in, 1));
    font->checksum = take_unsigned(in, 4);
    font->design_size = (int32_t)take_unsigned(in, 4) >> FIX_TO_SCALED;
    in->size = resolve_size(at_size, font->design_size);
    if (!in->size)
        fail(in, "the size asked for is out of range");
}

static void read_body(reader *in)
{
    while (!in->fault) {
        const uint32_t operation = take_unsigned(in, 1);
        if (operation == POSTAMBLE)
            return;
        if (operation <= LONG_PACKET)
            read_packet(in, operation);
        else if (in_run(operation, DEFINE_FONT1))
            read_font_definition(in, operation - DEFINE_FONT1 + 1);
        else
            fail(in, "it has an unknown command between its characters");
    }
}

quoin_status read_virtual(const quoin_file *file, int32_t at_size, quoin_virtual_font **font,
                          quoin_message *message)
{
    result *made = tfm_host->allocate(1, sizeof *made);
    reader in = {.at = file->bytes, .end = file->bytes + file->size, .made = made};
    read_preamble(&in, at_size);
    read_body(&in);
    free(in.font_numbers);
    if (in.fault) {
        drop_virtual(&made->font);
        return quoin_fail(message, "%s", in.fault);
    }
    size_t used = 0;
    for (size_t i = 0; i < made->font.character_count && made->commands; i++) {
        made->characters[i].commands = made->commands + used;
        used += made->characters[i].command_count;
    }
    made->font.size = sizeof made->font;
    made->font.fonts = made->fonts;
    made->font.characters = made->characters;
    *font = &made->font;
    return QUOIN_DONE;
}

void drop_virtual(quoin_virtual_font *font)
{
    result *made = (result *)font;
    for (size_t i = 0; i < font->font_count; i++)
        free((char *)made->fonts[i].name);
    free(made->comment);
    free(made->fonts);
    free(made->characters);
    free(made->commands);
    free(made);
}
