/* The process ends after one piece of work, so nothing here is freed. */
#include "convert.h"

#include <magick/api.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PIXELS = 1 << 28,
    MAX_RESOLUTION = 1 << 20
};

static const raster_format formats[] = {{"tiff", "TIFF"}, {"gif", "GIF"}, {"webp", "WEBP"}, {"png", "PNG"},
                                        {"jpeg", "JPEG"}, {"bmp", "BMP"}, {"pnm", "PNM"}};

const raster_format *format_named(const char *name)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

const raster_format *format_of(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *name;
        size_t offset, size;
        const char *bytes;
    } signatures[] = {
        {"tiff", 0, 4, "II*\0"},        {"tiff", 0, 4, "MM\0*"},  {"tiff", 0, 4, "II+\0"},
        {"tiff", 0, 4, "MM\0+"},        {"gif", 0, 4, "GIF8"},    {"webp", 8, 7, "WEBPVP8"},
        {"jpeg", 0, 3, "\xff\xd8\xff"}, {"png", 0, 4, "\x89PNG"}, {"bmp", 0, 2, "BM"},
    };
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (size >= signatures[i].offset + signatures[i].size &&
            memcmp(bytes + signatures[i].offset, signatures[i].bytes, signatures[i].size) == 0)
            return format_named(signatures[i].name);
    return size > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6' ? format_named("pnm") : NULL;
}

const char *graphicsmagick_version(void)
{
    return MagickLibVersionText;
}

static MagickPassFail allow_files_only(const ConfirmAccessMode mode, const char *path, ExceptionInfo *fault)
{
    (void)path, (void)fault;
    return mode == FileReadConfirmAccessMode || mode == FileWriteConfirmAccessMode ? MagickPass : MagickFail;
}

static quoin_status fail_with(const ExceptionInfo *fault, quoin_message *message)
{
    return quoin_fail(message, "GraphicsMagick stops with `%s'", fault->reason ? fault->reason : "no reason");
}

static Image *read_pages(const conversion *job, ExceptionInfo *fault, quoin_message *message)
{
    const raster_format *format = format_of(job->bytes, job->size);
    if (!format) {
        quoin_fail(message, "it is not TIFF, GIF, WebP, PNG, JPEG, BMP or PNM");
        return NULL;
    }
    GetExceptionInfo(fault);
    Image *pages = NULL;
    if (InitializeMagickEx(NULL, MAGICK_OPT_NO_SIGNAL_HANDER, fault) == MagickPass) {
        MagickSetConfirmAccessHandler(allow_files_only);
        SetMagickResourceLimit(PixelsResource, MAX_PIXELS);
        ImageInfo *settings = CloneImageInfo(NULL);
        (void)snprintf(settings->magick, sizeof settings->magick, "%s", format->coder);
        (void)snprintf(settings->filename, sizeof settings->filename, "%s:", format->coder);
        pages = BlobToImage(settings, job->bytes, job->size, fault);
    }
    if (pages && fault->severity < ErrorException)
        return pages;
    fail_with(fault, message);
    return NULL;
}

/* The page as a viewer shows it: upright, and a frame of an animation on top of those before it. */
static Image *read_page(const conversion *job, int32_t *page_count, ExceptionInfo *fault,
                        quoin_message *message)
{
    Image *pages = read_pages(job, fault, message);
    if (!pages)
        return NULL;
    *page_count = (int32_t)GetImageListLength(pages);
    if (job->page < 1 || job->page > *page_count) {
        quoin_fail(message, "it has no page %d, only %d", job->page, *page_count);
        return NULL;
    }
    if (job->page > 1 && strncmp(pages->magick, "GIF", 3) == 0)
        pages = CoalesceImages(pages, fault);
    Image *page = pages ? GetImageFromList(pages, job->page - 1) : NULL;
    if (page) {
        page->next = page->previous = NULL;
        const bool is_turned = page->orientation >= LeftTopOrientation;
        const double across = page->x_resolution, down = page->y_resolution;
        if (page->orientation > TopLeftOrientation &&
            (page = AutoOrientImage(page, page->orientation, fault))) {
            page->x_resolution = is_turned ? down : across;
            page->y_resolution = is_turned ? across : down;
        }
    }
    if (!page)
        fail_with(fault, message);
    return page;
}

/* Decoding */

static int32_t dots_an_inch(const Image *page, double resolution)
{
    const double scale =
        page->units == PixelsPerCentimeterResolution ? 2.54 : page->units == PixelsPerInchResolution;
    return resolution * scale > 0 && resolution * scale < MAX_RESOLUTION ? (int32_t)lround(resolution * scale)
                                                                         : 0;
}

