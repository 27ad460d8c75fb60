/* The primitives that read and change fonts. */
#include "core/font/primitives.h"

#include "core/expand/scan.h"
#include "core/font/define.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

/* Modifiers, which Lua sees in tokens. */
enum {
    HYPHEN_CHARACTER,
    SKEW_CHARACTER,
    LEFT_PROTRUSION,
    RIGHT_PROTRUSION,
    EXPANSION_FACTOR,
    TAG_CODE,
    NO_LIGATURES,
};

enum {
    EXPAND_GLYPHS = 6,
    CONVERT_FONT_ID = 14,
    CONVERT_FONT_NAME,
    CHARACTER_WIDTH = 25,
    CHARACTER_HEIGHT,
    CHARACTER_DEPTH,
    CHARACTER_ITALIC,
};

/* The bits of \tagcode. */
enum {
    TAG_BIT_LIGATURE = 1,
    TAG_BIT_LIST = 2,
    TAG_BIT_EXTENSIBLE = 4
};

font_id scan_font_identifier(void)
{
    const command read = next_non_blank();
    font_id id = NULL_FONT;
    if (read.code == CMD_SET_FONT) {
        id = read.modifier;
    } else if (read.code == CMD_DEF_FONT || read.code == CMD_LETTERSPACE_FONT || read.code == CMD_COPY_FONT) {
        id = current_font();
    } else if (read.code == CMD_DEF_FAMILY) {
        check_stack_depth();
        id = primitive_of(read)->fetch(read).number;
    } else {
        back_input(read.token);
        report_error("A name that \\font defined belongs here. \\nullfont stands in for it.",
                     "Missing font identifier");
    }
    if (!font_exists(id))
        return NULL_FONT;
    font_at(id)->touched = true;
    return id;
}

static quantity fetch_current_font(command self)
{
    (void)self;
    return (quantity){.kind = QUANTITY_FONT, .number = current_font()};
}

static quantity fetch_null_font(command self)
{
    return (quantity){.kind = QUANTITY_FONT, .number = self.modifier};
}

static void assign_font_by_number(command self, bool global)
{
    (void)self;
    const font_id id = scan_integer();
    if (font_exists(id))
        assign_word(INT_CURRENT_FONT, id, global);
}

typedef struct {
    font_id id;
    int32_t number; /* 0 after an error */
} parameter_place;

/* A font gains parameters on demand until its first character is shipped out. */
static parameter_place scan_parameter_place(void)
{
    const int32_t number = scan_integer();
    const font_id id = scan_font_identifier();
    font *owner = font_at(id);
    if (number > 0 && number <= MAX_FONT_PARAMETER && !owner->used)
        extend_font_parameters(owner, (uint32_t)number);
    if (number > 0 && (uint32_t)number <= owner->parameters.count)
        return (parameter_place){id, number};
    begin_error("Font ");
    print_escaped(name_of_cs(font_identifier(id)).text);
    print_format(" has only %u fontdimen parameters", owner->parameters.count);
    finish_error("Parameters count from 1, and a font gains more only until it is first\n"
                 "used on a page. The limit is 16777216.");
    return (parameter_place){id, 0};
}

static quantity fetch_parameter(command self)
{
    (void)self;
    const parameter_place place = scan_parameter_place();
    return dimension_quantity(font_parameter(place.id, place.number));
}

static void assign_parameter(command self, bool global)
{
    (void)self, (void)global;
    const parameter_place place = scan_parameter_place();
    scan_optional_equals();
    const scaled value = scan_dimension();
    if (place.number)
        set_font_parameter(font_at(place.id), place.number, value);
}

static int32_t *font_integer(font_id id, int32_t which)
{
    return which == HYPHEN_CHARACTER ? &font_at(id)->hyphen_character : &font_at(id)->skew_character;
}

static quantity fetch_font_integer(command self)
{
    return integer_quantity(*font_integer(scan_font_identifier(), self.modifier));
}

