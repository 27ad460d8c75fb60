/* The node store and the constructors. */
#include <string.h>

#include "core/format/subsystem.h"
#include "core/node/descriptor.h"
#include "core/node/node.h"
#include "core/state/groups.h"
#include "core/state/parameters.h"

#define STORE_BYTES ((size_t)2 << 30)

enum {
    MAX_HYPHEN_MINIMUM = 255,
    MAX_GLYPH_LANGUAGE = 0x7FFF
};

node_record *node_records;
node_store_state node_store;
void (*stamp_node_source)(node_record *node);

static arena node_arena;

/* The arena has one record more than the limit, for the ghost. */
node_ref grow_node_store(void)
{
    arena_extend(&node_arena, sizeof(node_record));
    return node_store.limit++;
}

node_ref ghost_of(node_ref freed)
{
    const node_ref ghost = node_store.limit;
    node_record *record = node_at(ghost);
    *record = *node_at(freed);
    record->type = record->former_type;
    if (type_of(record->former_attributes) == NODE_ATTRIBUTE_LIST)
        record->attributes = record->former_attributes;
    record->source_file = record->source_line = 0;
    const node_descriptor *descriptor = descriptor_of(ghost);
    for (unsigned i = 0; i < descriptor->list_count; i++)
        *(node_ref *)field_address(ghost, descriptor->lists[i]) = NO_NODE;
    for (unsigned i = 0; i < descriptor->value_count; i++) {
        node_value *value = field_address(ghost, descriptor->values[i]);
        if (value->kind != VALUE_NUMBER)
            *value = (node_value){0};
    }
    if (descriptor->has_mark)
        record->mark.tokens = 0;
    return ghost;
}

static inline void set_defaults(node_record *record)
{
    switch (record->type) {
    case NODE_HLIST:
    case NODE_VLIST:
        record->box.direction = UNSET_DIRECTION;
        break;
    case NODE_RULE:
        record->rule.width = record->rule.height = record->rule.depth = RUNNING_DIMENSION;
        record->rule.direction = UNSET_DIRECTION;
        break;
    case NODE_GLYPH:
        record->glyph.left_min = record->glyph.right_min = 1;
        break;
    case NODE_FRACTION:
        record->fraction.family = -1;
        break;
    case NODE_FENCE:
        record->fence.class = -1;
        break;
    default:
        break;
    }
}

static inline node_ref make_node(node_type type, unsigned subtype, node_ref attributes)
{
    const node_ref node = take_node_record();
    node_record *record = node_at(node);
    memset(record, 0, sizeof *record);
    record->type = (uint8_t)type;
    record->subtype = (uint16_t)subtype;
    record->attributes = keep_attributes(attributes);
    set_defaults(record);
    if (UNLIKELY(stamp_node_source))
        stamp_node_source(record);
    return node;
}

node_ref new_node(node_type type, unsigned subtype)
{
    return make_node(type, subtype,
                     descriptor_for(type, subtype)->has_attributes ? current_attributes() : NO_NODE);
}

node_ref new_node_with(node_type type, unsigned subtype, node_ref attributes)
{
    return make_node(type, subtype, attributes);
}

node_ref new_list_head(void)
{
    return make_node(NODE_TEMP, 0, NO_NODE);
}

node_ref new_box(node_type type, list_subtype subtype)
{
    const node_ref box = new_node(type, subtype);
    as_box(box)->direction = (int8_t)integer_parameter(INT_TEXT_DIRECTION);
    return box;
}

node_ref new_rule(rule_subtype subtype)
{
    return new_node(NODE_RULE, subtype);
}

node_ref new_glyph(font_id font, int32_t character)
{
    const node_ref glyph = make_node(NODE_GLYPH, 0, current_attributes());
    as_glyph(glyph)->font = font;
    as_glyph(glyph)->character = character;
    return glyph;
}

