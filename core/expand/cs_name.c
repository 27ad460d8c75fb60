#include "core/expand/cs_name.h"

#include "core/expand/expand.h"
#include "core/expand/parts.h"
#include "core/input/stack.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

static struct {
    text_buffer bytes; /* of all the names being scanned, the innermost last */
    int32_t depth;
    cs_id last; /* \lastnamedcs */
} naming;

bool inside_cs_name(void)
{
    return naming.depth > 0;
}

/* Letters and other characters in ASCII, which nearly all names consist of, need no meaning looked up. */
static void take_plain_characters(input_level *level)
{
    const token *at = level->next;
    if (at == level->end || is_cs_token(*at))
        return;
    const size_t room = 64;
    if (naming.bytes.length + room >= naming.bytes.capacity)
        text_buffer_reserve(&naming.bytes, room);
    const token *end = (size_t)(level->end - at) > room ? at + room : level->end;
    char *out = naming.bytes.bytes + naming.bytes.length;
    for (; at < end && *at - SPACE_TOKEN < 3U << TOKEN_CODE_SHIFT && token_character(*at) < 0x80; at++)
        *out++ = (char)*at;
    naming.bytes.length += (size_t)(at - level->next);
    level->next = at;
}

/* Collects characters and returns the control sequence that ends them. */
static command collect_name(void)
{
    naming.depth++;
    for (;;) {
        take_plain_characters(settle_input());
        const command read = next_expanded();
        if (is_cs_token(read.token)) {
            naming.depth--;
            return read;
        }
        text_buffer_add_character(&naming.bytes, read.modifier);
    }
}

static void report_missing_end(command found)
{
    back_input(found.token);
    report_error("Only characters may stand between \\csname and \\endcsname.\n"
                 "The name ends before the control sequence that is to be read again.",
                 "Missing \\endcsname inserted");
}

static cs_id take_name(size_t start, bool create)
{
    const char *name = naming.bytes.bytes ? naming.bytes.bytes + start : "";
    const size_t length = naming.bytes.length - start;
    naming.bytes.length = start;
    const cs_id cs = create ? intern_cs(name, length) : find_cs(name, length);
    const cs_id found = cs ? cs : FROZEN_UNDEFINED;
    naming.last = length ? found : NO_CS; /* LuaTeX's \lastnamedcs gives nothing for the empty name */
    return found;
}

static cs_id scan_name(bool create)
{
    const size_t start = naming.bytes.length;
    const command ending = collect_name();
    if (UNLIKELY(ending.code != CMD_END_CS_NAME))
        report_missing_end(ending);
    return take_name(start, create);
}

bool scan_name_is_defined(void)
{
    const size_t start = naming.bytes.length;
    command ending = collect_name();
    if (UNLIKELY(ending.code != CMD_END_CS_NAME)) {
        if (integer_parameter(INT_SUPPRESS_IFCSNAME_ERROR)) {
            while (ending.code != CMD_END_CS_NAME)
                ending = next_expanded();
            naming.bytes.length = start;
            naming.last = NO_CS;
            return false;
        }
        report_missing_end(ending);
    }
    return meanings[take_name(start, false)].code != CMD_UNDEFINED_CS;
}

static void expand_cs_name(command self)
{
    (void)self;
    const cs_id cs = scan_name(true);
    if (meanings[cs].code == CMD_UNDEFINED_CS)
        define_cs(cs, CMD_RELAX, MODIFIER_NOT_A_CHARACTER, false);
    back_input(cs_token(cs));
}

static void expand_begin_cs_name(command self)
{
    (void)self;
    const cs_id cs = scan_name(false);
    if (meanings[cs].code != CMD_UNDEFINED_CS)
        back_input(cs_token(cs));
}

static void expand_last_named(command self)
{
    (void)self;
    if (naming.last)
        back_input(cs_token(naming.last));
}

static void report_extra_end(command self)
{
    (void)self;
    report_error("No \\csname is open here, so this is ignored.", "Extra \\endcsname");
}

void set_up_cs_names(void)
{
    static const primitive primitives[] = {
        {"csname", SET_TEX, CMD_CS_NAME, 0, .run = expand_cs_name},
        {"lastnamedcs", SET_LUATEX, CMD_CS_NAME, 1, .run = expand_last_named},
        {"begincsname", SET_LUATEX, CMD_CS_NAME, 2, .run = expand_begin_cs_name},
        {"endcsname", SET_TEX, CMD_END_CS_NAME, 0, .run = report_extra_end},
    };
    REGISTER_PRIMITIVES(primitives);
}
