/* The state of one instance, and the parser. A scan_ or run_ function starts at the current token and leaves
 * the first token that it did not use as the current one. */
#ifndef METAPOST_INTERPRETER_H
#define METAPOST_INTERPRETER_H

#include "report.h"

#include <setjmp.h>

typedef struct open_file {
    string *name;
    FILE *output; /* NULL for a file being read */
    source input;
} open_file;

struct interpreter {
    token token; /* the current one, which holds a reference */
    command command;
    int code;
    frame *frame;
    size_t depth;
    reading reading;
    ARRAY(token) pending;  /* a stack of lists being built */
    ARRAY(int) conditions; /* for each, the last BRANCH_ that may come; BRANCH_IF during its test */
    struct loop *loop;
    const char *stack_floor;

    heap memory;
    symbol_table symbols;
    variable_table variables;
    ARRAY(internal) internals;
    ARRAY(saved) saves;
    linear_system linear;
    random_source random;

    mp_settings settings;
    reporter report;
    ARRAY(open_file) files;
    font *fonts;
    ARRAY(string *) font_maps; /* the last that names a font counts */
    string *default_map;
    picture *specials;
    figure *figures, *last_figure, *unfinished;
    int figure_count;
    size_t figure_bytes; /* of those that this chunk has shipped out */
    bool was_shipped[256];
    ARRAY(figure_knot) lent_knots;
    text lent_text;
    size_t most_parameters, open_inputs, most_inputs;
    bool is_running, has_ended, is_starved;
    jmp_buf escape; /* where the end of a chunk and a fatal error go */
};

static inline number internal_number(const interpreter *mp, internal_code code)
{
    return mp->internals.items[code].value.number;
}

static inline bool is_on(const interpreter *mp, internal_code code)
{
    return internal_number(mp, code) > 0;
}

static inline int current_precision(const interpreter *mp)
{
    return nearest_integer(internal_number(mp, INTERNAL_NUMBERPRECISION));
}

/* Reads a token without expanding it. */
static inline void read_token(interpreter *mp)
{
    frame *top = mp->frame;
    const token *next = top->at;
    if (next == top->end || next->kind != TOKEN_SYMBOL || next->symbol->meaning.is_outer ||
        mp->token.kind >= TOKEN_STRING) {
        read_any_token(mp);
        return;
    }
    top->at++;
    mp->token = *next;
    mp->command = next->symbol->meaning.command;
    mp->code = next->symbol->meaning.code;
}

/* Reads the next token that does not expand. */
static inline void advance(interpreter *mp)
{
    read_token(mp);
    if (mp->command <= COMMAND_MACRO)
        expand_fully(mp);
}

/* Passes over the current token if it is a `wanted` one. */
static inline bool accept(interpreter *mp, command wanted)
{
    if (mp->command != wanted)
        return false;
    advance(mp);
    return true;
}

/* After this, the next token is the one that follows a `wanted` one, whether that was there or not. */
static inline void require(interpreter *mp, command wanted, const char *spelling)
{
    if (mp->command != wanted)
        supply_missing(mp, spelling);
}

static inline void add_pending(interpreter *mp, token added)
{
    APPEND(&mp->memory, mp->pending, added);
}

/* Every cycle of calls in the parser passes through this. */
static inline void check_stack(interpreter *mp)
{
    if ((const char *)__builtin_frame_address(0) < mp->stack_floor)
        exceed_capacity(mp, "expansion depth", (int)mp->depth);
}

static inline void check_arithmetic(interpreter *mp)
{
    if (overflowed)
        report_overflow(mp);
}

/* ---- primaries.c, expressions.c, path_expressions.c ---- */

