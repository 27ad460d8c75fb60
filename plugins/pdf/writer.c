#include "writer.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <quoin/files.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "queue.h"
#include "settings.h"

enum {
    MAX_OBJECTS = 8388607, /* what PDF readers must support */
    OBJECTS_IN_A_STREAM = 200,
    FIRST_VERSION_WITH_OBJECT_STREAMS = 15
};

typedef struct {
    void *record;
    pdf_object container; /* the object stream that holds it, or 0 */
    uint8_t place;        /* in that stream */
    uint8_t kind;
    bool is_written;
} object_entry;

static struct {
    PDF_ARRAY(object_entry) objects; /* from object 1 */
    bool is_open, is_draft, packs_objects;
    FILE *file;
    char *path;
    int folder; /* where `path` starts, which Lua may have left since */
    int version;
    struct {
        pdf_object members[OBJECTS_IN_A_STREAM];
        size_t count, streams_written;
        pdf_buffer index, bodies;
    } pack;
} writer;

static object_entry *entry_of(pdf_object object)
{
    return object > 0 && (size_t)object <= writer.objects.count ? &writer.objects.items[object - 1] : NULL;
}

pdf_object pdf_new_object_of(pdf_object_kind kind, void *record)
{
    if (writer.objects.count == MAX_OBJECTS)
        pdf_host->fatal("pdf backend", "a PDF file cannot have more than %d objects", MAX_OBJECTS);
    *PDF_PUSH(writer.objects) = (object_entry){.record = record, .kind = (uint8_t)kind};
    return pdf_last_object();
}

pdf_object pdf_new_object(void)
{
    return pdf_new_object_of(PDF_KIND_OTHER, NULL);
}

pdf_object pdf_last_object(void)
{
    return (pdf_object)writer.objects.count;
}

pdf_object_kind pdf_kind_of(pdf_object object)
{
    return entry_of(object) ? (pdf_object_kind)entry_of(object)->kind : PDF_KIND_NONE;
}

void *pdf_record_of(pdf_object object, pdf_object_kind kind)
{
    return entry_of(object) && pdf_kind_of(object) == kind ? entry_of(object)->record : NULL;
}

void pdf_set_record(pdf_object object, void *record)
{
    if (entry_of(object))
        entry_of(object)->record = record;
}

bool pdf_is_written(pdf_object object)
{
    return entry_of(object) && entry_of(object)->is_written;
}

/* The file */

static int wanted_version(void)
{
    const int32_t major = pdf_number(PDF_MAJOR_VERSION), minor = pdf_number(PDF_MINOR_VERSION);
    if (minor < 0 || minor > 9) {
        pdf_error("It must lie between 0 and 9; 4 is used instead.", "illegal minorversion %d", minor);
        return 14;
    }
    return 10 * (major >= 1 && major <= 9 ? major : 1) + minor;
}

int pdf_version(void)
{
    return writer.is_open ? writer.version : wanted_version();
}

static pdf_buffer take(pdf_buffer *buffer)
{
    const pdf_buffer taken = buffer ? *buffer : (pdf_buffer){0};
    if (buffer)
        *buffer = (pdf_buffer){0};
    return taken;
}

static void submit(pdf_job job)
{
    if (writer.file) {
        pdf_enqueue(job);
    } else {
        pdf_buffer_free(&job.text);
        pdf_buffer_free(&job.data);
    }
}

void pdf_open_file(void)
{
    if (writer.is_open)
        return;
    pdf_host->backends->commit();
    writer.version = wanted_version();
    writer.is_open = true;
    writer.is_draft = pdf_engine_number("draftmode") > 0 || pdf_host->option("draftmode");
    writer.packs_objects = pdf_number(PDF_OBJECT_COMPRESS_LEVEL) > 0;
    if (writer.packs_objects && writer.version < FIRST_VERSION_WITH_OBJECT_STREAMS) {
        pdf_warning("objcompresslevel > 0 requires minorversion > 4");
        writer.packs_objects = false;
    }
    if (writer.is_draft)
        return;
    writer.file = pdf_host->files->create_job_output(".pdf", &writer.path);
    writer.folder = open(".", O_PATH | O_CLOEXEC);
    pdf_start_queue(writer.file);
    pdf_job header = {0};
    /* The comment of high bytes tells programs that the file is binary. */
    pdf_add_format(&header.text, "%%PDF-%d.%d\n%%\xD1\xF5\xEF\xE9\xEE\n", writer.version / 10,
                   writer.version % 10);
    submit(header);
}

