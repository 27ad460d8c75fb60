/* Finding the words of a list and putting discretionaries into them. */
#include "core/paragraph/text_passes.h"

#include "core/font/font.h"
#include "core/input/utf8.h"
#include "core/node/node.h"
#include "core/paragraph/language.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    MAX_WORD_LENGTH = 0xFFFF,
    ZERO_LENGTH_CODE = 32, /* an \hjcode up to this gives a length, not a letter */
    STRICT_START = 1,      /* bits of \hyphenationbounds */
    STRICT_END = 2
};

typedef enum {
    BREAK_AT_ALL_HYPHENS,
    BREAK_AT_INNER_HYPHENS
} automatic_hyphen_mode;

typedef struct {
    int32_t hyphen; /* \exhyphenchar */
    int32_t first_language, bounds, automatic_mode;
    bool compound_words;
    uint32_t steps;
} hyphenator;

typedef struct {
    const language_data *language;
    int32_t left_min, right_min, length_min;
    size_t count;
    bool is_compound;
    node_ref first;
    node_ref glyphs[MAX_WORD_LENGTH];
    int32_t letters[MAX_WORD_LENGTH + 2]; /* from 1, with WORD_EDGE before and after */
    uint8_t weights[MAX_WORD_LENGTH + 3];
    char text[MAX_WORD_LENGTH * UTF8_MAX_LENGTH];
} word;

/* Too large for the stack. Hyphenation runs no other code, so one is enough. */
static word word_in_hand;

static bool is_character(node_ref node)
{
    return is_glyph(node) &&
           (subtype_of(node) & (GLYPH_CHARACTER | GLYPH_LIGATURE | GLYPH_GHOST)) == GLYPH_CHARACTER;
}

static bool is_hyphen(const hyphenator *self, node_ref node)
{
    return is_glyph(node) && as_glyph(node)->character == self->hyphen;
}

static bool is_lone_hyphen(const hyphenator *self, node_ref hyphen)
{
    return is_glyph(next_of(hyphen)) && !is_hyphen(self, next_of(hyphen));
}

static node_ref last_hyphen_in_run(hyphenator *self, node_ref hyphen)
{
    while (is_hyphen(self, next_of(hyphen)))
        hyphen = next_guarded(hyphen, &self->steps);
    return hyphen;
}

/* A character in the font, language and attributes of `model`. None for a code below 1. */
static node_ref character_like(node_ref model, int32_t character)
{
    if (character <= 0)
        return NO_NODE;
    const node_ref made = new_node_with(NODE_GLYPH, GLYPH_CHARACTER, attributes_of(model));
    const glyph_fields *from = as_glyph(model);
    *as_glyph(made) = (glyph_fields){.character = character,
                                     .font = from->font,
                                     .language = from->language,
                                     .left_min = from->left_min,
                                     .right_min = from->right_min,
                                     .uc_hyph = from->uc_hyph};
    return made;
}

static node_ref disc_like(node_ref model, disc_subtype subtype, int32_t penalty)
{
    const node_ref disc = new_node_with(NODE_DISC, subtype, attributes_of(model));
    as_disc(disc)->penalty = penalty;
    return disc;
}

int32_t automatic_hyphen_penalty(void)
{
    switch (integer_parameter(INT_HYPHEN_PENALTY_MODE)) {
    case 1:
    case 3:
    case 6:
        return integer_parameter(INT_HYPHEN_PENALTY);
    case 4:
    case 7:
    case 8:
        return integer_parameter(INT_AUTOMATIC_HYPHEN_PENALTY);
    default:
        return integer_parameter(INT_EX_HYPHEN_PENALTY);
    }
}

/* Moves a typed hyphen into a discretionary, which takes its place and is returned. */
static node_ref allow_break_at_hyphen(const hyphenator *self, node_ref hyphen)
{
    const int32_t language = as_glyph(hyphen)->language;
    const int32_t pre = get_language_value(language, LANGUAGE_PRE_EX_HYPHEN_CHAR);
    const node_ref disc = disc_like(hyphen, DISC_AUTOMATIC, automatic_hyphen_penalty());
    as_disc(disc)->pre = character_like(hyphen, pre > 0 ? pre : self->hyphen);
    as_disc(disc)->post = character_like(hyphen, get_language_value(language, LANGUAGE_POST_EX_HYPHEN_CHAR));
    if (!attributes_of(hyphen)) {
        const node_ref made[] = {disc, as_disc(disc)->pre, as_disc(disc)->post};
        for (size_t i = 0; i < COUNT_OF(made) && made[i]; i++)
            set_attributes(made[i], current_attributes());
    }
    insert_node_after(hyphen, disc);
    unlink_node(hyphen);
    as_disc(disc)->replace = hyphen;
    leave_starts_unkerned(disc);
    return disc;
}

