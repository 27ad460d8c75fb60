/* What the files that turn noads into boxes share. Each construct has a file; convert.c drives them.
 *
 * A function that sets a noad leaves the result either in its nucleus, as a box to which scripts are then
 * attached, or, when nothing is left to do, in its `converted` field. New nodes take the attributes of
 * the node that they come from, never the current ones. */
#ifndef QUOIN_MATH_LAYOUT_H
#define QUOIN_MATH_LAYOUT_H

#include "core/font/font.h"
#include "core/math/convert.h"
#include "core/math/styles.h"
#include "core/node/pack.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    MAX_VARIANTS = 10000 /* a longer chain of larger glyphs is a loop in the font */
};

typedef struct {
    font_id font;
    int32_t character;
    const glyph_info *glyph; /* NULL if the font lacks it */
} math_glyph;

static inline scaled larger(scaled a, scaled b)
{
    return a > b ? a : b;
}

static inline scaled smaller(scaled a, scaled b)
{
    return a < b ? a : b;
}

static inline scaled total_height(node_ref box)
{
    return as_box(box)->height + as_box(box)->depth;
}

static inline bool is_math_character(node_ref field)
{
    return type_of(field) == NODE_MATH_CHAR || type_of(field) == NODE_MATH_TEXT_CHAR;
}

static inline bool has_scripts(node_ref noad)
{
    return as_noad(noad)->sub || as_noad(noad)->sup;
}

/* boxes.c */

/* Reports an error, and gives 0, if the parameter is not set. */
scaled required_parameter(math_parameter parameter, math_style style);
scaled axis_height(math_style style);
/* Whether the font's italic corrections and accents follow OpenType's rules. */
bool is_opentype_math(font_id id);
/* Looks up a math character, and reports it if its family or its glyph is missing. */
math_glyph fetch_glyph(node_ref field, math_style style);
/* The font of the last character fetched. It decides the rules for constructs with no font of their own. */
font_id latest_math_font(void);

node_ref math_kern(scaled width, kern_subtype subtype, node_ref model);
node_ref math_glyph_node(font_id id, int32_t character, node_ref model);
node_ref math_box(node_type type, list_subtype subtype, node_ref model);
node_ref math_hpack(node_ref list, list_subtype subtype, node_ref model);
node_ref math_vpack(node_ref list, list_subtype subtype, node_ref model);
/* A box the size of one glyph. In a traditional font that includes the italic correction. */
node_ref glyph_box(font_id id, int32_t character, node_ref model);
/* Links the nodes of an array that ends with NO_NODE, and returns the first. */
node_ref chain_nodes(const node_ref *nodes);
#define CHAIN(...) chain_nodes((const node_ref[]){__VA_ARGS__, NO_NODE})

/* The thickness of a rule and the family whose font may draw it, as \mathrulethicknessmode has them. */
typedef struct {
    scaled thickness;
    int32_t family;
} math_rule;

math_rule choose_rule(scaled thickness, int32_t family, math_constant constant, math_style style);
node_ref math_rule_node(math_rule rule, rule_subtype subtype, math_style style, node_ref model);

/* Converts a field, which may be absent, and returns its contents as one unshifted box. */
node_ref field_to_box(node_ref field, math_style style, list_subtype subtype);
/* Centres the contents of a box in the given width. */
node_ref widen_box(node_ref box, scaled width);
void set_nucleus_box(node_ref noad, node_ref box);

/* delimiters.c */

typedef struct {
    node_ref box;
    scaled italic;
    bool is_assembled; /* made of parts */
} sized_delimiter;

/* The smallest variant that is at least `size` tall, centred on the baseline or on the axis. `delimiter`
 * may be NO_NODE. */
sized_delimiter vertical_delimiter(node_ref delimiter, math_style style, scaled size, bool on_axis);
/* The same for a width, from the fonts of `font_size`. */
sized_delimiter horizontal_delimiter(node_ref delimiter, math_size font_size, math_style style, scaled size);
void set_fence(node_ref fence, math_style style, scaled height, scaled depth);

/* assembly.c */

node_ref assemble_glyph(math_glyph whole, scaled size, math_style style, bool is_horizontal, node_ref model);

/* scripts.c */

typedef struct {
    scaled italic; /* of the nucleus, not yet added */
    scaled superscript, subscript;
} script_offsets;

/* Puts the scripts after `converted`, which holds the nucleus. */
void attach_scripts(node_ref noad, math_style style, script_offsets offsets);

/* The constructs. */

/* Returns the offsets for scripts that are left to attach. */
script_offsets set_operator(node_ref noad, math_style style);
void set_radical(node_ref noad, math_style style);
void set_overline(node_ref noad, math_style style);
void set_underline(node_ref noad, math_style style);
void set_accents(node_ref noad, math_style style);
void set_fraction(node_ref noad, math_style style);
/* Applies the font's ligatures and kerns between an ordinary atom and the next. */
void join_characters(node_ref noad, math_style style);

#endif
