/* The line breaker's working state, shared by its files: breaker.c walks the paragraph, try_break.c weighs
 * the lines that end at one place, break_trace.c reports on that, and lines.c builds the chosen lines.
 *
 * The method is Knuth and Plass's. Each breakpoint records the paragraph's running totals at the start of
 * the line after it, so the size of any candidate line is one subtraction. */
#ifndef QUOIN_PARAGRAPH_BREAKER_H
#define QUOIN_PARAGRAPH_BREAKER_H

#include "core/node/pack.h"
#include "core/paragraph/paragraph.h"

enum {
    AWFUL_DEMERITS = 0x3FFFFFFF
};

typedef enum {
    FIT_VERY_LOOSE,
    FIT_LOOSE,
    FIT_DECENT,
    FIT_TIGHT,
    FIT_COUNT
} fitness;

typedef struct {
    int64_t width, shrink, stretch[ORDER_COUNT];
    int64_t font_stretch, font_shrink;
} extent;

/* Breakpoints are numbered as \tracingparagraphs shows them; 0 is the start of the paragraph. */
typedef uint32_t break_id;
#define NO_BREAK UINT32_MAX

typedef struct {
    extent start;         /* the running totals where the next line begins, less its fixed parts */
    break_id next_active; /* the active ones are listed in the order of their lines */
    break_id previous;
    int32_t line; /* the number of the line that begins here */
    int32_t demerits;
    node_ref node;      /* NO_NODE at either end of the paragraph */
    node_ref local_par; /* the local settings in force, or NO_NODE */
    scaled left_protrusion;
    scaled shortfall, glue; /* of the line that ends here, for \lastlinefit */
    fitness fit;
    bool is_hyphenated;
} breakpoint;

typedef struct {
    const break_settings *settings;
    node_ref head;          /* a dummy before the paragraph */
    node_ref par_fill_skip; /* its last node */
    int32_t first_line;
    int32_t easy_line; /* beyond it, line numbers need not be told apart */

    extent background; /* \leftskip and \rightskip */
    bool fits_last_line;
    bool has_reported_shrinkage;
    expansion_limits expansion; /* 0 until a font gives them */

    int32_t threshold;
    bool is_hyphenating, is_final_pass;
    extent totals; /* of all that precedes the node in hand */
    node_ref local_par;
    int direction; /* for measuring; as in LuaTeX, it outlasts the outermost dir pair and the pass */

    breakpoint *breaks;
    uint32_t break_count, break_capacity;
    break_id first_active;

    bool is_tracing;
    node_ref last_traced;
    font_id traced_font;
} breaker;

/* A place where a line might end. */
typedef struct {
    node_ref node; /* NO_NODE for the end of the paragraph */
    int32_t penalty;
    bool is_hyphenated;
    extent totals; /* at the end of the line */
} break_place;

/* The running totals where the line after a break at `node` begins. */
extent totals_after_break(breaker *self, node_ref node, bool is_hyphenated);

/* Adds the breakpoint for the start of the paragraph, as the only active one. */
void start_breakpoints(breaker *self);
void try_break(breaker *self, const break_place *place);

/* `demerits` is NULL when the break is taken only for want of any other. */
void trace_feasible_break(breaker *self, const break_place *place, break_id from, int32_t badness,
                          const int64_t *demerits);
void trace_breakpoint(const breaker *self, break_id id);

/* Appends the lines that end with `last` to the current list, and returns the last one's box. */
node_ref build_lines(const breaker *owner, break_id last);

#endif
