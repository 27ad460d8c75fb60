/* The stuff of text: characters, spaces, accents and discretionaries. */
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/paragraph/language.h"
#include "core/paragraph/text_passes.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/arithmetic.h"
#include "core/state/assign.h"
#include "core/state/codes.h"

enum {
    SENTENCE_SPACE_FACTOR = 2000,
    /* Values of \nospaces. */
    SPACES_DROPPED = 1,
    SPACES_EMPTY = 2,
};

static inline void append_character(int32_t character)
{
    /* A script can make a token of any number. */
    const int32_t code =
        (uint32_t)character <= MAX_CHARACTER ? space_factor_code(character) : NORMAL_SPACE_FACTOR;
    if (LIKELY(code == NORMAL_SPACE_FACTOR) ||
        (code > NORMAL_SPACE_FACTOR && current_list->space_factor < NORMAL_SPACE_FACTOR))
        current_list->space_factor = NORMAL_SPACE_FACTOR;
    else if (code > 0)
        current_list->space_factor = code;
    append_node(new_character(current_font(), character));
}

void append_text_character(command read)
{
    append_character(read.modifier);
}

void append_numbered_character(command read)
{
    (void)read;
    append_character(scan_character_number());
}

static glue_spec interword_glue(void)
{
    const glue_spec chosen = glue_parameter(GLUE_SPACE_SKIP);
    if (!glue_is_zero(chosen))
        return chosen;
    const font_id font = current_font();
    return (glue_spec){.width = font_parameter(font, FONT_SPACE),
                       .stretch = font_parameter(font, FONT_SPACE_STRETCH),
                       .shrink = font_parameter(font, FONT_SPACE_SHRINK)};
}

static node_ref new_space(int32_t factor)
{
    if (factor >= SENTENCE_SPACE_FACTOR && !glue_is_zero(glue_parameter(GLUE_XSPACE_SKIP)))
        return new_parameter_glue(SKIP_XSPACE);
    glue_spec glue = interword_glue();
    if (factor >= SENTENCE_SPACE_FACTOR)
        glue.width = wrapping_add(glue.width, font_parameter(current_font(), FONT_EXTRA_SPACE));
    if (factor != NORMAL_SPACE_FACTOR && factor > 0) {
        glue.stretch = scale_truncated(glue.stretch, factor, NORMAL_SPACE_FACTOR);
        glue.shrink = scale_truncated(glue.shrink, NORMAL_SPACE_FACTOR, factor);
    }
    return new_glue(glue, SKIP_SPACE);
}

static void append_space_with(int32_t factor)
{
    const int32_t treatment = integer_parameter(INT_NO_SPACES);
    if (treatment == SPACES_EMPTY)
        append_node(new_glue((glue_spec){0}, SKIP_USER));
    else if (treatment != SPACES_DROPPED)
        append_node(new_space(factor));
}

void append_space(command read)
{
    (void)read;
    append_space_with(current_list->space_factor);
}

void append_normal_space(command read)
{
    (void)read;
    append_space_with(NORMAL_SPACE_FACTOR);
}

/* NO_NODE when the current font lacks the character. */
static node_ref glyph_if_present(int32_t character)
{
    const font_id font = current_font();
    return font == NULL_FONT || character_exists(font, character) ? new_glyph(font, character) : NO_NODE;
}

/* The character that `read` stands for or begins, or -1. */
static int32_t character_of(command read)
{
    if (read.code == CMD_LETTER || read.code == CMD_OTHER_CHAR || read.code == CMD_CHAR_GIVEN)
        return read.modifier;
    return read.code == CMD_CHAR_NUM ? scan_character_number() : -1;
}

void append_ghost(command read)
{
    const int32_t character = character_of(next_expanded());
    const node_ref glyph = character < 0 ? NO_NODE : glyph_if_present(character);
    if (glyph)
        set_subtype(append_node(glyph),
                    GLYPH_GHOST | (read.modifier == GHOST_LEFT ? GLYPH_LEFT : GLYPH_RIGHT));
}

void append_boundary(command read)
{
    const bool has_value = read.modifier == BOUNDARY_USER || read.modifier == BOUNDARY_PROTRUSION;
    const int32_t value = has_value ? scan_integer() : 0;
    as_boundary(append_node(new_node(NODE_BOUNDARY, (unsigned)read.modifier)))->value = value;
}

void append_italic_correction(command read)
{
    (void)read;
    if (!is_glyph(current_list->tail))
        return;
    const glyph_fields *glyph = as_glyph(current_list->tail);
    append_node(new_kern(glyph_metrics(glyph->font, glyph->character)->italic, KERN_ITALIC));
}

static double slant_of(node_ref glyph)
{
    return font_parameter(as_glyph(glyph)->font, FONT_SLANT) / (double)UNITY;
}

