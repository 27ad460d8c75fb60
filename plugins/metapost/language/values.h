/* Values, known and unknown. A `value` owns what it points at: it is moved by assignment, duplicated by
 * copy_value and ended by release_value. */
#ifndef METAPOST_VALUES_H
#define METAPOST_VALUES_H

#include "../geometry/picture.h"

typedef enum {
    TYPE_UNDEFINED, /* of a variable that has not been used */
    TYPE_VACUOUS,
    TYPE_BOOLEAN,
    TYPE_NUMBER,
    /* The rest hold memory. */
    TYPE_STRING,
    TYPE_PEN,
    TYPE_PATH,
    TYPE_PICTURE,
    TYPE_NAME, /* a variable's name, before `:=` and the like */
    /* The rest can change when an equation is solved: see `settle`. */
    TYPE_UNKNOWN, /* a boolean, string, pen, path or picture */
    TYPE_LINEAR,  /* an unknown number */
    TYPE_TRANSFORM,
    TYPE_COLOR,
    TYPE_CMYK,
    TYPE_PAIR
} value_type;

typedef struct value {
    value_type type;
    union {
        bool truth;
        number number;
        string *string;
        path *path; /* or pen */
        picture *picture;
        struct token_list *name;
        struct unknown *unknown;
        struct cell *cell;
        struct value *parts; /* numbers, known or not */
    };
} value;

/* Unknowns that were equated lead, through `becomes`, to one that is still open or to their value. */
typedef struct unknown {
    uint32_t references;
    value_type type;
    value becomes;
    struct variable *owner; /* for its name; may be NULL */
} unknown;

typedef struct term {
    struct cell *cell; /* independent */
    number coefficient;
} term;

/* A linear form. Its coefficients are fractions until they might outgrow that scale; it is then coarse, and
 * they are ordinary numbers. */
typedef struct form {
    term *terms; /* newest cell first */
    uint32_t count, capacity;
    bool is_coarse;
    number constant;
} form;

typedef enum {
    CELL_KNOWN,
    CELL_INDEPENDENT,
    CELL_DEPENDENT
} cell_state;

/* Where an unknown number lives. One value owns it. */
typedef struct cell {
    cell_state state;
    form form;                    /* what it equals, unless it is independent */
    struct cell *previous, *next; /* among the dependent cells */
    uint64_t serial;              /* orders independent cells */
    int quarterings;              /* forms speak of this cell times 4 to this power */
    bool is_mentioned, is_unstable, is_stray, is_needed;
    struct variable *owner; /* for its name; may be NULL */
    int part;
} cell;

typedef struct linear_system {
    cell dependents; /* the head of their ring */
    uint64_t serials;
    ARRAY(cell *) unstable; /* independent cells with coefficients that grew too large */
    ARRAY(cell *) strays;   /* see abandon_cell */
    size_t next_sweep;
} linear_system;

#define VACUOUS ((value){.type = TYPE_VACUOUS})
#define NO_RESULT ((value){.type = TYPE_UNDEFINED})

static inline value number_value(number a)
{
    return (value){.type = TYPE_NUMBER, .number = a};
}

static inline value boolean_value(bool truth)
{
    return (value){.type = TYPE_BOOLEAN, .truth = truth};
}

static inline value string_value(string *owned)
{
    return (value){.type = TYPE_STRING, .string = owned};
}

static inline value path_value(path *owned)
{
    return (value){.type = TYPE_PATH, .path = owned};
}

static inline value pen_value(path *owned)
{
    return (value){.type = TYPE_PEN, .path = owned};
}

static inline value picture_value(picture *owned)
{
    return (value){.type = TYPE_PICTURE, .picture = owned};
}

/* Moves a value out of its place. */
static inline value take(value *place)
{
    const value taken = *place;
    *place = VACUOUS;
    return taken;
}

static inline bool is_numeric(const value *v)
{
    return v->type == TYPE_NUMBER || v->type == TYPE_LINEAR;
}

static inline bool is_tuple(const value *v)
{
    return v->type >= TYPE_TRANSFORM;
}

/* A pair or a color. */
static inline bool is_vector(const value *v)
{
    return v->type > TYPE_TRANSFORM;
}