bool pdf_file_is_open(void)
{
    return writer.is_open;
}

bool pdf_is_draft(void)
{
    return writer.is_draft;
}

const char *pdf_file_name(void)
{
    return writer.path ? writer.path : "";
}

int64_t pdf_file_count(const char *name)
{
    if (strcmp(name, "pdf_gone") == 0) {
        pdf_wait_for_queue();
        return (int64_t)pdf_bytes_written();
    }
    if (strcmp(name, "pdf_os_cntr") == 0)
        return (int64_t)writer.pack.streams_written;
    if (strcmp(name, "pdf_os_objidx") == 0)
        return (int64_t)writer.pack.count;
    if (strcmp(name, "obj_tab_size") == 0)
        return MAX_OBJECTS;
    return strcmp(name, "obj_ptr") == 0 ? pdf_last_object() : 0;
}

/* Objects */

/* False, after an error, for a number that is not free to be written. */
static bool claim(pdf_object object)
{
    pdf_open_file();
    object_entry *entry = entry_of(object);
    if (entry && !entry->is_written) {
        entry->is_written = true;
        return true;
    }
    pdf_error("The object is left out.", entry ? "object %d is written twice" : "there is no object %d",
              object);
    return false;
}

static void write_job(pdf_job job)
{
    if (claim(job.object)) {
        submit(job);
    } else {
        pdf_buffer_free(&job.text);
        pdf_buffer_free(&job.data);
    }
}

void pdf_write_plain_object(pdf_object object, pdf_buffer *body)
{
    write_job((pdf_job){.object = object, .text = take(body)});
}

void pdf_write_stream_at_level(pdf_object object, pdf_buffer *entries, pdf_buffer *data, int level)
{
    write_job(
        (pdf_job){object, take(entries), take(data), .is_stream = true, .level = level > 9 ? 9 : level});
}

void pdf_write_stream(pdf_object object, pdf_buffer *entries, pdf_buffer *data, pdf_stream_coding coding)
{
    if (coding == PDF_STREAM_DEFLATE)
        pdf_write_stream_at_level(object, entries, data, pdf_number(PDF_COMPRESS_LEVEL));
    else
        write_job((pdf_job){object, take(entries), take(data), .is_stream = true,
                            .has_own_length = coding == PDF_STREAM_NO_LENGTH});
}

static void write_object_stream(void)
{
    if (!writer.pack.count)
        return;
    const pdf_object container = pdf_new_object();
    for (size_t i = 0; i < writer.pack.count; i++) {
        entry_of(writer.pack.members[i])->container = container;
        entry_of(writer.pack.members[i])->place = (uint8_t)i;
    }
    pdf_buffer entries = {0};
    pdf_add_format(&entries, "/Type /ObjStm /N %zu /First %zu", writer.pack.count, writer.pack.index.length);
    pdf_add_bytes(&writer.pack.index, writer.pack.bodies.bytes, writer.pack.bodies.length);
    writer.pack.streams_written++;
    writer.pack.count = writer.pack.bodies.length = 0;
    pdf_write_stream(container, &entries, &writer.pack.index, PDF_STREAM_DEFLATE);
}

