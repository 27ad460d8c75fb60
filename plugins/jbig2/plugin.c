/* The JBIG2 decoder. PDF takes the segments of one page, and apart from them those that belong to no page,
 * each with its header before its data; nothing is decoded. */
#include <math.h>
#include <quoin/host.h>
#include <quoin/image.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIGNATURE_SIZE = 8,
    FILE_IS_SEQUENTIAL = 1,
    FILE_LACKS_PAGE_COUNT = 2,
    HAS_LONG_PAGE_FIELD = 0x40,
    TYPE_MASK = 0x3F,
    LONG_FORM_COUNT = 7,
    TYPE_PAGE_INFORMATION = 48,
    TYPE_END_OF_PAGE = 49,
    TYPE_END_OF_STRIPE = 50,
    TYPE_END_OF_FILE = 51,
    PAGE_INFORMATION_SIZE = 19,
};

/* Reading past the end gives zeros and marks the cursor. */
typedef struct {
    const quoin_file *file;
    size_t position;
    bool is_cut;
} cursor;

typedef struct {
    size_t header, header_size, data, data_size; /* in the file */
    size_t page_field_size;
    uint32_t type, page;
} segment;

typedef struct {
    uint8_t *bytes;
    size_t size;
} byte_run;

typedef struct {
    byte_run page, globals;
} page_data;

static const quoin_host *host;

static void skip(cursor *in, size_t count)
{
    in->is_cut |= count > in->file->size - in->position;
    in->position = in->is_cut ? in->file->size : in->position + count;
}

static uint32_t take_number(cursor *in, size_t width)
{
    uint32_t value = 0;
    skip(in, width);
    for (size_t i = in->position - width; !in->is_cut && i < in->position; i++)
        value = value << 8 | in->file->bytes[i];
    return value;
}

static void skip_referred_segments(cursor *in, uint32_t own_number)
{
    const uint32_t first = take_number(in, 1);
    size_t count = first >> 5;
    if (count == LONG_FORM_COUNT) {
        count = (first & 0x1F) << 24 | take_number(in, 3);
        skip(in, (count + 8) / 8);
    }
    skip(in, count * (own_number <= 256 ? 1 : own_number <= 65536 ? 2 : 4));
}

static segment take_header(cursor *in)
{
    segment found = {.header = in->position};
    const uint32_t number = take_number(in, 4), flags = take_number(in, 1);
    skip_referred_segments(in, number);
    found.type = flags & TYPE_MASK;
    found.page_field_size = flags & HAS_LONG_PAGE_FIELD ? 4 : 1;
    found.page = take_number(in, found.page_field_size);
    found.data_size = take_number(in, 4);
    found.header_size = in->position - found.header;
    return found;
}

static void take_data(cursor *in, segment *owner)
{
    owner->data = in->position;
    skip(in, owner->data_size);
}

/* A sequential file has each header before its data; any other has all the headers first. */
static segment *read_segments(cursor *in, size_t *count)
{
    const uint32_t flags = take_number(in, 1);
    skip(in, flags & FILE_LACKS_PAGE_COUNT ? 0 : 4);
    segment *all = NULL;
    for (size_t capacity = 0; in->position < in->file->size; ++*count) {
        if (*count == capacity) {
            capacity = 2 * capacity + 16;
            all = host->reallocate(all, capacity * sizeof *all);
        }
        all[*count] = take_header(in);
        if (all[*count].type == TYPE_END_OF_FILE)
            break;
        if (flags & FILE_IS_SEQUENTIAL)
            take_data(in, &all[*count]);
    }
    for (size_t i = 0; i < *count && !(flags & FILE_IS_SEQUENTIAL); i++)
        take_data(in, &all[i]);
    return all;
}

