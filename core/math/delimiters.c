/* Choosing a delimiter of the right size, and setting fences. */
#include "core/math/layout.h"

/* Bits of \mathdelimitersmode. */
enum {
    NOTHING_IS_SHIFTED = 0x01,
    FENCES_ARE_UNSHIFTED = 0x08,
    ONLY_ASSEMBLY_IS_SHIFTED = 0x10
};

typedef struct {
    math_size font_size;
    scaled wanted;
    bool is_horizontal;
    math_glyph best;
    scaled best_size;
    int32_t base;
    bool has_parts;
} variant_search;

/* Looks through one character's chain of variants. Returns whether one will do. */
static bool search_variants(variant_search *self, int32_t family, int32_t character)
{
    if (family == 0 && character == 0)
        return false;
    const font_id id = family_font(family, self->font_size);
    const glyph_info *glyph = NULL;
    self->base = character;
    for (int tries = 0; tries < MAX_VARIANTS && (glyph = find_glyph(id, character)); tries++) {
        const scaled size = self->is_horizontal ? glyph->width : glyph->height + glyph->depth;
        if (size > self->best_size) {
            self->best = (math_glyph){id, character, glyph};
            self->best_size = size;
            if (size >= self->wanted)
                return true;
        }
        const glyph_math *data = math_of_glyph(glyph);
        if (glyph->tag == TAG_EXTENSIBLE) {
            self->best = (math_glyph){id, character, glyph};
            self->has_parts = (self->is_horizontal ? data->horizontal_parts : data->vertical_parts).count > 0;
            return true;
        }
        if (glyph->tag != TAG_LIST)
            break;
        character = data->next_larger;
    }
    return false;
}

static sized_delimiter make_delimiter(node_ref delimiter, variant_search search, math_style style)
{
    const delimiter_fields codes =
        type_of(delimiter) == NODE_DELIMITER ? *as_delimiter(delimiter) : (delimiter_fields){0};
    if (!search_variants(&search, codes.small_family, codes.small_character))
        search_variants(&search, codes.large_family, codes.large_character);
    const math_glyph best = search.best;
    const list_subtype subtype = search.is_horizontal ? LIST_H_DELIMITER : LIST_V_DELIMITER;
    sized_delimiter made = {.is_assembled = search.has_parts};
    if (!best.glyph) {
        made.box = math_box(NODE_HLIST, subtype, delimiter);
        as_box(made.box)->width = search.is_horizontal ? 0 : dimension_parameter(DIMEN_NULL_DELIMITER_SPACE);
    } else if (search.has_parts) {
        const glyph_info *base = glyph_metrics(best.font, search.base);
        made.italic = is_opentype_math(best.font) ? math_of_glyph(base)->vertical_italic : base->italic;
        made.box = assemble_glyph(best, search.wanted, style, search.is_horizontal, delimiter);
    } else {
        made.italic = best.glyph->italic;
        made.box = glyph_box(best.font, best.character, delimiter);
    }
    return made;
}

static bool is_empty_delimiter(node_ref node)
{
    const delimiter_fields *codes = as_delimiter(node);
    return type_of(node) == NODE_DELIMITER && !codes->small_family && !codes->small_character &&
           !codes->large_family && !codes->large_character;
}

static bool stays_unshifted(sized_delimiter made)
{
    const int32_t mode = integer_parameter(INT_MATH_DELIMITERS_MODE);
    return (mode & NOTHING_IS_SHIFTED) || (!made.is_assembled && (mode & ONLY_ASSEMBLY_IS_SHIFTED));
}

sized_delimiter vertical_delimiter(node_ref delimiter, math_style style, scaled size, bool on_axis)
{
    const sized_delimiter made =
        make_delimiter(delimiter, (variant_search){.font_size = size_of_style(style), .wanted = size}, style);
    box_fields *box = as_box(made.box);
    if (!is_empty_delimiter(delimiter) && !stays_unshifted(made))
        box->shift = half(box->height - box->depth) - (on_axis ? axis_height(style) : 0);
    return made;
}

sized_delimiter horizontal_delimiter(node_ref delimiter, math_size font_size, math_style style, scaled size)
{
    return make_delimiter(
        delimiter, (variant_search){.font_size = font_size, .wanted = size, .is_horizontal = true}, style);
}

/* The size that \delimiterfactor and \delimitershortfall ask for around material of these dimensions. */
static scaled delimiter_size_for(scaled height, scaled depth, scaled axis)
{
    const int64_t reach = larger(height - axis, depth + axis);
    const int64_t by_factor = reach / 500 * integer_parameter(INT_DELIMITER_FACTOR);
    const int64_t by_shortfall = 2 * reach - dimension_parameter(DIMEN_DELIMITER_SHORTFALL);
    return (scaled)(by_factor > by_shortfall ? by_factor : by_shortfall);
}

static sized_delimiter fence_delimiter(node_ref fence, math_style style, scaled size, bool on_axis)
{
    const sized_delimiter made = vertical_delimiter(as_fence(fence)->delimiter, style, size, on_axis);
    if (integer_parameter(INT_MATH_DELIMITERS_MODE) & FENCES_ARE_UNSHIFTED)
        as_box(made.box)->shift = 0;
    return made;
}

/* A fence with a height or a depth of its own is wrapped in a box of those dimensions. */
static sized_delimiter fence_of_given_size(node_ref fence, math_style style)
{
    const fence_fields *given = as_fence(fence);
    sized_delimiter made = fence_delimiter(fence, style, given->height + given->depth, false);
    const node_ref wrapper = math_box(NODE_HLIST, LIST_UNKNOWN, fence);
    box_fields *inner = as_box(made.box), *outer = as_box(wrapper);
    if (made.is_assembled)
        inner->shift = given->depth;
    const bool is_exact = has_noad_option(fence, NOAD_OPTION_EXACT);
    const scaled rise = has_noad_option(fence, NOAD_OPTION_AXIS) ? axis_height(style) : 0;
    outer->height = (is_exact ? inner->height - inner->shift : given->height) + rise;
    outer->depth = (is_exact ? inner->depth + inner->shift : given->depth) - rise;
    outer->width = inner->width;
    outer->direction = DIRECTION_TLT;
    outer->list = made.box;
    inner->shift -= rise;
    made.box = wrapper;
    return made;
}

void set_fence(node_ref fence, math_style style, scaled height, scaled depth)
{
    fence_fields *parts = as_fence(fence);
    const bool on_axis = !has_noad_option(fence, NOAD_OPTION_NO_AXIS);
    const sized_delimiter made =
        parts->height != 0 || parts->depth != 0
            ? fence_of_given_size(fence, style)
            : fence_delimiter(fence, style,
                              delimiter_size_for(height, depth, on_axis ? axis_height(style) : 0), on_axis);
    parts->converted = made.box;
}