static void assign_font_integer(command self, bool global)
{
    (void)global;
    const font_id id = scan_font_identifier();
    scan_optional_equals();
    const int32_t value = scan_integer();
    *font_integer(id, self.modifier) = value;
}

static int32_t tag_code(const glyph_info *glyph)
{
    return glyph->tag == TAG_NONE ? 0 : 1 << (glyph->tag - TAG_LIGATURE);
}

/* Only a negative code does anything: it names what to take from the character. */
static void set_tag_code(font *owner, glyph_info *glyph, int32_t code)
{
    const int32_t bits = code < -7 ? 7 : code >= 0 ? 0 : -code;
    if (tag_code(glyph) & bits & (TAG_BIT_LIST | TAG_BIT_EXTENSIBLE))
        glyph->tag = TAG_NONE;
    if (bits & TAG_BIT_LIGATURE) {
        set_glyph_ligatures(owner, glyph, NULL, 0);
        set_glyph_kerns(owner, glyph, NULL, 0);
    }
}

static quantity fetch_character_code(command self)
{
    const font_id id = scan_font_identifier();
    const glyph_info *glyph = glyph_metrics(id, scan_character_number());
    switch (self.modifier) {
    case LEFT_PROTRUSION:
        return integer_quantity(glyph->left_protrusion);
    case RIGHT_PROTRUSION:
        return integer_quantity(glyph->right_protrusion);
    case EXPANSION_FACTOR:
        return integer_quantity(glyph == &missing_glyph ? 0 : glyph->expansion_factor);
    default:
        return integer_quantity(glyph == &missing_glyph ? -1 : tag_code(glyph));
    }
}

static void assign_character_code(command self, bool global)
{
    (void)global;
    const font_id id = scan_font_identifier();
    const int32_t character = scan_character_number();
    scan_optional_equals();
    const int32_t value = scan_integer();
    glyph_info *glyph = find_glyph(id, character);
    if (!glyph)
        return;
    if (self.modifier == LEFT_PROTRUSION)
        glyph->left_protrusion = value;
    else if (self.modifier == RIGHT_PROTRUSION)
        glyph->right_protrusion = value;
    else if (self.modifier == EXPANSION_FACTOR)
        glyph->expansion_factor = value;
    else
        set_tag_code(font_at(id), glyph, value);
}

static quantity fetch_no_ligatures(command self)
{
    (void)self;
    return integer_quantity(!font_at(scan_font_identifier())->has_ligatures);
}

static void assign_no_ligatures(command self, bool global)
{
    (void)self, (void)global;
    remove_ligatures(font_at(scan_font_identifier()));
}

static quantity fetch_character_dimension(command self)
{
    const font_id id = scan_font_identifier();
    const glyph_info *glyph = glyph_metrics(id, scan_character_number());
    const scaled dimensions[] = {glyph->width, glyph->height, glyph->depth, glyph->italic};
    return dimension_quantity(dimensions[self.modifier - CHARACTER_WIDTH]);
}

static void expand_to_name_or_number(command self)
{
    const font_id id = scan_font_identifier();
    text_buffer text = {0};
    const print_target saved = print_to_text(&text);
    if (self.modifier == CONVERT_FONT_NAME)
        print_font_name(id);
    else
        print_integer(id);
    restore_print_target(saved);
    push_text_as_tokens(text_buffer_string(&text), text.length);
    text_buffer_free(&text);
}

/* What is wrong with giving `target` the expansion that `wanted` has, or NULL. */
static const char *expansion_fault(const font *target, const font *wanted)
{
    if (target == font_at(NULL_FONT))
        return "invalid font identifier";
    if (wanted->expansion_step == 0)
        return "invalid step";
    if (wanted->max_stretch == 0 && wanted->max_shrink == 0)
        return "invalid limit(s)";
    if (target->expansion_step == 0)
        return NULL;
    if (target->expansion_step != wanted->expansion_step)
        return "font has been expanded with different expansion step";
    if (target->max_stretch != wanted->max_stretch)
        return "font has been expanded with different stretch limit";
    return target->max_shrink != wanted->max_shrink ? "font has been expanded with different shrink limit"
                                                    : NULL;
}

