/* optional.graphicsmagick, and the decoder for TIFF, GIF, WebP and BMP images. */
#include <quoin/host.h>
#include <quoin/lua_options.h>
#include <stdlib.h>

#include "convert.h"

enum {
    OPTIONS = 2,
    USUAL_TIMEOUT = 60,
    MAX_TIMEOUT = 86400,
    MAX_SIDE = 1 << 16
};

typedef struct {
    const quoin_file *decoded; /* a decoded_image and its samples */
    decoded_image header;
    uint8_t *shortened; /* the samples with 8 bits in place of 16, for a back end that wants that */
} raster;

static const quoin_host *host;

static bool is_whole(const decoded_image *header, size_t size)
{
    const quoin_image_info *info = &header->info;
    const size_t row_bits = (size_t)info->width * (size_t)info->bits, rows = (size_t)info->height;
    return info->width > 0 && info->height > 0 &&
           header->sample_size == (row_bits * (size_t)header->components + 7) / 8 * rows &&
           header->alpha_size == (info->has_alpha ? row_bits / 8 * rows : 0) &&
           size == sizeof *header + header->sample_size + header->alpha_size;
}

static bool decode_raster(raster *image, conversion *job, int32_t seconds, quoin_message *message)
{
    *image = (raster){.decoded = host->isolate(decode, job, seconds, message)};
    if (!image->decoded)
        return false;
    if (image->decoded->size >= sizeof image->header)
        memcpy(&image->header, image->decoded->bytes, sizeof image->header);
    if (!is_whole(&image->header, image->decoded->size)) {
        host->files->drop(image->decoded);
        quoin_fail(message, "GraphicsMagick gives no whole image");
        return false;
    }
    image->header.info.size = sizeof image->header.info;
    image->header.info.type = format_of(job->bytes, job->size)->name;
    return true;
}

/* The decoder */

/* Below the decoders that can copy a file's data without decoding it. */
static int score(const uint8_t *bytes, size_t size)
{
    return format_of(bytes, size) ? 50 : 0;
}

static quoin_status open_raster(const quoin_file *file, const quoin_image_request *request,
                                quoin_image_info *info, void **state, quoin_message *message)
{
    conversion job = {file->bytes, file->size, .page = request->page ? request->page : 1};
    raster image;
    if (!decode_raster(&image, &job, USUAL_TIMEOUT, message))
        return QUOIN_FAILED;
    *info = image.header.info;
    *state = memcpy(host->allocate(1, sizeof image), &image, sizeof image);
    return QUOIN_DONE;
}

static void drop_raster(void *state)
{
    raster *image = state;
    host->files->drop(image->decoded);
    free(image->shortened);
    free(image);
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)message;
    raster *image = state;
    const decoded_image *header = &image->header;
    const uint8_t *samples = image->decoded->bytes + sizeof *header;
    const int32_t shrink = header->info.bits == 16 && !request->allow_16_bits ? 2 : 1;
    if (shrink > 1 && !image->shortened) {
        const size_t count = (header->sample_size + header->alpha_size) / 2;
        image->shortened = host->allocate(count, 1);
        for (size_t i = 0; i < count; i++)
            image->shortened[i] = samples[2 * i];
    }
    pixels->coding = QUOIN_SAMPLES_RAW;
    pixels->color_space = header->info.color_space;
    pixels->components = header->components;
    pixels->bits = header->info.bits / shrink;
    pixels->data = shrink > 1 ? image->shortened : samples;
    pixels->data_size = header->sample_size / (size_t)shrink;
    if (header->alpha_size && request->allow_alpha) {
        pixels->alpha = pixels->data + pixels->data_size;
        pixels->alpha_size = header->alpha_size / (size_t)shrink;
        pixels->alpha_bits = pixels->bits;
    }
    return QUOIN_DONE;
}

/* The library */

static conversion check_conversion(lua_State *L, const char *const *option_names, int32_t *seconds)
{
    conversion job = {0};
    job.bytes = (const uint8_t *)luaL_checklstring(L, 1, &job.size);
    quoin_check_options(L, OPTIONS, option_names);
    job.page = quoin_integer_option(L, OPTIONS, "page", 1, 1, INT32_MAX);
    *seconds = quoin_integer_option(L, OPTIONS, "timeout", USUAL_TIMEOUT, 1, MAX_TIMEOUT);
    return job;
}

static int convert(lua_State *L)
{
    static const char *const names[] = {"to", "page", "width", "height", "quality", "gray", "timeout", NULL};
    int32_t seconds = 0;
    conversion job = check_conversion(L, names, &seconds);
    const char *target = quoin_text_option(L, OPTIONS, "to", "png");
    if (!(job.format = format_named(target)))
        return luaL_error(L, "cannot convert to '%s'", target);
    job.width = quoin_integer_option(L, OPTIONS, "width", 0, 1, MAX_SIDE);
    job.height = quoin_integer_option(L, OPTIONS, "height", 0, 1, MAX_SIDE);
    job.quality = quoin_integer_option(L, OPTIONS, "quality", 0, 1, 100);
    job.is_gray = quoin_flag_option(L, OPTIONS, "gray", false);
    quoin_message message;
    const quoin_file *result = host->isolate(recode, &job, seconds, &message);
    if (!result)
        return quoin_return_failure(L, message.text);
    lua_pushlstring(L, (const char *)result->bytes, result->size);
    host->files->drop(result);
    return 1;
}

static void set_integer(lua_State *L, const char *key, int32_t value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

static int identify(lua_State *L)
{
    static const char *const names[] = {"page", "timeout", NULL};
    int32_t seconds = 0;
    conversion job = check_conversion(L, names, &seconds);
    quoin_message message;
    raster image;
    if (!decode_raster(&image, &job, seconds, &message))
        return quoin_return_failure(L, message.text);
    host->files->drop(image.decoded);
    const quoin_image_info *info = &image.header.info;
    lua_newtable(L);
    lua_pushstring(L, info->type);
    lua_setfield(L, -2, "format");
    set_integer(L, "width", info->width);
    set_integer(L, "height", info->height);
    set_integer(L, "pages", info->page_count);
    return 1;
}

static int version(lua_State *L)
{
    lua_pushstring(L, graphicsmagick_version());
    return 1;
}

static int open_graphicsmagick(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"convert", convert}, {"identify", identify}, {"version", version}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {.size = sizeof decoder,
                                            .score = score,
                                            .open = open_raster,
                                            .drop = drop_raster,
                                            .read_pixels = read_pixels};
static const quoin_lua_library library = {sizeof library, open_graphicsmagick};
static const quoin_provision provides[] = {
    {QUOIN_OPTIONAL_LIBRARY, "graphicsmagick", &library},
    {QUOIN_IMAGE_DECODER, "graphicsmagick", &decoder},
    {0},
};

QUOIN_PLUGIN(.name = "graphicsmagick", .version = "0.1.0", .provides = provides, .init = init);
