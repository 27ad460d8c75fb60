/* The registry of image decoders, which is the images area of the host table. */
#include <quoin/image.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/files.h"
#include "core/registry/host.h"
#include "core/registry/plugins.h"

typedef struct {
    const quoin_file *file;
    uint64_t stamp;
    size_t users;
} shared_file;

struct quoin_image {
    shared_file *source;
    const quoin_file *file;
    const quoin_image_decoder *decoder;
    void *state;
    quoin_image_info info;
    quoin_pixels pixels;
};

/* Kept so that taking the pages of a long file one by one does not read it each time. */
static shared_file *latest;
/* A tree of the shared files that name_bytes has made. */
static void *named_files;

/* Only for naming the plugin that is missing. */
static const plugin_offer usual_decoders[] = {
    {.name = "png", .traits = "signature=89504e47"},
    {.name = "jpeg", .traits = "signature=ffd8ff"},
    {.name = "pdfimage", .traits = "signature=25504446"},
    {.name = "jpeg2000", .traits = "signature=0000000c6a50"},
    {.name = "jbig2", .traits = "signature=974a4232"},
};

/* Loads only the decoders whose manifests claim the file, by its signature or else by its suffix. */
static const quoin_image_decoder *best_decoder(const quoin_file *file, bool by_suffix, quoin_message *cause)
{
    const quoin_image_decoder *best = NULL;
    int best_score = 0;
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_IMAGE_DECODER, offer));) {
        if (by_suffix ? !offer_matches_suffix(offer, file->path)
                      : !offer_matches_signature(offer, file->bytes, file->size))
            continue;
        const quoin_image_decoder *decoder = load_offer(offer, cause);
        if (!decoder || !QUOIN_HAS(decoder, score) || !QUOIN_HAS(decoder, open) || !QUOIN_HAS(decoder, drop))
            continue;
        const int score = decoder->score(file->bytes, file->size);
        if (score > best_score) {
            best = decoder;
            best_score = score;
        }
    }
    return best;
}

static const quoin_image_decoder *choose_decoder(const quoin_file *file, quoin_message *cause)
{
    quoin_fail(cause, file->size ? "it is in no image format that a plugin knows" : "the file is empty");
    const quoin_image_decoder *decoder = best_decoder(file, false, cause);
    if (!decoder)
        decoder = best_decoder(file, true, cause);
    for (size_t i = 0; !decoder && i < COUNT_OF(usual_decoders); i++) {
        const plugin_offer *usual = &usual_decoders[i];
        if (offer_matches_signature(usual, file->bytes, file->size) &&
            !find_offer(QUOIN_IMAGE_DECODER, usual->name))
            describe_missing_plugin(QUOIN_IMAGE_DECODER, usual->name, cause);
    }
    return decoder;
}

static quoin_status fail_for(const quoin_file *file, const quoin_message *cause, quoin_message *message)
{
    return quoin_fail(message, "cannot read the image `%s': %s", file->path, cause->text);
}

static shared_file *share(const quoin_file *file, uint64_t stamp)
{
    shared_file *source = allocate(sizeof *source);
    *source = (shared_file){file, stamp, 1};
    return source;
}

static void release(shared_file *source)
{
    if (!source || --source->users > 0)
        return;
    drop_file(source->file);
    free(source);
}

/* A small file is read again: the document may have rewritten it within one tick of the file system's clock.
 */
static shared_file *keep_file(const char *path, quoin_message *message)
{
    const size_t least_reused_size = 1 << 20;
    const uint64_t stamp = file_stamp(path);
    if (!latest || latest->stamp != stamp || latest->file->size < least_reused_size ||
        strcmp(latest->file->path, path) != 0) {
        const quoin_file *file = read_file(QUOIN_FILE_IMAGE, path, message);
        if (!file)
            return NULL;
        release(latest);
        latest = share(file, stamp);
    }
    latest->users++;
    return latest;
}