static void expand_glyphs_in_font(command self)
{
    (void)self;
    font *target = font_at(scan_font_identifier());
    scan_optional_equals();
    const int32_t stretch = scan_integer();
    const int32_t shrink = scan_integer();
    const int32_t step = scan_integer();
    if (scan_keyword("autoexpand")) {
        report_warning("font expansion", "autoexpand not supported");
        scan_optional_space();
    }
    font wanted = {0};
    set_font_expansion(&wanted, stretch, shrink, step);
    const char *fault = expansion_fault(target, &wanted);
    if (fault)
        report_error("The font keeps the expansion that it had.", "error:  (font expansion): %s", fault);
    else
        set_font_expansion(target, stretch, shrink, step);
}

#define FONT_INTEGER(name, set, modifier, kind)                                                              \
    {                                                                                                        \
        name, set, CMD_ASSIGN_FONT_INT, modifier, .assign = assign_##kind, .fetch = fetch_##kind             \
    }

static const primitive font_primitives[] = {
    {"font", SET_TEX, CMD_DEF_FONT, 0, .assign = assign_font, .fetch = fetch_current_font},
    {"nullfont", SET_TEX, CMD_SET_FONT, NULL_FONT, .fetch = fetch_null_font},
    {"letterspacefont", SET_LUATEX, CMD_LETTERSPACE_FONT, 0, .assign = assign_letterspaced_font},
    {"copyfont", SET_LUATEX, CMD_COPY_FONT, 0, .assign = assign_copied_font},
    {"setfontid", SET_LUATEX, CMD_SET_FONT_ID, 0, .assign = assign_font_by_number},
    {"expandglyphsinfont", SET_LUATEX, CMD_NORMAL, EXPAND_GLYPHS, .run = expand_glyphs_in_font},
    {"fontdimen", SET_TEX, CMD_ASSIGN_FONT_DIMEN, 0, .assign = assign_parameter, .fetch = fetch_parameter},
    FONT_INTEGER("hyphenchar", SET_TEX, HYPHEN_CHARACTER, font_integer),
    FONT_INTEGER("skewchar", SET_TEX, SKEW_CHARACTER, font_integer),
    FONT_INTEGER("lpcode", SET_LUATEX, LEFT_PROTRUSION, character_code),
    FONT_INTEGER("rpcode", SET_LUATEX, RIGHT_PROTRUSION, character_code),
    FONT_INTEGER("efcode", SET_LUATEX, EXPANSION_FACTOR, character_code),
    FONT_INTEGER("tagcode", SET_LUATEX, TAG_CODE, character_code),
    FONT_INTEGER("ignoreligaturesinfont", SET_LUATEX, NO_LIGATURES, no_ligatures),
    {"fontname", SET_TEX, CMD_CONVERT, CONVERT_FONT_NAME, .run = expand_to_name_or_number},
    {"fontid", SET_LUATEX, CMD_CONVERT, CONVERT_FONT_ID, .run = expand_to_name_or_number},
    {"fontcharwd", SET_ETEX, CMD_LAST_ITEM, CHARACTER_WIDTH, .fetch = fetch_character_dimension},
    {"fontcharht", SET_ETEX, CMD_LAST_ITEM, CHARACTER_HEIGHT, .fetch = fetch_character_dimension},
    {"fontchardp", SET_ETEX, CMD_LAST_ITEM, CHARACTER_DEPTH, .fetch = fetch_character_dimension},
    {"fontcharic", SET_ETEX, CMD_LAST_ITEM, CHARACTER_ITALIC, .fetch = fetch_character_dimension},
};

void register_font_primitives(void)
{
    REGISTER_PRIMITIVES(font_primitives);
}
