/* Objects that a document knows by a name or a number of its own: destinations, threads and pages. */
#ifndef QUOIN_PDF_NAMES_H
#define QUOIN_PDF_NAMES_H

#include "writer.h"

typedef struct {
    char *name; /* NULL for a number */
    int32_t number;
} pdf_id;

typedef struct {
    pdf_id id;
    pdf_object object;
    bool is_placed; /* for the table's owner */
} pdf_named;

/* Start from {0}. */
typedef struct {
    PDF_ARRAY(pdf_named) entries; /* in the order of their first mention */
    uint32_t *slots;              /* 0, or one more than a place in `entries` */
    size_t slot_count;
} pdf_name_table;

/* The entry for `id`, which gets a new object of that kind on its first mention. Good until the next call. */
pdf_named *pdf_find_named(pdf_name_table *table, pdf_id id, pdf_object_kind kind);

#endif
