/* The life cycle of a part of the engine. core/format/subsystems.c lists them in the order they start;
 * every step is optional. */
#ifndef QUOIN_FORMAT_SUBSYSTEM_H
#define QUOIN_FORMAT_SUBSYSTEM_H

typedef struct {
    /* Every run, first: reserve arenas, name what a format keeps, register primitives. Must be cheap. */
    void (*setup)(void);
    /* Runs without a format only: give the kept state its first values. */
    void (*start_fresh)(void);
    /* Runs with a format only, once it is mapped. */
    void (*after_load)(void);
    /* Moves into the image whatever \dump must keep that is not there yet. */
    void (*before_dump)(void);
} subsystem;

#endif
