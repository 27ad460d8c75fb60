/* The \write streams, and the whatsits that open, write and close them. */
#ifndef QUOIN_BUILD_STREAMS_H
#define QUOIN_BUILD_STREAMS_H

#include <stdio.h>

#include "core/state/types.h"

enum {
    WRITE_STREAM_COUNT = 128,
    STREAM_TERMINAL = WRITE_STREAM_COUNT, /* what a whatsit holds for any larger number */
    STREAM_LOG,                           /* and for a negative one */
};

/* Carries out an open, write or close whatsit. Ship-out calls it, except inside leaders. */
void run_file_whatsit(node_ref whatsit);

/* The file that is open on a stream, or NULL. Any number is safe. */
FILE *write_stream_file(int32_t stream);
void close_write_streams(void);

#endif
