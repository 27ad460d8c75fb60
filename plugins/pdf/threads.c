#include "threads.h"

#include <stdlib.h>

#include "pages.h"
#include "settings.h"

typedef struct {
    pdf_object object, page;
    pdf_area area;
} bead;

typedef struct {
    PDF_ARRAY(bead) beads;
    char *attributes; /* the last that were given */
} thread;

static struct {
    pdf_name_table names;
    pdf_numbers beads_on_page;
    thread *running;
    int32_t running_level;
    quoin_extent running_extent;
} threads;

pdf_object pdf_thread_object(pdf_id id)
{
    const pdf_object object = pdf_find_named(&threads.names, id, PDF_KIND_THREAD)->object;
    if (!pdf_record_of(object, PDF_KIND_THREAD))
        pdf_set_record(object, pdf_allocate(sizeof(thread)));
    return object;
}

static void add_bead(thread *chain, const quoin_place *place, quoin_extent extent)
{
    const pdf_object object = pdf_new_object();
    *PDF_PUSH(chain->beads) =
        (bead){object, pdf_current_page_object(), pdf_area_at(place, extent, pdf_number(PDF_THREAD_MARGIN))};
    *PDF_PUSH(threads.beads_on_page) = object;
}

void pdf_place_thread(quoin_node node, const quoin_place *place, bool starts)
{
    if (place->in_leaders)
        return;
    if (!pdf_current_canvas->is_page || (starts && !place->vertical)) {
        pdf_error("The thread is left out.", "%s",
                  pdf_current_canvas->is_page ? "'startthread' ended up in hlist"
                                              : "threads cannot be inside an xform");
        return;
    }
    const pdf_id id = pdf_get_id(node, FIELD_thread_id, pdf_get_integer(node, FIELD_named_id));
    thread *chain = pdf_record_of(pdf_thread_object(id), PDF_KIND_THREAD);
    const char *attributes = pdf_get_text(node, FIELD_thread_attr, NULL);
    free(id.name);
    if (*attributes) {
        free(chain->attributes);
        chain->attributes = pdf_duplicate(attributes);
    }
    add_bead(chain, place, pdf_get_extent(node));
    if (starts) {
        threads.running = chain;
        threads.running_level = place->level;
        threads.running_extent = pdf_get_extent(node);
    }
}

void pdf_end_thread(const quoin_place *place)
{
    thread *chain = threads.running;
    threads.running = NULL;
    if (!chain || !place->vertical || place->level != threads.running_level) {
        pdf_error("A thread must end in a vbox as deep as the one where it began.",
                  "'endthread' ended up in different nesting level than 'startthread'");
    } else if (threads.running_extent.depth == QUOIN_RUNNING) {
        quoin_point *corner = &chain->beads.items[chain->beads.count - 1].area.start;
        if (place->flow < QUOIN_FLOW_LTL)
            corner->v = place->at.v;
        else
            corner->h = place->at.h;
    }
}

void pdf_continue_thread(const quoin_place *place)
{
    if (threads.running && place->level == threads.running_level &&
        threads.running_extent.depth == QUOIN_RUNNING)
        add_bead(threads.running, place, threads.running_extent);
}

void pdf_add_beads(pdf_buffer *page_entries)
{
    if (!threads.beads_on_page.count)
        return;
    pdf_add(page_entries, " /B [");
    for (size_t i = 0; i < threads.beads_on_page.count; i++)
        pdf_add_reference(page_entries, NULL, threads.beads_on_page.items[i]);
    pdf_add(page_entries, " ]");
    threads.beads_on_page.count = 0;
}

static void write_beads(pdf_object owner, const thread *chain)
{
    const size_t count = chain->beads.count;
    const bead *beads = chain->beads.items;
    for (size_t i = 0; i < count; i++) {
        pdf_buffer body = {0};
        pdf_add_format(&body, "<< /T %d 0 R /V %d 0 R /N %d 0 R /P %d 0 R /R [", owner,
                       beads[(i + count - 1) % count].object, beads[(i + 1) % count].object, beads[i].page);
        pdf_add_area(&body, &beads[i].area);
        pdf_add(&body, " ] >>");
        pdf_write_object(beads[i].object, &body);
    }
}

static void write_thread(const pdf_named *entry)
{
    thread *chain = pdf_record_of(entry->object, PDF_KIND_THREAD);
    char number[16];
    (void)snprintf(number, sizeof number, "%d", entry->id.number);
    const char *title = entry->id.name ? entry->id.name : number;
    if (!chain->beads.count) {
        pdf_warning("unknown thread destination %s '%s'", entry->id.name ? "name" : "num", title);
        *PDF_PUSH(chain->beads) = (bead){.object = pdf_new_object(), .page = pdf_page_object(1)};
    }
    pdf_buffer body = {0};
    pdf_add(&body, "<<");
    if (chain->attributes) {
        pdf_add_entries(&body, chain->attributes);
    } else {
        pdf_add(&body, " /I << /Title ");
        pdf_add_user_string(&body, title);
        pdf_add(&body, " >>");
    }
    pdf_add_format(&body, " /F %d 0 R >>", chain->beads.items[0].object);
    pdf_write_object(entry->object, &body);
    write_beads(entry->object, chain);
}

void pdf_finish_threads(pdf_buffer *catalog)
{
    if (!threads.names.entries.count)
        return;
    const pdf_object list = pdf_new_object();
    pdf_buffer body = {0};
    pdf_add(&body, "[");
    for (size_t i = 0; i < threads.names.entries.count; i++) {
        write_thread(&threads.names.entries.items[i]);
        pdf_add_reference(&body, NULL, threads.names.entries.items[i].object);
    }
    pdf_add(&body, " ]");
    pdf_write_object(list, &body);
    pdf_add_reference(catalog, "Threads", list);
}
