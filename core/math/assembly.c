/* Building a glyph of any size from parts, some of which repeat and which may overlap. */
#include "core/math/layout.h"

#include "core/registry/callbacks.h"

enum {
    MAX_REPEATS = 100000
};

typedef struct {
    font_id font;
    const glyph_part *parts;
    uint32_t part_count;
    scaled least_overlap;
    bool is_horizontal;
    node_ref box;
    node_ref last;
    int64_t size, stretch; /* so far, with the parts overlapping all they can */
} assembly;

static scaled glyph_extent(const assembly *self, int32_t character)
{
    const glyph_info *glyph = glyph_metrics(self->font, character);
    return self->is_horizontal ? glyph->width : glyph->height + glyph->depth;
}

/* The size that is reached with the least overlaps. */
static int64_t greatest_size(const assembly *self, int32_t repeats)
{
    int64_t size = 0;
    scaled previous_overlap = 0;
    for (const glyph_part *part = self->parts; part < self->parts + self->part_count; part++) {
        const int64_t count = part->extender ? repeats : 1;
        if (count == 0)
            continue;
        const scaled overlap = smaller(part->start_overlap, self->least_overlap);
        size += count * (part->advance ? part->advance : glyph_extent(self, part->character));
        size -= smaller(overlap, previous_overlap) + (count - 1) * smaller(overlap, part->end_overlap);
        previous_overlap = part->end_overlap;
    }
    return size;
}

/* From the first repeat on, each adds the same amount. */
static int32_t repeats_needed(const assembly *self, scaled size)
{
    if (greatest_size(self, 0) >= size)
        return 0;
    const int64_t once = greatest_size(self, 1), gain = greatest_size(self, 2) - once;
    if (once >= size || gain <= 0)
        return 1;
    const int64_t repeats = 1 + (size - once + gain - 1) / gain;
    return repeats < MAX_REPEATS ? (int32_t)repeats : MAX_REPEATS;
}

/* Parts come from the left or from the bottom. */
static void add_item(assembly *self, node_ref item)
{
    box_fields *box = as_box(self->box);
    if (self->is_horizontal && self->last) {
        link_nodes(self->last, item);
    } else {
        link_nodes(item, box->list);
        box->list = item;
    }
    self->last = item;
}

static void add_overlap(assembly *self, scaled most)
{
    if (most <= 0)
        return;
    const node_ref glue = new_node_with(NODE_GLUE, SKIP_USER, attributes_of(self->box));
    as_glue(glue)->spec = (glue_spec){.width = -most, .stretch = most - smaller(most, self->least_overlap)};
    add_item(self, glue);
    self->size -= most;
    self->stretch += as_glue(glue)->spec.stretch;
}

static void add_part(assembly *self, int32_t character)
{
    const node_ref piece = glyph_box(self->font, character, self->box);
    box_fields *box = as_box(self->box);
    add_item(self, piece);
    self->size += glyph_extent(self, character);
    if (self->is_horizontal) {
        box->height = larger(box->height, as_box(piece)->height);
        box->depth = larger(box->depth, as_box(piece)->depth);
    } else {
        box->width = larger(box->width, as_box(piece)->width);
    }
}

static void stretch_to(assembly *self, scaled size)
{
    box_fields *box = as_box(self->box);
    if (size > self->size && self->stretch > 0) {
        const int64_t gain = size - self->size < self->stretch ? size - self->size : self->stretch;
        box->glue_sign = SIGN_STRETCHING;
        box->glue_set = (double)((float)gain / (float)self->stretch);
        self->size += gain;
    }
    *(self->is_horizontal ? &box->width : &box->height) = (scaled)self->size;
}

node_ref make_extensible(font_id id, int32_t character, scaled size, scaled overlap, bool is_horizontal,
                         node_ref attributes)
{
    const glyph_math *data = math_of_glyph(glyph_metrics(id, character));
    const font_array parts = is_horizontal ? data->horizontal_parts : data->vertical_parts;
    assembly self = {.font = id,
                     .parts = glyph_parts(parts),
                     .part_count = parts.count,
                     .least_overlap = larger(overlap, 0),
                     .is_horizontal = is_horizontal,
                     .box = is_horizontal ? new_box(NODE_HLIST, LIST_H_EXTENSIBLE)
                                          : new_box(NODE_VLIST, LIST_V_EXTENSIBLE)};
    set_attributes(self.box, attributes);
    const int32_t repeats = repeats_needed(&self, size);
    scaled previous_overlap = 0;
    for (const glyph_part *part = self.parts; part < self.parts + self.part_count; part++) {
        for (int32_t count = part->extender ? repeats : 1; count > 0; count--) {
            add_overlap(&self, smaller(part->start_overlap, previous_overlap));
            add_part(&self, part->character);
            previous_overlap = part->end_overlap;
        }
    }
    stretch_to(&self, size);
    return self.box;
}

node_ref assemble_glyph(math_glyph whole, scaled size, math_style style, bool is_horizontal, node_ref model)
{
    const scaled overlap = required_parameter(MATH_CONNECTOR_OVERLAP_MIN, style);
    const node_ref attributes = attributes_of(model);
    if (callbacks.make_extensible) {
        const node_ref made =
            callbacks.make_extensible(whole.font, whole.character, size, overlap, is_horizontal, attributes);
        if (is_box(made))
            return made;
        free_list(made);
    }
    return make_extensible(whole.font, whole.character, size, overlap, is_horizontal, attributes);
}
