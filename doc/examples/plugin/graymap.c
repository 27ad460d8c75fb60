/* An image decoder for plain PGM files without comments: "P2", the width, the height, the value of white, and
 * then a number for each pixel. */
#include <ctype.h>
#include <quoin/host.h>
#include <quoin/image.h>
#include <stdlib.h>

typedef struct {
    const quoin_file *file;
    size_t place, pixels_start;
    int32_t width, height, white;
    uint8_t *samples;
} graymap;

static const quoin_host *host;

/* -1 for anything but a number below 65536. */
static int32_t read_number(graymap *map)
{
    const uint8_t *bytes = map->file->bytes;
    while (map->place < map->file->size && isspace(bytes[map->place]))
        map->place++;
    const size_t start = map->place;
    int32_t number = 0;
    while (map->place < map->file->size && isdigit(bytes[map->place]) && number <= UINT16_MAX)
        number = 10 * number + bytes[map->place++] - '0';
    return map->place > start && number <= UINT16_MAX ? number : -1;
}

static int score(const uint8_t *bytes, size_t size)
{
    return size > 2 && bytes[0] == 'P' && bytes[1] == '2' && isspace(bytes[2]) ? 100 : 0;
}

static quoin_status open_graymap(const quoin_file *file, const quoin_image_request *request,
                                 quoin_image_info *info, void **state, quoin_message *message)
{
    (void)request;
    graymap map = {.file = file, .place = 2};
    info->width = map.width = read_number(&map);
    info->height = map.height = read_number(&map);
    map.white = read_number(&map);
    map.pixels_start = map.place;
    if (map.width < 1 || map.height < 1 || map.white < 1 || (size_t)map.width * map.height > file->size)
        return quoin_fail(message, "its header is damaged");
    info->type = "pgm";
    info->bits = 8;
    info->color_space = QUOIN_COLOR_GRAY;

    graymap *kept = host->allocate(1, sizeof *kept);
    *kept = map;
    *state = kept;
    return QUOIN_DONE;
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)request;
    graymap *map = state;
    const size_t count = (size_t)map->width * map->height;
    map->samples = host->reallocate(map->samples, count);
    map->place = map->pixels_start;
    for (size_t i = 0; i < count; i++) {
        const int32_t value = read_number(map);
        if (value < 0 || value > map->white)
            return quoin_fail(message, "pixel %zu is missing or out of range", i + 1);
        map->samples[i] = (uint8_t)(255 * value / map->white);
    }
    pixels->coding = QUOIN_SAMPLES_RAW;
    pixels->color_space = QUOIN_COLOR_GRAY;
    pixels->bits = 8;
    pixels->components = 1;
    pixels->data = map->samples;
    pixels->data_size = count;
    return QUOIN_DONE;
}

static void drop(void *state)
{
    graymap *map = state;
    free(map->samples);
    free(map);
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {
    .size = sizeof decoder, .score = score, .open = open_graymap, .read_pixels = read_pixels, .drop = drop};
static const quoin_provision provides[] = {{QUOIN_IMAGE_DECODER, "graymap", &decoder}, {0}};

QUOIN_PLUGIN(.name = "graymap", .version = "1.0", .provides = provides, .init = init);
