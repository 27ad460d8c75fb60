/* Running charstrings, to learn what a glyph needs and what it draws. */
#ifndef QUOIN_TYPE1_CHARSTRING_H
#define QUOIN_TYPE1_CHARSTRING_H

#include "type1.h"

typedef struct {
    double x, y;
} point;

/* Any member may be NULL. */
typedef struct {
    bool *subroutines_used, *glyphs_used;
    /* A move has `count` 0 and one point, a line 1, a curve 3. Points are absolute. */
    void (*draw)(void *context, const point *points, size_t count);
    void *context;
    double width; /* set by the run */
} glyph_visitor;

/* Runs a glyph, with the parts of an accented one. Returns the fault, or NULL. */
const char *run_glyph(const type1_font *font, size_t glyph, glyph_visitor *visitor);

#endif
