/* An image's XObject: samples, a page of another PDF file, a script's stream, or an empty frame. */
#include <string.h>

#include "canvas.h"
#include "document.h"
#include "images.h"
#include "settings.h"

#define FORM_ENTRIES " /Type /XObject /Subtype /Form /FormType 1"

static void write_bytes(pdf_object object, pdf_buffer *entries, const void *bytes, size_t size,
                        pdf_stream_coding coding)
{
    pdf_buffer data = {0};
    pdf_add_bytes(&data, bytes, size);
    pdf_write_stream(object, entries, &data, coding);
}

static pdf_object write_new_stream(pdf_buffer *entries, const void *bytes, size_t size)
{
    const pdf_object object = pdf_new_object();
    write_bytes(object, entries, bytes, size, PDF_STREAM_DEFLATE);
    return object;
}

/* Samples */

static void add_image_entries(pdf_buffer *out, const pdf_image *image, int32_t bits)
{
    pdf_add_format(out, " /Type /XObject /Subtype /Image /Width %d /Height %d", image->info.width,
                   image->info.height);
    if (bits > 0)
        pdf_add_format(out, " /BitsPerComponent %d", bits);
}

static void add_color_space(pdf_buffer *out, const pdf_image *image, const quoin_pixels *pixels)
{
    if (image->color_space) {
        pdf_add_reference(out, "ColorSpace", image->color_space);
    } else if (pixels->color_space == QUOIN_COLOR_INDEXED) {
        pdf_add_format(out, " /ColorSpace [ /Indexed /DeviceRGB %d %d 0 R ]", pixels->palette_count - 1,
                       write_new_stream(NULL, pixels->palette, 3 * (size_t)pixels->palette_count));
    } else if (pixels->color_space != QUOIN_COLOR_UNSTATED) {
        pdf_add_format(out, " /ColorSpace /Device%s",
                       pixels->color_space == QUOIN_COLOR_GRAY  ? "Gray"
                       : pixels->color_space == QUOIN_COLOR_RGB ? "RGB"
                                                                : "CMYK");
    }
    if (!pixels->inverted)
        return;
    pdf_add(out, " /Decode [");
    for (int32_t i = 0; i < pixels->components; i++)
        pdf_add(out, " 1 0");
    pdf_add(out, " ]");
}

static void add_filter(pdf_buffer *out, const pdf_image *image, const quoin_pixels *pixels)
{
    switch (pixels->coding) {
    case QUOIN_SAMPLES_FLATE_PNG:
        pdf_add_format(out, " /Filter /FlateDecode /DecodeParms << /Colors %d /Columns %d",
                       pixels->components, image->info.width);
        pdf_add_format(out, " /BitsPerComponent %d /Predictor 10 >>", pixels->bits);
        break;
    case QUOIN_SAMPLES_DCT:
        pdf_add(out, " /Filter /DCTDecode");
        break;
    case QUOIN_SAMPLES_JPX:
        pdf_add(out, " /Filter /JPXDecode");
        break;
    case QUOIN_SAMPLES_JBIG2:
        pdf_add(out, " /Filter /JBIG2Decode");
        if (pixels->shared)
            pdf_add_format(out, " /DecodeParms << /JBIG2Globals %d 0 R >>",
                           write_new_stream(NULL, pixels->shared, pixels->shared_size));
        break;
    case QUOIN_SAMPLES_RAW:
        break;
    }
}

static bool write_samples(pdf_image *image, quoin_message *message)
{
    const bool applies_gamma = pdf_number(PDF_IMAGE_APPLY_GAMMA) > 0;
    const quoin_pixel_request request = {
        .size = sizeof request,
        .allow_alpha = pdf_version() >= 14,
        .allow_16_bits = pdf_version() >= 15 && pdf_number(PDF_IMAGE_HIGH_COLOR) > 0,
        .gamma = applies_gamma ? pdf_number(PDF_GAMMA) / 1000.0 : 0,
        .file_gamma = pdf_number(PDF_IMAGE_GAMMA) > 0 ? 1000.0 / pdf_number(PDF_IMAGE_GAMMA) : 1,
    };
    const quoin_pixels *pixels = pdf_host->images->read_pixels(image->file, &request, message);
    if (!pixels)
        return false;
    pdf_buffer entries = {0}, mask = {0};
    add_image_entries(&entries, image, pixels->bits);
    pdf_add_entries(&entries, image->attributes);
    add_color_space(&entries, image, pixels);
    add_filter(&entries, image, pixels);
    if (pixels->alpha) {
        add_image_entries(&mask, image, pixels->alpha_bits);
        pdf_add(&mask, " /ColorSpace /DeviceGray");
        pdf_add_reference(&entries, "SMask", write_new_stream(&mask, pixels->alpha, pixels->alpha_size));
    }
    write_bytes(image->object, &entries, pixels->data, pixels->data_size,
                pixels->coding == QUOIN_SAMPLES_RAW ? PDF_STREAM_DEFLATE : PDF_STREAM_AS_IT_IS);
    return true;
}

/* Pages */

static int32_t sink_reserve(void *context)
{
    (void)context;
    return pdf_new_object();
}

static void sink_object(void *context, int32_t number, const char *text, size_t length)
{
    (void)context;
    pdf_buffer body = {0};
    pdf_add_bytes(&body, text, length);
    pdf_write_object(number, &body);
}

