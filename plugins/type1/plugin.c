/* The type1 plugin's descriptor. */
#include <stdlib.h>

#include "charstring.h"

const quoin_host *type1_host;

static void close_program(quoin_font_program *program)
{
    type1_font *font = (type1_font *)program;
    for (size_t i = 0; i < font->glyphs.count; i++)
        free(font->glyphs.items[i].name);
    for (size_t i = 0; i < QUOIN_ENCODING_SIZE; i++)
        free(font->encoding[i]);
    free(font->glyphs.items);
    free(font->subroutines.items);
    free(font->by_name);
    free(font->clear.bytes);
    free(font->private.bytes);
    free(font->name);
    free(font);
}

static quoin_status open_program(const quoin_file *file, int32_t subfont, const char *name,
                                 quoin_font_program **program, quoin_message *message)
{
    (void)subfont, (void)name;
    type1_font *font = type1_host->allocate(1, sizeof *font);
    font->program = (quoin_font_program){.size = sizeof font->program, .format = QUOIN_FORMAT_TYPE1};
    const char *fault = unpack_font(file, font);
    if (!fault)
        fault = parse_font(font);
    if (fault) {
        close_program(&font->program);
        return quoin_fail(message, "%s", fault);
    }
    *program = &font->program;
    return QUOIN_DONE;
}

static int32_t find_named_glyph(quoin_font_program *program, const char *name)
{
    return find_glyph((const type1_font *)program, name);
}

static quoin_status subset_program(quoin_font_program *program, const quoin_subset_request *request,
                                   quoin_font_subset *subset, quoin_message *message)
{
    if (request->provider)
        return quoin_fail(message, "a glyph stream provider needs an OpenType or TrueType font");
    return (request->by_index ? convert_to_cff : make_subset)((const type1_font *)program, request, subset,
                                                              message);
}

typedef struct {
    byte_buffer steps;
    double scale;
} tracing;

static void add_step(void *context, const point *points, size_t count)
{
    tracing *traced = context;
    quoin_outline_step step = {.point_count = (int32_t)count};
    for (size_t i = 0; i == 0 || i < count; i++) {
        step.x[i] = points[i].x * traced->scale;
        step.y[i] = points[i].y * traced->scale;
    }
    add_bytes(&traced->steps, &step, sizeof step);
}

static quoin_status read_outline(quoin_font_program *program, int32_t glyph, quoin_outline_step **steps,
                                 size_t *count, quoin_message *message)
{
    const type1_font *font = (const type1_font *)program;
    if (glyph < 0 || (size_t)glyph >= font->glyphs.count)
        return quoin_fail(message, "there is no glyph %d", glyph);
    tracing traced = {.scale = font->unit > 0 ? font->unit * 1000 : 1};
    const char *fault =
        run_glyph(font, (size_t)glyph, &(glyph_visitor){.draw = add_step, .context = &traced});
    if (fault) {
        free(traced.steps.bytes);
        return quoin_fail(message, "%s", fault);
    }
    *steps = (quoin_outline_step *)traced.steps.bytes;
    *count = traced.steps.length / sizeof **steps;
    return QUOIN_DONE;
}

static const quoin_font_reader reader = {.size = sizeof reader,
                                         .open_program = open_program,
                                         .find_glyph = find_named_glyph,
                                         .make_subset = subset_program,
                                         .close_program = close_program,
                                         .read_outline = read_outline};

static const quoin_provision provides[] = {{QUOIN_FONT_READER, "type1", &reader}, {0}};

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)message;
    type1_host = host;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "type1", .version = QUOIN_VERSION, .provides = provides, .init = init);
