/* Box resources, which become form XObjects. A form's number and its index are both its object's number. */
#ifndef QUOIN_PDF_FORMS_H
#define QUOIN_PDF_FORMS_H

#include <quoin/backend.h>

#include "writer.h"

typedef struct pdf_form pdf_form;

bool pdf_save_form(const quoin_box_request *request, quoin_resource *saved);
bool pdf_find_form(pdf_object object, quoin_extent wanted, quoin_resource *found);
/* The number in "/Fm3"; 0 if the object is no form. */
int32_t pdf_form_name(pdf_object object);
void pdf_draw_form(const quoin_placed_rule *rule);
void pdf_write_form(pdf_form *form);

#endif
