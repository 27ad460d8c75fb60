/* The document as a whole: its catalog, information and trailer, the entries that TeX and Lua add to those
 * and other dictionaries, and the end of the job. */
#ifndef QUOIN_PDF_DOCUMENT_H
#define QUOIN_PDF_DOCUMENT_H

#include "writer.h"

/* Entries that Lua sets. TeX adds to the first four as well, and its entries come first. */
typedef enum {
    PDF_SCRIPT_CATALOG,
    PDF_SCRIPT_INFO,
    PDF_SCRIPT_NAMES,
    PDF_SCRIPT_TRAILER,
    PDF_SCRIPT_TRAILER_ID,
    PDF_SCRIPT_PAGE_ATTRIBUTES,
    PDF_SCRIPT_PAGE_RESOURCES,
    PDF_SCRIPT_PAGES_ATTRIBUTES,
    PDF_SCRIPT_FORM_ATTRIBUTES,
    PDF_SCRIPT_FORM_RESOURCES,
    PDF_SCRIPT_TEXT_COUNT
} pdf_entries;

/* The bits of \pdfvariable suppressoptionalinfo. */
typedef enum {
    PDF_OMIT_BANNER = 1,
    PDF_OMIT_FILE_NAME = 2,
    PDF_OMIT_PAGE_NUMBER = 4,
    PDF_OMIT_CREATOR = 16,
    PDF_OMIT_CREATION_DATE = 32,
    PDF_OMIT_CHANGE_DATE = 64,
    PDF_OMIT_PRODUCER = 128,
    PDF_OMIT_TRAPPED = 256,
    PDF_OMIT_ID = 512
} pdf_optional_info;

/* What \pdffeedback tells of the latest commands. */
typedef struct {
    pdf_object object, annotation, link;
    int32_t return_value;
} pdf_latest_results;

extern pdf_latest_results pdf_latest;

/* NULL while it is not set. */
const char *pdf_script_text(pdf_entries which);
void pdf_set_script_text(pdf_entries which, const char *text);
void pdf_add_document_entries(pdf_entries which, const char *text);
void pdf_set_open_action(pdf_object action);

bool pdf_omits(pdf_optional_info what);
/* Whether a dictionary's entries name a key such as "/Title". */
bool pdf_has_key(const char *entries, const char *key);
/* "D:20261220070902Z" */
const char *pdf_creation_date(void);
enum {
    PDF_JOB_ID_SIZE = 33
};
/* Hexadecimal digits that depend on the job's name and time alone. */
void pdf_identify_job(char digest[PDF_JOB_ID_SIZE]);

/* With no pages the file is removed, unless a script that writes it all by itself has asked for this. */
void pdf_keep_file_without_pages(bool keep);
bool pdf_is_finishing(void);
void pdf_finish_document(bool complete);

#endif
