/* The interpreter as the Lua library sees it. It is compiled once for each number system (see systems/), and
 * each copy exports one mp_system. */
#ifndef METAPOST_SYSTEM_H
#define METAPOST_SYSTEM_H

#include "figure.h"

#include <quoin/host.h>

#define METAPOST_VERSION "2.02" /* of the language */

typedef enum {
    STATUS_GOOD,
    STATUS_WARNING,
    STATUS_ERROR,
    STATUS_FATAL
} mp_status;

/* Each returns a text that lasts until the next call of a hook, or none. They never jump. */
typedef struct mp_hooks {
    void *context;
    figure_text (*find_file)(void *context, const char *name, const char *mode, const char *kind);
    figure_text (*run_script)(void *context, figure_text script);
    figure_text (*make_text)(void *context, figure_text source, bool is_verbatim);
} mp_hooks;

typedef struct mp_settings {
    const quoin_host *host;
    mp_hooks hooks;
    const char *job_name;
    int32_t random_seed; /* 0: from the clock */
    size_t error_line, print_line;
    bool is_batch;
    bool has_extensions; /* the run_script and make_text hooks are used */
} mp_settings;

/* The texts last until the instance is next used. The figures are the caller's. */
typedef struct mp_result {
    mp_status status;
    figure_text terminal, log;
    figure *figures;
} mp_result;

typedef struct mp_statistics {
    size_t memory, symbols, parameters, open_files;
} mp_statistics;

/* The known value of a variable. It lasts until the instance is next used. */
typedef struct mp_datum {
    enum {
        DATUM_NONE,
        DATUM_BOOLEAN,
        DATUM_NUMBER,
        DATUM_STRING,
        DATUM_PATH
    } kind;
    bool truth;
    double number;
    figure_text string;
    figure_path path;
} mp_datum;

/* What is said about the curve on one side of a knot. */
typedef enum {
    SIDE_END,
    SIDE_EXPLICIT,
    SIDE_DIRECTION,
    SIDE_CURL,
    SIDE_OPEN
} side_kind;

typedef struct mp_side {
    side_kind kind;
    double x, y; /* the control point or the direction */
    double curl, tension;
} mp_side;

typedef struct mp_draft_knot {
    double x, y;
    mp_side left, right;
} mp_draft_knot;

typedef enum {
    DIMENSION_WIDTH,
    DIMENSION_HEIGHT,
    DIMENSION_DEPTH,
    DIMENSION_COUNT
} mp_dimension;

typedef struct interpreter interpreter;

/* Also the service "metapost-decimal". That is no public interface: both sides must be of one version. */
typedef struct mp_system {
    uint32_t size;
    const char *version;
    /* NULL when memory runs out. */
    interpreter *(*create)(const mp_settings *settings);
    /* These three may not be called from one of the instance's own hooks. */
    mp_result (*execute)(interpreter *mp, figure_text program);
    void (*drop)(interpreter *mp);
    /* PostScript that defines a font's name, which lasts until the instance is next used; or none. */
    figure_text (*define_font)(interpreter *mp, const char *font, int prologues);
    mp_statistics (*statistics)(const interpreter *mp);
    mp_datum (*fetch)(interpreter *mp, figure_text name);
    /* In thousandths of 10 pt; 0 unless the instance has loaded that font. */
    double (*character_size)(const interpreter *mp, const char *font, uint8_t code, mp_dimension which);
    /* The path through `count` knots, at least one. It has no knots if a number overflowed. */
    figure_path (*solve)(interpreter *mp, const mp_draft_knot *knots, size_t count, bool is_cycle);
} mp_system;

extern const mp_system scaled_system, double_system, decimal_system;

#endif
