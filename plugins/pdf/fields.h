/* The fields of the whatsits that the plugin makes and reads, and the areas that those take up on a page. */
#ifndef QUOIN_PDF_FIELDS_H
#define QUOIN_PDF_FIELDS_H

#include <quoin/node.h>

#include "canvas.h"
#include "names.h"

/* clang-format off */
#define PDF_FOR_EACH_FIELD(X) \
    X(width) X(height) X(depth) X(dir) X(mode) X(data) X(objnum) X(stack) X(command) X(value) X(link_attr) \
    X(action) X(named_id) X(dest_id) X(dest_type) X(xyz_zoom) X(thread_id) X(thread_attr) X(action_type) \
    X(action_id) X(file) X(new_window) X(struct_id)

typedef enum {
#define PDF_FIELD(name) FIELD_##name,
    PDF_FOR_EACH_FIELD(PDF_FIELD)
#undef PDF_FIELD
    FIELD_COUNT
} pdf_field;
/* clang-format on */

quoin_field pdf_field_id(pdf_field field);
int32_t pdf_get_integer(quoin_node node, pdf_field field);
void pdf_set_integer(quoin_node node, pdf_field field, int32_t value);
/* Never NULL; good until the next call. `length` may be NULL. */
const char *pdf_get_text(quoin_node node, pdf_field field, size_t *length);
/* Frees `text`, which may be NULL. */
void pdf_give_text(quoin_node node, pdf_field field, char *text);
/* The caller frees the name. */
pdf_id pdf_get_id(quoin_node node, pdf_field field, bool is_named);
/* Frees the name. */
void pdf_give_id(quoin_node node, pdf_field field, pdf_id id);
quoin_extent pdf_get_extent(quoin_node node);
void pdf_set_extent(quoin_node node, quoin_extent extent);

/* In scaled points, before `matrix` and the margin apply. */
typedef struct {
    quoin_point start, end; /* opposite corners; `end` is further along the line */
    pdf_matrix matrix;
    int32_t margin;
} pdf_area;

/* The area from the place on. What is running in `extent` reaches to the edge of the box. */
pdf_area pdf_area_at(const quoin_place *place, quoin_extent extent, int32_t margin);
/* Makes the area end at the place. */
void pdf_end_area(pdf_area *area, const quoin_place *place);
/* Left, bottom, right and top on the page, in scaled points. */
void pdf_area_bounds(const pdf_area *area, double bounds[4]);
/* Those four, in big points and each after a space. */
void pdf_add_area(pdf_buffer *out, const pdf_area *area);

#endif
