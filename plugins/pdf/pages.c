#include "pages.h"

#include <stdlib.h>

#include "annotations.h"
#include "document.h"
#include "resources.h"
#include "settings.h"
#include "threads.h"

enum {
    TREE_WIDTH = 32
};

/* A page or a node of the tree, whose dictionary still lacks its parent and its end. */
typedef struct {
    pdf_object object;
    pdf_buffer body;
    int32_t page_count;
    int32_t number, rank; /* of a page: as it was shipped, and as page_order_index wants it */
} branch;

static struct {
    pdf_name_table objects;
    PDF_ARRAY(branch) shipped;
    pdf_canvas canvas;
    pdf_object current, resources, content;
} pages;

static pdf_named *find_page(int32_t number)
{
    return pdf_find_named(&pages.objects, (pdf_id){.number = number}, PDF_KIND_PAGE);
}

pdf_object pdf_page_object(int32_t number)
{
    return find_page(number)->object;
}

pdf_object pdf_current_page_object(void)
{
    return pages.current;
}

void pdf_begin_page(const quoin_page *page)
{
    pages.resources = pdf_new_object();
    pages.current = pdf_page_object(page->number);
    find_page(page->number)->is_placed = true;
    pages.content = pdf_new_object_of(PDF_KIND_PAGE_STREAM, NULL);
    pdf_begin_canvas(&pages.canvas, true);
}

static void write_resources(void)
{
    pdf_buffer body = {0};
    pdf_add(&body, "<<");
    pdf_add_setting(&body, PDF_PAGE_RESOURCES);
    pdf_add_entries(&body, pdf_script_text(PDF_SCRIPT_PAGE_RESOURCES));
    pdf_add_resources(&body, &pages.canvas);
    pdf_add(&body, " >>");
    pdf_write_object(pages.resources, &body);
}

static void add_page_entries(pdf_buffer *out, const quoin_page *page)
{
    pdf_buffer given = {0};
    pdf_add_setting(&given, PDF_PAGE_ATTRIBUTES);
    pdf_add_entries(&given, pdf_script_text(PDF_SCRIPT_PAGE_ATTRIBUTES));
    pdf_add_format(out, "<< /Type /Page /Contents %d 0 R /Resources %d 0 R", pages.content, pages.resources);
    if (!pdf_number(PDF_OMIT_MEDIA_BOX) && !pdf_has_key(pdf_buffer_text(&given), "/MediaBox")) {
        pdf_add(out, " /MediaBox [ 0 0");
        pdf_add_length(out, page->width);
        pdf_add_length(out, page->height);
        pdf_add(out, " ]");
    }
    pdf_add_bytes(out, given.bytes, given.length);
    pdf_buffer_free(&given);
    pdf_finish_annotations(out);
    pdf_add_beads(out);
}

void pdf_end_page(const quoin_page *page)
{
    pdf_end_canvas();
    pdf_write_stream(pages.content, NULL, &pages.canvas.content, PDF_STREAM_DEFLATE);
    pdf_host->backends->finish_pdfpage(true);
    const int32_t rank = pdf_host->backends->page_order_index(page->number);
    branch added = {.object = pages.current, .page_count = 1, .number = page->number, .rank = rank};
    add_page_entries(&added.body, page);
    *PDF_PUSH(pages.shipped) = added;
    pdf_write_requested_objects();
    write_resources();
}

/* The tree */

static int compare_pages(const void *left, const void *right)
{
    const branch *const a = left, *const b = right;
    return a->rank != b->rank ? (a->rank < b->rank ? -1 : 1) : a->number - b->number;
}

static branch write_children(branch *children, size_t count)
{
    branch parent = {.object = pdf_new_object_of(PDF_KIND_PAGES, NULL)};
    pdf_add(&parent.body, "<< /Type /Pages /Kids [");
    for (branch *child = children; child < children + count; child++) {
        pdf_add_reference(&parent.body, NULL, child->object);
        parent.page_count += child->page_count;
        pdf_add_format(&child->body, " /Parent %d 0 R >>", parent.object);
        pdf_write_object(child->object, &child->body);
    }
    pdf_add_format(&parent.body, " ] /Count %d", parent.page_count);
    return parent;
}

pdf_object pdf_finish_pages(void)
{
    for (size_t i = 0; i < pages.objects.entries.count; i++)
        if (!pages.objects.entries.items[i].is_placed)
            pdf_warning("page %d has been referenced but does not exist",
                        pages.objects.entries.items[i].id.number);
    pages.shipped.items = pdf_grow(pages.shipped.items, &pages.shipped.capacity, 1, sizeof(branch));
    branch *level = pages.shipped.items;
    size_t count = pages.shipped.count;
    qsort(level, count, sizeof *level, compare_pages);
    do {
        size_t above = 0;
        for (size_t at = 0; at == 0 || at < count; at += TREE_WIDTH)
            level[above++] = write_children(level + at, count - at < TREE_WIDTH ? count - at : TREE_WIDTH);
        count = above;
    } while (count > 1);
    pdf_add_setting(&level->body, PDF_PAGES_ATTRIBUTES);
    pdf_add_entries(&level->body, pdf_script_text(PDF_SCRIPT_PAGES_ATTRIBUTES));
    pdf_add(&level->body, " >>");
    pdf_write_object(level->object, &level->body);
    return level->object;
}
