/* The end of an alignment: measuring its columns and setting the glue of its rows and cells. "Size" is a
 * width in an \halign and a height in a \valign. */
#include <math.h>
#include <stdlib.h>

#include "core/build/alignment_state.h"
#include "core/build/nest.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

/* A cell that spans columns widens the last of them, by what the others leave it short. */
static void measure_columns(alignment *table)
{
    int64_t *starts = allocate(table->column_count * sizeof(int64_t));
    int64_t position = 0;
    for (uint32_t at = 0; at < table->column_count; at++) {
        alignment_column *column = &table->columns[at];
        starts[at] = position;
        for (const column_span *span = column->spans; span < column->spans + column->span_count; span++) {
            const int64_t rest = span->size - (position - starts[span->first]);
            if (rest > column->size)
                column->size = (scaled)rest;
        }
        if (column->size == UNMEASURED) {
            column->size = 0;
            column->skip = (glue_spec){0};
        }
        position += (int64_t)column->size + column->skip.width;
    }
    free(starts);
}

static scaled *size_field(const alignment *table, node_ref box)
{
    return table->vertical ? &as_box(box)->height : &as_box(box)->width;
}

/* Packs a row of empty columns to the size asked for. Every real row takes its size and glue setting. */
static node_ref pack_model_row(const alignment *table)
{
    node_list model = {0};
    node_list_add(&model, new_glue(table->first_skip, SKIP_TAB));
    for (uint32_t at = 0; at < table->column_count; at++) {
        const node_ref column = new_node(NODE_UNSET, 0);
        as_box(column)->direction = DIRECTION_TLT;
        *size_field(table, column) = table->columns[at].size;
        node_list_add(&model, column);
        node_list_add(&model, new_glue(table->columns[at].skip, SKIP_TAB));
    }
    const pack_request request = {.size = table->spec.size,
                                  .mode = table->spec.mode,
                                  .direction = UNSET_DIRECTION,
                                  .max_depth = dimension_parameter(DIMEN_MAX_DEPTH)};
    const int32_t outer_line = packing.first_line;
    const scaled overfull_rule = dimension_parameter(DIMEN_OVERFULL_RULE);
    packing.first_line = wrapping_negate(current_list->line);
    overwrite_word(DIMEN_OVERFULL_RULE, 0);
    const node_ref box = table->vertical ? filtered_vpack(model.first, &request, GROUP_PREAMBLE, NO_NODE)
                                         : hpack_with(model.first, &request);
    overwrite_word(DIMEN_OVERFULL_RULE, overfull_rule);
    packing.first_line = outer_line;
    return box;
}

static int64_t set_glue_size(glue_spec glue, const box_fields *model)
{
    if (model->glue_sign == SIGN_STRETCHING && glue.stretch_order == model->glue_order)
        return (int64_t)glue.width + round_to_integer(model->glue_set * glue.stretch);
    if (model->glue_sign == SIGN_SHRINKING && glue.shrink_order == model->glue_order)
        return (int64_t)glue.width - round_to_integer(model->glue_set * glue.shrink);
    return glue.width;
}

/* LuaTeX keeps a box's glue ratio in single precision. */
static float glue_ratio(int64_t needed, scaled available)
{
    return (float)((double)needed / available);
}

/* `excess` is the room that the cell has beyond its natural size. */
static void set_cell_glue(box_fields *cell, int64_t excess)
{
    if (excess == 0) {
        cell->glue_sign = SIGN_NORMAL;
        cell->glue_order = ORDER_NORMAL;
        cell->glue_set = 0;
    } else if (excess > 0) {
        cell->glue_sign = SIGN_STRETCHING;
        cell->glue_set = cell->stretch ? glue_ratio(excess, cell->stretch) : 0;
    } else {
        cell->glue_order = cell->glue_sign;
        cell->glue_sign = SIGN_SHRINKING;
        const bool exhausted = cell->glue_order == ORDER_NORMAL && -excess > cell->shrink;
        cell->glue_set = cell->shrink == 0 ? 0 : exhausted ? 1 : glue_ratio(-excess, cell->shrink);
    }
    cell->stretch = cell->shrink = 0;
}