static decoded_image describe(Image *page, ExceptionInfo *fault)
{
    const bool is_cmyk = page->colorspace == CMYKColorspace;
    if (!is_cmyk)
        TransformColorspace(page, RGBColorspace);
    const bool is_gray = !is_cmyk && IsGrayImage(page, fault);
    decoded_image image = {.components = is_cmyk ? 4 : is_gray ? 1 : 3};
    image.info = (quoin_image_info){
        .width = (int32_t)page->columns,
        .height = (int32_t)page->rows,
        .x_resolution = dots_an_inch(page, page->x_resolution),
        .y_resolution = dots_an_inch(page, page->y_resolution),
        .color_space = is_cmyk   ? QUOIN_COLOR_CMYK
                       : is_gray ? QUOIN_COLOR_GRAY
                                 : QUOIN_COLOR_RGB,
        .has_alpha = page->matte && (is_cmyk || !IsOpaqueImage(page, fault)),
        .bits = page->depth > 8 ? 16 : 8,
    };
    if (is_gray && !image.info.has_alpha && IsMonochromeImage(page, fault))
        image.info.bits = 1;
    const size_t row_bits = page->columns * (size_t)image.info.bits;
    image.sample_size = (row_bits * (size_t)image.components + 7) / 8 * page->rows;
    image.alpha_size = image.info.has_alpha ? row_bits / 8 * page->rows : 0;
    return image;
}

static bool write_rows(const Image *page, QuantumType channels, int32_t bits, size_t size, FILE *result,
                       ExceptionInfo *fault)
{
    const size_t row_size = size / page->rows;
    uint8_t *row = calloc(row_size + 1, 1);
    for (unsigned long y = 0; y < page->rows && row; y++)
        if (!AcquireImagePixels(page, 0, (long)y, page->columns, 1, fault) ||
            !ExportImagePixelArea(page, channels, (unsigned)bits, row, NULL, NULL) ||
            fwrite(row, 1, row_size, result) != row_size)
            return false;
    return row != NULL;
}

quoin_status decode(void *context, FILE *result, quoin_message *message)
{
    const conversion *job = context;
    ExceptionInfo fault;
    int32_t page_count = 0;
    Image *page = read_page(job, &page_count, &fault, message);
    if (!page)
        return QUOIN_FAILED;
    decoded_image image = describe(page, &fault);
    image.info.page = job->page;
    image.info.page_count = page_count;
    const QuantumType channels = image.components == 4   ? CMYKQuantum
                                 : image.components == 3 ? RGBQuantum
                                                         : GrayQuantum;
    const bool is_written = fwrite(&image, sizeof image, 1, result) == 1 &&
                            write_rows(page, channels, image.info.bits, image.sample_size, result, &fault) &&
                            (!image.alpha_size || write_rows(page, AlphaQuantum, image.info.bits,
                                                             image.alpha_size, result, &fault));
    return is_written ? QUOIN_DONE : quoin_fail(message, "there is no room for its pixels");
}

/* Converting */

static Image *fit_in_box(Image *page, const conversion *job, ExceptionInfo *fault)
{
    const double across = job->width ? job->width / (double)page->columns : INFINITY;
    const double down = job->height ? job->height / (double)page->rows : INFINITY;
    const double scale = fmin(across, down);
    if (isinf(scale))
        return page;
    return ResizeImage(page, (unsigned long)fmax(1, round(scale * (double)page->columns)),
                       (unsigned long)fmax(1, round(scale * (double)page->rows)), LanczosFilter, 1, fault);
}

quoin_status recode(void *context, FILE *result, quoin_message *message)
{
    const conversion *job = context;
    ExceptionInfo fault;
    int32_t page_count = 0;
    Image *page = read_page(job, &page_count, &fault, message);
    if (!page)
        return QUOIN_FAILED;
    if (!(page = fit_in_box(page, job, &fault)))
        return fail_with(&fault, message);
    if (job->is_gray)
        TransformColorspace(page, GRAYColorspace);
    ImageInfo *settings = CloneImageInfo(NULL);
    if (job->quality)
        settings->quality = (unsigned long)job->quality;
    (void)snprintf(settings->magick, sizeof settings->magick, "%s", job->format->coder);
    (void)snprintf(page->magick, sizeof page->magick, "%s", job->format->coder);
    size_t size = 0;
    const void *bytes = ImageToBlob(settings, page, &size, &fault);
    if (!bytes)
        return fail_with(page->exception.reason ? &page->exception : &fault, message);
    return fwrite(bytes, 1, size, result) == size ? QUOIN_DONE
                                                  : quoin_fail(message, "there is no room for the result");
}
