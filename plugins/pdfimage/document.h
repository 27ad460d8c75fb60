/* The PDF files that pages are taken from. Pages of one file share its document, so the file is parsed once
 * and what the pages have in common, such as fonts, is written once. */
#ifndef QUOIN_PDFIMAGE_DOCUMENT_H
#define QUOIN_PDFIMAGE_DOCUMENT_H

#include <qpdf/qpdf-c.h>
#include <quoin/host.h>
#include <quoin/image.h>

/* Damaged files may hold cycles where a tree is meant. */
enum {
    MAX_TREE_DEPTH = 64
};

typedef struct {
    int id, generation;
} object_name;

typedef struct {
    object_name original;
    int32_t number; /* in the output; 0 marks a free place */
} copied_object;

typedef struct quoin_pdf_file {
    struct quoin_pdf_file *next;
    qpdf_data reader;
    char *bytes, *password;
    size_t size, users;
    copied_object *copied; /* a hash table */
    size_t copied_count, copied_capacity;
} document;

extern const quoin_host *host;

/* NULL, with a message, if the file cannot be parsed; `*is_locked` then says whether for want of a password.
 */
document *keep_document(const quoin_file *file, const char *password, bool *is_locked,
                        quoin_message *message);
void drop_document(document *source);

/* QUOIN_FAILED, with its message, if the reader has met an error since the last call. */
quoin_status check_reader(document *source, quoin_message *message);

/* The object's entry, made with the number 0 if it has none. Good until the next call. */
copied_object *copy_entry(document *source, object_name original);

/* The page's own value for the key, or the one that it inherits. */
qpdf_oh inherited_value(qpdf_data reader, qpdf_oh page, const char *key);
/* Left, bottom, right and top. False if the page has no media box. */
bool find_page_box(qpdf_data reader, qpdf_oh page, quoin_page_box which, double box[4]);
/* The page, from 1, that a named destination is on; 0 if there is none. */
int32_t page_of_destination(qpdf_data reader, const char *name);

#endif
