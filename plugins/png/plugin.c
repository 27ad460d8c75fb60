/* The PNG decoder. It walks the chunks itself, since most images go into a PDF file still compressed. */
#include <math.h>
#include <png.h>
#include <quoin/host.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "decode.h"

enum {
    SIGNATURE_SIZE = 8,
    CHUNK_OVERHEAD = 12,
    HEADER_SIZE = 13,
    RESOLUTION_SIZE = 9,
    MAX_PALETTE_SIZE = 3 * 256,
};

typedef struct {
    const char *type; /* four letters */
    const uint8_t *data;
    size_t size;
} chunk;

typedef struct {
    const quoin_file *file;
    quoin_image_info info;
    bool is_interlaced;
    chunk palette;
    size_t compressed_size;
    pixel_memory memory;
} png_file;

static const quoin_host *host;

static bool is_type(chunk found, const char *type)
{
    return memcmp(found.type, type, 4) == 0;
}

/* Takes the chunk at `*position`. False if the file ends before the chunk does. */
static bool next_chunk(const quoin_file *file, size_t *position, chunk *found)
{
    const uint8_t *start = file->bytes + *position;
    const size_t left = file->size - *position;
    if (left < CHUNK_OVERHEAD || png_get_uint_32(start) > left - CHUNK_OVERHEAD)
        return false;
    *found = (chunk){(const char *)start + 4, start + 8, png_get_uint_32(start)};
    *position += CHUNK_OVERHEAD + found->size;
    return true;
}

static bool has_sound_checksum(chunk found)
{
    return crc32_z(0, (const Bytef *)found.type, found.size + 4) == png_get_uint_32(found.data + found.size);
}

static bool depth_suits(int color_type, int bits)
{
    const bool is_shallow = bits == 1 || bits == 2 || bits == 4;
    switch (color_type) {
    case PNG_COLOR_TYPE_GRAY:
        return is_shallow || bits == 8 || bits == 16;
    case PNG_COLOR_TYPE_PALETTE:
        return is_shallow || bits == 8;
    case PNG_COLOR_TYPE_RGB:
    case PNG_COLOR_TYPE_GRAY_ALPHA:
    case PNG_COLOR_TYPE_RGB_ALPHA:
        return bits == 8 || bits == 16;
    default:
        return false;
    }
}

static bool read_header(png_file *image, chunk header)
{
    if (!is_type(header, "IHDR") || header.size != HEADER_SIZE || !has_sound_checksum(header))
        return false;
    const uint32_t width = png_get_uint_32(header.data), height = png_get_uint_32(header.data + 4);
    const int color_type = header.data[9];
    image->info.width = (int32_t)width;
    image->info.height = (int32_t)height;
    image->info.bits = header.data[8];
    image->info.color_space = color_type == PNG_COLOR_TYPE_PALETTE ? QUOIN_COLOR_INDEXED
                              : color_type & PNG_COLOR_MASK_COLOR  ? QUOIN_COLOR_RGB
                                                                   : QUOIN_COLOR_GRAY;
    image->info.has_alpha = color_type & PNG_COLOR_MASK_ALPHA;
    image->is_interlaced = header.data[12] != 0;
    return image->info.width > 0 && image->info.height > 0 && depth_suits(color_type, image->info.bits);
}

static int32_t dots_an_inch(const uint8_t *dots_a_metre)
{
    return (int32_t)lround(0.0254 * png_get_uint_32(dots_a_metre));
}

static quoin_status read_chunk(png_file *image, chunk found, quoin_message *message)
{
    const bool is_essential = is_type(found, "IDAT") || is_type(found, "PLTE");
    if (is_essential && !has_sound_checksum(found))
        return quoin_fail(message, "its %.4s chunk is damaged", found.type);
    if (is_type(found, "IDAT")) {
        image->compressed_size += found.size;
    } else if (is_type(found, "PLTE")) {
        image->palette = found;
    } else if (is_type(found, "tRNS")) {
        image->info.has_alpha = true;
    } else if (is_type(found, "pHYs") && found.size == RESOLUTION_SIZE &&
               found.data[8] == PNG_RESOLUTION_METER) {
        image->info.x_resolution = dots_an_inch(found.data);
        image->info.y_resolution = dots_an_inch(found.data + 4);
    }
    return QUOIN_DONE;
}