static node_ref insert_syllable_break(const language_data *language, node_ref place, node_ref model)
{
    const node_ref disc = disc_like(model, DISC_REGULAR, integer_parameter(INT_HYPHEN_PENALTY));
    as_disc(disc)->pre = character_like(model, language->values[LANGUAGE_PRE_HYPHEN_CHAR]);
    as_disc(disc)->post = character_like(model, language->values[LANGUAGE_POST_HYPHEN_CHAR]);
    leave_starts_unkerned(disc);
    insert_node_after(place, disc);
    return disc;
}

static node_ref end_of_formula(hyphenator *self, node_ref node)
{
    for (int32_t depth = 1; depth > 0 && next_of(node);) {
        node = next_guarded(node, &self->steps);
        if (type_of(node) == NODE_MATH)
            depth += subtype_of(node) == MATH_BEGIN ? 1 : -1;
    }
    return node;
}

/* The \hjcode, or 0 in a language that is not hyphenated. */
static int32_t letter_code(const hyphenator *self, const glyph_fields *glyph)
{
    const int32_t language = glyph->language > MAX_LANGUAGE ? -1 : glyph->language; /* kept unsigned */
    return language >= self->first_language ? hyphenation_code(glyph->language, glyph->character) : 0;
}

/* Whether a word may start after a node that is no glyph, given whether one could before it. */
static bool allows_start_after(const hyphenator *self, node_ref node, bool allowed)
{
    switch (type_of(node)) {
    case NODE_GLUE:
        return true;
    case NODE_BOUNDARY:
        return allowed || subtype_of(node) == BOUNDARY_WORD;
    case NODE_MATH:
        return allowed;
    case NODE_HLIST:
    case NODE_VLIST:
    case NODE_RULE:
    case NODE_DIR:
    case NODE_WHATSIT:
        return allowed && !(self->bounds & STRICT_START);
    default:
        return false;
    }
}

/* Like LuaTeX, passes over the first formula only: the glue and kerns in a later one count. */
static node_ref find_word_start(hyphenator *self, node_ref node)
{
    bool has_passed_formula = false;
    for (bool allowed = true; node; node = next_guarded(node, &self->steps)) {
        if (!is_glyph(node)) {
            allowed = allows_start_after(self, node, allowed);
            if (type_of(node) == NODE_MATH && !has_passed_formula) {
                node = end_of_formula(self, node);
                has_passed_formula = true;
            }
            continue;
        }
        if (!is_character(node))
            continue;
        const glyph_fields *glyph = as_glyph(node);
        if (glyph->character == self->hyphen) {
            const bool breaks = self->automatic_mode == BREAK_AT_ALL_HYPHENS && is_lone_hyphen(self, node);
            node = breaks ? allow_break_at_hyphen(self, node) : last_hyphen_in_run(self, node);
            allowed = false;
            continue;
        }
        const int32_t code = allowed ? letter_code(self, glyph) : 0;
        if (code <= 0)
            continue;
        if (glyph->uc_hyph || code == glyph->character || code <= ZERO_LENGTH_CODE)
            return node;
        allowed = false;
    }
    return NO_NODE;
}

/* Looks past the characters that follow the letters, for as long as they are in one language. */
static bool ends_word(const hyphenator *self, node_ref node, int32_t language)
{
    if (is_character(node))
        language = as_glyph(node)->language;
    for (uint32_t steps = 0; node; node = next_guarded(node, &steps)) {
        const bool is_punctuation = is_character(node) && as_glyph(node)->language == language;
        if (!is_punctuation && !(type_of(node) == NODE_KERN && subtype_of(node) == KERN_FONT))
            break;
    }
    if (!node)
        return true;
    switch (type_of(node)) {
    case NODE_GLYPH:
        return is_character(node);
    case NODE_GLUE:
    case NODE_PENALTY:
    case NODE_KERN:
    case NODE_BOUNDARY:
        return true;
    case NODE_HLIST:
    case NODE_VLIST:
    case NODE_RULE:
    case NODE_DIR:
    case NODE_WHATSIT:
    case NODE_INSERT:
    case NODE_ADJUST:
        return !(self->bounds & STRICT_END);
    default:
        return false;
    }
}

