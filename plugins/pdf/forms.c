#include "forms.h"

#include <stdlib.h>

#include "canvas.h"
#include "document.h"
#include "fields.h"
#include "resources.h"
#include "settings.h"

enum {
    MAX_FORM_NESTING = 100 /* of forms that are written while others are */
};

/* \saveboxresource type: which of the usual entries are written. */
enum {
    TYPE_WHOLE,
    TYPE_BOX_ONLY,
    TYPE_MATRIX_ONLY,
    TYPE_BOX_AND_MATRIX
};

struct pdf_form {
    pdf_object object;
    int32_t name, type, margin;
    quoin_node box; /* 0 once writing has begun */
    quoin_extent extent;
    char *attributes, *resources;
};

static int32_t form_count;

bool pdf_save_form(const quoin_box_request *request, quoin_resource *saved)
{
    const quoin_node box = request->box;
    pdf_form *form = pdf_allocate(sizeof *form);
    *form = (pdf_form){
        .object = pdf_new_object_of(PDF_KIND_FORM, form),
        .name = ++form_count,
        .type = request->type,
        .margin = request->margin == QUOIN_RUNNING ? pdf_number(PDF_FORM_MARGIN) : request->margin,
        .box = box,
        .extent = pdf_get_extent(box),
        .attributes = pdf_duplicate(request->attributes),
        .resources = pdf_duplicate(request->resources),
    };
    if (request->immediate)
        pdf_write_form(form);
    return pdf_find_form(form->object, form->extent, saved);
}

bool pdf_find_form(pdf_object object, quoin_extent wanted, quoin_resource *found)
{
    const pdf_form *form = pdf_record_of(object, PDF_KIND_FORM);
    if (form)
        *found = (quoin_resource){object, object, pdf_scale_extent(form->extent, wanted), .box = form->box,
                                  .margin = form->margin};
    return form != NULL;
}

int32_t pdf_form_name(pdf_object object)
{
    const pdf_form *form = pdf_record_of(object, PDF_KIND_FORM);
    return form ? form->name : 0;
}

void pdf_draw_form(const quoin_placed_rule *rule)
{
    const pdf_form *form = pdf_record_of(rule->index, PDF_KIND_FORM);
    if (!form) {
        pdf_error("The rule is left out.", "a rule names the box resource %d, which does not exist",
                  rule->index);
        return;
    }
    const double width = form->extent.width, total = (double)form->extent.height + form->extent.depth;
    pdf_draw_object(form->object, (pdf_matrix){
                                      .a = width != 0 ? rule->width / width : 1,
                                      .d = total != 0 ? rule->height / total : 1,
                                      .e = rule->corner.h / PDF_SCALED_PER_BIG_POINT,
                                      .f = rule->corner.v / PDF_SCALED_PER_BIG_POINT,
                                  });
}

/* Where the box's reference point lies, when its lower left corner is at the form's origin. */
static quoin_point origin_in_form(quoin_node box, quoin_extent extent)
{
    switch (pdf_get_integer(box, FIELD_dir)) {
    case QUOIN_FLOW_TRT:
        return (quoin_point){extent.width, extent.depth};
    case QUOIN_FLOW_LTL:
        return (quoin_point){extent.height, extent.width};
    case QUOIN_FLOW_RTT:
        return (quoin_point){extent.depth, extent.width};
    default:
        return (quoin_point){0, extent.depth};
    }
}

static void add_form_entries(pdf_buffer *out, const pdf_form *form, bool is_upright)
{
    const double width = form->extent.width, total = (double)form->extent.height + form->extent.depth;
    if (form->type == TYPE_WHOLE)
        pdf_add(out, " /Type /XObject /Subtype /Form /FormType 1");
    pdf_add_setting(out, PDF_FORM_ATTRIBUTES);
    pdf_add_entries(out, form->attributes);
    pdf_add_entries(out, pdf_script_text(PDF_SCRIPT_FORM_ATTRIBUTES));
    if (form->type != TYPE_MATRIX_ONLY) {
        pdf_add(out, " /BBox [");
        pdf_add_length(out, -(double)form->margin);
        pdf_add_length(out, -(double)form->margin);
        pdf_add_length(out, (is_upright ? width : total) + form->margin);
        pdf_add_length(out, (is_upright ? total : width) + form->margin);
        pdf_add(out, " ]");
    }
    if (form->type != TYPE_BOX_ONLY)
        pdf_add(out, " /Matrix [ 1 0 0 1 0 0 ]");
}

static pdf_object write_form_resources(const pdf_form *form, pdf_canvas *canvas)
{
    const pdf_object object = pdf_new_object();
    pdf_buffer body = {0};
    pdf_add(&body, "<<");
    pdf_add_setting(&body, PDF_FORM_RESOURCES);
    pdf_add_entries(&body, form->resources);
    pdf_add_entries(&body, pdf_script_text(PDF_SCRIPT_FORM_RESOURCES));
    pdf_add_resources(&body, canvas);
    pdf_add(&body, " >>");
    pdf_write_object(object, &body);
    return object;
}

void pdf_write_form(pdf_form *form)
{
    static int nesting;
    const quoin_node box = form->box;
    if (!box)
        return;
    if (++nesting > MAX_FORM_NESTING)
        pdf_host->fatal("pdf backend", "immediate box resources are nested more than %d deep",
                        MAX_FORM_NESTING);
    form->box = 0;
    pdf_canvas canvas;
    pdf_begin_canvas(&canvas, false);
    pdf_host->backends->walk_box(box, origin_in_form(box, form->extent));
    pdf_end_canvas();
    pdf_host->backends->finish_pdfpage(false);

    pdf_buffer entries = {0};
    add_form_entries(&entries, form, pdf_get_integer(box, FIELD_dir) < QUOIN_FLOW_LTL);
    pdf_add_reference(&entries, "Resources", write_form_resources(form, &canvas));
    pdf_write_stream(form->object, &entries, &canvas.content, PDF_STREAM_DEFLATE);
    pdf_host->nodes->drop(box);
    free(form->attributes);
    free(form->resources);
    form->attributes = form->resources = NULL;
    nesting--;
}
