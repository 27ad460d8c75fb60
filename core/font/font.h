/* Fonts as the typesetter reads them: metrics, ligatures, kerns, math data and virtual commands. A font
 * holds no pointer, so a format keeps it as it is. core/font/define.h makes and changes fonts.
 * A `font` never moves. A `glyph_info` stays where it is until characters are added to its font. */
#ifndef QUOIN_FONT_FONT_H
#define QUOIN_FONT_FONT_H

#include "core/font/math_constants.h"
#include "core/format/image.h"

enum {
    LEFT_BOUNDARY = -1, /* characters that stand for the edges of a word */
    RIGHT_BOUNDARY = -2,
    NO_CHARACTER = -3,
    MAX_FONT_CHARACTER = 0x1FFFFF, /* font loaders put glyphs above Unicode's range */
    UNSET_ACCENT = INT32_MIN,
    GLYPH_PAGE_BITS = 7,
    GLYPH_PAGE_SIZE = 1 << GLYPH_PAGE_BITS,
};

/* \fontdimen numbers. */
enum {
    FONT_SLANT = 1,
    FONT_SPACE,
    FONT_SPACE_STRETCH,
    FONT_SPACE_SHRINK,
    FONT_X_HEIGHT,
    FONT_QUAD,
    FONT_EXTRA_SPACE
};

/* A counted array in the image heap. */
typedef struct {
    image_ref items;
    uint32_t count;
} font_array;

typedef struct {
    int32_t next; /* the character that follows, or RIGHT_BOUNDARY */
    scaled amount;
} font_kern;

/* A ligature's type, as in a TFM file: =: is 0 and |=:|>> is 11. */
enum {
    LIGATURE_KEEPS_RIGHT = 1,
    LIGATURE_KEEPS_LEFT = 2,
    LIGATURE_SKIP_SHIFT = 2
};

typedef struct {
    int32_t next;
    int32_t result;
    int32_t type;
} font_ligature;

/* One piece of an extensible character, from the bottom or the left. A TFM recipe has this form too, with
 * no overlaps and no advances. */
typedef struct {
    int32_t character;
    int32_t extender; /* not 0: may repeat */
    scaled start_overlap, end_overlap, advance;
} glyph_part;

typedef enum {
    CORNER_TOP_RIGHT,
    CORNER_BOTTOM_RIGHT,
    CORNER_BOTTOM_LEFT,
    CORNER_TOP_LEFT,
    CORNER_COUNT
} glyph_corner;

typedef struct {
    scaled height, kern;
} math_kern_step;

typedef enum {
    VIRTUAL_CHARACTER, /* `character` of `font`, then move right by its width */
    VIRTUAL_PUSH,      /* pushes and pops need not balance in a font from Lua */
    VIRTUAL_POP,
    VIRTUAL_RIGHT,        /* `amount` */
    VIRTUAL_DOWN,         /* `amount` */
    VIRTUAL_RULE,         /* `height` and `width`, then move right */
    VIRTUAL_SPECIAL,      /* `text` */
    VIRTUAL_LITERAL,      /* `text` in `mode` */
    VIRTUAL_LITERAL_MODE, /* `mode` alone */
    VIRTUAL_NODE,         /* `box`, an hlist that the font owns; then move right by its width */
    VIRTUAL_LUA,          /* `function`: call font_hooks.run_virtual_function */
} virtual_kind;

typedef enum {
    VIRTUAL_MODE_ORIGIN,
    VIRTUAL_MODE_PAGE,
    VIRTUAL_MODE_DIRECT,
    VIRTUAL_MODE_RAW,
    VIRTUAL_MODE_TEXT,
    VIRTUAL_MODE_FONT
} virtual_mode;

/* Lengths are scaled points at the font's size. `text` is image_size(text) - 1 bytes: font_text_length. */
typedef struct {
    virtual_kind kind;
    union {
        int32_t character, function;
        scaled amount, height;
        image_ref text;
        node_ref box;
    };
    union {
        font_id font;
        scaled width;
        virtual_mode mode;
    };
} virtual_command;

/* What only math characters have. */
typedef struct {
    int32_t next_larger;              /* when the glyph's tag is TAG_LIST */
    scaled top_accent, bottom_accent; /* or UNSET_ACCENT */
    scaled vertical_italic;
    font_array vertical_parts, horizontal_parts; /* glyph_part */
    font_array kerns[CORNER_COUNT];              /* math_kern_step */
} glyph_math;

