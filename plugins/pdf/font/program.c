#include "program.h"

#include <stdlib.h>
#include <string.h>

#include "../settings.h"
#include "resource.h"

/* The flags of a font descriptor. */
enum {
    FIXED_PITCH = 1,
    SERIF = 2,
    SYMBOLIC = 4,
    NONSYMBOLIC = 32
};

enum {
    TAG_LENGTH = 6,
    PROVIDES_METRICS_TOO = 3 /* as a font's `streamprovider` */
};

static font_program *programs;

static bool same_text(const char *a, const char *b)
{
    return a == b || (a && b && strcmp(a, b) == 0);
}

/* A name selects a program only in a collection, and map lines may give one file several. */
static bool same_program(const program_request *a, const program_request *b)
{
    const bool name_matters = !a->file_name || a->by_index;
    return !a->stream_provider && !b->stream_provider && same_text(a->file_name, b->file_name) &&
           a->subfont == b->subfont && a->subset == b->subset && a->by_index == b->by_index &&
           (!name_matters || same_text(a->name, b->name));
}

static void report_fault(const char *file_name, const char *fault)
{
    pdf_host->error("The font is not embedded, so a viewer will put another in its place.",
                    "Font file %s not usable: %s", file_name, fault);
}

static const quoin_file *load_program(const program_request *request, quoin_message *message)
{
    const quoin_files_api *files = pdf_host->files;
    const bool is_type1 = request->format == QUOIN_FORMAT_TYPE1;
    const bool is_truetype = request->format == QUOIN_FORMAT_TRUETYPE;
    quoin_file_kind kind = is_type1      ? QUOIN_FILE_TYPE1
                           : is_truetype ? QUOIN_FILE_TRUETYPE
                                         : QUOIN_FILE_OPENTYPE;
    char *path = files->find(kind, request->file_name);
    if (!path && !is_type1)
        path =
            files->find(kind = is_truetype ? QUOIN_FILE_OPENTYPE : QUOIN_FILE_TRUETYPE, request->file_name);
    if (!path) {
        quoin_fail(message, "it cannot be found");
        return NULL;
    }
    const quoin_file *file = files->read(kind, path, message);
    free(path);
    return file;
}

static void open_program(font_program *program)
{
    const program_request *request = &program->request;
    quoin_message message;
    const char *format = request->format == QUOIN_FORMAT_TYPE1 ? "type1" : "opentype";
    program->reader = pdf_host->find(QUOIN_FONT_READER, format, &message);
    program->file = program->reader ? load_program(request, &message) : NULL;
    if (!program->file) {
        report_fault(request->file_name, message.text);
        return;
    }
    const quoin_status status = QUOIN_HAS(program->reader, close_program)
                                    ? program->reader->open_program(program->file, request->subfont,
                                                                    request->name, &program->opened, &message)
                                    : QUOIN_NOT_MINE;
    if (status == QUOIN_NOT_MINE)
        quoin_fail(&message, "it is not a font of the format %s", format);
    if (status != QUOIN_DONE) {
        program->opened = NULL;
        report_fault(program->file->path, message.text);
    }
}

font_program *find_program(const program_request *request)
{
    font_program **link = &programs;
    while (*link && !same_program(&(*link)->request, request))
        link = &(*link)->next;
    if (*link)
        return *link;
    font_program *program = *link = pdf_allocate(sizeof *program);
    program->request = *request;
    program->request.name = request->name ? pdf_duplicate(request->name) : NULL;
    if (request->file_name) {
        program->request.file_name = pdf_duplicate(request->file_name);
        open_program(program);
    }
    return program;
}

static bool is_used(const font_program *program, size_t glyph)
{
    return program->used[glyph / 8] & 0x80 >> glyph % 8;
}

void use_glyph(font_program *program, uint16_t glyph)
{
    program->used[glyph / 8] |= 0x80 >> glyph % 8;
}

uint16_t use_named_glyph(font_program *program, const char *name)
{
    if (!program->opened || !name)
        return 0;
    const int32_t glyph = program->reader->find_glyph(program->opened, name);
    if (glyph < 0 || glyph >= GLYPH_LIMIT) {
        pdf_host->warning("font", "glyph '%s' is not in %s", name, program->file->path);
        return 0;
    }
    if (!is_used(program, (size_t)glyph))
        pdf_add_name(&program->char_set, name);
    use_glyph(program, (uint16_t)glyph);
    return (uint16_t)glyph;
}

