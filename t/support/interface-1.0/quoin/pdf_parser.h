/* The service "pdf-parser": the objects of a PDF file as text, free of object streams and encryption. The
 * pdfimage plugin provides it, and the pdfe plugin builds Lua's libraries on it. */
#ifndef QUOIN_PDF_PARSER_H
#define QUOIN_PDF_PARSER_H

#include <quoin/files.h>

typedef struct quoin_pdf_file quoin_pdf_file;

typedef struct quoin_pdf_reference {
    int32_t number, generation;
} quoin_pdf_reference;

/* Text that these return is good until the next call for the same file. */
typedef struct quoin_pdf_parser {
    uint32_t size;
    /* Keeps a copy of the bytes. On failure it gives NULL, and `*is_locked` says whether the password is the
     * cause. */
    quoin_pdf_file *(*open)(const quoin_file *file, const char *password, bool *is_locked,
                            quoin_message *message);
    void (*drop)(quoin_pdf_file *file);
    /* Such as "1.5". */
    const char *(*version)(quoin_pdf_file *file);
    const char *(*trailer)(quoin_pdf_file *file);
    /* "null" for an object that is absent or damaged. Of a stream, its dictionary. */
    const char *(*object)(quoin_pdf_file *file, quoin_pdf_reference which, bool *is_stream);
    /* A stream's data, which the caller frees; with `decode`, its filters are undone unless one is lossy or
     * unknown. NULL, with a message, if it is damaged. */
    uint8_t *(*stream)(quoin_pdf_file *file, quoin_pdf_reference which, bool decode, size_t *size,
                       quoin_message *message);
    int32_t (*page_count)(quoin_pdf_file *file);
    /* `page` counts from 1. The number is 0 if there is no such page. */
    quoin_pdf_reference (*page)(quoin_pdf_file *file, int32_t page);
} quoin_pdf_parser;

#endif
