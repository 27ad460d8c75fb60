/* Fonts as plugins see them: the readers that turn font files into metrics, virtual characters and
 * programs to embed, and what a back end may ask about the engine's fonts.
 * Lengths are in scaled points unless a comment says otherwise. */
#ifndef QUOIN_FONT_H
#define QUOIN_FONT_H

#include <quoin/files.h>

typedef int32_t quoin_font; /* the number that \fontid gives; 0 is \nullfont */

enum {
    QUOIN_LEFT_BOUNDARY = -1, /* characters that stand for the edges of a word */
    QUOIN_RIGHT_BOUNDARY = -2,
    QUOIN_NO_CHARACTER = -3,
    QUOIN_ENCODING_SIZE = 256,
};

typedef enum {
    QUOIN_FORMAT_UNKNOWN,
    QUOIN_FORMAT_TYPE1,
    QUOIN_FORMAT_TYPE3,
    QUOIN_FORMAT_TRUETYPE,
    QUOIN_FORMAT_OPENTYPE
} quoin_font_format;

typedef enum {
    QUOIN_EMBED_UNKNOWN,
    QUOIN_EMBED_NO,
    QUOIN_EMBED_SUBSET,
    QUOIN_EMBED_FULL
} quoin_embedding;

typedef enum {
    QUOIN_AXIS_UNKNOWN,
    QUOIN_AXIS_HORIZONTAL,
    QUOIN_AXIS_VERTICAL
} quoin_font_axis;

/* ---- What a back end may ask ---- */

/* The caller sets `size`. A string may be NULL, except `name`, and lasts until Lua next runs. */
typedef struct quoin_font_info {
    uint32_t size;
    const char *name, *area;
    const char *file_name, *full_name, *postscript_name, *encoding_name;
    const char *cid_registry, *cid_ordering;
    const char *attributes; /* more entries for a PDF font dictionary */
    int32_t cid_supplement;
    int32_t at_size, design_size;
    int32_t x_height;
    uint32_t checksum;
    quoin_font_format format;
    quoin_embedding embedding;
    quoin_font_axis writing_mode, identity;
    int32_t encoding_bytes; /* 2: glyphs go by their index, and no map file applies */
    int32_t subfont;        /* in a collection, from 1; 0 goes by the name */
    int32_t stream_provider, units_per_em;
    int32_t slant, extend, squeeze; /* thousandths */
    int32_t render_mode, stroke_width;
    bool is_virtual;
    bool has_to_unicode; /* the glyphs' `to_unicode` counts */
    bool is_used;        /* a character of it has been shipped out */
} quoin_font_info;

typedef struct quoin_glyph_info {
    bool exists;
    uint16_t index; /* in the font program */
    int32_t width, height, depth;
    const char *name;       /* or NULL */
    const char *to_unicode; /* UTF-16BE in hexadecimal, or NULL */
} quoin_glyph_info;

/* A character of a Type 3 font that Lua draws. */
typedef struct quoin_glyph_procedure {
    int32_t character;
    int32_t object; /* 0 for none */
    double width;   /* in the font's glyph space */
} quoin_glyph_procedure;

typedef struct quoin_fonts_api {
    uint32_t size;
    /* Every font's number is below this. */
    quoin_font (*limit)(void);
    quoin_font (*current)(void);
    /* False when no font has that number. */
    bool (*describe)(quoin_font font, quoin_font_info *info);
    /* Describes `count` characters. */
    void (*describe_glyphs)(quoin_font font, const int32_t *characters, size_t count,
                            quoin_glyph_info *glyphs);
    /* Sets what `attributes` gives; formats keep it. */
    void (*set_attributes)(quoin_font font, const char *attributes);
    /* Counts the font, and the character if it has it, as shipped out. */
    void (*mark_used)(quoin_font font, int32_t character);
    /* The characters that were shipped out, in rising order. The caller frees the array. */
    int32_t *(*used_characters)(quoin_font font, size_t *count);

    /* These ask Lua's callbacks. Without the callback, each returns NULL, false or 0. */
    /* glyph_stream_provider: a Type 2 charstring or an entry of the glyf table. The caller frees it. */
    uint8_t *(*provided_outline)(quoin_font font, uint16_t index, quoin_font_format format, size_t *length);
    /* The same callback: a glyph's advance and left side bearing in the font's units. */
    bool (*provided_metrics)(quoin_font font, uint16_t index, int32_t metrics[2]);
    bool (*provides_outlines)(void);
    /* provide_charproc_data: announces every character, then asks for each one's object and width. Returns
     * entries for the font's resources, which the caller frees. */
    char *(*provided_procedures)(quoin_font font, quoin_glyph_procedure *glyphs, size_t count, double *scale);
    /* font_descriptor_objnum_provider */
    int32_t (*provided_descriptor)(const char *name);
} quoin_fonts_api;

