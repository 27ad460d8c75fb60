/* The targets that run in the fuzzer's own process. Each reads all that its parser returns, so that the
 * sanitizer sees a length that is too great. */
#include <quoin/font.h>
#include <quoin/image.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "core/format/format_file.h"
#include "core/format/image.h"
#include "core/format/sections.h"
#include "core/input/locations.h"
#include "core/registry/host.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "t/fuzz/targets.h"

enum {
    TEN_POINTS = 10 << 16,
    LARGEST_FORMAT = 1 << 28,
};

static quoin_message message;

static void read_bytes(const void *bytes, size_t size)
{
    if (size)
        free(memcpy(allocate(size), bytes, size));
}

static void read_text(const char *text)
{
    if (text)
        read_bytes(text, strlen(text));
}

static const quoin_font_reader *reader_of(const char *format)
{
    const quoin_font_reader *reader = find_provided(QUOIN_FONT_READER, format, &message);
    if (!reader)
        fatal_report("fuzzer", "%s", message.text);
    return reader;
}

static int32_t size_for(const quoin_file *file)
{
    static const int32_t sizes[] = {-1000, TEN_POINTS, 1, (2048 << 16) - 1, -32768};
    return sizes[file->size ? file->bytes[file->size / 2] % COUNT_OF(sizes) : 0];
}

void fuzz_metrics(const quoin_file *file)
{
    const quoin_font_reader *reader = reader_of("tfm");
    quoin_font_metrics *font = NULL;
    if (reader->read_metrics(file, size_for(file), &font, &message) != QUOIN_DONE)
        return;
    read_bytes(font->parameters, font->parameter_count * sizeof *font->parameters);
    for (size_t i = 0; i < font->glyph_count; i++) {
        const quoin_glyph_metrics *glyph = &font->glyphs[i];
        read_bytes(glyph->kerns, glyph->kern_count * sizeof *glyph->kerns);
        read_bytes(glyph->ligatures, glyph->ligature_count * sizeof *glyph->ligatures);
        read_bytes(glyph->parts, glyph->part_count * sizeof *glyph->parts);
    }
    reader->drop_metrics(font);
}

void fuzz_virtual_font(const quoin_file *file)
{
    const quoin_font_reader *reader = reader_of("vf");
    quoin_virtual_font *font = NULL;
    if (reader->read_virtual(file, abs(size_for(file)), &font, &message) != QUOIN_DONE)
        return;
    read_text(font->comment);
    for (size_t i = 0; i < font->font_count; i++)
        read_text(font->fonts[i].name);
    for (size_t i = 0; i < font->character_count; i++) {
        const quoin_virtual_character *character = &font->characters[i];
        for (size_t k = 0; k < character->command_count; k++)
            if (character->commands[k].kind == QUOIN_VIRTUAL_SPECIAL)
                read_bytes(character->commands[k].text, (size_t)character->commands[k].first);
    }
    reader->drop_virtual(font);
}

void fuzz_bitmap_font(const quoin_file *file)
{
    const quoin_font_reader *reader = reader_of("pk");
    quoin_bitmap_font *font = NULL;
    if (reader->read_bitmaps(file, &font, &message) != QUOIN_DONE)
        return;
    for (size_t i = 0; i < font->glyph_count; i++)
        read_bytes(font->glyphs[i].bits,
                   (size_t)font->glyphs[i].rows * (((size_t)font->glyphs[i].columns + 7) / 8));
    reader->drop_bitmaps(font);
}

static void read_type1(const quoin_file *file)
{
    static const uint16_t glyphs[] = {0, 1, 2, 3, 5, 8, 13, 21, 34, UINT16_MAX};
    const quoin_font_reader *reader = reader_of("type1");
    quoin_font_program *program = NULL;
    if (reader->open_program(file, 0, NULL, &program, &message) != QUOIN_DONE)
        return;
    read_text(program->postscript_name);
    for (size_t code = 0; program->encoding && code < QUOIN_ENCODING_SIZE; code++)
        if (program->encoding[code])
            reader->find_glyph(program, program->encoding[code]);
    for (int way = 0; way < 4; way++) {
        const quoin_subset_request request = {.size = sizeof request,
                                              .name = "ABCDEF+Fuzz",
                                              .whole = way & 1,
                                              .by_index = way & 2,
                                              .glyphs = glyphs,
                                              .glyph_count = COUNT_OF(glyphs)};
        quoin_font_subset subset = {0};
        if (reader->make_subset(program, &request, &subset, &message) == QUOIN_DONE) {
            read_bytes(subset.bytes, subset.length);
            free(subset.bytes);
        }
    }
    reader->close_program(program);
}