static node_type box_type(const alignment *table)
{
    return table->vertical ? NODE_VLIST : NODE_HLIST;
}

/* A cell that spans columns is as large as its first, with its glue set for all of them; glue and empty
 * boxes stand in for the others. Returns the next column. */
static uint32_t set_cell(const alignment *table, const box_fields *model, node_ref row, node_ref cell,
                         uint32_t column)
{
    const scaled own_size = table->columns[column].size;
    int64_t room = own_size;
    node_ref last = cell;
    for (unsigned extra = subtype_of(cell); extra > 0 && column + 1 < table->column_count; extra--) {
        const glue_spec skip = table->columns[column++].skip;
        const node_ref filler = new_box(box_type(table), LIST_CELL);
        *size_field(table, filler) = table->columns[column].size;
        room += set_glue_size(skip, model) + table->columns[column].size;
        insert_node_after(last, filler);
        insert_node_after(last, new_glue(skip, SKIP_TAB));
        last = filler;
    }
    box_fields *fields = as_box(cell);
    set_cell_glue(fields, room - *size_field(table, cell));
    if (table->vertical) {
        /* LuaTeX stretches the cells of a \valign by a whole ratio only, and pages must agree. */
        if (fields->glue_sign == SIGN_STRETCHING)
            fields->glue_set = trunc(fields->glue_set);
        fields->width = as_box(row)->width;
    } else {
        fields->height = as_box(row)->height;
        fields->depth = as_box(row)->depth;
    }
    *size_field(table, cell) = own_size;
    fields->shift = 0;
    node_at(cell)->type = (uint8_t)box_type(table);
    set_subtype(cell, LIST_CELL);
    return column + 1;
}

static void set_row(const alignment *table, node_ref model, node_ref row, scaled indent)
{
    box_fields *fields = as_box(row);
    node_at(row)->type = (uint8_t)box_type(table);
    set_subtype(row, LIST_ALIGNMENT);
    *size_field(table, row) = *size_field(table, model);
    fields->glue_order = as_box(model)->glue_order;
    fields->glue_sign = as_box(model)->glue_sign;
    fields->glue_set = as_box(model)->glue_set;
    fields->shift = indent;
    uint32_t column = 0;
    FOR_EACH_NODE (cell, fields->list) {
        if (type_of(cell) == NODE_UNSET && column < table->column_count)
            column = set_cell(table, as_box(model), row, cell, column);
    }
}

/* A rule between rows runs to the alignment's edges. A rule cannot be shifted, so it may need a box. */
static node_ref set_rule(const box_fields *model, node_ref rule, scaled indent)
{
    rule_fields *fields = as_rule(rule);
    if (fields->width == RUNNING_DIMENSION)
        fields->width = model->width;
    if (fields->height == RUNNING_DIMENSION)
        fields->height = model->height;
    if (fields->depth == RUNNING_DIMENSION)
        fields->depth = model->depth;
    if (indent == 0)
        return rule;
    const node_ref box = hpack_natural(rule);
    as_box(box)->shift = indent;
    set_subtype(box, LIST_CELL);
    return box;
}

void set_alignment(alignment *table, scaled indent)
{
    measure_columns(table);
    const node_ref model = pack_model_row(table);
    uint32_t steps = 0;
    for (node_ref item = take_current_list(), next = NO_NODE; item; item = next) {
        next = next_guarded(item, &steps);
        node_at(item)->next = node_at(item)->prev = NO_NODE;
        if (type_of(item) == NODE_UNSET)
            set_row(table, model, item, indent);
        else if (type_of(item) == NODE_RULE)
            item = set_rule(as_box(model), item, indent);
        append_node(item);
    }
    free_node(model);
}
