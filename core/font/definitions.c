/* The primitives that define fonts. */
#include <stdlib.h>

#include "core/expand/scan.h"
#include "core/font/define.h"
#include "core/font/load.h"
#include "core/font/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/meanings.h"

enum {
    MAX_MAGNIFICATION = 32768
};

/* The name means \nullfont while the rest is scanned, so that expansion stops at it. */
static cs_id begin_definition(bool global)
{
    const cs_id cs = unless_frozen(scan_defined_cs());
    define_cs(cs, CMD_SET_FONT, NULL_FONT, global);
    scan_optional_equals();
    return cs;
}

static void finish_definition(cs_id cs, font_id id)
{
    if (meanings[cs].code == CMD_SET_FONT)
        meanings[cs].modifier = id;
    name_font_after(id, cs);
}

/* In braces, a name keeps its quotes. The caller frees it. */
static char *scan_font_name(cs_id owner)
{
    const command first = next_non_blank_non_relax();
    back_input(first.token);
    if (first.code != CMD_LEFT_BRACE)
        return scan_file_name();
    text_buffer name = {0};
    scan_expanded_text(owner, &name);
    char *copy = duplicate_text(text_buffer_string(&name));
    text_buffer_free(&name);
    return copy;
}

static int32_t scan_at_size(void)
{
    const scaled size = scan_dimension();
    if (size > 0 && size < FONT_SIZE_LIMIT)
        return size;
    begin_error("Improper `at' size (");
    print_scaled(size);
    print_text("pt), replaced by 10pt");
    finish_error("A font's size must be above 0pt and below 2048pt.");
    return DEFAULT_FONT_SIZE;
}

static int32_t scan_magnification(void)
{
    const int32_t factor = scan_integer();
    if (factor > 0 && factor <= MAX_MAGNIFICATION)
        return factor;
    report_error("A magnification must be from 1 to 32768.",
                 "Illegal magnification has been changed to 1000 (%d)", factor);
    return UNSCALED;
}

/* A size as load_font takes it. */
static int32_t scan_font_size(void)
{
    int32_t size = -UNSCALED;
    set_file_name_in_progress(true);
    if (scan_keyword("at"))
        size = scan_at_size();
    else if (scan_keyword("scaled"))
        size = -scan_magnification();
    set_file_name_in_progress(false);
    return size;
}

void assign_font(command self, bool global)
{
    const cs_id cs = begin_definition(global);
    char *name = scan_font_name(command_cs(self));
    const int32_t size = scan_font_size();
    finish_definition(cs, load_font(name, size, cs));
    free(name);
}

void assign_letterspaced_font(command self, bool global)
{
    (void)self;
    const cs_id cs = begin_definition(global);
    const font_id original = scan_font_identifier();
    const int32_t amount = scan_integer();
    const bool without_ligatures = scan_keyword("nolig");
    const font_id id = letterspace_font(original, amount);
    if (without_ligatures)
        remove_ligatures(font_at(id));
    finish_definition(cs, id);
}

void assign_copied_font(command self, bool global)
{
    (void)self;
    const cs_id cs = begin_definition(global);
    finish_definition(cs, copy_font(scan_font_identifier()));
}
