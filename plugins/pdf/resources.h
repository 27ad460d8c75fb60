/* Objects that are written only once something refers to them: the document's own objects, forms and
 * images. Forms and images also share their names and the rules of their scaling. */
#ifndef QUOIN_PDF_RESOURCES_H
#define QUOIN_PDF_RESOURCES_H

#include <quoin/backend.h>

#include "writer.h"

typedef struct {
    pdf_buffer data;  /* or the name of the file that holds it */
    char *attributes; /* of a stream; may be NULL */
    bool is_stream, is_file;
    bool is_uncompressed; /* neither deflated nor in an object stream */
    bool stays_outside;   /* of object streams */
    bool has_own_length;
    int level; /* of deflation; -1 for the document's */
} pdf_user_object;

/* Gives a reserved object, or with 0 a new one, its contents, which it takes over. Returns the number, or 0
 * if `reserved` is no reserved object. */
pdf_object pdf_define_user_object(pdf_object reserved, pdf_user_object contents);

/* Has a user's object, a form or an image written after the current page, or at the end. */
void pdf_request_object(pdf_object object);
/* Writes it now, unless that has been done. */
void pdf_write_resource(pdf_object object);
void pdf_write_requested_objects(void);

/* Under \pdfvariable uniqueresname, what ends the names of this job's resources; else "". */
const char *pdf_name_suffix(void);
/* "/Fm3" or "/Im12" */
void pdf_add_resource_name(pdf_buffer *out, pdf_object object);

/* Fills in the running members of `wanted` so as to keep the proportions of `natural`. */
quoin_extent pdf_scale_extent(quoin_extent natural, quoin_extent wanted);

#endif
