#include "queue.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    MAX_WAITING_BYTES = 64 << 20, /* beyond this the engine waits for the worker */
    WAKING_BYTES = 2048           /* less than this is not worth waking the worker for */
};

typedef struct waiting_job {
    struct waiting_job *next;
    pdf_job job;
} waiting_job;

/* The worker's alone while it runs. */
static struct {
    FILE *file;
    uint64_t written, *offsets;
    size_t offset_count;
    int failure;
} output;

static struct {
    pthread_t worker;
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_room;
    waiting_job *first, *last;
    size_t waiting_bytes;
    bool is_running, is_closing, is_paused;
} queue = {
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .has_work = PTHREAD_COND_INITIALIZER,
    .has_room = PTHREAD_COND_INITIALIZER,
};

static void put(const void *bytes, size_t length)
{
    if (length && fwrite(bytes, 1, length, output.file) != length && !output.failure)
        output.failure = errno ? errno : EIO;
    output.written += length;
}

static void put_text(const char *text)
{
    put(text, strlen(text));
}

static void put_number(const char *before, size_t number, const char *after)
{
    char text[64];
    (void)snprintf(text, sizeof text, "%s%zu%s", before, number, after);
    put_text(text);
}

static void note_offset(size_t object)
{
    if (object >= output.offset_count) {
        const size_t count = 2 * object + 64;
        uint64_t *offsets = realloc(output.offsets, count * sizeof *offsets);
        if (!offsets) {
            output.failure = ENOMEM;
            return;
        }
        memset(offsets + output.offset_count, 0, (count - output.offset_count) * sizeof *offsets);
        output.offsets = offsets;
        output.offset_count = count;
    }
    output.offsets[object] = output.written;
}

/* Leaves the data as it is when memory is short. */
static bool deflate_data(pdf_buffer *data, int level)
{
    uLongf length = compressBound(data->length);
    Bytef *packed = malloc(length);
    if (!packed || compress2(packed, &length, (const Bytef *)data->bytes, data->length, level) != Z_OK) {
        free(packed);
        return false;
    }
    free(data->bytes);
    *data = (pdf_buffer){(char *)packed, length, length};
    return true;
}

static void put_stream(pdf_job *job)
{
    put_text(job->text.length && job->text.bytes[0] != ' ' ? "<< " : "<<");
    put(job->text.bytes, job->text.length);
    if (job->level > 0 && deflate_data(&job->data, job->level))
        put_text(" /Filter /FlateDecode");
    if (!job->has_own_length)
        put_number(" /Length ", job->data.length, "");
    put_text(" >>\nstream\n");
    put(job->data.bytes, job->data.length);
    put_text("\nendstream");
}

static void carry_out(pdf_job *job)
{
    if (job->object) {
        note_offset((size_t)job->object);
        put_number("", (size_t)job->object, " 0 obj\n");
    }
    if (job->is_stream)
        put_stream(job);
    else
        put(job->text.bytes, job->text.length);
    if (job->object)
        put_text("\nendobj\n");
    free(job->text.bytes);
    free(job->data.bytes);
}

static size_t size_of(const pdf_job *job)
{
    return job->text.length + job->data.length;
}

static void *work(void *unused)
{
    pthread_mutex_lock(&queue.lock);
    while (queue.first || !queue.is_closing) {
        waiting_job *taken = queue.first;
        if (!taken) {
            pthread_cond_wait(&queue.has_work, &queue.lock);
            continue;
        }
        queue.first = taken->next;
        queue.waiting_bytes -= size_of(&taken->job);
        pthread_cond_signal(&queue.has_room);
        pthread_mutex_unlock(&queue.lock);
        carry_out(&taken->job);
        free(taken);
        pthread_mutex_lock(&queue.lock);
    }
    pthread_mutex_unlock(&queue.lock);
    return unused;
}

static void start_worker(void)
{
    sigset_t all, before;
    queue.is_closing = queue.is_paused = false;
    /* Signals are the engine's to handle. Without a thread, jobs are simply done at once. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    queue.is_running = pthread_create(&queue.worker, NULL, work, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void pdf_wait_for_queue(void)
{
    const bool goes_on = queue.is_running || queue.is_paused;
    (void)pdf_drain_queue();
    queue.is_paused = goes_on;
}

void pdf_start_queue(FILE *file)
{
    output.file = file;
    /* No thread survives a fork. With the queue empty, parent and child can each start another. */
    if (pthread_atfork(pdf_wait_for_queue, NULL, NULL) == 0)
        start_worker();
}

void pdf_enqueue(pdf_job job)
{
    if (queue.is_paused)
        start_worker();
    if (!queue.is_running) {
        carry_out(&job);
        return;
    }
    waiting_job *added = pdf_allocate(sizeof *added);
    added->job = job;
    pthread_mutex_lock(&queue.lock);
    while (queue.waiting_bytes > MAX_WAITING_BYTES)
        pthread_cond_wait(&queue.has_room, &queue.lock);
    if (queue.first)
        queue.last->next = added;
    else
        queue.first = added;
    queue.last = added;
    queue.waiting_bytes += size_of(&job);
    if (queue.waiting_bytes >= WAKING_BYTES)
        pthread_cond_signal(&queue.has_work);
    pthread_mutex_unlock(&queue.lock);
}

int pdf_drain_queue(void)
{
    queue.is_paused = false;
    if (queue.is_running) {
        pthread_mutex_lock(&queue.lock);
        queue.is_closing = true;
        pthread_cond_signal(&queue.has_work);
        pthread_mutex_unlock(&queue.lock);
        pthread_join(queue.worker, NULL);
        queue.is_running = false;
    }
    return output.failure;
}

uint64_t pdf_offset_of(int32_t object)
{
    return (size_t)object < output.offset_count ? output.offsets[object] : 0;
}

uint64_t pdf_bytes_written(void)
{
    return output.written;
}
