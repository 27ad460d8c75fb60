#include "copy.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} text;

/* Indirect objects wait in a queue, so only direct ones, whose depth qpdf bounds, cause recursion. */
typedef struct {
    document *source;
    qpdf_data reader;
    const quoin_object_sink *sink;
    copied_object *queue;
    size_t queued, capacity;
} page_copy;

static void add(text *out, const char *string)
{
    const size_t length = strlen(string);
    if (out->length + length >= out->capacity) {
        out->capacity = 2 * (out->length + length) + 256;
        out->bytes = host->reallocate(out->bytes, out->capacity);
    }
    memcpy(out->bytes + out->length, string, length + 1);
    out->length += length;
}

static int32_t number_for(page_copy *copy, qpdf_oh object)
{
    const object_name name = {qpdf_oh_get_object_id(copy->reader, object),
                              qpdf_oh_get_generation(copy->reader, object)};
    copied_object *entry = copy_entry(copy->source, name);
    if (entry->number)
        return entry->number;
    entry->number = copy->sink->reserve(copy->sink->context);
    if (copy->queued == copy->capacity) {
        copy->capacity = 2 * copy->capacity + 32;
        copy->queue = host->reallocate(copy->queue, copy->capacity * sizeof *entry);
    }
    copy->queue[copy->queued++] = *entry;
    return entry->number;
}

static void add_direct(page_copy *copy, text *out, qpdf_oh object);

/* A reference to a page would draw the whole file in after it. */
static bool is_in_page_tree(qpdf_data reader, qpdf_oh object)
{
    return qpdf_oh_is_dictionary_of_type(reader, object, "/Page", "") ||
           qpdf_oh_is_dictionary_of_type(reader, object, "/Pages", "");
}

static void add_value(page_copy *copy, text *out, qpdf_oh object)
{
    if (!qpdf_oh_is_indirect(copy->reader, object) || qpdf_oh_is_scalar(copy->reader, object)) {
        add_direct(copy, out, object);
    } else if (is_in_page_tree(copy->reader, object)) {
        add(out, " null");
    } else {
        char reference[32];
        (void)snprintf(reference, sizeof reference, " %d 0 R", number_for(copy, object));
        add(out, reference);
    }
}

static void add_entry(page_copy *copy, text *out, const char *key, qpdf_oh value)
{
    if (qpdf_oh_is_null(copy->reader, value))
        return;
    add_direct(copy, out, qpdf_oh_new_name(copy->reader, key));
    add_value(copy, out, value);
}

/* qpdf walks one dictionary at a time, so the keys are gathered before any value is looked at. */
static void add_entries(page_copy *copy, text *out, qpdf_oh dictionary, const char *left_out)
{
    text keys = {0};
    qpdf_oh_begin_dict_key_iter(copy->reader, dictionary);
    while (qpdf_oh_dict_more_keys(copy->reader)) {
        add(&keys, qpdf_oh_dict_next_key(copy->reader));
        keys.length++;
    }
    for (size_t at = 0; at < keys.length; at += strlen(keys.bytes + at) + 1)
        if (strcmp(keys.bytes + at, left_out) != 0)
            add_entry(copy, out, keys.bytes + at, qpdf_oh_get_key(copy->reader, dictionary, keys.bytes + at));
    free(keys.bytes);
}

static void add_direct(page_copy *copy, text *out, qpdf_oh object)
{
    if (qpdf_oh_is_array(copy->reader, object)) {
        add(out, " [");
        for (int i = 0, count = qpdf_oh_get_array_n_items(copy->reader, object); i < count; i++)
            add_value(copy, out, qpdf_oh_get_array_item(copy->reader, object, i));
        add(out, " ]");
    } else if (qpdf_oh_is_dictionary(copy->reader, object)) {
        add(out, " <<");
        add_entries(copy, out, object, "");
        add(out, " >>");
    } else {
        add(out, " ");
        add(out, qpdf_oh_is_scalar(copy->reader, object) ? qpdf_oh_unparse_resolved(copy->reader, object)
                                                         : "null");
    }
}

static bool has_filter(qpdf_data reader, qpdf_oh stream)
{
    return qpdf_oh_has_key(reader, qpdf_oh_get_dict(reader, stream), "/Filter");
}

