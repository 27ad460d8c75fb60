/* Copying a page, and every object that it needs, to a back end as a form XObject. */
#ifndef QUOIN_PDFIMAGE_COPY_H
#define QUOIN_PDFIMAGE_COPY_H

#include "document.h"

/* On failure the form itself has not been written, but every object number that was reserved has. */
quoin_status copy_page(document *source, qpdf_oh page, const double box[4], const quoin_form_request *request,
                       const quoin_object_sink *sink, quoin_message *message);
/* Copies any one object in the same way, and gives its number in the output. */
quoin_status copy_numbered(document *source, int32_t original, const quoin_object_sink *sink, int32_t *number,
                           quoin_message *message);

#endif
