#include "images.h"

#include <math.h>
#include <stdlib.h>

#include "canvas.h"
#include "resources.h"
#include "settings.h"

enum {
    DEFAULT_RESOLUTION = 72,
    FRAME_PIXELS = 72, /* the size of an image that cannot be read */
    MIRRORED = 4       /* in a transform, beside the number of quarter turns to the left */
};

static PDF_ARRAY(pdf_image *) registered;

pdf_image *pdf_new_image(void)
{
    pdf_image *image = pdf_allocate(sizeof *image);
    image->references = 1;
    image->page = 1;
    return image;
}

void pdf_drop_image(pdf_image *image)
{
    if (--image->references > 0)
        return;
    if (image->file)
        pdf_host->images->drop(image->file);
    char *const strings[] = {image->name,          image->visible_name,   image->attributes, image->page_name,
                             image->user_password, image->owner_password, image->path};
    for (size_t i = 0; i < sizeof strings / sizeof *strings; i++)
        free(strings[i]);
    pdf_buffer_free(&image->stream);
    free(image);
}

static int32_t to_scaled(double big_points)
{
    return (int32_t)fmax(-PDF_MAX_SIZE, fmin(round(big_points * PDF_SCALED_PER_BIG_POINT), PDF_MAX_SIZE));
}

static void check_version(const pdf_image *image)
{
    const int version = 10 * image->info.pdf_major + image->info.pdf_minor;
    const int32_t level = pdf_number(PDF_INCLUSION_ERROR_LEVEL);
    if (version <= pdf_version() || level < 0)
        return;
    char text[128];
    (void)snprintf(text, sizeof text,
                   "PDF inclusion: found PDF version '%d.%d', but at most version '%d.%d' allowed",
                   version / 10, version % 10, pdf_version() / 10, pdf_version() % 10);
    if (level > 0)
        pdf_error("Raise \\pdfvariable minorversion, or lower inclusionerrorlevel.", "%s: %s", image->path,
                  text);
    else
        pdf_host->warning("pdf inclusion", "%s: %s", image->path, text);
}

quoin_image *pdf_open_image_file(const pdf_image *image, quoin_message *message)
{
    const quoin_image_request request = {sizeof request,  image->page,          image->page_name,
                                         image->page_box, image->user_password, image->owner_password};
    return pdf_host->images->open(image->name ? image->name : "", &request, message);
}

static void open_file(pdf_image *image)
{
    const quoin_images_api *images = pdf_host->images;
    quoin_message message;
    image->file = pdf_open_image_file(image, &message);
    if (!image->file) {
        image->info = (quoin_image_info){.width = FRAME_PIXELS, .height = FRAME_PIXELS, .page_count = 1};
        if (pdf_number(PDF_IGNORE_UNKNOWN_IMAGES) > 0)
            pdf_warning("%s", message.text);
        else
            pdf_error("An empty frame takes the image's place.", "%s", message.text);
        return;
    }
    image->info = *images->info(image->file);
    image->path = pdf_duplicate(images->path(image->file));
    if (!image->info.is_form)
        return;
    check_version(image);
    for (size_t i = 0; i < 4 && !image->has_own_box; i++)
        image->box[i] = to_scaled(image->info.box[i]);
}

void pdf_read_image(pdf_image *image)
{
    if (image->is_read)
        return;
    image->is_read = true;
    if (image->is_stream)
        image->info = (quoin_image_info){.type = "stream", .is_form = true, .page_count = 1};
    else
        open_file(image);
}

static int32_t size_of_pixels(int32_t count, int32_t resolution)
{
    return to_scaled(count * 72.0 / resolution);
}

static quoin_extent natural_extent(const pdf_image *image)
{
    const quoin_image_info *info = &image->info;
    if (info->is_form)
        return (quoin_extent){image->box[2] - image->box[0], image->box[3] - image->box[1], 0};
    if (info->x_resolution > 0 && info->y_resolution > 0)
        return (quoin_extent){size_of_pixels(info->width, info->x_resolution),
                              size_of_pixels(info->height, info->y_resolution), 0};
    const int32_t setting = pdf_number(PDF_IMAGE_RESOLUTION);
    const int32_t resolution = setting > 0 ? setting : DEFAULT_RESOLUTION;
    return (quoin_extent){size_of_pixels(info->width, resolution), size_of_pixels(info->height, resolution),
                          0};
}

quoin_extent pdf_image_extent(const pdf_image *image, quoin_extent wanted, int32_t transform)
{
    quoin_extent natural = natural_extent(image);
    if ((transform ^ image->info.rotation / 90) & 1)
        natural = (quoin_extent){natural.height, natural.width, 0};
    return pdf_scale_extent(natural, wanted);
}

void pdf_register_image(pdf_image *image, quoin_extent extent, int32_t transform)
{
    if (image->object)
        return;
    image->references++;
    *PDF_PUSH(registered) = image;
    image->index = (int32_t)registered.count;
    image->object = pdf_new_object_of(PDF_KIND_IMAGE, image);
    image->extent = extent;
    image->transform = transform;
}

