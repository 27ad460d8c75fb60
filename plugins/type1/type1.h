/* A Type 1 font in memory: its clear and its decrypted text, and where the parts that a subset changes
 * lie in them. */
#ifndef QUOIN_TYPE1_H
#define QUOIN_TYPE1_H

#include <quoin/font.h>
#include <quoin/host.h>

extern const quoin_host *type1_host;
extern const char *const standard_encoding[QUOIN_ENCODING_SIZE];

enum {
    EEXEC_KEY = 55665,
    CHARSTRING_KEY = 4330,
    EEXEC_PADDING = 4,
};

typedef struct {
    const uint8_t *start, *end;
} span;

typedef struct {
    uint8_t *bytes;
    size_t length, capacity;
} byte_buffer;

/* A subroutine or a glyph. */
typedef struct {
    span entry; /* its whole definition; empty for a subroutine that the font leaves out */
    span code;  /* still encrypted */
    char *name; /* glyphs only */
} charstring;

typedef struct {
    charstring *items;
    size_t count;
    span size;    /* the number that declares how many there are */
    span entries; /* from the first definition to the last */
} charstring_list;

typedef struct {
    quoin_font_program program; /* first, so that the reader's functions find the rest */
    byte_buffer clear, private;
    char *name;
    span name_token;
    span encoding_entries[QUOIN_ENCODING_SIZE]; /* "dup 65 /A put" */
    char *encoding[QUOIN_ENCODING_SIZE];
    double unit; /* of its glyph space, in ems */
    int padding; /* lenIV: bytes before each charstring, or -1 if they are not encrypted */
    charstring_list subroutines, glyphs;
    const charstring **by_name; /* the glyphs, sorted */
} type1_font;

static inline size_t span_length(span text)
{
    return (size_t)(text.end - text.start);
}

void add_bytes(byte_buffer *out, const void *bytes, size_t length);
void add_text(byte_buffer *out, const char *text);
void decrypt(uint8_t *bytes, size_t length, uint16_t key);
void encrypt_bytes(uint8_t *bytes, size_t length, uint16_t key);

/* These two return the fault, or NULL. */
/* Fills in `clear` and `private` from a PFB or PFA file. */
const char *unpack_font(const quoin_file *file, type1_font *font);
const char *parse_font(type1_font *font);

/* The glyph's place in `glyphs`, or -1. */
int32_t find_glyph(const type1_font *font, const char *name);

quoin_status make_subset(const type1_font *font, const quoin_subset_request *request,
                         quoin_font_subset *subset, quoin_message *message);
/* The same as a CID-keyed CFF font, for text that selects glyphs by index. */
quoin_status convert_to_cff(const type1_font *font, const quoin_subset_request *request,
                            quoin_font_subset *subset, quoin_message *message);

#endif
