/* The JPEG decoder. libjpeg reads and checks the headers; the data goes into a PDF file as it is. */
#include <quoin/host.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
/* jerror.h needs what jpeglib.h defines. */
#include <jerror.h>

#include "exif.h"

enum {
    DENSITY_PER_INCH = 1,
    DENSITY_PER_CENTIMETRE = 2,
    MAX_SEGMENT_SIZE = 0xFFFF,
};

typedef struct {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    quoin_message *message;
} error_trap;

static const quoin_host *host;

static void stop_at_error(j_common_ptr reader)
{
    error_trap *trap = (error_trap *)reader->err;
    char text[JMSG_LENGTH_MAX] = "the file is cut short";
    if (reader->err->msg_code != JWRN_JPEG_EOF)
        reader->err->format_message(reader, text);
    quoin_fail(trap->message, "%s", text);
    longjmp(trap->escape, 1);
}

/* libjpeg only warns of an early end, and then complains of what it has made up in its place. */
static void stop_at_early_end(j_common_ptr reader, int level)
{
    if (level < 0 && reader->err->msg_code == JWRN_JPEG_EOF)
        stop_at_error(reader);
}

static void read_resolution(const struct jpeg_decompress_struct *reader, quoin_image_info *info)
{
    const double scale = reader->density_unit == DENSITY_PER_INCH         ? 1
                         : reader->density_unit == DENSITY_PER_CENTIMETRE ? 2.54
                                                                          : 0;
    info->x_resolution = (int32_t)(scale * (reader->X_density ? reader->X_density : reader->Y_density));
    info->y_resolution = (int32_t)(scale * (reader->Y_density ? reader->Y_density : reader->X_density));
    for (jpeg_saved_marker_ptr marker = reader->marker_list; marker; marker = marker->next)
        read_exif(marker->data, marker->data_length, info);
}

/* Whether an end-of-image marker follows the headers. Coded data cannot hold that pair of bytes. */
static bool reaches_its_end(const struct jpeg_source_mgr *rest)
{
    for (size_t end = rest->bytes_in_buffer; end >= 2; end--)
        if (rest->next_input_byte[end - 1] == JPEG_EOI && rest->next_input_byte[end - 2] == 0xFF)
            return true;
    return false;
}

static quoin_status read_headers(struct jpeg_decompress_struct *reader, const quoin_file *file,
                                 quoin_image_info *info)
{
    static const quoin_color_space spaces[] = {
        [1] = QUOIN_COLOR_GRAY, [3] = QUOIN_COLOR_RGB, [4] = QUOIN_COLOR_CMYK};
    error_trap *trap = (error_trap *)reader->err;
    if (setjmp(trap->escape))
        return QUOIN_FAILED;
    jpeg_create_decompress(reader);
    jpeg_mem_src(reader, file->bytes, file->size);
    jpeg_save_markers(reader, JPEG_APP0 + 1, MAX_SEGMENT_SIZE);
    jpeg_read_header(reader, TRUE);
    if (reader->num_components == 2 || reader->num_components > 4)
        return quoin_fail(trap->message, "it has %d colour components", reader->num_components);
    if (reader->arith_code)
        return quoin_fail(trap->message, "it is arithmetic-coded, which PDF does not allow");
    if (!reaches_its_end(reader->src))
        return quoin_fail(trap->message, "the file is cut short");
    info->type = "jpg";
    info->page = info->page_count = 1;
    info->width = (int32_t)reader->image_width;
    info->height = (int32_t)reader->image_height;
    info->bits = reader->data_precision;
    info->color_space = spaces[reader->num_components];
    read_resolution(reader, info);
    return QUOIN_DONE;
}

static int score(const uint8_t *bytes, size_t size)
{
    return size >= 3 && memcmp(bytes, "\xFF\xD8\xFF", 3) == 0 ? 100 : 0;
}

/* The state is the answer to read_pixels. */
static quoin_status open_jpeg(const quoin_file *file, const quoin_image_request *request,
                              quoin_image_info *info, void **state, quoin_message *message)
{
    (void)request;
    error_trap trap = {.message = message};
    struct jpeg_decompress_struct reader = {.err = jpeg_std_error(&trap.manager)};
    trap.manager.error_exit = stop_at_error;
    trap.manager.emit_message = stop_at_early_end;
    const quoin_status status = read_headers(&reader, file, info);
    if (status == QUOIN_DONE) {
        quoin_pixels *pixels = *state = host->allocate(1, sizeof *pixels);
        *pixels = (quoin_pixels){
            .size = sizeof *pixels,
            .coding = QUOIN_SAMPLES_DCT,
            .color_space = info->color_space,
            .bits = info->bits,
            .components = reader.num_components,
            .inverted = info->color_space == QUOIN_COLOR_CMYK,
            .data = file->bytes,
            .data_size = file->size,
        };
    }
    jpeg_destroy_decompress(&reader);
    return status;
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)request, (void)message;
    *pixels = *(const quoin_pixels *)state;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {
    .size = sizeof decoder, .score = score, .open = open_jpeg, .drop = free, .read_pixels = read_pixels};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_IMAGE_DECODER, "jpeg", &decoder}, {0}};

QUOIN_PLUGIN(.name = "jpeg", .version = "0.1.0", .provides = provides, .init = init);