/* Where there is a `name_before`, a variable just before that command gives its name instead of its value. */
PRIVATE value scan_primary(interpreter *mp, command name_before);
PRIVATE value scan_secondary(interpreter *mp, command name_before);
PRIVATE value scan_tertiary(interpreter *mp, command name_before);
PRIVATE value scan_expression(interpreter *mp, command name_before);
/* These two start after the current token. */
PRIVATE value next_primary(interpreter *mp);
PRIVATE value next_expression(interpreter *mp);
/* Complains that an expression of that level cannot start here, and makes a zero the current token. */
PRIVATE void supply_operand(interpreter *mp, const char *level);
PRIVATE token_list *scan_suffix(interpreter *mp);
/* Like `require`, for the partner of `left`. */
PRIVATE void require_closing(interpreter *mp, const symbol *left, const symbol *right);
PRIVATE bool closes(const interpreter *mp, const symbol *left);
/* Consumes the first operand. */
PRIVATE value scan_path(interpreter *mp, value first);

/* ---- unary.c, parts.c, binary.c, transforms.c: all consume their operands ---- */

PRIVATE value apply_nullary(interpreter *mp, operation op);
PRIVATE value apply_unary(interpreter *mp, operation op, value operand);
PRIVATE value apply_binary(interpreter *mp, operation op, value left, value right);
/* Multiplies a number or a vector by a ratio below 1, more precisely than by their quotient. */
PRIVATE value apply_ratio(interpreter *mp, number above, number below, value operand);
/* These two leave the operands to the caller, and give TYPE_UNDEFINED for ones of the wrong type. */
PRIVATE value take_part(interpreter *mp, operation op, value *whole);
PRIVATE value apply_transform(interpreter *mp, operation op, value *subject, value *amount);

/* ---- statements.c, drawing.c, shipout.c ---- */

/* Starts after the current token, and stops at `;`, `endgroup` or `end`. Returns the value of an expression
 * that comes just before `endgroup`. */
PRIVATE value run_statement(interpreter *mp);
/* Scans a name with [] for subscripts, after the current token. */
PRIVATE token_list *scan_pattern(interpreter *mp);
PRIVATE line_style current_style(const interpreter *mp);
PRIVATE color_model effective_model(const interpreter *mp, const object *item);
PRIVATE void run_addto(interpreter *mp);
PRIVATE void run_enclose(interpreter *mp);
PRIVATE void run_shipout(interpreter *mp);
PRIVATE void export_knots(figure_knot *exported, const path *curve);

/* ---- files.c, fonts.c, font_maps.c, font_programs.c, glyphs.c ---- */

typedef struct loaded_file {
    string *path, *content; /* NULL if it cannot be found or read */
} loaded_file;

/* `kind` is for the find_file hook. */
PRIVATE loaded_file load_file(interpreter *mp, const char *name, const char *suffix, const char *kind);
PRIVATE void start_input(interpreter *mp);
/* The next line of a file, or a string of one zero byte at its end. */
PRIVATE string *read_line_from(interpreter *mp, string *name);
PRIVATE void close_input(interpreter *mp, const string *name);
PRIVATE void write_line_to(interpreter *mp, string *name, const string *line);
PRIVATE void close_files(interpreter *mp);
/* NULL unless it has been loaded. */
PRIVATE const font *loaded_font(const interpreter *mp, const char *name);
/* After an error, a font without characters. */
PRIVATE const font *find_font(interpreter *mp, const string *name);
PRIVATE picture *set_text(interpreter *mp, string *words, const string *font_name);

/* Any string may be NULL. */
typedef struct mapped_font {
    string *name;               /* in PostScript */
    string *program, *encoding; /* names of files */
    double slant, extend;
} mapped_font;

/* `fontmapline` and `fontmapfile`. */
PRIVATE void add_font_map(interpreter *mp, const string *argument, bool is_file);
PRIVATE mapped_font look_up_font(interpreter *mp, const char *name);
PRIVATE void release_mapped_font(interpreter *mp, const mapped_font *entry);

/* The glyph names of an encoding file. They lie in `file`, which the caller drops; it may be NULL. */
typedef struct encoding {
    string *file;
    figure_text names[256];
    int count;
} encoding;

PRIVATE void read_encoding(interpreter *mp, const string *file_name, encoding *read);
/* Says PostScript that gives a font's TFM name the value that `findfont` takes. */
PRIVATE void say_font_definition(interpreter *mp, const char *name, int prologues);
/* The contours of a glyph, which a known string names or a known number selects. */
PRIVATE picture *glyph_picture(interpreter *mp, const value *which, const string *font_name);

#endif