/* ---- Metrics ---- */

typedef struct quoin_kern {
    int32_t next, amount;
} quoin_kern;

typedef struct quoin_ligature {
    int32_t next, result;
    int32_t type; /* as in a TFM file: =: is 0 and |=:|>> is 11 */
} quoin_ligature;

/* A piece of an extensible character. Pieces are listed from the bottom up. */
typedef struct quoin_glyph_part {
    int32_t character;
    int32_t extender; /* not 0: may repeat */
    int32_t start_overlap, end_overlap, advance;
} quoin_glyph_part;

/* Of several kerns, or several ligatures, with the same `next`, a reader lists only the one that counts. */
typedef struct quoin_glyph_metrics {
    int32_t character; /* may be a boundary */
    int32_t width, height, depth, italic;
    int32_t next_larger; /* or QUOIN_NO_CHARACTER */
    uint16_t index;
    bool has_program; /* of ligatures and kerns, even an empty one */
    const char *to_unicode;
    const quoin_kern *kerns;
    const quoin_ligature *ligatures;
    const quoin_glyph_part *parts;
    size_t kern_count, ligature_count, part_count;
} quoin_glyph_metrics;

typedef struct quoin_font_metrics {
    uint32_t size;
    uint32_t checksum;
    int32_t at_size, design_size;
    int32_t direction;
    const int32_t *parameters; /* from \fontdimen1 */
    size_t parameter_count;
    const quoin_glyph_metrics *glyphs;
    size_t glyph_count;
    /* Not QUOIN_FORMAT_UNKNOWN when the file is also the program to embed, with glyphs by `index`. */
    quoin_font_format format;
    const char *postscript_name;
} quoin_font_metrics;

/* ---- Virtual fonts ---- */

typedef enum {
    QUOIN_VIRTUAL_FONT,      /* selects fonts[first]; each character starts with fonts[0] */
    QUOIN_VIRTUAL_CHARACTER, /* sets character `first` and moves right */
    QUOIN_VIRTUAL_RULE,      /* sets a rule of height `first` and width `second` and moves right */
    QUOIN_VIRTUAL_RIGHT,     /* by `first` */
    QUOIN_VIRTUAL_DOWN,
    QUOIN_VIRTUAL_PUSH,
    QUOIN_VIRTUAL_POP,
    QUOIN_VIRTUAL_SPECIAL, /* `first` bytes at `text` */
} quoin_virtual_kind;

typedef struct quoin_virtual_command {
    quoin_virtual_kind kind;
    int32_t first, second;
    const char *text;
} quoin_virtual_command;

typedef struct quoin_virtual_character {
    int32_t character, width;
    const quoin_virtual_command *commands;
    size_t command_count;
} quoin_virtual_character;

typedef struct quoin_local_font {
    const char *name;
    int32_t at_size, design_size;
    uint32_t checksum;
} quoin_local_font;

typedef struct quoin_virtual_font {
    uint32_t size;
    const char *comment;
    uint32_t checksum;
    int32_t design_size;
    const quoin_local_font *fonts;
    size_t font_count;
    const quoin_virtual_character *characters;
    size_t character_count;
} quoin_virtual_font;

/* ---- Programs to embed ---- */

/* An open font program. Lengths are in thousandths of an em. */
typedef struct quoin_font_program {
    uint32_t size;
    quoin_font_format format; /* QUOIN_FORMAT_OPENTYPE stands for CFF outlines */
    const char *postscript_name;
    int32_t box[4];                                            /* left, bottom, right, top */
    int32_t ascent, descent, cap_height, x_height, stem_width; /* 0 when the font does not say */
    double italic_angle;                                       /* degrees */
    /* The glyph names of the program's own encoding, NULL where a code has none. NULL without one. */
    const char *const *encoding;
} quoin_font_program;