static quoin_status read_chunks(png_file *image, quoin_message *message)
{
    size_t position = SIGNATURE_SIZE;
    chunk found;
    if (!next_chunk(image->file, &position, &found) || !read_header(image, found))
        return quoin_fail(message, "its PNG header is damaged");
    while (!is_type(found, "IEND")) {
        if (!next_chunk(image->file, &position, &found))
            return quoin_fail(message, "the file is cut short");
        if (read_chunk(image, found, message) != QUOIN_DONE)
            return QUOIN_FAILED;
    }
    if (image->compressed_size == 0)
        return quoin_fail(message, "it has no pixels");
    if (image->info.color_space == QUOIN_COLOR_INDEXED &&
        (image->palette.size < 3 || image->palette.size > MAX_PALETTE_SIZE))
        return quoin_fail(message, "its palette is missing or damaged");
    return QUOIN_DONE;
}

static int score(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && png_sig_cmp(bytes, 0, SIGNATURE_SIZE) == 0 ? 100 : 0;
}

static quoin_status open_png(const quoin_file *file, const quoin_image_request *request,
                             quoin_image_info *info, void **state, quoin_message *message)
{
    (void)request;
    png_file image = {.file = file, .info = {.size = info->size, .type = "png", .page = 1, .page_count = 1}};
    if (read_chunks(&image, message) != QUOIN_DONE)
        return QUOIN_FAILED;
    *info = image.info;
    *state = memcpy(host->allocate(1, sizeof image), &image, sizeof image);
    return QUOIN_DONE;
}

static void free_pixels(png_file *image)
{
    free(image->memory.samples);
    free(image->memory.alpha);
    image->memory = (pixel_memory){0};
}

static void drop_png(void *state)
{
    free_pixels(state);
    free(state);
}

static void copy_compressed(png_file *image, quoin_pixels *pixels)
{
    uint8_t *next = image->memory.samples = host->allocate(image->compressed_size, 1);
    chunk found;
    for (size_t position = SIGNATURE_SIZE;
         next_chunk(image->file, &position, &found) && !is_type(found, "IEND");)
        if (is_type(found, "IDAT"))
            next = mempcpy(next, found.data, found.size);
    pixels->coding = QUOIN_SAMPLES_FLATE_PNG;
    pixels->color_space = image->info.color_space;
    pixels->components = pixels->color_space == QUOIN_COLOR_RGB ? 3 : 1;
    pixels->bits = image->info.bits;
    pixels->data = image->memory.samples;
    pixels->data_size = image->compressed_size;
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    png_file *image = state;
    free_pixels(image);
    const bool needs_decoding = image->is_interlaced || image->info.has_alpha || request->gamma > 0 ||
                                (image->info.bits == 16 && !request->allow_16_bits);
    if (!needs_decoding)
        copy_compressed(image, pixels);
    else if (decode_png(image->file, request, &image->memory, pixels, message) != QUOIN_DONE)
        return QUOIN_FAILED;
    if (pixels->color_space == QUOIN_COLOR_INDEXED) {
        pixels->palette = image->palette.data;
        pixels->palette_count = (int32_t)(image->palette.size / 3);
    }
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {
    .size = sizeof decoder, .score = score, .open = open_png, .drop = drop_png, .read_pixels = read_pixels};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_IMAGE_DECODER, "png", &decoder}, {0}};

QUOIN_PLUGIN(.name = "png", .version = "0.1.0", .provides = provides, .init = init);