pdf_image *pdf_image_at(int32_t index)
{
    return index > 0 && (size_t)index <= registered.count ? registered.items[index - 1] : NULL;
}

void pdf_describe_image(const pdf_image *image, quoin_extent wanted, quoin_resource *described)
{
    const bool is_as_saved =
        wanted.width == QUOIN_RUNNING && wanted.height == QUOIN_RUNNING && wanted.depth == QUOIN_RUNNING;
    *described = (quoin_resource){
        .number = image->object,
        .index = image->index,
        .extent = is_as_saved ? image->extent : pdf_image_extent(image, wanted, image->transform),
        .transform = image->transform,
        .pages = image->info.page_count,
    };
}

/* Scanning */

static bool scan_text_option(const char *keyword, char **text)
{
    if (!pdf_host->scanner->keyword(keyword))
        return false;
    free(*text);
    *text = pdf_host->scanner->text(NULL);
    return true;
}

static bool scan_number_option(const char *keyword, int32_t (*scan)(void), int32_t *number)
{
    if (!pdf_host->scanner->keyword(keyword))
        return false;
    *number = scan();
    return true;
}

static bool scan_page_box(pdf_image *image)
{
    static const char *const keywords[] = {"mediabox", "cropbox", "bleedbox", "trimbox", "artbox"};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        if (pdf_host->scanner->keyword(keywords[i])) {
            image->page_box = (quoin_page_box)(QUOIN_BOX_MEDIA + i);
            return true;
        }
    }
    return false;
}

static bool scan_flag(const char *keyword, bool *flag)
{
    return pdf_host->scanner->keyword(keyword) && (*flag = true);
}

static bool scan_image_option(pdf_image *image, quoin_extent *wanted)
{
    const quoin_scanner_api *scan = pdf_host->scanner;
    return scan_number_option("width", scan->dimension, &wanted->width) ||
           scan_number_option("height", scan->dimension, &wanted->height) ||
           scan_number_option("depth", scan->dimension, &wanted->depth) ||
           scan_text_option("attr", &image->attributes) || scan_text_option("named", &image->page_name) ||
           scan_number_option("page", scan->integer, &image->page) ||
           scan_text_option("userpassword", &image->user_password) ||
           scan_text_option("ownerpassword", &image->owner_password) ||
           scan_text_option("visiblefilename", &image->visible_name) ||
           scan_number_option("colorspace", scan->integer, &image->color_space) || scan_page_box(image) ||
           scan_flag("keepopen", &image->keeps_open);
}

bool pdf_scan_image(bool immediate, quoin_resource *saved)
{
    const quoin_extent running = {QUOIN_RUNNING, QUOIN_RUNNING, QUOIN_RUNNING};
    const int32_t usual_box = pdf_number(PDF_PAGE_BOX);
    pdf_image *image = pdf_new_image();
    quoin_extent wanted = running;
    if (usual_box > 0 && usual_box <= QUOIN_BOX_ART)
        image->page_box = (quoin_page_box)usual_box;
    while (scan_image_option(image, &wanted))
        continue;
    image->name = pdf_host->scanner->text(NULL);
    pdf_read_image(image);
    pdf_register_image(image, pdf_image_extent(image, wanted, 0), 0);
    if (immediate)
        pdf_write_image(image);
    pdf_describe_image(image, running, saved);
    pdf_drop_image(image);
    return true;
}

/* Drawing */

/* Maps the unit square to itself. */
static pdf_matrix turned(pdf_matrix matrix, int32_t quarters)
{
    for (int32_t i = 0; i < (quarters & 3); i++)
        matrix = pdf_multiply(matrix, (pdf_matrix){.b = 1, .c = -1, .e = 1});
    return matrix;
}

static pdf_matrix to_unit_square(const pdf_image *image)
{
    const double width = (double)image->box[2] - image->box[0],
                 height = (double)image->box[3] - image->box[1];
    if (!image->info.is_form || width == 0 || height == 0)
        return (pdf_matrix){.a = 1, .d = 1};
    return (pdf_matrix){.a = PDF_SCALED_PER_BIG_POINT / width,
                        .d = PDF_SCALED_PER_BIG_POINT / height,
                        .e = -image->box[0] / width,
                        .f = -image->box[1] / height};
}

void pdf_draw_image(const quoin_placed_rule *rule)
{
    const pdf_image *image = pdf_image_at(rule->index);
    if (!image) {
        pdf_error("The rule is left out.", "a rule names the image %d, which does not exist", rule->index);
        return;
    }
    pdf_matrix placing = turned(to_unit_square(image), -image->info.rotation / 90);
    if (rule->transform & MIRRORED)
        placing = pdf_multiply(placing, (pdf_matrix){.a = -1, .d = 1, .e = 1});
    const pdf_matrix to_page = {.a = rule->width / PDF_SCALED_PER_BIG_POINT,
                                .d = rule->height / PDF_SCALED_PER_BIG_POINT,
                                .e = rule->corner.h / PDF_SCALED_PER_BIG_POINT,
                                .f = rule->corner.v / PDF_SCALED_PER_BIG_POINT};
    pdf_draw_object(image->object, pdf_multiply(turned(placing, rule->transform), to_page));
}
