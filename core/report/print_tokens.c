/* Tokens are turned into text first and printed afterwards, so that one routine serves every use. */
#include "core/report/print_tokens.h"

#include "core/expand/extended_macro.h"
#include "core/font/font.h"
#include "core/input/utf8.h"
#include "core/page/marks.h"
#include "core/registry/primitives.h"
#include "core/report/print.h"
#include "core/state/codes.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

/* What showing a macro's tokens has to remember from its parameter text. */
typedef struct {
    text_buffer *out;
    int32_t parameter_character;
    char parameters; /* the digit of the last one */
    bool for_lua;
    size_t uncounted; /* bytes that LuaTeX does not count towards a limit */
} token_writer;

static token_writer writer_to(text_buffer *out)
{
    return (token_writer){.out = out, .parameter_character = '#', .parameters = '0'};
}

static void add_escape(text_buffer *out)
{
    const int32_t escape = integer_parameter(INT_ESCAPE_CHAR);
    if (escape >= 0 && escape <= MAX_CHARACTER)
        text_buffer_add_character(out, escape);
}

void cs_name_to_text(cs_id cs, text_buffer *out)
{
    const cs_name name = name_of_cs(cs);
    const int32_t active = active_character_of(cs);
    if (active >= 0) {
        text_buffer_add_character(out, active);
        return;
    }
    add_escape(out);
    if (name.length > 0) {
        text_buffer_add(out, name.text, name.length);
        return;
    }
    text_buffer_add_string(out, "csname");
    add_escape(out);
    text_buffer_add_string(out, "endcsname");
}

static void add_cs(cs_id cs, text_buffer *out)
{
    cs_name_to_text(cs, out);
    const cs_name name = name_of_cs(cs);
    if (name.length > 0) {
        const decoded_character first = utf8_decode(name.text, name.length);
        if (first.length == name.length ? category_in(current_catcode_table(), first.character) != CAT_LETTER
                                        : active_character_of(cs) >= 0)
            return;
    }
    text_buffer_add_byte(out, ' ');
}

/* A token that holds a command with no control sequence, as \pdfvariable and Lua make them. */
static void add_bare_command(token bare, text_buffer *out)
{
    const print_target previous = print_to_text(out);
    print_command(token_code(bare), token_character(bare));
    print_character(' ');
    restore_print_target(previous);
}

static void add_parameter(token_writer *writer, int32_t character)
{
    static const char extended[] = "0+-";
    writer->parameter_character = character < PARAMETER_UNUSED ? character : '#';
    text_buffer_add_character(writer->out, writer->parameter_character);
    char digit = '!';
    if (character != PARAMETER_DROPPED && writer->parameters < '9')
        digit = ++writer->parameters;
    if (character >= PARAMETER_UNUSED)
        digit = extended[character - PARAMETER_UNUSED];
    text_buffer_add_byte(writer->out, digit);
}

static void add_token(token_writer *writer, token shown)
{
    const int32_t character = token_character(shown);
    switch (token_code(shown)) {
    case CMD_MAC_PARAM:
        text_buffer_add_character(writer->out, character);
        if (!writer->for_lua)
            text_buffer_add_character(writer->out, character);
        return;
    case CODE_ARGUMENT:
        text_buffer_add_character(writer->out, writer->parameter_character);
        text_buffer_add_byte(writer->out, character <= 9 ? (char)('0' + character) : '!');
        return;
    case CODE_MATCH:
        add_parameter(writer, character);
        return;
    case CODE_END_MATCH:
        text_buffer_add_string(writer->out, "->");
        writer->uncounted += 2;
        return;
    default:
        if (token_code(shown) <= CMD_OTHER_CHAR)
            text_buffer_add_character(writer->out, character);
        else if (is_cs_token(shown))
            add_cs(token_cs(shown), writer->out);
        else
            add_bare_command(shown, writer->out);
    }
}

static void print_and_free(text_buffer *text)
{
    print_characters(text->bytes, text->length);
    text_buffer_free(text);
}

void print_cs(cs_id cs)
{
    text_buffer text = {0};
    add_cs(cs, &text);
    print_and_free(&text);
}

void print_cs_name(cs_id cs)
{
    text_buffer text = {0};
    cs_name_to_text(cs, &text);
    print_and_free(&text);
}

void print_tokens(const token *tokens, size_t count, size_t limit)
{
    text_buffer text = {0};
    token_writer writer = writer_to(&text);
    size_t at = 0;
    while (at < count && text.length - writer.uncounted < limit)
        add_token(&writer, tokens[at++]);
    print_and_free(&text);
    if (at < count)
        print_escaped("ETC.");
}

void print_token_list(token_list list, size_t limit)
{
    print_tokens(tokens_of(list), token_list_length(list), limit);
}

void split_tokens_to_text(const token *tokens, size_t count, size_t split, text_buffer *before,
                          text_buffer *after)
{
    token_writer writer = writer_to(before);
    for (size_t at = 0; at < count; at++) {
        if (at == split)
            writer.out = after;
        add_token(&writer, tokens[at]);
    }
}