/* An accent is drawn for a letter of its font's x-height, and is moved to suit any other. */
static void append_accent_over(node_ref accent, node_ref base)
{
    const scaled x_height = font_parameter(as_glyph(accent)->font, FONT_X_HEIGHT);
    const scaled accent_width = glyph_width(accent);
    const scaled height = glyph_height(base);
    const scaled offset = round_to_integer(((double)glyph_width(base) - accent_width) / 2 +
                                           height * slant_of(base) - x_height * slant_of(accent));
    if (height != x_height) {
        accent = hpack_natural(accent);
        as_box(accent)->shift = wrapping_add(x_height, wrapping_negate(height));
    }
    append_node(new_kern(offset, KERN_ACCENT));
    append_node(accent);
    append_node(new_kern(wrapping_negate(wrapping_add(accent_width, offset)), KERN_ACCENT));
    append_node(base);
}

void append_accent(command read)
{
    const node_ref accent = glyph_if_present(scan_character_number());
    if (!accent)
        return;
    read = perform_assignments();
    const int32_t character = character_of(read);
    if (character < 0)
        back_input(read.token);
    const node_ref base = character < 0 ? NO_NODE : glyph_if_present(character);
    if (base)
        append_accent_over(accent, base);
    else
        append_node(accent);
    current_list->space_factor = NORMAL_SPACE_FACTOR;
}

static node_ref hyphen_character(int32_t character)
{
    return character > 0 ? new_character(current_font(), character) : NO_NODE;
}

static node_ref language_character(language_value which)
{
    return hyphen_character(get_language_value(integer_parameter(INT_SET_LANGUAGE), which));
}

/* The penalty for a break at \-, as \hyphenpenaltymode chooses it. */
static int32_t explicit_hyphen_penalty(void)
{
    const int32_t mode = integer_parameter(INT_HYPHEN_PENALTY_MODE);
    if (mode == 1 || mode == 2 || mode == 8)
        return integer_parameter(INT_HYPHEN_PENALTY);
    return integer_parameter(mode >= 4 && mode <= 6 ? INT_EXPLICIT_HYPHEN_PENALTY : INT_EX_HYPHEN_PENALTY);
}

static void fill_hyphen(disc_fields *disc, disc_subtype kind)
{
    disc->penalty = kind == DISC_EXPLICIT ? explicit_hyphen_penalty() : automatic_hyphen_penalty();
    if (kind == DISC_EXPLICIT) {
        disc->pre = language_character(LANGUAGE_PRE_HYPHEN_CHAR);
        disc->post = language_character(LANGUAGE_POST_HYPHEN_CHAR);
        return;
    }
    disc->pre = language_character(LANGUAGE_PRE_EX_HYPHEN_CHAR);
    if (!disc->pre)
        disc->pre = hyphen_character(integer_parameter(INT_EX_HYPHEN_CHAR));
    disc->post = language_character(LANGUAGE_POST_EX_HYPHEN_CHAR);
    disc->replace = hyphen_character(integer_parameter(INT_EX_HYPHEN_CHAR));
}

static void begin_discretionary_part(int32_t part)
{
    begin_group(GROUP_DISC);
    current_frame()->disc_part = part;
    scan_left_brace();
    push_nest(-MODE_HORIZONTAL);
    current_list->space_factor = NORMAL_SPACE_FACTOR;
}

void append_discretionary(command read)
{
    const node_ref disc = append_node(new_disc((disc_subtype)read.modifier));
    if (read.modifier != DISC_DISCRETIONARY) {
        fill_hyphen(as_disc(disc), (disc_subtype)read.modifier);
        return;
    }
    if (scan_keyword("penalty")) {
        const int32_t penalty = scan_integer();
        if (type_of(disc) == NODE_DISC)
            as_disc(disc)->penalty = penalty;
    }
    begin_discretionary_part(0);
}

/* Cuts the current list at the first node that a discretionary cannot hold. */
static void prune_discretionary_list(void)
{
    node_ref before = current_list->head;
    FOR_EACH_NODE (node, next_of(before)) {
        if (!is_glyph(node) && type_of(node) > NODE_RULE && type_of(node) != NODE_KERN)
            break;
        before = node;
    }
    const node_ref rest = split_list_after(before);
    current_list->tail = before;
    if (!rest)
        return;
    report_error("A discretionary holds only characters, boxes, rules and kerns.",
                 "Improper discretionary list");
    begin_diagnostic();
    print_on_new_line("The following discretionary sublist has been deleted:");
    show_box(rest);
    end_diagnostic(true);
    free_list(rest);
}

void finish_discretionary_part(void)
{
    const int32_t part = current_frame()->disc_part;
    end_group();
    prune_discretionary_list();
    node_ref list = pop_nest();
    if (part == 2 && list && base_mode() == MODE_MATH) {
        begin_error("Illegal math ");
        print_escaped("discretionary");
        finish_error("In a formula the third part of a discretionary must be empty, so it is dropped.");
        free_list(take_list(&list));
    }
    /* A script may have taken the discretionary away. */
    if (type_of(current_list->tail) == NODE_DISC) {
        disc_fields *disc = as_disc(current_list->tail);
        *(part == 0 ? &disc->pre : part == 1 ? &disc->post : &disc->replace) = list;
    } else {
        free_list(list);
    }
    if (part < 2)
        begin_discretionary_part(part + 1);
}
