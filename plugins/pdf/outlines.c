#include "outlines.h"

#include <stdlib.h>

#include "actions.h"
#include "settings.h"

/* Links are places in the array, where 0 is the root and otherwise means none. */
typedef struct {
    pdf_object object, action;
    char *title, *attributes;
    int64_t missing_children;
    bool is_closed;
    size_t parent, previous, next, first, last;
    int32_t visible; /* descendants that show while it is open */
} outline_item;

static struct {
    PDF_ARRAY(outline_item) tree;
    size_t parent; /* of the next item */
} outline;

static void add_item(outline_item added)
{
    if (!outline.tree.count)
        *PDF_PUSH(outline.tree) = (outline_item){0};
    const size_t place = outline.tree.count;
    added.parent = outline.parent;
    added.previous = outline.tree.items[added.parent].last;
    *PDF_PUSH(outline.tree) = added;

    outline_item *items = outline.tree.items, *parent = &items[added.parent];
    if (added.previous)
        items[added.previous].next = place;
    else
        parent->first = place;
    parent->last = place;
    parent->missing_children--;
    outline.parent = place;
    while (outline.parent && items[outline.parent].missing_children <= 0)
        outline.parent = items[outline.parent].parent;
}

void pdf_scan_outline(void)
{
    const quoin_scanner_api *scan = pdf_host->scanner;
    outline_item added = {0};
    added.attributes = scan->keyword("attr") ? scan->text(NULL) : NULL;
    added.action = scan->keyword("useobjnum") ? scan->integer() : pdf_scan_action_object();
    const int64_t count = scan->keyword("count") ? scan->integer() : 0;
    added.title = scan->text(NULL);
    added.is_closed = count < 0;
    added.missing_children = count < 0 ? -count : count;
    added.object = pdf_new_object_of(PDF_KIND_OUTLINE, NULL);
    add_item(added);
}

static void add_link(pdf_buffer *out, const char *key, size_t place)
{
    if (place)
        pdf_add_reference(out, key, outline.tree.items[place].object);
}

static void write_item(const outline_item *item)
{
    pdf_buffer body = {0};
    if (item->title) {
        pdf_add(&body, "<< /Title ");
        pdf_add_user_string(&body, item->title);
        pdf_add_reference(&body, "Parent", outline.tree.items[item->parent].object);
    } else {
        pdf_add(&body, "<< /Type /Outlines");
    }
    if (item->action > 0)
        pdf_add_reference(&body, "A", item->action);
    add_link(&body, "Prev", item->previous);
    add_link(&body, "Next", item->next);
    add_link(&body, "First", item->first);
    add_link(&body, "Last", item->last);
    if (item->visible)
        pdf_add_format(&body, " /Count %d", item->is_closed ? -item->visible : item->visible);
    pdf_add_entries(&body, item->attributes);
    pdf_add(&body, " >>");
    pdf_write_object(item->object, &body);
}

void pdf_finish_outlines(pdf_buffer *catalog)
{
    if (!outline.tree.count)
        return;
    outline_item *items = outline.tree.items;
    items[0].object = pdf_new_object();
    /* Children come after their parents. */
    for (size_t i = outline.tree.count - 1; i > 0; i--)
        items[items[i].parent].visible += 1 + (items[i].is_closed ? 0 : items[i].visible);
    for (size_t i = 0; i < outline.tree.count; i++)
        write_item(&items[i]);
    pdf_add_reference(catalog, "Outlines", items[0].object);
}
