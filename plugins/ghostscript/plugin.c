/* optional.ghostscript, and the decoder that takes PostScript as an image by way of PDF. */
#include <quoin/host.h>
#include <quoin/image.h>
#include <quoin/lua_options.h>
#include <sha2.h>

#include "convert.h"

enum {
    OPTIONS = 2,
    USUAL_TIMEOUT = 60,
    MAX_TIMEOUT = 86400,
    MAX_RESOLUTION = 4800,
    RECIPE = 1 /* raise it when the same input would give another PDF file, to leave the cached ones behind */
};

static const quoin_host *host;

/* The decoder */

static int score(const uint8_t *bytes, size_t size)
{
    return size >= 4 && (memcmp(bytes, "%!", 2) == 0 || memcmp(bytes, "\xc5\xd0\xd3\xc6", 4) == 0) ? 100 : 0;
}

/* Ghostscript takes longer to start than most pages take to typeset, so its results are kept by content. */
static const quoin_file *converted_to_pdf(const quoin_file *file, quoin_message *message)
{
    const char *suffix = strrchr(file->path, '.');
    conversion job = {file->bytes, file->size, output_formats,
                      .is_figure = !suffix || strcasecmp(suffix, ".ps") != 0};
    char digest[SHA256_DIGEST_STRING_LENGTH], name[2 * sizeof digest];
    (void)snprintf(name, sizeof name, "ghostscript/%s-%d-%d-%d.pdf",
                   SHA256Data(file->bytes, file->size, digest), job.is_figure, ghostscript_revision(),
                   RECIPE);
    const quoin_file *pdf = host->files->read_cache(name);
    if (pdf)
        return pdf;
    pdf = host->isolate(run_conversion, &job, USUAL_TIMEOUT, message);
    if (pdf)
        host->files->write_cache(name, pdf->bytes, pdf->size);
    return pdf;
}

static quoin_status open_figure(const quoin_file *file, const quoin_image_request *request,
                                quoin_image_info *info, void **state, quoin_message *message)
{
    const quoin_file *pdf = converted_to_pdf(file, message);
    if (!pdf)
        return QUOIN_FAILED;
    *state = host->images->open_bytes("its conversion to PDF", pdf->bytes, pdf->size, request, message);
    host->files->drop(pdf);
    if (!*state)
        return QUOIN_FAILED;
    *info = *host->images->info(*state);
    return QUOIN_DONE;
}

static void drop_figure(void *state)
{
    host->images->drop(state);
}

static quoin_status write_form(void *state, const quoin_form_request *request, const quoin_object_sink *sink,
                               quoin_message *message)
{
    return host->images->write_form(state, request, sink, message);
}

/* The library */

static const output_format *format_option(lua_State *L)
{
    const char *name = quoin_text_option(L, OPTIONS, "to", output_formats[0].name);
    const output_format *format = output_formats;
    while (format->name && strcmp(format->name, name) != 0)
        format++;
    if (!format->name)
        luaL_error(L, "cannot convert to '%s'", name);
    return format;
}

static int convert(lua_State *L)
{
    static const char *const names[] = {"to", "resolution", "page", "timeout", NULL};
    conversion job = {0};
    job.bytes = (const uint8_t *)luaL_checklstring(L, 1, &job.size);
    quoin_check_options(L, OPTIONS, names);
    job.format = format_option(L);
    job.resolution = quoin_integer_option(L, OPTIONS, "resolution", 0, 1, MAX_RESOLUTION);
    job.page = quoin_integer_option(L, OPTIONS, "page", 0, 1, INT32_MAX);
    const int timeout = quoin_integer_option(L, OPTIONS, "timeout", USUAL_TIMEOUT, 1, MAX_TIMEOUT);
    quoin_message message;
    const quoin_file *result = host->isolate(run_conversion, &job, timeout, &message);
    if (!result)
        return quoin_return_failure(L, message.text);
    lua_pushlstring(L, (const char *)result->bytes, result->size);
    host->files->drop(result);
    return 1;
}

static int version(lua_State *L)
{
    const int revision = ghostscript_revision();
    lua_pushfstring(L, "%d.%d%d.%d", revision / 1000, revision / 100 % 10, revision / 10 % 10, revision % 10);
    return 1;
}

static int open_ghostscript(lua_State *L)
{
    static const luaL_Reg functions[] = {{"convert", convert}, {"version", version}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_image_decoder decoder = {.size = sizeof decoder,
                                            .score = score,
                                            .open = open_figure,
                                            .drop = drop_figure,
                                            .write_form = write_form};
static const quoin_lua_library library = {sizeof library, open_ghostscript};
static const quoin_provision provides[] = {
    {QUOIN_OPTIONAL_LIBRARY, "ghostscript", &library},
    {QUOIN_IMAGE_DECODER, "ghostscript", &decoder},
    {0},
};

QUOIN_PLUGIN(.name = "ghostscript", .version = "0.1.0", .provides = provides, .init = init);
