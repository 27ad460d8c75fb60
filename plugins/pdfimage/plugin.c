/* The decoder that takes a page of a PDF file as an image, on libqpdf's C interface. */
#include <stdlib.h>
#include <string.h>

#include "copy.h"
#include "parser.h"

enum {
    HEADER_WINDOW = 1024 /* readers accept the header anywhere within it */
};

typedef struct {
    document *source;
    int32_t page;
    double box[4];
} included_page;

const quoin_host *host;

static int score(const uint8_t *bytes, size_t size)
{
    const uint8_t *header =
        memmem(bytes, size < HEADER_WINDOW ? size : HEADER_WINDOW, "%PDF-", strlen("%PDF-"));
    return !header ? 0 : header == bytes ? 100 : 50;
}

static quoin_status choose_page(document *source, const quoin_image_request *request, quoin_image_info *info,
                                quoin_message *message)
{
    (void)qpdf_get_error(source->reader);
    info->page_count = qpdf_get_num_pages(source->reader);
    if (check_reader(source, message) != QUOIN_DONE)
        return QUOIN_FAILED;
    info->page = request->page ? request->page : 1;
    if (request->page_name && !(info->page = page_of_destination(source->reader, request->page_name)))
        return quoin_fail(message, "it has no destination `%s'", request->page_name);
    if (info->page < 1 || info->page > info->page_count)
        return quoin_fail(message, "it has no page %d, only %d", info->page, info->page_count);
    return QUOIN_DONE;
}

static quoin_status describe_page(document *source, quoin_page_box box, quoin_image_info *info,
                                  quoin_message *message)
{
    qpdf_data reader = source->reader;
    const qpdf_oh page = qpdf_get_page_n(reader, (size_t)info->page - 1);
    if (!find_page_box(reader, page, box, info->box))
        return quoin_fail(message, "page %d has no media box", info->page);
    int rotation = 0;
    qpdf_oh_get_value_as_int(reader, inherited_value(reader, page, "/Rotate"), &rotation);
    info->rotation = rotation % 90 == 0 ? (rotation % 360 + 360) % 360 : 0;
    info->has_alpha = qpdf_oh_has_key(reader, page, "/Group");
    info->type = "pdf";
    info->is_form = true;
    char *dot = NULL;
    info->pdf_major = (int32_t)strtol(qpdf_get_pdf_version(reader), &dot, 10);
    info->pdf_minor = *dot == '.' ? (int32_t)strtol(dot + 1, NULL, 10) : 0;
    return check_reader(source, message);
}

static quoin_status open_page(const quoin_file *file, const quoin_image_request *request,
                              quoin_image_info *info, void **state, quoin_message *message)
{
    const char *password = request->owner_password ? request->owner_password : request->user_password;
    bool is_locked = false;
    document *source = keep_document(file, password ? password : "", &is_locked, message);
    if (!source)
        return QUOIN_FAILED;
    const bool is_open = choose_page(source, request, info, message) == QUOIN_DONE &&
                         describe_page(source, request->box, info, message) == QUOIN_DONE;
    qpdf_oh_release_all(source->reader);
    if (!is_open) {
        drop_document(source);
        return QUOIN_FAILED;
    }
    included_page *included = *state = host->allocate(1, sizeof *included);
    *included = (included_page){source, info->page, {info->box[0], info->box[1], info->box[2], info->box[3]}};
    return QUOIN_DONE;
}

static void drop_page(void *state)
{
    drop_document(((included_page *)state)->source);
    free(state);
}

static quoin_status write_form(void *state, const quoin_form_request *request, const quoin_object_sink *sink,
                               quoin_message *message)
{
    const included_page *included = state;
    qpdf_data reader = included->source->reader;
    (void)qpdf_get_error(reader); /* one that the parser service has left */
    const quoin_status status =
        copy_page(included->source, qpdf_get_page_n(reader, (size_t)included->page - 1),
                  request->box ? request->box : included->box, request, sink, message);
    qpdf_oh_release_all(reader);
    return status;
}

static quoin_status write_object(void *state, int32_t original, const quoin_object_sink *sink,
                                 int32_t *number, quoin_message *message)
{
    document *source = ((const included_page *)state)->source;
    (void)qpdf_get_error(source->reader);
    const quoin_status status = copy_numbered(source, original, sink, number, message);
    qpdf_oh_release_all(source->reader);
    return status;
}

static const quoin_image_decoder decoder = {
    .size = sizeof decoder,
    .score = score,
    .open = open_page,
    .drop = drop_page,
    .write_form = write_form,
    .write_object = write_object,
};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {
    {QUOIN_IMAGE_DECODER, "pdfimage", &decoder},
    {QUOIN_SERVICE, "pdf-parser", &parser_service},
    {0},
};

QUOIN_PLUGIN(.name = "pdfimage", .version = "0.1.0", .provides = provides, .init = init);
