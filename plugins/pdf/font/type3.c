/* Type 3 fonts: from the PK files of fonts that no map knows, one image mask a glyph, or drawn by Lua. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../settings.h"
#include "resource.h"

enum {
    DEFAULT_RESOLUTION = 72,
    MAX_RESOLUTION = 8000
};

static const double scaled_points_per_inch = 72.27 * 65536;

typedef struct {
    const font_resource *resource;
    double units_per_em;
    int32_t box[4];
    pdf_buffer procedures, differences;
} type3_font;

static void widen_box(int32_t box[4], const int32_t glyph[4])
{
    for (size_t i = 0; i < 4; i++)
        if (i < 2 ? glyph[i] < box[i] : glyph[i] > box[i])
            box[i] = glyph[i];
}

static void add_procedure(type3_font *font, int code, pdf_object object)
{
    pdf_add_format(&font->procedures, " /a%d %d 0 R", code, object);
    pdf_add_format(&font->differences, " %d/a%d", code, code);
}

static void write_glyph(type3_font *font, const shown_glyph *glyph, const quoin_glyph_bitmap *bitmap)
{
    const int32_t left = -bitmap->left, bottom = bitmap->top - bitmap->rows + 1;
    const int32_t box[4] = {left, bottom, left + bitmap->columns + 1, bottom + bitmap->rows};
    widen_box(font->box, box);
    pdf_buffer data = {0};
    pdf_add_real(&data, (double)glyph->width * font->units_per_em / (1000 * WIDTH_PRECISION), 4);
    pdf_add_format(&data, " 0 %d %d %d %d d1\n", box[0], box[1], box[2], box[3]);
    if (bitmap->columns && bitmap->rows) {
        pdf_add_format(&data, "q %d 0 0 %d %d %d cm\nBI /IM true /W %d /H %d /BPC 1 /D [1 0] ID ",
                       bitmap->columns, bitmap->rows, left, bottom, bitmap->columns, bitmap->rows);
        pdf_add_bytes(&data, bitmap->bits, ((size_t)bitmap->columns + 7) / 8 * (size_t)bitmap->rows);
        pdf_add(&data, "\nEI\nQ\n");
    }
    const pdf_object object = pdf_new_object();
    pdf_write_stream(object, NULL, &data, PDF_STREAM_DEFLATE);
    add_procedure(font, glyph->code, object);
}

static void write_glyphs(type3_font *font, const quoin_bitmap_font *bitmaps)
{
    const quoin_glyph_bitmap *by_code[QUOIN_ENCODING_SIZE] = {0};
    for (size_t i = 0; i < bitmaps->glyph_count; i++)
        if ((uint32_t)bitmaps->glyphs[i].character < QUOIN_ENCODING_SIZE)
            by_code[bitmaps->glyphs[i].character] = &bitmaps->glyphs[i];
    for (size_t i = 0; i < font->resource->glyph_count; i++) {
        const shown_glyph *glyph = &font->resource->glyphs[i];
        if (by_code[glyph->code])
            write_glyph(font, glyph, by_code[glyph->code]);
    }
}

static quoin_status embed_file(type3_font *font, const char *path, quoin_message *message)
{
    const quoin_font_reader *reader = pdf_host->find(QUOIN_FONT_READER, "pk", message);
    const quoin_file *file = reader ? pdf_host->files->read(QUOIN_FILE_PK, path, message) : NULL;
    if (!file)
        return QUOIN_FAILED;
    quoin_bitmap_font *bitmaps = NULL;
    quoin_message fault = {"it is not a PK file"};
    quoin_status status =
        QUOIN_HAS(reader, drop_bitmaps) ? reader->read_bitmaps(file, &bitmaps, &fault) : QUOIN_NOT_MINE;
    if (status == QUOIN_DONE) {
        pdf_host->files->show_start(QUOIN_SHOW_SUBSET, path);
        write_glyphs(font, bitmaps);
        pdf_host->files->show_stop(QUOIN_SHOW_SUBSET);
        reader->drop_bitmaps(bitmaps);
    } else {
        status = quoin_fail(message, "%s: %s", path, fault.text);
    }
    pdf_host->files->drop(file);
    return status;
}

/* Settled for the first font. */
static int32_t device_resolution(void)
{
    static int32_t resolution;
    if (resolution)
        return resolution;
    const long wish = pdf_number(PDF_PK_RESOLUTION) ? pdf_number(PDF_PK_RESOLUTION)
                                                    : strtol(pdf_host->option("pk_dpi"), NULL, 10);
    resolution = wish < DEFAULT_RESOLUTION ? DEFAULT_RESOLUTION
                 : wish > MAX_RESOLUTION   ? MAX_RESOLUTION
                                           : (int32_t)wish;
    pdf_buffer setting = {0};
    pdf_add_setting(&setting, PDF_PK_MODE);
    const char *mode = pdf_buffer_text(&setting) + strspn(pdf_buffer_text(&setting), " ");
    pdf_host->files->set_bitmap_device(resolution, *mode ? mode : NULL);
    pdf_buffer_free(&setting);
    return resolution;
}