/* The caller frees the list. */
static uint16_t *list_glyphs(const font_program *program, size_t *count)
{
    uint16_t *glyphs = pdf_resize(NULL, GLYPH_LIMIT * sizeof *glyphs);
    *count = 0;
    for (size_t byte = 0; byte < sizeof program->used; byte++)
        for (size_t glyph = byte * 8; program->used[byte] && glyph < byte * 8 + 8; glyph++)
            if (is_used(program, glyph))
                glyphs[(*count)++] = (uint16_t)glyph;
    return glyphs;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * 0x100000001B3U;
}

/* A subset's tag depends on its contents alone, so that two runs write the same bytes. */
static void name_program(font_program *program, const uint16_t *glyphs, size_t count)
{
    const program_request *request = &program->request;
    const char *own = program->opened ? program->opened->postscript_name : NULL;
    const char *name = own && (!request->by_index || !request->name) ? own
                       : request->name                               ? request->name
                                                                     : "Unnamed";
    pdf_buffer full = {0};
    if (program->opened && request->subset) {
        uint64_t hash = 0xCBF29CE484222325U + request->by_index;
        hash = mix(hash, request->stream_provider ? (uint64_t)request->first_user : 0);
        for (const char *at = name; *at; at++)
            hash = mix(hash, (unsigned char)*at);
        for (size_t i = 0; i < count; i++)
            hash = mix(hash, glyphs[i]);
        for (size_t i = 0; i < TAG_LENGTH; i++, hash /= 26)
            pdf_add_byte(&full, 'A' + (int)(hash % 26));
        pdf_add_byte(&full, '+');
    }
    pdf_add(&full, name);
    program->base_name = pdf_duplicate(pdf_buffer_text(&full));
    pdf_buffer_free(&full);
}

static void write_subset(const quoin_font_subset *subset, pdf_buffer *descriptor)
{
    pdf_buffer entries = {0}, data = {0};
    const char *key = "FontFile";
    if (subset->format == QUOIN_FORMAT_TYPE1) {
        pdf_add_format(&entries, "/Length1 %zu /Length2 %zu /Length3 %zu", subset->clear_length,
                       subset->private_length,
                       subset->length - subset->clear_length - subset->private_length);
    } else if (subset->format == QUOIN_FORMAT_TRUETYPE) {
        key = "FontFile2";
        pdf_add_format(&entries, "/Length1 %zu", subset->length);
    } else {
        key = "FontFile3";
        pdf_add(&entries, "/Subtype /CIDFontType0C");
    }
    pdf_add_bytes(&data, subset->bytes, subset->length);
    const pdf_object object = pdf_new_object();
    pdf_write_stream(object, &entries, &data, PDF_STREAM_DEFLATE);
    pdf_add_reference(descriptor, key, object);
}

/* PDF 2.0 deprecates both lists of a subset's glyphs. */
static void add_glyph_list(font_program *program, size_t last_glyph, pdf_buffer *descriptor)
{
    if (!program->request.subset || pdf_version() >= 20)
        return;
    if (program->written_format == QUOIN_FORMAT_TYPE1) {
        if (pdf_number(PDF_OMIT_CHAR_SET))
            return;
        pdf_add(descriptor, " /CharSet ");
        pdf_add_string(descriptor, pdf_buffer_text(&program->char_set), program->char_set.length);
    } else if (!pdf_number(PDF_OMIT_CID_SET)) {
        pdf_buffer bits = {0};
        use_glyph(program, 0);
        pdf_add_bytes(&bits, program->used, last_glyph / 8 + 1);
        const pdf_object object = pdf_new_object();
        pdf_write_stream(object, NULL, &bits, PDF_STREAM_DEFLATE);
        pdf_add_reference(descriptor, "CIDSet", object);
    }
}

static void embed(font_program *program, const uint16_t *glyphs, size_t count, pdf_buffer *descriptor)
{
    const quoin_subset_request request = {
        .size = sizeof request,
        .name = program->base_name,
        .whole = !program->request.subset,
        .by_index = program->request.by_index,
        .glyphs = glyphs,
        .glyph_count = count,
        .provider = program->request.stream_provider ? program->request.first_user : 0,
        .provides_metrics = program->request.stream_provider == PROVIDES_METRICS_TOO};
    const quoin_file_category category = request.whole ? QUOIN_SHOW_FONT : QUOIN_SHOW_SUBSET;
    quoin_font_subset subset = {0};
    quoin_message message = {"its reader cannot embed it"};
    pdf_host->files->show_start(category, program->file->path);
    const quoin_status status = program->reader->make_subset(program->opened, &request, &subset, &message);
    pdf_host->files->show_stop(category);
    if (status != QUOIN_DONE) {
        report_fault(program->file->path, message.text);
        return;
    }
    program->written_format = subset.format;
    write_subset(&subset, descriptor);
    add_glyph_list(program, count ? glyphs[count - 1] : 0, descriptor);
    free(subset.bytes);
}

