/* Pictures: counted arrays of graphical objects, copied when a shared one is changed. */
#ifndef METAPOST_PICTURE_H
#define METAPOST_PICTURE_H

#include "path.h"

/* A zero byte follows the bytes, which may hold others. */
typedef struct string {
    uint32_t references;
    size_t length;
    char bytes[];
} string;

typedef struct font {
    struct font *next;
    const char *name;
    int32_t design_size; /* in 2^-20 bp */
    bool exists[256];
    int32_t sizes[256][DIMENSION_COUNT]; /* in 2^-16 bp */
} font;

typedef struct label {
    string *text;
    const font *font;
    number size[DIMENSION_COUNT];
    transform placing;
} label;

typedef struct dash {
    number start, stop;
} dash;

typedef struct dash_pattern {
    uint32_t references;
    struct picture *source;
    ARRAY(dash) dashes; /* from left to right; not empty */
    number period;
} dash_pattern;

/* Owns a reference to each thing that it points at, and its label. */
typedef struct object {
    object_kind kind;
    color_model model;
    number color[4];
    line_style style;
    number dash_scale;
    path *path, *pen;
    dash_pattern *dashes;
    label *label;
    string *prescript, *postscript;
} object;

typedef struct picture {
    uint32_t references;
    ARRAY(object) objects;
    box bounds; /* of the first `measured` objects */
    size_t measured;
    bool has_set_bounds, has_true_corners; /* among those, and how they were taken */
} picture;

static inline string *keep_string(string *kept)
{
    if (kept)
        kept->references++;
    return kept;
}

static inline bool is_painted(const object *item)
{
    return item->kind <= OBJECT_TEXT;
}

static inline bool opens_group(const object *item)
{
    return item->kind == OBJECT_START_CLIP || item->kind == OBJECT_START_BOUNDS;
}

static inline bool closes_group(const object *item)
{
    return item->kind == OBJECT_STOP_CLIP || item->kind == OBJECT_STOP_BOUNDS;
}

/* ---- picture.c ---- */

/* With `bytes` NULL, the caller fills them in. */
PRIVATE string *new_string(heap *memory, const char *bytes, size_t length);
PRIVATE void drop_string(heap *memory, string *dropped);

PRIVATE void release_object(heap *memory, const object *item);
PRIVATE picture *new_picture(heap *memory);
PRIVATE void drop_picture(heap *memory, picture *dropped);
/* Trades a reference for a picture that may be changed. */
PRIVATE picture *own_picture(heap *memory, picture *shared);
/* Appends copies of the objects of `source` from `first` up to, not including, `end`. */
PRIVATE void append_objects(heap *memory, picture *target, const picture *source, size_t first, size_t end);
/* Appends all the objects of `source`, which is left empty. */
PRIVATE void move_objects(heap *memory, picture *target, picture *source);
/* Puts the whole picture in a clipping or bounding group. Consumes the reference to `outline`. */
PRIVATE void enclose_picture(heap *memory, picture *target, object_kind opening, path *outline);
/* Where the object at `first`, or the group that it opens, ends. */
PRIVATE size_t component_end(const picture *whole, size_t first);
/* 1 if the picture is one group, whose components then count as its own; otherwise 0. */
PRIVATE size_t first_component(const picture *whole);
/* Consumes the reference. */
PRIVATE picture *transform_picture(heap *memory, picture *source, const transform *by);
PRIVATE box picture_bounds(heap *memory, picture *measured, bool true_corners);

/* ---- dash.c ---- */

typedef enum {
    DASHES_GOOD,
    DASHES_NOT_STROKES,
    DASHES_MIXED_COLORS,
    DASHES_RETRACED
} dash_fault;

/* The pattern that a picture stands for. NULL if it has a fault or is empty. */
PRIVATE dash_pattern *make_dashes(heap *memory, const picture *source, dash_fault *fault);
PRIVATE void drop_dashes(heap *memory, dash_pattern *dropped);
/* How far into the pattern a stroke starts. */
PRIVATE number dash_offset(const dash_pattern *pattern);

#endif
