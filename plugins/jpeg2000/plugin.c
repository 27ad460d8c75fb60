/* The JPEG 2000 decoder. It reads the header boxes of a JP2 file, which goes into a PDF file as it is. */
#include <math.h>
#include <quoin/host.h>
#include <quoin/image.h>
#include <stdlib.h>
#include <string.h>

enum {
    BOX_HEADER_SIZE = 8,
    LONG_BOX_HEADER_SIZE = 16,
    IMAGE_HEADER_SIZE = 14,
    RESOLUTION_SIZE = 10,
    MAX_RESOLUTION = 65535,
};

typedef struct {
    const uint8_t *bytes; /* NULL for a box that is not there */
    size_t size;
} span;

static const char signature[] = "\0\0\0\x0CjP  \r\n\x87\n";

static const quoin_host *host;

static uint64_t number_at(const uint8_t *bytes, size_t width)
{
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* The contents of the first whole box of that type. */
static span find_box(span within, const char *type)
{
    while (within.size >= BOX_HEADER_SIZE) {
        uint64_t size = number_at(within.bytes, 4);
        const size_t header_size = size == 1 ? LONG_BOX_HEADER_SIZE : BOX_HEADER_SIZE;
        if (size == 1 && within.size >= LONG_BOX_HEADER_SIZE)
            size = number_at(within.bytes + BOX_HEADER_SIZE, 8);
        else if (size == 0)
            size = within.size;
        if (size < header_size || size > within.size)
            break;
        if (memcmp(within.bytes + 4, type, 4) == 0)
            return (span){within.bytes + header_size, size - header_size};
        within = (span){within.bytes + size, within.size - size};
    }
    return (span){0};
}

static int32_t dots_an_inch(const uint8_t *ratio, uint8_t exponent)
{
    const double value =
        0.0254 * pow(10, (int8_t)exponent) * (double)number_at(ratio, 2) / (double)number_at(ratio + 2, 2);
    return value <= MAX_RESOLUTION ? (int32_t)lround(value) : 0;
}

/* The resolution for display goes before that of the capture. */
static void read_resolution(span resolutions, quoin_image_info *info)
{
    span box = find_box(resolutions, "resd");
    if (box.size < RESOLUTION_SIZE)
        box = find_box(resolutions, "resc");
    if (box.size < RESOLUTION_SIZE)
        return;
    info->y_resolution = dots_an_inch(box.bytes, box.bytes[8]);
    info->x_resolution = dots_an_inch(box.bytes + 4, box.bytes[9]);
}

static int score(const uint8_t *bytes, size_t size)
{
    return size >= sizeof signature - 1 && memcmp(bytes, signature, sizeof signature - 1) == 0 ? 100 : 0;
}

/* The state is the answer to read_pixels. */
static quoin_status open_jp2(const quoin_file *file, const quoin_image_request *request,
                             quoin_image_info *info, void **state, quoin_message *message)
{
    (void)request;
    const span whole = {file->bytes, file->size}, headers = find_box(whole, "jp2h"),
               header = find_box(headers, "ihdr");
    if (header.size < IMAGE_HEADER_SIZE)
        return quoin_fail(message, "its JPEG 2000 header is missing or damaged");
    if (!find_box(whole, "jp2c").bytes)
        return quoin_fail(message, "the file is cut short");
    info->type = "jp2";
    info->page = info->page_count = 1;
    info->height = (int32_t)number_at(header.bytes, 4);
    info->width = (int32_t)number_at(header.bytes + 4, 4);
    info->bits = (header.bytes[10] & 0x7F) + 1;
    if (info->width <= 0 || info->height <= 0)
        return quoin_fail(message, "its header gives no valid size");
    read_resolution(find_box(headers, "res "), info);

    quoin_pixels *pixels = *state = host->allocate(1, sizeof *pixels);
    *pixels = (quoin_pixels){
        .size = sizeof *pixels, .coding = QUOIN_SAMPLES_JPX, .data = file->bytes, .data_size = file->size};
    return QUOIN_DONE;
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)request, (void)message;
    *pixels = *(const quoin_pixels *)state;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {
    .size = sizeof decoder, .score = score, .open = open_jp2, .drop = free, .read_pixels = read_pixels};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_IMAGE_DECODER, "jpeg2000", &decoder}, {0}};

QUOIN_PLUGIN(.name = "jpeg2000", .version = "0.1.0", .provides = provides, .init = init);
