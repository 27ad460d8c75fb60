/* One run of Ghostscript, in a process of its own and with -dSAFER, so that a PostScript program can write
 * nothing that lasts and read no file of the user's. */
#ifndef QUOIN_GHOSTSCRIPT_CONVERT_H
#define QUOIN_GHOSTSCRIPT_CONVERT_H

#include <quoin/files.h>

typedef struct {
    const char *name, *device;
    bool has_pages; /* a file of this format can hold more than one */
} output_format;

/* The first is PDF; a NULL name ends them. */
extern const output_format output_formats[];

typedef struct {
    const uint8_t *bytes; /* PostScript, EPS or PDF */
    size_t size;
    const output_format *format;
    int32_t resolution; /* in dots an inch; 0 for the device's own */
    int32_t page;       /* from 1; 0 for all that the format can hold */
    bool is_figure;     /* crop it to its bounding box even if its first line does not say EPSF */
} conversion;

/* A quoin_isolated_work, whose context is a conversion. */
quoin_status run_conversion(void *context, FILE *result, quoin_message *message);

/* Such as 10020 for 10.02.0. */
int32_t ghostscript_revision(void);

#endif