typedef enum {
    TAG_NONE,
    TAG_LIGATURE,
    TAG_LIST,      /* has a next larger character */
    TAG_EXTENSIBLE /* has parts */
} glyph_tag;

typedef struct {
    scaled width, height, depth, italic;
    font_array kerns;     /* font_kern, sorted by `next` */
    font_array ligatures; /* font_ligature, sorted by `next` */
    image_ref commands;   /* virtual_command; 0 for a real character */
    image_ref math;       /* glyph_math, or 0 */
    image_ref name, to_unicode;
    int32_t left_protrusion, right_protrusion, expansion_factor; /* \lpcode, \rpcode, \efcode */
    uint16_t index;                                              /* in the font program */
    uint8_t tag;                                                 /* a glyph_tag */
    bool used;                                                   /* ship-out sets it */
} glyph_info;

typedef enum {
    FONT_TYPE_UNKNOWN,
    FONT_TYPE_VIRTUAL,
    FONT_TYPE_REAL
} font_type;

/* The strings of a font. */
typedef enum {
    FONT_NAME,
    FONT_AREA,
    FONT_FILE_NAME,
    FONT_FULL_NAME,
    FONT_POSTSCRIPT_NAME,
    FONT_ENCODING_NAME,
    FONT_CID_REGISTRY,
    FONT_CID_ORDERING,
    FONT_ATTRIBUTES,
    FONT_STRING_COUNT
} font_string_id;

typedef struct {
    image_ref pages; /* for each GLYPH_PAGE_SIZE characters, 0 or an array of places in `glyphs` */
    uint32_t page_count;
    image_ref glyphs; /* glyph_info; place 0 is not used */
    uint32_t glyph_count, glyph_capacity;
    uint32_t left_boundary, right_boundary; /* places in `glyphs`, or 0 */
    int32_t first_character, last_character;

    font_array parameters;     /* scaled, from \fontdimen1; at least seven */
    font_array math_constants; /* scaled, from constant 1; none in a traditional font */
    scaled size, design_size;
    int32_t hyphen_character, skew_character;
    int32_t max_stretch, max_shrink, expansion_step; /* \expandglyphsinfont; the step is 0 without it */
    cs_id identifier;                                /* hidden; what \the\font gives */

    bool exists;
    bool has_ligatures, has_kerns, has_commands; /* false: no glyph has any */
    bool old_math;                               /* typeset math as with a TFM font */
    bool used;                                   /* ship-out sets it */
    bool touched;                                /* Lua may no longer replace it */
    font_type type;

    /* What back ends need. include/quoin/font.h has the enumerations. */
    image_ref strings[FONT_STRING_COUNT];
    uint32_t checksum;
    int32_t direction;
    int32_t format, embedding, writing_mode, identity;
    int32_t encoding_bytes, subfont, stream_provider, units_per_em;
    int32_t cid_version, cid_supplement;
    int32_t slant, extend, squeeze; /* thousandths */
    int32_t render_mode, stroke_width;
    bool has_to_unicode;
} font;

/* What the Lua layer does for fonts. Each may be NULL. */
typedef struct {
    void (*run_virtual_function)(int32_t function, font_id id, int32_t character);
    /* The font with this number is gone, or is no longer what Lua described. */
    void (*forget_font)(font_id id);
} font_hook_table;

extern font_hook_table font_hooks;
extern arena font_table;

/* Every font's number is below this. */
static inline font_id font_limit(void)
{
    return (font_id)(font_table.used / sizeof(font));
}

static inline bool font_exists(font_id id)
{
    return (uint32_t)id < (uint32_t)font_limit() && ((const font *)font_table.base)[id].exists;
}

/* Any number is safe, here and below: one that is no font's behaves as \nullfont. */
static inline font *font_at(font_id id)
{
    const bool in_range = (size_t)(uint32_t)id * sizeof(font) < font_table.used;
    return (font *)font_table.base + (LIKELY(in_range) ? id : NULL_FONT);
}

