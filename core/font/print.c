/* Font identifiers, and how fonts and their missing characters are shown. */
#include <stdio.h>
#include <string.h>

#include "core/font/define.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

/* The values of \tracingfonts that show a font in angle brackets. */
enum {
    SHOW_NAME = 2,
    SHOW_NAME_AND_SIZE,
    SHOW_NUMBER,
    SHOW_NUMBER_AND_NAME,
    SHOW_EVERYTHING
};

static void set_identifier(font *named, const char *name, size_t length)
{
    if (named->identifier)
        rename_hidden_cs(named->identifier, name, length);
    else
        named->identifier = new_hidden_cs(name, length);
}

cs_id font_identifier(font_id id)
{
    if (!font_exists(id))
        id = NULL_FONT;
    font *named = font_at(id);
    if (!named->identifier) {
        char name[sizeof "FONT-2147483648"];
        set_identifier(named, name, (size_t)snprintf(name, sizeof name, "FONT%d", id));
    }
    meanings[named->identifier] = (meaning){.code = CMD_SET_FONT, .modifier = id};
    return named->identifier;
}

void name_font_after(font_id id, cs_id cs)
{
    text_buffer name = {0};
    const cs_name given = name_of_cs(cs);
    const int32_t active = active_character_of(cs);
    if (active >= 0 || given.length == 0)
        text_buffer_add_string(&name, "FONT");
    if (active >= 0)
        text_buffer_add_character(&name, active);
    else
        text_buffer_add(&name, given.text, given.length);
    set_identifier(font_at(id), text_buffer_string(&name), name.length);
    text_buffer_free(&name);
}

static void print_size(font_id id, const char *separator, bool always)
{
    const font *shown = font_at(id);
    if (!always && shown->size == shown->design_size)
        return;
    print_text(separator);
    print_scaled(shown->size);
    print_text("pt");
}

static void print_bracketed(font_id id, int32_t detail)
{
    print_text("<");
    if (detail >= SHOW_NUMBER)
        print_format(detail == SHOW_NUMBER ? "%d" : "%d: ", id);
    if (detail != SHOW_NUMBER) {
        print_text(font_name(id));
        print_size(id, " @ ", detail == SHOW_NAME_AND_SIZE || detail == SHOW_EVERYTHING);
    }
    print_text(">");
}

void print_font_identifier(font_id id)
{
    const int32_t detail = integer_parameter(INT_TRACING_FONTS);
    if (detail >= SHOW_NAME && detail <= SHOW_EVERYTHING) {
        print_bracketed(id, detail);
        return;
    }
    const char *name = name_of_cs(font_identifier(id)).text;
    print_escaped("");
    print_characters(name, strlen(name));
    if (detail > 0) {
        print_text(" (");
        print_text(font_name(id));
        print_size(id, "@", false);
        print_text(")");
    }
}

void print_font_name(font_id id)
{
    print_text(font_name(id));
    print_size(id, " at ", false);
}

void print_font_selection(font_id id)
{
    print_text("select font ");
    print_font_name(id);
}

static void print_missing_character(font_id id, int32_t character)
{
    print_text("Missing character: There is no ");
    print_character(character);
    print_format(" (U+%04X) in font ", (unsigned)character);
    print_text(font_name(id));
}

static void journal_missing_character(font_id id, int32_t character, bool is_error)
{
    text_buffer text = {0};
    const print_target previous = print_to_text(&text);
    print_missing_character(id, character);
    restore_print_target(previous);
    if (is_error)
        journal_error(text_buffer_string(&text), NULL);
    else
        journal_warning(text_buffer_string(&text));
    text_buffer_free(&text);
}

void report_missing_character(font_id id, int32_t character)
{
    if (callbacks.glyph_not_found) {
        callbacks.glyph_not_found(id, character);
        return;
    }
    const int32_t severity = integer_parameter(INT_TRACING_LOST_CHARS);
    if (severity <= 0)
        return;
    if (journal)
        journal_missing_character(id, character, severity > 2);
    const int32_t online = integer_parameter(INT_TRACING_ONLINE);
    if (severity > 1)
        overwrite_word(INT_TRACING_ONLINE, 1);
    begin_diagnostic();
    print_on_new_line("");
    print_missing_character(id, character);
    print_text("!");
    end_diagnostic(false);
    overwrite_word(INT_TRACING_ONLINE, online);
    if (severity > 2)
        finish_error(NULL);
}