static inline int part_count(value_type type)
{
    return type == TYPE_PAIR ? 2 : type == TYPE_COLOR ? 3 : type == TYPE_CMYK ? 4 : TRANSFORM_PARTS;
}

/* The type that a declaration would give it. */
static inline value_type declared_type(const value *v)
{
    return v->type == TYPE_UNKNOWN ? v->unknown->type : v->type == TYPE_LINEAR ? TYPE_NUMBER : v->type;
}

static inline bool is_known(const value *v)
{
    if (!is_tuple(v))
        return v->type < TYPE_UNKNOWN;
    for (int i = 0; i < part_count(v->type); i++)
        if (v->parts[i].type != TYPE_NUMBER)
            return false;
    return true;
}

static inline bool is_point(const value *v)
{
    return v->type == TYPE_PAIR && v->parts[0].type == TYPE_NUMBER && v->parts[1].type == TYPE_NUMBER;
}

static inline point point_of(const value *pair)
{
    return (point){pair->parts[0].number, pair->parts[1].number};
}

/* ---- values.c ---- */

PRIVATE void settle_unknown(interpreter *mp, value *v);
PRIVATE value copy_held(interpreter *mp, value *v);
PRIVATE void release_held(interpreter *mp, value v);

/* Brings a value up to date with the equations solved since it was made. Whoever holds a value while more of
 * the program runs must do this before looking at its type. */
static inline void settle(interpreter *mp, value *v)
{
    if (v->type >= TYPE_UNKNOWN)
        settle_unknown(mp, v);
}

/* Settles the original. The copy of an unknown depends on it. */
static inline value copy_value(interpreter *mp, value *v)
{
    return v->type <= TYPE_NUMBER ? *v : copy_held(mp, v);
}

static inline void release_value(interpreter *mp, value v)
{
    if (v.type > TYPE_NUMBER)
        release_held(mp, v);
}

/* The caller fills in the parts. */
PRIVATE value new_tuple(interpreter *mp, value_type type);
PRIVATE value pair_value(interpreter *mp, point at);
PRIVATE value text_value(interpreter *mp, const char *bytes);
PRIVATE value new_unknown(interpreter *mp, value_type type, struct variable *owner);
/* Arithmetic cannot change an independent cell. If `*v` has one, this puts a copy in its place and returns
 * the original, to be released after the arithmetic; otherwise it returns VACUOUS. */
PRIVATE value set_aside(interpreter *mp, value *v);
/* Turns a known pair into a path, and says whether `*v` is now a path. */
PRIVATE bool coerce_to_path(interpreter *mp, value *v);

/* ---- forms.c: arithmetic on numbers that are known or dependent ---- */

PRIVATE value new_independent(interpreter *mp);
PRIVATE value copy_cell(interpreter *mp, cell *original);
PRIVATE void release_cell(interpreter *mp, cell *released);
/* Consumes a value, but leaves its cell in the system for as long as it bears on any other. MetaPost keeps
 * the factor of `whatever * dir 30` so. That decides which cell is eliminated later, and so the last digit.
 */
PRIVATE void abandon_cell(interpreter *mp, value abandoned);
PRIVATE void negate_numeric(value *v);
/* Adds `addend`, which it consumes, to `*sum`. */
PRIVATE void add_numeric(interpreter *mp, value *sum, value addend);
PRIVATE void scale_numeric(interpreter *mp, value *v, number factor, bool is_fraction);
PRIVATE void divide_numeric(interpreter *mp, value *v, number divisor);
/* Adds `factor` times `*addend` to `*sum`, which becomes coarse. */
PRIVATE void add_multiple(interpreter *mp, value *sum, number factor, value *addend);
/* Makes the two equal. False if neither depends on anything once they are subtracted: `*difference` is
 * then right minus left. Consumes `left`. */
PRIVATE bool solve_equation(interpreter *mp, value left, value *right, number *difference);

/* ---- equations.c ---- */

/* Consumes `left`. */
PRIVATE void equate(interpreter *mp, value left, value *right);
/* Gives a copy of `*right` to the variable or internal quantity with that name. */
PRIVATE void assign(interpreter *mp, const struct token_list *name, value *right);
/* Warns of a variable's new value if arithmetic on it is likely to overflow. */
PRIVATE void check_size(interpreter *mp, number a);

#endif