/* A letter that counts as `length` letters moves the minima by the difference. */
static void count_letter_as(word *found, int32_t length)
{
    const int32_t extra = length - 1, position = (int32_t)found->count + 1;
    if (position <= found->left_min)
        found->left_min = found->left_min < extra ? 1 : found->left_min - extra;
    found->right_min = found->right_min < extra ? 1 : found->right_min - extra;
    if (found->length_min > 0)
        found->length_min -= extra;
}

static void add_letter(word *found, node_ref node, int32_t letter)
{
    if (found->count < MAX_WORD_LENGTH) {
        found->glyphs[found->count] = node;
        found->letters[found->count + 1] = letter;
    }
    found->count++;
}

/* Gathers letters from `node` on, and returns the first node that is none. */
static node_ref gather_letters(hyphenator *self, word *found, node_ref node, int32_t language)
{
    for (; is_character(node); node = next_guarded(node, &self->steps)) {
        const glyph_fields *glyph = as_glyph(node);
        int32_t code = hyphenation_code_in(found->language, glyph->character);
        if (code <= 0 || glyph->language != language || glyph->character == self->hyphen)
            break;
        if (code <= ZERO_LENGTH_CODE) {
            count_letter_as(found, code % ZERO_LENGTH_CODE);
            code = glyph->character;
        }
        add_letter(found, node, code);
    }
    return node;
}

static void apply_patterns(word *found)
{
    found->letters[0] = found->letters[found->count + 1] = WORD_EDGE;
    pattern_set_match(&found->language->patterns, found->letters, found->count + 2, found->weights);
    const size_t first = found->left_min > 1 ? (size_t)found->left_min : 1;
    const size_t tail = found->right_min > 1 ? (size_t)found->right_min : 1;
    for (size_t place = first; place + tail <= found->count; place++)
        if (found->weights[place + 1] & 1)
            insert_syllable_break(found->language, found->glyphs[place - 1], found->glyphs[place - 1]);
}

static node_ref characters_like(node_ref model, text_span text)
{
    node_list list = {0};
    while (text.length)
        node_list_add_all(&list, character_like(model, take_character(&text)));
    return list.first;
}

static int32_t exception_penalty(int32_t factor)
{
    const int32_t unit = integer_parameter(INT_EXCEPTION_PENALTY);
    if (unit <= 0 || factor < 0)
        return integer_parameter(INT_HYPHEN_PENALTY);
    return unit > INFINITE_BADNESS ? unit : scale_truncated(unit, factor, 1);
}

/* Where an exception is being applied: the next letter, and the node before it. */
typedef struct {
    size_t next;
    node_ref place, model;
} exception_cursor;

static void take_letter(const word *found, exception_cursor *at)
{
    at->place = found->glyphs[at->next++];
    if (is_glyph(at->place))
        at->model = at->place;
}

/* The new discretionary takes in the letters that it replaces. */
static void insert_exception_break(const word *found, exception_cursor *at, exception_piece piece)
{
    const node_ref disc = disc_like(at->model, DISC_REGULAR, exception_penalty(piece.penalty_factor));
    as_disc(disc)->pre = characters_like(at->model, piece.pre);
    as_disc(disc)->post = characters_like(at->model, piece.post);
    insert_node_after(at->place, disc);
    node_list replaced = {0};
    for (; piece.replaced.length && at->next < found->count; take_character(&piece.replaced)) {
        const node_ref letter = found->glyphs[at->next++];
        unlink_node(letter);
        if (is_glyph(letter)) {
            node_list_add(&replaced, letter);
        } else {
            node_list_add_all(&replaced, take_list(&as_disc(letter)->replace));
            free_node(letter);
        }
    }
    as_disc(disc)->replace = replaced.first;
    leave_starts_unkerned(disc);
    at->place = disc;
}

