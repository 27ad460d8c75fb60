/* Extending TeX's language: primitives of every kind, and the mechanisms of the engine that stay off until a
 * plugin asks for them. A format keeps all that is defined or switched on here. */
#ifndef QUOIN_LANGUAGE_H
#define QUOIN_LANGUAGE_H

#include <quoin/node.h>
#include <quoin/scanner.h>
#include <quoin/tokens.h>

typedef enum {
    QUOIN_VALUE_INTEGER,
    QUOIN_VALUE_DIMENSION,
    QUOIN_VALUE_TEXT /* for \the alone */
} quoin_value_kind;

typedef struct quoin_value {
    quoin_value_kind kind;
    int32_t number;
    char *text; /* the host frees it */
    size_t length;
} quoin_value;

/* A line of a paragraph that has just been packed and shifted. */
typedef struct {
    quoin_node box;
    /* What \hangindent or \parshape leave of \hsize, before and after the line in its own direction. */
    int32_t gap_before, gap_after;
    int32_t overflow; /* by how much it is overfull, or 0 */
} quoin_line;

/* A provision of the kind QUOIN_LINE_FILTER. It may change the box and its list, but not free the box. */
typedef struct quoin_line_filter {
    uint32_t size;
    void (*run)(const quoin_line *line);
} quoin_line_filter;

enum {
    QUOIN_MAX_PRIMITIVE_NUMBER = 65535
};

typedef struct quoin_language_api {
    uint32_t size;

    /* Defines the plugin's `on-request` primitives, globally; a name that has a meaning keeps it. */
    void (*define_primitives)(const char *plugin);
    /* Gives `defined` the meaning of a plugin's conditional or value, together with a positive number that
     * its functions will get. False if there is no such primitive or the number is out of range. */
    bool (*define_numbered)(quoin_token defined, const char *primitive, int32_t number, bool global);

    /* From now on definitions accept #0, #+ and #-, and calls skip ignored delimiters, end at an
     * `argument-stop` primitive and count their arguments. */
    void (*extend_macros)(void);
    /* From now on a paragraph's fonts may differ in how far they expand, and the least limits hold. While
     * the integer `step` is positive, the three variables replace the values of all fonts that expand. */
    void (*mix_font_expansion)(quoin_variable step, quoin_variable stretch, quoin_variable shrink);
    /* From now on the line filter of that name sees each line that is made while `when` is positive. */
    void (*filter_lines)(const char *name, quoin_variable when);

    /* Calls a lua_CFunction with `data` as a light userdata, as \directlua would: an error is reported, and
     * what it prints becomes the next input. */
    void (*call_lua)(int (*function)(struct lua_State *state), void *data);
} quoin_language_api;

#endif
