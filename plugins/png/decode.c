#include "decode.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

/* Deflate packs at most about a thousand bytes into one, so a header cannot honestly promise more. */
enum {
    MAX_DEFLATE_RATIO = 1040,
    MAX_DECODED_BYTES = 1 << 30,
};

typedef struct {
    const quoin_file *file;
    size_t position;
    quoin_message *message;
} png_source;

static void read_source(png_structp png, png_bytep out, size_t size)
{
    png_source *source = png_get_io_ptr(png);
    if (size > source->file->size - source->position)
        png_error(png, "the file is cut short");
    memcpy(out, source->file->bytes + source->position, size);
    source->position += size;
}

static void stop_at_error(png_structp png, png_const_charp text)
{
    const png_source *source = png_get_error_ptr(png);
    quoin_fail(source->message, "%s", text);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp text)
{
    (void)png, (void)text;
}

static void choose_transforms(png_structp png, png_infop info, const quoin_pixel_request *request)
{
    if (request->allow_alpha && png_get_valid(png, info, PNG_INFO_tRNS))
        png_set_tRNS_to_alpha(png);
    if (!request->allow_alpha && (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA))
        png_set_strip_alpha(png);
    if (!request->allow_16_bits)
        png_set_strip_16(png);
    if (request->gamma > 0) {
        double file_gamma = request->file_gamma;
        png_get_gAMA(png, info, &file_gamma);
        png_set_gamma(png, request->gamma, file_gamma);
        if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE)
            png_set_palette_to_rgb(png);
    }
}

static uint8_t *allocate_samples(png_structp png, size_t rows, size_t row_size)
{
    uint8_t *samples = calloc(rows, row_size);
    if (!samples)
        png_error(png, "there is not enough memory for its pixels");
    return samples;
}

/* The mask keeps 8 bits: viewers disagree about deeper ones. */
static void split_alpha(png_structp png, size_t count, pixel_memory *memory, quoin_pixels *pixels)
{
    const size_t sample_size = (size_t)pixels->bits / 8,
                 color_size = (size_t)pixels->components * sample_size;
    memory->alpha = allocate_samples(png, count, 1);
    const uint8_t *from = memory->samples;
    uint8_t *to = memory->samples;
    for (size_t i = 0; i < count; i++, from += sample_size) {
        for (size_t k = 0; k < color_size; k++)
            *to++ = *from++;
        memory->alpha[i] = *from;
    }
    pixels->data_size = count * color_size;
    pixels->alpha = memory->alpha;
    pixels->alpha_size = count;
    pixels->alpha_bits = 8;
}

static void read_samples(png_structp png, png_infop info, const quoin_pixel_request *request,
                         pixel_memory *memory, quoin_pixels *pixels)
{
    const png_source *source = png_get_io_ptr(png);
    png_read_info(png, info);
    const size_t height = png_get_image_height(png, info);
    if (png_get_rowbytes(png, info) / MAX_DEFLATE_RATIO > source->file->size / height)
        png_error(png, "the file is too short for an image of the size that it states");
    choose_transforms(png, info, request);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    const size_t row_size = png_get_rowbytes(png, info);
    if (row_size > MAX_DECODED_BYTES / height)
        png_error(png, "its pixels would pass the limit of 1 GiB for a decoded image");
    memory->samples = allocate_samples(png, height, row_size);
    for (int pass = 0; pass < passes; pass++)
        for (size_t row = 0; row < height; row++)
            png_read_row(png, memory->samples + row * row_size, NULL);

    const int type = png_get_color_type(png, info);
    pixels->coding = QUOIN_SAMPLES_RAW;
    pixels->color_space = type == PNG_COLOR_TYPE_PALETTE ? QUOIN_COLOR_INDEXED
                          : type & PNG_COLOR_MASK_COLOR  ? QUOIN_COLOR_RGB
                                                         : QUOIN_COLOR_GRAY;
    pixels->components = pixels->color_space == QUOIN_COLOR_RGB ? 3 : 1;
    pixels->bits = png_get_bit_depth(png, info);
    pixels->data = memory->samples;
    pixels->data_size = height * row_size;
    if (type & PNG_COLOR_MASK_ALPHA)
        split_alpha(png, height * png_get_image_width(png, info), memory, pixels);
}

static quoin_status guard_reading(png_structp png, png_infop info, const quoin_pixel_request *request,
                                  pixel_memory *memory, quoin_pixels *pixels)
{
    if (setjmp(png_jmpbuf(png)))
        return QUOIN_FAILED;
    read_samples(png, info, request, memory, pixels);
    return QUOIN_DONE;
}

quoin_status decode_png(const quoin_file *file, const quoin_pixel_request *request, pixel_memory *memory,
                        quoin_pixels *pixels, quoin_message *message)
{
    png_source source = {file, 0, message};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, stop_at_error, ignore_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    quoin_status status = quoin_fail(message, "libpng does not start");
    if (info) {
        png_set_read_fn(png, &source, read_source);
        status = guard_reading(png, info, request, memory, pixels);
    }
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}
