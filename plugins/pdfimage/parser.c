#include "parser.h"

#include <stdlib.h>

#include "document.h"

/* Each call starts with no handle and no error left over. */
static qpdf_data reader_of(quoin_pdf_file *source)
{
    qpdf_oh_release_all(source->reader);
    (void)qpdf_get_error(source->reader);
    return source->reader;
}

static const char *version(quoin_pdf_file *source)
{
    return qpdf_get_pdf_version(reader_of(source));
}

static const char *trailer(quoin_pdf_file *source)
{
    qpdf_data reader = reader_of(source);
    return qpdf_oh_unparse_resolved(reader, qpdf_get_trailer(reader));
}

static const char *object(quoin_pdf_file *source, quoin_pdf_reference which, bool *is_stream)
{
    qpdf_data reader = reader_of(source);
    const qpdf_oh found = qpdf_get_object_by_id(reader, which.number, which.generation);
    *is_stream = qpdf_oh_is_stream(reader, found);
    const char *text = qpdf_oh_unparse_resolved(reader, *is_stream ? qpdf_oh_get_dict(reader, found) : found);
    return text[0] ? text : "null";
}

static uint8_t *stream(quoin_pdf_file *source, quoin_pdf_reference which, bool decode, size_t *size,
                       quoin_message *message)
{
    qpdf_data reader = reader_of(source);
    unsigned char *data = NULL;
    *size = 0;
    qpdf_oh_get_stream_data(reader, qpdf_get_object_by_id(reader, which.number, which.generation),
                            decode ? qpdf_dl_specialized : qpdf_dl_none, NULL, &data, size);
    if (check_reader(source, message) == QUOIN_DONE)
        return data ? data : host->allocate(1, 1);
    free(data);
    return NULL;
}

static int32_t page_count(quoin_pdf_file *source)
{
    const int count = qpdf_get_num_pages(reader_of(source));
    return count > 0 ? count : 0;
}

static quoin_pdf_reference page(quoin_pdf_file *source, int32_t number)
{
    if (number < 1 || number > page_count(source))
        return (quoin_pdf_reference){0};
    const qpdf_oh found = qpdf_get_page_n(source->reader, (size_t)number - 1);
    return (quoin_pdf_reference){qpdf_oh_get_object_id(source->reader, found),
                                 qpdf_oh_get_generation(source->reader, found)};
}

const quoin_pdf_parser parser_service = {
    .size = sizeof(quoin_pdf_parser),
    .open = keep_document,
    .drop = drop_document,
    .version = version,
    .trailer = trailer,
    .object = object,
    .stream = stream,
    .page_count = page_count,
    .page = page,
};