/* NULL when the font lacks the character, which may be a boundary or any other number. */
static inline glyph_info *glyph_in(const font *owner, int32_t character)
{
    const uint32_t page_number = (uint32_t)character >> GLYPH_PAGE_BITS;
    uint32_t place = 0;
    if (LIKELY(page_number < owner->page_count)) {
        const image_ref page = ((const image_ref *)image_at(owner->pages))[page_number];
        if (LIKELY(page))
            place = ((const uint32_t *)image_at(page))[character & (GLYPH_PAGE_SIZE - 1)];
    } else if (character == LEFT_BOUNDARY) {
        place = owner->left_boundary;
    } else if (character == RIGHT_BOUNDARY) {
        place = owner->right_boundary;
    }
    return place ? (glyph_info *)image_at(owner->glyphs) + place : NULL;
}

static inline glyph_info *find_glyph(font_id id, int32_t character)
{
    return glyph_in(font_at(id), character);
}

static inline bool character_exists(font_id id, int32_t character)
{
    return find_glyph(id, character) != NULL;
}

extern const glyph_info missing_glyph;
extern const glyph_math no_glyph_math;

/* Never NULL: a missing character has no size. */
static inline const glyph_info *glyph_metrics(font_id id, int32_t character)
{
    const glyph_info *found = find_glyph(id, character);
    return LIKELY(found) ? found : &missing_glyph;
}

/* Never NULL. */
static inline const glyph_math *math_of_glyph(const glyph_info *glyph)
{
    return glyph->math ? image_at(glyph->math) : &no_glyph_math;
}

/* The first of `parts.count` parts. */
static inline const glyph_part *glyph_parts(font_array parts)
{
    return image_at(parts.items);
}

static inline const math_kern_step *math_kern_steps(font_array steps)
{
    return image_at(steps.items);
}

/* The commands of a character whose `commands` is not 0. Lua code that a command runs may replace them:
 * look the glyph up again after it. */
static inline const virtual_command *virtual_commands(const glyph_info *glyph, size_t *count)
{
    *count = image_size(glyph->commands) / sizeof(virtual_command);
    return image_at(glyph->commands);
}

/* NULL when the pair has none. `next` may be RIGHT_BOUNDARY. */
const font_kern *find_kern(const glyph_info *left, int32_t next);
const font_ligature *find_ligature(const glyph_info *left, int32_t next);

/* 0 when the pair has none. */
static inline scaled kern_between(font_id id, int32_t left, int32_t right)
{
    const glyph_info *glyph = glyph_metrics(id, left);
    const font_kern *kern = glyph->kerns.count ? find_kern(glyph, right) : NULL;
    return kern ? kern->amount : 0;
}

/* \fontdimen; 0 beyond the last. */
static inline scaled font_parameter(font_id id, int32_t number)
{
    const font_array parameters = font_at(id)->parameters;
    return (uint32_t)number - 1 < parameters.count ? ((const scaled *)image_at(parameters.items))[number - 1]
                                                   : 0;
}

static inline bool font_has_math_constants(font_id id)
{
    return font_at(id)->math_constants.count > 0;
}

/* UNDEFINED_MATH_CONSTANT when the font does not give it. */
static inline scaled font_math_constant(font_id id, math_constant which)
{
    const font_array constants = font_at(id)->math_constants;
    return (uint32_t)which - 1 < constants.count ? ((const scaled *)image_at(constants.items))[which - 1]
                                                 : UNDEFINED_MATH_CONSTANT;
}

/* NULL for a text that is not there. */
static inline const char *font_text(image_ref text)
{
    return text ? image_at(text) : NULL;
}

static inline size_t font_text_length(image_ref text)
{
    return text ? image_size(text) - 1 : 0;
}

/* Never NULL. */
static inline const char *font_name(font_id id)
{
    const image_ref name = font_at(id)->strings[FONT_NAME];
    return name ? image_at(name) : "";
}

/* The control sequence that \the\font gives. */
cs_id font_identifier(font_id id);
/* As in a box display: "\tenrm", with more as \tracingfonts asks. */
void print_font_identifier(font_id id);
/* As \fontname gives it: "cmr10 at 12.0pt". */
void print_font_name(font_id id);
/* As \meaning gives it: "select font cmr10 at 12.0pt". */
void print_font_selection(font_id id);

/* Scans \font, a font's identifier, or \textfont and a family. */
font_id scan_font_identifier(void);

/* Calls the glyph_not_found callback, or else says "Missing character" as \tracinglostchars asks. */
void report_missing_character(font_id id, int32_t character);

#endif
