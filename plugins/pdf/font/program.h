/* Font programs and their descriptors. All the fonts that draw on one file share one subset of it. */
#ifndef QUOIN_PDF_FONT_PROGRAM_H
#define QUOIN_PDF_FONT_PROGRAM_H

#include <quoin/font.h>

#include "../writer.h"

enum {
    GLYPH_LIMIT = 0x10000
};

typedef struct {
    const char *file_name; /* NULL when the font is not embedded */
    const char *name;      /* NULL to take the program's own */
    quoin_font_format format;
    int32_t subfont;
    int32_t flags; /* for the descriptor, or -1 */
    bool subset;
    bool by_index;
    int32_t stream_provider; /* not 0: Lua gives the outlines, for `first_user` alone */
    quoin_font first_user;   /* its metrics fill the gaps in the descriptor */
} program_request;

typedef struct font_program {
    struct font_program *next;
    program_request request;
    const quoin_font_reader *reader;
    const quoin_file *file;
    quoin_font_program *opened; /* NULL when nothing will be embedded */
    uint8_t used[GLYPH_LIMIT / 8];
    pdf_buffer char_set;
    /* write_programs sets these. */
    char *base_name; /* with the subset's tag */
    pdf_object descriptor;
    quoin_font_format written_format;
} font_program;

/* Opens the program unless it is open. One that cannot be read is reported, and then not embedded. */
font_program *find_program(const program_request *request);
void use_glyph(font_program *program, uint16_t glyph);
/* Returns the glyph's index, or 0 after a warning. */
uint16_t use_named_glyph(font_program *program, const char *name);

/* Writes every program with its descriptor. */
void write_programs(void);
void close_programs(void);

#endif
