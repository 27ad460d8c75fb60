/* Measuring lists and packing them into boxes, with the reports on boxes that come out badly. The
 * hpack_filter and vpack_filter callbacks and the text passes are the caller's business. */
#ifndef QUOIN_NODE_PACK_H
#define QUOIN_NODE_PACK_H

#include "core/node/node.h"

typedef enum {
    PACK_EXACTLY,
    PACK_ADDITIONAL,
    PACK_EXPANDING, /* exactly, using font expansion before glue: a line under \adjustspacing */
} pack_mode;

typedef struct {
    scaled width, height, depth;
} box_size;

typedef struct {
    scaled stretch[ORDER_COUNT], shrink[ORDER_COUNT];
} glue_totals;

/* What leaves a horizontal list for the vertical list around it. Packing appends to both. */
typedef struct {
    node_list before; /* \vadjust pre */
    node_list after;  /* inserts, marks and \vadjust */
} migrating_material;

typedef struct {
    scaled size;
    pack_mode mode;
    int direction;                 /* UNSET_DIRECTION: \textdir for an hbox, \bodydir for a vbox */
    scaled max_depth;              /* vpack only */
    migrating_material *migrating; /* hpack only; NULL leaves the material in the box */
    glue_totals *totals;           /* if not NULL, receives the list's stretch and shrink */
    bool quiet;                    /* no report, callback or overfull rule */
} pack_request;

typedef struct {
    int32_t step, max_stretch, max_shrink;
} expansion_limits;

/* With a step that is not 0, it replaces or caps the limits of every font that expands. */
typedef struct {
    expansion_limits limits;
    bool is_ceiling;
} expansion_rule;

typedef struct {
    int32_t last_badness; /* \badness */
    scaled last_overflow; /* by how much the last box was overfull */
    expansion_rule expansion;
    /* For reports: the line where the paragraph began, or minus the alignment's, or else 0. */
    int32_t first_line;
} pack_state;

extern pack_state packing;

/* Each takes over the list and returns a new box of subtype LIST_UNKNOWN with the current attributes. */
node_ref hpack_with(node_ref list, const pack_request *request);
node_ref vpack_with(node_ref list, const pack_request *request);

static inline node_ref hpack(node_ref list, scaled width, pack_mode mode, int direction)
{
    return hpack_with(list, &(pack_request){.size = width, .mode = mode, .direction = direction});
}

static inline node_ref vpack(node_ref list, scaled height, pack_mode mode, scaled max_depth, int direction)
{
    return vpack_with(
        list, &(pack_request){.size = height, .mode = mode, .direction = direction, .max_depth = max_depth});
}

static inline node_ref hpack_natural(node_ref list)
{
    return hpack(list, 0, PACK_ADDITIONAL, UNSET_DIRECTION);
}

static inline node_ref vpack_natural(node_ref list)
{
    return vpack(list, 0, PACK_ADDITIONAL, MAX_DIMENSION, UNSET_DIRECTION);
}

/* The highest order whose total is not zero. */
glue_order highest_order(const scaled totals[ORDER_COUNT]);

typedef struct {
    double ratio;
    glue_sign sign;
    glue_order order;
} glue_setting;

/* The size of a horizontal list up to but not including `stop`, with its glue set as given. */
box_size measure_range(node_ref first, node_ref stop, glue_setting setting, int direction);

/* Whether a math node counts as its glue rather than as \mathsurround. Under \mathsurroundmode 6, one with no
 * space next to it loses its glue here. */
bool math_node_is_glue(node_ref math);

/* A glyph's size in its font, without expansion. Height and depth allow for its vertical offset as
 * \glyphdimensionsmode asks. */
scaled glyph_width(node_ref glyph);
scaled glyph_height(node_ref glyph);
scaled glyph_depth(node_ref glyph);

/* The room that a glyph, with its expansion, or a box, without its shift, takes in a list that runs in
 * `direction`. */
box_size glyph_size_in(node_ref glyph, int direction);
box_size box_size_in(node_ref box, int direction);

/* Those of the glyph's font, after packing.expansion has had its say. */
expansion_limits expansion_limits_of(node_ref glyph);
/* How far font expansion may widen or narrow a glyph, or a font kern between two glyphs. */
scaled glyph_stretch(node_ref glyph);
scaled glyph_shrink(node_ref glyph);
scaled kern_stretch(node_ref kern);
scaled kern_shrink(node_ref kern);

/* Whether lines in the two directions run along the same axis. */
static inline bool directions_are_parallel(int a, int b)
{
    return (a >= DIRECTION_LTL) == (b >= DIRECTION_LTL);
}

#endif