static void sink_stream(void *context, int32_t number, const char *entries, size_t entries_length,
                        const uint8_t *data, size_t size, bool is_coded)
{
    const pdf_image *image = context;
    pdf_buffer dictionary = {0}, content = {0};
    pdf_add_bytes(&dictionary, entries, entries_length);
    if (number == image->object && !is_coded && pdf_number(PDF_RECOMPRESS) > 0) {
        content.length = size;
        content.bytes = pdf_host->backends->process_pdf_image_content((const char *)data, &content.length);
    }
    if (content.bytes)
        pdf_write_stream(number, &dictionary, &content, PDF_STREAM_DEFLATE);
    else
        write_bytes(number, &dictionary, data, size, is_coded ? PDF_STREAM_AS_IT_IS : PDF_STREAM_DEFLATE);
}

static void add_provenance(pdf_buffer *out, const pdf_image *image)
{
    const char *name = image->visible_name ? image->visible_name : image->name;
    if (pdf_number(PDF_IMAGE_ADD_FILE_NAME) > 0 && !pdf_omits(PDF_OMIT_FILE_NAME) && *name) {
        pdf_add(out, " /PTEX.FileName ");
        pdf_add_string(out, name, strlen(name));
    }
    if (!pdf_omits(PDF_OMIT_PAGE_NUMBER))
        pdf_add_format(out, " /PTEX.PageNumber %d", image->info.page);
}

static bool write_page(pdf_image *image, quoin_message *message)
{
    const quoin_object_sink sink = {sizeof sink, image, sink_reserve, sink_object, sink_stream};
    pdf_buffer entries = {0};
    double box[4];
    for (size_t i = 0; i < 4; i++)
        box[i] = image->box[i] / PDF_SCALED_PER_BIG_POINT;
    pdf_add_entries(&entries, image->attributes);
    add_provenance(&entries, image);
    const quoin_form_request request = {sizeof request, image->object, pdf_buffer_text(&entries),
                                        image->has_own_box ? box : NULL, pdf_number(PDF_RECOMPRESS) > 0};
    const quoin_status status = pdf_host->images->write_form(image->file, &request, &sink, message);
    pdf_buffer_free(&entries);
    return status == QUOIN_DONE;
}

pdf_object pdf_copy_image_object(pdf_image *image, int32_t original, quoin_message *message)
{
    const quoin_object_sink sink = {sizeof sink, image, sink_reserve, sink_object, sink_stream};
    quoin_image *file = image->file ? image->file : pdf_open_image_file(image, message);
    pdf_object copy = 0;
    if (file && pdf_host->images->write_object(file, original, &sink, &copy, message) != QUOIN_DONE)
        copy = 0;
    if (file && file != image->file)
        pdf_host->images->drop(file);
    return copy;
}

/* Streams and frames */

static void add_box(pdf_buffer *out, const pdf_image *image)
{
    pdf_add(out, " /BBox [");
    for (size_t i = 0; i < 4; i++)
        pdf_add_length(out, image->box[i]);
    pdf_add(out, " ]");
}

static void write_script_stream(pdf_image *image)
{
    pdf_buffer entries = {0};
    if (!image->omits_type)
        pdf_add(&entries, FORM_ENTRIES);
    if (!image->omits_box)
        add_box(&entries, image);
    pdf_add_entries(&entries, image->attributes);
    write_bytes(image->object, &entries, image->stream.bytes, image->stream.length,
                image->omits_length ? PDF_STREAM_NO_LENGTH : PDF_STREAM_DEFLATE);
}

/* Fills the space that pages expect of the image: its box, or the unit square. */
static void write_frame(const pdf_image *image)
{
    static const char frame[] = "0 G 0.02 w 0 0 1 1 re S";
    const bool has_box = image->info.is_form;
    pdf_buffer entries = {0};
    pdf_add(&entries, FORM_ENTRIES " /Resources << >> /BBox [ 0 0 1 1 ]");
    if (has_box) {
        pdf_add(&entries, " /Matrix [");
        pdf_add_length(&entries, (double)image->box[2] - image->box[0]);
        pdf_add(&entries, " 0 0");
        pdf_add_length(&entries, (double)image->box[3] - image->box[1]);
        pdf_add_length(&entries, image->box[0]);
        pdf_add_length(&entries, image->box[1]);
        pdf_add(&entries, " ]");
    }
    write_bytes(image->object, &entries, frame, sizeof frame - 1, PDF_STREAM_AS_IT_IS);
}

static void write_file(pdf_image *image)
{
    quoin_message message;
    pdf_host->files->show_start(QUOIN_SHOW_IMAGE, image->path);
    const bool is_done =
        pdf_is_draft() || (image->info.is_form ? write_page : write_samples)(image, &message);
    pdf_host->files->show_stop(QUOIN_SHOW_IMAGE);
    if (!image->keeps_open) {
        pdf_host->images->drop(image->file);
        image->file = NULL;
    }
    if (!is_done)
        pdf_error("An empty frame takes the image's place.", "%s", message.text);
}

void pdf_write_image(pdf_image *image)
{
    if (pdf_is_written(image->object) || image->is_being_written)
        return;
    image->is_being_written = true;
    pdf_open_file();
    if (image->is_stream)
        write_script_stream(image);
    else if (image->file)
        write_file(image);
    if (!pdf_is_written(image->object))
        write_frame(image);
}
