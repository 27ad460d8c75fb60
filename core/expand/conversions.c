/* The primitives that expand to characters: \number, \string, \meaning, \jobname and their kin. */
#include <stdlib.h>
#include <string.h>

#include <quoin/plugin.h>

#include "core/cli/job.h"
#include "core/expand/parts.h"
#include "core/expand/scan.h"
#include "core/input/stack.h"
#include "core/registry/primitives.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/arithmetic.h"
#include "core/state/codes.h"
#include "core/state/random.h"

/* Nothing that prints into it can expand, so one buffer serves. */
static text_buffer converted;

static void push_converted(void)
{
    push_text_as_tokens(converted.bytes, converted.length);
    converted.length = 0;
}

static void push_string(const char *text)
{
    push_text_as_tokens(text, strlen(text));
}

static void push_integer(int32_t value)
{
    char text[INTEGER_TEXT_SIZE];
    push_text_as_tokens(text, format_integer(value, text));
}

void append_roman_numeral(int32_t value, text_buffer *out)
{
    static const struct {
        int32_t value;
        const char *letters;
    } parts[] = {{1000, "m"}, {900, "cm"}, {500, "d"}, {400, "cd"}, {100, "c"}, {90, "xc"}, {50, "l"},
                 {40, "xl"},  {10, "x"},   {9, "ix"},  {5, "v"},    {4, "iv"},  {1, "i"}};
    for (size_t at = 0; value > 0; at++)
        for (; value >= parts[at].value; value -= parts[at].value)
            text_buffer_add_string(out, parts[at].letters);
}

static void push_roman_numeral(int32_t value)
{
    append_roman_numeral(value, &converted);
    push_converted();
}

static void push_token_text(bool with_escape)
{
    const command read = next_command_allowing_outer();
    const cs_id cs = command_cs(read);
    if (!cs) {
        text_buffer_add_character(&converted, read.modifier);
    } else if (with_escape || active_character_of(cs) >= 0) {
        cs_name_to_text(cs, &converted);
    } else {
        const cs_name name = name_of_cs(cs);
        text_buffer_add(&converted, name.text, name.length);
    }
    push_converted();
}

static void push_meaning(void)
{
    const command read = next_command_allowing_outer();
    const print_target previous = print_to_text(&converted);
    print_meaning(read);
    restore_print_target(previous);
    push_converted();
}

static void push_character(int32_t character)
{
    push_one_token(LEVEL_INSERTED, character == ' ' ? SPACE_TOKEN : OTHER_TOKEN(character));
}

static void push_job_name(void)
{
    char *name = job_name_for_tex();
    push_string(name);
    free(name);
}

/* Each conversion is its name, its set, and the statement that carries it out. */
/* clang-format off */
#define FOR_EACH_CONVERSION(X) \
    X(number, SET_TEX, push_integer(scan_integer())) \
    X(romannumeral, SET_TEX, push_roman_numeral(scan_integer())) \
    X(string, SET_TEX, push_token_text(true)) \
    X(csstring, SET_LUATEX, push_token_text(false)) \
    X(meaning, SET_TEX, push_meaning()) \
    X(expanded, SET_LUATEX, push_token_list(scan_expanded_tokens(command_cs(self)), LEVEL_INSERTED)) \
    X(Uchar, SET_LUATEX, push_character(scan_character_number())) \
    X(Umathcharclass, SET_LUATEX, push_integer(math_code_of(scan_character_number()).math_class)) \
    X(Umathcharfam, SET_LUATEX, push_integer(math_code_of(scan_character_number()).family)) \
    X(Umathcharslot, SET_LUATEX, push_integer(math_code_of(scan_character_number()).character)) \
    X(uniformdeviate, SET_LUATEX, push_integer(uniform_deviate(scan_integer()))) \
    X(normaldeviate, SET_LUATEX, push_integer(normal_deviate())) \
    X(jobname, SET_TEX, push_job_name()) \
    X(formatname, SET_LUATEX, push_string(job_format_name())) \
    X(luatexbanner, SET_LUATEX, push_string(job_banner)) \
    X(luatexrevision, SET_LUATEX, push_string("0")) \
    X(quoinversion, SET_LUATEX, push_string(QUOIN_VERSION)) \
    X(eTeXVersion, SET_ETEX, push_string("2.2")) \
    X(eTeXrevision, SET_ETEX, push_string(".2"))

#define DEFINE_EXPANSION(name, set, action) static void expand_##name(command self) { (void)self; action; }
#define DESCRIBE(name, set, action) {#name, set, CMD_CONVERT, ANY_MODIFIER, .run = expand_##name},

FOR_EACH_CONVERSION(DEFINE_EXPANSION)
static const primitive primitives[] = {FOR_EACH_CONVERSION(DESCRIBE)};
/* clang-format on */

void set_up_conversions(void)
{
    REGISTER_PRIMITIVES(primitives);
}