/* In PDF the page is always number 1. */
static byte_run gather(const quoin_file *file, const segment *all, size_t count, uint32_t page)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += all[i].page == page ? all[i].header_size + all[i].data_size : 0;
    uint8_t *start = host->allocate(size, 1), *end = start;
    for (const segment *part = all; part < all + count; part++) {
        if (part->page != page || part->type == TYPE_END_OF_PAGE)
            continue;
        end = mempcpy(end, file->bytes + part->header, part->header_size);
        uint8_t *after_page_field = end - 4;
        memset(after_page_field - part->page_field_size, 0, part->page_field_size);
        after_page_field[-1] = page != 0;
        end = mempcpy(end, file->bytes + part->data, part->data_size);
    }
    return (byte_run){start, (size_t)(end - start)};
}

/* A striped page may leave its height to the last end-of-stripe segment. */
static void describe_page(const quoin_file *file, const segment *all, size_t count, quoin_image_info *info)
{
    bool is_open_ended = false;
    for (const segment *part = all; part < all + count; part++) {
        cursor in = {file, part->data, false};
        info->page_count += part->type == TYPE_PAGE_INFORMATION;
        if (part->page != (uint32_t)info->page)
            continue;
        if (part->type == TYPE_PAGE_INFORMATION && part->data_size >= PAGE_INFORMATION_SIZE) {
            info->width = (int32_t)take_number(&in, 4);
            info->height = (int32_t)take_number(&in, 4);
            info->x_resolution = (int32_t)lround(0.0254 * take_number(&in, 4));
            info->y_resolution = (int32_t)lround(0.0254 * take_number(&in, 4));
            is_open_ended = info->height == -1;
        } else if (part->type == TYPE_END_OF_STRIPE && is_open_ended) {
            info->height = (int32_t)(take_number(&in, 4) + 1);
        }
    }
}

static quoin_status take_page(const quoin_file *file, const segment *all, size_t count,
                              quoin_image_info *info, void **state, quoin_message *message)
{
    describe_page(file, all, count, info);
    if (info->page < 1 || info->page > info->page_count)
        return quoin_fail(message, "it has no page %d, only %d", info->page, info->page_count);
    if (info->width <= 0 || info->height <= 0)
        return quoin_fail(message, "page %d has no valid size", info->page);
    info->type = "jbig2";
    info->bits = 1;
    info->color_space = QUOIN_COLOR_GRAY;
    page_data *data = *state = host->allocate(1, sizeof *data);
    *data = (page_data){gather(file, all, count, (uint32_t)info->page), gather(file, all, count, 0)};
    return QUOIN_DONE;
}

static int score(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, "\x97JB2\r\n\x1A\n", SIGNATURE_SIZE) == 0 ? 100 : 0;
}

static quoin_status open_jbig2(const quoin_file *file, const quoin_image_request *request,
                               quoin_image_info *info, void **state, quoin_message *message)
{
    cursor in = {file, SIGNATURE_SIZE, false};
    size_t count = 0;
    segment *all = read_segments(&in, &count);
    info->page = request->page ? request->page : 1;
    const quoin_status status =
        in.is_cut ? quoin_fail(message, "the file is cut short, or a segment has no stated length")
                  : take_page(file, all, count, info, state, message);
    free(all);
    return status;
}

static void drop_jbig2(void *state)
{
    page_data *data = state;
    free(data->page.bytes);
    free(data->globals.bytes);
    free(data);
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)request, (void)message;
    const page_data *data = state;
    pixels->coding = QUOIN_SAMPLES_JBIG2;
    pixels->color_space = QUOIN_COLOR_GRAY;
    pixels->bits = pixels->components = 1;
    pixels->data = data->page.bytes;
    pixels->data_size = data->page.size;
    pixels->shared = data->globals.size ? data->globals.bytes : NULL;
    pixels->shared_size = data->globals.size;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {.size = sizeof decoder,
                                            .score = score,
                                            .open = open_jbig2,
                                            .drop = drop_jbig2,
                                            .read_pixels = read_pixels};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_IMAGE_DECODER, "jbig2", &decoder}, {0}};

QUOIN_PLUGIN(.name = "jbig2", .version = "0.1.0", .provides = provides, .init = init);
