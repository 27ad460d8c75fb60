/* The streams of \openin, \read and \readline. */
#ifndef QUOIN_INPUT_READ_STREAMS_H
#define QUOIN_INPUT_READ_STREAMS_H

#include "core/state/types.h"

enum {
    READ_STREAM_COUNT = 16
};

void set_up_read_streams(void);
/* Scans a stream's number, as \ifeof does. */
bool scan_stream_is_closed(void);

#endif