typedef struct quoin_subset_request {
    uint32_t size;
    const char *name;       /* for the result, with any subset tag */
    bool whole;             /* keep every glyph */
    bool by_index;          /* text selects a glyph by its index in the original, not by its name */
    const uint16_t *glyphs; /* in rising order */
    size_t glyph_count;
    /* Not 0: the outlines are those that the host's provided_outline gives for this font. */
    quoin_font provider;
    bool provides_metrics; /* and the metrics those of provided_metrics */
} quoin_subset_request;

/* A program as PDF embeds it: Type 1, TrueType, or bare CFF for QUOIN_FORMAT_OPENTYPE. */
typedef struct quoin_font_subset {
    quoin_font_format format;
    uint8_t *bytes; /* the caller frees them */
    size_t length;
    size_t clear_length, private_length; /* the first two parts of a Type 1 program */
} quoin_font_subset;

/* One step along a glyph's outline. A move starts a contour, and the next move or the end closes it. */
typedef struct quoin_outline_step {
    int32_t point_count; /* 0: a move to the first point; 1: a line to it; 3: a cubic curve */
    double x[3], y[3];   /* in thousandths of an em */
} quoin_outline_step;

/* ---- Bitmap fonts ---- */

typedef struct quoin_glyph_bitmap {
    int32_t character;
    int32_t columns, rows;
    int32_t left, top;   /* from the top left pixel to the reference pixel: right and down */
    const uint8_t *bits; /* rows from the top, each padded to whole bytes; a set bit is ink */
} quoin_glyph_bitmap;

typedef struct quoin_bitmap_font {
    uint32_t size;
    const quoin_glyph_bitmap *glyphs;
    size_t glyph_count;
} quoin_bitmap_font;

/* ---- Readers ---- */

/* A reader is provided under the name of a format: "tfm", "vf", "type1", "opentype", "pk", or one of its own,
 * whose files its manifest claims by their suffix. It sets the functions that apply to the format. \font
 * gives a claimed file to `read_metrics`, and then to `read_virtual` if that is set. A message says what is
 * wrong; the caller adds which file. The file outlives whatever is read from it. `at_size` is a size, or
 * minus the thousandths of the design size. */
typedef struct quoin_font_reader {
    uint32_t size;
    quoin_status (*read_metrics)(const quoin_file *file, int32_t at_size, quoin_font_metrics **metrics,
                                 quoin_message *message);
    void (*drop_metrics)(quoin_font_metrics *metrics);

    quoin_status (*read_virtual)(const quoin_file *file, int32_t at_size, quoin_virtual_font **font,
                                 quoin_message *message);
    void (*drop_virtual)(quoin_virtual_font *font);

    /* In a collection, `subfont` counts from 1; when it is 0, `name` selects, and may be NULL. */
    quoin_status (*open_program)(const quoin_file *file, int32_t subfont, const char *name,
                                 quoin_font_program **program, quoin_message *message);
    /* The index of the glyph with that name, or -1. */
    int32_t (*find_glyph)(quoin_font_program *program, const char *name);
    /* The character that the glyph stands for in Unicode, or 0. May be NULL. */
    int32_t (*glyph_meaning)(quoin_font_program *program, uint16_t glyph);
    quoin_status (*make_subset)(quoin_font_program *program, const quoin_subset_request *request,
                                quoin_font_subset *subset, quoin_message *message);
    void (*close_program)(quoin_font_program *program);

    quoin_status (*read_bitmaps)(const quoin_file *file, quoin_bitmap_font **font, quoin_message *message);
    void (*drop_bitmaps)(quoin_bitmap_font *font);

    /* The outline of a glyph that `find_glyph` gave. The caller frees the steps. May be NULL. */
    quoin_status (*read_outline)(quoin_font_program *program, int32_t glyph, quoin_outline_step **steps,
                                 size_t *count, quoin_message *message);
} quoin_font_reader;

#endif
