/* Writes a Type 1 font that has only some of the original's glyphs. */
#include <stdlib.h>

#include "charstring.h"
#include "tokens.h"

enum {
    RESERVED_SUBROUTINES = 4, /* for flex and hint replacement; renderers expect them */
    RETURN_OPERATOR = 11
};

typedef struct {
    const type1_font *font;
    bool *subroutines, *glyphs; /* which are kept */
    byte_buffer out;
} subsetter;

static void add_span(byte_buffer *out, const uint8_t *start, const uint8_t *end)
{
    add_bytes(out, start, (size_t)(end - start));
}

static void add_count(byte_buffer *out, size_t count)
{
    char digits[sizeof "18446744073709551615"];
    add_bytes(out, digits, (size_t)snprintf(digits, sizeof digits, "%zu", count));
}

static quoin_status keep_glyph(subsetter *work, size_t glyph, quoin_message *message)
{
    glyph_visitor visitor = {.subroutines_used = work->subroutines, .glyphs_used = work->glyphs};
    const char *fault = glyph < work->font->glyphs.count ? run_glyph(work->font, glyph, &visitor) : NULL;
    return fault ? quoin_fail(message, "glyph %s %s", work->font->glyphs.items[glyph].name, fault)
                 : QUOIN_DONE;
}

static quoin_status choose_parts(subsetter *work, const quoin_subset_request *request, quoin_message *message)
{
    const type1_font *font = work->font;
    for (size_t i = 0; i < font->subroutines.count; i++)
        work->subroutines[i] = request->whole || i < RESERVED_SUBROUTINES;
    for (size_t i = 0; i < font->glyphs.count; i++)
        work->glyphs[i] = request->whole;
    quoin_status status = keep_glyph(work, (size_t)find_glyph(font, ".notdef"), message);
    for (size_t i = 0; i < request->glyph_count && status == QUOIN_DONE; i++)
        status = keep_glyph(work, request->glyphs[i], message);
    return status;
}

/* If the token starts something that the subset leaves out, the end of that; else NULL. A UniqueID would
 * let a printer take one subset for another. */
static const uint8_t *end_of_omission(const subsetter *work, span token, span ahead)
{
    size_t number;
    if (!read_count(take_token(&ahead), &number))
        return NULL;
    if (token_is(token, "/UniqueID"))
        return token_is(take_token(&ahead), "def") ? ahead.start : NULL;
    const type1_font *font = work->font;
    if (number >= QUOIN_ENCODING_SIZE || font->encoding_entries[number].start != token.start)
        return NULL;
    const int32_t glyph = font->encoding[number] ? find_glyph(font, font->encoding[number]) : -1;
    return glyph >= 0 && work->glyphs[glyph] ? NULL : font->encoding_entries[number].end;
}

/* `text` holds no charstring. */
static void copy_text(subsetter *work, span text, const char *name)
{
    const uint8_t *copied = text.start;
    for (span token; span_length(token = take_token(&text));) {
        const bool is_font_name = token.start == work->font->name_token.start;
        const uint8_t *end = is_font_name ? token.end : end_of_omission(work, token, text);
        if (!end)
            continue;
        add_span(&work->out, copied, token.start + is_font_name);
        if (is_font_name)
            add_text(&work->out, name);
        else if (end < text.end && *end <= ' ')
            end++;
        copied = text.start = end;
    }
    add_span(&work->out, copied, text.end);
}

/* Subroutines keep their numbers, so each one that is dropped leaves a bare `return`. The new entry is
 * spelled as the old one is. */
static void add_empty_subroutine(subsetter *work, size_t number, const charstring *old)
{
    span head = {old->entry.start, old->code.start};
    for (size_t skipped = 0; skipped < 3; skipped++)
        take_token(&head);
    const size_t length = (size_t)(work->font->padding > 0 ? work->font->padding : 0) + 1;
    uint8_t *code = type1_host->allocate(length, 1);
    code[length - 1] = RETURN_OPERATOR;
    if (work->font->padding >= 0)
        encrypt_bytes(code, length, CHARSTRING_KEY);
    add_text(&work->out, "dup ");
    add_count(&work->out, number);
    add_text(&work->out, " ");
    add_count(&work->out, length);
    add_span(&work->out, head.start, head.end);
    add_bytes(&work->out, code, length);
    add_span(&work->out, old->code.end, old->entry.end);
    free(code);
}

static void add_list(subsetter *work, const charstring_list *list, const bool *kept, bool keeps_numbers)
{
    size_t count = 0, limit = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += kept[i];
        limit = kept[i] ? i + 1 : limit;
    }
    add_count(&work->out, keeps_numbers ? limit : count);
    add_span(&work->out, list->size.end, list->entries.start);
    for (size_t i = 0; i < limit; i++) {
        const charstring *item = &list->items[i];
        if (!item->code.start || !(kept[i] || keeps_numbers))
            continue;
        if (kept[i])
            add_span(&work->out, item->entry.start, item->entry.end);
        else
            add_empty_subroutine(work, i, item);
        add_text(&work->out, "\n");
    }
}

static void add_private_part(subsetter *work)
{
    const type1_font *font = work->font;
    const charstring_list *subroutines = &font->subroutines, *glyphs = &font->glyphs;
    const bool has_subroutines = subroutines->entries.start && subroutines->entries.end <= glyphs->size.start;
    const uint8_t *start = font->private.bytes + EEXEC_PADDING;
    /* These bytes encrypt to ones that no reader takes for hexadecimal or for space. */
    add_bytes(&work->out, (uint8_t[EEXEC_PADDING]){0}, EEXEC_PADDING);
    copy_text(work, (span){start, has_subroutines ? subroutines->size.start : glyphs->size.start}, NULL);
    if (has_subroutines) {
        add_list(work, subroutines, work->subroutines, true);
        add_span(&work->out, subroutines->entries.end, glyphs->size.start);
    }
    add_list(work, glyphs, work->glyphs, false);
    add_span(&work->out, glyphs->entries.end, font->private.bytes + font->private.length);
    add_text(&work->out, "\n");
}

quoin_status make_subset(const type1_font *font, const quoin_subset_request *request,
                         quoin_font_subset *subset, quoin_message *message)
{
    subsetter work = {.font = font,
                      .subroutines = type1_host->allocate(font->subroutines.count + 1, sizeof(bool)),
                      .glyphs = type1_host->allocate(font->glyphs.count, sizeof(bool))};
    const quoin_status status = choose_parts(&work, request, message);
    if (status == QUOIN_DONE) {
        copy_text(&work, (span){font->clear.bytes, font->clear.bytes + font->clear.length}, request->name);
        add_text(&work.out, "\n");
        const size_t clear_length = work.out.length;
        add_private_part(&work);
        const size_t private_length = work.out.length - clear_length;
        encrypt_bytes(work.out.bytes + clear_length, private_length, EEXEC_KEY);
        *subset = (quoin_font_subset){QUOIN_FORMAT_TYPE1, work.out.bytes, work.out.length, clear_length,
                                      private_length};
    }
    free(work.subroutines);
    free(work.glyphs);
    return status;
}
