/* The walk over a shipped box, shared by the files that carry it out: lists in ship_walk.c, characters and
 * virtual fonts in ship_glyphs.c. */
#ifndef QUOIN_PAGE_SHIP_WALK_H
#define QUOIN_PAGE_SHIP_WALK_H

#include <quoin/backend.h>

#include "core/state/types.h"

enum {
    GLYPH_RUN_LIMIT = 128
};

typedef struct virtual_frame virtual_frame;

typedef struct {
    const quoin_backend *backend, *observer;
    quoin_place place;
    quoin_point origin;  /* of the shipped box; \gleaders align with it */
    quoin_glyph_run run; /* glyphs that the back end has not been given yet */
    quoin_placed_glyph glyphs[GLYPH_RUN_LIMIT];
    virtual_frame *virtual; /* the innermost virtual character */
} ship_walk;

/* NULL when nothing is being shipped. A back end may walk a form in the middle of a page. */
extern ship_walk *active_walk;

/* `origin` is the start of the box's baseline. `observer` may be NULL. */
void walk_shipped_box(node_ref box, quoin_point origin, const quoin_backend *backend,
                      const quoin_backend *observer);
/* A box inside the one being walked. */
void walk_box(ship_walk *walk, node_ref box, quoin_point origin);

/* Puts a glyph node at `at` and returns how far it advances. */
scaled ship_glyph(ship_walk *walk, node_ref glyph, quoin_point at, quoin_flow flow);
void deliver_glyphs(ship_walk *walk);

/* Call it before the back end or a script gets to do anything else. */
static inline void flush_glyphs(ship_walk *walk)
{
    if (walk->run.count)
        deliver_glyphs(walk);
}

void ship_rule(ship_walk *walk, const quoin_placed_rule *rule);
void ship_special(ship_walk *walk, const char *text, size_t length);

#endif
