/* Variables, internal quantities, and what a group saves of them. A tag roots a tree of variables, with a
 * branch for each suffix. A name with subscripts takes its type from its pattern: the same name with [] for
 * each subscript. */
#ifndef METAPOST_VARIABLES_H
#define METAPOST_VARIABLES_H

#include "tokens.h"

enum {
    LONGEST_NAME = 1000
}; /* in suffixes; bounds the depth of a tree */

typedef struct variable {
    value value;
    value_type declared;
    macro *macro; /* of a vardef */
    struct variable *pattern, *parent, *first_child, *next_sibling;
    struct variable *next; /* with the same hash */
    token key;             /* a symbol or a number */
} variable;

/* Finds a child by its parent and key. */
typedef struct variable_table {
    variable **buckets;
    size_t bucket_count, count;
} variable_table;

typedef struct internal {
    value value; /* a known number or string */
    const symbol *name;
} internal;

typedef struct saved {
    enum {
        SAVED_GROUP,
        SAVED_SYMBOL,
        SAVED_INTERNAL
    } kind;
    int internal;
    symbol *symbol;
    union {
        meaning meaning;
        value value;
    };
} saved;

/* The variable with that name, made if need be. NULL if the name does not start with a tag, or if it or a
 * start of it is a vardef's. */
PRIVATE variable *find_variable(interpreter *mp, const token *name, size_t length);
/* The pattern of a name, if it exists. */
PRIVATE variable *find_pattern(const interpreter *mp, const token *name, size_t length);
/* Its value, which starts as a new unknown. */
PRIVATE value *value_of(interpreter *mp, variable *used);
PRIVATE void forget_value(interpreter *mp, variable *forgotten);
/* Makes the variables that match a pattern undefined and, if asked, removes those with longer names. */
PRIVATE void forget_matches(interpreter *mp, const token *pattern, size_t length, bool with_suffixes);
PRIVATE void drop_variable(interpreter *mp, variable *root);

PRIVATE void begin_group(interpreter *mp);
PRIVATE void end_group(interpreter *mp);
PRIVATE void save_symbol(interpreter *mp, symbol *hidden);
PRIVATE void save_internal(interpreter *mp, int code);
/* Consumes the value. */
PRIVATE void set_internal(interpreter *mp, int code, value given);

#endif
