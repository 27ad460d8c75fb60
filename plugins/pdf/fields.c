#include "fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "graphics.h"
#include "settings.h"

quoin_field pdf_field_id(pdf_field field)
{
#define NAME(name) #name,
    static const char *const names[FIELD_COUNT] = {PDF_FOR_EACH_FIELD(NAME)};
#undef NAME
    static quoin_field ids[FIELD_COUNT];
    if (!ids[field])
        ids[field] = pdf_host->nodes->find_field(names[field]);
    return ids[field];
}

int32_t pdf_get_integer(quoin_node node, pdf_field field)
{
    return pdf_host->nodes->get_integer(node, pdf_field_id(field));
}

void pdf_set_integer(quoin_node node, pdf_field field, int32_t value)
{
    pdf_host->nodes->set_integer(node, pdf_field_id(field), value);
}

const char *pdf_get_text(quoin_node node, pdf_field field, size_t *length)
{
    const char *text = pdf_host->nodes->get_text(node, pdf_field_id(field), length);
    if (!text && length)
        *length = 0;
    return text ? text : "";
}

void pdf_give_text(quoin_node node, pdf_field field, char *text)
{
    if (text)
        pdf_host->nodes->set_text(node, pdf_field_id(field), text, strlen(text));
    free(text);
}

pdf_id pdf_get_id(quoin_node node, pdf_field field, bool is_named)
{
    if (is_named)
        return (pdf_id){.name = pdf_duplicate(pdf_get_text(node, field, NULL))};
    return (pdf_id){.number = pdf_get_integer(node, field)};
}

void pdf_give_id(quoin_node node, pdf_field field, pdf_id id)
{
    if (id.name)
        pdf_give_text(node, field, id.name);
    else
        pdf_set_integer(node, field, id.number);
}

quoin_extent pdf_get_extent(quoin_node node)
{
    return (quoin_extent){pdf_get_integer(node, FIELD_width), pdf_get_integer(node, FIELD_height),
                          pdf_get_integer(node, FIELD_depth)};
}

void pdf_set_extent(quoin_node node, quoin_extent extent)
{
    pdf_set_integer(node, FIELD_width, extent.width);
    pdf_set_integer(node, FIELD_height, extent.height);
    pdf_set_integer(node, FIELD_depth, extent.depth);
}

/* Areas */

static bool runs_downwards(const quoin_place *place)
{
    return place->flow >= QUOIN_FLOW_LTL;
}

/* The point that is level with `along` in the direction of the lines, and with `across` in the other. */
static quoin_point corner(const quoin_place *place, quoin_point along, quoin_point across)
{
    return runs_downwards(place) ? (quoin_point){across.h, along.v} : (quoin_point){along.h, across.v};
}

static quoin_point reach(const quoin_place *place, int32_t size, int32_t box_size, int along, int across)
{
    const int64_t distance = size == QUOIN_RUNNING ? box_size : size;
    return quoin_point_from(size == QUOIN_RUNNING ? place->box_origin : place->at, place->flow,
                            along * distance, across * distance);
}

pdf_area pdf_area_at(const quoin_place *place, quoin_extent extent, int32_t margin)
{
    const quoin_extent box = place->box_extent;
    pdf_area area = {
        .start = corner(place, place->at, reach(place, extent.depth, box.depth, 0, 1)),
        .end = corner(place, reach(place, extent.width, box.width, 1, 0),
                      reach(place, extent.height, box.height, 0, -1)),
        .margin = margin,
    };
    pdf_current_matrix(&area.matrix);
    return area;
}

void pdf_end_area(pdf_area *area, const quoin_place *place)
{
    area->end = corner(place, place->at, area->end);
}

void pdf_area_bounds(const pdf_area *area, double bounds[4])
{
    const pdf_matrix *matrix = &area->matrix;
    bounds[0] = bounds[1] = INFINITY;
    bounds[2] = bounds[3] = -INFINITY;
    for (int i = 0; i < 4; i++) {
        const double h = i & 1 ? area->end.h : area->start.h, v = i & 2 ? area->end.v : area->start.v;
        const double x = matrix->a * h + matrix->c * v + matrix->e,
                     y = matrix->b * h + matrix->d * v + matrix->f;
        bounds[0] = fmin(bounds[0], x);
        bounds[1] = fmin(bounds[1], y);
        bounds[2] = fmax(bounds[2], x);
        bounds[3] = fmax(bounds[3], y);
    }
    for (int i = 0; i < 4; i++)
        bounds[i] += i < 2 ? -(double)area->margin : area->margin;
}

void pdf_add_area(pdf_buffer *out, const pdf_area *area)
{
    double bounds[4];
    pdf_area_bounds(area, bounds);
    for (int i = 0; i < 4; i++)
        pdf_add_length(out, bounds[i]);
}