static uint8_t hyphen_minimum(slot_id parameter)
{
    const int32_t value = integer_parameter(parameter);
    return value > 0 && value < MAX_HYPHEN_MINIMUM ? (uint8_t)value : MAX_HYPHEN_MINIMUM;
}

node_ref new_character(font_id font, int32_t character)
{
    const node_ref node = make_node(NODE_GLYPH, GLYPH_CHARACTER, current_attributes());
    glyph_fields *glyph = as_glyph(node);
    glyph->font = font;
    glyph->character = character;
    glyph->language = (uint16_t)(integer_parameter(INT_SET_LANGUAGE) & MAX_GLYPH_LANGUAGE);
    glyph->left_min = hyphen_minimum(INT_LEFT_HYPHEN_MIN);
    glyph->right_min = hyphen_minimum(INT_RIGHT_HYPHEN_MIN);
    glyph->uc_hyph = integer_parameter(INT_UC_HYPH) > 0;
    return node;
}

node_ref new_glue(glue_spec spec, glue_subtype subtype)
{
    const node_ref glue = make_node(NODE_GLUE, subtype, current_attributes());
    as_glue(glue)->spec = spec;
    return glue;
}

node_ref new_parameter_glue(glue_subtype subtype)
{
    const slot_id parameter = subtype >= SKIP_THIN_MU ? GLUE_THIN_MU_SKIP + (subtype - SKIP_THIN_MU)
                                                      : GLUE_LINE_SKIP + (subtype - SKIP_LINE);
    return new_glue(glue_parameter(parameter), subtype);
}

node_ref new_glue_spec(glue_spec spec)
{
    const node_ref node = make_node(NODE_GLUE_SPEC, 0, NO_NODE);
    as_glue(node)->spec = spec;
    return node;
}

node_ref new_kern(scaled width, kern_subtype subtype)
{
    const node_ref kern = make_node(NODE_KERN, subtype, current_attributes());
    as_kern(kern)->width = width;
    return kern;
}

node_ref new_penalty(int32_t amount, penalty_subtype subtype)
{
    const node_ref penalty = make_node(NODE_PENALTY, subtype, current_attributes());
    as_penalty(penalty)->amount = amount;
    return penalty;
}

node_ref new_disc(disc_subtype subtype)
{
    const node_ref disc = new_node(NODE_DISC, subtype);
    as_disc(disc)->penalty = integer_parameter(INT_HYPHEN_PENALTY);
    return disc;
}

node_ref new_math(scaled surround, math_subtype subtype)
{
    const node_ref math = new_node(NODE_MATH, subtype);
    as_math(math)->surround = surround;
    return math;
}

node_ref new_dir(text_direction direction, dir_subtype subtype)
{
    const node_ref dir = new_node(NODE_DIR, subtype);
    as_dir(dir)->direction = (int8_t)direction;
    as_dir(dir)->level = (int32_t)groups.level + 1;
    return dir;
}

node_ref new_margin_kern(scaled width, node_ref glyph, margin_kern_subtype side)
{
    const node_ref kern = new_node(NODE_MARGIN_KERN, side);
    as_margin_kern(kern)->width = width;
    as_margin_kern(kern)->glyph = copy_node(glyph);
    return kern;
}

node_ref new_whatsit(whatsit_kind kind)
{
    return new_node(NODE_WHATSIT, kind);
}

static void set_up(void)
{
    arena_reserve(&node_arena, "node memory size", STORE_BYTES);
    node_records = node_arena.base;
    format_keep_arena(&node_arena);
    format_keep_block("node store", &node_store, sizeof node_store);
    format_keep_block("attribute cache", &attribute_cache, sizeof attribute_cache);
    derive_descriptors();
}

static void start_fresh(void)
{
    arena_extend(&node_arena, sizeof(node_record));
    node_at(grow_node_store())->type = NODE_FREE;
}

const subsystem node_subsystem = {.setup = set_up, .start_fresh = start_fresh};
