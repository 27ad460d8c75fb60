/* The PDF file as numbered objects. Objects are written in the order they are handed over, each once; a
 * worker thread deflates and writes them. The file opens with the first one. */
#ifndef QUOIN_PDF_WRITER_H
#define QUOIN_PDF_WRITER_H

#include "buffer.h"

typedef int32_t pdf_object;

typedef enum {
    PDF_STREAM_DEFLATE,   /* at the document's compression level */
    PDF_STREAM_AS_IT_IS,  /* the dictionary names any filter */
    PDF_STREAM_NO_LENGTH, /* the same, and the dictionary has its own /Length */
} pdf_stream_coding;

/* What an object is for, where the document may name it by its number. */
typedef enum {
    PDF_KIND_NONE, /* no object has that number */
    PDF_KIND_OTHER,
    PDF_KIND_USER,
    PDF_KIND_ANNOTATION,
    PDF_KIND_FORM,
    PDF_KIND_IMAGE,
    PDF_KIND_PAGE,
    PDF_KIND_PAGES,
    PDF_KIND_PAGE_STREAM,
    PDF_KIND_DESTINATION,
    PDF_KIND_OUTLINE,
    PDF_KIND_THREAD,
} pdf_object_kind;

pdf_object pdf_new_object(void);
pdf_object pdf_new_object_of(pdf_object_kind kind, void *record);
/* Any number is safe in these. The record is NULL for an object of another kind. */
pdf_object_kind pdf_kind_of(pdf_object object);
void *pdf_record_of(pdf_object object, pdf_object_kind kind);
void pdf_set_record(pdf_object object, void *record);
pdf_object pdf_last_object(void);
bool pdf_is_written(pdf_object object);

/* These take the buffers over and leave them empty. `body` is a whole value, such as "<< /A 1 >>"; it
 * goes into an object stream if the document has them. */
void pdf_write_object(pdf_object object, pdf_buffer *body);
/* The same, never in an object stream. */
void pdf_write_plain_object(pdf_object object, pdf_buffer *body);
/* `entries` is the dictionary without its brackets, /Length and deflate's /Filter; it may be NULL. */
void pdf_write_stream(pdf_object object, pdf_buffer *entries, pdf_buffer *data, pdf_stream_coding coding);
/* The same, deflated at `level`, which is 0 for not at all. */
void pdf_write_stream_at_level(pdf_object object, pdf_buffer *entries, pdf_buffer *data, int level);

/* Opens the file, if it is not open, and so fixes its version and compression. */
void pdf_open_file(void);
bool pdf_file_is_open(void);
const char *pdf_file_name(void);
/* 17 for PDF 1.7. */
int pdf_version(void);
/* Writes the cross references with these trailer entries, closes the file and returns its size. */
uint64_t pdf_close_file(pdf_buffer *trailer);
/* Under \draftmode nothing is written, and the file of an earlier run stays. */
bool pdf_is_draft(void);
/* What Lua's `status` knows by that name of the file and its objects, or 0. */
int64_t pdf_file_count(const char *name);
/* Closes and removes it. */
void pdf_abandon_file(void);

#endif