static int32_t flags_of(const font_program *program)
{
    const char *name = program->base_name;
    if (program->request.flags >= 0)
        return program->request.flags;
    if (program->opened || program->request.by_index || !strcmp(name, "Symbol") ||
        !strcmp(name, "ZapfDingbats"))
        return SYMBOLIC;
    if (strncmp(name, "Courier", strlen("Courier")) == 0)
        return NONSYMBOLIC | SERIF | FIXED_PITCH;
    return strncmp(name, "Helvetica", strlen("Helvetica")) == 0 ? NONSYMBOLIC : NONSYMBOLIC | SERIF;
}

static int32_t or_measured(int32_t given, int32_t length, const quoin_font_info *font)
{
    return given ? given : (int32_t)(width_in_text_space(length, font->at_size) / WIDTH_PRECISION);
}

/* What the program does not say is measured from TeX's letters. */
static void add_measures(const font_program *program, pdf_buffer *out)
{
    static const int32_t samples[] = {'h', 'y', 'H', '.'};
    quoin_glyph_info glyphs[4];
    const quoin_font_info font = describe_font(program->request.first_user);
    pdf_host->fonts->describe_glyphs(program->request.first_user, samples, 4, glyphs);
    quoin_font_program own = program->opened ? *program->opened : (quoin_font_program){0};
    own.ascent = or_measured(own.ascent, glyphs[0].height, &font);
    own.descent = or_measured(own.descent, -glyphs[1].depth, &font);
    if (!program->opened)
        memcpy(own.box, (int32_t[]){0, own.descent, 1000, own.ascent}, sizeof own.box);
    pdf_add_format(out, " /FontBBox [%d %d %d %d] /Ascent %d /Descent %d", own.box[0], own.box[1], own.box[2],
                   own.box[3], own.ascent, own.descent);
    pdf_add_format(out, " /CapHeight %d /XHeight %d /StemV %d /ItalicAngle ",
                   or_measured(own.cap_height, glyphs[2].height, &font),
                   or_measured(own.x_height, font.x_height, &font),
                   or_measured(own.stem_width, glyphs[3].width / 3, &font));
    pdf_add_real(out, own.italic_angle, 2);
}

/* Lua may have reserved one, so that included pages can refer to it. */
static pdf_object descriptor_object(const font_program *program)
{
    const bool has_tag = program->opened && program->request.subset;
    const pdf_object reserved =
        pdf_host->fonts->provided_descriptor(program->base_name + (has_tag ? TAG_LENGTH + 1 : 0));
    return reserved > 0 && reserved <= pdf_last_object() && !pdf_is_written(reserved) ? reserved
                                                                                      : pdf_new_object();
}

static void write_program(font_program *program)
{
    size_t count;
    uint16_t *glyphs = list_glyphs(program, &count);
    name_program(program, glyphs, count);
    program->written_format = program->opened ? program->opened->format : program->request.format;
    program->descriptor = descriptor_object(program);
    pdf_buffer body = {0};
    pdf_add(&body, "<< /Type /FontDescriptor /FontName ");
    pdf_add_name(&body, program->base_name);
    pdf_add_format(&body, " /Flags %d", flags_of(program));
    add_measures(program, &body);
    if (program->opened)
        embed(program, glyphs, count, &body);
    pdf_add(&body, " >>");
    pdf_write_object(program->descriptor, &body);
    free(glyphs);
}

void write_programs(void)
{
    for (font_program *program = programs; program; program = program->next)
        write_program(program);
}

void close_programs(void)
{
    while (programs) {
        font_program *program = programs;
        programs = program->next;
        if (program->opened)
            program->reader->close_program(program->opened);
        if (program->file)
            pdf_host->files->drop(program->file);
        pdf_buffer_free(&program->char_set);
        free((char *)program->request.file_name);
        free((char *)program->request.name);
        free(program->base_name);
        free(program);
    }
}
