#include "resources.h"

#include <math.h>
#include <stdlib.h>

#include "document.h"
#include "forms.h"
#include "images.h"
#include "settings.h"

enum {
    SUFFIX_LENGTH = 6
};

static struct {
    pdf_numbers objects;
    size_t done;
} requested;

static void drop_user_object(pdf_user_object *contents)
{
    pdf_buffer_free(&contents->data);
    free(contents->attributes);
}

pdf_object pdf_define_user_object(pdf_object reserved, pdf_user_object contents)
{
    const pdf_object_kind kind = pdf_kind_of(reserved);
    const bool is_free = (kind == PDF_KIND_USER || kind == PDF_KIND_ANNOTATION) &&
                         !pdf_is_written(reserved) && !pdf_record_of(reserved, kind);
    if (reserved && !is_free) {
        drop_user_object(&contents);
        return 0;
    }
    pdf_user_object *record = pdf_allocate(sizeof *record);
    *record = contents;
    if (!reserved)
        return pdf_new_object_of(PDF_KIND_USER, record);
    pdf_set_record(reserved, record);
    return reserved;
}

/* Replaces the name in `data` by what the file holds. */
static void read_data_file(pdf_buffer *data)
{
    const quoin_files_api *files = pdf_host->files;
    quoin_message message;
    const quoin_file *file = files->load(QUOIN_FILE_DATA, pdf_buffer_text(data), &message);
    data->length = 0;
    if (!file) {
        pdf_error("The object is left empty.", "cannot open file for embedding: %s", message.text);
        return;
    }
    files->show_start(QUOIN_SHOW_FONT, file->path);
    pdf_add_bytes(data, file->bytes, file->size);
    files->show_stop(QUOIN_SHOW_FONT);
    files->drop(file);
}

static void write_user_stream(pdf_object object, pdf_user_object *contents)
{
    pdf_buffer entries = {0};
    pdf_add_entries(&entries, contents->attributes);
    if (contents->has_own_length)
        pdf_write_stream(object, &entries, &contents->data, PDF_STREAM_NO_LENGTH);
    else if (contents->is_uncompressed)
        pdf_write_stream(object, &entries, &contents->data, PDF_STREAM_AS_IT_IS);
    else if (contents->level >= 0)
        pdf_write_stream_at_level(object, &entries, &contents->data, contents->level);
    else
        pdf_write_stream(object, &entries, &contents->data, PDF_STREAM_DEFLATE);
}

static void write_user_object(pdf_object object, pdf_user_object *contents)
{
    pdf_set_record(object, NULL);
    if (contents->is_file)
        read_data_file(&contents->data);
    if (!contents->is_stream && !contents->data.length)
        pdf_add(&contents->data, "null");
    if (contents->is_stream)
        write_user_stream(object, contents);
    else if (contents->is_uncompressed || contents->stays_outside)
        pdf_write_plain_object(object, &contents->data);
    else
        pdf_write_object(object, &contents->data);
    drop_user_object(contents);
    free(contents);
}

void pdf_write_resource(pdf_object object)
{
    const pdf_object_kind kind = pdf_kind_of(object);
    void *record = pdf_record_of(object, kind);
    if (!record || pdf_is_written(object))
        return;
    if (kind == PDF_KIND_USER || kind == PDF_KIND_ANNOTATION)
        write_user_object(object, record);
    else if (kind == PDF_KIND_FORM)
        pdf_write_form(record);
    else if (kind == PDF_KIND_IMAGE)
        pdf_write_image(record);
}

void pdf_request_object(pdf_object object)
{
    if (!pdf_is_written(object))
        *PDF_PUSH(requested.objects) = object;
}

void pdf_write_requested_objects(void)
{
    /* A form may ask for more as it is written. */
    while (requested.done < requested.objects.count)
        pdf_write_resource(requested.objects.items[requested.done++]);
    requested.done = requested.objects.count = 0;
}

const char *pdf_name_suffix(void)
{
    static char suffix[SUFFIX_LENGTH + 1];
    static bool is_settled;
    if (!is_settled && pdf_number(PDF_UNIQUE_RESOURCE_NAMES) > 0) {
        char digest[PDF_JOB_ID_SIZE];
        pdf_identify_job(digest);
        for (size_t i = 0; i < SUFFIX_LENGTH; i++)
            suffix[i] = (char)(digest[i] <= '9' ? digest[i] - '0' + 'g' : digest[i]);
    }
    is_settled = true;
    return suffix;
}

void pdf_add_resource_name(pdf_buffer *out, pdf_object object)
{
    const pdf_image *image = pdf_record_of(object, PDF_KIND_IMAGE);
    pdf_add(out, image ? "/Im" : "/Fm");
    pdf_add_integer(out, image ? image->index : pdf_form_name(object));
    pdf_add(out, pdf_name_suffix());
}

static int32_t proportion(double size, double numerator, double denominator)
{
    const double result = denominator != 0 ? round(size * numerator / denominator) : 0;
    return (int32_t)fmax(-0x3FFFFFFF, fmin(result, 0x3FFFFFFF));
}

quoin_extent pdf_scale_extent(quoin_extent natural, quoin_extent wanted)
{
    const double total = (double)natural.height + natural.depth;
    const bool has_width = wanted.width != QUOIN_RUNNING, has_height = wanted.height != QUOIN_RUNNING,
               has_depth = wanted.depth != QUOIN_RUNNING;
    quoin_extent result = wanted;
    if (has_height) {
        if (!has_depth)
            result.depth = proportion(natural.depth, wanted.height, natural.height);
        if (!has_width)
            result.width = has_depth ? proportion(natural.width, (double)wanted.height + wanted.depth, total)
                                     : proportion(natural.width, wanted.height, natural.height);
    } else if (has_depth) {
        result.width = has_width ? wanted.width : natural.width;
        result.height =
            (has_width ? proportion(total, wanted.width, natural.width) : proportion(total, 1, 1)) -
            wanted.depth;
    } else if (has_width) {
        result.height = proportion(natural.height, wanted.width, natural.width);
        result.depth = proportion(natural.depth, wanted.width, natural.width);
    } else {
        result = natural;
    }
    return result;
}