static void apply_exception(const word *found, text_span notation)
{
    exception_cursor at = {.place = prev_of(found->first), .model = found->first};
    while (notation.length) {
        const exception_piece piece = take_exception_piece(&notation);
        if (piece.kind == PIECE_DISCRETIONARY && at.place)
            insert_exception_break(found, &at, piece);
        else if (at.next == found->count)
            break;
        else if (piece.kind == PIECE_LETTER || piece.kind == PIECE_HYPHEN)
            take_letter(found, &at);
        else if (piece.kind == PIECE_BREAK && at.next > 0)
            at.place = insert_syllable_break(found->language, at.place, at.model);
    }
}

static text_span find_exception(word *found)
{
    if (found->language->exceptions.count == 0)
        return (text_span){0};
    size_t length = 0;
    for (size_t i = 1; i <= found->count; i++)
        length +=
            utf8_encode(found->letters[i] <= MAX_CHARACTER ? found->letters[i] : 0, found->text + length);
    return exception_set_find(&found->language->exceptions, (text_span){found->text, length});
}

static bool is_worth_hyphenating(const word *found)
{
    const int32_t count = (int32_t)found->count;
    const font_id id = as_glyph(found->first)->font;
    return found->language && count <= MAX_WORD_LENGTH && count >= found->left_min + found->right_min &&
           count >= found->length_min && id != NULL_FONT && font_at(id)->hyphen_character >= 0;
}

static void start_word(word *found, node_ref first)
{
    const glyph_fields *glyph = as_glyph(first);
    found->language = find_language(glyph->language);
    found->left_min = glyph->left_min;
    found->right_min = glyph->right_min;
    found->length_min = found->language ? found->language->values[LANGUAGE_HYPHENATION_MIN] : 0;
    found->count = 0;
    found->is_compound = false;
    found->first = first;
}

/* Returns the node from which to look for the next word. A word with a typed hyphen gets no other breaks,
 * unless \compoundhyphenmode lets an exception give it some. */
static node_ref hyphenate_word(hyphenator *self, node_ref first)
{
    word *found = &word_in_hand;
    start_word(found, first);
    const int32_t language = as_glyph(first)->language;
    node_ref end = gather_letters(self, found, first, language);
    while (is_character(end) && is_hyphen(self, end) && as_glyph(end)->language == language) {
        if ((uint32_t)self->automatic_mode > BREAK_AT_INNER_HYPHENS || !is_lone_hyphen(self, end))
            return last_hyphen_in_run(self, end);
        const node_ref disc = allow_break_at_hyphen(self, end);
        if (!self->compound_words || !is_character(next_of(disc)))
            return disc;
        found->is_compound = true;
        add_letter(found, disc, '-');
        end = gather_letters(self, found, next_of(disc), language);
    }
    if (!is_worth_hyphenating(found) || !ends_word(self, end, language))
        return end;
    const text_span exception = find_exception(found);
    if (exception.length)
        apply_exception(found, exception);
    else if (!found->is_compound)
        apply_patterns(found);
    return end;
}

/* Sets `prev` on the way, since a hyphen that starts the text is unlinked. */
static node_ref first_character(node_ref node)
{
    for (uint32_t steps = 0; node && !is_character(node); node = next_guarded(node, &steps))
        link_nodes(node, next_of(node));
    return node;
}

void hyphenate_list(node_ref head, node_ref tail)
{
    hyphenator self = {.hyphen = integer_parameter(INT_EX_HYPHEN_CHAR),
                       .first_language = integer_parameter(INT_FIRST_VALID_LANGUAGE),
                       .bounds = integer_parameter(INT_HYPHENATION_BOUNDS),
                       .automatic_mode = integer_parameter(INT_AUTOMATIC_HYPHEN_MODE),
                       .compound_words = integer_parameter(INT_COMPOUND_HYPHEN_MODE) != 0};
    const node_ref rest = tail ? split_list_after(tail) : NO_NODE;
    node_ref node = first_character(head);
    if (node && node == head && is_hyphen(&self, head) && !prev_of(head))
        node = next_of(head); /* the caller holds on to the first node, so it must stay in the list */
    while ((node = find_word_start(&self, node)))
        node = hyphenate_word(&self, node);
    if (rest)
        link_nodes(last_node_of(head), rest);
}
