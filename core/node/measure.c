/* The sizes of glyphs, boxes and stretches of list, in any direction, and what font expansion can add. */
#include "core/font/font.h"
#include "core/node/pack.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    /* \glyphdimensionsmode: how a vertical offset counts. Other values ignore it. */
    OFFSET_NEVER_DEEPENS,
    OFFSET_MOVES,
    OFFSET_ONLY_GROWS,

    THOUSAND = 1000,
    MILLION = 1000000,
};

static const glyph_info *metrics_of(node_ref glyph)
{
    return glyph_metrics(as_glyph(glyph)->font, as_glyph(glyph)->character);
}

static scaled at_least_zero(scaled size)
{
    return size > 0 ? size : 0;
}

static inline box_size upright_size(node_ref glyph)
{
    const glyph_info *metrics = metrics_of(glyph);
    const scaled offset = as_glyph(glyph)->y_offset;
    box_size size = {metrics->width, metrics->height, metrics->depth};
    if (UNLIKELY(offset)) {
        const int32_t mode = integer_parameter(INT_GLYPH_DIMENSIONS_MODE);
        if (mode == OFFSET_NEVER_DEEPENS || mode == OFFSET_MOVES || (mode == OFFSET_ONLY_GROWS && offset > 0))
            size.height = wrapping_add(size.height, offset);
        if (mode == OFFSET_MOVES || mode == (offset > 0 ? OFFSET_NEVER_DEEPENS : OFFSET_ONLY_GROWS))
            size.depth = wrapping_add(size.depth, wrapping_negate(offset));
    }
    size.height = at_least_zero(size.height);
    size.depth = at_least_zero(size.depth);
    return size;
}

scaled glyph_width(node_ref glyph)
{
    return metrics_of(glyph)->width;
}

scaled glyph_height(node_ref glyph)
{
    return upright_size(glyph).height;
}

scaled glyph_depth(node_ref glyph)
{
    return upright_size(glyph).depth;
}

/* The size of something that lies across the list. */
static box_size turned_size(box_size size, int direction)
{
    const scaled length = wrapping_add(size.height, size.depth);
    if (direction == DIRECTION_RTT)
        return (box_size){length, size.width / 2, size.width / 2};
    return (box_size){length, size.width, 0};
}

box_size glyph_size_in(node_ref glyph, int direction)
{
    box_size size = upright_size(glyph);
    if (UNLIKELY(direction >= DIRECTION_LTL))
        return turned_size(size, direction);
    const int32_t expansion = as_glyph(glyph)->expansion;
    if (UNLIKELY(expansion))
        size.width = (scaled)scale_rounded(size.width, wrapping_add(MILLION, expansion), MILLION);
    return size;
}

box_size box_size_in(node_ref box, int direction)
{
    const box_fields *fields = as_box(box);
    const box_size size = {fields->width, fields->height, fields->depth};
    if (!directions_are_parallel(direction, fields->direction))
        return turned_size(size, direction);
    if (direction == DIRECTION_RTT) {
        const scaled middle = wrapping_add(size.height, size.depth) / 2;
        return (box_size){size.width, middle, middle};
    }
    if (direction == DIRECTION_LTL && fields->direction == DIRECTION_RTT)
        return (box_size){size.width, size.depth, size.height};
    return size;
}

static scaled in_thousandths(scaled size, int32_t thousandths)
{
    return (scaled)scale_rounded(size, thousandths, THOUSAND);
}

/* `limit` is negative for shrinking. */
static scaled glyph_flexibility(node_ref glyph, int32_t limit)
{
    const glyph_info *metrics = metrics_of(glyph);
    if (metrics->expansion_factor <= 0)
        return 0;
    const scaled change = in_thousandths(metrics->width, THOUSAND + limit) - metrics->width;
    return in_thousandths(at_least_zero(limit > 0 ? change : -change), metrics->expansion_factor);
}

expansion_limits expansion_limits_of(node_ref glyph)
{
    const font *owner = font_at(as_glyph(glyph)->font);
    const expansion_limits own = {owner->expansion_step, owner->max_stretch, owner->max_shrink};
    expansion_limits ruled = packing.expansion.limits;
    if (LIKELY(ruled.step == 0) || own.step == 0)
        return own;
    if (packing.expansion.is_ceiling) {
        ruled.max_stretch = own.max_stretch ? ruled.max_stretch : 0;
        ruled.max_shrink = own.max_shrink ? ruled.max_shrink : 0;
    }
    return ruled;
}

scaled glyph_stretch(node_ref glyph)
{
    const int32_t limit = expansion_limits_of(glyph).max_stretch;
    return limit > 0 ? glyph_flexibility(glyph, limit) : 0;
}

scaled glyph_shrink(node_ref glyph)
{
    const int32_t limit = expansion_limits_of(glyph).max_shrink;
    return limit > 0 ? glyph_flexibility(glyph, -limit) : 0;
}

/* A kern follows the mean of the glyphs on its two sides. */
static scaled kern_flexibility(node_ref kern, bool stretching)
{
    const node_ref left = prev_of(kern), right = next_of(kern);
    const scaled width = as_kern(kern)->width;
    if (width == 0 || !is_glyph(left) || !is_glyph(right))
        return 0;
    const expansion_limits before = expansion_limits_of(left), after = expansion_limits_of(right);
    const int32_t limit = stretching ? (before.max_stretch + after.max_stretch) / 2
                                     : (before.max_shrink + after.max_shrink) / 2;
    const scaled change = stretching ? in_thousandths(width, THOUSAND + limit) - width
                                     : width - in_thousandths(width, THOUSAND - limit);
    return in_thousandths(change,
                          (metrics_of(left)->expansion_factor + metrics_of(right)->expansion_factor) / 2);
}

scaled kern_stretch(node_ref kern)
{
    return kern_flexibility(kern, true);
}

scaled kern_shrink(node_ref kern)
{
    return kern_flexibility(kern, false);
}