/* One changed byte of cipher text garbles all the rest, so an input that is no PFB file is in the clear. */
void fuzz_type1(const quoin_file *file)
{
    uint8_t *bytes = memcpy(allocate(file->size), file->bytes, file->size);
    const uint8_t *mark = memmem(bytes, file->size, "eexec\n", 6);
    uint16_t key = 55665;
    for (size_t at = mark && bytes[0] == '%' ? (size_t)(mark - bytes) + 6 : file->size; at < file->size; at++)
        key = (uint16_t)(((bytes[at] ^= key >> 8) + (uint32_t)key) * 52845 + 22719);
    read_type1(&(quoin_file){file->path, bytes, file->size});
    free(bytes);
}

/* Otherwise hardly any change would get past the checksums. */
static void mend_png_checksums(uint8_t *bytes, size_t size)
{
    for (size_t at = 8; size > 8 && memcmp(bytes, "\x89PNG", 4) == 0 && size - at >= 12;) {
        const size_t length = (size_t)bytes[at + 2] << 8 | bytes[at + 3];
        if (length > size - at - 12)
            return;
        const uLong sum = crc32_z(0, bytes + at + 4, length + 4);
        at += 12 + length;
        for (size_t i = 0; i < 4; i++)
            bytes[at - 1 - i] = (uint8_t)(sum >> 8 * i);
    }
}

void fuzz_image(const quoin_file *file)
{
    uint8_t *bytes = memcpy(allocate(file->size), file->bytes, file->size);
    mend_png_checksums(bytes, file->size);
    quoin_image *image = host_images_api.open_bytes(file->path, bytes, file->size, NULL, &message);
    free(bytes);
    for (int way = 0; image && way < 2; way++) {
        const quoin_pixel_request request = {sizeof request, !way, !way, way, 2.2};
        const quoin_pixels *pixels = host_images_api.read_pixels(image, &request, &message);
        if (!pixels)
            continue;
        read_bytes(pixels->data, pixels->data_size);
        read_bytes(pixels->alpha, pixels->alpha_size);
        read_bytes(pixels->shared, pixels->shared_size);
        read_bytes(pixels->palette, 3 * (size_t)pixels->palette_count);
    }
    host_images_api.drop(image);
}

void fuzz_manifest(const quoin_file *file)
{
    plugin_manifest *manifest = parse_manifest("/fuzz.manifest", (const char *)file->bytes, file->size);
    read_text(manifest->name);
    read_text(manifest->summary);
    for (size_t i = 0; i < manifest->offer_count; i++) {
        offer_has_trait(&manifest->offers[i], "expandable");
        offer_matches_signature(&manifest->offers[i], file->bytes, file->size % 8);
        offer_matches_suffix(&manifest->offers[i], "a.jpg");
    }
    free_manifest(manifest);
}

/* The input is the front of a format, and gets the hash, length and time that make it look whole. The
 * sections are memory images, which are not parsed. */
static void write_sealed_format(int descriptor, format_header *header, size_t size)
{
    const size_t skipped = offsetof(format_header, front_size);
    header->fingerprint = engine_fingerprint();
    header->file_size =
        header->file_size > size && header->file_size < LARGEST_FORMAT ? header->file_size : size;
    if (header->front_size >= skipped && header->front_size <= size)
        header->front_hash = hash_bytes(0, (const char *)header + skipped, header->front_size - skipped);
    const struct timespec times[2] = {{.tv_sec = header->written}, {.tv_sec = header->written}};
    if (write(descriptor, header, size) < 0 || ftruncate(descriptor, (off_t)header->file_size) != 0)
        abort();
    (void)futimens(descriptor, times);
}

void fuzz_format(const quoin_file *file)
{
    format_header *header = allocate_zeroed(file->size + sizeof *header, 1);
    memcpy(header, file->bytes, file->size);
    const int descriptor = memfd_create("format", 0);
    write_sealed_format(descriptor, header, file->size);
    free(header);
    char *path = format_text("/proc/self/fd/%d", descriptor);
    format_file *format = open_format(path, &message);
    if (format) {
        if (strlen(header_of_format(format)->name) >= sizeof header->name ||
            strlen(header_of_format(format)->date) >= sizeof header->date)
            abort();
        read_text(changed_format_input(format));
        close_format(format);
    }
    free(path);
    (void)close(descriptor);
}