void tokens_to_text(const token *tokens, size_t count, text_buffer *out)
{
    split_tokens_to_text(tokens, count, count, out, NULL);
}

void token_list_to_text(token_list list, text_buffer *out)
{
    tokens_to_text(tokens_of(list), token_list_length(list), out);
}

void tokens_to_lua_text(const token *tokens, size_t count, bool drop_par, text_buffer *out)
{
    token_writer writer = writer_to(out);
    writer.for_lua = true;
    for (size_t at = 0; at < count; at++)
        if (!drop_par || tokens[at] != par_token())
            add_token(&writer, tokens[at]);
}

static const char *character_description(uint32_t code)
{
    static const char *const descriptions[] = {
        [CMD_LEFT_BRACE] = "begin-group character ",
        [CMD_RIGHT_BRACE] = "end-group character ",
        [CMD_MATH_SHIFT] = "math shift character ",
        [CMD_TAB_MARK] = "alignment tab character ",
        [CMD_MAC_PARAM] = "macro parameter character ",
        [CMD_SUP_MARK] = "superscript character ",
        [CMD_SUB_MARK] = "subscript character ",
        [CMD_SPACER] = "blank space ",
        [CMD_LETTER] = "the letter ",
        [CMD_OTHER_CHAR] = "the character ",
    };
    return code < COUNT_OF(descriptions) ? descriptions[code] : NULL;
}

static void print_macro_kind(uint32_t code, meaning marks)
{
    const bool is_protected = marks.is_protected;
    if (marks.is_frozen)
        print_escaped("frozen");
    if (is_protected)
        print_escaped("protected");
    if (code == CMD_LONG_CALL || code == CMD_LONG_OUTER_CALL)
        print_escaped("long");
    if (code >= CMD_OUTER_CALL)
        print_escaped("outer");
    print_text(is_protected || marks.is_frozen || code != CMD_CALL ? " macro" : "macro");
}

static void print_other_command(uint32_t code, int32_t modifier)
{
    switch (code) {
    case CMD_CHAR_GIVEN:
        print_escaped("char");
        print_hex(modifier);
        return;
    case CMD_MATH_GIVEN:
        print_escaped("mathchar");
        print_math_code(math_code_from_number(modifier, NOTATION_TEX), NOTATION_TEX);
        return;
    case CMD_XMATH_GIVEN:
        print_escaped("Umathchar");
        print_math_code(math_code_from_number(modifier, NOTATION_PACKED), NOTATION_PACKED);
        return;
    case CMD_UNDEFINED_CS:
        print_text("undefined");
        return;
    case CMD_ENDV:
        print_text("end of alignment template");
        return;
    case CMD_END_TEMPLATE:
        print_escaped("outer endtemplate");
        return;
    case CMD_NODE:
        print_format("node %d", modifier);
        return;
    case CMD_LUA_CALL:
    case CMD_LUA_EXPANDABLE_CALL:
    case CMD_LUA_LOCAL_CALL:
        print_format("%sluacall %d",
                     code == CMD_LUA_CALL         ? ""
                     : code == CMD_LUA_LOCAL_CALL ? "local "
                                                  : "expandable ",
                     modifier);
        return;
    default:
        print_format("[unknown command code! (%u, %d)]", code, code == CMD_RELAX ? 1 : modifier);
    }
}

void print_command(uint32_t code, int32_t modifier)
{
    const primitive *named = find_primitive(code, modifier);
    if (code == CMD_SET_FONT) {
        print_font_selection(modifier);
    } else if (named) {
        print_escaped(named->name);
        if (named->modifier != modifier)
            print_format(" %d", modifier / NUMBERED_MODIFIER_STEP);
    } else if (code == CODE_IGNORED && modifier <= MAX_CHARACTER && macros_are_extended) {
        print_text("ignored character ");
        print_character(modifier);
    } else if (character_description(code)) {
        print_text(character_description(code));
        print_character(modifier);
    } else if (is_macro_code(code)) {
        print_macro_kind(code, (meaning){0});
    } else if (code >= CMD_ASSIGN_TOKS && code <= CMD_ASSIGN_MU_GLUE && (uint32_t)modifier < SLOT_COUNT) {
        print_slot_name((slot_id)modifier);
    } else {
        print_other_command(code, modifier);
    }
}

void print_command_with_prefixes(command read)
{
    if (is_macro_code(read.code))
        print_macro_kind(read.code, meanings[command_cs(read)]);
    else
        print_command(read.code, read.modifier);
}

void print_meaning(command read)
{
    print_command_with_prefixes(read);
    const bool is_mark = read.code == CMD_TOP_BOT_MARK && read.modifier < MARK_KIND_COUNT;
    if (!is_macro_code(read.code) && read.code != CMD_END_TEMPLATE && !is_mark)
        return;
    print_character(':');
    print_newline();
    print_token_list(is_mark ? mark_tokens((mark_kind)read.modifier, 0) : (token_list)read.modifier,
                     NO_PRINT_LIMIT);
}