static void embed_bitmaps(type3_font *font)
{
    const double device = device_resolution();
    const quoin_font_info info = describe_font(font->resource->first_user);
    const int32_t size = pdf_number(PDF_PK_FIXED_DPI) ? info.design_size : info.at_size;
    const double magnified = info.design_size > 0 ? device * size / info.design_size : device;
    const int32_t dpi = (int32_t)fmin(fmax(round(magnified), 1), INT16_MAX);
    font->units_per_em = fmax(device * size / scaled_points_per_inch, 1);
    if (!font->resource->glyph_count)
        return;
    char *name = pdf_duplicate(info.name);
    char *path = pdf_host->files->find_bitmap_font(name, dpi);
    quoin_message message;
    quoin_fail(&message, "it has no map entry, and no PK file at %d dpi", dpi);
    if (!path || embed_file(font, path, &message) != QUOIN_DONE)
        pdf_host->error("Its characters are left blank.", "Font %s cannot be embedded: %s", name,
                        message.text);
    free(path);
    free(name);
}

static void write_dictionary(type3_font *font, const char *resources)
{
    const font_resource *resource = font->resource;
    pdf_buffer body = {0};
    pdf_add_format(&body, "<< /Type /Font /Subtype /Type3 /Name /F%d /FontMatrix [", resource->first_user);
    for (size_t i = 0; i < 2; i++) {
        pdf_add_real(&body, 1 / font->units_per_em, 8);
        pdf_add(&body, i ? " 0 0]" : " 0 0 ");
    }
    pdf_add_format(&body, " /FontBBox [%d %d %d %d] /Resources << %s >>", font->box[0], font->box[1],
                   font->box[2], font->box[3], resources);
    add_simple_widths(resource, font->units_per_em / 1000, &body);
    pdf_add_format(&body, " /Encoding << /Type /Encoding /Differences [%s ] >> /CharProcs <<%s >>",
                   pdf_buffer_text(&font->differences), pdf_buffer_text(&font->procedures));
    pdf_buffer_free(&font->differences);
    pdf_buffer_free(&font->procedures);
    finish_font_dictionary(resource, &body);
}

void write_bitmap_font(const font_resource *resource)
{
    type3_font font = {.resource = resource};
    embed_bitmaps(&font);
    write_dictionary(&font, "/ProcSet [/PDF /ImageB]");
}

void write_drawn_font(font_resource *resource)
{
    quoin_glyph_procedure glyphs[QUOIN_ENCODING_SIZE] = {0};
    for (size_t i = 0; i < resource->glyph_count; i++)
        glyphs[i].character = resource->glyphs[i].code;
    double scale = 0;
    char *resources =
        pdf_host->fonts->provided_procedures(resource->first_user, glyphs, resource->glyph_count, &scale);
    if (!resources)
        pdf_host->error("Its characters are left blank.",
                        "Font %s cannot be embedded: there is no provide_charproc_data callback",
                        describe_font(resource->first_user).name);
    type3_font font = {.resource = resource, .units_per_em = scale > 0 ? 1 / scale : 1000};
    for (size_t i = 0; i < resource->glyph_count; i++) {
        if (glyphs[i].object <= 0)
            continue;
        add_procedure(&font, glyphs[i].character, glyphs[i].object);
        resource->glyphs[i].width = llround(glyphs[i].width / font.units_per_em * 1000 * WIDTH_PRECISION);
    }
    write_dictionary(&font, resources ? resources : "");
    free(resources);
}
