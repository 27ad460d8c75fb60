/* Image resources: what a document asks of a file, the size that results, and the XObject. The host's
 * decoders read the files. An image that cannot be read gives an error and an empty frame. */
#ifndef QUOIN_PDF_IMAGES_H
#define QUOIN_PDF_IMAGES_H

#include <quoin/backend.h>
#include <quoin/image.h>

#include "writer.h"

enum {
    PDF_MAX_SIZE = 0x3FFFFFFF
};

/* The strings belong to the image, and may be NULL. */
typedef struct {
    int32_t references;

    char *name, *visible_name, *attributes, *page_name, *user_password, *owner_password;
    int32_t page;
    quoin_page_box page_box;
    pdf_object color_space;
    bool has_own_box;
    int32_t box[4];    /* of a form, in scaled points: left, bottom, right, top */
    pdf_buffer stream; /* the content of a form that has no file */
    bool is_stream, omits_box, omits_length, omits_type;
    bool keeps_open; /* the file stays parsed, so that pages taken later share what is written */

    /* From pdf_read_image on. */
    bool is_read;
    quoin_image *file; /* NULL if it could not be read, and once it is written unless it is kept open */
    char *path;
    quoin_image_info info;

    /* From pdf_register_image on. */
    int32_t index;
    pdf_object object;
    quoin_extent extent;
    int32_t transform;
    bool is_being_written;
} pdf_image;

pdf_image *pdf_new_image(void);
void pdf_drop_image(pdf_image *image);
/* The image's file, opened afresh; NULL on failure. */
quoin_image *pdf_open_image_file(const pdf_image *image, quoin_message *message);
/* Opens the file, unless that has been tried. */
void pdf_read_image(pdf_image *image);
/* The size of an image that has been read, under a transform, with what is given in `wanted`. */
quoin_extent pdf_image_extent(const pdf_image *image, quoin_extent wanted, int32_t transform);
/* Gives the image its index and object, unless it has them, and keeps it to the end of the run. */
void pdf_register_image(pdf_image *image, quoin_extent extent, int32_t transform);
/* NULL if no image has that index. */
pdf_image *pdf_image_at(int32_t index);
void pdf_describe_image(const pdf_image *image, quoin_extent wanted, quoin_resource *described);

/* Carries out \saveimageresource. */
bool pdf_scan_image(bool immediate, quoin_resource *saved);
void pdf_draw_image(const quoin_placed_rule *rule);
/* The image must be registered. */
void pdf_write_image(pdf_image *image);
/* Copies an object of the image's PDF file. Returns its new number, or 0 on failure. */
pdf_object pdf_copy_image_object(pdf_image *image, int32_t original, quoin_message *message);

#endif
