#include "convert.h"

#include <ghostscript/iapi.h>
#include <ghostscript/ierrors.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_WINDOW = 4096, /* an EPS file states its bounding box within it */
    ARGUMENT_SIZE = 48
};

const output_format output_formats[] = {
    {"pdf", "pdfwrite", true},   {"ps", "ps2write", true},
    {"eps", "eps2write", false}, {"png", "png16m", false},
    {"jpeg", "jpeg", false},     {"tiff", "tiff24nc", true},
    {"text", "txtwrite", true},  {0},
};

/* The end of what Ghostscript has printed, up to and with its first error. */
typedef struct {
    char text[2048];
    size_t length;
} transcript;

static const char error_mark[] = "Error: ";

static int read_nothing(void *context, char *buffer, int size)
{
    (void)context, (void)buffer, (void)size;
    return 0;
}

static int keep_output(void *context, const char *text, int size)
{
    transcript *kept = context;
    for (int i = 0; i < size && kept->length + 1 < sizeof kept->text; i++) {
        kept->text[kept->length++] = text[i] ? text[i] : ' ';
        kept->text[kept->length] = '\0';
        if ((text[i] == '\n' || kept->length + 1 == sizeof kept->text) && !strstr(kept->text, error_mark))
            kept->length = 0;
    }
    return size;
}

static quoin_status describe_error(const transcript *kept, int code, quoin_message *message)
{
    const char *error = strstr(kept->text, error_mark);
    if (!error)
        return quoin_fail(message, code ? "Ghostscript stops with code %d" : "it has no such page", code);
    error += strlen(error_mark);
    return quoin_fail(message, "Ghostscript stops with %.*s", (int)strcspn(error, "\n"), error);
}

static bool needs_eps_heading(const conversion *job)
{
    const size_t window = job->size < HEADER_WINDOW ? job->size : HEADER_WINDOW;
    return job->is_figure && window > 2 && memcmp(job->bytes, "%!", 2) == 0 &&
           memmem(job->bytes, window, "%%BoundingBox:", strlen("%%BoundingBox:"));
}

static bool write_input(const conversion *job)
{
    FILE *file = fopen("input", "wb");
    if (!file)
        return false;
    size_t skipped = 0;
    if (needs_eps_heading(job) && fputs("%!PS-Adobe-3.0 EPSF-3.0", file) >= 0)
        while (skipped < job->size && job->bytes[skipped] != '\n' && job->bytes[skipped] != '\r')
            skipped++;
    const bool is_written = fwrite(job->bytes + skipped, 1, job->size - skipped, file) == job->size - skipped;
    return fclose(file) == 0 && is_written;
}

static size_t copy_output(FILE *result)
{
    FILE *file = fopen("output", "rb");
    if (!file)
        return 0;
    char block[BUFSIZ];
    size_t total = 0;
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        total += fwrite(block, 1, size, result);
    (void)fclose(file);
    return total;
}

/* Gives 0, or Ghostscript's code for the error. */
static int run_ghostscript(const conversion *job, transcript *kept)
{
    const int32_t page = job->page || job->format->has_pages ? job->page : 1;
    char device[ARGUMENT_SIZE], resolution[ARGUMENT_SIZE] = "-q", first[ARGUMENT_SIZE] = "-q",
                                last[ARGUMENT_SIZE] = "-q";
    (void)snprintf(device, sizeof device, "-sDEVICE=%s", job->format->device);
    if (job->resolution)
        (void)snprintf(resolution, sizeof resolution, "-r%d", job->resolution);
    if (page) {
        (void)snprintf(first, sizeof first, "-dFirstPage=%d", page);
        (void)snprintf(last, sizeof last, "-dLastPage=%d", page);
    }
    const bool is_vector = strstr(job->format->device, "write") != NULL;
    char *arguments[] = {
        "gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONERROR", "-dEPSCrop", device, resolution,
        first, last, is_vector ? "-q" : "-dTextAlphaBits=4", is_vector ? "-q" : "-dGraphicsAlphaBits=4",
        /* A figure keeps its direction, its fonts and every pixel of its images. */
        "-dCompatibilityLevel=1.4", "-dAutoRotatePages=/None", "-dPDFSETTINGS=/prepress",
        "-dDownsampleColorImages=false", "-dDownsampleGrayImages=false", "-dDownsampleMonoImages=false",
        "-dAutoFilterColorImages=false", "-dAutoFilterGrayImages=false", "-dColorImageFilter=/FlateEncode",
        "-dGrayImageFilter=/FlateEncode", "-sOutputFile=output", "input"};
    void *instance = NULL;
    int code = gsapi_new_instance(&instance, kept);
    if (code < 0)
        return code;
    gsapi_set_stdio(instance, read_nothing, keep_output, keep_output);
    code = gsapi_init_with_args(instance, sizeof arguments / sizeof *arguments, arguments);
    const int closing = gsapi_exit(instance);
    gsapi_delete_instance(instance);
    return code == 0 || code == gs_error_Quit ? closing : code;
}

quoin_status run_conversion(void *context, FILE *result, quoin_message *message)
{
    if (!write_input(context))
        return quoin_fail(message, "there is no room for a temporary file");
    (void)unsetenv("GS_OPTIONS"); /* it could undo -dSAFER */
    transcript kept = {0};
    const int code = run_ghostscript(context, &kept);
    return code == 0 && copy_output(result) > 0 ? QUOIN_DONE : describe_error(&kept, code, message);
}

int32_t ghostscript_revision(void)
{
    gsapi_revision_t about = {0};
    gsapi_revision(&about, sizeof about);
    return (int32_t)about.revision;
}
