/* The way out to the file: a worker thread takes objects in order, deflates their streams and writes them,
 * so the bytes do not depend on its timing. It never calls the host. */
#ifndef QUOIN_PDF_QUEUE_H
#define QUOIN_PDF_QUEUE_H

#include <stdio.h>

#include "buffer.h"

typedef struct {
    int32_t object;  /* 0 for bytes that are no object */
    pdf_buffer text; /* the value, or a stream's entries */
    pdf_buffer data;
    bool is_stream, has_own_length;
    int level; /* of deflation; 0 for none */
} pdf_job;

void pdf_start_queue(FILE *file);
/* Takes the job's buffers over. */
void pdf_enqueue(pdf_job job);
/* Waits until all is written and ends the worker; later jobs are done at once. Returns 0, or the errno of
 * the first failure. */
int pdf_drain_queue(void);
/* Waits in the same way, but the next job starts another worker. */
void pdf_wait_for_queue(void);

/* Only while no job waits. The offset of an object that was never written is 0. */
uint64_t pdf_offset_of(int32_t object);
uint64_t pdf_bytes_written(void);

#endif
