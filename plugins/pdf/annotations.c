#include "annotations.h"

#include <stdlib.h>

#include "actions.h"
#include "settings.h"

enum {
    NO_PIECE = -1
};

typedef struct {
    pdf_object object;
    pdf_area area;
    pdf_buffer entries; /* empty for one that the document writes */
    bool is_link;
} annotation;

typedef struct {
    int32_t level;
    quoin_extent extent;
    pdf_buffer entries;
    ptrdiff_t piece; /* its latest annotation on this page */
} open_link;

static struct {
    PDF_ARRAY(annotation) on_page;
    PDF_ARRAY(open_link) links;
    PDF_ARRAY(bool) is_taken; /* by object */
    bool links_are_paused;
} annotations;

/* A node that was copied, or made by a script, needs an object of its own. */
static pdf_object take_object(pdf_object wanted)
{
    const bool is_usable =
        pdf_kind_of(wanted) == PDF_KIND_ANNOTATION && !pdf_is_written(wanted) &&
        ((size_t)wanted >= annotations.is_taken.capacity || !annotations.is_taken.items[wanted]);
    const pdf_object object = is_usable ? wanted : pdf_new_object_of(PDF_KIND_ANNOTATION, NULL);
    annotations.is_taken.items = pdf_grow(annotations.is_taken.items, &annotations.is_taken.capacity,
                                          (size_t)object + 1, sizeof(bool));
    annotations.is_taken.items[object] = true;
    return object;
}

static annotation *add_annotation(pdf_object wanted, pdf_area area)
{
    annotation *added = PDF_PUSH(annotations.on_page);
    *added = (annotation){.object = take_object(wanted), .area = area};
    pdf_add(&added->entries, "<< /Type /Annot");
    return added;
}

static bool is_on_page(const char *what)
{
    if (!pdf_current_canvas->is_page)
        pdf_error("Only a page can have them, so this one is left out.", "%s cannot be inside an xform",
                  what);
    return pdf_current_canvas->is_page;
}

void pdf_place_annotation(quoin_node node, const quoin_place *place)
{
    if (place->in_leaders || !is_on_page("annotations"))
        return;
    annotation *added =
        add_annotation(pdf_get_integer(node, FIELD_objnum), pdf_area_at(place, pdf_get_extent(node), 0));
    pdf_add_entries(&added->entries, pdf_get_text(node, FIELD_data, NULL));
}

void pdf_register_annotation(pdf_object object)
{
    *PDF_PUSH(annotations.on_page) = (annotation){.object = object};
}

/* Links */

static void add_piece(open_link *link, pdf_object wanted, const quoin_place *place)
{
    annotation *added = add_annotation(wanted, pdf_area_at(place, link->extent, pdf_number(PDF_LINK_MARGIN)));
    added->is_link = true;
    pdf_add_bytes(&added->entries, link->entries.bytes, link->entries.length);
    link->piece = added - annotations.on_page.items;
}

void pdf_start_link(quoin_node node, const quoin_place *place)
{
    if (!is_on_page("link annotations"))
        return;
    const quoin_node action = pdf_host->nodes->get_node(node, pdf_field_id(FIELD_action));
    const bool is_spelt_out = pdf_is_user_action(action);
    open_link *link = PDF_PUSH(annotations.links);
    *link = (open_link){.level = place->level, .extent = pdf_get_extent(node)};
    if (!is_spelt_out)
        pdf_add(&link->entries, " /Subtype /Link");
    pdf_add_entries(&link->entries, pdf_get_text(node, FIELD_link_attr, NULL));
    if (action && !is_spelt_out)
        pdf_add(&link->entries, " /A ");
    if (action)
        pdf_add_action(&link->entries, action);
    add_piece(link, pdf_get_integer(node, FIELD_objnum), place);
}

void pdf_end_link(const quoin_place *place)
{
    if (!pdf_current_canvas->is_page)
        return;
    if (!annotations.links.count) {
        pdf_error("No link is open here.", "pdf link_stack empty, 'endlink' used without 'startlink'");
        return;
    }
    open_link *link = &annotations.links.items[--annotations.links.count];
    if (link->level != place->level)
        pdf_error("A link must end in a box as deep as the one where it began.\nThis one reaches to the end "
                  "of its line.",
                  "'endlink' ended up in different nesting level than 'startlink'");
    else if (link->extent.width == QUOIN_RUNNING && link->piece != NO_PIECE)
        pdf_end_area(&annotations.on_page.items[link->piece].area, place);
    pdf_buffer_free(&link->entries);
}

void pdf_continue_links(const quoin_place *place)
{
    for (size_t i = 0; i < annotations.links.count && !annotations.links_are_paused; i++)
        if (annotations.links.items[i].level == place->level)
            add_piece(&annotations.links.items[i], 0, place);
}

void pdf_pause_links(bool paused)
{
    annotations.links_are_paused = paused;
}

/* Writing */

static void write_annotations(pdf_buffer *page_entries, bool links)
{
    for (size_t i = 0; i < annotations.on_page.count; i++) {
        annotation *next = &annotations.on_page.items[i];
        if (next->is_link != links)
            continue;
        pdf_add_reference(page_entries, NULL, next->object);
        if (!next->entries.length)
            continue;
        pdf_add(&next->entries, " /Rect [");
        pdf_add_area(&next->entries, &next->area);
        pdf_add(&next->entries, " ] >>");
        pdf_write_object(next->object, &next->entries);
    }
}

void pdf_finish_annotations(pdf_buffer *page_entries)
{
    if (!annotations.on_page.count)
        return;
    pdf_add(page_entries, " /Annots [");
    write_annotations(page_entries, false);
    write_annotations(page_entries, true);
    pdf_add(page_entries, " ]");
    annotations.on_page.count = 0;
    for (size_t i = 0; i < annotations.links.count; i++)
        annotations.links.items[i].piece = NO_PIECE;
}
