/* A plugin as a third party built it against interface 1.0, whose headers are beside it. It must go on
 * working, so neither it nor they may change. */
#include <quoin/font.h>
#include <quoin/host.h>
#include <quoin/image.h>
#include <quoin/node.h>
#include <quoin/scanner.h>
#include <stdlib.h>

static const quoin_host *host;

/* \frozenrule DIMENSION appends a square rule, and reports through each area of the host table. */
static quoin_status add_rule(quoin_message *message)
{
    const quoin_nodes_api *nodes = host->nodes;
    const int32_t side = host->scanner->dimension();
    const quoin_node rule = nodes->make(QUOIN_NODE_RULE, QUOIN_RULE_NORMAL);
    nodes->set_integer(rule, nodes->find_field("width"), side);
    nodes->set_integer(rule, nodes->find_field("height"), side);
    nodes->set_integer(rule, nodes->find_field("depth"), 0);
    nodes->append(rule);

    quoin_font_info font = {.size = sizeof font};
    host->fonts->describe(host->fonts->current(), &font);
    quoin_image *image = host->images->open_bytes("ice", "ICE", 3, NULL, message);
    const quoin_file *file = host->files->load(QUOIN_FILE_TEX, "three.ice", message);
    if (!image || !file)
        return QUOIN_FAILED;
    host->print_on_new_line(
        QUOIN_TO_BOTH, "frozen: job %s, font %s, image %d wide, file of %zu, %d shipped\n", host->job_name(),
        font.name, host->images->info(image)->width, file->size, host->backends->pages_shipped());
    host->images->drop(image);
    host->files->drop(file);
    return QUOIN_DONE;
}

static quoin_status watch_page(uint32_t *list, quoin_message *message)
{
    (void)message;
    host->print_on_new_line(QUOIN_TO_BOTH, "frozen: a page of type %d\n", host->nodes->type(*list));
    return QUOIN_DONE;
}

static quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                                 quoin_message *message)
{
    (void)file, (void)message;
    static const quoin_glyph_metrics glyphs[] = {
        {.character = 'a', .width = 65536, .next_larger = QUOIN_NO_CHARACTER},
        {.character = 'b', .width = 2 * 65536, .next_larger = QUOIN_NO_CHARACTER},
    };
    *metrics = host->allocate(1, sizeof **metrics);
    **metrics = (quoin_font_metrics){.size = sizeof **metrics,
                                     .at_size = at_size,
                                     .design_size = at_size,
                                     .glyphs = glyphs,
                                     .glyph_count = 2};
    return QUOIN_DONE;
}

static void drop_metrics(quoin_font_metrics *metrics)
{
    free(metrics);
}

static int score(const uint8_t *bytes, size_t size)
{
    return size == 3 && bytes[0] == 'I' ? 100 : 0;
}

static quoin_status open_image(const quoin_file *file, const quoin_image_request *request,
                               quoin_image_info *info, void **state, quoin_message *message)
{
    (void)request, (void)message;
    *state = (void *)file->bytes;
    info->type = "ice";
    info->width = 3;
    info->height = 1;
    info->bits = 8;
    info->color_space = QUOIN_COLOR_GRAY;
    return QUOIN_DONE;
}

static void drop_image(void *state)
{
    (void)state;
}

static quoin_status read_pixels(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message)
{
    (void)request, (void)message;
    pixels->color_space = QUOIN_COLOR_GRAY;
    pixels->bits = 8;
    pixels->components = 1;
    pixels->data = state;
    pixels->data_size = 3;
    return QUOIN_DONE;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

/* A host that calls a member beyond the size that a table states ends the process. */
#define GUARDED(type, name, ...)                                                                             \
    static const struct {                                                                                    \
        type table;                                                                                          \
        void (*beyond[8])(void);                                                                             \
    } name = {{.size = sizeof(type), __VA_ARGS__}, {abort, abort, abort, abort, abort, abort, abort, abort}}

GUARDED(quoin_primitive, primitive, .run = add_rule);
GUARDED(quoin_callback, callback, .run = watch_page);
GUARDED(quoin_font_reader, reader, .read_metrics = read_metrics, .drop_metrics = drop_metrics);
GUARDED(quoin_image_decoder, decoder, .score = score, .open = open_image, .drop = drop_image,
        .read_pixels = read_pixels);

static const quoin_provision provides[] = {
    {QUOIN_PRIMITIVE, "frozenrule", &primitive},
    {QUOIN_CALLBACK, "pre_shipout_filter", &callback},
    {QUOIN_FONT_READER, "ice", &reader},
    {QUOIN_IMAGE_DECODER, "ice", &decoder},
    {0},
};

QUOIN_PLUGIN(.name = "frozen", .version = "1.0", .provides = provides, .init = init);