/* Takes over the caller's use of `source`. */
static quoin_image *open_file(shared_file *source, const quoin_image_request *request, quoin_message *message)
{
    static const quoin_image_request first_page = {.size = sizeof first_page};
    const quoin_file *file = source->file;
    quoin_message cause;
    quoin_image *image = allocate_zeroed(1, sizeof *image);
    image->source = source;
    image->file = file;
    image->info.size = sizeof image->info;
    image->decoder = choose_decoder(file, &cause);
    if (image->decoder && image->decoder->open(file, request ? request : &first_page, &image->info,
                                               &image->state, &cause) == QUOIN_DONE)
        return image;
    fail_for(file, &cause, message);
    release(source);
    free(image);
    return NULL;
}

static int by_path(const void *left, const void *right)
{
    return strcmp(((const shared_file *)left)->file->path, ((const shared_file *)right)->file->path);
}

static shared_file *find_named(const char *name)
{
    shared_file *const *found =
        tfind(&(shared_file){.file = &(quoin_file){.path = name}}, &named_files, by_path);
    return found ? *found : NULL;
}

static void name_bytes(const char *name, const void *bytes, size_t size)
{
    if (!find_named(name))
        (void)tsearch(share(file_from_bytes(name, bytes, size), 0), &named_files, by_path);
}

static quoin_image *open_image(const char *name, const quoin_image_request *request, quoin_message *message)
{
    shared_file *named = find_named(name);
    if (named) {
        named->users++;
        return open_file(named, request, message);
    }
    char *path = find_file(QUOIN_FILE_IMAGE, name);
    if (!path) {
        quoin_fail(message, "cannot find the image `%s'", name);
        return NULL;
    }
    shared_file *source = keep_file(path, message);
    free(path);
    return source ? open_file(source, request, message) : NULL;
}

static quoin_image *open_bytes(const char *name, const void *bytes, size_t size,
                               const quoin_image_request *request, quoin_message *message)
{
    return open_file(share(file_from_bytes(name, bytes, size), 0), request, message);
}

static void drop_image(quoin_image *image)
{
    if (!image)
        return;
    image->decoder->drop(image->state);
    release(image->source);
    free(image);
}

static const char *image_path(const quoin_image *image)
{
    return image->file->path;
}

static const quoin_image_info *image_info(const quoin_image *image)
{
    return &image->info;
}

static const quoin_pixels *read_pixels(quoin_image *image, const quoin_pixel_request *request,
                                       quoin_message *message)
{
    quoin_message cause = {"it has no pixels"};
    image->pixels = (quoin_pixels){.size = sizeof image->pixels};
    if (QUOIN_HAS(image->decoder, read_pixels) &&
        image->decoder->read_pixels(image->state, request, &image->pixels, &cause) == QUOIN_DONE)
        return &image->pixels;
    fail_for(image->file, &cause, message);
    return NULL;
}

static quoin_status write_form(quoin_image *image, const quoin_form_request *request,
                               const quoin_object_sink *sink, quoin_message *message)
{
    quoin_message cause = {"it is not a page"};
    if (QUOIN_HAS(image->decoder, write_form) &&
        image->decoder->write_form(image->state, request, sink, &cause) == QUOIN_DONE)
        return QUOIN_DONE;
    return fail_for(image->file, &cause, message);
}

static quoin_status write_object(quoin_image *image, int32_t original, const quoin_object_sink *sink,
                                 int32_t *number, quoin_message *message)
{
    quoin_message cause = {"it has no objects"};
    if (QUOIN_HAS(image->decoder, write_object) &&
        image->decoder->write_object(image->state, original, sink, number, &cause) == QUOIN_DONE)
        return QUOIN_DONE;
    return fail_for(image->file, &cause, message);
}

const quoin_images_api host_images_api = {
    .size = sizeof(quoin_images_api),
    .open = open_image,
    .open_bytes = open_bytes,
    .drop = drop_image,
    .path = image_path,
    .info = image_info,
    .read_pixels = read_pixels,
    .write_form = write_form,
    .name_bytes = name_bytes,
    .write_object = write_object,
};