void pdf_write_object(pdf_object object, pdf_buffer *body)
{
    pdf_open_file();
    if (!writer.packs_objects) {
        pdf_write_plain_object(object, body);
        return;
    }
    if (claim(object)) {
        writer.pack.members[writer.pack.count++] = object;
        pdf_add_format(&writer.pack.index, "%d %zu ", object, writer.pack.bodies.length);
        pdf_add_bytes(&writer.pack.bodies, body->bytes, body->length);
        pdf_add_byte(&writer.pack.bodies, '\n');
    }
    pdf_buffer_free(body);
    if (writer.pack.count == OBJECTS_IN_A_STREAM)
        write_object_stream();
}

/* Cross references */

/* Objects that were never written form a chain from object 0. */
static pdf_object next_free_object(pdf_object after)
{
    for (pdf_object object = after + 1; object <= pdf_last_object(); object++)
        if (!pdf_is_written(object))
            return object;
    return 0;
}

static void write_reference_table(const pdf_buffer *trailer)
{
    pdf_job job = {0};
    pdf_add_format(&job.text, "xref\n0 %d\n", pdf_last_object() + 1);
    for (pdf_object object = 0; object <= pdf_last_object(); object++)
        if (pdf_is_written(object))
            pdf_add_format(&job.text, "%010" PRIu64 " 00000 n \n", pdf_offset_of(object));
        else
            pdf_add_format(&job.text, "%010d %05d f \n", next_free_object(object), object ? 0 : UINT16_MAX);
    pdf_add_format(&job.text, "trailer\n<< /Size %d", pdf_last_object() + 1);
    pdf_add_bytes(&job.text, trailer->bytes, trailer->length);
    pdf_add(&job.text, " >>\n");
    submit(job);
}

static void add_row(pdf_buffer *rows, int type, uint64_t number, int width, int last)
{
    pdf_add_byte(rows, type);
    while (width--)
        pdf_add_byte(rows, (int)(number >> 8 * width & 0xFF));
    pdf_add_byte(rows, last);
}

static void write_reference_stream(const pdf_buffer *trailer)
{
    const pdf_object self = pdf_new_object();
    const uint64_t own_offset = pdf_bytes_written();
    int width = 1;
    while ((own_offset | (uint64_t)self) >> 8 * width)
        width++;
    pdf_buffer rows = {0}, entries = {0};
    for (pdf_object object = 0; object < self; object++) {
        const object_entry *entry = entry_of(object);
        if (!entry || !entry->is_written)
            add_row(&rows, 0, (uint64_t)(next_free_object(object) % self), width, object ? 0 : UINT8_MAX);
        else if (entry->container)
            add_row(&rows, 2, (uint64_t)entry->container, width, entry->place);
        else
            add_row(&rows, 1, pdf_offset_of(object), width, 0);
    }
    add_row(&rows, 1, own_offset, width, 0);
    pdf_add_format(&entries, "/Type /XRef /Size %d /W [ 1 %d 1 ]", self + 1, width);
    pdf_add_bytes(&entries, trailer->bytes, trailer->length);
    pdf_write_stream(self, &entries, &rows, PDF_STREAM_DEFLATE);
}

uint64_t pdf_close_file(pdf_buffer *trailer)
{
    write_object_stream();
    (void)pdf_drain_queue();
    pdf_job ending = {0};
    pdf_add_format(&ending.text, "startxref\n%" PRIu64 "\n%%%%EOF\n", pdf_bytes_written());
    if (writer.packs_objects)
        write_reference_stream(trailer);
    else
        write_reference_table(trailer);
    submit(ending);
    pdf_buffer_free(trailer);

    int failure = pdf_drain_queue();
    if (writer.file && fclose(writer.file) != 0 && !failure)
        failure = errno;
    writer.file = NULL;
    if (failure) {
        (void)unlinkat(writer.folder, writer.path, 0);
        pdf_host->fatal("pdf backend", "cannot write %s: %s", writer.path, strerror(failure));
    }
    return pdf_bytes_written();
}

void pdf_abandon_file(void)
{
    if (!writer.file)
        return;
    (void)pdf_drain_queue();
    (void)fclose(writer.file);
    writer.file = NULL;
    (void)unlinkat(writer.folder, writer.path, 0);
}