static void copy_object(page_copy *copy, copied_object wanted)
{
    const quoin_object_sink *sink = copy->sink;
    const qpdf_oh object =
        qpdf_get_object_by_id(copy->reader, wanted.original.id, wanted.original.generation);
    text body = {0};
    add(&body, "");
    if (qpdf_oh_is_stream(copy->reader, object)) {
        unsigned char *data = NULL;
        size_t size = 0;
        add_entries(copy, &body, qpdf_oh_get_dict(copy->reader, object), "/Length");
        qpdf_oh_get_stream_data(copy->reader, object, qpdf_dl_none, NULL, &data, &size);
        sink->write_stream(sink->context, wanted.number, body.bytes, body.length, data, data ? size : 0,
                           has_filter(copy->reader, object));
        free(data);
    } else {
        add_direct(copy, &body, object);
        sink->write_object(sink->context, wanted.number, body.bytes + 1, body.length - 1);
    }
    free(body.bytes);
}

static void copy_queued(page_copy *copy)
{
    for (size_t next = 0; next < copy->queued; next++) {
        qpdf_oh_release_all(copy->reader);
        copy_object(copy, copy->queue[next]);
    }
    free(copy->queue);
}

quoin_status copy_numbered(document *source, int32_t original, const quoin_object_sink *sink, int32_t *number,
                           quoin_message *message)
{
    page_copy copy = {.source = source, .reader = source->reader, .sink = sink};
    const qpdf_oh object = qpdf_get_object_by_id(source->reader, original, 0);
    if (qpdf_oh_is_null(source->reader, object))
        return quoin_fail(message, "it has no object %d", original);
    *number = number_for(&copy, object);
    copy_queued(&copy);
    return check_reader(source, message);
}

static void add_form_entries(page_copy *copy, text *out, qpdf_oh page, const double box[4])
{
    static const char *const kept_keys[] = {"/Group", "/LastModified", "/Metadata", "/PieceInfo",
                                            "/SeparationInfo"};
    add(out, " /Type /XObject /Subtype /Form /FormType 1 /BBox [");
    for (int i = 0; i < 4; i++)
        add_direct(copy, out, qpdf_oh_new_real_from_double(copy->reader, box[i], 5));
    add(out, " ]");
    for (size_t i = 0; i < sizeof kept_keys / sizeof *kept_keys; i++)
        add_entry(copy, out, kept_keys[i], qpdf_oh_get_key(copy->reader, page, kept_keys[i]));
    const qpdf_oh resources = inherited_value(copy->reader, page, "/Resources");
    add_entry(copy, out, "/Resources",
              qpdf_oh_is_dictionary(copy->reader, resources) ? resources
                                                             : qpdf_oh_new_dictionary(copy->reader));
}

typedef struct {
    unsigned char *data;
    size_t size;
    bool is_coded;
} page_content;

/* One stream is taken as it is, and its filters are added to `entries`; several are decoded and joined. */
static page_content take_content(page_copy *copy, text *entries, qpdf_oh page, bool must_decode)
{
    page_content content = {0};
    const qpdf_oh contents = qpdf_oh_get_key(copy->reader, page, "/Contents");
    if (qpdf_oh_is_stream(copy->reader, contents) && !must_decode) {
        const qpdf_oh dictionary = qpdf_oh_get_dict(copy->reader, contents);
        add_entry(copy, entries, "/Filter", qpdf_oh_get_key(copy->reader, dictionary, "/Filter"));
        add_entry(copy, entries, "/DecodeParms", qpdf_oh_get_key(copy->reader, dictionary, "/DecodeParms"));
        content.is_coded = has_filter(copy->reader, contents);
        qpdf_oh_get_stream_data(copy->reader, contents, qpdf_dl_none, NULL, &content.data, &content.size);
    } else if (!qpdf_oh_is_null(copy->reader, contents)) {
        qpdf_oh_get_page_content_data(copy->reader, page, &content.data, &content.size);
    }
    return content;
}

quoin_status copy_page(document *source, qpdf_oh page, const double box[4], const quoin_form_request *request,
                       const quoin_object_sink *sink, quoin_message *message)
{
    page_copy copy = {.source = source, .reader = source->reader, .sink = sink};
    text entries = {0};
    add_form_entries(&copy, &entries, page, box);
    add(&entries, " ");
    add(&entries, request->entries ? request->entries : "");
    const page_content content = take_content(&copy, &entries, page, QUOIN_HAS(request, decode_content));
    copy_queued(&copy);
    const quoin_status status = check_reader(source, message);
    if (status == QUOIN_DONE)
        sink->write_stream(sink->context, request->number, entries.bytes, entries.length, content.data,
                           content.size, content.is_coded);
    free(content.data);
    free(entries.bytes);
    return status;
}
