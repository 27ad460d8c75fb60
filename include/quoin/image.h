/* Images. A decoder plugin recognises a file by its content and describes it; later, if a back end wants
 * the image, it hands over the pixels, still compressed where PDF can take them as they are. A page of a
 * PDF file is an image too, which is copied as a form. Back ends reach decoders through the host. */
#ifndef QUOIN_IMAGE_H
#define QUOIN_IMAGE_H

#include <quoin/files.h>

typedef enum {
    QUOIN_COLOR_UNSTATED, /* a form, or data that names its own colour space */
    QUOIN_COLOR_GRAY,
    QUOIN_COLOR_RGB,
    QUOIN_COLOR_CMYK,
    QUOIN_COLOR_INDEXED,
} quoin_color_space;

typedef enum {
    QUOIN_BOX_DEFAULT, /* the crop box */
    QUOIN_BOX_MEDIA,
    QUOIN_BOX_CROP,
    QUOIN_BOX_BLEED,
    QUOIN_BOX_TRIM,
    QUOIN_BOX_ART,
} quoin_page_box;

/* Which part of a file is wanted. Only files with pages look at it. */
typedef struct quoin_image_request {
    uint32_t size;
    int32_t page;          /* from 1; 0 means the first */
    const char *page_name; /* a named destination, in place of `page`; may be NULL */
    quoin_page_box box;
    const char *user_password, *owner_password; /* may be NULL */
} quoin_image_request;

/* The host zeroes this and the decoder fills it in. */
typedef struct quoin_image_info {
    uint32_t size;
    const char *type; /* as Lua's img.types() names it: "png", "jpg", "jp2", "jbig2", "pdf" */
    bool is_form;
    int32_t page, page_count;
    int32_t rotation; /* of a page, in degrees clockwise: 0, 90, 180 or 270 */

    int32_t width, height;              /* in pixels */
    int32_t x_resolution, y_resolution; /* in dots an inch; 0 if the file gives none */
    int32_t orientation;                /* Exif's, from 1 to 8; 0 if the file gives none */
    int32_t bits;                       /* of a component */
    quoin_color_space color_space;
    bool has_alpha; /* of a form: whether the page has a transparency group */

    double box[4];                /* of a form: left, bottom, right and top, in big points */
    int32_t pdf_major, pdf_minor; /* of a form: its file's version */
} quoin_image_info;

typedef enum {
    QUOIN_SAMPLES_RAW,       /* rows from the top, each padded to a byte; 16 bits are big-endian */
    QUOIN_SAMPLES_FLATE_PNG, /* /FlateDecode with /Predictor 10 or more */
    QUOIN_SAMPLES_DCT,
    QUOIN_SAMPLES_JPX,
    QUOIN_SAMPLES_JBIG2,
} quoin_sample_coding;

/* What a back end can take. */
typedef struct quoin_pixel_request {
    uint32_t size;
    bool allow_alpha, allow_16_bits;
    double gamma;      /* the display's; 0 leaves the samples as they are */
    double file_gamma; /* assumed for a file that states none */
} quoin_pixel_request;

/* The host zeroes this and the decoder fills it in. The memory is the decoder's, and lasts until the
 * image is dropped or read again. */
typedef struct quoin_pixels {
    uint32_t size;
    quoin_sample_coding coding;
    quoin_color_space color_space;
    int32_t bits, components;
    bool inverted; /* 0 is full ink, as in Adobe's CMYK JPEG files */
    const uint8_t *data;
    size_t data_size;
    const uint8_t *palette; /* QUOIN_COLOR_INDEXED: red, green and blue for each entry */
    int32_t palette_count;
    const uint8_t *alpha; /* raw samples of `alpha_bits` each, or NULL */
    size_t alpha_size;
    int32_t alpha_bits;
    const uint8_t *shared; /* QUOIN_SAMPLES_JBIG2: the global segments, or NULL */
    size_t shared_size;
} quoin_pixels;

/* Where a form's objects go: the PDF file that a back end is writing. */
typedef struct quoin_object_sink {
    uint32_t size;
    void *context;
    /* A new object number. */
    int32_t (*reserve)(void *context);
    /* An object that is not a stream; `text` is what stands between "obj" and "endobj". */
    void (*write_object)(void *context, int32_t number, const char *text, size_t length);
    /* A stream. `entries` is its dictionary without the angle brackets and without /Length. If `is_coded`,
     * the entries name the data's filters; if not, the sink may compress it. */
    void (*write_stream)(void *context, int32_t number, const char *entries, size_t entries_length,
                         const uint8_t *data, size_t size, bool is_coded);
} quoin_object_sink;

typedef struct quoin_form_request {
    uint32_t size;
    int32_t number;      /* the object that the form becomes */
    const char *entries; /* more entries for its dictionary; may be NULL */
    const double *box;   /* a /BBox in place of the page's; may be NULL */
    bool decode_content; /* the sink is to get the page's content stream decoded */
} quoin_form_request;

typedef struct quoin_image_decoder {
    uint32_t size;
    /* From 0, "not mine", to 100, "certainly mine". */
    int (*score)(const uint8_t *bytes, size_t size);
    /* Reads no more than it needs for `info`. `file` outlives `*state`. */
    quoin_status (*open)(const quoin_file *file, const quoin_image_request *request, quoin_image_info *info,
                         void **state, quoin_message *message);
    void (*drop)(void *state);
    /* A decoder has one of these two. */
    quoin_status (*read_pixels)(void *state, const quoin_pixel_request *request, quoin_pixels *pixels,
                                quoin_message *message);
    /* Writes the page as a form XObject, unrotated and with its box as /BBox, and all that it refers to. */
    quoin_status (*write_form)(void *state, const quoin_form_request *request, const quoin_object_sink *sink,
                               quoin_message *message);
    /* May be NULL. Writes the file's object `original` and all that it refers to, each once for a file, and
     * gives its number in the output. */
    quoin_status (*write_object)(void *state, int32_t original, const quoin_object_sink *sink,
                                 int32_t *number, quoin_message *message);
} quoin_image_decoder;

typedef struct quoin_image quoin_image;

/* Messages name the file, and the plugin if one is missing. */
typedef struct quoin_images_api {
    uint32_t size;
    /* Finds the file `name` and opens it with the decoder that scores it highest. `request` may be NULL.
     * Returns NULL on failure. An open image holds no file descriptor. */
    quoin_image *(*open)(const char *name, const quoin_image_request *request, quoin_message *message);
    /* The same for a copy of `size` bytes; `name` is for messages. */
    quoin_image *(*open_bytes)(const char *name, const void *bytes, size_t size,
                               const quoin_image_request *request, quoin_message *message);
    void (*drop)(quoin_image *image);
    const char *(*path)(const quoin_image *image);
    const quoin_image_info *(*info)(const quoin_image *image);
    /* NULL on failure. The result lasts until the image is dropped or read again. */
    const quoin_pixels *(*read_pixels)(quoin_image *image, const quoin_pixel_request *request,
                                       quoin_message *message);
    quoin_status (*write_form)(quoin_image *image, const quoin_form_request *request,
                               const quoin_object_sink *sink, quoin_message *message);
    /* Makes `open` take `name` for a copy of the bytes, for the rest of the run. A name is given once. */
    void (*name_bytes)(const char *name, const void *bytes, size_t size);
    quoin_status (*write_object)(quoin_image *image, int32_t original, const quoin_object_sink *sink,
                                 int32_t *number, quoin_message *message);
} quoin_images_api;

#endif
